"""Text that is not plain Unicode: the legacy fonts, and signs in the order in which they are drawn.

`languages/sources/` has for each the rules that convert it, and the weights that tell a token that
needs them from one that does not. A font also has a table of its glyphs.
"""

import os
import re
import unicodedata
from array import array
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from sinhala_g2p._native.rules import Cascade
from sinhala_g2p._native.words import NgramClassifier, Transcoder
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.language_data import LANGUAGES, read_rows
from sinhala_g2p.rules.syntax import Alphabet, RuleTables
from sinhala_g2p.words.language import load_language
from sinhala_g2p.words.prebuilt import prebuilt
from sinhala_g2p.words.script import LINE_SEPARATORS

if TYPE_CHECKING:
    from sinhala_g2p.rules.clauses import Rule

FOLDER = os.path.join(LANGUAGES, "sources")
POINTS = 0x2200  # As in `sources.pxd.pxi`, as are the roles.
CHANGED, FINISHED = 1, 2
DRAWN_FIRST = "ෙෛெேை"
_TAG = rb"(?i)</?(?:[abipu]|br|div|em|font|h\d|li|span|strong)(?: [^<>\r\n=]*=[^<>\r\n]*)?/?>"


class SourceEncoding(NamedTuple):
    title: str
    lang: str  # Drawn order has both languages, and is stored with the first.
    costs: tuple[float, float, float]  # As `Transcoder` takes them.


SOURCES = {
    "fm-abhaya": SourceEncoding("FM Abhaya", "si", (3, 4, 1)),
    "bamini": SourceEncoding("Bamini", "ta", (3, 4, 1)),
    "drawn": SourceEncoding("drawn order", "si", (2, 5, 3)),
}
FONTS = ("fm-abhaya", "bamini")

Tables = tuple["array[int]", "array[int]", "array[int]", tuple[list[RuleTables], "array[int]"]]


def load_source_classifier(name: str) -> NgramClassifier:
    with open(os.path.join(FOLDER, f"{name}.weights"), "rb") as file:
        return NgramClassifier(file.read())


@cache
def load_transcoder(name: str) -> Transcoder:
    if name not in SOURCES:
        raise G2PError(f"unknown source {name!r}; choose {', '.join(SOURCES)}")
    source = SOURCES[name]
    *tables, rules = prebuilt(source.lang, f"source {name}", lambda: _compile(name))
    characters, roles, points = tables
    return Transcoder(
        characters, roles, points, Cascade(*rules), load_source_classifier(name), source.costs
    )


def convert_utf8(data: bytes, source: str) -> bytes:
    transcoder = load_transcoder(source)
    if b"\xcc" in data:  # A combining accent, which a glyph such as õ has been taken apart into.
        text = unicodedata.normalize("NFC", data.decode(errors="surrogateescape"))
        data = text.encode(errors="surrogateescape")
    if b"</" not in data:
        return transcoder.convert(data)
    for separator in LINE_SEPARATORS:  # The transcoder does this too, but it does not see the tags.
        data = data.replace(separator.encode(), b" ")
    converted, done = bytearray(), 0
    for tag in re.finditer(_TAG, data):
        converted += transcoder.convert(data[done : tag.start()]) + tag[0]
        done = tag.end()
    converted += transcoder.convert(data[done:])
    return bytes(converted)


def as_utf8(data: bytes) -> bytes:
    """What is not UTF-8, and has no Sinhala or Tamil in that, is taken for Windows-1252."""
    try:
        data.decode()
    except UnicodeDecodeError:
        if not re.search(rb"\xe0[\xae\xaf\xb6\xb7][\x80-\xbf]", data):
            return data.decode("cp1252", "replace").encode()
    return data


def convert(text: str, source: str) -> str:
    """The text as Unicode. What is Unicode already stays, and so do English words and addresses.

    U+2028, form feed and their like become spaces.

    Args:
        text: Any number of lines.
        source: What it is in: "fm-abhaya", "bamini" or "drawn".

    Raises:
        G2PError: If there is no such source.
    """
    return convert_utf8(text.encode(errors="surrogatepass"), source).decode(errors="surrogatepass")


def read_glyphs(name: str) -> dict[str, str]:
    """What each run of a font's characters draws."""
    rows = read_rows(os.path.join(FOLDER, f"{name}.tsv"))
    return {typed: drawn for drawn, ways in rows for typed in ways.split()}


def _compile(name: str) -> Tables:
    from sinhala_g2p.rules.clauses import Clause, Rule
    from sinhala_g2p.rules.compiler import compile_rules

    glyphs = read_glyphs(name)
    letters = [letter for code in ("si", "ta") for letter in load_language(code).script.letters]
    # A glyph needs a name of its own, because its character can be written too.
    names = {c: c for c in [*letters, *"0123456789-“"]} | {c: f"glyph {c}" for c in "".join(glyphs)}
    written = {*letters, *"".join(glyphs.values()), *"0123456789-“.,:;/"}
    clauses = [
        Clause(
            tuple(frozenset([names[c]]) for c in typed), tuple(glyphs[typed]), (), (), name, typed
        )
        for typed in sorted(glyphs, key=len, reverse=True)
    ]
    rules = [Rule("Glyphs", clauses)] * bool(clauses) + _read_rules(name, written)
    alphabet = Alphabet([*written, *names.values()])
    characters, roles = (array("H", bytes(2 * POINTS)) for _ in range(2))
    for character, symbol in names.items():
        characters[ord(character)] = alphabet.numbers[symbol]
    for character in "".join(glyphs) or DRAWN_FIRST + "ේොෝෞொோௌ":
        roles[ord(character)] = CHANGED
    for letter in filter(str.isalpha, letters if glyphs else ()):
        roles[ord(letter)] = FINISHED
    points = array("I", [ord(symbol[-1:] or "\0") for symbol in alphabet.names])
    return characters, roles, points, compile_rules(rules, alphabet)


def _read_rules(name: str, written: set[str]) -> list["Rule"]:
    """An `include` is sought beside the file, and then among those of the source's language."""
    from sinhala_g2p.rules.parser import Parser

    def read(file: str, including: str = "") -> tuple[str, str]:
        path = os.path.join(FOLDER, file)
        path = path if os.path.exists(path) else os.path.join(LANGUAGES, SOURCES[name].lang, file)
        with open(path, encoding="utf-8") as opened:
            return path, opened.read()

    return Parser(read, written).parse(*read(f"{name}.rules")).rules
