"""Finds the text in a table's row, and puts a result back without rewriting the other cells."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from sinhala_g2p._native.formats import find_row_ends
from sinhala_g2p.conversion.sources import DRAWN
from sinhala_g2p.corpus.records.base import MAX_RECORD_SIZE, InputRecord
from sinhala_g2p.corpus.records.text_column import find_header_of_text, find_text_column
from sinhala_g2p.corpus.selector import AUTO_COLUMN, TextSelector
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.spreadsheet import GUARD, guard_formula, remove_guard
from sinhala_g2p.files.tables.column_names import normalize_column_name
from sinhala_g2p.files.tables.dialect import Cells, Dialect, RowEnd
from sinhala_g2p.files.tables.headers import find_header, read_column_names
from sinhala_g2p.files.tables.sniffing import (
    declares_delimiter,
    find_delimiter,
    find_dialect,
    first_rows,
)
from sinhala_g2p.formats.base import TableRow
from sinhala_g2p.formats.cells import change_unquoted

# The bytes from which a table's layout is found. No block is smaller, so threads, processes and a
# cluster all see the same sample.
_SAMPLE_SIZE = 1 << 16
# Delimiters and quotes are ASCII, so rows can be found with one character for each byte. Then an
# index in the text is also an offset in the data.
_ONE_CHARACTER_PER_BYTE = "latin-1"
_EMPTY_CELL = '""'  # A table of one column writes this, since readers skip a blank line.
_MAX_QUOTED_LENGTH = 80  # The characters of a header that an error shows.


class Columns(NamedTuple):
    """The layout of one table of a corpus."""

    dialect: Dialect
    text_column: int
    into: int | None  # The column that takes the result, or None if one is to be added at the end.
    names: tuple[str, ...] = ()  # The name of each column, in lower case, if there is a header.
    is_doubtful: bool = False  # Whether `AUTO_COLUMN` took a column without the language's letters.

    @property
    def result_column(self) -> int:
        return self.dialect.width if self.into is None else self.into

    def block_ends(self, data: bytes, size: int, *, is_whole: bool) -> Iterator[RowEnd]:
        """Yield where to cut whole lines into blocks of whole rows, of about `size` bytes.

        The first line of a row that is too long is a block of its own. Unless the data `is_whole`,
        the last block ends before any row that depends on data to come.
        """
        if b'"' not in data:  # Then every line is a row.
            if data:
                yield RowEnd(len(data))
            return
        # Chunks are a little over `size`, and twice that leaves an ordinary one in one piece.
        full_size = 2 * size
        may_have_long_row = len(data) > MAX_RECORD_SIZE
        row_ends = None if may_have_long_row else find_row_ends(data, self.dialect, is_whole)
        if row_ends is None:
            yield from self.block_ends_row_by_row(data, full_size, is_whole=is_whole)
            return
        end = 0
        while row_ends and end < row_ends[-1]:
            end = row_ends[bisect_left(row_ends, min(end + full_size, row_ends[-1]))]
            yield RowEnd(end)

    def block_ends_row_by_row(
        self, data: bytes, full_size: int, *, is_whole: bool
    ) -> Iterator[RowEnd]:
        """Yield the `block_ends` of any data, in Python. A block ends once it has `full_size`."""
        text = data.decode(_ONE_CHARACTER_PER_BYTE)
        block_start = 0
        row_start = 0
        for row in self.dialect.row_ends(text, is_whole=is_whole, max_row_size=MAX_RECORD_SIZE):
            is_full = row_start - block_start >= full_size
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
        """Yield each row of a block without its last line feed."""
        text = data.decode(_ONE_CHARACTER_PER_BYTE)
        for row in self.dialect.rows(text, max_row_size=MAX_RECORD_SIZE):
            yield row.encode(_ONE_CHARACTER_PER_BYTE)

    def write_cell(self, text: str, like: str = "", *, for_spreadsheet: bool) -> str:
        """Return text as a cell, guarded against formulas and quoted as `Dialect.quote` does."""
        guarded = guard_formula(text, always=for_spreadsheet)
        written = self.dialect.quote(guarded, like)
        is_quoted = written != guarded
        if not is_quoted and (text.startswith('"') or self.dialect.delimiter in text):
            # A spreadsheet will see other cells here than we do, and each of those needs its guard.
            guard = partial(guard_formula, always=for_spreadsheet)
            return change_unquoted(text, self.dialect.delimiter, guard)
        return written

    def read_cell(self, written: str) -> str:
        """Return the text of a written cell, without its quotes and its guards."""
        if written == _EMPTY_CELL and self.dialect.width == 1:
            return ""
        text = self.dialect.unquote(written)
        if GUARD not in text:
            return text
        is_quoted = text != written
        if is_quoted:
            return remove_guard(text)
        return change_unquoted(text, self.dialect.delimiter, remove_guard)


class TableRecord(InputRecord):
    """A row of a table, whose text is one of its cells."""

    def __init__(self, line: str, columns: Columns, *, for_spreadsheet: bool = False) -> None:
        self._columns = columns
        self._for_spreadsheet = for_spreadsheet
        self._written_cells = written = _split_row(line, columns)
        has_quotes = '"' in line
        texts = list(map(columns.dialect.unquote, written)) if has_quotes else written
        self.cells = TableRow(texts, columns.names, columns.text_column)
        text = written[columns.text_column]
        if has_quotes or GUARD in line:
            text = columns.read_cell(text)
        super().__init__(text)

    def with_result(self, result: str) -> str:
        """Return the row with the result in its column, and the other cells as they were."""
        columns = self._columns
        dialect = columns.dialect
        result_column = columns.result_column
        missing_cells = [""] * (result_column + 1 - len(self._written_cells))
        cells = self._written_cells + missing_cells
        cells[result_column] = columns.write_cell(
            result, like=cells[columns.text_column], for_spreadsheet=self._for_spreadsheet
        )
        if len(cells) == 1 and not cells[0].strip():  # The row would be taken for a blank line.
            return f'"{cells[0]}"' if dialect.is_csv else _EMPTY_CELL
        return dialect.delimiter.join(cells)


def _split_row(line: str, columns: Columns) -> Cells:
    """Return a row's written cells, or raise an error if they do not fit the table."""
    dialect = columns.dialect
    text_column = columns.text_column
    cells = dialect.split(line)
    if cells is None:
        raise G2PError("a quote is never closed")
    if len(cells) <= text_column:
        raise G2PError(f"the row has no column {text_column + 1}, only {len(cells)}")
    if len(cells) > dialect.width and any(cells[dialect.width :]):
        if dialect.is_csv or text_column != dialect.width - 1:
            raise G2PError(f"the row has {len(cells)} columns, and the first has {dialect.width}")
        # With no quotes to protect it, text in the last column keeps its own bars and tabs.
        cells[text_column:] = [dialect.delimiter.join(cells[text_column:])]
    return cells


