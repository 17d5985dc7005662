"""What an English dictionary says about the unwritten vowels of a word that may be a loan.

Words of both languages are reduced to outlines, which have their consonants and a mark for each
vowel. A word's longest start that has an English word's outline, with vowels that can spell that
word's, is taken for a loan.
"""

import re
import sys
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.loading import FileLoader

VOWEL = "a"  # In an outline, where a consonant is the first phone of its row.
SHORTEST = 3
WEAK = frozenset({"AH0", "IH0", "ER0", "ER1", "ER2"})
_PHONE = re.compile("[A-Z]{1,2}[012]?")


class Sound(NamedTuple):
    mark: str
    name: str  # The phone or the unit.
    at: int


class Loan(NamedTuple):
    length: int  # Of its outline.
    end: int  # Where the rest of the word starts.
    is_weak: dict[int, bool]  # For the place of each vowel, whether English says it as ə.


def read_english(path: str, files: FileLoader) -> list[list[str]]:
    """The pronunciations of a dictionary in the format of CMUdict."""
    found = []
    rows = 0
    for line in files.lines(path):
        if phones := line.partition("#")[0].split()[1:]:
            rows += 1
            if all(map(_PHONE.fullmatch, phones)):
                found.append(list(map(sys.intern, phones)))
    if 2 * len(found) <= rows:
        raise G2PError(f"{path}: expected a word and its ARPAbet phones on each line")
    return found


class Loans:
    """`table` has the rows of a language's `english.tsv`."""

    def __init__(self, english: Iterable[Sequence[str]], table: Iterable[Sequence[str]]) -> None:
        self._marks: dict[str, str] = {}
        self._parts: dict[str, list[str]] = {}
        self._spellings: dict[str, list[str]] = {}
        for kind, *cells in table:
            names, members = (cell.replace("◌", "").strip("∅").split() for cell in cells)
            if kind == "parts":
                self._parts |= dict.fromkeys(names, members)
            else:
                self._marks |= dict.fromkeys(
                    names + members, VOWEL if kind == "vowel" else names[0]
                )
                self._spellings |= dict.fromkeys(names, members)
        self._vowels: dict[tuple[str, ...], list[list[str]]] = defaultdict(list)
        for phones in english:
            sounds = self._sounds(phones)
            vowels = [sound.name for sound in sounds if sound.mark == VOWEL]
            self._vowels[tuple(sound.mark for sound in sounds)].append(vowels)

    def find(self, units: Sequence[str]) -> Loan | None:
        sounds = self._sounds(units)
        outline = tuple(sound.mark for sound in sounds)
        vowels = [sound for sound in sounds if sound.mark == VOWEL]
        for length in range(len(sounds), SHORTEST - 1, -1):
            sources = [
                phones
                for phones in self._vowels.get(outline[:length], ())
                if all(
                    v.name in self._spellings[p[:2]] for p, v in zip(phones, vowels, strict=False)
                )
            ]
            if sources:
                is_weak = {
                    vowel.at: 2 * sum(phone in WEAK for phone in phones) > len(phones)
                    for vowel, *phones in zip(vowels, *sources, strict=False)
                }
                return Loan(length, sounds[length].at if sounds[length:] else len(units), is_weak)
        return None

    def _sounds(self, names: Sequence[str]) -> list[Sound]:
        """What is spelt in several ways is left out: a doubling, a glide, an r with no vowel."""
        sounds = []
        for at, name in enumerate(names):
            plain = name.rstrip("012")
            for part in self._parts.get(plain, [plain]):
                sounds.append(
                    Sound(self._marks.get(part, "?"), name if part == plain else part, at)
                )
        marks = ["", *(sound.mark for sound in sounds), ""]
        return [
            sound
            for sound, before, mark, after in zip(sounds, marks, marks[1:], marks[2:], strict=False)
            if not (mark == after != VOWEL)
            and not (mark == "R" and after != VOWEL)
            and not (mark == "Y" and before == after == VOWEL)
        ]
