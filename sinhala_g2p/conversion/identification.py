"""Names the legacy font that some text is in, whether or not we can convert it.

A language's settings list the fonts that we convert as `fonts`, and those that we only recognise as
`other_fonts`. An 8-bit encoding such as TSCII counts as a font, since its bytes are mostly met as
the Latin characters of Windows-1252. `font_identifier.pxi` explains the classifiers.
"""

import os
from functools import cache
from typing import NamedTuple

from sinhala_g2p._native.words import NGRAM_SLOTS, FontIdentifier, NgramClassifier
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.language_data import LANGUAGES, settings_by_language, split_pairs

UNKNOWN_FONT = "unknown"
GENERAL_DETECTOR_PATH = os.path.join(LANGUAGES, "any-font.weights")

INDIC_LEAD_BYTE = 0xE0  # In UTF-8, the first byte of U+0800 to U+0FFF.


class Font(NamedTuple):
    """A legacy font that has a name."""

    title: str
    lang: str
    base_path: str  # The path of its files, less their suffixes.
    is_converted: bool  # Whether it is a value of `--from`.

    @property
    def detector_path(self) -> str:
        return f"{self.base_path}.weights"

    @property
    def layout_path(self) -> str:
        return f"{self.base_path}-layout.weights"


class FoundFonts(NamedTuple):
    """The legacy fonts of a text, by name. A name can be `UNKNOWN_FONT`."""

    first: str = ""  # That of the first passage in any font. For a short one it is only a guess.
    certain: tuple[str, ...] = ()  # Those of the passages that leave no doubt, in sorted order.

    def followed_by(self, other: "FoundFonts") -> "FoundFonts":
        """Return the fonts of this text and another together."""
        certain = tuple(sorted({*self.certain, *other.certain}))
        return FoundFonts(self.first or other.first, certain)


def _find_fonts() -> dict[str, Font]:
    """Return the fonts that we convert, for each language in turn, and then the others."""
    fonts = {}
    for setting in "fonts", "other_fonts":
        for code, settings in settings_by_language().items():
            for name, title in split_pairs(settings.get(setting, [])).items():
                base_path = os.path.join(LANGUAGES, code, "fonts", name)
                fonts[name] = Font(title, code, base_path, is_converted=setting == "fonts")
    return fonts


KNOWN_FONTS = _find_fonts()
FONT_NAMES = ("", *KNOWN_FONTS, UNKNOWN_FONT)  # By the extension's number.


def describe_font(name: str) -> str:
    """Return the words for a font in a message, such as "the legacy font bamini"."""
    if name == UNKNOWN_FONT:
        return "an unknown legacy font or encoding"
    font = KNOWN_FONTS[name]
    if font.is_converted:
        return f"the legacy font {name}"
    return f"the legacy encoding {font.title}"


def identify_lines(data: bytes) -> FoundFonts:
    """Return the fonts of the lines of UTF-8 that have no Indic letter, without the engine."""
    identifier = load_font_identifier()
    first_number = certain_mask = 0
    for line in data.split(b"\n"):
        if INDIC_LEAD_BYTE not in line:
            number, is_certain = identifier.identify_line(line)
            first_number = first_number or number
            if is_certain:
                certain_mask |= 1 << number
    return name_fonts(first_number, certain_mask)


@cache
def name_fonts(first_number: int, certain_mask: int) -> FoundFonts:
    """Return the fonts that the engine reports as a number, and as a bit for each number."""
    certain = [name for number, name in enumerate(FONT_NAMES) if certain_mask >> number & 1]
    return FoundFonts(FONT_NAMES[first_number], tuple(sorted(certain)))


@cache
def load_font_identifier() -> FontIdentifier:
    """Return the extension's identifier. A detector stands in for a layout that has no weights."""
    fonts = KNOWN_FONTS.values()
    detector_paths = [font.detector_path for font in fonts if font.is_converted]
    layout_paths = [
        font.layout_path if os.path.exists(font.layout_path) else font.detector_path
        for font in fonts
    ]
    return FontIdentifier(
        load_classifier(GENERAL_DETECTOR_PATH),
        list(map(load_classifier, detector_paths)),
        list(map(load_classifier, layout_paths)),
    )


def load_classifier(path: str) -> NgramClassifier:
    """Return a classifier of tokens. If its file of weights is absent, it scores all as 0."""
    if not os.path.exists(path):
        return NgramClassifier(bytes(NGRAM_SLOTS))
    with open(path, "rb") as file:
        weights = file.read()
    if len(weights) != NGRAM_SLOTS:
        raise G2PError(f"{path}: expected {NGRAM_SLOTS} bytes of weights, not {len(weights)}")
    return NgramClassifier(weights)
