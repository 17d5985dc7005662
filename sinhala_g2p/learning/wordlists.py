"""Reads a list of words, with or without counts, or else running text."""

import re
import unicodedata
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path

from sinhala_g2p.conversion.sources import FONTS, as_utf8, convert
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files import delimited
from sinhala_g2p.files.delimited import Cells, Dialect
from sinhala_g2p.files.loading import (
    BLOCK,
    FileLoader,
    detect_encoding,
    separators_as_spaces,
    stream_lines,
)
from sinhala_g2p.files.rows import stream_rows
from sinhala_g2p.learning.columns import (
    MOST_COLUMNS,
    Columns,
    cell_at,
    find_columns,
    holds_for_most,
)
from sinhala_g2p.learning.counts import (
    SPREADSHEET_ERROR,
    has_letters,
    is_count,
    is_unreadable_count,
    value_of,
)
from sinhala_g2p.words.script import PUNCTUATION

FIRST_ROWS = delimited.SAMPLED_ROWS + 3  # A sample of entries, below two titles and a header.

_TOTAL = re.compile("(?i)(grand )?total|sum|(මුළු )?එකතුව|மொத்தம்")
_NO_ROW = re.compile(rf'(?!{SPREADSHEET_ERROR})#|"?sep=."?$')
_BETWEEN_WORDS = re.compile(r"[\s;|]+|,(?!\d)")
# Ordering a run of combining marks takes quadratic time, so text is normalised in pieces. A piece
# ends at white space, unless it is within something far too long for a word.
_PIECE = re.compile(r"(?s).{1,1000}\S{0,1000}")


def read_text(path: str, files: FileLoader, source: str | None = None) -> str:
    """Return a file's text as NFC, converted from the `source` that it is in, if any."""
    if source in FONTS and not detect_encoding(data := files.read(path))[1]:
        files = FileLoader({path: as_utf8(data)})
    text = convert(files.text(path), source) if source else files.text(path)
    text = separators_as_spaces(text)
    return _PIECE.sub(lambda piece: unicodedata.normalize("NFC", piece[0]), text)


def read_counts(path: str, files: FileLoader, source: str | None = None) -> Counter[str]:
    return count_words(read_text(path, files, source), path)


def count_words(text: str, path: str) -> Counter[str]:
    """Count the words of a text. Of a table, read only the column of words and any of counts."""
    columns, rows = _read_rows(text)
    for word in columns.doubtful:
        message = (
            f"took the row of {word[:60]!r} for a title or header; if it is one, put # before it"
        )
        warnings.warn(f"{path}: {message}", stacklevel=2)
    counts: Counter[str] = Counter()
    unreadable = ""
    for cells in _without_total(rows, columns):
        count = cell_at(cells, columns.counts)
        if not unreadable and not is_count(count):
            unreadable = count
        times = value_of(count)
        # A row with one cell has only its word, wherever the others have theirs.
        for piece in _split_words(cell_at(cells, columns.words) if cells[1:] else cells[0]):
            if has_letters(piece):
                counts[piece.strip(PUNCTUATION)] += times
    if unreadable:
        message = f"took each count that is not a whole number, such as {unreadable[:30]!r}, as 1"
        warnings.warn(f"{path}: {message}", stacklevel=2)
    if not counts:
        raise G2PError(f"{path}: the file has no words")
    return counts


def read_public(path: Path) -> str:
    """A file of the public data that our own models are made from."""
    import lzma

    data = path.read_bytes()
    return (lzma.decompress(data) if path.suffix == ".xz" else data).decode()


def _split_words(cell: str) -> Iterator[str]:
    """Split a cell a block at a time, because running text can be one very long line."""
    start = 0
    while gap := _BETWEEN_WORDS.search(cell, start + BLOCK):
        yield from _BETWEEN_WORDS.split(cell[start : gap.start()])
        start = gap.end()
    yield from _BETWEEN_WORDS.split(cell[start:])


def _without_total(rows: Iterable[Cells], columns: Columns) -> Iterator[Cells]:
    """Yield the rows, less a last one that is named as a total and has the sum of the counts."""
    last = None
    rows_above = total = 0
    for cells in rows:
        if last is not None:
            yield last
            rows_above += 1
            if is_count(count := cell_at(last, columns.counts)):
                total += value_of(count)
        last = cells
    if last is None:
        return
    word, count = cell_at(last, columns.words), cell_at(last, columns.counts)
    has_sum = rows_above > 1 and is_count(count) and value_of(count) == total
    if not (has_sum and _TOTAL.fullmatch(word)):
        yield last


