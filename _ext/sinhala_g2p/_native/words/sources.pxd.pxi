from libc.stdint cimport int8_t, uint8_t, uint16_t, uint32_t

from sinhala_g2p._native.buffer cimport Buffer, WordBuffer, reserve
from sinhala_g2p._native.rules cimport Stage
from sinhala_g2p._native.utf8 cimport Text

cdef enum:
    SLOT_BITS = 15
    WEIGHT_PER_NAT = 12  # The weight that multiplies the odds by e.
    SOURCE_POINTS = 0x2200  # Both scripts and all of Windows-1252 are below it.


cdef class NgramClassifier:
    cdef const int8_t* weights  # [hash of one to four characters]
    cdef bytes table  # Keeps alive what the pointer points into.

    cdef int of(self, Text token) noexcept nogil


cdef class Transcoder:
    cdef const uint16_t* characters  # [code point]: its symbol, or 0 if no rule knows it
    cdef const uint16_t* roles  # [code point]: a `Role`
    cdef const uint32_t* points  # [symbol]: the code point of what the rules write
    cdef Stage rules
    cdef NgramClassifier odds
    cdef int opening, entering, leaving  # What it costs to keep text as it is, as a weight.
    cdef object tables  # Keeps alive what the pointers point into.

    cdef int convert_line(self, Text line, Buffer* tokens, WordBuffer* word, Buffer* out) except -1 nogil


cdef inline int separator_size(const char* text) noexcept nogil:
    """Return the bytes in the separator that starts here, or 0 if none does.

    The separators are `words.script.LINE_SEPARATORS`. Each counts as a space.
    """
    cdef const uint8_t* at = <const uint8_t*>text
    if at[0] in (0x0B, 0x0C, 0x1C, 0x1D, 0x1E, 0x1F):
        return 1
    if at[0] == 0xC2 and at[1] == 0x85:
        return 2
    if at[0] == 0xE2 and at[1] == 0x80 and at[2] in (0xA8, 0xA9):
        return 3
    return 0


cdef inline int white_size(const char* at) noexcept nogil:
    """Return the bytes in the ASCII white space or the separator that starts here, or else 0."""
    if at[0] in (c" ", c"\t", c"\n", c"\r"):
        return 1
    return separator_size(at)


cdef inline int put_with_spaces(Buffer* out, Text text) except -1 nogil:
    """Add the text, with a space in place of each separator."""
    cdef char* end = reserve(out, text.size)
    cdef Py_ssize_t size, at = 0
    while at < text.size:
        size = separator_size(text.start + at)
        end[0] = c" " if size else text.start[at]
        end, at = end + 1, at + max(size, 1)
    out.size = end - out.data
    return 0


cdef inline Text next_token(const char* at, const char* end) noexcept nogil:
    """The next run of bytes that are not white space. At the end it is empty."""
    while at < end and white_size(at):
        at += white_size(at)
    cdef const char* start = at
    while at < end and not white_size(at):
        at += 1
    return Text(start, at - start)
