"""Converts text to plain Unicode from a source: a legacy font, drawn order or Latin typing.

A legacy font draws a script's letters in the place of Latin ones, so that පොත is stored as `fmd;`.
Text in drawn order, as from many PDFs, is Unicode with each vowel sign where it is seen, which can
be before its consonant.

A language lists its fonts in its settings, and has their files in its folder `fonts/`. Drawn order
is one source for all languages, made of each one's `drawn.rules`. Each source has rewrite rules
that convert it, and the weights of a classifier that tells which tokens need them. Those two
kinds of source are encodings. `latin_typing.py` converts the third kind.
"""

import os
import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from typing import TYPE_CHECKING, NamedTuple

from sinhala_g2p._native.rules import Cascade
from sinhala_g2p._native.words import Transcoder
from sinhala_g2p.conversion.identification import (
    FONT_NAMES,
    KNOWN_FONTS,
    FoundFonts,
    identify_lines,
    load_classifier,
    load_font_identifier,
)
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.decoding import LINE_SEPARATORS, is_utf8
from sinhala_g2p.files.language_data import (
    DEFAULT_LANGUAGE,
    LANGUAGES,
    characters_of_every_language,
    language_codes,
    read_numbered_rows,
    settings_by_language,
    split_pairs,
)
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.words.prebuilt import fingerprint, prebuilt
from sinhala_g2p.words.settings import Path, Table, make_settings

if TYPE_CHECKING:
    from sinhala_g2p.conversion.compiler import TranscoderTables

DRAWN = "drawn"
DRAWN_FIRST = characters_of_every_language("drawn_first")  # The signs before their consonants.

_COMBINING_ACCENT_LEAD = b"\xcc"  # In UTF-8, the first byte of U+0300 to U+033F.
_MIN_FONT_BYTES = 4

Converter = Callable[[bytes], bytes]
_Lexicon = Path | Mapping[str, str | Sequence[str]]


class KeepingCosts(NamedTuple):
    """The costs, in nats, of leaving a stretch of a line unconverted."""

    at_line_start: float  # To start the line with such a stretch.
    entering: float  # To start one after a converted token.
    leaving: float  # To convert a token after one.


class SourceEncoding(NamedTuple):
    """A legacy font, or drawn order."""

    title: str
    lang: str  # The language that it implies, and that its prebuilt tables are stored with.
    base_path: str  # The path of its files, less their suffixes.
    costs: KeepingCosts

    @property
    def weights_path(self) -> str:
        return f"{self.base_path}.weights"


class LatinTyping(NamedTuple):
    """A language as it is typed in Latin letters."""

    title: str
    lang: str


_FONT_COSTS = KeepingCosts(at_line_start=3, entering=4, leaving=1)
_DRAWN_COSTS = KeepingCosts(at_line_start=2, entering=5, leaving=3)


def _find_encodings() -> dict[str, SourceEncoding]:
    """Return the fonts of each language in turn, and then drawn order."""
    sources = {
        name: SourceEncoding(font.title, font.lang, font.base_path, _FONT_COSTS)
        for name, font in KNOWN_FONTS.items()
        if font.is_converted
    }
    base_path = os.path.join(LANGUAGES, DRAWN)
    sources[DRAWN] = SourceEncoding("drawn order", DEFAULT_LANGUAGE, base_path, _DRAWN_COSTS)
    return sources


ENCODINGS = _find_encodings()
FONTS = tuple(name for name in ENCODINGS if name != DRAWN)
TYPINGS = {
    name: LatinTyping(title, code)
    for code, settings in settings_by_language().items()
    for name, title in split_pairs(settings.get("typing", [])).items()
}
# The values of `--from`.
SOURCES: dict[str, SourceEncoding | LatinTyping] = {**ENCODINGS, **TYPINGS}


def convert(text: str, source: str, *, lexicon: _Lexicon | Sequence[_Lexicon] | None = None) -> str:
    """Return the text in its language's own letters, as Unicode.

    What is so already stays, and so do English words, addresses and any line that is in another
    font. In a font or in drawn order, U+2028, form feed and their like become spaces.

    Args:
        text: Any number of lines.
        source: The name of the legacy font that it is in, such as "fm-abhaya"; or "drawn"; or
            that of a language in Latin letters, such as "singlish".
        lexicon: As for `Phonemizer`. In Latin typing, its entries are written as their respellings,
            or else stay as they are.

    Raises:
        G2PError: If there is no such source, or the lexicon cannot be read.
    """
    lexicons = [] if lexicon is None else make_settings(lexicon=lexicon).lexicons
    return convert_text(text, make_converter(source, lexicons, FileLoader()))


