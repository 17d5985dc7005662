"""Finds where the quoted cells and the rows of a table end, in time linear in its size.

With commas or semicolons, a quote at the start of a cell always opens it, as in CSV. With tabs or
bars it opens a cell only if the closing quote is at a cell's end, and is otherwise text.
"""

import re
from array import array
from bisect import bisect_left
from typing import NamedTuple

CSV_DELIMITERS = ",;"
DOUBLED_QUOTE = '""'  # A quote inside a cell, as CSV writes it.
BACKSLASHED_QUOTE = '\\"'  # A quote inside a cell, as R writes it.

# Each pattern starts with a literal, which the search finds much faster than it finds `"+`.
_RUN_OF_QUOTES = re.compile('""*')
_UNESCAPED_QUOTE = re.compile(r'"(?<!\\")')


class QuotedCell(NamedTuple):
    """The result of scanning a cell that starts with a quote."""

    end: int  # Just after the closing quote. If there is none, just after the opening one.
    escape: str  # How a quote is written inside the cell, or "" if there is no closing quote.
    scanned_to: int  # How far the text was read. This is its length if more could close the cell.


class RowExtent(NamedTuple):
    """The size of a row, if every quote that can open a cell does."""

    end: int  # Just after the row's last line feed.
    width: int  # The number of cells.
    scanned_to: int  # How far the text was read.
    has_open_quote: bool  # Whether the text ends before a quote in the row is closed.


def find_closing_quote(text: str, start: int) -> int:
    """Return the index after the first quote past `start` that is not doubled, or else -1."""
    position = start + 1
    while run := _RUN_OF_QUOTES.search(text, position):
        position = run.end()
        if (position - run.start()) % 2 == 1:
            return position
    return -1


def scan_quoted_cell(text: str, start: int, delimiter: str) -> QuotedCell:
    """Find the end of the cell whose opening quote is at `start`, and how it escapes quotes."""
    end = find_closing_quote(text, start)
    is_closed = end >= 0
    scanned_to = end if is_closed else len(text)
    if delimiter in CSV_DELIMITERS:
        if is_closed:
            return QuotedCell(end, DOUBLED_QUOTE, scanned_to)
        return QuotedCell(start + 1, "", scanned_to)

    next_quote = text.find('"', start + 1)
    if next_quote > 0 and text[next_quote - 1] == "\\":
        closing = _UNESCAPED_QUOTE.search(text, next_quote)
        if closing and _is_cell_end(text, closing.end(), delimiter):
            return QuotedCell(closing.end(), BACKSLASHED_QUOTE, closing.end())
        scanned_to = max(scanned_to, closing.end() if closing else len(text))
    if is_closed and _is_cell_end(text, end, delimiter):
        return QuotedCell(end, DOUBLED_QUOTE, end)
    return QuotedCell(start + 1, "", scanned_to)


def _is_cell_end(text: str, position: int, delimiter: str) -> bool:
    return position == len(text) or text[position] in (delimiter, "\n")


class RowScanner:
    """Measures the rows of one text, in which every line ends with a line feed.

    A caller that rejects a row of many lines asks next about its second line, and so on. Each such
    line can lead into the same run of quoted cells, and following the run each time would take
    quadratic time. So the scanner remembers the row that reached furthest, and a later row that
    comes to one of that row's cells takes the rest of its extent from there.
    """

    def __init__(self, text: str, delimiter: str) -> None:
        self._text = text
        self._delimiter = delimiter
        self._furthest_row = RowExtent(end=0, width=0, scanned_to=0, has_open_quote=False)
        # For each cell of the furthest row that has a line break: its start, and its column.
        self._cell_starts = array("q")
        self._cell_columns = array("q")

    def measure(self, start: int) -> RowExtent:
        """Return the extent of the row that starts at this index."""
        text = self._text
        delimiter = self._delimiter
        cell_starts = array("q")
        cell_columns = array("q")
        position = start
        scanned_to = start
        width = 1
        line_end = text.index("\n", start)
        # Each turn starts at a cell, and jumps to the next cell that starts with a quote.
        while True:
            if text[position] == '"':
                cell = scan_quoted_cell(text, position, delimiter)
                scanned_to = max(scanned_to, cell.scanned_to)
                if cell.end > line_end:
                    if remembered := self._recall(position, width):
                        return remembered
                    cell_starts.append(position)
                    cell_columns.append(width)
                    line_end = text.index("\n", cell.end)
                position = cell.end
            before_quote = text.find(delimiter + '"', position, line_end)
            if before_quote < 0:
                break
            width += text.count(delimiter, position, before_quote + 1)
            position = before_quote + 1

        width += text.count(delimiter, position, line_end)
        has_open_quote = scanned_to == len(text)
        extent = RowExtent(line_end + 1, width, max(scanned_to, line_end), has_open_quote)
        if cell_starts and extent.end > self._furthest_row.end:
            self._furthest_row = extent
            self._cell_starts = cell_starts
            self._cell_columns = cell_columns
        return extent

    def _recall(self, cell_start: int, column: int) -> RowExtent | None:
        """Return the extent of a row with this cell in this column, if the cell is remembered."""
        index = bisect_left(self._cell_starts, cell_start)
        if index == len(self._cell_starts) or self._cell_starts[index] != cell_start:
            return None
        cells_after = self._furthest_row.width - self._cell_columns[index]
        return self._furthest_row._replace(width=column + cells_after)
