"""Finds a table's columns of words and of counts, by their names or by what the first rows hold."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from sinhala_g2p.files.tables.cell_types import has_letters, is_count, stands_for_count
from sinhala_g2p.files.tables.dialect import Cells

SAMPLED_ROWS = 100  # A table's layout is guessed from this many rows.
ROW_NAME_SAMPLE_SIZE = 5  # This many rows show whether the first column has no name in the header.
MAX_COLUMNS = 1000  # Words and counts are sought in no more, unless a header names them.

T = TypeVar("T")


def cell_at(cells: Cells, column: int | None) -> str:
    """Return a row's cell in a column, or an empty string if there is no such cell or column."""
    if column is None or column >= len(cells):
        return ""
    return cells[column]


def table_width(rows: Sequence[Cells]) -> int:
    """Return the number of cells in the widest row, up to `MAX_COLUMNS`."""
    return min(max(map(len, rows), default=0), MAX_COLUMNS)


def holds_for_most(values: Sequence[T], predicate: Callable[[T], object]) -> bool:
    """Return whether a predicate holds for over half of the first `SAMPLED_ROWS` values."""
    sample = values[:SAMPLED_ROWS]
    matching = [value for value in sample if predicate(value)]
    return 2 * len(matching) > len(sample)


def lacks_first_cell(cells: Cells, rows: Sequence[Cells]) -> bool:
    """Return whether a row is one cell short, as a header is when R or pandas names the rows."""
    width = table_width(rows)
    return len(cells) + 1 == width and all(len(row) == width for row in rows[:ROW_NAME_SAMPLE_SIZE])


def find_named_column(
    header: Cells, is_wanted_name: Callable[[str], bool], rows: Sequence[Cells]
) -> int | None:
    """Return the first column of the rows that has a wanted name in the header, or None."""
    first_named_column = 1 if lacks_first_cell(header, rows) else 0
    for column, name in enumerate(header, first_named_column):
        if is_wanted_name(name):
            return column
    return None


def guess_word_column(rows: Sequence[Cells]) -> int:
    """Return the first column in which most cells have letters, or else the first of all."""
    for column in range(table_width(rows)):
        cells = [cell_at(row, column) for row in rows]
        if holds_for_most(cells, has_letters) and not _are_counts(cells):
            return column
    return 0


def guess_count_column(rows: Sequence[Cells], start: int) -> int | None:
    """Return the first column from `start` on that holds counts, or None."""
    for column in range(start, table_width(rows)):
        if _are_counts([cell_at(row, column) for row in rows]):
            return column
    return None


def _are_counts(cells: Sequence[str]) -> bool:
    """Return whether at least half of the cells are counts, and most stand for one."""
    counts = [cell for cell in cells if is_count(cell)]
    return 2 * len(counts) >= len(cells) and holds_for_most(cells, stands_for_count)
