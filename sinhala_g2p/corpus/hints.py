"""Guesses at what the user meant, when the input does not look like the language's plain text.

Each `hint_at_` function returns a message, or an empty string if it has nothing to suggest.
"""

import re

from sinhala_g2p.conversion.identification import KNOWN_FONTS, describe_font
from sinhala_g2p.conversion.sources import TYPINGS, identify_bytes
from sinhala_g2p.files.decoding import describe_bad_bytes
from sinhala_g2p.files.language_data import language_codes
from sinhala_g2p.files.streams import UNDECODABLE
from sinhala_g2p.words.language import Language, load_language

_READ_ALOUD = "and all of it is being read aloud"
_MAX_QUOTED_LENGTH = 40
_FONT_SAMPLE_SIZE = 1 << 11  # So many bytes are enough to tell a font.
_TABLE_SUFFIXES = (".csv", ".tsv", ".psv")
_SUFFIXES_LENGTH = len(".csv.bz2")  # A table's suffix can have that of an archive after it.
# The share of the first rows that must be as wide as the very first, in a file of another name.
_MIN_PERCENT_OF_EQUAL_ROWS = 90


def hint_at_text_for_path(path: str) -> str:
    """Suggest a pipe, if a path that does not exist looks like the text to read."""
    has_suffix = re.search(r"(?a)\.\w{2,7}$", path)
    if has_suffix or not (" " in path or _find_language_of(path)):
        return ""
    text = path[:_MAX_QUOTED_LENGTH]
    advice = f'to read the text itself, pipe it in: echo "{text}" | sinhala-g2p ...'
    return f"{text}: no such file; {advice}"


def hint_at_records(path: str, head: bytes) -> str:
    """Suggest --field or --column, if a file that is read as plain text starts as records do."""
    first_line, _, _ = head.lstrip().partition(b"\n")
    field = _guess_json_field(first_line)
    if field is not None:
        return f"this looks like JSON Lines, {_READ_ALOUD}; name its text, as with --field {field}"
    has_table_suffix = any(suffix in path.lower()[-_SUFFIXES_LENGTH:] for suffix in _TABLE_SUFFIXES)
    may_be_table = has_table_suffix or _has_delimiter(first_line.decode(errors="replace"))
    if may_be_table and _is_table(head.decode(errors="replace"), has_table_suffix):
        return f"this looks like a table, {_READ_ALOUD}; name its text with --column"
    return ""


def hint_at_language(language: Language, text: str) -> str:
    """Suggest another --lang, for an input that has none of the language's letters."""
    problem = f"The input has no {language.name} letters"
    if other := _find_language_of(text):
        return f"{problem}, but has {other.name} ones: try --lang {other.code}"
    return f"{problem}: check --lang"


def explain_bad_bytes(error: UnicodeDecodeError, language: Language, following: bytes = b"") -> str:
    """Return the message for a line that is not UTF-8, with the cause if that can be told.

    The line may be too short to show its font. Then the later lines of the error's own bytes
    decide, with any that are `following` those.
    """
    if error.object.startswith(UNDECODABLE.encode("utf-8", "surrogatepass"), error.start):
        return "the line is not valid Unicode; the file may be cut off"  # Transcoding left this.
    line_start = error.object.rfind(b"\n", 0, error.start) + 1
    line, _, later_lines = (error.object[line_start:] + following).partition(b"\n")
    own = identify_bytes(line[:_FONT_SAMPLE_SIZE])
    fonts = own.certain or identify_bytes(later_lines[:_FONT_SAMPLE_SIZE]).certain
    if fonts or own.first in KNOWN_FONTS:
        font = fonts[0] if fonts else own.first
        return f"the line is not UTF-8, and {advise_on_font(font, language)}"
    return describe_bad_bytes(error)


def advise_on_font(name: str, language: Language, source: str | None = None) -> str:
    """Return the end of a sentence about some text, which says its font and how to read it.

    The `source` is the value that `--from` had, if it was given.
    """
    misfit = f"does not fit --from {source}, and " if source not in (None, name) else ""
    font = KNOWN_FONTS.get(name)
    if font is None or not font.is_converted:
        return f"{misfit}seems to be in {describe_font(name)}; convert it to Unicode first"
    flags = f"--from {name}"
    if font.lang != language.code:
        flags += f" --lang {font.lang}"
    return f"{misfit}seems to be typed in the legacy font {font.title}; read it with {flags}"


def advise_on_typing(name: str) -> str:
    """Return the end of a sentence about some text in Latin typing, which says how to read it."""
    language = load_language(TYPINGS[name].lang)
    return f"seems to be {language.name} typed in Latin letters; read it with --from {name}"


def _find_language_of(text: str) -> Language | None:
    """Return the first language that the text has a letter of, loading each only as needed."""
    for code in language_codes():
        language = load_language(code)
        if language.script.is_in(text):
            return language
    return None


def _guess_json_field(line: bytes) -> str | None:
    """Return the path of the field with the most text, or None if a line is no JSON object."""
    if not line.startswith(b"{"):  # This spares most runs the time to import the module.
        return None
    from sinhala_g2p.corpus.records.field_paths import guess_text_path

    path = guess_text_path(line.decode(errors="replace"))
    return f'"{path}"' if path and " " in path else path


def _has_delimiter(line: str) -> bool:
    """Return whether a line has a tab, a bar, or a comma or semicolon that seems to end a cell.

    Prose has commas too. So one counts only if no space and no language's letter comes before it,
    as after an ID or a column's name.
    """
    if "\t" in line or "|" in line:
        return True
    first_word, _, _ = line.partition(" ")
    first_cell, delimiter, _ = first_word.replace(";", ",").partition(",")
    if not delimiter:
        return False
    return first_cell.isascii() or _find_language_of(first_cell) is None


def _is_table(head: str, has_table_suffix: bool) -> bool:
    """Return whether the first rows are regular enough for a table. A suffix lowers the bar."""
    from sinhala_g2p.files.tables.sniffing import find_delimiter, first_rows

    whole_lines = head[: head.rfind("\n") + 1] or f"{head}\n"
    delimiter = find_delimiter(whole_lines)
    if not delimiter:
        return False
    widths = [len(cells) for row, cells in first_rows(whole_lines, delimiter) if row.strip()]
    if has_table_suffix:
        delimited_widths = [width for width in widths if width > 1]
        return len(delimited_widths) > len(widths) / 2
    if len(widths) < 2 or widths[0] < 2:
        return False
    return 100 * widths.count(widths[0]) >= _MIN_PERCENT_OF_EQUAL_ROWS * len(widths)
