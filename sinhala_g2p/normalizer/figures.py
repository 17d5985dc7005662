"""Recognises a stretch of digits by its shape: a date, a telephone number, an amount."""

import re
import unicodedata
from datetime import date

from sinhala_g2p.normalizer.expressions import (
    Date,
    Digits,
    Expression,
    Fraction,
    Number,
    Series,
    Time,
)

LONGEST_QUANTITY = 14  # Digits.
LONGEST_UNGROUPED = 9

FRACTIONS = "¼-¾⅐-⅞"
# Superscripts, subscripts, Roman numerals, numbers in circles, and Tamil's tens.
NUMERALS = "²³¹⁰⁴-⁹₀-₉Ⅰ-ⅿ①-⒛⓪⓵-⓿❶-➓௰-௲"

_GROUPED = r"[^\D0]\d{0,2}(?:(?:,\d{3}){1,9}|(?:,\d\d){1,9},\d{3})(?!\d)"
_AMOUNT = re.compile(rf"({_GROUPED}|\d+)(?:\.(\d+))?")
_PART = re.compile(rf"(\D?)({_GROUPED}|\d+)")
_COMPOUND = re.compile(r"\d+(?:-\d+){2,}|\d+(?:[.,:/]\d+)*")
_TELEPHONE = re.compile(
    r"(?:0\d{1,3}[- ]\d{6,7}|0\d\d[- ](?:\d ?)?\d{3}[- ]?\d{3,4}|0\d\d(?:[- ]\d{1,3}){3}"
    r"|\d{3}-\d{3}-\d{4}|\d{9}(?=[VvXx]\b)|(?<=\+)\d{1,3}(?:[- ]?\d){8,11})(?![.,]?\d)"
)
_COUNTED = re.compile("(?:[௧-௯]?[௰-௲]){1,6}[௧-௯]?")
_DATE = re.compile(r"(\d{1,4})([-./])(\d\d?)\2(\d{1,4})")
_CLOCK = re.compile(r"([01]?\d|2[0-3]|24(?=:00))[:.]([0-5]\d)(?:[:.]([0-5]\d))?")
_RATIO = re.compile(r"(\d{1,3})[/:](\d{1,3})")
_PROPER = re.compile(rf" ?([{FRACTIONS}])| ([1-7])/([2348])(?![\d/])")


def read_figures(text: str, at: int, roles: set[str]) -> tuple[Expression, str, int]:
    """The expression that starts here, its figures in ASCII, and its end."""
    if "௦" <= text[at] <= "௲" and (counted := _COUNTED.match(text, at)):
        return Number(_count(counted[0])), "", counted.end()
    compound = _COMPOUND.match(text, at)
    if compound is None:
        return _numeral(text[at]), "", at + 1
    written, end = _ascii(compound[0]), compound.end()
    may_be_called = written[0] == "0" or len(written) > 8 or text[at - 1 : at] == "+"
    if may_be_called and (telephone := _TELEPHONE.match(text, at)):
        return Digits(re.sub(r"\D", "", telephone[0])), "", telephone.end()
    if not written.isdecimal():
        return _compound(written, roles), written, end
    is_amount = not roles.isdisjoint(("currency", "measure", "scale"))
    number = _whole(written, is_amount or written.endswith("000"))
    if isinstance(number, Number) and (part := _PROPER.match(text, end)):
        fraction = _glyph(part[1]) if part[1] else Fraction(int(part[2]), int(part[3]))
        if fraction.numerator < fraction.denominator and number.whole < 1000:
            return fraction._replace(whole=number.whole), "", part.end()
    return number, written, end


def as_time(written: str) -> Time | None:
    clock = _CLOCK.fullmatch(written)
    return Time(*map(int, clock.groups("0"))) if clock else None


def as_month_and_day(written: str) -> Date | None:
    if not (pair := _RATIO.fullmatch(written)) or ":" in written:
        return None
    first, second = int(pair[1]), int(pair[2])
    found = _date(2000, first, second) or _date(2000, second, first)
    return found._replace(year=None) if found else None


def as_short_date(written: str) -> Date | None:
    """A date whose year has two digits, which only its neighbours can vouch for."""
    parts = _DATE.fullmatch(written)
    if not parts or len(parts[4]) != 2:
        return None
    year = int(parts[4])
    return _date(year + (2000 if year < 50 else 1900), int(parts[3]), int(parts[1]))


def _compound(written: str, roles: set[str]) -> Expression:
    if amount := _AMOUNT.fullmatch(written):
        digits, decimals = amount[1].replace(",", ""), amount[2] or ""
        if decimals == "000" and "currency" in roles:  # The dot was meant as a comma.
            digits, decimals = digits + decimals, ""
        if len(digits) <= LONGEST_QUANTITY:
            return Number(int(digits), decimals)
    elif parts := _DATE.fullmatch(written):
        first, middle, last = int(parts[1]), int(parts[3]), int(parts[4])
        if len(parts[1]) == 4 and len(parts[4]) < 3 and (found := _date(first, middle, last)):
            return found
        if len(parts[4]) == 4 and (
            found := _date(last, middle, first) or _date(last, first, middle)
        ):
            return found
    if ":" in written and (time := as_time(written)):
        return time
    if (pair := _RATIO.fullmatch(written)) and "/" in written and "label" not in roles:
        above, below = int(pair[1]), int(pair[2])
        is_padded = pair[1][0] == "0" or pair[2][0] == "0"
        if above < below and (below <= 10 or below in (16, 100)) and not is_padded:
            return Fraction(above, below)
    series = [
        (", " if mark == "," else " " if mark else "", _whole(part.replace(",", ""), "," in part))
        for mark, part in _PART.findall(written)
    ]
    return Series(series)


def _whole(digits: str, is_amount: bool) -> Expression:
    longest = LONGEST_QUANTITY if is_amount else LONGEST_UNGROUPED
    if len(digits) > longest or (digits[0] == "0" and (len(digits) > 2 or digits == "00")):
        return Digits(digits)
    return Number(int(digits))


def _date(year: int, month: int, day: int) -> Date | None:
    try:
        date(year, month, day)
    except ValueError:
        return None
    return Date(year, month, day) if 1000 <= year < 3000 else None


def _numeral(character: str) -> Expression:
    if "⁄" in unicodedata.normalize("NFKD", character):
        return _glyph(character)
    return Number(int(unicodedata.numeric(character)))


def _count(numerals: str) -> int:
    """Tamil's older numerals, in which a ten, hundred or thousand multiplies what is before it."""
    values = [int(unicodedata.numeric(numeral)) for numeral in numerals]
    at = values.index(max(values)) if values else 0
    if not values or values[at] < 10:
        return sum(values)
    return max(1, _count(numerals[:at])) * values[at] + _count(numerals[at + 1 :])


def _glyph(character: str) -> Fraction:
    above, below = unicodedata.normalize("NFKD", character).split("⁄")
    return Fraction(int(above), int(below), glyph=character)


def _ascii(figures: str) -> str:
    if figures.isascii():
        return figures
    return "".join([str(int(figure)) if figure.isdecimal() else figure for figure in figures])
