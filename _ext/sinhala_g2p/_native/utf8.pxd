"""UTF-8, in which the extensions hold all text, and `Text`, a view of some of it.

    Code points          Bytes
    U+0000 to U+007F     0xxxxxxx
    U+0080 to U+07FF     110xxxxx 10xxxxxx
    U+0800 to U+FFFF     1110xxxx 10xxxxxx 10xxxxxx
    U+10000 and above    11110xxx 10xxxxxx 10xxxxxx 10xxxxxx

The first byte of a sequence is its lead byte, and the others are continuation bytes. A lone
surrogate of a `str` takes three bytes, as if it were valid. Where several bytes are loaded or
stored as one integer, the first is the lowest.
"""

from cpython.unicode cimport PyUnicode_DecodeUTF8
from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.string cimport memcmp, memcpy

from sinhala_g2p._native.buffer cimport Buffer, reserve

cdef enum:
    MALFORMED = 0x110000  # What a byte that is not UTF-8 decodes to. It is above all code points.

# Some bytes that belong to another object, such as a buffer or a `bytes`.
cdef struct Text:
    const char* start
    Py_ssize_t size


cdef inline bint is_ascii_byte(char byte) noexcept nogil:
    return <uint8_t>byte < 0x80


cdef inline bint is_continuation_byte(char byte) noexcept nogil:
    return <uint8_t>byte >> 6 == 0b10


cdef inline const char* decode_utf8(const char* text, uint32_t* code_point) noexcept nogil:
    """Decode one code point, and return where the next starts. Four bytes must be readable.

    Indic scripts take three bytes a letter, so that case is decoded and checked with one load.
    """
    cdef uint32_t packed = <uint8_t>text[0]
    if packed < 0x80:
        code_point[0] = packed
        return text + 1
    memcpy(&packed, text, 4)
    code_point[0] = (packed & 0xF) << 12 | (packed & 0x3F00) >> 2 | (packed >> 16 & 0x3F)
    # The mask keeps the bits that the table above fixes. A lower value is an overlong encoding.
    if packed & 0xC0C0F0 == 0x8080E0 and code_point[0] >= 0x800:
        return text + 3
    return decode_rare_sequence(text, code_point)


cdef inline const char* decode_rare_sequence(const char* text, uint32_t* code_point) noexcept nogil:
    """Decode a sequence of two or four bytes, or else one malformed byte, and return its end."""
    cdef uint32_t lead = <uint8_t>text[0]
    if 0xC2 <= lead < 0xE0 and is_continuation_byte(text[1]):
        code_point[0] = (lead & 0x1F) << 6 | (text[1] & 0x3F)
        return text + 2
    if (
        lead >> 3 == 0b11110
        and is_continuation_byte(text[1])
        and is_continuation_byte(text[2])
        and is_continuation_byte(text[3])
    ):
        code_point[0] = (
            (lead & 0x7) << 18 | (text[1] & 0x3F) << 12 | (text[2] & 0x3F) << 6 | (text[3] & 0x3F)
        )
        if 0x10000 <= code_point[0] < MALFORMED:
            return text + 4
    code_point[0] = MALFORMED
    return text + 1


cdef inline uint32_t pack_code_point(uint32_t code_point) noexcept nogil:
    """Encode a code point below U+10000 as an integer: its bytes, and in the top byte their count.

    For example, U+00E9 is C3 A9 in UTF-8, and is packed as 0x0200A9C3.
    """
    cdef uint32_t last = code_point & 0x3F  # The bits that go into the last byte.
    if code_point < 0x80:
        return 1 << 24 | code_point
    if code_point < 0x800:
        return 2 << 24 | 0x80C0 | code_point >> 6 | last << 8
    return 3 << 24 | 0x8080E0 | code_point >> 12 | (code_point << 2 & 0x3F00) | last << 16


cdef inline char* write_code_point(char* out, uint32_t code_point) noexcept nogil:
    """Encode a code point at `out`, and return its end. There must be room for four bytes."""
    cdef uint32_t packed
    if code_point < 0x10000:
        packed = pack_code_point(code_point)
        memcpy(out, &packed, 4)
        return out + (packed >> 24)
    out[0] = 0xF0 | code_point >> 18
    out[1] = 0x80 | (code_point >> 12 & 0x3F)
    out[2] = 0x80 | (code_point >> 6 & 0x3F)
    out[3] = 0x80 | (code_point & 0x3F)
    return out + 4


cdef inline const char* previous_code_point(const char* start, const char* position) noexcept nogil:
    """Return where the code point before `position` starts, going back no further than `start`."""
    while position > start:
        position -= 1
        if not is_continuation_byte(position[0]):
            break
    return position


cdef inline Py_ssize_t count_code_points(const char* text, Py_ssize_t size) noexcept nogil:
    """Count the code points in `size` bytes. Eight bytes past the end must be readable.

    The count is the size less the continuation bytes. Outputs need it for every item's offsets, so
    it takes eight bytes at a time in one integer (SWAR).
    """
    cdef uint64_t one_in_each_byte = 0x0101010101010101ULL
    cdef uint64_t packed, continuations
    cdef Py_ssize_t count = size
    while size > 0:
        memcpy(&packed, text, 8)
        # Each byte becomes 1 if its top two bits are 10, and 0 otherwise.
        continuations = (packed & ~(packed << 1)) >> 7 & one_in_each_byte
        continuations <<= 8 * (8 - min(size, <Py_ssize_t>8))  # Drops the bytes past the end.
        count -= continuations * one_in_each_byte >> 56  # The product's top byte is the sum of all.
        text += 8
        size -= 8
    return count


cdef inline bint starts_with(Text text, Text prefix) noexcept nogil:
    return prefix.size <= text.size and memcmp(text.start, prefix.start, prefix.size) == 0


cdef inline bint text_equals(Text one, Text other) noexcept nogil:
    return one.size == other.size and starts_with(one, other)


cdef inline str as_str(Text text):
    return PyUnicode_DecodeUTF8(text.start, text.size, "surrogatepass")


cdef inline Text as_text(bytes data):
    """Return a view of a `bytes`, which is valid for as long as that lives."""
    return Text(data, len(data))


cdef inline Text text_from(const Buffer* buffer, Py_ssize_t start) noexcept nogil:
    """Return a view of a buffer from `start` to its end, which is valid until the buffer grows."""
    return Text(buffer.data + start, buffer.size - start)


cdef inline int append_text(Buffer* out, Text text) except -1 nogil:
    memcpy(reserve(out, text.size), text.start, text.size)
    out.size += text.size
    return 0
