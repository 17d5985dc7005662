"""Keeps a spreadsheet from taking a cell of CSV or TSV for a formula (CSV injection).

The guard is an apostrophe before the cell: `=SUM(A1)` is written `'=SUM(A1)`. Most tables are read
by programs, for which the apostrophe is noise, so by default only a formula that could do harm is
guarded. The functions take a cell without its CSV quotes.
"""

import re

BYTE_ORDER_MARK = "\ufeff"  # Without it, Excel does not read a file as UTF-8.
GUARD = "'"
# A formula starts with one of these. East Asian editions of Excel accept the full-width forms.
FORMULA_SIGNS = "=+-@＝＋－＠"
# Unless every formula is guarded, a cell gets a guard only if it has one of these.
MARKS_OF_A_CALL = "(|']（｜＇］"
# A cell may need a guard if it starts with one of these, or with white space outside ASCII.
FORMULA_STARTS = FORMULA_SIGNS + GUARD + "".join(map(chr, range(ord(" ") + 1)))

# A spreadsheet may skip white space and control characters before the sign.
_FORMULA = re.compile(rf"[\s\0-\x1f]*(?P<sign>[{re.escape(FORMULA_SIGNS)}])")
_GUARDED = re.compile(f"{GUARD}+{_FORMULA.pattern}")

# These patterns are compiled when they are first needed, which in most runs is never.
_LETTERS = "A-Za-z_\u00c0-\u024f\u0400-\u04ff"  # Functions also have Latin and Cyrillic names.
_NAME = rf"(?<![\w.])[{_LETTERS}][{_LETTERS}0-9.]*"
_CALL = rf"{_NAME}\("  # As in =SUM(A1).
_SPACED_CALL = rf"{_NAME}\s+\("  # As in =sum (A1).
# Prose such as `- hello (world)` is a spaced call too, so this asks for capitals or a string.
_OBVIOUS_SPACED_CALL = rf'(?<![\w.])[A-Z][A-Z0-9.]+\s+\(|{_SPACED_CALL}\s*"'
_OTHER_FILE = r"['\]]\w*[!#]"  # As in ='file:///a.ods'#Sheet1.A1 and =[a.xlsx]Sheet1!A1.

# This table for `str.translate` turns the full-width forms into ASCII, and drops NUL.
_FULL_WIDTH_OFFSET = ord("！") - ord("!")
_AS_ASCII: dict[int, int | None] = {
    code_point + _FULL_WIDTH_OFFSET: code_point for code_point in range(ord("!"), ord("~") + 1)
}
_AS_ASCII[0] = None


def guard_formula(cell: str, *, always: bool) -> str:
    """Put an apostrophe before a cell that would call a function or a program.

    With `always`, put one before every cell that starts as a formula does. A cell that already
    looks guarded gets one in either case, so that `remove_guard` gives back exactly this cell.
    """
    if formula := _FORMULA.match(cell):
        needs_guard = always or _makes_a_call(cell[formula.start("sign") :])
    else:
        needs_guard = bool(_GUARDED.match(cell))
    return GUARD + cell if needs_guard else cell


def remove_guard(cell: str) -> str:
    """Take off the apostrophe that `guard_formula` adds, and leave any other apostrophe."""
    if cell.startswith(GUARD) and _GUARDED.match(cell):
        return cell.removeprefix(GUARD)
    return cell


def _makes_a_call(formula: str) -> bool:
    """Return whether a formula names a function, a program or another file."""
    formula = formula.translate(_AS_ASCII)
    _, _, after_bar = formula.partition("|")
    if "!" in after_bar:  # Dynamic Data Exchange is written program|arguments!item.
        return True
    if formula.startswith(("=", "+")):
        patterns = [_CALL, _SPACED_CALL, _OTHER_FILE]
    else:  # Prose often starts with - or @.
        patterns = [_CALL, _OBVIOUS_SPACED_CALL]
    return any(re.search(pattern, formula) for pattern in patterns)
