"""Cuts the words of an abugida into units: consonants, vowels and signs.

A consonant's inherent vowel is a unit of its own, and the virama is none. So the units are much
like phonemes, and follow the letters that a typist writes. A word is held as a string with one
character for each unit, whose code point is the unit's number.
"""

import unicodedata
from collections import Counter
from collections.abc import Mapping

import regex

from sinhala_g2p.conversion.typing_model import CONSONANT, EDGE, OTHER, VOWEL_SIGN
from sinhala_g2p.words.characters import ZERO_WIDTH_JOINER

WORD_EDGE = chr(0)
INHERENT_VOWEL = ""

_VIRAMA_CLASS = 9  # Its canonical combining class in Unicode.
_CONSONANT = regex.compile(r"\p{Indic_Syllabic_Category=Consonant}")
# A unit is taken for a slip if the corpus has it in fewer words than this, and also fewer times.
_MIN_WORDS = 12
_MIN_USES = 100


class Units:
    """The units of one language, found from the words of a corpus."""

    def __init__(self, counts: Mapping[str, int]) -> None:
        letters = {letter for word in counts for letter in word}
        [self.virama] = [each for each in letters if unicodedata.combining(each) == _VIRAMA_CLASS]
        self._vowel_signs = {each for each in letters if "VOWEL SIGN" in unicodedata.name(each, "")}
        self._consonants = set(filter(_CONSONANT.match, letters))
        word_counts: Counter[str] = Counter()
        uses: Counter[str] = Counter()
        for word, count in counts.items():
            for unit in self._cut(word) or ():
                word_counts[unit] += 1
                uses[unit] += count
        kept = [unit for unit in uses if word_counts[unit] >= _MIN_WORDS or uses[unit] >= _MIN_USES]
        self.spellings = [self.virama, *sorted(kept)]
        self.all = [chr(number) for number in range(len(self.spellings))]
        self._numbers = {unit: chr(number) for number, unit in enumerate(self.spellings) if number}

    def role_of(self, unit: str) -> str:
        spelling = self.spellings[ord(unit)]
        if unit == WORD_EDGE:
            return EDGE
        if spelling == INHERENT_VOWEL or spelling in self._vowel_signs:
            return VOWEL_SIGN
        return CONSONANT if spelling[-1] in self._consonants else OTHER

    def can_follow(self, previous: str, unit: str) -> bool:
        """Return whether one unit after another gives a word that is well formed."""
        is_joined = self.spellings[ord(unit)].startswith(ZERO_WIDTH_JOINER)
        needs_consonant = is_joined or self.role_of(unit) == VOWEL_SIGN
        if needs_consonant:
            return self.role_of(previous) == CONSONANT
        return previous != WORD_EDGE or self.spellings[ord(unit)].isalpha()

    def number(self, spelling: str) -> str:
        return self._numbers[spelling]

    def encode(self, word: str) -> str | None:
        """Return a word's units, or None if it is malformed or has a rare one."""
        units = self._cut(word)
        if not units or not all(unit in self._numbers for unit in units):
            return None
        encoded = "".join(map(self.number, units))
        return encoded if all(map(self.can_follow, WORD_EDGE + encoded, encoded)) else None

    def _cut(self, word: str) -> list[str] | None:
        """Return the spellings of a word's units. A joiner belongs to the consonant after it."""
        units: list[str] = []
        joiner = ""
        for index, letter in enumerate(word):
            follows_consonant = word[index - 1 : index] in self._consonants
            if letter == ZERO_WIDTH_JOINER and word[index - 1 : index] == self.virama:
                joiner = letter
            elif letter == self.virama or letter in self._vowel_signs:
                if not follows_consonant:
                    return None
                if letter != self.virama:
                    units.append(letter)
            elif letter == ZERO_WIDTH_JOINER:
                return None
            else:
                if follows_consonant:
                    units.append(INHERENT_VOWEL)
                units.append(joiner + letter)
                joiner = ""
        if word[-1] in self._consonants:
            units.append(INHERENT_VOWEL)
        return None if joiner else units
