"""Converts between `str`, UTF-8 and UTF-16.

Python's own codec branches on the size of each character, which in text that mixes letters of
three bytes with spaces and digits is as good as random. On a line of known words, the mispredicted
branches would take as long as all the rest. So these conversions are free of such branches.

Uses nothing from the other fragments.
"""

from cpython.unicode cimport (
    PyUnicode_2BYTE_KIND,
    PyUnicode_DATA,
    PyUnicode_FromKindAndData,
    PyUnicode_KIND,
    PyUnicode_READ,
)
from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memchr, memcpy, memset

from sinhala_g2p._native.buffer cimport reserve
from sinhala_g2p._native.platform cimport prefetch
from sinhala_g2p._native.utf8 cimport as_str, decode_utf8, pack_code_point, write_code_point

cdef enum:
    PACKED_TABLE_SIZE = 0x2100  # It reaches past the general punctuation and the currency signs.
    ENCODE_PREFETCH_DISTANCE = 128  # In characters.
    DECODE_BLOCK_SIZE = 16  # The bytes that are decoded together.
    DECODE_OVERLAP = 2  # The bytes after a block that its last character can take.
    CONTINUATION_BYTE = 0x80
    FIRST_ASTRAL = 0x10000  # The first code point that takes two units of UTF-16.
    HIGH_SURROGATE = 0xD800
    LOW_SURROGATE = 0xDC00

# [code point]: its UTF-8 in the three low bytes, and the number of those in the high byte
cdef uint32_t[PACKED_TABLE_SIZE] packed_utf8_table


cdef void fill_packed_utf8_table() noexcept:
    cdef int code_point
    for code_point in range(PACKED_TABLE_SIZE):
        packed_utf8_table[code_point] = pack_code_point(code_point)


fill_packed_utf8_table()


cdef inline bint is_continuation_byte(uint8_t byte) noexcept nogil:
    return byte & 0xC0 == CONTINUATION_BYTE


cdef inline uint32_t packed_utf8(uint32_t code_point) noexcept:
    if code_point < PACKED_TABLE_SIZE:
        return packed_utf8_table[code_point]
    return pack_code_point(code_point)


cdef inline char* write_packed(char* end, uint32_t packed) noexcept:
    """Write a character and return the new end. All four bytes are stored, whatever its size."""
    memcpy(end, &packed, sizeof(packed))
    return end + (packed >> 24)


cdef int encode_utf8(str text, Buffer* out) except -1:
    """Append a string to a buffer as UTF-8."""
    cdef Py_ssize_t index, done = 0, length = len(text)
    cdef int kind = PyUnicode_KIND(text)  # The bytes in which the string stores a character.
    cdef void* data = PyUnicode_DATA(text)
    cdef char* end = reserve(out, length * min(kind + 1, 4))
    cdef const uint16_t* units = <const uint16_t*>data
    cdef uint32_t first, second, third, fourth
    while kind == PyUnicode_2BYTE_KIND and done + 4 <= length:
        prefetch(units + ENCODE_PREFETCH_DISTANCE)
        # Four are read before any is stored, because a load can be held up behind a store whose
        # address is not yet known. bits.pxd says more.
        first = packed_utf8(units[0])
        second = packed_utf8(units[1])
        third = packed_utf8(units[2])
        fourth = packed_utf8(units[3])
        end = write_packed(end, first)
        end = write_packed(end, second)
        end = write_packed(end, third)
        end = write_packed(end, fourth)
        units += 4
        done += 4
    for index in range(done, length):
        end = write_code_point(end, PyUnicode_READ(kind, data, index))
    out.size = end - out.data
    return 0


cdef int append_utf16(Text text, Buffer* out) except -1 nogil:
    """Append UTF-8 text to a buffer as UTF-16."""
    cdef uint16_t* end = <uint16_t*>reserve(out, text.size * sizeof(uint16_t))
    cdef const char* position = text.start
    cdef uint32_t code_point
    while position < text.start + text.size:
        position = decode_utf8(position, &code_point)
        if code_point >= FIRST_ASTRAL:
            end[0] = HIGH_SURROGATE + ((code_point - FIRST_ASTRAL) >> 10)
            end += 1
            code_point = LOW_SURROGATE | code_point & 0x3FF
        end[0] = code_point
        end += 1
    out.size = <char*>end - out.data
    return 0


