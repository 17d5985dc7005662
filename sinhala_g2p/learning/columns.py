"""Finds a word list's header and its columns of words and counts, from its first rows."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from sinhala_g2p.files import delimited
from sinhala_g2p.files.delimited import Cells
from sinhala_g2p.learning.counts import has_letters, is_count, is_unreadable_count

MOST_TITLES = 2  # The rows that can stand above a header.
MOST_COLUMNS = 1000  # Words and counts are sought in no more, unless a header names them.
LONGEST_HEADING = 3  # In words.

_COUNTS_HEADING = re.compile(r"(?i)count|freq|occur|^n$|^වාර\b|ගණන|සංඛ්\u200d?යාත|எண்ணிக்கை")

T = TypeVar("T")


class Columns(NamedTuple):
    header: Cells  # Empty if there is none.
    first_entry: int  # The index of the first row below the header.
    words: int
    counts: int | None
    width: int
    doubtful: list[str]  # The words of the rows above the first entry that may be entries too.


def find_columns(rows: list[Cells]) -> Columns:
    """Return the layout of a table that starts with these rows."""
    first_entry = _rows_above_entries(rows)
    titles, below = rows[:first_entry], rows[first_entry:][: delimited.SAMPLED_ROWS]
    header = titles.pop() if titles else []
    words = _named_column(header, delimited.names_words, below)
    if words is None:
        words = _column_of_words(below)
    counts = _named_column(header, _COUNTS_HEADING.search, below)
    if counts is None:
        counts = _column_of_counts(below, words + 1)
    if header and not _is_surely_header(header, below):
        titles.append(header)
    title_words = (cell_at(cells, words) or cells[0] for cells in titles)
    doubtful = [word for word in title_words if has_letters(word) and " " not in word]
    return Columns(header, first_entry, words, counts, _width(below), doubtful)


def cell_at(cells: Cells, column: int | None) -> str:
    """Return a row's cell in a column, or an empty string if there is no such cell or column."""
    return cells[column] if column is not None and column < len(cells) else ""


def holds_for_most(things: Sequence[T], holds: Callable[[T], object]) -> bool:
    """Return whether a test holds for over half of the first things."""
    sample = things[: delimited.SAMPLED_ROWS]
    return 2 * len(list(filter(holds, sample))) > len(sample)


def _rows_above_entries(rows: list[Cells]) -> int:
    """Count the header and any title above it, or any row of names for groups of columns."""
    if len(rows) > 2 and _names_both(rows[1]):
        return 2
    for index, cells in enumerate(rows[: MOST_TITLES + 1]):
        below = rows[index + 1 : delimited.SAMPLED_ROWS]
        if _is_header(cells, below) and (cells[1:] or not index):
            return index + 1
        if any(cells[1:]) and " " not in cells[0]:  # This is no title, but an entry.
            break
    return 0


def _names_both(cells: Cells) -> bool:
    """Return whether a row names a column of words, and another of counts."""
    others = [cell for cell in cells if not delimited.names_words(cell)]
    names_counts = any(map(_COUNTS_HEADING.search, others))
    return names_counts and others != cells and not any(map(is_count, cells))


def _is_header(cells: Cells, below: Sequence[Cells]) -> bool:
    lengths = (len(cell.split(maxsplit=LONGEST_HEADING)) for cell in cells)
    if any(map(is_count, cells)) or max(lengths) > LONGEST_HEADING:
        return False
    if len(cells) == 1:
        return delimited.names_words(cells[0])
    if _names_both(cells):
        return True
    if _is_entry_without_count(cells, below):
        return False
    is_over_counts = len(below) > 1 and all(any(map(is_count, row)) for row in below)
    names_later_words = any(map(delimited.names_words, cells[1:]))
    return is_over_counts or names_later_words or delimited.is_header(cells)


def _is_entry_without_count(cells: Cells, below: Sequence[Cells]) -> bool:
    """Return whether a row that has no whole number in it is nevertheless like those below."""
    words = _column_of_words(below)
    if words and _lacks_first_cell(cells, below):
        cells = ["", *cells]
    word = cell_at(cells, words)
    if not has_letters(word):
        return False
    counts = _column_of_counts(below, words + 1)
    if counts is None:
        counts = _column_of_counts(below, 0)
    if counts is not None and not _is_known_heading(count := cell_at(cells, counts)):
        if not count:
            return not delimited.names_words(word)
        # A header is in one script, and it has words where the entries have numbers.
        if is_unreadable_count(count) or (count.isascii() and not word.isascii()):
            return not (delimited.names_words(word) and count in ("#", "%", "№"))
    # A tag such as "noun" comes again beside other words, which a heading does not.
    others = [row for row in below if cell_at(row, words) != word]
    return any(
        cell and cell == cell_at(row, column)
        for column, cell in enumerate(cells[: _width(below)])
        for row in others
    )


def _is_surely_header(header: Cells, below: Sequence[Cells]) -> bool:
    """Return whether a header is known by its words, and not just by differing from the entries."""
    headings = list(filter(_is_known_heading, header))
    if len(header) == 1:
        return _width(below) <= 1
    if len(headings) > 1 or any(map(delimited.names_words, header)):
        return True
    is_in_other_script = header[0].isascii() and not any(
        cell_at(cells, 0).isascii() for cells in below
    )
    return bool(headings) and (is_in_other_script or any(map(_COUNTS_HEADING.search, header[1:])))


def _is_known_heading(cell: str) -> bool:
    return delimited.is_heading(cell) or bool(_COUNTS_HEADING.search(cell))


def _lacks_first_cell(cells: Cells, below: Sequence[Cells]) -> bool:
    """Return whether a row is one cell short, as a header is when R or pandas names the rows."""
    width = _width(below)
    return len(cells) + 1 == width and all(len(row) == width for row in below[:5])


def _named_column(
    header: Cells, is_named: Callable[[str], object], rows: Sequence[Cells]
) -> int | None:
    for column, name in enumerate(header, 1 if _lacks_first_cell(header, rows) else 0):
        if is_named(name):
            return column
    return None


def _column_of_words(rows: Sequence[Cells]) -> int:
    """Return the first column in which most cells have letters, or else the first of all."""
    for column in range(_width(rows)):
        cells = [cell_at(cells, column) for cells in rows]
        if holds_for_most(cells, has_letters) and not _are_counts(cells):
            return column
    return 0


def _column_of_counts(rows: Sequence[Cells], start: int) -> int | None:
    for column in range(start, _width(rows)):
        if _are_counts([cell_at(cells, column) for cells in rows]):
            return column
    return None


def _are_counts(cells: Sequence[str]) -> bool:
    """Return whether at least half of the cells are counts, and most others stand for one."""
    if 2 * len(list(filter(is_count, cells))) < len(cells):
        return False
    return holds_for_most(cells, lambda cell: is_count(cell) or is_unreadable_count(cell))


def _width(rows: Sequence[Cells]) -> int:
    return min(max(map(len, rows), default=0), MOST_COLUMNS)
