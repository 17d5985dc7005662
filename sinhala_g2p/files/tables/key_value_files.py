"""Reads a two-column table from a file: a lexicon, a list of abbreviations or a phone set.

The file may have any delimiter or just spaces, and titles, a header, comments and further columns.
It is read a part at a time, because a lexicon can have millions of rows.
"""

import csv
import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple, TypeVar

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.decoding import detect_encoding, stream_lines
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.files.spreadsheet import BYTE_ORDER_MARK, GUARD, guard_formula, remove_guard
from sinhala_g2p.files.tables.column_names import has_header_word, names_phonemes, names_words
from sinhala_g2p.files.tables.columns import SAMPLED_ROWS, cell_at
from sinhala_g2p.files.tables.dialect import Cells, Dialect
from sinhala_g2p.files.tables.headers import find_header, is_repeated_header
from sinhala_g2p.files.tables.key_values import KeyValueRow, single_spaced
from sinhala_g2p.files.tables.sniffing import declares_delimiter, find_delimiter

VERSION = 1  # The format's version, which a file can state in a comment: `# version 1`.

_MAX_QUOTED_LENGTH = 60  # The characters of a cell that a warning shows.
_BAR_AFTER_WORD = re.compile(r"[^\s|]+ *\| *\S")

T = TypeVar("T")


class _KeyValueColumns(NamedTuple):
    """The indexes of the two columns that are read."""

    key: int
    value: int


_FIRST_TWO_COLUMNS = _KeyValueColumns(key=0, value=1)
_RowMaker = Callable[[str, Cells, _KeyValueColumns], KeyValueRow]


def read_table(
    path: str,
    files: FileLoader,
    parse: Callable[[KeyValueRow], T],
    problems: list[G2PError] | None = None,
    *,
    has_more_columns: bool = False,
) -> Iterator[T]:
    """Yield what `parse` makes of each row that is not a title or a header.

    `parse` raises `G2PError` for a bad row. That error ends the reading, unless there is a list of
    `problems` to add it to. The rows at the top may be parsed twice. If the table
    `has_more_columns`, a row's value has all its later cells, with tabs between them.
    """
    rows = _read_rows(path, files, _make_wide_row if has_more_columns else _make_row)
    top_rows = list(islice(rows, SAMPLED_ROWS))
    # A saved copy has been accepted once, and must open again.
    title_indexes = _find_titles(top_rows, parse, may_have_bad_entries=not files.is_saved(path))
    titles = [top_rows[index] for index in title_indexes]
    top_entries = [row for index, row in enumerate(top_rows) if index not in title_indexes]

    has_entries = False
    for row in chain(top_entries, rows):
        try:
            entry = parse(row)
        except G2PError as error:
            if problems is None:
                raise
            problems.append(error.with_traceback(None))  # Its frames would keep the row in memory.
            continue
        if not is_repeated_header(row.key, row.value):
            has_entries = True
            yield entry

    if len(titles) > 1 and not has_entries:
        raise G2PError(f"{path}: expected two columns, with a tab between them")
    if not files.is_saved(path):
        _warn_of_ambiguous_titles(titles)


def _find_titles(
    rows: Sequence[KeyValueRow],
    parse: Callable[[KeyValueRow], object],
    *,
    may_have_bad_entries: bool,
) -> list[int]:
    """Return the indexes of the titles and the header among a file's first rows."""

    def is_entry(cells: Cells) -> bool:
        key, value = cells
        try:
            parse(KeyValueRow("", key, value))
        except G2PError:
            return False
        return True

    pairs = [[row.key, row.value] for row in rows]
    return find_header(pairs, is_entry=is_entry, may_have_bad_entries=may_have_bad_entries).titles


def _warn_of_ambiguous_titles(titles: Iterable[KeyValueRow]) -> None:
    """Warn of each skipped row with no header word, since it may have been meant as an entry."""
    for row in titles:
        if not has_header_word(f"{row.key} {row.value}"):
            shown = row.key[:_MAX_QUOTED_LENGTH]
            message = f"{row.location}: took {shown!r} for a title; if it is one, put # before it"
            warnings.warn(message, stacklevel=3)


def is_fully_guarded(data: bytes, delimiter: str = "\t") -> bool:
    """Return whether `--spreadsheet` could have written a file, and so guarded all its cells.

    A spreadsheet may since have saved the file with another encoding, delimiter or line ending.
    """
    encoding = detect_encoding(data)
    if encoding.bom_size == 0:
        return False
    before_cells = BYTE_ORDER_MARK, "\n", "\r", delimiter
    unguarded_starts = (before + sign for before in before_cells for sign in "=+-@")
    return not any(start.encode(encoding.name) in data for start in unguarded_starts)


def _without_guards(rows: Iterable[KeyValueRow], *, always: bool) -> Iterator[KeyValueRow]:
    """Take off each apostrophe that `guard_formula` would have written with this option.

    So unless the file was `always` guarded, a harmless cell such as the symbol '@ keeps its own.
    """

    def unguarded(cell: str) -> str:
        bare = remove_guard(cell)
        is_our_guard = guard_formula(bare, always=always) == cell
        return bare.strip() if is_our_guard else cell

    for row in rows:
        if row.key.startswith(GUARD) or row.value.startswith(GUARD):
            row = KeyValueRow(row.location, unguarded(row.key), unguarded(row.value))
        yield row


