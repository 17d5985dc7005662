"""Recognises Unicode text that has come out of a PDF damaged.

Each character has a class, and each pair of neighbouring classes has a verdict. A vowel sign after
a space or after another sign is misplaced, and a letter next to a character such as ɕ shows a
stand-in glyph. The extension counts the verdicts in one pass. A text is damaged if it has too many
such errors for its number of words.

The facts about a script come from its language's settings. A language without a `block` is not
checked.
"""

import unicodedata
from array import array
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from sinhala_g2p._native.words import (
    DAMAGE_TABLE_SIZE,
    PAIR_CLASSES,
    PAIR_VERDICTS,
    SKIPPED_CLASS,
    count_pairs,
)
from sinhala_g2p.conversion.sources import DRAWN as DRAWN
from sinhala_g2p.conversion.sources import convert_encoding
from sinhala_g2p.files.language_data import character_range, characters_of_every_language

# The kinds of damage, beside `DRAWN`.
GARBLED = "garbled"  # Signs are misplaced, and converting from drawn order does not mend them.
STAND_INS = "stand-ins"  # The PDF gave arbitrary characters for glyphs that it had no letter for.

MAX_ERRORS_PER_WORD = 0.02  # Clean text has under a twentieth of this.
MIN_ERRORS = 3
# Text is in drawn order if converting it divides its errors by more than this.
MIN_IMPROVEMENT = 10

# A large text is judged a section at a time, and a section only if a sample from its start has
# errors. So of a clean text, which is the usual case, only one byte in 64 is read. All in bytes.
SECTION_SIZE = 1 << 16
SAMPLE_SIZE = 1 << 10
MAX_UNSAMPLED_SIZE = 1 << 15

# The classes of characters.
_OTHER = 0
_CARRIER = 1  # A digit or an ASCII letter. A sign can follow it, as a suffix does.
_LETTER = 2
_SIGN = 3
_FIRST_HALF = 4  # A sign that is also the first of two that another sign can be typed as.
_SECOND_HALF = 5
_STAND_IN = 6
_SIGNS = (_SIGN, _FIRST_HALF, _SECOND_HALF)

# The class of each Unicode category within a language's block. An unassigned code point (Cn) counts
# as a sign, and so is nearly always misplaced.
_CLASS_OF_CATEGORY = {"Lo": _LETTER, "Mc": _SIGN, "Mn": _SIGN, "Cn": _SIGN}


class PairCounts(NamedTuple):
    """The number of pairs of characters in a text that got each verdict."""

    word_starts: int
    misplaced_signs: int
    stand_ins: int

    @property
    def errors(self) -> int:
        return self.misplaced_signs + self.stand_ins


def find_damage(data: bytes) -> str:
    """Return `DRAWN`, `GARBLED` or `STAND_INS` for damaged UTF-8, and else an empty string."""
    if len(data) <= MAX_UNSAMPLED_SIZE:
        return _judge_section(data)
    starts = _find_section_starts(data)
    samples = [data[start : start + SAMPLE_SIZE] for start in starts]
    if not _is_suspect(b"".join(samples)):
        return ""
    for sample, (start, end) in zip(samples, pairwise([*starts, len(data)]), strict=True):
        if _is_suspect(sample) and (damage := _judge_section(data[start:end])):
            return damage
    return ""


def has_damage(text: str) -> bool:
    """Return whether a text has even one misplaced sign or stand-in glyph."""
    return _count_pairs(text.encode(errors="replace")).errors > 0


def _find_section_starts(data: bytes) -> list[int]:
    """Return where each section starts. All but the first start at a space, and so cut no word."""
    starts = [0]
    for position in range(SECTION_SIZE, len(data) - MAX_UNSAMPLED_SIZE, SECTION_SIZE):
        space = data.find(b" ", position, position + MAX_UNSAMPLED_SIZE)
        if space != -1:
            starts.append(space)
    return starts


def _is_suspect(sample: bytes) -> bool:
    return _count_pairs(sample).errors > 1  # Clean text can have a stray one.


def _judge_section(data: bytes) -> str:
    """Return the kind of damage that a text has as a whole, or an empty string."""
    counts = _count_pairs(data)
    threshold = max(MIN_ERRORS, MAX_ERRORS_PER_WORD * counts.word_starts)
    if counts.stand_ins >= threshold:
        return STAND_INS
    if counts.misplaced_signs < threshold:
        return ""
    converted = _count_pairs(convert_encoding(data, DRAWN))
    is_mended = MIN_IMPROVEMENT * converted.misplaced_signs < counts.misplaced_signs
    return DRAWN if is_mended else GARBLED


def _count_pairs(data: bytes) -> PairCounts:
    return PairCounts(*count_pairs(data, _class_table(), _verdict_table()))


@cache
def _class_table() -> "array[int]":
    """Return the class of each code point."""
    classes = array("H", [_OTHER]) * DAMAGE_TABLE_SIZE

    def assign(characters: str, character_class: int) -> None:
        for code_point in map(ord, characters):
            if code_point < DAMAGE_TABLE_SIZE:
                classes[code_point] = character_class

    assign("".join(filter(str.isalnum, map(chr, range(0x80)))), _CARRIER)  # Those of ASCII.
    assign(character_range(0xC0, 0x2AF), _STAND_IN)  # Latin letters with diacritics, and IPA.
    assign("×÷", _OTHER)
    for character in characters_of_every_language("block"):
        assign(character, _CLASS_OF_CATEGORY.get(unicodedata.category(character), _OTHER))
    assign(characters_of_every_language("first_halves"), _FIRST_HALF)
    assign(characters_of_every_language("second_halves"), _SECOND_HALF)
    assign(characters_of_every_language("letter_like_signs"), _LETTER)
    assign("\xad\u200b\u200c\u200d", SKIPPED_CLASS)  # The soft hyphen and the zero-width ones.
    return classes


@cache
def _verdict_table() -> "array[int]":
    """Return the verdict on each pair of classes."""
    classes = range(PAIR_CLASSES)
    verdicts = [_judge_pair(first, second) for first in classes for second in classes]
    return array("H", [PAIR_VERDICTS[verdict] for verdict in verdicts])


def _judge_pair(first: int, second: int) -> str:
    """Return the verdict on two neighbouring characters, given their classes."""
    pair = first, second
    if _STAND_IN in pair:
        touches_script = _LETTER in pair or first in _SIGNS or second in _SIGNS
        return "stand-in" if touches_script else "none"
    if pair == (_OTHER, _LETTER):
        return "word start"
    if pair == (_FIRST_HALF, _SECOND_HALF):
        return "none"
    if second in _SIGNS and (first == _OTHER or first in _SIGNS):
        return "misplaced sign"
    return "none"
