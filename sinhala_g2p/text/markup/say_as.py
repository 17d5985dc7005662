"""Writes the content of SSML's `say-as` in the forms that `grammar/say-as.grammar` reads.

A form has no white space, and stands between a marker for its type and the closing marker. With
⟨date⟩ and ⟨end⟩ for two of the markers, 03/04/2025 in the format `mdy` is ⟨date⟩2025-03-04⟨end⟩.
The grammar checks the values, so a form here may be one that it refuses, such as 30 February.
"""

import re
import unicodedata
from collections.abc import Callable, Iterator

from sinhala_g2p.words.characters import (
    COMBINING_ACCENTS,
    PUNCTUATION,
    SAY_AS_MARKERS,
    ZERO_WIDTH_JOINER,
)

_END, _CARDINAL, _ORDINAL, _DIGITS, _CHARACTERS, _DATE, _TIME, _SEPARATOR = tuple(SAY_AS_MARKERS)

MAX_CONTENT_LENGTH = 1000  # In characters. Longer content fits no type.

_DASHES = "‐‑‒–−"
# Its groups can be thousands or lakhs, with commas or spaces between them.
_INTEGER = r"\d+|\d{1,3}(?:[, ]\d{2,3})*[, ]\d{3}"
_NUMBER = re.compile(rf"(?P<sign>[-+]?) ?(?P<whole>{_INTEGER}|(?=\.))(?P<decimals>\.\d+)?")
_ORDINAL_NUMBER = re.compile(rf"(?P<whole>{_INTEGER})(?:\.|st|nd|rd|th)?", re.IGNORECASE)
_ROMAN_NUMERAL = re.compile("(?=.)M{0,3}(CM|CD|D?C{0,3})(XC|XL|L?X{0,3})(IX|IV|V?I{0,3})")
_ROMAN_VALUES = {"I": 1, "V": 5, "X": 10, "L": 50, "C": 100, "D": 500, "M": 1000}

_DIGIT_GROUPS = re.compile(r"\d[\d ,-]*")
_TELEPHONE_NUMBER = re.compile(r"\(?(?P<plus>\+?)[ (]*\d[\d ()./-]*")

_DATE_SEPARATOR = re.compile(r"[ ,./-]+")
# What is tried for a date with no format. A year must then have four digits, unless it is last.
_USUAL_DATE_FORMATS = ("ymd", "dmy", "mdy", "ym", "md", "dm", "my", "y", "d")
_TIME_OF_DAY = re.compile(
    r"(?P<hour>\d\d?)(?:[:.h ]?(?P<minute>\d\d)(?:[:. ]?(?P<second>\d\d))?)?"
    r" ?(?:(?P<period>[ap])\.? ?(?:m\.?)?)?"
)


def marked_forms(interpret_as: str, date_or_time_format: str, content: str) -> Iterator[str]:
    """Yield each form that the content can have, likeliest first, or none if it does not fit.

    The content has one space between its words, and none at its ends.
    """
    write_forms = _WRITERS.get(interpret_as.strip().lower())
    if write_forms is None or len(content) > MAX_CONTENT_LENGTH:
        return
    if any(marker in content for marker in SAY_AS_MARKERS):
        return
    content = "".join(map(_as_ascii, content))
    for form in write_forms(content, date_or_time_format.strip().lower()):
        yield form + _END


def _as_ascii(character: str) -> str:
    """Return ASCII's own character for a digit or a dash, and any other as it is."""
    if character.isdecimal():
        return str(int(character))
    return "-" if character in _DASHES else character


def _digits_of(text: str) -> str:
    return "".join(filter(str.isdecimal, text))


def _integer(text: str) -> str:
    return _digits_of(text).lstrip("0") or "0"


def _roman_as_digits(text: str) -> str:
    """Return the value of a Roman numeral in digits, and any other text as it is."""
    numeral = unicodedata.normalize("NFKC", text).upper()
    if not _ROMAN_NUMERAL.fullmatch(numeral):
        return text
    values = [_ROMAN_VALUES[letter] for letter in numeral]
    pairs = zip(values, [*values[1:], 0], strict=True)
    return str(sum(-value if value < following else value for value, following in pairs))