def _read_rows(path: str, files: FileLoader, make_row: _RowMaker) -> Iterator[KeyValueRow]:
    """Return every row of a file, titles included, without its guards against formulas."""
    delimiter = _choose_delimiter(path, files)
    lines = _read_lines(path, files)
    if delimiter is None:
        rows = _split_at_spaces(lines, path)
    else:
        rows = _split_at_delimiter(lines, delimiter, path, make_row)
    return _without_guards(rows, always=is_fully_guarded(files.read(path), delimiter or "\t"))


def _read_lines(path: str, files: FileLoader) -> Iterator[str]:
    """Yield each line without the spaces around it, or an empty line in place of a comment."""
    for line_number, line in enumerate(files.lines(path), 1):
        # A spreadsheet may quote a comment, and joined files have byte order marks in the middle.
        bare = line.strip().lstrip(BYTE_ORDER_MARK + '"')
        if bare.startswith("#"):
            _check_version(bare, f"{path}:{line_number}")
            is_row = bare.startswith("#\t")  # This is an entry for the character # itself.
        else:
            is_row = bool(bare.strip('",; \t')) and not declares_delimiter(bare)
        yield line.lstrip(BYTE_ORDER_MARK).strip(" ") if is_row else ""


def _check_version(comment: str, location: str) -> None:
    """Raise an error if a comment states a later version of the format than we can read."""
    match = re.fullmatch(r"# *version +(?P<version>\d{1,9})\W*", comment)
    if match and int(match["version"]) > VERSION:
        raise G2PError(f"{location}: version {match['version']} needs a newer sinhala-g2p")


def _choose_delimiter(path: str, files: FileLoader) -> str | None:
    """Return the delimiter of the first rows if a third of all the rows have it, or else None."""

    def stripped_lines() -> Iterator[str]:
        return (line.strip() for line in _read_lines(path, files) if line)

    sample = "".join(f"{line}\n" for line in islice(stripped_lines(), SAMPLED_ROWS))
    delimiter = find_delimiter(sample)
    if delimiter is None:
        return None
    row_count = 0
    delimited_count = 0
    for line in stripped_lines():
        if delimiter == "|" and row_count > 0 and not _BAR_AFTER_WORD.match(line):
            return None  # The bar is one of the phonemes. Only a title may be an exception.
        row_count += 1
        if delimiter in line:
            delimited_count += 1
    return delimiter if 3 * delimited_count >= row_count else None


def _split_at_spaces(lines: Iterable[str], path: str) -> Iterator[KeyValueRow]:
    """Yield a row for each line, with its first word as the key and the rest as the value."""
    for line_number, line in enumerate(lines, 1):
        if line:
            yield _make_row(f"{path}:{line_number}", line.split(maxsplit=1), _FIRST_TWO_COLUMNS)


def _split_at_delimiter(
    lines: Iterable[str], delimiter: str, path: str, make_row: _RowMaker
) -> Iterator[KeyValueRow]:
    """Yield the rows of a table with a delimiter, each located at its first line."""
    line_number = 1
    columns = None
    for row in _join_quoted_lines(lines, delimiter):
        if row:
            location = f"{path}:{line_number}"
            has_keys_first = columns is None or columns.key == 0
            cells = _split_cells(row, delimiter, location, may_be_indented=has_keys_first)
            if columns is None:
                columns = _choose_columns(cells)
            yield make_row(location, cells, columns or _FIRST_TWO_COLUMNS)
        line_number += row.count("\n") + 1


def _join_quoted_lines(lines: Iterable[str], delimiter: str) -> Iterator[str]:
    """Yield the rows. A note can run over several lines, but a stray quote swallows no entries."""
    for row in Dialect(delimiter, is_quoted=True).join_into_rows(lines):
        if "\n" in row and all(delimiter in line for line in stream_lines(row) if line):
            yield from stream_lines(row)
        else:
            yield row


def _split_cells(row: str, delimiter: str, location: str, *, may_be_indented: bool) -> Cells:
    """Return the texts of a row's cells.

    No word or phoneme starts with a quote, so here one always opens a cell, as in CSV. A row with
    quotes loses its first tabs if it `may_be_indented`. Otherwise they stand for empty cells.
    """
    if '"' not in row:
        return row.split(delimiter)
    row = row.strip() if may_be_indented else row.rstrip()
    try:
        return next(csv.reader([row], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise G2PError(f"{location}: {error}") from None


def _choose_columns(cells: Cells) -> _KeyValueColumns | None:
    """Choose the columns from a file's first row, or return None if that is a title of one cell.

    They are the first two, unless the row is a header that has the words further on.
    """
    if len([cell for cell in cells if cell]) < 2:
        return None
    word_columns = [column for column, cell in enumerate(cells) if names_words(cell)]
    phoneme_columns = [column for column, cell in enumerate(cells) if names_phonemes(cell)]
    if word_columns and word_columns[0] > 0 and phoneme_columns:
        return _KeyValueColumns(key=word_columns[0], value=phoneme_columns[0])
    return _FIRST_TWO_COLUMNS


def _make_row(location: str, cells: Cells, columns: _KeyValueColumns) -> KeyValueRow:
    key = cell_at(cells, columns.key).strip()
    value = single_spaced(cell_at(cells, columns.value))
    return KeyValueRow(location, key, value)


def _make_wide_row(location: str, cells: Cells, columns: _KeyValueColumns) -> KeyValueRow:
    value = "\t".join(map(single_spaced, cells[columns.value :])).strip()
    return KeyValueRow(location, cell_at(cells, columns.key).strip(), value)
