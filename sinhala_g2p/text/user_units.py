"""Parses the rows of a user's units and currencies.

    බුසල්. bu     බුසල්                     a measure, with two spellings
    KWD           currency   ඩිනාර්  ෆිල්ස්   a currency, with its hundredth

The kind is optional, and may stand in any column after the first.
"""

import unicodedata
from difflib import get_close_matches
from typing import NamedTuple

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.tables.key_values import KeyValueRow
from sinhala_g2p.words.language import Language
from sinhala_g2p.words.lexicon import MAX_ENTRY_LENGTH, MAX_QUOTED_LENGTH

MEASURE, CURRENCY = "measure", "currency"
KINDS = (MEASURE, CURRENCY, "scale", "percent")
_CURRENCY_SIGN = "Sc"  # A category of Unicode.


class UserUnit(NamedTuple):
    spellings: list[str]
    kind: str
    spoken: str
    hundredth: str  # The name of a currency's cent, if it has one.


def parse_unit(row: KeyValueRow, language: Language) -> UserUnit:
    """Parse a row whose value has all its further cells, with tabs between them."""
    location, written, value = row
    if max(len(written), len(value)) > MAX_ENTRY_LENGTH:
        raise G2PError(f"{location}: the entry is over the limit of {MAX_ENTRY_LENGTH} letters")
    kind, cells = _take_kind(value)
    if not written.strip(".") or not cells:
        raise G2PError(f"{location}: expected a unit, a tab and how it is read")
    if any(spelling[0].isdigit() for spelling in written.split()):
        raise G2PError(f"{location}: a unit cannot start with a digit")

    has_sign = any(unicodedata.category(character) == _CURRENCY_SIGN for character in written)
    spoken, *others = cells
    has_hundredth = bool(others) and language.script.is_in(others[0])
    kind = kind or (CURRENCY if has_sign or has_hundredth else MEASURE)
    hundredth = others[0] if has_hundredth and kind == CURRENCY else ""
    for word in f"{spoken} {hundredth}".split():
        if not language.script.is_word(word):
            raise G2PError(
                f"{location}: {word[:MAX_QUOTED_LENGTH]!r} is neither a word in {language.name} "
                f"letters nor a kind: {', '.join(KINDS)}"
            )
    for cell in others:  # Any other cell is a note.
        if len(cell) < MAX_QUOTED_LENGTH and get_close_matches(cell.lower(), KINDS, cutoff=0.8):
            raise G2PError(f"{location}: {cell!r} is not a kind: {', '.join(KINDS)}")
    return UserUnit(written.split(), kind, spoken, hundredth)


def _take_kind(value: str) -> tuple[str, list[str]]:
    """Return the kind that a row names, if any, and its other cells that are not empty."""
    kind = ""
    cells = []
    for cell in value.split("\t"):
        words = cell.split()
        kind = next((word.lower() for word in words if word.lower() in KINDS), kind)
        if rest := [word for word in words if word.lower() not in KINDS]:
            cells.append(" ".join(rest))
    return kind, cells
