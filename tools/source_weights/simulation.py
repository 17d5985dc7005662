"""Simulates damaged text: Unicode tokens as a PDF gives them, or as typed in a legacy font.

No large sample of such text comes with its answers, so the training examples are made from the
news.
"""

import re
import unicodedata
from collections import defaultdict
from random import Random

from sinhala_g2p.conversion.sources import DRAWN_FIRST, read_glyphs

WHOLE_VOWEL_PROBABILITY = 0.3
USUAL_KEYS_PROBABILITY = 0.8
HABIT_PROBABILITY = 0.5

# The consonants that a vowel sign is drawn around.
_CLUSTER = "(க்ஷ|[க-ஹ]|[ක-ෆ](?:්\u200d[ක-ෆ])*)"
_AI_SIGN = "ෛ"
_AI_SIGN_AS_DRAWN = "ෙෙ"
# The first part of a vowel sign, its last part, and the whole sign.
_TWO_PART_VOWELS = [("ෙ", "ා්", "ෝ"), ("ෙ", "ා", "ො"), ("ெ", "ா", "ொ"), ("ே", "ா", "ோ")]

# The letters and signs that the fonts build from several glyphs, or draw as another.
_TYPED_IN_PARTS = {
    "ආ": "අා",
    "ඇ": "අැ",
    "ඈ": "අෑ",
    "ඌ": "උෟ",
    "ඒ": "එ්",
    "ඓ": "ෙඑ",
    "ඕ": "ඔ්",
    "ඖ": "ඔෟ",
    "ෲ": "ෘෘ",
    "ௗ": "ள",
}
# The long u that is typed as the short one and a further stroke, after these Tamil consonants.
_LONG_U_IN_PARTS = re.compile("([ணதநலறனபயவ])ூ")
# Each is a set of substitutes that some typists use, and others do not.
_HABITS = [{"ඳ": "`ද", "ඟ": "`ග", "ඬ": "`ඩ"}, {"ர்": "ா்"}, {"ரி": "ாி", "ரீ": "ாீ"}, {"ுூ": "ுு"}]
# The Sinhala u signs have a second shape, with its own key, after these consonants.
_U_SIGNS = "ුූ"
_TAKES_SECOND_U = "කගඟතභශ"


def to_drawn_order(text: str) -> str:
    """Return text with each vowel sign in its parts, and those drawn on the left moved there."""
    decomposed = unicodedata.normalize("NFD", text).replace(_AI_SIGN, _AI_SIGN_AS_DRAWN)
    return re.sub(f"{_CLUSTER}([{DRAWN_FIRST}]+)", r"\2\1", decomposed)


def simulate_pdf_extraction(token: str, random: Random) -> str:
    """Return a token in drawn order, with the quirks of the programs that take text from PDFs."""
    drawn = to_drawn_order(token)
    if random.random() < WHOLE_VOWEL_PROBABILITY:
        # Some give the last part of a vowel sign the code point of the whole.
        for first, last, whole in _TWO_PART_VOWELS:
            drawn = re.sub(f"({first}{_CLUSTER}){last}", rf"\1{whole}", drawn)
    return drawn.replace(_AI_SIGN_AS_DRAWN, random.choice([_AI_SIGN_AS_DRAWN, _AI_SIGN]))


class LegacyTypist:
    """Types tokens in a legacy font, in any of the ways that people do."""

    def __init__(self, font: str, random: Random) -> None:
        self._random = random
        # The ways to type what each glyph shows. The usual way comes first.
        self._keys_by_glyph: dict[str, list[str]] = defaultdict(list)
        for keys, glyph in read_glyphs(font).items():
            self._keys_by_glyph[glyph].append(keys)
        # An encoding that leaves ASCII alone is written by a program, which has no habits.
        self._is_typewriter_font = any(keys.isascii() for keys in read_glyphs(font))
        longest_first = sorted(self._keys_by_glyph, key=len, reverse=True)
        self._glyph_pattern = re.compile("|".join(map(re.escape, longest_first)))

    def type_token(self, token: str) -> str:
        """Return the keys for a token. What the font cannot show stays as it is."""
        drawn = to_drawn_order(token)
        if not self._is_typewriter_font:
            return self._glyph_pattern.sub(self._choose_keys, drawn)
        drawn = _LONG_U_IN_PARTS.sub("\\1ுூ", drawn)
        habits = [habit for habit in _HABITS if self._random.random() < HABIT_PROBABILITY]
        for substitutes in _TYPED_IN_PARTS, *habits:
            for letters, substitute in substitutes.items():
                drawn = drawn.replace(letters, substitute)
        return self._glyph_pattern.sub(self._choose_keys, drawn).replace("\u200d", "")

    def _choose_keys(self, match: re.Match[str]) -> str:
        """Return one of the ways to type a matched glyph."""
        glyph = match[0]
        ways = self._keys_by_glyph[glyph]
        if glyph in _U_SIGNS:
            previous = match.string[: match.start()][-1:]
            return ways[1] if previous in _TAKES_SECOND_U else ways[0]
        if self._random.random() < USUAL_KEYS_PROBABILITY:
            return ways[0]
        return self._random.choice(ways)
