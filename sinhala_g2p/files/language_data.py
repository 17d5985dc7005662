"""Finds the languages, and reads their settings and tables.

A language is a folder under `languages/` that has a `language.tsv`, and its code is the folder's
name. docs/adding-a-language.md describes the files.

Some code needs a fact about all the languages, such as their legacy fonts, as soon as it is
imported. The functions that gather such facts skip a language whose settings are malformed, so the
error is raised only when that language is loaded, and the other languages keep working.
"""

import os
import re
from collections.abc import Iterable
from contextlib import suppress
from functools import cache

from sinhala_g2p.errors import G2PError

LANGUAGES = os.path.join(os.path.dirname(os.path.dirname(__file__)), "languages")
SETTINGS_FILE = "language.tsv"

# The forms that a setting's values can have, in the words of the error for a malformed value.
_TEXT = "text"
_CODE_POINTS = "a code point or a range of them, as in 0041 or 0041-005A"
_PAIR = "a pair, as in name=value"
_PATTERN = "a regular expression"

SETTING_FORMS = {
    "name": _TEXT,
    "example": _TEXT,
    "models": _PAIR,
    "letters": _CODE_POINTS,
    "stops": _CODE_POINTS,
    "numerals": _CODE_POINTS,
    "phonemes": _TEXT,
    "aspirates": _TEXT,
    "aliases": _PAIR,
    "unwritten": _PAIR,
    "header_words": _TEXT,
    "total_words": _TEXT,
    "count_headers": _PATTERN,
    "missing_value_words": _TEXT,
    "fonts": _PAIR,
    "other_fonts": _PAIR,
    "typing": _PAIR,
    "block": _CODE_POINTS,
    "drawn_first": _CODE_POINTS,
    "drawn_around": _CODE_POINTS,
    "first_halves": _CODE_POINTS,
    "second_halves": _CODE_POINTS,
    "letter_like_signs": _CODE_POINTS,
}
REQUIRED_SETTINGS = ("name", "letters", "phonemes")
_DEFAULT_MODELS = "default=default.rules"


def read_text(path: str) -> str:
    """Return the text of a language's file, which must exist and be in UTF-8."""
    try:
        with open(path, encoding="utf-8") as file:
            return file.read().removeprefix("\ufeff")
    except OSError as error:
        raise G2PError(f"{path}: {error.strerror}") from None
    except UnicodeDecodeError:
        raise G2PError(f"{path}: the file is not in UTF-8") from None


def read_numbered_rows(path: str, columns: int | None = None) -> dict[int, list[str]]:
    """Return the rows of a tab-separated table by line number, without comments or blank lines.

    If `columns` is given, each row must have that many cells, and none of them may be empty.
    """
    rows = {}
    for number, line in enumerate(read_text(path).split("\n"), 1):
        if not line.strip() or line.startswith("#"):
            continue
        cells = line.split("\t")
        if columns is not None and (len(cells) != columns or not all(cells)):
            raise G2PError(f"{path}:{number}: expected {columns} cells with a tab between them")
        rows[number] = cells
    return rows


def read_rows(path: str, columns: int | None = None) -> list[list[str]]:
    """Return the rows of an optional tab-separated table, or no rows if the file is absent."""
    if not os.path.exists(path):
        return []
    return list(read_numbered_rows(path, columns).values())


def language_codes() -> list[str]:
    """Return the code of each language, in alphabetical order."""
    return list(_find_languages())


@cache
def _find_languages() -> tuple[str, ...]:
    names = sorted(os.listdir(LANGUAGES))
    return tuple(name for name in names if os.path.exists(_settings_path(name)))


def _settings_path(code: str) -> str:
    return os.path.join(LANGUAGES, code, SETTINGS_FILE)


@cache
def read_settings(code: str) -> dict[str, list[str]]:
    """Return the values of each of a language's settings. Callers share the result.

    A row has a setting's name, a tab, and values with spaces between them. A setting can take
    several rows, and ␣ stands for a space within a value.
    """
    path = _settings_path(code)
    settings: dict[str, list[str]] = {}
    for number, (key, cell) in read_numbered_rows(path, columns=2).items():
        values = [value.replace("␣", " ") for value in cell.split()]
        _check_setting(key, values, f"{path}:{number}")
        settings.setdefault(key, []).extend(values)
    for key in REQUIRED_SETTINGS:
        if not settings.get(key):
            raise G2PError(f"{path}: the setting {key!r} is missing")
    settings.setdefault("models", [_DEFAULT_MODELS])
    return settings


def _check_setting(key: str, values: list[str], location: str) -> None:
    """Raise an error if a setting is unknown, or if one of its values has the wrong form."""
    if key not in SETTING_FORMS:
        raise G2PError(f"{location}: unknown setting {key!r}; choose {', '.join(SETTING_FORMS)}")
    form = SETTING_FORMS[key]
    if form == _TEXT:
        return
    checks = {_CODE_POINTS: _is_code_point_range, _PAIR: _is_pair, _PATTERN: _is_pattern}
    for value in values:
        if not checks[form](value):
            raise G2PError(f"{location}: {value!r} is not {form}")


def _is_pair(value: str) -> bool:
    parts = value.split("=")
    return len(parts) == 2 and all(parts)


def _is_pattern(value: str) -> bool:
    try:
        re.compile(f"|{value}")  # It will be one alternative among others.
    except re.error:
        return False
    return True


def _is_code_point_range(value: str) -> bool:
    ends = value.upper().split("-")
    # Four digits reach the end of the Basic Multilingual Plane, as the extension's tables do.
    is_hexadecimal = all(len(end) == 4 and not end.strip("0123456789ABCDEF") for end in ends)
    return is_hexadecimal and len(ends) <= 2 and ends == sorted(ends)


def character_range(first: int, last: int) -> str:
    """Return the characters from one code point to another, with both ends included."""
    return "".join(map(chr, range(first, last + 1)))


def expand_code_points(values: Iterable[str]) -> str:
    """Return the characters that a setting lists: `0041-0043 0058` gives `ABCX`."""
    ranges = []
    for value in values:
        first, _, last = value.partition("-")
        ranges.append(character_range(int(first, 16), int(last or first, 16)))
    return "".join(ranges)


def split_pairs(values: Iterable[str]) -> dict[str, str]:
    """Return the mapping that a setting lists as `name=value` pairs."""
    return dict(value.split("=") for value in values)


def settings_by_language() -> dict[str, dict[str, list[str]]]:
    """Return the settings of each language whose settings are well-formed, by its code."""
    settings = {}
    for code in language_codes():
        with suppress(G2PError):  # Loading that language reports it.
            settings[code] = read_settings(code)
    return settings


def setting_of_every_language(key: str) -> list[str]:
    """Return the values that all the languages together have for one setting."""
    languages = settings_by_language().values()
    return [value for settings in languages for value in settings.get(key, [])]


def characters_of_every_language(key: str) -> str:
    """Return the characters that all the languages together list in a setting of code points."""
    return expand_code_points(setting_of_every_language(key))


def language_names() -> dict[str, str]:
    """Return each language's name by its code. With malformed settings, the code is the name."""
    names = {code: code for code in language_codes()}
    for code, settings in settings_by_language().items():
        names[code] = " ".join(settings["name"])
    return names


[[DEFAULT_LANGUAGE]] = read_rows(os.path.join(LANGUAGES, "default.tsv"))