cdef str as_str_from_utf16(Text text):
    """Return UTF-16 as a string. Without surrogates that is only a copy."""
    cdef const uint16_t* units = <const uint16_t*>text.start
    cdef Py_ssize_t index, length = text.size // 2
    cdef uint16_t has_surrogates = False
    for index in range(length):  # With no early exit, the compiler can vectorise the loop.
        has_surrogates |= units[index] >> 11 == HIGH_SURROGATE >> 11
    if has_surrogates:
        return text.start[:text.size].decode("utf-16-le", "surrogatepass")
    return PyUnicode_FromKindAndData(PyUnicode_2BYTE_KIND, units, length)


cdef str decode_long_utf8(Text text, Buffer* scratch):
    """Return a long text of valid UTF-8 as a string.

    Each block is decoded as if a character started at every byte, which compilers vectorise. The
    real characters are then moved together, to positions that a prefix sum gives. A text with a
    character of four bytes is left to Python's codec.

    The text must be at the end of a `Buffer`, whose padding is overwritten.
    """
    cdef uint8_t[DECODE_BLOCK_SIZE + DECODE_OVERLAP] block
    cdef uint16_t[DECODE_BLOCK_SIZE] decoded
    cdef uint8_t[DECODE_BLOCK_SIZE] starts_character, has_astral
    cdef Py_ssize_t index, position = 0, length = 0
    cdef uint64_t sums
    memset(has_astral, False, DECODE_BLOCK_SIZE)
    scratch.size = 0
    cdef uint16_t* out = <uint16_t*>reserve(scratch, 2 * (text.size + DECODE_BLOCK_SIZE))
    # No character starts past the end.
    memset(<char*>text.start + text.size, CONTINUATION_BYTE, sizeof(block))
    while position < text.size:
        memcpy(block, text.start + position, sizeof(block))
        for index in range(DECODE_BLOCK_SIZE):
            decoded[index] = decode_without_branches(&block[index])
            starts_character[index] = not is_continuation_byte(block[index])
            has_astral[index] |= block[index] >= 0xF0
        for index in range(0, DECODE_BLOCK_SIZE, 8):
            memcpy(&sums, &starts_character[index], 8)
            sums *= 0x0101010101010101ULL  # Each byte becomes the sum of those up to it.
            # A character's position is the sum of the bytes before its own.
            scatter_four(out + length, &decoded[index], sums << 8)
            scatter_four(out + length, &decoded[index + 4], sums >> 24)
            length += sums >> 56
        position += DECODE_BLOCK_SIZE
    if memchr(has_astral, True, DECODE_BLOCK_SIZE) != NULL:
        return as_str(text)
    return PyUnicode_FromKindAndData(PyUnicode_2BYTE_KIND, out, length)


cdef inline uint16_t decode_without_branches(const uint8_t* start) noexcept:
    """Return the character of one to three bytes that starts here.

    It is decoded in all three ways, and masks choose among them, since a branch would keep the
    caller's loop from being vectorised.
    """
    cdef uint16_t lead = start[0]
    cdef uint16_t of_two_bytes = (lead & 0x1F) << 6 | start[1] & 0x3F
    cdef uint16_t result = of_two_bytes << 6 | start[2] & 0x3F
    cdef uint16_t one_byte_mask = -(lead < 0x80)
    cdef uint16_t two_byte_mask = -(lead < 0xE0)
    result ^= (result ^ of_two_bytes) & two_byte_mask
    return result ^ (result ^ lead) & one_byte_mask


cdef inline void scatter_four(uint16_t* out, const uint16_t* values, uint32_t positions) noexcept:
    """Store each of four values at the position that the matching byte of `positions` gives."""
    out[positions & 0xFF] = values[0]
    out[positions >> 8 & 0xFF] = values[1]
    out[positions >> 16 & 0xFF] = values[2]
    out[positions >> 24] = values[3]
