from libc.stdint cimport int8_t, uint16_t, uint32_t

from sinhala_g2p._native.buffer cimport Buffer, Word
from sinhala_g2p._native.rules cimport Stage
from sinhala_g2p._native.utf8 cimport Text

cdef enum:
    SLOT_BITS = 15
    NAT = 12  # The weight that multiplies the odds by e.
    SOURCE_POINTS = 0x2200  # Both scripts and all of Windows-1252 are below it.


cdef class Odds:
    cdef const int8_t* weights  # [hash of one to four characters]
    cdef bytes table  # Keeps alive what the pointer points into.

    cdef int of(self, Text token) noexcept nogil


cdef class Transcoder:
    cdef const uint16_t* characters  # [code point]: its symbol, or 0 if no rule knows it
    cdef const uint16_t* roles  # [code point]: a `Role`
    cdef const uint32_t* points  # [symbol]: the code point of what the rules write
    cdef Stage rules
    cdef Odds odds
    cdef int opening, entering, leaving  # What it costs to keep text as it is, as a weight.
    cdef object tables  # Keeps alive what the pointers point into.

    cdef int convert_line(self, Text line, Buffer* tokens, Word* word, Buffer* out) except -1 nogil


cdef inline bint is_white(char byte) noexcept nogil:
    return 9 <= byte <= 13 or 28 <= byte <= 32


cdef inline Text next_token(const char* at, const char* end) noexcept nogil:
    """The next run of bytes that are not white space. At the end it is empty."""
    while at < end and is_white(at[0]):
        at += 1
    cdef const char* start = at
    while at < end and not is_white(at[0]):
        at += 1
    return Text(start, at - start)
