"""Knows a language's letters, and builds the table by which the extension cuts text into atoms."""

import re
from array import array
from collections.abc import Iterable, Mapping
from functools import cached_property

from sinhala_g2p._native.words import BMP_SIZE, CATEGORY_CODES
from sinhala_g2p.files.decoding import LINE_SEPARATORS
from sinhala_g2p.rules.alphabet import Alphabet
from sinhala_g2p.words import characters


class Script:
    """The characters that a language's words are made of.

    `letters` maps each of them to the letter that it counts as. That is usually the character
    itself, but a capital can count as its small letter.
    """

    def __init__(self, letters: Mapping[str, str]) -> None:
        self.letters = letters
        self._word_characters = frozenset([*letters, *characters.INVISIBLE])

    @cached_property
    def word(self) -> re.Pattern[str]:
        """Return a regular expression that matches a run of letters and invisible characters."""
        return re.compile(f"[{re.escape(''.join(sorted(self._word_characters)))}]+")

    def is_word(self, text: str) -> bool:
        """Return whether a text is a run of letters and invisible characters, and nothing else."""
        return bool(text) and self._word_characters.issuperset(text)

    def is_in(self, text: str) -> bool:
        """Return whether a text has any of the letters, apart from the joiner that emoji share."""
        return not self.letters.keys().isdisjoint(text.replace(characters.ZERO_WIDTH_JOINER, ""))

    def dotted_words(self, text: str) -> list[str]:
        """Return the words of an abbreviation such as `කි.මී.`, or none if it has anything else."""
        parts = [part.strip() for part in text.removesuffix(".").split(".")]
        return parts if all(map(self.is_word, parts)) else []

    def opening_signs(self, texts: Iterable[str]) -> str:
        """Return the signs, such as $ or °, that any of the texts starts with.

        Each must be made an atom by itself, or it could not be found within a run of other signs.
        """
        initials = sorted({text[0] for text in texts})
        return "".join(sign for sign in initials if not sign.isalnum() and sign not in self.letters)

    def character_table(self, alphabet: Alphabet, signs: str) -> "array[int]":
        """Return the table that `script.pxd.pxi` describes, with a value for each code point.

        `signs` are the characters, beside numerals and markers, that are each an atom alone.
        """
        # A character that is in several categories gets the last of them.
        members = {
            "latin": characters.LATIN_LETTERS,
            "accent": characters.COMBINING_ACCENTS,
            "sign": characters.NUMERALS + characters.SAY_AS_MARKERS + signs,
            "punctuation": characters.PUNCTUATION + "`~",
            "invisible": characters.INVISIBLE,
            "blank": characters.BLANKS,
            "separator": LINE_SEPARATORS,
            "break": characters.LINE_BREAKS,
        }
        table = array("H", [CATEGORY_CODES["foreign"]]) * BMP_SIZE
        for category, text in members.items():
            category_code = CATEGORY_CODES[category]
            for code_point in map(ord, text):
                if code_point < BMP_SIZE:
                    table[code_point] = category_code
        for character, letter in self.letters.items():
            if ord(character) < BMP_SIZE and not character.isspace():
                table[ord(character)] = alphabet.numbers[letter]
        return table
