"""Converts between `str` and UTF-8.

Python's own codec branches on the size of each character, which in our text is as good as random.
On a line of known words, that would take as long as all the rest.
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
    TABULATED = 0x2100  # Up to the end of the general punctuation.
    BLOCK = 16

cdef uint32_t[TABULATED] encoded  # [code point]: its bytes, and above them how many they are


cdef void tabulate() noexcept:
    cdef int point
    for point in range(TABULATED):
        encoded[point] = pack_code_point(point)


tabulate()


cdef inline uint32_t unit_of(uint32_t point) noexcept:
    return encoded[point] if point < TABULATED else pack_code_point(point)


cdef inline char* put_unit(char* at, uint32_t unit) noexcept:
    memcpy(at, &unit, 4)
    return at + (unit >> 24)


cdef int encode_utf8(str text, Buffer* out) except -1:
    cdef Py_ssize_t index, length = len(text)
    cdef int kind = PyUnicode_KIND(text)
    cdef void* data = PyUnicode_DATA(text)
    cdef char* at = reserve(out, length * min(kind + 1, 4))
    cdef const uint16_t* points = <const uint16_t*>data
    cdef Py_ssize_t done = 0
    cdef uint32_t a, b, c, d
    while kind == PyUnicode_2BYTE_KIND and done + 4 <= length:
        prefetch(points + 128)
        # All four are read before any is stored. See `bits.pxd`.
        a, b, c, d = unit_of(points[0]), unit_of(points[1]), unit_of(points[2]), unit_of(points[3])
        at = put_unit(put_unit(put_unit(put_unit(at, a), b), c), d)
        points, done = points + 4, done + 4
    for index in range(done, length):
        at = write_code_point(at, PyUnicode_READ(kind, data, index))
    out.size = at - out.data
    return 0


cdef int widen(Text text, Buffer* out) except -1 nogil:
    """Add the text as UTF-16."""
    cdef uint16_t* unit = <uint16_t*>reserve(out, 2 * text.size)
    cdef const char* at = text.start
    cdef uint32_t point
    while at < text.start + text.size:
        at = decode_utf8(at, &point)
        if point >= 0x10000:
            unit[0], point = 0xD7C0 + (point >> 10), 0xDC00 | point & 0x3FF
            unit += 1
        unit[0] = point
        unit += 1
    out.size = <char*>unit - out.data
    return 0


cdef str as_str_from_utf16(Text text):
    cdef const uint16_t* units = <const uint16_t*>text.start
    cdef uint16_t has_pairs = False
    cdef Py_ssize_t index
    for index in range(text.size // 2):
        has_pairs |= units[index] >> 11 == 0xD800 >> 11
    if has_pairs:
        return text.start[:text.size].decode("utf-16-le", "surrogatepass")
    return PyUnicode_FromKindAndData(PyUnicode_2BYTE_KIND, units, text.size // 2)


cdef str as_long_str(Text text, Buffer* scratch):
    """The text ends a buffer, whose slack is written over, and is not malformed."""
    cdef uint8_t[BLOCK + 2] block
    cdef uint16_t[BLOCK] points
    cdef uint8_t[BLOCK] starts, is_astral
    cdef uint16_t lead, second, third, narrow, wide, if_ascii, if_narrow
    cdef Py_ssize_t index, at = 0, count = 0
    cdef uint64_t counts
    memset(is_astral, 0, BLOCK)
    scratch.size = 0
    cdef uint16_t* out = <uint16_t*>reserve(scratch, 2 * text.size + 2 * BLOCK)
    memset(<char*>text.start + text.size, 0x80, BLOCK + 2)
    while at < text.size:
        memcpy(block, text.start + at, BLOCK + 2)
        # Read a character at every byte, which compilers do several at a time, and keep the real.
        for index in range(BLOCK):
            lead, second, third = block[index], block[index + 1] & 0x3F, block[index + 2] & 0x3F
            narrow = (lead & 0x1F) << 6 | second
            wide = narrow << 6 | third
            if_ascii, if_narrow = -(lead < 0x80), -(lead < 0xE0)
            wide ^= (wide ^ narrow) & if_narrow
            points[index] = wide ^ (wide ^ lead) & if_ascii
            starts[index] = lead & 0xC0 != 0x80
            is_astral[index] |= lead >= 0xF0
        for index in range(0, BLOCK, 8):
            memcpy(&counts, &starts[index], 8)
            counts *= 0x0101010101010101ULL  # Each byte becomes the sum of those up to it.
            put_four(out + count, &points[index], counts << 8)
            put_four(out + count, &points[index + 4], counts >> 24)
            count += counts >> 56
        at += BLOCK
    if memchr(is_astral, 1, BLOCK) != NULL:
        return as_str(text)
    return PyUnicode_FromKindAndData(PyUnicode_2BYTE_KIND, out, count)


cdef inline void put_four(uint16_t* out, const uint16_t* points, uint32_t places) noexcept:
    """Each goes where a byte of `places` says."""
    out[places & 0xFF] = points[0]
    out[places >> 8 & 0xFF] = points[1]
    out[places >> 16 & 0xFF] = points[2]
    out[places >> 24] = points[3]
