"""Finds the text in a table's row, and puts a result back without rewriting the rest."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from sinhala_g2p.corpus.blocks import Record
from sinhala_g2p.corpus.selection import Selection
from sinhala_g2p.errors import G2PError
from sinhala_g2p.formats.lines import TableRow
from sinhala_g2p.words import delimited
from sinhala_g2p.words.delimited import Dialect, as_heading

SAMPLE = 1 << 16  # In bytes. It is less than any block, so every way of running sees the same.
_BYTES = "latin-1"  # Delimiters and quotes are ASCII, so bytes can stand in for characters.


class Columns(NamedTuple):
    """The layout of one table."""

    dialect: Dialect
    place: int  # Of the text.
    into: int | None  # Where the result goes, if a column is there for it.
    headings: tuple[str, ...] = ()

    def end_of_whole_rows(self, data: bytes) -> int:
        if b'"' not in data:
            return len(data)
        return sum(len(row) + 1 for row in self.dialect.rows(data.decode(_BYTES), is_whole=False))

    def rows(self, data: bytes) -> Iterator[bytes]:
        """Without their last line feed."""
        return (row.encode(_BYTES) for row in self.dialect.rows(data.decode(_BYTES)))


class Row(Record):
    def __init__(self, line: str, columns: Columns) -> None:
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
        cells = list(map(dialect.unquote, cells)) if '"' in line else cells
        self.cells = TableRow(cells, headings, place)
        super().__init__(cells[place])

    def replaced(self, result: str) -> str:
        dialect, place, into, _ = self._columns
        at = dialect.width if into is None else into
        cells = self._written + [""] * (at + 1 - len(self._written))
        cells[at] = dialect.quote(result, like=self._written[place])
        return dialect.delimiter.join(cells)


def has_a_whole_row(data: bytes) -> bool:
    """Whether enough of a table has come to find its layout."""
    return bool(data.strip()) and (data.count(b'"') % 2 == 0 or data.count(b"\n") > 1)


def find_columns(data: bytes, path: str, selection: Selection) -> tuple[Columns, int]:
    """The layout of the table that starts so, and the size of its heading."""
    end = data.find(b"\n", len(data) - len(data.lstrip()) + SAMPLE) + 1
    text = data[: end or None].decode(errors="surrogateescape")
    wanted = as_heading(selection.column or "")
    number = int(wanted) if re.fullmatch("-?[0-9]{1,6}", wanted) else None
    delimiter = selection.delimiter or delimited.find_delimiter(
        text, heading=wanted * (number is None), is_tsv=".tsv" in path
    )
    delimiter = delimiter or ","
    size, rows, sizes = 0, [], []
    for row, cells in delimited.first_rows(text, delimiter):
        size += len(row.encode(errors="surrogateescape")) + 1
        if row.strip(" \t,;|") and not re.fullmatch('"?sep=."?', row):
            rows.append(cells)
            sizes.append(size)
    headers = [list(map(as_heading, cells)) for cells in rows[: delimited.LAST_HEADER_ROW]]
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
