"""Spells Sinhala phonemes in Latin letters, at random, in the ways that Sri Lankans write names."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from random import Random
from typing import NamedTuple

from sinhala_g2p.files.language_data import read_rows
from sinhala_g2p.words.latin import FOLDER

ROMANISATION_TABLE = f"{FOLDER}/training/romanisation.tsv"


class _SpellingRule(NamedTuple):
    """One row of the table."""

    sounds: re.Pattern[str]  # Over phonemes that each have a space after them.
    odds: dict[str, int]  # Of each spelling.


class Romanizer:
    """Draws spellings by the rules of `romanisation.tsv`, with a fixed random seed."""

    def __init__(self) -> None:
        self._random = Random(0)
        self._rules = [
            _SpellingRule(re.compile(sounds), _parse_odds(spellings))
            for sounds, spellings in read_rows(ROMANISATION_TABLE)
        ]

    def spell(self, phonemes: Iterable[str]) -> str:
        """Return one spelling of a word."""
        text = "".join(phoneme + " " for phoneme in phonemes)
        spelling = ""
        position = 0
        while position < len(text):
            letters, position = self._spell_next(text, position)
            spelling += letters
        return spelling

    def _spell_next(self, text: str, position: int) -> tuple[str, int]:
        """Return the letters for the sounds at a position, and the position after those sounds.

        The first rule that fits decides. With none, a phoneme is spelt by its first character.
        """
        for sounds, odds in self._rules:
            if match := sounds.match(text, position):
                [letters] = self._random.choices(list(odds), list(odds.values()))
                return letters, match.end()
        return text[position], text.index(" ", position) + 1

    def spellings(self, phonemes: Sequence[str], draws: int) -> Counter[str]:
        """Spell a word so many times, and return how often each spelling came."""
        return Counter(self.spell(phonemes) for _ in range(draws))


def _parse_odds(cell: str) -> dict[str, int]:
    """Read a cell such as `singhe 6, sinha`, in which odds of 1 may be left out."""
    odds = {}
    for option in cell.split(", "):
        letters, _, number = option.partition(" ")
        odds[letters] = int(number or 1)
    return odds
