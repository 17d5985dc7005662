"""Splits a list of words into rows, and finds its columns of words and of counts.

Three kinds of text are accepted, and are tried in this order:

    the,5000,article      a table with a delimiter
       5000 the           a word and its count with spaces between, as `uniq -c` writes
    The cat sat, purring  running text or bare words, where each line is a row of one cell
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from sinhala_g2p.files.decoding import SPLIT_SIZE, stream_lines
from sinhala_g2p.files.tables.cell_types import (
    SPREADSHEET_ERROR,
    has_letters,
    is_count,
    looks_like_phonemes,
    stands_for_count,
)
from sinhala_g2p.files.tables.column_names import names_counts, names_words
from sinhala_g2p.files.tables.columns import (
    MAX_COLUMNS,
    SAMPLED_ROWS,
    cell_at,
    find_named_column,
    guess_count_column,
    guess_word_column,
    holds_for_most,
    table_width,
)
from sinhala_g2p.files.tables.dialect import Cells, Dialect
from sinhala_g2p.files.tables.headers import MAX_GUESSED_HEADER_ROW, find_header, is_surely_header
from sinhala_g2p.files.tables.sniffing import (
    declares_delimiter,
    find_delimiter,
    find_dialect,
    first_rows,
)

_TOP_ROW_COUNT = MAX_GUESSED_HEADER_ROW + SAMPLED_ROWS  # A full sample, even below a header.
_COMMENT = re.compile(f"(?!{SPREADSHEET_ERROR})#")  # A row can start with an error such as #N/A.


class WordListLayout(NamedTuple):
    """Where a word list has its entries, its words and its counts."""

    header: Cells  # Empty if there is none.
    first_entry: int  # The index of the first row below the header.
    word_column: int
    count_column: int | None
    width: int  # The number of cells in the widest of the first entries.
    ambiguous_titles: list[str]  # The words of the skipped rows that may have been entries.


class WordList(NamedTuple):
    """A word list that is ready to be read once."""

    layout: WordListLayout
    entries: Iterator[Cells]  # The rows below the header.


def parse_word_list(text: str) -> WordList:
    """Return the layout of a word list, which its first rows decide, and its entries."""
    sample = [line.strip() for line in islice(_lines(text), SAMPLED_ROWS)]
    return _parse_delimited(text, sample) or _parse_undelimited(text, sample)


def _lines(text: str) -> Iterator[str]:
    """Yield the lines that are neither empty nor comments, without white space at their ends."""
    for line in stream_lines(text):
        bare = line.strip()
        if bare.strip('",;') and not _COMMENT.match(bare) and not declares_delimiter(bare):
            yield line.rstrip()


def _find_layout(rows: Sequence[Cells]) -> WordListLayout:
    """Return the layout of a word list that starts with these rows."""
    top = find_header(rows)
    header = [] if top.header is None else rows[top.header]
    first_entry = 0 if top.header is None else top.header + 1
    entries = rows[first_entry : first_entry + SAMPLED_ROWS]

    word_column = find_named_column(header, names_words, entries)
    if word_column is None:
        word_column = guess_word_column(entries)
    count_column = find_named_column(header, names_counts, entries)
    if count_column is None:
        count_column = guess_count_column(entries, word_column + 1)

    ambiguous_rows = [rows[index] for index in top.titles]
    if header and not is_surely_header(header, entries):
        ambiguous_rows.append(header)
    texts = [cell_at(cells, word_column) or cells[0] for cells in ambiguous_rows]
    single_words = [text for text in texts if has_letters(text) and " " not in text]
    return WordListLayout(
        header, first_entry, word_column, count_column, table_width(entries), single_words
    )


def _parse_delimited(text: str, sample: Sequence[str]) -> WordList | None:
    """Parse text as a table with a delimiter, or return None if it is not one."""
    # The start of a very long line shows as much as the whole would.
    head = "".join(f"{line[:SPLIT_SIZE]}\n" for line in sample)
    delimiter = find_delimiter(head)
    if delimiter is None:
        return None
    dialect = find_dialect([row.cells for row in first_rows(head, delimiter)], delimiter)
    shortened_lines = (line.strip()[:SPLIT_SIZE] for line in _lines(text))
    top_rows = list(islice(_split_at_delimiter(shortened_lines, dialect), _TOP_ROW_COUNT))
    layout = _find_layout(top_rows)
    if delimiter != "\t" and not _is_table(layout.header, top_rows[layout.first_entry :]):
        return None
    rows = _split_at_delimiter((_unindent(line, layout) for line in _lines(text)), dialect)
    return WordList(layout, islice(rows, layout.first_entry, None))


def _split_at_delimiter(lines: Iterable[str], dialect: Dialect) -> Iterator[Cells]:
    for row in dialect.join_into_rows(lines):
        cells = dialect.split(row) or [row]
        yield [dialect.unquote(cell.strip()) for cell in cells]


def _unindent(line: str, layout: WordListLayout) -> str:
    """Strip a line, unless its first tabs stand for empty cells before the column of words."""
    may_have_empty_cells = layout.word_column > 0 and line.count("\t") < layout.width
    return line.lstrip(" ") if may_have_empty_cells else line.lstrip()


def _is_table(header: Cells, rows: Sequence[Cells]) -> bool:
    """Return whether rows are those of a table, and not sentences with commas."""
    if not rows:
        return False
    if len(header) > 1 and holds_for_most(rows, lambda cells: len(cells) >= len(header)):
        return True
    [(commonest_width, _)] = Counter(map(len, rows)).most_common(1)
    return holds_for_most(
        rows, lambda cells: len(cells) == commonest_width and _is_word_with_facts(cells)
    )


def _is_word_with_facts(cells: Cells) -> bool:
    """Return whether a row is one word with its count, phonemes or tag, and not several words."""
    word = next(filter(has_letters, cells), "")
    if len(word.split()) != 1:
        return False

    def is_fact(cell: str) -> bool:
        is_in_other_script = cell.isascii() and not word.isascii()
        return stands_for_count(cell) or looks_like_phonemes(cell) or is_in_other_script

    return any(is_fact(cell) for cell in cells if cell and cell != word)


def _parse_undelimited(text: str, sample: Sequence[str]) -> WordList:
    """Parse text as words and counts with spaces between them, or else as rows of one cell."""
    lines = map(str.strip, _lines(text))
    rows: Iterator[Cells]
    if _has_spaced_counts(sample):
        is_count_first = holds_for_most(sample, lambda line: not _ends_with_count(line))
        rows = (_split_at_spaces(line, is_count_first=is_count_first) for line in lines)
    else:
        rows = ([line] for line in lines)
    top_rows = list(islice(rows, _TOP_ROW_COUNT))
    layout = _find_layout(top_rows)
    return WordList(layout, chain(top_rows[layout.first_entry :], rows))


def _has_spaced_counts(lines: Sequence[str]) -> bool:
    """Return whether most lines are a word and its count, in either order, with spaces between.

    At least half of the lines need a count that can be read.
    """
    rows = [line.split(maxsplit=2) for line in lines]
    pairs = [cells for cells in rows if len(cells) == 2]
    with_readable_count = [cells for cells in pairs if any(map(is_count, cells))]
    with_any_count = [cells for cells in pairs if any(map(stands_for_count, cells))]
    return 2 * len(with_readable_count) >= len(lines) and 2 * len(with_any_count) > len(lines)


def _ends_with_count(line: str) -> bool:
    *_, last_cell = line.rsplit(maxsplit=1)
    return stands_for_count(last_cell)


def _split_at_spaces(line: str, *, is_count_first: bool) -> Cells:
    """Split a line at its spaces, and put its count after its word."""
    cells = line.split(maxsplit=MAX_COLUMNS)
    if any(map(is_count, cells)):
        return sorted(cells, key=is_count)  # The sort is stable, and moves only the counts.
    if is_count_first:  # The count cannot be read, so only its position tells it from the word.
        *before_word, word = cells
        return [word, *before_word]
    return cells
