"""Reads a two-column table from a file, whatever its delimiter, title, header and comments."""

import csv
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import TypeVar

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.delimited import (
    SAMPLED_ROWS,
    Dialect,
    find_delimiter,
    is_header,
    is_heading,
    is_spelt_out,
    names_words,
)
from sinhala_g2p.files.loading import FileLoader, detect_encoding, stream_lines
from sinhala_g2p.files.rows import stream_rows
from sinhala_g2p.files.spreadsheet import GUARD, guard_formula, remove_guard
from sinhala_g2p.files.tables import KeyValueRow, single_spaced

VERSION = 1
MOST_TITLES = 3  # With the header.

_BAR_AFTER_WORD = re.compile(r"[^\s|]+ *\| *\S")

T = TypeVar("T")


def read_table(
    path: str,
    files: FileLoader,
    parse: Callable[[KeyValueRow], T],
    problems: list[G2PError] | None = None,
) -> Iterator[T]:
    """Parse each row but a title or header. A bad row is an error, or is added to `problems`."""
    has_entries = False
    titles: list[KeyValueRow] = []
    is_for_spreadsheet = has_every_guard(files.read(path))
    for row in _rows(path, files):
        if row.key.startswith(GUARD) or row.value.startswith(GUARD):
            row = _without_guards(row, is_for_spreadsheet=is_for_spreadsheet)
        is_at_top = not has_entries and len(titles) < MOST_TITLES
        try:
            entry = parse(row)
        except G2PError as error:
            # A saved copy has been accepted once, and must open again.
            if is_at_top and (files.is_saved(path) or _is_title(row)):
                titles.append(row)
            elif problems is None:
                raise
            else:
                problems.append(error.with_traceback(None))  # Its frames would keep the row.
        else:
            if not _is_only_a_header(row, is_at_top):
                has_entries = True
                yield entry
            elif is_at_top:
                titles.append(row)
    if len(titles) > 1 and not has_entries:
        raise G2PError(f"{path}: expected two columns, with a tab between them")
    for place, key, value in titles:
        if not (is_heading(f"{key} {value}") or files.is_saved(path)):
            message = f"{place}: took {key[:60]!r} for a title; if it is one, put # before it"
            warnings.warn(message, stacklevel=2)


def has_every_guard(data: bytes) -> bool:
    """Return whether `--spreadsheet` could have written a file, and so guarded all its cells."""
    _, mark_size = detect_encoding(data)
    return mark_size > 0 and not re.search(rb"[\t\n][-=+@]", data)


def _without_guards(row: KeyValueRow, *, is_for_spreadsheet: bool) -> KeyValueRow:
    """Take off each apostrophe that we would have written to guard a cell against formulas.

    Unless the file is for a spreadsheet, a harmless cell such as the symbol '@ keeps its own.
    """

    def unguarded(cell: str) -> str:
        bare = remove_guard(cell)
        return bare if guard_formula(bare, always=is_for_spreadsheet) == cell else cell

    return KeyValueRow(row.place, unguarded(row.key).strip(), unguarded(row.value).strip())


def _is_title(row: KeyValueRow) -> bool:
    """Of a row that is no entry: whether it is a title or a header, and not a mistyped entry."""
    if row.value:
        return is_header([row.key, row.value])
    first, _, rest = row.key.partition(" ")
    if is_spelt_out(rest) or (not first.isascii() and ("." in first or re.search("[a-z]", rest))):
        return False
    return bool(rest) or first.isascii()


def _is_only_a_header(row: KeyValueRow, is_at_top: bool) -> bool:
    """Of a row that could be an entry, as any can where the phonemes are not known."""
    _, key, value = row
    if not is_at_top:  # Files that were joined have their headers in the middle.
        return value.isascii() and value.isalpha() and is_heading(value) and is_heading(key)
    if min(len(key), len(value)) < 3:
        return False
    if key.endswith(".") and not value.isascii():  # An abbreviation of a word such as ශබ්දකෝෂය.
        return False
    return (is_heading(key) and is_heading(value)) or (value.isascii() and is_header([key, value]))


def _rows(path: str, files: FileLoader) -> Iterator[KeyValueRow]:
    delimiter = _choose_delimiter(path, files)
    lines = _without_comments(path, files)
    if not delimiter:
        for number, line in enumerate(lines, 1):
            if line:
                yield _row(f"{path}:{number}", line.split(maxsplit=1))
        return
    number, columns = 0, None
    for row in _quoted_rows(lines, delimiter):
        place, number = f"{path}:{number + 1}", number + row.count("\n") + 1
        if row:
            cells = _split(row, delimiter, place)
            columns = columns or _find_columns(cells)
            yield _row(place, cells, columns or (0, 1))


def _choose_delimiter(path: str, files: FileLoader) -> str | None:
    """Return the delimiter of the first rows if the whole file bears it out, or None for spaces."""
    sample = islice(filter(None, _without_comments(path, files)), SAMPLED_ROWS)
    delimiter = find_delimiter("".join(f"{line.strip()}\n" for line in sample))
    if not delimiter:
        return None
    rows = delimited_rows = 0
    for line in map(str.strip, filter(None, _without_comments(path, files))):
        if delimiter == "|" and rows and not _BAR_AFTER_WORD.match(line):
            return None  # The bar is one of the symbols.
        rows += 1
        if delimiter in line:
            delimited_rows += 1
    return delimiter if 3 * delimited_rows >= rows else None


def _quoted_rows(lines: Iterable[str], delimiter: str) -> Iterator[str]:
    """Yield the rows. A note can run over several lines, but a stray quote swallows no entries."""
    for row in stream_rows(lines, Dialect(delimiter, is_quoted=True)):
        if "\n" in row and all(delimiter in line for line in stream_lines(row) if line):
            yield from stream_lines(row)
        else:
            yield row


def _without_comments(path: str, files: FileLoader) -> Iterator[str]:
    """Yield each line without the spaces around it, or an empty one if it has no row."""
    for number, line in enumerate(files.lines(path), 1):
        bare = line.strip().lstrip('\ufeff"')
        if bare.startswith("#"):
            version = re.fullmatch(r"# *version +(\d{1,9})\W*", bare)
            if version and int(version[1]) > VERSION:
                raise G2PError(f"{path}:{number}: version {version[1]} needs a newer sinhala-g2p")
            is_row = bare.startswith("#\t")
        else:
            states_delimiter = bare[:-1] == "sep="
            is_row = bool(bare.strip('",; \t')) and not states_delimiter
        yield line.lstrip("\ufeff").strip(" ") if is_row else ""


def _split(row: str, delimiter: str, place: str) -> list[str]:
    """No word or phoneme starts with a quote, so here one always opens a cell."""
    if '"' not in row:
        return row.split(delimiter)
    try:
        return next(csv.reader([row.strip()], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise G2PError(f"{place}: {error}") from None


def _find_columns(first: list[str]) -> tuple[int, int] | None:
    """The first two, unless a header has the words further on. A title does not tell."""
    if sum(map(bool, first)) < 2:
        return None
    words = next((place for place, cell in enumerate(first) if names_words(cell)), 0)
    sounds = [
        n for n, cell in enumerate(first) if re.match(r"(?i)\W*(phon|pron|ipa|transcr)", cell)
    ]
    return (words, sounds[0]) if words and sounds else (0, 1)


def _row(place: str, cells: list[str], columns: tuple[int, int] = (0, 1)) -> KeyValueRow:
    key, value = (cells[column] if column < len(cells) else "" for column in columns)
    return KeyValueRow(place, key.strip(), single_spaced(value))
