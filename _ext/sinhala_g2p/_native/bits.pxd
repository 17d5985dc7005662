"""Turns bit masks into lists of positions: 0b100101 becomes 0, 2, 5.

Hot loops that keep only some of their items first build a mask of those, and then list its bits.
A branch for each item would often be mispredicted. The usual branch-free loop, which advances its
output only for the items that it keeps, makes the address of each store depend on the item before,
and many processors will not load past a store until they know its address.
"""

from libc.stdint cimport uint16_t, uint32_t, uint64_t

from sinhala_g2p._native.platform cimport equal_symbols_mask, lowest_bit


cdef inline uint64_t low_bits(Py_ssize_t count) noexcept nogil:
    """Return a mask of the lowest `count` bits. The count must be below 64."""
    return (1ULL << count) - 1


cdef inline uint32_t* list_set_bits(
    uint64_t mask, uint32_t base, uint32_t* positions
) noexcept nogil:
    """Write `base` + n to `positions` for each set bit n, and return the end of the list."""
    while mask:
        positions[0] = base + lowest_bit(mask)
        positions += 1
        mask &= mask - 1  # Clears the lowest set bit.
    return positions


cdef inline uint64_t mask_of_symbol(const uint16_t* symbols, uint16_t wanted) noexcept nogil:
    """Return a mask with bit n set if the n-th of 32 symbols is the wanted one."""
    return equal_symbols_mask(symbols, wanted) | equal_symbols_mask(symbols + 16, wanted) << 16


cdef inline Py_ssize_t find_symbol(
    const uint16_t* symbols, Py_ssize_t length, uint16_t wanted, uint32_t* positions
) noexcept nogil:
    """Write each index of the wanted symbol to `positions`, and return how many there are.

    The 32 symbols past the end must be readable.
    """
    cdef uint32_t* end = positions
    cdef Py_ssize_t start = 0
    cdef uint64_t in_range
    while start < length:
        in_range = low_bits(min(length - start, <Py_ssize_t>32))
        end = list_set_bits(mask_of_symbol(symbols + start, wanted) & in_range, start, end)
        start += 32
    return end - positions
