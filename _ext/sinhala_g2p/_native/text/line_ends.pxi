"""Counts and normalises line ends, so that a corpus is cut into blocks as fast as it is read.

Uses nothing from the other fragments.
"""

from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport uint8_t
from libc.string cimport memchr, memcpy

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


def replace_carriage_returns(bytes data not None):
    """Return the data with LF for each CR LF and each lone CR.

    Most CSV files have CR LF, and `bytes.replace` is slow to search for two bytes.
    """
    cdef const char* cursor = data
    cdef const char* end = cursor + len(data)
    cdef bytes replaced = PyBytes_FromStringAndSize(NULL, len(data))
    cdef char* start = replaced
    cdef char* out = start
    cdef const char* found = <const char*>memchr(cursor, c"\r", end - cursor)
    while found != NULL:
        memcpy(out, cursor, found - cursor)
        out += found - cursor
        cursor = found + 1
        if cursor == end or cursor[0] != c"\n":
            out[0] = c"\n"
            out += 1
        found = <const char*>memchr(cursor, c"\r", end - cursor)
    memcpy(out, cursor, end - cursor)
    return start[:out - start + (end - cursor)]
