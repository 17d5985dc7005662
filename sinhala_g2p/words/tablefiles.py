"""Reads a two-column table from a file, whatever its delimiter, title, header and comments."""

import csv
import re
import warnings
from collections.abc import Callable, Iterator
from typing import TypeVar

from sinhala_g2p.errors import G2PError
from sinhala_g2p.words.delimited import (
    SAMPLED_ROWS,
    Dialect,
    find_delimiter,
    is_header,
    is_heading,
    is_spelt_out,
    names_words,
)
from sinhala_g2p.words.files import Files, split_lines
from sinhala_g2p.words.tables import Row

VERSION = 1
MOST_TITLES = 3  # With the header.

T = TypeVar("T")


def read_table(
    path: str, files: Files, parse: Callable[[Row], T], problems: list[G2PError] | None = None
) -> list[T]:
    """Parse each row but a title or header. A bad row is an error, or is added to `problems`."""
    parsed: list[T] = []
    titles: list[Row] = []
    for row in _rows(files.text(path), path):
        is_at_top = not parsed and len(titles) < MOST_TITLES
        try:
            entry = parse(row)
        except G2PError as error:
            # A saved copy has been accepted once, and must open again.
            if is_at_top and (files.is_saved(path) or _is_title(row)):
                titles.append(row)
            elif problems is None:
                raise
            else:
                problems.append(error)
        else:
            if _is_only_a_header(row, is_at_top):
                titles += [row] * is_at_top
            else:
                parsed.append(entry)
    if len(titles) > 1 and not parsed:
        raise G2PError(f"{path}: expected two columns, with a tab between them")
    for place, key, value in titles:
        if not (is_heading(f"{key} {value}") or files.is_saved(path)):
            message = f"{place}: took {key[:60]!r} for a title; if it is one, put # before it"
            warnings.warn(message, stacklevel=2)
    return parsed


def _is_title(row: Row) -> bool:
    """Of a row that is no entry: whether it is a title or a header, and not a mistyped entry."""
    if row.value:
        return is_header([row.key, row.value])
    first, _, rest = row.key.partition(" ")
    if is_spelt_out(rest) or (not first.isascii() and ("." in first or re.search("[a-z]", rest))):
        return False
    return bool(rest) or first.isascii()


def _is_only_a_header(row: Row, is_at_top: bool) -> bool:
    """Of a row that could be an entry, as any can where the phonemes are not known."""
    _, key, value = row
    if not is_at_top:  # Files that were joined have their headers in the middle.
        return value.isascii() and value.isalpha() and is_heading(value) and is_heading(key)
    if min(len(key), len(value)) < 3:
        return False
    return (is_heading(key) and is_heading(value)) or (value.isascii() and is_header([key, value]))


def _rows(text: str, name: str) -> Iterator[Row]:
    lines = [line.lstrip("\ufeff").strip(" ") for line in _without_comments(text, name)]
    filled = [line.strip() for line in lines if line]
    sample = "".join(f"{line}\n" for line in filled[:SAMPLED_ROWS])
    delimiter = find_delimiter(sample)
    if delimiter == "|" and not all(re.match(r"[^\s|]+ *\| *\S", line) for line in filled[1:]):
        delimiter = None  # It is one of the symbols.
    if not delimiter or 3 * sum(delimiter in line for line in filled) < len(filled):
        for number, line in enumerate(lines, 1):
            if line:
                yield _row(f"{name}:{number}", line.split(maxsplit=1))
        return
    number, columns = 0, None
    for whole in Dialect(delimiter, is_quoted=True).rows("\n".join([*lines, ""])):
        # A note can run over several lines, but a stray quote must not swallow entries.
        parts = whole.split("\n")
        for row in parts if all(delimiter in part for part in parts if part) else [whole]:
            place, number = f"{name}:{number + 1}", number + row.count("\n") + 1
            if row:
                cells = _split(row, delimiter, place)
                columns = columns or _find_columns(cells)
                yield _row(place, cells, columns or (0, 1))


def _without_comments(text: str, name: str) -> Iterator[str]:
    """Each line, which is made empty if it has no row."""
    for number, line in enumerate(split_lines(text), 1):
        bare = line.strip().lstrip('\ufeff"')
        version = re.fullmatch(r"# *version +(\d{1,9})\W*", bare)
        if version and int(version[1]) > VERSION:
            raise G2PError(f"{name}:{number}: version {version[1]} needs a newer sinhala-g2p")
        is_comment = bare.startswith("#") and not bare.startswith("#\t")
        is_row = bare.strip('",; \t') and not is_comment and not re.fullmatch("sep=.", bare)
        yield line if is_row else ""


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


def _row(place: str, cells: list[str], columns: tuple[int, int] = (0, 1)) -> Row:
    key, value = (cells[column] if column < len(cells) else "" for column in columns)
    return Row(place, key.strip(), " ".join(value.split()))
