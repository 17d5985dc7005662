"""Sorts characters into letters, punctuation and the rest, alike for Python and the extension."""

import re
from array import array
from collections.abc import Iterable, Mapping

from sinhala_g2p.rules.syntax import Alphabet


def span(first: int, last: int) -> str:
    return "".join(map(chr, range(first, last + 1)))


INVISIBLE = "\xad\u034f\u061c\ufeff" + span(0x200B, 0x200F) + span(0x202A, 0x202E)
INVISIBLE += span(0x2060, 0x2069)
LINE_SEPARATORS = "\v\f\x1c\x1d\x1e\x85\u2028\u2029"
AS_SPACES = str.maketrans(dict.fromkeys(LINE_SEPARATORS, " "))
BLANKS = " \t\x1f\xa0\u1680\u202f\u205f\u3000" + span(0x2000, 0x200A)
PUNCTUATION = "!\"'()*,-./:;<>?[\\]^_{|}¡«´·»¿।॥෴、。〈〉《》「」『』【】！（），：；？"
PUNCTUATION += span(0x2010, 0x2027) + span(0x2032, 0x205E)
STOPS = frozenset(".!?…෴।॥。！？‼⁇⁈⁉")
PAUSES = frozenset(",;:()[]{}—–|•·、，；：")

# The classes of `pronouncer.pxd`.
_INVISIBLE, _LINE_SEPARATOR, _PUNCTUATION = 0xFFFC, 0xFFFD, 0xFFFE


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
        self.word_class = character_class([*letters, *INVISIBLE])
        self.word = re.compile(f"[{self.word_class}]+")

    def is_word(self, text: str) -> bool:
        return self.word.fullmatch(text) is not None

    def is_in(self, text: str) -> bool:
        return any(word[0].strip(INVISIBLE) for word in self.word.finditer(text))

    def table(self, alphabet: Alphabet) -> "array[int]":
        table = array("H", bytes(2 * 0x10000))
        for characters, kind in (
            (INVISIBLE, _INVISIBLE),
            (LINE_SEPARATORS, _LINE_SEPARATOR),
            (PUNCTUATION + BLANKS, _PUNCTUATION),
        ):
            for character in characters:
                table[ord(character)] = kind
        for character, letter in self.letters.items():
            table[ord(character)] = alphabet.numbers[letter]
        return table
