"""Reads a list of words, with or without counts, or else running text."""

import re
import unicodedata
import warnings
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from sinhala_g2p.errors import G2PError
from sinhala_g2p.words import delimited
from sinhala_g2p.words.delimited import Cells
from sinhala_g2p.words.files import Files, detect_encoding, split_lines
from sinhala_g2p.words.script import PUNCTUATION
from sinhala_g2p.words.sources import FONTS, as_utf8, convert

_COUNTS_HEADING = re.compile(r"(?i)count|freq|occur|^n$")
_TOTAL = re.compile("(?i)(grand )?total|sum|(මුළු )?එකතුව|மொத்தம்")
# A whole number as a spreadsheet may write it: 1200, 1,200, 1200.0 or 1.2E+03.
_COUNT = re.compile(
    r"(?P<whole>\d{1,15}|\d{1,3}(?:[,\s]\d{2,3}){0,4}[,\s]\d{3})(?:[.,]00?)?"
    r"|\d{1,3}(?:\.\d{1,17})?[eE]\+?[01]?\d"
)

T = TypeVar("T")


def read_text(path: str, files: Files, source: str | None = None) -> str:
    """As NFC, converted from the `source` that it is in, if any."""
    if source in FONTS and not detect_encoding(data := files.read(path))[1]:
        files = Files({path: as_utf8(data)})
    text = files.text(path)
    return unicodedata.normalize("NFC", convert(text, source) if source else text)


def read_counts(path: str, files: Files, source: str | None = None) -> Counter[str]:
    return count_words(read_text(path, files, source), path)


def count_words(text: str, path: str) -> Counter[str]:
    """Of a table, only the column of words is read, with any column of counts."""
    lines = [line.strip() for line in split_lines(text)]
    lines = [line for line in lines if line.strip('",;') and not re.match('#|"?sep=."?$', line)]
    rows = _table(lines) or [[line] for line in lines]
    header, rows = _split_header(rows)
    words = _column(header, delimited.names_words, rows, _has_letters, 0) or 0
    numbers = _column(header, _COUNTS_HEADING.search, rows, _is_count, words + 1)
    if numbers is not None and _ends_in_total(rows, words, numbers):
        rows = rows[:-1]
    counts: Counter[str] = Counter()
    written = ["" if numbers is None else _cell(cells, numbers) for cells in rows]
    if odd := [count for count in written if count and not _is_count(count)]:
        message = f"took each count that is not a whole number, such as {odd[0][:30]!r}, as 1"
        warnings.warn(f"{path}: {message}", stacklevel=2)
    for cells, count in zip(rows, written, strict=True):
        for piece in re.split(r"[\s;|]+|,(?!\d)", _cell(cells, words)):
            if _has_letters(piece):
                counts[piece.strip(PUNCTUATION)] += _value_of(count)
    if not counts:
        raise G2PError(f"{path}: the file has no words")
    return counts


def read_public(path: Path) -> str:
    """A file of the public data that our own models are made from."""
    import lzma

    data = path.read_bytes()
    return (lzma.decompress(data) if path.suffix == ".xz" else data).decode()


def _ends_in_total(rows: Sequence[Cells], words: int, numbers: int) -> bool:
    if len(rows) < 3 or not _TOTAL.fullmatch(_cell(rows[-1], words)):
        return False
    *counts, last = (_cell(cells, numbers) for cells in rows)
    return _is_count(last) and _value_of(last) == sum(map(_value_of, filter(_is_count, counts)))


def _value_of(count: str) -> int:
    """A word with no count that can be read counts once."""
    if not (found := _COUNT.fullmatch(count)):
        return 1
    return int(re.sub(r"\D", "", found["whole"])) if found["whole"] else round(float(count))


