"""Finds the text in a table's row, and puts a result back without rewriting the rest."""

import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from sinhala_g2p.corpus.blocks import MAX_RECORD_SIZE, Record
from sinhala_g2p.corpus.selection import TextSelector
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files import delimited
from sinhala_g2p.files.delimited import Dialect, RowEnd, as_heading
from sinhala_g2p.files.spreadsheet import GUARD, guard_formula, remove_guard
from sinhala_g2p.formats.cells import change_unquoted
from sinhala_g2p.formats.lines import TableRow

SAMPLE = 1 << 16  # In bytes. It is less than any block, so every way of running sees the same.
_BYTES = "latin-1"  # Delimiters and quotes are ASCII, so bytes can stand in for characters.
_EMPTY_CELL = '""'  # As a table of one column writes it, since readers skip a blank line.


class Columns(NamedTuple):
    """The layout of one table."""

    dialect: Dialect
    place: int  # Of the text.
    into: int | None  # Where the result goes, if a column is there for it.
    headings: tuple[str, ...] = ()

    def cuts(self, data: bytes, size: int, *, is_whole: bool) -> Iterator[RowEnd]:
        """Yield where to cut whole lines into blocks of whole rows, of about `size` bytes.

        The first line of a row that is too long is a block of its own. Unless the data `is_whole`,
        the last block ends before any row that depends on data to come.
        """
        if b'"' not in data:
            if data:
                yield RowEnd(len(data))
            return
        text = data.decode(_BYTES)
        block_start = row_start = 0
        for row in self.dialect.row_ends(text, is_whole=is_whole, longest=MAX_RECORD_SIZE):
            # Chunks are a little over `size`, and twice that leaves an ordinary one in one piece.
            is_full = row_start - block_start >= 2 * size
            if row_start > block_start and (is_full or row.is_too_long):
                yield RowEnd(row_start)
                block_start = row_start
            if row.is_too_long:
                yield row
                block_start = row.end
            row_start = row.end
        if row_start > block_start:
            yield RowEnd(row_start)

    def rows(self, data: bytes) -> Iterator[bytes]:
        """Yield each row without its last line feed."""
        rows = self.dialect.rows(data.decode(_BYTES), longest=MAX_RECORD_SIZE)
        return (row.encode(_BYTES) for row in rows)

    def write_cell(self, text: str, like: str = "", *, for_spreadsheet: bool) -> str:
        """Guard and quote a cell of ours. `like` is as in `Dialect.quote`."""
        guarded = guard_formula(text, always=for_spreadsheet)
        written = self.dialect.quote(guarded, like)
        if written == guarded and (text.startswith('"') or self.dialect.delimiter in text):
            guard = partial(guard_formula, always=for_spreadsheet)
            return change_unquoted(text, self.dialect.delimiter, guard)
        return written

    def read_cell(self, written: str) -> str:
        """Return the text of a cell, without its quotes and its guard."""
        if written == _EMPTY_CELL and self.dialect.width == 1:
            return ""
        text = self.dialect.unquote(written)
        if GUARD not in text:
            return text
        if text == written:
            return change_unquoted(text, self.dialect.delimiter, remove_guard)
        return remove_guard(text)


