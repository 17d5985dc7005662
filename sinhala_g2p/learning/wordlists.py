"""Counts the words of a word list, which may have counts of its own, or of running text."""

import re
import unicodedata
import warnings
from collections import Counter
from collections.abc import Iterator

from sinhala_g2p.conversion.sources import FONTS, as_utf8, convert
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.decoding import SPLIT_SIZE, decode, detect_encoding, separators_as_spaces
from sinhala_g2p.files.language_data import setting_of_every_language
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.files.tables.cell_types import has_letters, is_count, parse_count
from sinhala_g2p.files.tables.columns import cell_at
from sinhala_g2p.files.tables.dialect import Cells
from sinhala_g2p.files.tables.word_lists import WordList, parse_word_list
from sinhala_g2p.words.characters import PUNCTUATION

_ENGLISH_TOTAL_WORDS = ("total", "grand total", "sum")
_MAX_QUOTED_LENGTH = 60  # The characters of a cell that a warning shows.
_WORD_SEPARATOR = re.compile(r"[\s;|]+|,(?!\d)")
# Ordering a run of combining marks takes quadratic time, so text is normalised in pieces. A piece
# ends at white space, unless it is within something far too long for a word.
_NORMALIZED_PIECE = re.compile(r"(?s).{1,1000}\S{0,1000}")


def read_counts(path: str, files: FileLoader, source: str | None = None) -> Counter[str]:
    """Return how often each word occurs in a file, converted from its `source` if it has one."""
    return count_words(read_text(path, files, source), path)


def read_text(path: str, files: FileLoader, source: str | None = None) -> str:
    """Return a file's text as NFC, converted from its `source` if it has one."""
    data = files.read(path)
    if source in FONTS and detect_encoding(data).bom_size == 0:
        data = as_utf8(data)  # Text in a legacy font is often saved in a Western code page.
    text = decode(data, path)
    if source:
        text = convert(text, source)
    text = separators_as_spaces(text)
    return _NORMALIZED_PIECE.sub(lambda piece: unicodedata.normalize("NFC", piece.group()), text)


def count_words(text: str, path: str) -> Counter[str]:
    """Count the words of a file's text. Of a table, read only the columns of words and counts."""
    word_list = parse_word_list(text)
    layout = word_list.layout
    for title in layout.ambiguous_titles:
        warnings.warn(
            f"{path}: took the row of {title[:_MAX_QUOTED_LENGTH]!r} for a title or header; "
            "if it is one, put # before it",
            stacklevel=2,
        )

    counts: Counter[str] = Counter()
    first_unreadable_count = ""
    for cells in _entries_without_total(word_list):
        count_cell = cell_at(cells, layout.count_column)
        if not first_unreadable_count and not is_count(count_cell):
            first_unreadable_count = count_cell
        count = parse_count(count_cell)
        # A row with one cell has only its word, wherever the other rows have theirs.
        word_cell = cells[0] if len(cells) == 1 else cell_at(cells, layout.word_column)
        for word in _split_words(word_cell):
            if has_letters(word):
                counts[word.strip(PUNCTUATION)] += count

    if first_unreadable_count:
        warnings.warn(
            f"{path}: took each count that is not a whole number, "
            f"such as {first_unreadable_count[:_MAX_QUOTED_LENGTH]!r}, as 1",
            stacklevel=2,
        )
    if not counts:
        raise G2PError(f"{path}: the file has no words")
    return counts


def _split_words(cell: str) -> Iterator[str]:
    """Yield a cell's words, splitting a part at a time, since running text can be one long line."""
    start = 0
    while separator := _WORD_SEPARATOR.search(cell, start + SPLIT_SIZE):
        yield from _WORD_SEPARATOR.split(cell[start : separator.start()])
        start = separator.end()
    yield from _WORD_SEPARATOR.split(cell[start:])


def _entries_without_total(word_list: WordList) -> Iterator[Cells]:
    """Yield the entries, less a last one that is named as a total and has the sum of the counts."""
    layout = word_list.layout
    last_row = next(word_list.entries, None)
    if last_row is None:
        return
    rows_above = 0
    sum_above = 0
    for row in word_list.entries:
        yield last_row
        rows_above += 1
        count_cell = cell_at(last_row, layout.count_column)
        if is_count(count_cell):
            sum_above += parse_count(count_cell)
        last_row = row

    count_cell = cell_at(last_row, layout.count_column)
    has_sum = rows_above > 1 and is_count(count_cell) and parse_count(count_cell) == sum_above
    if not (has_sum and _means_total(cell_at(last_row, layout.word_column))):
        yield last_row


def _means_total(cell: str) -> bool:
    """Return whether a cell is the word for "total" in English or in any of our languages."""
    words = [*_ENGLISH_TOTAL_WORDS, *setting_of_every_language("total_words")]
    return cell.casefold() in map(str.casefold, words)
