"""Finds a table's header, and the other rows at its top that are not entries.

    Counted in 2020       a title
    word     count        the header
    the      5000         the first entry

`find_header` goes down the rows, and gives each a role, until it comes to the header or an entry.
How surely it can tell a row's role depends on what the caller knows of the table. The name of a
column settles it. A parser of entries leaves only mistyped entries to be told from titles. With
neither, a row can only be compared with those below it.
"""

import re
from collections.abc import Callable, Sequence
from enum import Enum, auto
from typing import NamedTuple

from sinhala_g2p.files.spreadsheet import remove_guard
from sinhala_g2p.files.tables.cell_types import (
    has_letters,
    is_count,
    is_unreadable_count,
    looks_like_phonemes,
)
from sinhala_g2p.files.tables.column_names import (
    has_header_word,
    names_counts,
    names_words,
    normalize_column_name,
)
from sinhala_g2p.files.tables.columns import (
    SAMPLED_ROWS,
    cell_at,
    guess_count_column,
    guess_word_column,
    lacks_first_cell,
    table_width,
)
from sinhala_g2p.files.tables.dialect import Cells

# How far down a header can be, counting from 1. A guess could lose entries, so it stops sooner.
MAX_NAMED_HEADER_ROW = 6
MAX_GUESSED_HEADER_ROW = 3

_MAX_WORDS_IN_NAME = 3
_MIN_NAME_LENGTH = 3  # In a two-column table, a shorter cell is a letter or a symbol.
_SYMBOLS_THAT_NAME_COUNTS = ("#", "%", "№")


class TableTop(NamedTuple):
    """The rows at the top of a table that are not entries, by their indexes."""

    titles: list[int]
    header: int | None  # None if no row was found to name the columns.


class _Role(Enum):
    HEADER = auto()  # The row names the columns, and all the rows above it are titles.
    TITLE = auto()  # The row is surely not an entry, but more such rows may follow.
    UNKNOWN = auto()  # The row is a title if a header follows, and otherwise an entry.
    ENTRY = auto()  # The top of the table ends above this row.


def find_header(
    rows: Sequence[Cells],
    *,
    column_name: str | None = None,
    is_entry: Callable[[Cells], bool] | None = None,
    may_have_bad_entries: bool = True,
) -> TableTop:
    """Return the header and the titles among the first rows of a table.

    `column_name` is a name that the header must have, as `normalize_column_name` gives it.

    `is_entry` says whether a key and a value are a valid entry. The caller has then chosen those
    two columns already, so any header is returned as one of the titles. If the table is known to
    have no bad entries, every invalid row at its top is a title too.

    Given neither, the table is taken for a list of words, which may have counts.
    """
    titles: list[int] = []
    for index, cells in enumerate(rows):
        if column_name is not None:
            role = _role_by_name(cells, index, column_name)
        elif is_entry is not None:
            role = _role_by_validity(cells, is_entry(cells), may_have_bad_entries)
        else:
            role = _role_by_comparison(rows, index)

        if role is _Role.HEADER:
            return TableTop(titles=list(range(index)), header=index)
        if role is _Role.TITLE:
            titles.append(index)
        if role is _Role.ENTRY or len(titles) == MAX_GUESSED_HEADER_ROW:
            break
    return TableTop(titles, header=None)


def read_column_names(header: Cells) -> list[str]:
    """Return the names in a header's written cells, in the form in which names are compared."""
    return [remove_guard(normalize_column_name(cell)) for cell in header]


def is_repeated_header(key: str, value: str) -> bool:
    """Return whether a row among the entries is a header, as it is where files were joined."""
    return value.isascii() and value.isalpha() and has_header_word(value) and has_header_word(key)


def is_surely_header(header: Cells, below: Sequence[Cells]) -> bool:
    """Return whether a word list's header is known by its words, and not just by its shape."""
    if len(header) == 1:
        return table_width(below) <= 1
    known_names = [cell for cell in header if _is_known_name(cell)]
    if len(known_names) > 1 or any(map(names_words, header)):
        return True
    if not known_names:
        return False
    is_in_other_script = header[0].isascii() and not any(cell_at(row, 0).isascii() for row in below)
    return is_in_other_script or any(map(names_counts, header[1:]))


def _role_by_name(cells: Cells, index: int, column_name: str) -> _Role:
    """Return a row's role in a table that is known to have a column with this name."""
    if index >= MAX_NAMED_HEADER_ROW:
        return _Role.ENTRY
    return _Role.HEADER if column_name in read_column_names(cells) else _Role.UNKNOWN


def _role_by_validity(cells: Cells, is_valid: bool, may_have_bad_entries: bool) -> _Role:
    """Return the role of a key and a value, given whether they are valid as an entry."""
    key, value = cells
    if is_valid:
        # Where any phonemes are accepted, a header is valid too.
        return _Role.TITLE if _is_header_though_valid(key, value) else _Role.ENTRY
    if not may_have_bad_entries:
        return _Role.TITLE
    is_title = _reads_as_header(key, value) if value else _reads_as_title(key)
    return _Role.TITLE if is_title else _Role.UNKNOWN


