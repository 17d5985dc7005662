"""Counts the pairs of neighbouring characters that tell whether a text is damaged."""

from libc.stdint cimport uint16_t, uint32_t

from sinhala_g2p._native.arrays cimport address
from sinhala_g2p._native.utf8 cimport decode

cdef enum:
    PAIR_CLASSES = 8
    PASSED_OVER = PAIR_CLASSES - 1
    VERDICTS = 4


def count_pairs(bytes data not None, classes, verdicts):
    """How often each verdict is given on a character and the one before it.

    `classes` is by code point, and `verdicts` by the first class times 8 plus the second.
    """
    if len(classes) != SOURCE_POINTS or len(verdicts) != PAIR_CLASSES * PAIR_CLASSES:
        raise ValueError("the tables do not fit")
    cdef const uint16_t* class_of = <const uint16_t*>address(classes, 2)
    cdef const uint16_t* verdict_of = <const uint16_t*>address(verdicts, 2)
    cdef Py_ssize_t[VERDICTS] counts = [0, 0, 0, 0]
    cdef bytes padded = data + bytes(4)
    cdef const char* at = padded
    cdef const char* end = at + len(data)
    cdef uint32_t point, now, before = 0
    while at < end:
        at = decode(at, &point)
        now = class_of[point] % PAIR_CLASSES if point < SOURCE_POINTS else 0
        if now != PASSED_OVER:
            counts[verdict_of[before * PAIR_CLASSES + now] % VERDICTS] += 1
            before = now
    return counts
