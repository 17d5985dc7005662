"""Finds a table's column of text by the language's letters, for `--column auto`.

In `id|roman|text|speaker` only the third column has them. In `id|text|normalised` two do, and the
last is taken. An ID or a speaker's name can be in those letters too, but is far shorter.
"""

import re
from collections import Counter
from collections.abc import Sequence

from sinhala_g2p.corpus.selector import TextSelector
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.tables.column_names import normalize_column_name
from sinhala_g2p.files.tables.dialect import Cells
from sinhala_g2p.files.tables.headers import MAX_NAMED_HEADER_ROW

# A column with a smaller share of the letters that the fullest column has is not the text.
_MIN_SHARE_OF_LETTERS = 0.5
_NAME_OF_TEXT = re.compile(r"(\w+[ _])?(text|sentence|transcript|transcription)")


def find_header_of_text(rows: Sequence[Cells], letters: str) -> int | None:
    """Return the index of a row that has a usual name for a column of text, such as `sentence`.

    It must come before any row with the language's letters.
    """
    for index, cells in enumerate(rows[:MAX_NAMED_HEADER_ROW]):
        if set(letters).intersection("".join(cells)):
            break
        if any(_NAME_OF_TEXT.fullmatch(normalize_column_name(cell)) for cell in cells):
            return index
    return None


def find_text_column(
    rows: Sequence[Cells], width: int, names: Sequence[str], selector: TextSelector
) -> tuple[int, bool]:
    """Return the index of the column of text, and whether it has the language's letters.

    `rows` are the first rows below any header. A column without the letters is returned only if no
    other could be the text.
    """
    letters = set(selector.letters)
    counts: Counter[int] = Counter()
    for cells in rows:
        for index, cell in enumerate(cells[:width]):
            counts[index] += sum(character in letters for character in cell)

    taken = {_index_of(column, names) for column in selector.other_columns}
    free = [index for index in range(width) if index not in taken]
    with_letters = [index for index in free if counts[index]]
    if with_letters:
        minimum = _MIN_SHARE_OF_LETTERS * max(counts[index] for index in with_letters)
        return max(index for index in with_letters if counts[index] >= minimum), True

    if not selector.other_columns:
        free = free[1:]  # The first column has the IDs.
    if len(free) <= 1 or not rows:
        return max(free, default=width - 1), False
    if counts[0]:
        raise G2PError("the text seems to be in column 1; give --audio-column, or else --column")
    raise G2PError("no column has the language's letters; check --lang, or give --column")


def _index_of(column: str, names: Sequence[str]) -> int | None:
    """Return the index of a column that is named or numbered from 1, or None if it is unknown."""
    if column.isdecimal():
        return int(column) - 1
    name = normalize_column_name(column)
    return names.index(name) if name in names else None