def make_converter(source: str, lexicons: Sequence[Table], files: FileLoader) -> Converter:
    """Return the function that converts UTF-8 from a source, and leaves any invalid bytes."""
    if source not in SOURCES:
        raise G2PError(f"unknown source {source!r}; choose {', '.join(SOURCES)}")
    if source in ENCODINGS:
        return partial(convert_encoding, source=source)
    from sinhala_g2p.conversion.latin_typing import make_latin_converter  # Its models are large.

    return make_latin_converter(TYPINGS[source].lang, lexicons, files).convert


def convert_text(text: str, converter: Converter) -> str:
    return converter(text.encode(errors="surrogatepass")).decode(errors="surrogatepass")


def convert_encoding(data: bytes, source: str) -> bytes:
    """Convert UTF-8 from an encoding, and leave its HTML tags and any invalid bytes as they are."""
    transcoder = load_transcoder(source)
    if _COMBINING_ACCENT_LEAD in data:
        data = b"\n".join(map(_compose_accents, data.split(b"\n")))
    # A font has glyphs for < and >, so only a closing tag shows that the text has markup.
    if b"</" in data:
        return _convert_between_tags(data, transcoder)
    return transcoder.convert(data)


def _compose_accents(line: bytes) -> bytes:
    """Put a line in NFC if it has a combining accent.

    Some programs decompose a character such as õ, which in a font is one glyph.
    """
    if _COMBINING_ACCENT_LEAD not in line:
        return line
    text = unicodedata.normalize("NFC", line.decode(errors="surrogateescape"))
    return text.encode(errors="surrogateescape")


def _convert_between_tags(data: bytes, transcoder: Transcoder) -> bytes:
    for separator in LINE_SEPARATORS:  # The transcoder does this too, but it does not see the tags.
        data = data.replace(separator.encode(), b" ")
    converted = bytearray()
    position = 0
    for tag in _tag_pattern().finditer(data):
        converted += transcoder.convert(data[position : tag.start()])
        converted += tag.group()
        position = tag.end()
    converted += transcoder.convert(data[position:])
    return bytes(converted)


@cache
def _tag_pattern() -> re.Pattern[bytes]:
    from sinhala_g2p.files.html_tags import HTML, tag_name_pattern  # Most runs do not need it.

    attributes = r" [^<>\r\n=]*=[^<>\r\n]*"
    return re.compile(f"(?i)</?{tag_name_pattern(HTML)}(?:{attributes})?/?>".encode())


def as_utf8(data: bytes) -> bytes:
    """Return the bytes of a file in a legacy font as UTF-8.

    Such a file is often saved as Windows-1252. It is taken for that if it is not valid UTF-8,
    unless a character of some language's Unicode block shows it to be UTF-8 that is damaged.
    """
    if is_utf8(data):
        return data
    blocks = re.escape(characters_of_every_language("block"))
    if re.search(f"[{blocks}]", data.decode(errors="ignore")):
        return data
    return data.decode("cp1252", "replace").encode()


def identify_bytes(data: bytes) -> FoundFonts:
    """Return the fonts of some lines that may be in Windows-1252. A few stray bytes are in none."""
    if len(data.strip()) < _MIN_FONT_BYTES:
        return FoundFonts()
    return identify_lines(as_utf8(data))


def read_glyphs(font: str) -> dict[str, str]:
    """Return what each sequence of a font's characters draws."""
    rows = read_numbered_rows(f"{KNOWN_FONTS[font].base_path}.tsv", columns=2).values()
    return {typed: drawn for drawn, sequences in rows for typed in sequences.split()}


@cache
def load_transcoder(name: str) -> Transcoder:
    """Return the extension's converter for an encoding."""
    source = ENCODINGS[name]
    key = f"source {name}"
    if name == DRAWN:  # Its rules come from every language's folder.
        key += f" {[fingerprint(code) for code in language_codes()]}"
    symbols, roles, code_points, rules = prebuilt(source.lang, key, lambda: _compile(name))
    tables = symbols, roles, code_points, Cascade(*rules), load_classifier(source.weights_path)
    # Only the weights of a font's layout can show that a line is in another font.
    if name in FONTS and os.path.exists(KNOWN_FONTS[name].layout_path):
        return Transcoder(*tables, source.costs, load_font_identifier(), FONT_NAMES.index(name))
    return Transcoder(*tables, source.costs)


def _compile(name: str) -> "TranscoderTables":
    from sinhala_g2p.conversion import compiler  # With prebuilt tables it is never needed.

    if name == DRAWN:
        return compiler.compile_drawn_order()
    source = ENCODINGS[name]
    return compiler.compile_font(read_glyphs(name), source.base_path, source.lang)
