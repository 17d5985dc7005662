"""Splits a table into rows and cells, once its delimiter and its quoting are known.

With commas or semicolons, a quote at the start of a cell always opens it, as in CSV. With tabs or
bars it may as well be text, so it opens a cell only if that gives a row of the table's width.

The standard `csv` module cannot make that distinction. Nor does it give the cells as they were
written, which we need in order to replace one cell and leave the rest of its row untouched.
"""

import io
import math
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from sinhala_g2p.files.decoding import SPLIT_SIZE
from sinhala_g2p.files.tables.quoting import (
    CSV_DELIMITERS,
    DOUBLED_QUOTE,
    RowScanner,
    scan_quoted_cell,
)

_NON_EMPTY_LINE = re.compile(".+")

Cells = list[str]


class RowEnd(NamedTuple):
    """The end of one row in a table's text."""

    end: int  # Just after the row's last line feed.
    is_too_long: bool = False  # If so, `end` is only the end of the row's first line.


class Dialect(NamedTuple):
    """The way a table is written. The methods take text whose every line ends with a line feed."""

    delimiter: str
    width: int = 0  # The number of cells in a row, or 0 if that is not known yet.
    is_quoted: bool = False  # Whether a table with tabs or bars has shown that it quotes cells.

    @property
    def is_csv(self) -> bool:
        return self.delimiter in CSV_DELIMITERS

    def row_ends(
        self, text: str, *, is_whole: bool = True, max_row_size: float = math.inf
    ) -> Iterator[RowEnd]:
        """Yield the end of each row. A row whose quote is never closed ends with its line.

        Unless the text `is_whole`, stop at a row that depends on text to come. A closing quote
        counts only within `max_row_size` characters of the row's start.
        """
        scanner = RowScanner(text, self.delimiter)
        start = 0
        while start < len(text):
            end = text.index("\n", start) + 1
            is_too_long = False
            if self._may_have_more_lines(text, start, end):
                extent = scanner.measure(start)
                if extent.scanned_to - start > max_row_size:
                    # Among tabs or bars, the quote is text if the next line is a row by itself.
                    is_too_long = self.is_csv or self._next_line_is_too_narrow(text, end)
                elif extent.has_open_quote and not is_whole:
                    return
                elif self._accepts_width(extent.width):
                    is_never_closed = extent.has_open_quote and self.is_csv
                    if not is_never_closed:
                        end = extent.end
            yield RowEnd(end, is_too_long)
            start = end

    def rows(
        self, text: str, *, is_whole: bool = True, max_row_size: float = math.inf
    ) -> Iterator[str]:
        """Yield each row without its last line feed. The options are those of `row_ends`."""
        start = 0
        for row in self.row_ends(text, is_whole=is_whole, max_row_size=max_row_size):
            yield text[start : row.end - 1]
            start = row.end

    def join_into_rows(self, lines: Iterable[str]) -> Iterator[str]:
        """Yield the rows that lines make, without holding a large table in memory.

        The lines are given without their ends.
        """
        pending = io.StringIO()
        next_scan_size = SPLIT_SIZE
        for line in lines:
            pending.write(f"{line}\n")
            if pending.tell() < next_scan_size:
                continue
            text = pending.getvalue()
            consumed = 0
            for row in self.rows(text, is_whole=False):
                consumed += len(row) + 1
                yield row
            pending = io.StringIO()
            pending.write(text[consumed:])
            # The text after an open quote is scanned again only when it has doubled in size. That
            # keeps the time linear.
            next_scan_size = SPLIT_SIZE + 2 * pending.tell()
        yield from self.rows(pending.getvalue())

    def split(self, row: str) -> Cells | None:
        """Return a row's cells as they are written, or None if a quote in CSV is never closed."""
        if '"' not in row:
            return row.split(self.delimiter)
        cells: Cells = []
        start = 0
        while start <= len(row):
            after_quotes = start
            if row.startswith('"', start):
                quoted = scan_quoted_cell(row, start, self.delimiter)
                if self.is_csv and not quoted.escape:
                    return None
                after_quotes = quoted.end
            end = row.find(self.delimiter, after_quotes)
            if end < 0:
                end = len(row)
            cells.append(row[start:end])
            start = end + 1
        return cells if self._accepts_width(len(cells)) else row.split(self.delimiter)

    def quote_escape(self, cell: str) -> str:
        """Return what stands for a quote in a written cell, or "" if the cell is not quoted."""
        if not cell.startswith('"'):
            return ""
        quoted = scan_quoted_cell(cell, 0, self.delimiter)
        if self.is_csv:
            return quoted.escape
        is_enclosed = quoted.end == len(cell)
        if is_enclosed and (self.is_quoted or self._needs_quotes(cell[1:-1])):
            return quoted.escape
        return ""

    def unquote(self, cell: str) -> str:
        """Return the text of a written cell."""
        escape = self.quote_escape(cell)
        if not escape:
            return cell
        inside, _, after = cell[1:].rpartition('"')
        return inside.replace(escape, '"') + after

    def quote(self, text: str, like: str = "") -> str:
        """Return text as a written cell, which is quoted if it has to be and the table quotes.

        Among tabs or bars, it is also quoted if the written cell `like` is, and in the same way.
        """
        escape = "" if self.is_csv else self.quote_escape(like)
        if not escape and (self.is_csv or self.is_quoted) and self._needs_quotes(text):
            escape = DOUBLED_QUOTE
        if not escape:
            return text
        return '"' + text.replace('"', escape) + '"'

    def _needs_quotes(self, text: str) -> bool:
        return self.delimiter in text or '"' in text or "\n" in text

    def _accepts_width(self, width: int) -> bool:
        """Return whether to believe quotes that give a row this number of cells."""
        return self.is_csv or self.width == 0 or self.width == width

    def _may_have_more_lines(self, text: str, start: int, end: int) -> bool:
        """Return whether the row that starts with the line from `start` to `end` needs a scan."""
        first_quote = text.find('"', start, end)
        if first_quote < 0:
            return False
        # Most rows of CSV have at most one quoted cell. If the line has an even number of quotes,
        # that cell closes on this line, and counting them is much faster than a scan.
        opens_cell = first_quote == start or text[first_quote - 1] == self.delimiter
        if self.is_csv and opens_cell and text.find(self.delimiter + '"', first_quote, end) < 0:
            return text.count('"', first_quote, end) % 2 == 1
        return not self._are_two_rows(text, start, end)

    def _are_two_rows(self, text: str, start: int, end: int) -> bool:
        """Return whether a line and the next are both full rows of a table that may not quote."""
        if self.is_csv or self.is_quoted or self.width == 0 or end == len(text):
            return False
        width = text.count(self.delimiter, start, end) + 1
        next_width = text.count(self.delimiter, end, text.index("\n", end)) + 1
        return min(width, next_width) >= self.width

    def _next_line_is_too_narrow(self, text: str, start: int) -> bool:
        """Return whether the first line from `start` that is not empty has too few cells."""
        line = _NON_EMPTY_LINE.search(text, start)
        return line is not None and line.group().count(self.delimiter) + 1 < self.width
