"""Reads text as UTF-8, or as the two-byte units that CPython keeps most strings in."""

from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy

from sinhala_g2p._native.platform cimport gap_bits8, gap_bits16, lowest_bit

ctypedef fused unit_t:
    uint8_t
    uint16_t

cdef enum:
    UNKNOWN = 0x10000  # Any code point from here on, and any byte that is not UTF-8.


cdef inline bint is_blank(uint32_t unit) noexcept nogil:
    return unit == c" " or unit == c"\t"


cdef inline bint is_gap(uint32_t unit) noexcept nogil:
    return is_blank(unit) or unit == c"\n" or unit == c"\r"


cdef inline const unit_t* chunk_end(const unit_t* at, const unit_t* end) noexcept nogil:
    """The next gap, sought eight bytes at a time."""
    cdef uint64_t ones = 0x0101010101010101ULL if unit_t is uint8_t else 0x0001000100010001ULL
    cdef uint64_t tops = ones << (8 * sizeof(unit_t) - 1)
    cdef uint64_t units, low
    while <const char*>end - <const char*>at >= 8:
        memcpy(&units, at, 8)
        low = (units - ones * 0x21) & ~units & tops
        if low == 0:
            at += 8 // sizeof(unit_t)
            continue
        at += lowest_bit(low) // (8 * sizeof(unit_t))
        if is_gap(at[0]):
            return at
        at += 1
    while at < end and not is_gap(at[0]):
        at += 1
    return at


cdef inline int find_ends(
    const unit_t* at, const unit_t* end, const unit_t** ends, int wanted
) noexcept nogil:
    """Where the chunks from here end: one at least, and at most 32 more than are wanted."""
    cdef const unit_t* start = at
    cdef uint64_t gaps, stops, follows_gap = 0
    cdef int count = 0
    while end - at >= 64 and count < wanted:
        if unit_t is uint8_t:
            gaps = gap_bits8(at)
        else:
            gaps = gap_bits16(at)
        stops, follows_gap = gaps & ~(gaps << 1 | follows_gap), gaps >> 63
        while stops:
            ends[count] = at + lowest_bit(stops)
            stops &= stops - 1
            count += 1
        at += 64
    if count == 0:
        while start < end and count < wanted:
            start = ends[count] = chunk_end(start, end)
            count += 1
            while start < end and is_gap(start[0]):
                start += 1
    return count


cdef inline const unit_t* decode(
    const unit_t* at, const unit_t* end, uint32_t* point
) noexcept nogil:
    """Read one code point, and return where the next starts."""
    cdef uint32_t lead = at[0]
    point[0] = lead
    if unit_t is uint8_t:
        if lead >> 4 == 0xE and end - at > 2 and at[1] >> 6 == 2 and at[2] >> 6 == 2:
            point[0] = (lead & 0xF) << 12 | (at[1] & 0x3F) << 6 | at[2] & 0x3F
            if point[0] < 0x800:
                point[0] = UNKNOWN
            return at + 3
        if 0xC2 <= lead < 0xE0 and end - at > 1 and at[1] >> 6 == 2:
            point[0] = (lead & 0x1F) << 6 | at[1] & 0x3F
            return at + 2
        if lead >= 0x80:
            point[0] = UNKNOWN
    return at + 1
