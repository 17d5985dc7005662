"""Finds the English word that a word may be borrowed from, and how English says its vowels.

Words of both languages are reduced to consonant skeletons, which have a class for each consonant
and one mark for every vowel. `model` (M AA1 D AH0 L) and මොඩල් are both `M a D a L`. The longest
prefix of a word that has an English word's skeleton, with vowels that can spell that word's, is
taken for a loanword. English then says which of its unwritten vowels are reduced to ə.
"""

import re
import sys
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.loading import FileLoader

# In a skeleton, a consonant's class is the first ARPAbet phone of its row in `english.tsv`.
VOWEL_CLASS = "a"
UNKNOWN_CLASS = "?"
MIN_SKELETON_LENGTH = 3
REDUCED_VOWELS = frozenset({"AH0", "IH0", "ER0", "ER1", "ER2"})
STRESS_DIGITS = "012"

_ARPABET_PHONE = re.compile("[A-Z]{1,2}[012]?")


class _Segment(NamedTuple):
    """One sound of a skeleton."""

    sound_class: str
    name: str  # The English phone or the language's unit.
    position: int  # Among the word's phones or units.


class LoanwordMatch(NamedTuple):
    """A prefix of a word that matches an English word."""

    length: int  # Of its skeleton.
    end: int  # The position of the first unit after it.
    is_reduced: dict[int, bool]  # By the position of each vowel, whether English says it as ə.


def read_cmudict(path: str, files: FileLoader) -> list[list[str]]:
    """Return the pronunciations in a dictionary that has the format of CMUdict."""
    pronunciations = []
    row_count = 0
    for line in files.lines(path):
        row, _, _comment = line.partition("#")
        phones = row.split()[1:]
        if phones:
            row_count += 1
            if all(map(_ARPABET_PHONE.fullmatch, phones)):
                pronunciations.append([sys.intern(phone) for phone in phones])
    if len(pronunciations) <= row_count / 2:
        raise G2PError(f"{path}: expected a word and its ARPAbet phones on each line")
    return pronunciations


class LoanwordMatcher:
    """An index of English pronunciations by their skeletons.

    `table` has the rows of a language's `english.tsv`, which says how its units spell each phone.
    """

    def __init__(
        self, english_pronunciations: Iterable[Sequence[str]], table: Iterable[Sequence[str]]
    ) -> None:
        self._classes: dict[str, str] = {}  # Of phones and of units.
        self._parts: dict[str, list[str]] = {}  # Of those that stand for several sounds, or none.
        self._spellings: dict[str, list[str]] = {}  # The units that can spell each phone.
        for kind, left_cell, right_cell in table:
            if kind == "parts":
                self._parts |= dict.fromkeys(_split_cell(left_cell), _split_cell(right_cell))
            else:
                phones, units = _split_cell(left_cell), _split_cell(right_cell)
                sound_class = VOWEL_CLASS if kind == "vowel" else phones[0]
                self._classes |= dict.fromkeys(phones + units, sound_class)
                self._spellings |= dict.fromkeys(phones, units)

        # For each skeleton, the vowels of every English word that has it.
        self._english_vowels: dict[tuple[str, ...], list[list[str]]] = defaultdict(list)
        for pronunciation in english_pronunciations:
            segments = self._segments(pronunciation)
            vowels = [vowel.name for vowel in _vowels(segments)]
            self._english_vowels[_skeleton(segments)].append(vowels)

    def find(self, units: Sequence[str]) -> LoanwordMatch | None:
        """Return the longest prefix of a word that could be an English word, or None."""
        segments = self._segments(units)
        skeleton = _skeleton(segments)
        vowels = _vowels(segments)
        for length in range(len(segments), MIN_SKELETON_LENGTH - 1, -1):
            candidates = self._english_vowels.get(skeleton[:length], ())
            matches = [phones for phones in candidates if self._can_spell(vowels, phones)]
            if matches:
                is_reduced = {
                    vowel.position: _are_mostly_reduced(phones)
                    for vowel, *phones in zip(vowels, *matches, strict=False)
                }
                end = segments[length].position if length < len(segments) else len(units)
                return LoanwordMatch(length, end, is_reduced)
        return None

    def _can_spell(self, vowels: list[_Segment], phones: list[str]) -> bool:
        """Return whether a word's first vowels can spell the vowels of an English word."""
        return all(
            vowel.name in self._spellings[phone.rstrip(STRESS_DIGITS)]
            for vowel, phone in zip(vowels, phones, strict=False)
        )

    def _segments(self, names: Sequence[str]) -> list[_Segment]:
        """Return the sounds of some phones or units, without those that are spelt unevenly."""
        segments = []
        for position, name in enumerate(names):
            unstressed = name.rstrip(STRESS_DIGITS)
            for part in self._parts.get(unstressed, [unstressed]):
                part_name = name if part == unstressed else part  # A vowel keeps its stress.
                segments.append(
                    _Segment(self._classes.get(part, UNKNOWN_CLASS), part_name, position)
                )
        padded = ["", *_skeleton(segments), ""]
        return [
            segment
            for index, segment in enumerate(segments)
            if not _is_spelt_unevenly(*padded[index : index + 3])
        ]


def _split_cell(cell: str) -> list[str]:
    return cell.replace("◌", "").strip("∅").split()


def _skeleton(segments: list[_Segment]) -> tuple[str, ...]:
    return tuple([segment.sound_class for segment in segments])


def _vowels(segments: list[_Segment]) -> list[_Segment]:
    return [segment for segment in segments if segment.sound_class == VOWEL_CLASS]


def _are_mostly_reduced(phones: Sequence[str]) -> bool:
    reduced = [phone for phone in phones if phone in REDUCED_VOWELS]
    return len(reduced) > len(phones) / 2


def _is_spelt_unevenly(before: str, sound_class: str, after: str) -> bool:
    """Return whether a sound is half a doubled consonant, an r before no vowel, or a glide."""
    if after != VOWEL_CLASS:
        return sound_class in (after, "R")
    return sound_class == "Y" and before == VOWEL_CLASS