class _LocatedRow(NamedTuple):
    """One of a table's first rows, and where it is in the data."""

    cells: Cells
    end: int  # The offset in bytes just after the row's last line feed.


def has_a_whole_row(data: bytes) -> bool:
    """Return whether enough of a table has come through a pipe to find its layout."""
    if not data.strip():
        return False
    are_quotes_closed = data.count(b'"') % 2 == 0
    return are_quotes_closed or data.count(b"\n") > 1


def find_columns(data: bytes, path: str, selector: TextSelector) -> tuple[Columns, int]:
    """Return the layout of a table that starts with this data, and where its header ends.

    The end is an offset in bytes, and is 0 if the table has no header.
    """
    wanted = normalize_column_name(selector.column or "")
    column_number = _parse_column_number(wanted)

    sample_start = _skip_blank_lines(data)
    text = _decode_sample(data, sample_start)
    column_name = "" if column_number or wanted == AUTO_COLUMN else wanted
    delimiter = selector.delimiter or _guess_delimiter(text, path, column_name)
    sample = _split_sample(text, sample_start, delimiter)
    rows = [row.cells for row in sample]
    # A column that is really named `auto` wins over the search.
    is_auto = wanted == AUTO_COLUMN and find_header(rows, column_name=wanted).header is None

    header_index = None
    if is_auto:
        header_index = find_header_of_text(rows, selector.letters)
    elif column_number is None:
        header_index = _find_named_header(rows, selector.column or "", delimiter)
    if header_index is None and selector.header and rows:
        header_index = 0

    names: list[str] = []
    header_end = 0
    if header_index is None:
        dialect = find_dialect(rows or [[""]], delimiter)
    else:
        header = rows[header_index]
        header_end = sample[header_index].end
        dialect = find_dialect(rows[header_index + 1 :], delimiter, header)
        unnamed_columns = [""] * (dialect.width - len(header))  # R gives its row names no heading.
        names = unnamed_columns + read_column_names(header)

    is_doubtful = False
    if is_auto:
        body = rows if header_index is None else rows[header_index + 1 :]
        text_column, has_letters = find_text_column(
            body, _used_width(dialect, rows), names, selector
        )
        is_doubtful = not has_letters and selector.source in (None, DRAWN)
    elif column_number is None:
        text_column = names.index(wanted)
    else:
        text_column = _column_with_number(column_number, dialect, rows)
    result_column = _find_result_column(selector.into, names, text_column)
    dialect = dialect._replace(width=max(dialect.width, text_column + 1))
    return Columns(dialect, text_column, result_column, tuple(names), is_doubtful), header_end