def _cardinal(content: str, _format: str) -> Iterator[str]:
    if number := _NUMBER.fullmatch(_roman_as_digits(content)):
        yield _CARDINAL + number["sign"] + _integer(number["whole"]) + (number["decimals"] or "")


def _ordinal(content: str, _format: str) -> Iterator[str]:
    if number := _ORDINAL_NUMBER.fullmatch(_roman_as_digits(content)):
        yield _ORDINAL + _integer(number["whole"])


def _digits(content: str, _format: str) -> Iterator[str]:
    if _DIGIT_GROUPS.fullmatch(content):
        yield _DIGITS + _digits_of(content)


def _telephone(content: str, _format: str) -> Iterator[str]:
    if number := _TELEPHONE_NUMBER.fullmatch(content):
        yield _DIGITS + number["plus"] + _digits_of(content)


def _characters(content: str, _format: str) -> Iterator[str]:
    """Yield the content without its punctuation, and with a marker before each syllable or sign."""
    form = ""
    for character in unicodedata.normalize("NFD", content):
        if character == " " or character in PUNCTUATION + COMBINING_ACCENTS:
            continue
        is_dependent = unicodedata.category(character) in ("Mn", "Mc", "Cf")
        is_in_run = character.isascii() and character.isalnum()
        if not (is_dependent or is_in_run or form.endswith(ZERO_WIDTH_JOINER)):
            form += _SEPARATOR
        form += character
    if form:
        yield (_DIGITS if form.isdecimal() else _CHARACTERS) + unicodedata.normalize("NFC", form)


def _date(content: str, date_format: str) -> Iterator[str]:
    """Yield the year, the month and the day with hyphens between them. Any can be empty."""
    # A format such as dd/mm/yyyy is dmy.
    order = "".join(dict.fromkeys(re.findall("[dmy]", date_format)))
    groups = _DATE_SEPARATOR.split(content.removesuffix("."))
    if not all(group.isdecimal() for group in groups):
        return
    for fields in [order] if order else _USUAL_DATE_FORMATS:
        values = _split_date(groups[0], fields) if len(groups) == 1 else groups
        if len(values) != len(fields):
            continue
        date = dict(zip(fields, values, strict=True))
        if not order and fields[0] == "y" and len(date["y"]) != 4:
            continue
        yield _DATE + "-".join(date.get(field, "") for field in "ymd")


def _split_date(digits: str, fields: str) -> list[str]:
    """Cut digits with no separator, such as 20250304, into fields of two digits and a year."""
    year_width = len(digits) - 2 * len(fields.replace("y", ""))
    if len(fields) == 1 or year_width not in ((2, 4) if "y" in fields else (0,)):
        return [digits]
    values = []
    for field in fields:
        width = year_width if field == "y" else 2
        values.append(digits[:width])
        digits = digits[width:]
    return values


def _time(content: str, time_format: str) -> Iterator[str]:
    """Yield "am" or "pm" if the half of the day is known, and then the time with colons."""
    time = _TIME_OF_DAY.fullmatch(content.lower())
    if time is None:
        return
    hour = int(time["hour"])
    has_leading_zero = time["hour"].startswith("0") and time_format != "hms12"
    if time["period"] == "a" and hour > 12:
        return
    if time["period"]:
        period = time["period"] + "m"
    elif time_format == "hms24" or has_leading_zero or not 1 <= hour <= 12:
        period = "pm" if 12 <= hour < 24 else "am"
    else:
        period = ""
    seconds = f":{time['second']}" if time["second"] else ""
    yield f"{_TIME}{period}{hour}:{time['minute'] or '00'}{seconds}"


# By the value of `interpret-as`. Each takes the content and the value of `format`.
_WRITERS: dict[str, Callable[[str, str], Iterator[str]]] = {
    "cardinal": _cardinal,
    "number": _cardinal,
    "ordinal": _ordinal,
    "digits": _digits,
    "characters": _characters,
    "spell-out": _characters,
    "telephone": _telephone,
    "date": _date,
    "time": _time,
}
