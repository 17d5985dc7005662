"""Text is UTF-8 throughout. A lone surrogate of a `str` takes three bytes, as if it were valid."""

from cpython.unicode cimport PyUnicode_DecodeUTF8
from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.string cimport memcmp, memcpy

from sinhala_g2p._native.buffer cimport Buffer, reserve

cdef enum:
    MALFORMED = 0x110000  # What a byte that is not UTF-8 is read as.

cdef struct Text:
    const char* start
    Py_ssize_t size


cdef inline const char* decode_utf8(const char* text, uint32_t* point) noexcept nogil:
    """Read one code point, and return where the next starts. Three more bytes must be readable."""
    cdef const uint8_t* at = <const uint8_t*>text
    cdef uint32_t value = at[0]
    if value < 0x80:
        point[0] = value
        return text + 1
    memcpy(&value, at, 4)
    point[0] = (value & 0xF) << 12 | (value & 0x3F00) >> 2 | value >> 16 & 0x3F
    if value & 0xC0C0F0 == 0x8080E0 and point[0] >= 0x800:
        return text + 3
    return decode_rare(text, point)


cdef inline const char* decode_rare(const char* text, uint32_t* point) noexcept nogil:
    cdef const uint8_t* at = <const uint8_t*>text
    cdef uint32_t value = at[0]
    if 0xC2 <= value < 0xE0 and at[1] >> 6 == 2:
        point[0] = (value & 0x1F) << 6 | at[1] & 0x3F
        return text + 2
    elif value >> 3 == 0x1E and at[1] >> 6 == 2 and at[2] >> 6 == 2 and at[3] >> 6 == 2:
        point[0] = (value & 7) << 18 | (at[1] & 0x3F) << 12 | (at[2] & 0x3F) << 6 | at[3] & 0x3F
        if 0x10000 <= point[0] < MALFORMED:
            return text + 4
    point[0] = MALFORMED
    return text + 1


cdef inline uint32_t pack_code_point(uint32_t point) noexcept nogil:
    """One below 0x10000, as its bytes, and above them how many they are."""
    if point < 0x80:
        return 1 << 24 | point
    if point < 0x800:
        return 2 << 24 | 0x80C0 | point >> 6 | (point & 0x3F) << 8
    return 3 << 24 | 0x8080E0 | point >> 12 | (point << 2 & 0x3F00) | (point & 0x3F) << 16


cdef inline char* write_code_point(char* at, uint32_t point) noexcept nogil:
    """Returns where it ends. There must be room for four bytes."""
    cdef uint32_t unit = pack_code_point(point)
    if point >= 0x10000:
        unit = 0x808080F0U | point >> 18 | (point >> 4 & 0x3F00) | (point << 10 & 0x3F0000)
        unit |= (point & 0x3F) << 24
    memcpy(at, &unit, 4)
    return at + (unit >> 24 if point < 0x10000 else 4)


cdef inline const char* previous_code_point(const char* start, const char* at) noexcept nogil:
    """Where the code point that ends here starts."""
    at -= at > start
    while at > start and <uint8_t>at[0] >> 6 == 2:
        at -= 1
    return at


cdef inline Py_ssize_t count_code_points(const char* at, Py_ssize_t size) noexcept nogil:
    """Eight bytes past the end must be readable."""
    cdef uint64_t eight
    cdef Py_ssize_t count = size
    while size > 0:
        memcpy(&eight, at, 8)
        eight = (eight & ~(eight << 1)) >> 7 & 0x0101010101010101ULL
        eight <<= 8 * (8 - min(size, <Py_ssize_t>8))
        count -= eight * 0x0101010101010101ULL >> 56
        at, size = at + 8, size - 8
    return count


cdef inline bint starts_with(Text text, Text start) noexcept nogil:
    return start.size <= text.size and not memcmp(text.start, start.start, start.size)


cdef inline bint text_equals(Text one, Text other) noexcept nogil:
    return one.size == other.size and starts_with(one, other)


cdef inline str as_str(Text text):
    return PyUnicode_DecodeUTF8(text.start, text.size, "surrogatepass")


cdef inline Text as_text(bytes data):
    """It is valid for as long as `data` lives."""
    return Text(data, len(data))


cdef inline Text text_from(const Buffer* buffer, Py_ssize_t start) noexcept nogil:
    """It is valid until the buffer grows."""
    return Text(buffer.data + start, buffer.size - start)


cdef inline int append_text(Buffer* out, Text text) except -1 nogil:
    memcpy(reserve(out, text.size), text.start, text.size)
    out.size += text.size
    return 0
