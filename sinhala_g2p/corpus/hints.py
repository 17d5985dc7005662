"""Guesses at what the user meant, when the input does not look like the language's plain text."""

import re

from sinhala_g2p.conversion.sources import SOURCES
from sinhala_g2p.files.language_data import language_codes
from sinhala_g2p.words.language import Language, load_language

_READ_ALOUD = "and all of it is being read aloud"


def hint_at_records(path: str, head: bytes) -> str:
    """If a file that is read as plain text starts as JSON Lines or a table does."""
    first = head.lstrip().partition(b"\n")[0]
    if first.startswith(b"{") and (key := re.match(rb'\{\s*"([^"]*)"\s*:', first)):
        # The text is likely the longest string.
        strings = re.findall(rb'"([^"\\]*)"\s*:\s*"((?:[^"\\]|\\.)*)', first)
        name = max(strings, key=lambda pair: len(pair[1]), default=[key[1]])[0]
        flag = f"--field {name.decode(errors='replace')}"
        return f"this looks like JSON Lines, {_READ_ALOUD}; name its text, as with {flag}"
    is_named = any(suffix in path.lower()[-8:] for suffix in (".csv", ".tsv", ".psv"))
    # Prose has commas too, but not after an id or a heading, with no space.
    start = first.partition(b" ")[0].partition(b"\xe0")[0]
    is_marked = b"\t" in first or b"|" in first or b"," in start or b";" in start
    if (is_named or is_marked) and _is_table(head.decode(errors="replace"), is_named):
        return f"this looks like a table, {_READ_ALOUD}; name its text with --column"
    return ""


def _is_table(text: str, is_named: bool) -> bool:
    from sinhala_g2p.files.delimited import find_delimiter, first_rows

    text = text[: text.rfind("\n") + 1] or f"{text}\n"
    if not (delimiter := find_delimiter(text)):
        return False
    widths = [len(cells) for row, cells in first_rows(text, delimiter) if row.strip()]
    if is_named:
        return 2 * sum(width > 1 for width in widths) > len(widths)
    return len(widths) > 1 and widths[0] > 1 and 10 * widths.count(widths[0]) >= 9 * len(widths)


def hint_at_letters(language: Language, text: str) -> str:
    """For an input that has none of the language's letters."""
    start = f"The input has no {language.name} letters"
    for other in map(load_language, language_codes()):
        if other.script.is_in(text):
            return f"{start}, but has {other.name} ones: try --lang {other.code}"
    return f"{start}: check --lang"


def advise_on_font(font: str, language: Language) -> str:
    source = SOURCES[font]
    flags = f"--from {font}" + f" --lang {source.lang}" * (source.lang != language.code)
    return f"seems to be typed in the legacy font {source.title}; read it with {flags}"
