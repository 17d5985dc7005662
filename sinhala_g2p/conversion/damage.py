"""Tells Unicode that has come out of a PDF damaged, by where its vowel signs stand."""

import unicodedata
from array import array
from functools import cache
from itertools import pairwise

from sinhala_g2p._native.words import count_pairs
from sinhala_g2p.conversion.sources import POINTS, convert_utf8

DRAWN, GARBLED, STAND_INS = "drawn", "garbled", "stand-ins"
MOST_FAULTS = 0.02  # For each word. Clean text has under a twentieth of this.
FEWEST_FAULTS = 3
PART = 1 << 16  # The bytes that are judged together.
SAMPLE = 1 << 10  # The bytes of a part that decide whether to look at all of it.
SMALL = 1 << 15  # Text of this size is looked at whole.

# The classes of characters. A half is one of the two signs that another can be typed as.
_OTHER, _CARRIER, _LETTER, _SIGN, _FIRST_HALF, _SECOND_HALF, _STAND_IN, _JOINER = range(8)
_, _WORD, _MISPLACED, _STOOD_IN = range(4)  # The verdicts on a pair of them.
_SPECIAL = {
    "ෙොெே": _FIRST_HALF,
    "ා්ෟௗ": _SECOND_HALF,
    "ංඃா": _LETTER,  # They can follow a sign, and ா is also typed for ர under one.
    "\xad\u200b\u200c\u200d": _JOINER,
    "×÷": _OTHER,
}


def find_damage(data: bytes) -> str:
    """What is wrong with some UTF-8, if anything."""
    if len(data) <= SMALL:
        return _judge_part(data)
    spaces = {data.find(b" ", at, at + SMALL) for at in range(PART, len(data) - SMALL, PART)}
    starts = [0, *sorted(spaces - {-1})]
    samples = [data[start : start + SAMPLE] for start in starts]
    if _is_suspect(b"".join(samples)):
        for sample, (start, end) in zip(samples, pairwise([*starts, len(data)]), strict=True):
            if _is_suspect(sample) and (damage := _judge_part(data[start:end])):
                return damage
    return ""


def _is_suspect(data: bytes) -> bool:
    return sum(_count(data)[_MISPLACED:]) > 1


def _judge_part(data: bytes) -> str:
    counts = _count(data)
    if _is_many(counts, _STOOD_IN):
        return STAND_INS
    if not _is_many(counts, _MISPLACED):
        return ""
    mended = _count(convert_utf8(data, DRAWN))
    return DRAWN if 10 * mended[_MISPLACED] < counts[_MISPLACED] else GARBLED


def has_damage(text: str) -> bool:
    """Whether it has even one fault."""
    return any(_count(text.encode(errors="replace"))[_MISPLACED:])


def _count(data: bytes) -> list[int]:
    return count_pairs(data, _classify(), _verdicts())


def _is_many(counts: list[int], verdict: int) -> bool:
    return counts[verdict] >= max(FEWEST_FAULTS, MOST_FAULTS * counts[_WORD])


@cache
def _classify() -> "array[int]":
    classes = array("H", bytes(2 * POINTS))
    for first, last, kind in (48, 57, _CARRIER), (65, 122, _CARRIER), (0xC0, 0x2AF, _STAND_IN):
        classes[first : last + 1] = array("H", [kind]) * (last + 1 - first)
    # A code that Unicode has not given out counts as a sign, and so is nearly always misplaced.
    kinds = {"Lo": _LETTER, "Mc": _SIGN, "Mn": _SIGN, "Cn": _SIGN}
    for point in *range(0xB80, 0xC00), *range(0xD80, 0xE00):
        classes[point] = kinds.get(unicodedata.category(chr(point)), _OTHER)
    for characters, kind in _SPECIAL.items():
        for character in characters:
            classes[ord(character)] = kind
    return classes


@cache
def _verdicts() -> "array[int]":
    return array("H", [_judge_pair(before, now) for before in range(8) for now in range(8)])


def _judge_pair(before: int, now: int) -> int:
    signs = _SIGN, _FIRST_HALF, _SECOND_HALF
    if _STAND_IN in (before, now):
        return _STOOD_IN * bool({before, now} & {_LETTER, *signs})
    if now not in signs:
        return _WORD * (before == _OTHER and now == _LETTER)
    is_paired = (before, now) == (_FIRST_HALF, _SECOND_HALF)
    return _MISPLACED * (before == _OTHER or (before in signs and not is_paired))
