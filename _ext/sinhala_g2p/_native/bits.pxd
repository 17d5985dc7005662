"""Lists the places that a mask has bits for.

A loop that keeps some of its items can do so without a branch, by moving its output on only for
those. But then the place of each store depends on the last item, and many processors will not
read past a store until they know its place. So the hot loops make a mask first, and list it after.
"""

from libc.stdint cimport uint16_t, uint32_t, uint64_t

from sinhala_g2p._native.platform cimport equal_symbols, lowest_bit


cdef inline uint32_t* list_set_bits(uint64_t bits, uint32_t base, uint32_t* places) noexcept nogil:
    """Bit n stands for `base` + n. Returns the end of the list."""
    while bits:
        places[0] = base + lowest_bit(bits)
        places += 1
        bits &= bits - 1
    return places


cdef inline Py_ssize_t find_symbol(
    const uint16_t* symbols, Py_ssize_t length, uint16_t wanted, uint32_t* places
) noexcept nogil:
    """List where it stands, and return how often. 32 symbols past the end must be readable."""
    cdef uint32_t* end = places
    cdef Py_ssize_t at = 0
    cdef uint64_t bits
    while at < length:
        bits = equal_symbols(symbols + at, wanted) | equal_symbols(symbols + at + 16, wanted) << 16
        end = list_set_bits(bits & (1ULL << min(length - at, <Py_ssize_t>32)) - 1, at, end)
        at += 32
    return end - places
