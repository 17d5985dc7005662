"""Tells what a cell of a lexicon or a word list holds: a word, phonemes or a count."""

import re
from functools import cache

from sinhala_g2p.files.language_data import setting_of_every_language

SPREADSHEET_ERROR = r"#(?:N/A|[A-Z/0]+[!?])"  # Such as #REF! and #DIV/0!.

_MAX_COUNT_DIGITS = 15
_GROUPED_DIGITS = r"\d{1,3}(?:[,\s]\d{2,3}){0,4}[,\s]\d{3}"  # Such as 1,200 or 1,23,456.
_SCIENTIFIC_NOTATION = r"\d{1,3}(?:\.\d{1,17})?[eE]\+?[01]?\d"
# A whole number as a spreadsheet may write it: 1200, 1,200, 1200.0 or 1.2E+03.
_COUNT = re.compile(
    rf"(?P<whole>\d{{1,{_MAX_COUNT_DIGITS}}}|{_GROUPED_DIGITS})(?:[.,]00?)?|{_SCIENTIFIC_NOTATION}"
)
_ROUGH_NUMBER = re.compile(r"\W*\d")  # Such as 12.5, 1k, <5 and 10 times.
_ENGLISH_MISSING_VALUES = "n[./]?[ad]|nan|nil|none|null|inf|unknown|missing|tbd"

_MAX_PHONEME_LENGTH = 2  # Most phonemes are no longer than this without the marks below.
_STRESS_AND_LENGTH_MARKS = "012ːˈ"


def has_letters(cell: str) -> bool:
    """Return whether a cell has a letter, other than the e of a count such as 1e3."""
    return any(map(str.isalpha, cell)) and not is_count(cell)


def looks_like_phonemes(cell: str) -> bool:
    """Return whether over two thirds of the pieces between spaces are as short as phonemes."""
    lengths = [len(piece.strip(_STRESS_AND_LENGTH_MARKS)) for piece in cell.split()]
    short_lengths = [length for length in lengths if length <= _MAX_PHONEME_LENGTH]
    return 3 * len(short_lengths) > 2 * len(lengths)


def is_count(cell: str) -> bool:
    """Return whether a cell is a whole number."""
    return bool(_COUNT.fullmatch(cell))


def is_unreadable_count(cell: str) -> bool:
    """Return whether a cell is what people put in place of a whole number, such as n/a or 1k."""
    if is_count(cell):
        return False
    if not has_letters(cell):
        return True
    return bool(_missing_value_pattern().fullmatch(cell) or _ROUGH_NUMBER.match(cell))


def stands_for_count(cell: str) -> bool:
    """Return whether a cell belongs in a column of counts, whether or not it can be read."""
    return is_count(cell) or is_unreadable_count(cell)


def parse_count(cell: str) -> int:
    """Return the count in a cell, or 1 if it has none that can be read."""
    if cell.isdecimal() and len(cell) <= _MAX_COUNT_DIGITS:  # Nearly every count is this simple.
        return int(cell)
    match = _COUNT.fullmatch(cell)
    if not match:
        return 1
    if match["whole"]:
        return int(re.sub(r"\D", "", match["whole"]))
    return round(float(cell))


@cache
def _missing_value_pattern() -> re.Pattern[str]:
    """Return the pattern of a cell that says, in any language, that its value is missing."""
    other_words = map(re.escape, setting_of_every_language("missing_value_words"))
    words = "|".join([_ENGLISH_MISSING_VALUES, *other_words])
    return re.compile(rf"{SPREADSHEET_ERROR}|\W*(?:{words})\W*", re.IGNORECASE)
