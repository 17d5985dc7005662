"""Finds where the quoted cells and the rows of a table end, in time linear in its size.

With commas or semicolons, a quote at the start of a cell always opens it, as in CSV. With tabs or
bars it opens a cell only if the closing quote is at a cell's end, and is otherwise text.
"""

import re
from array import array
from bisect import bisect_left
from typing import NamedTuple

CSV_DELIMITERS = ",;"
DOUBLED, BACKSLASHED = '""', '\\"'  # A quote inside a cell, as CSV and as R write it.

_QUOTES = re.compile('""*')  # With a literal first, the search is much faster than with "+.
_UNESCAPED_QUOTE = re.compile(r'"(?<!\\")')


class Quotes(NamedTuple):
    """What follows from a quote at the start of a cell."""

    end: int  # Just after the closing quote. If there is none, just after the opening one.
    escape: str  # How a quote is written inside. It is empty if there is no closing quote.
    reach: int  # How far the text had to be read. It is the text's length if more could close it.


def find_closing_quote(text: str, start: int) -> int:
    """Return the index after the first quote past `start` that is not doubled, or else -1."""
    at = start + 1
    while run := _QUOTES.search(text, at):
        at = run.end()
        if (at - run.start()) % 2 == 1:
            return at
    return -1


def read_quotes(text: str, start: int, delimiter: str) -> Quotes:
    """Read the cell whose opening quote is at `start`."""
    end = find_closing_quote(text, start)
    reach = len(text) if end < 0 else end
    if delimiter in CSV_DELIMITERS:
        return Quotes(start + 1, "", reach) if end < 0 else Quotes(end, DOUBLED, reach)

    cell_ends = (delimiter, "\n", "")
    following = text.find('"', start + 1)
    if following > 0 and text[following - 1] == "\\":
        closing = _UNESCAPED_QUOTE.search(text, following)
        if closing and text[closing.end() : closing.end() + 1] in cell_ends:
            return Quotes(closing.end(), BACKSLASHED, closing.end())
        reach = max(reach, closing.end() if closing else len(text))
    if end > 0 and text[end : end + 1] in cell_ends:
        return Quotes(end, DOUBLED, end)
    return Quotes(start + 1, "", reach)


class Extent(NamedTuple):
    """The size of a row, if every quote that can open a cell does."""

    end: int  # Just after its last line feed.
    width: int  # The number of its cells.
    reach: int  # How far the text had to be read.
    is_open: bool  # Whether the text ends before a quote in the row is closed.


class RowScanner:
    """Measures the rows of one text, in which every line ends with a line feed.

    A caller that rejects a row of many lines asks next about its second line, and so on. Each such
    line can lead into the same run of quoted cells, and following the run each time would take
    quadratic time. So the scanner remembers the row that reached furthest, and a later row that
    comes to one of that row's cells takes the rest of its extent from there.
    """

    def __init__(self, text: str, delimiter: str) -> None:
        self._text, self._delimiter = text, delimiter
        self._furthest = Extent(0, 0, 0, is_open=False)
        # For each cell with a line break in the furthest row: where it starts, and its column.
        self._starts, self._columns = array("q"), array("q")

    def measure(self, start: int) -> Extent:
        """Return the extent of the row that starts here."""
        text, delimiter = self._text, self._delimiter
        starts, columns = array("q"), array("q")
        at, width, reach = start, 1, start
        line_end = text.index("\n", start)
        while True:
            if text[at] == '"':
                quotes = read_quotes(text, at, delimiter)
                reach = max(reach, quotes.reach)
                if quotes.end > line_end:
                    if known := self._recall(at, width):
                        return known
                    starts.append(at)
                    columns.append(width)
                    line_end = text.index("\n", quotes.end)
                at = quotes.end
            before_quote = text.find(delimiter + '"', at, line_end)
            if before_quote < 0:
                break
            width += text.count(delimiter, at, before_quote + 1)
            at = before_quote + 1

        width += text.count(delimiter, at, line_end)
        extent = Extent(line_end + 1, width, max(reach, line_end), is_open=reach == len(text))
        if starts and extent.end > self._furthest.end:
            self._furthest, self._starts, self._columns = extent, starts, columns
        return extent

    def _recall(self, start: int, column: int) -> Extent | None:
        """Return the extent of a row with this cell in this column, if the cell is remembered."""
        index = bisect_left(self._starts, start)
        if index == len(self._starts) or self._starts[index] != start:
            return None
        return self._furthest._replace(width=self._furthest.width - self._columns[index] + column)
