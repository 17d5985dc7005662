"""Reads the cells of a word list's column of counts."""

import re

# A whole number as a spreadsheet may write it: 1200, 1,200, 1200.0 or 1.2E+03.
_COUNT = re.compile(
    r"(?P<whole>\d{1,15}|\d{1,3}(?:[,\s]\d{2,3}){0,4}[,\s]\d{3})(?:[.,]00?)?"
    r"|\d{1,3}(?:\.\d{1,17})?[eE]\+?[01]?\d"
)
SPREADSHEET_ERROR = r"#(?:N/A|[A-Z/0]+[!?])"  # Such as #REF! and #DIV/0!.
_PLACEHOLDER = re.compile(
    rf"(?i){SPREADSHEET_ERROR}|\W*(?:n[./]?[ad]|nan|nil|none|null|inf|unknown|missing|tbd"
    r"|නැත|නෑ|නොදනී|இல்லை|தெரியாது|தெரியவில்லை)\W*"
)
_ROUGH_NUMBER = re.compile(r"\W*\d")  # Such as 12.5, 1k, <5 and 10 times.


def is_count(cell: str) -> bool:
    """Return whether a cell is a whole number."""
    return bool(_COUNT.fullmatch(cell))


def is_unreadable_count(cell: str) -> bool:
    """Return whether a cell is what people put in place of a whole number, such as n/a or 1k."""
    if is_count(cell):
        return False
    return not has_letters(cell) or bool(_PLACEHOLDER.fullmatch(cell) or _ROUGH_NUMBER.match(cell))


def value_of(cell: str) -> int:
    """Return the count in a cell, or 1 if it has none that can be read."""
    if cell.isdecimal() and len(cell) <= 15:  # Nearly every count is so, and needs no pattern.
        return int(cell)
    if not (found := _COUNT.fullmatch(cell)):
        return 1
    return int(re.sub(r"\D", "", found["whole"])) if found["whole"] else round(float(cell))


def has_letters(cell: str) -> bool:
    """Return whether a cell has a letter, other than the e of a count such as 1e3."""
    return any(map(str.isalpha, cell)) and not is_count(cell)
