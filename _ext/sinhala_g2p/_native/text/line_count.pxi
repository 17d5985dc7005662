"""Counts lines, so that the blocks of a corpus can be numbered as fast as they are read.

Uses nothing from the other fragments.
"""

from libc.stdint cimport uint8_t

cdef enum:
    COUNT_STRIDE = 240  # In bytes: the largest multiple of 16 whose count fits in one byte.


def count_lines(bytes data not None):
    """Return the number of line feeds, several times as fast as `bytes.count` does.

    The inner loop has a fixed length and a one-byte counter, so the compiler vectorises it.
    """
    cdef const char* cursor = data
    cdef const char* end = cursor + len(data)
    cdef Py_ssize_t total = 0
    cdef Py_ssize_t index
    cdef uint8_t in_stride
    while end - cursor >= COUNT_STRIDE:
        in_stride = 0
        for index in range(COUNT_STRIDE):
            in_stride += 1 if cursor[index] == c"\n" else 0
        total += in_stride
        cursor += COUNT_STRIDE
    for index in range(end - cursor):
        if cursor[index] == c"\n":
            total += 1
    return total