class TableRecord(Record):
    def __init__(self, line: str, columns: Columns, *, for_spreadsheet: bool = False) -> None:
        self._for_spreadsheet = for_spreadsheet
        self._columns = dialect, place, _, headings = columns
        if (cells := dialect.split(line)) is None:
            raise G2PError("a quote is never closed")
        if len(cells) <= place:
            raise G2PError(f"the row has no column {place + 1}, only {len(cells)}")
        if len(cells) > dialect.width and any(cells[dialect.width :]):
            if dialect.is_csv or place != dialect.width - 1:
                raise G2PError(
                    f"the row has {len(cells)} columns, and the first has {dialect.width}"
                )
            # With no quotes to protect it, text in the last column keeps its own bars and tabs.
            cells[place:] = [dialect.delimiter.join(cells[place:])]
        self._written = cells
        texts = list(map(dialect.unquote, cells)) if '"' in line else cells
        self.cells = TableRow(texts, headings, place)
        is_bare = '"' not in line and GUARD not in line
        super().__init__(cells[place] if is_bare else columns.read_cell(cells[place]))

    def replaced(self, result: str) -> str:
        dialect, place, into, _ = self._columns
        at = dialect.width if into is None else into
        cells = self._written + [""] * (at + 1 - len(self._written))
        cells[at] = self._columns.write_cell(
            result, self._written[place], for_spreadsheet=self._for_spreadsheet
        )
        if len(cells) == 1 and not cells[0].strip():
            return f'"{cells[0]}"' if dialect.is_csv else _EMPTY_CELL
        return dialect.delimiter.join(cells)


def has_a_whole_row(data: bytes) -> bool:
    """Whether enough of a table has come to find its layout."""
    return bool(data.strip()) and (data.count(b'"') % 2 == 0 or data.count(b"\n") > 1)


def _guess_delimiter(text: str, path: str, heading: str) -> str:
    """Return the delimiter of the table that starts so. `heading` names its text, or is empty."""
    first_line = text.lstrip().partition("\n")[0]
    is_one_column = heading == as_heading(first_line) and not first_line.startswith('"')
    if heading and is_one_column and ".csv" in path:
        return ","  # Any bar, tab or semicolon in the rows is text.
    return delimited.find_delimiter(text, heading=heading, is_tsv=".tsv" in path) or ","


def find_columns(data: bytes, path: str, selection: TextSelector) -> tuple[Columns, int]:
    """The layout of the table that starts so, and the size of its heading."""
    start = data.rfind(b"\n", 0, len(data) - len(data.lstrip())) + 1  # Below any blank lines.
    end = data.find(b"\n", start + SAMPLE) + 1
    text = data[start : end or None].decode(errors="surrogateescape")
    wanted = as_heading(selection.column or "")
    number = int(wanted) if re.fullmatch("-?[0-9]{1,6}", wanted) else None
    delimiter = selection.delimiter or _guess_delimiter(
        text, path, wanted if number is None else ""
    )
    size, rows, sizes = start, [], []
    for row, cells in delimited.first_rows(text, delimiter):
        size += len(row.encode(errors="surrogateescape")) + 1
        if row.strip(" \t,;|") and not re.fullmatch('"?sep=."?', row):
            rows.append(cells)
            sizes.append(size)
    headers = [
        [remove_guard(as_heading(cell)) for cell in cells]
        for cells in rows[: delimited.LAST_HEADER_ROW]
    ]
    index = next((n for n, names in enumerate(headers) if number or wanted in names), None)
    if index is None and not number:
        shown = delimiter.join(rows[0])[:80] if rows else ""
        raise G2PError(f"no column {selection.column!r} in the header: {' '.join(shown.split())}")

    names: list[str] = []
    if index is not None and (not number or selection.header):
        dialect = delimited.find_dialect(rows[index + 1 :], delimiter, rows[index])
        names, size = [""] * (dialect.width - len(rows[index])) + headers[index], sizes[index]
    else:
        dialect, size = delimited.find_dialect(rows or [[""]], delimiter), 0
    place = names.index(wanted) if not number else number - 1
    if number and number < 0:  # Delimiters that only end each row make no column.
        lines = [delimiter.join(cells).rstrip() for cells in rows]
        unused = min((len(line) - len(line.rstrip(delimiter)) for line in lines), default=0)
        place = max(0, dialect.width - unused + number)
    into: int | None = place
    if selection.into is not None:
        target = as_heading(selection.into)
        into = names.index(target) if target in names else None
    dialect = dialect._replace(width=max(dialect.width, place + 1))
    return Columns(dialect, place, into, tuple(names)), size