def _parse_column_number(column: str) -> int | None:
    """Return the number in a value of `--column`, or None if the value is a name."""
    if re.fullmatch("-?[0-9]{1,6}", column) and int(column) != 0:
        return int(column)
    return None


def _skip_blank_lines(data: bytes) -> int:
    """Return the offset of the first line that is not blank."""
    leading_space_size = len(data) - len(data.lstrip())
    return data.rfind(b"\n", 0, leading_space_size) + 1


def _decode_sample(data: bytes, start: int) -> str:
    """Return the whole lines from `start` that make up a sample. Bad bytes become surrogates."""
    line_feed = data.find(b"\n", start + _SAMPLE_SIZE)
    end = len(data) if line_feed < 0 else line_feed + 1
    return data[start:end].decode(errors="surrogateescape")


def _guess_delimiter(text: str, path: str, column_name: str) -> str:
    """Return the delimiter of a table that starts with this text. `column_name` may be empty."""
    first_line, _, _ = text.lstrip().partition("\n")
    is_quoted = first_line.startswith('"')
    has_one_column = not is_quoted and column_name == normalize_column_name(first_line)
    if column_name and has_one_column and ".csv" in path:
        return ","  # Any bar, tab or semicolon in the rows is text.
    return find_delimiter(text, column_name=column_name, is_tsv=".tsv" in path) or ","


def _split_sample(text: str, start: int, delimiter: str) -> list[_LocatedRow]:
    """Return the rows of a sample that starts at the offset `start`, less the blank ones."""
    sample = []
    end = start
    for row in first_rows(text, delimiter):
        end += len(row.text.encode(errors="surrogateescape")) + 1
        is_blank = not row.text.strip(" \t,;|")
        if not is_blank and not declares_delimiter(row.text):
            sample.append(_LocatedRow(row.cells, end))
    return sample


def _find_named_header(rows: Sequence[Cells], column: str, delimiter: str) -> int:
    """Return the index of the row that names a column, or raise an error if none does."""
    header_index = find_header(rows, column_name=normalize_column_name(column)).header
    if header_index is None:
        first_row = delimiter.join(rows[0]) if rows else ""
        shown = " ".join(first_row[:_MAX_QUOTED_LENGTH].split())
        raise G2PError(f"no column {column!r} in the header: {shown}")
    return header_index


def _column_with_number(number: int, dialect: Dialect, rows: Sequence[Cells]) -> int:
    """Return the index of a column that is counted from 1, or backwards from -1."""
    if number > 0:
        return number - 1
    used_width = _used_width(dialect, rows)
    if -number > used_width:
        raise G2PError(f"the table has no column {number}, only {used_width}")
    return used_width + number


def _used_width(dialect: Dialect, rows: Sequence[Cells]) -> int:
    """Return the number of columns. Delimiters that only end every row make none."""
    delimiter = dialect.delimiter
    lines = [delimiter.join(cells).rstrip() for cells in rows]
    trailing_counts = [len(line) - len(line.rstrip(delimiter)) for line in lines]
    return max(1, dialect.width - min(trailing_counts, default=0))


def _find_result_column(into: str | None, names: list[str], text_column: int) -> int | None:
    """Return the column that takes the result, or None if `--into` names a new column."""
    if into is None:
        return text_column
    name = normalize_column_name(into)
    return names.index(name) if name in names else None