def _role_by_comparison(rows: Sequence[Cells], index: int) -> _Role:
    """Return a row's role in a list of words, from its own cells and from the rows below it."""
    if index >= MAX_GUESSED_HEADER_ROW:
        return _Role.ENTRY
    # The first row may look like a header, but only name groups of the second row's columns.
    if len(rows) > 2 and _names_words_and_counts(rows[1]):
        return _Role.HEADER if index == 1 else _Role.UNKNOWN
    cells = rows[index]
    can_be_header = index == 0 or len(cells) > 1
    if can_be_header and _is_word_list_header(cells, rows[index + 1 : SAMPLED_ROWS]):
        return _Role.HEADER
    is_word_with_facts = " " not in cells[0] and any(cells[1:])
    return _Role.ENTRY if is_word_with_facts else _Role.UNKNOWN


def _reads_as_header(key: str, value: str) -> bool:
    """Return whether a row's first two cells name columns, to judge by their words.

    A header word in the first cell is not enough, since `word` can have an entry of its own.
    """
    if has_header_word(value):
        return True
    is_romanised = not key.isascii() and _has_latin_letters(value)
    is_entry = is_romanised or looks_like_phonemes(value) or value.isdigit()
    return has_header_word(key) and not is_entry


def _reads_as_title(text: str) -> bool:
    """Return whether a row of one cell is a title, and not an entry that lacks its delimiter."""
    first_word, _, rest = text.partition(" ")
    if looks_like_phonemes(rest):
        return False
    if first_word.isascii():
        return True
    is_abbreviation = "." in first_word
    return bool(rest) and not is_abbreviation and not _has_latin_letters(rest)


def _is_header_though_valid(key: str, value: str) -> bool:
    """Return whether a row at the top that would be accepted as an entry is really a header."""
    if min(len(key), len(value)) < _MIN_NAME_LENGTH:
        return False
    if value.isascii():
        return _reads_as_header(key, value)
    is_abbreviation = key.endswith(".")  # A header word can have one, as in `ශබ්ද.  ශබ්දකෝෂය`.
    return has_header_word(key) and has_header_word(value) and not is_abbreviation


def _is_word_list_header(cells: Cells, below: Sequence[Cells]) -> bool:
    """Return whether a row of a word list is its header."""
    if any(map(is_count, cells)) or any(map(_is_too_long_for_name, cells)):
        return False
    if len(cells) == 1:
        return names_words(cells[0])
    if _names_words_and_counts(cells):
        return True
    if _is_entry_without_count(cells, below):
        return False
    is_above_counts = len(below) > 1 and all(any(map(is_count, row)) for row in below)
    first, second, *_ = cells
    return is_above_counts or any(map(names_words, cells[1:])) or _reads_as_header(first, second)


def _names_words_and_counts(cells: Cells) -> bool:
    """Return whether a row names a column of words, and another of counts."""
    if not any(map(names_words, cells)) or any(map(is_count, cells)):
        return False
    return any(names_counts(cell) for cell in cells if not names_words(cell))


def _is_entry_without_count(cells: Cells, below: Sequence[Cells]) -> bool:
    """Return whether a row that has no whole number in it is nevertheless like those below."""
    word_column = guess_word_column(below)
    if word_column > 0 and lacks_first_cell(cells, below):
        cells = ["", *cells]
    word = cell_at(cells, word_column)
    if not has_letters(word):
        return False

    count_column = guess_count_column(below, word_column + 1)
    if count_column is None:
        count_column = guess_count_column(below, 0)
    count = cell_at(cells, count_column)
    if count_column is not None and not _is_known_name(count):
        if not count:
            return not names_words(word)
        # A header is in one script, and it has words where the entries have numbers.
        if is_unreadable_count(count) or (count.isascii() and not word.isascii()):
            return not (names_words(word) and count in _SYMBOLS_THAT_NAME_COUNTS)

    # A tag such as "noun" comes again beside other words, which a column's name does not.
    rows_of_other_words = [row for row in below if cell_at(row, word_column) != word]
    return any(
        cell and cell == cell_at(row, column)
        for column, cell in enumerate(cells[: table_width(below)])
        for row in rows_of_other_words
    )


def _is_known_name(cell: str) -> bool:
    return has_header_word(cell) or names_counts(cell)


def _is_too_long_for_name(cell: str) -> bool:
    return len(cell.split(maxsplit=_MAX_WORDS_IN_NAME)) > _MAX_WORDS_IN_NAME


def _has_latin_letters(text: str) -> bool:
    """Return whether text has a small letter of ASCII. Capitals alone are taken for an acronym."""
    return bool(re.search("[a-z]", text))