def _lines(text: str) -> Iterator[str]:
    """Yield the lines that are neither empty nor comments, without white space at their ends."""
    for line in stream_lines(text):
        bare = line.strip()
        if bare.strip('",;') and not _NO_ROW.match(bare):
            yield line.rstrip()


def _read_rows(text: str) -> tuple[Columns, Iterator[Cells]]:
    """Return the layout of a list, which its first rows decide, and the rows of its entries."""
    sample = [line.strip() for line in islice(_lines(text), delimited.SAMPLED_ROWS)]
    if table := _read_delimited(text, sample):
        return table
    lines = map(str.strip, _lines(text))
    rows: Iterator[Cells]
    if _has_spaced_counts(sample):
        is_count_first = holds_for_most(sample, lambda line: not _ends_in_count(line))
        rows = (_split_spaced(line, is_count_first=is_count_first) for line in lines)
    else:
        rows = ([line] for line in lines)
    first = list(islice(rows, FIRST_ROWS))
    columns = find_columns(first)
    return columns, chain(first[columns.first_entry :], rows)


def _read_delimited(text: str, sample: list[str]) -> tuple[Columns, Iterator[Cells]] | None:
    """Return what `_read_rows` does, unless the lines are not a table with a delimiter."""
    # The start of a very long line shows as much as the whole would.
    head = "".join(f"{line[:BLOCK]}\n" for line in sample)
    if not (delimiter := delimited.find_delimiter(head)):
        return None
    head_rows = [cells for _, cells in delimited.first_rows(head, delimiter)]
    dialect = delimited.find_dialect(head_rows, delimiter)
    lines = (line.strip()[:BLOCK] for line in _lines(text))
    first = list(islice(_split_delimited(lines, dialect), FIRST_ROWS))
    columns = find_columns(first)
    if delimiter != "\t" and not _is_table(columns.header, first[columns.first_entry :]):
        return None
    lines = (_unindent(line, columns) for line in _lines(text))
    return columns, islice(_split_delimited(lines, dialect), columns.first_entry, None)


def _split_delimited(lines: Iterable[str], dialect: Dialect) -> Iterator[Cells]:
    for row in stream_rows(lines, dialect):
        yield [dialect.unquote(cell.strip()) for cell in dialect.split(row) or [row]]


def _unindent(line: str, columns: Columns) -> str:
    """Strip a line, unless its first tabs stand for empty cells before the column of words."""
    has_empty_cells = columns.words > 0 and line.count("\t") < columns.width
    return line.lstrip(" ") if has_empty_cells else line.lstrip()


def _is_table(header: Cells, rows: list[Cells]) -> bool:
    """Return whether rows are those of a table, and not sentences with commas."""
    if not rows or (header[1:] and holds_for_most(rows, lambda cells: len(cells) >= len(header))):
        return bool(rows)
    [(width, _)] = Counter(map(len, rows)).most_common(1)
    return holds_for_most(rows, lambda cells: len(cells) == width and _is_entry(cells))


def _is_entry(cells: Cells) -> bool:
    """Return whether a row is one word with facts about it, and not a list of words on one line."""
    word = next(filter(has_letters, cells), "")
    others = [cell for cell in cells if cell and cell != word]
    return len(word.split()) == 1 and any(
        is_count(cell)
        or is_unreadable_count(cell)
        or delimited.is_spelt_out(cell)
        or (cell.isascii() and not word.isascii())
        for cell in others
    )


def _has_spaced_counts(lines: list[str]) -> bool:
    """Return whether most lines are a word and its count, in either order, with spaces between."""
    pairs = [cells for line in lines if len(cells := line.split(maxsplit=2)) == 2]
    counted = [cells for cells in pairs if any(map(is_count, cells))]
    uncounted = [cells for cells in pairs if cells not in counted]
    unreadable = [cells for cells in uncounted if any(map(is_unreadable_count, cells))]
    return 2 * len(counted) >= len(lines) and 2 * (len(counted) + len(unreadable)) > len(lines)


def _ends_in_count(line: str) -> bool:
    last = line.rsplit(maxsplit=1)[-1]
    return is_count(last) or is_unreadable_count(last)


def _split_spaced(line: str, *, is_count_first: bool) -> Cells:
    """Split a line at its spaces, and put its count after its word."""
    cells = line.split(maxsplit=MOST_COLUMNS)
    if any(map(is_count, cells)):
        return sorted(cells, key=is_count)
    return [cells[-1], *cells[:-1]] if is_count_first else cells
