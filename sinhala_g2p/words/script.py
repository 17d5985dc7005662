"""Sorts characters into letters, punctuation and the rest, for the extension to cut text by."""

import re
from array import array
from collections.abc import Iterable, Mapping
from functools import cached_property

from sinhala_g2p.rules.syntax import Alphabet


def character_range(first: int, last: int) -> str:
    return "".join(map(chr, range(first, last + 1)))


INVISIBLE = (
    "\xad\u034f\u061c\ufeff" + character_range(0x200B, 0x200F) + character_range(0x202A, 0x202E)
)
INVISIBLE += character_range(0x2060, 0x2069)
# Some readers take these for the end of a line or a field. Each is read and written as a space.
LINE_SEPARATORS = "\v\f\x1c\x1d\x1e\x1f\x85\u2028\u2029"
BLANKS = " \t\xa0\u1680\u202f\u205f\u3000" + character_range(0x2000, 0x200A)
PUNCTUATION = "!\"'()*,-./:;<>?[\\]^_{|}¡«´·»¿।॥෴、。〈〉《》「」『』【】！（），：；？"
PUNCTUATION += character_range(0x2010, 0x2027) + character_range(0x2032, 0x205E)
STOPS = frozenset(".!?…෴।॥。！？‼⁇⁈⁉")
PAUSES = frozenset(",;:()[]{}—–|•·、，；：")
LATIN = (
    character_range(0x41, 0x5A)
    + character_range(0x61, 0x7A)
    + character_range(0xC0, 0xD6)
    + character_range(0xD8, 0xF6)
    + character_range(0xF8, 0x24F)
)
# Fractions, superscripts, subscripts, Roman numerals, numbers in circles, and Tamil's tens.
NUMERALS = (
    "¼½¾²³¹⁰⓪௰௱௲"
    + character_range(0x2150, 0x215E)
    + character_range(0x2074, 0x2079)
    + character_range(0x2080, 0x2089)
)
NUMERALS += (
    character_range(0x2160, 0x217F)
    + character_range(0x2460, 0x249B)
    + character_range(0x24F5, 0x24FF)
    + character_range(0x2776, 0x2793)
)

# As in `script.pxd.pxi`.
_NO_LETTER = 0xFFF0
_LATIN, _PUNCTUATION, _SIGN, _UNSEEN, _BREAK, _BLANK, _SEPARATOR, _ACCENT = range(3, 11)


def character_class(characters: Iterable[str]) -> str:
    """The inside of a pattern's `[...]`, with runs as ranges, which compile much faster."""
    runs: list[list[int]] = []
    for point in sorted(set(map(ord, characters))):
        if runs and runs[-1][1] == point - 1:
            runs[-1][1] = point
        else:
            runs.append([point, point])
    return "".join(f"{re.escape(chr(first))}-{re.escape(chr(last))}" for first, last in runs)


class Script:
    """`letters` maps each character that can be in a word to the letter that it counts as."""

    def __init__(self, letters: Mapping[str, str]) -> None:
        self.letters = letters
        self._word_characters = frozenset([*letters, *INVISIBLE])

    @cached_property
    def word(self) -> re.Pattern[str]:
        return re.compile(f"[{character_class(self._word_characters)}]+")

    def is_word(self, text: str) -> bool:
        return bool(text) and self._word_characters.issuperset(text)

    def is_in(self, text: str) -> bool:
        return not self.letters.keys().isdisjoint(text.replace("\u200d", ""))

    def dotted_words(self, text: str) -> list[str]:
        """The words between the dots, or none if the text holds anything else."""
        parts = [part.strip() for part in text.removesuffix(".").split(".")]
        return parts if all(map(self.is_word, parts)) else []

    def opening_signs(self, texts: Iterable[str]) -> str:
        """Those that they start with. Each must be an atom, to be found in a run of symbols."""
        starts = {text[0] for text in texts}
        return "".join(sorted(c for c in starts if not c.isalnum() and c not in self.letters))

    def table(self, alphabet: Alphabet, signs: str) -> "array[int]":
        table = array("H", bytes(2 * 0x10000))
        for characters, category in (
            (LATIN, _LATIN),
            (character_range(0x300, 0x36F), _ACCENT),
            (NUMERALS + signs, _SIGN),
            (PUNCTUATION + "`~", _PUNCTUATION),
            (INVISIBLE, _UNSEEN),
            (BLANKS, _BLANK),
            (LINE_SEPARATORS, _SEPARATOR),
        ):
            for point in map(ord, characters):
                if point < 0x10000:
                    table[point] = _NO_LETTER + category
        for character, letter in self.letters.items():
            if ord(character) < 0x10000 and not character.isspace():
                table[ord(character)] = alphabet.numbers[letter]
        table[10] = table[13] = _NO_LETTER + _BREAK
        return table
