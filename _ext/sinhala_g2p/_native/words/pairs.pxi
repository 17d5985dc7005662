"""Counts the pairs of neighbouring characters that tell whether a text is damaged."""

from libc.stdint cimport uint16_t, uint32_t

from sinhala_g2p._native.arrays cimport buffer_address
from sinhala_g2p._native.utf8 cimport decode_utf8

cdef enum:
    PAIR_CLASSES = 8
    PASSED_OVER = PAIR_CLASSES - 1


def count_pairs(bytes data not None, classes, verdicts):
    """How often each verdict, from 0 to 3, is given on a character and the one before it.

    `classes` is by code point, and `verdicts` by the first class times 8 plus the second.
    """
    if len(classes) != SOURCE_POINTS or len(verdicts) != PAIR_CLASSES * PAIR_CLASSES:
        raise ValueError("the tables do not fit")
    cdef const uint16_t* class_of = <const uint16_t*>buffer_address(classes, 2)
    cdef const uint16_t* verdict_of = <const uint16_t*>buffer_address(verdicts, 2)
    # In an array, each count would hold up the next read. See `bits.pxd`.
    cdef Py_ssize_t zeros = 0, ones = 0, twos = 0, threes = 0
    cdef bytes padded = data + bytes(4)
    cdef const char* at = padded
    cdef const char* end = at + len(data)
    cdef uint32_t point, now, verdict, before = 0
    while at < end:
        at = decode_utf8(at, &point)
        now = class_of[point] % PAIR_CLASSES if point < SOURCE_POINTS else 0
        if now != PASSED_OVER:
            verdict, before = verdict_of[before * PAIR_CLASSES + now], now
            zeros, ones = zeros + (verdict == 0), ones + (verdict == 1)
            twos, threes = twos + (verdict == 2), threes + (verdict == 3)
    return [zeros, ones, twos, threes]
