"""Counts the pairs of neighbouring characters that tell whether a text is damaged.

`conversion/damage.py` makes the tables, and judges the counts.

Uses nothing from the other fragments.
"""

from libc.stdint cimport uint16_t, uint32_t

from sinhala_g2p._native.arrays cimport buffer_address
from sinhala_g2p._native.utf8 cimport decode_utf8

cpdef enum:
    DAMAGE_TABLE_SIZE = 0x2200  # A character from this code point on is in class 0.
    PAIR_CLASSES = 8
    SKIPPED_CLASS = 7  # The characters on the two sides of one in this class make a pair.

cdef enum:
    NO_VERDICT = 0
    WORD_START_VERDICT = 1
    MISPLACED_SIGN_VERDICT = 2
    STAND_IN_VERDICT = 3

PAIR_VERDICTS = {
    "none": NO_VERDICT,
    "word start": WORD_START_VERDICT,
    "misplaced sign": MISPLACED_SIGN_VERDICT,
    "stand-in": STAND_IN_VERDICT,
}


def count_pairs(bytes data not None, classes, verdicts):
    """Return how many word starts, misplaced signs and stand-ins some UTF-8 has.

    `classes` is indexed by code point, and `verdicts` by the first character's class times
    `PAIR_CLASSES` plus the second's.
    """
    if len(classes) != DAMAGE_TABLE_SIZE or len(verdicts) != PAIR_CLASSES * PAIR_CLASSES:
        raise ValueError("a table has the wrong size")
    cdef const uint16_t* class_of = <const uint16_t*>buffer_address(classes, sizeof(uint16_t))
    cdef const uint16_t* verdict_of = <const uint16_t*>buffer_address(verdicts, sizeof(uint16_t))
    cdef bytes padded = data + bytes(4)  # `decode_utf8` reads ahead.
    cdef const char* position = padded
    cdef const char* end = position + len(data)
    cdef uint32_t code_point, current, verdict, previous = 0
    cdef Py_ssize_t word_starts = 0, misplaced_signs = 0, stand_ins = 0
    while position < end:
        position = decode_utf8(position, &code_point)
        current = class_of[code_point] % PAIR_CLASSES if code_point < DAMAGE_TABLE_SIZE else 0
        if current == SKIPPED_CLASS:
            continue
        verdict = verdict_of[previous * PAIR_CLASSES + current]
        previous = current
        # Adding the comparison avoids a mispredicted branch at the start of every word.
        word_starts += verdict == WORD_START_VERDICT
        if verdict == MISPLACED_SIGN_VERDICT:
            misplaced_signs += 1
        elif verdict == STAND_IN_VERDICT:
            stand_ins += 1
    return word_starts, misplaced_signs, stand_ins
