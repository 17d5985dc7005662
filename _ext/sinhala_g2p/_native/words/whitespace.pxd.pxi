"""Finds white space in UTF-8, and the tokens between it.

A separator is a character of `files.decoding.LINE_SEPARATORS`, and counts as a space.

Uses nothing from the other fragments.
"""

from libc.stdint cimport uint8_t

from sinhala_g2p._native.buffer cimport Buffer, reserve
from sinhala_g2p._native.utf8 cimport Text


cdef inline int separator_size(const char* position) noexcept nogil:
    """Return the bytes in the separator that starts here, or 0 if none does."""
    cdef const uint8_t* data = <const uint8_t*>position
    if data[0] in (0x0B, 0x0C, 0x1C, 0x1D, 0x1E, 0x1F):
        return 1
    if data[0] == 0xC2 and data[1] == 0x85:  # U+0085
        return 2
    if data[0] == 0xE2 and data[1] == 0x80 and data[2] in (0xA8, 0xA9):  # U+2028 and U+2029
        return 3
    return 0


cdef inline int whitespace_size(const char* position) noexcept nogil:
    """Return the bytes in the ASCII white space or the separator that starts here, or else 0."""
    if position[0] in (c" ", c"\t", c"\n", c"\r"):
        return 1
    return separator_size(position)


cdef inline int append_with_spaces(Buffer* out, Text text) except -1 nogil:
    """Append a text to a buffer, with a space in place of each separator."""
    cdef char* end = reserve(out, text.size)
    cdef Py_ssize_t size, index = 0
    while index < text.size:
        size = separator_size(text.start + index)
        if size > 0:
            end[0] = c" "
            index += size
        else:
            end[0] = text.start[index]
            index += 1
        end += 1
    out.size = end - out.data
    return 0


cdef inline Text next_token(const char* position, const char* end) noexcept nogil:
    """Return the next run of bytes that are not white space, which is empty if there is none."""
    while position < end and whitespace_size(position):
        position += whitespace_size(position)
    cdef const char* start = position
    while position < end and not whitespace_size(position):
        position += 1
    return Text(start, position - start)