def _table(lines: Sequence[str]) -> list[Cells] | None:
    """The rows, unless the lines are text or a bare list."""
    text = "".join(f"{line}\n" for line in lines)
    sample = "".join(f"{line}\n" for line in lines[: delimited.SAMPLED_ROWS])
    if delimiter := delimited.find_delimiter(sample):
        first = [cells for _, cells in delimited.first_rows(sample, delimiter)]
        dialect = delimited.find_dialect(first, delimiter)
        rows = [
            [dialect.unquote(cell.strip()) for cell in dialect.split(row) or [row]]
            for row in dialect.rows(text)
        ]
        header, below = _split_header(rows)
        fits_header = header[1:] and _mostly(below, lambda cells: len(cells) >= len(header))
        is_even = _mostly(below, lambda cells: len(cells) == len(below[0]) and _is_entry(cells))
        if delimiter == "\t" or fits_header or is_even:
            return rows
    # A word and its count, in either order, with spaces between them.
    rows = [sorted(line.split(), key=_is_count) for line in lines]
    return rows if _mostly(rows, lambda cells: len(cells) == 2 and _is_count(cells[1])) else None


def _is_entry(cells: Cells) -> bool:
    """One word with facts about it, as against a sentence with commas or a list on one line."""
    word = next(filter(_has_letters, cells), "")
    others = [cell for cell in cells if cell and cell != word]
    return len(word.split()) == 1 and any(
        not _has_letters(cell) or delimited.is_spelt_out(cell) or cell.isascii() > word.isascii()
        for cell in others
    )


def _split_header(rows: list[Cells]) -> tuple[Cells, list[Cells]]:
    """Any title above the header goes with it, as does a row of names for groups of columns."""
    if len(rows) > 2 and _names_both(rows[1]):
        return rows[1], rows[2:]
    for index, cells in enumerate(rows[:3]):
        if _is_header(cells, rows[index + 1 : delimited.SAMPLED_ROWS]) and (cells[1:] or not index):
            return cells, rows[index + 1 :]
        if any(cells[1:]) and " " not in cells[0]:  # This is no title, but an entry.
            break
    return [], rows


def _names_both(cells: Cells) -> bool:
    """Whether it names a column of words, and another of counts."""
    others = [cell for cell in cells if not delimited.names_words(cell)]
    names_counts = any(map(_COUNTS_HEADING.search, others))
    return names_counts and others != cells and not any(map(_is_count, cells))


def _is_header(cells: Cells, below: Sequence[Cells]) -> bool:
    if any(_is_count(cell) or len(cell.split()) > 3 for cell in cells):
        return False
    if len(cells) == 1:
        return delimited.names_words(cells[0])
    is_over_counts = len(below) > 1 and all(any(map(_is_count, row)) for row in below)
    names_later_words = any(map(delimited.names_words, cells[1:]))
    return is_over_counts or names_later_words or delimited.is_header(cells)


def _column(
    header: Cells,
    is_named: Callable[[str], object],
    rows: Sequence[Cells],
    fits: Callable[[str], object],
    start: int,
) -> int | None:
    """The one that the header names, or else the first from `start` whose cells fit."""
    width = max(map(len, rows[: delimited.SAMPLED_ROWS]), default=0)
    unnamed = int(len(header) + 1 == width and all(len(cells) == width for cells in rows[:5]))
    for place, name in enumerate(header, unnamed):
        if is_named(name):
            return place
    for place in range(start, width):
        if _mostly([_cell(cells, place) for cells in rows[: delimited.SAMPLED_ROWS]], fits):
            return place
    return None


def _mostly(things: Sequence[T], holds: Callable[[T], object]) -> bool:
    sample = things[: delimited.SAMPLED_ROWS]
    return 2 * sum(bool(holds(thing)) for thing in sample) > len(sample)


def _cell(cells: Cells, place: int) -> str:
    return cells[place] if place < len(cells) else ""


def _is_count(text: str) -> bool:
    return bool(_COUNT.fullmatch(text))


def _has_letters(text: str) -> bool:
    """The e of a count such as 1e3 is none."""
    return any(map(str.isalpha, text)) and not _is_count(text)
