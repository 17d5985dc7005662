"""A hash table from words, or from pairs of words, to costs. It holds no keys.

A slot has 24 bits of its key's hash and a cost of 8 bits, or is 0 if it is empty. Collisions are
resolved by linear probing. About one absent key in a million is taken for another.

Uses nothing from the other fragments.
"""

cimport cython
from libc.stdint cimport uint8_t, uint32_t, uint64_t

from sinhala_g2p._native.utf8 cimport Text, as_text

from array import array

cdef enum:
    SLOT_COST_BITS = 8
    NOT_LISTED = -1


@cython.final
cdef class CostTable:
    """Reads what `pack_costs` has made."""

    cdef const uint32_t* slots
    cdef uint32_t slot_count
    cdef bytes owner  # Keeps alive what `slots` points into.

    def __cinit__(self, bytes data not None):
        self.owner = data
        self.slots = <const uint32_t*><const char*>data
        self.slot_count = len(data) // sizeof(uint32_t)
        if self.slot_count == 0 or self.slots[self.slot_count - 1] != 0:
            raise ValueError("the table of costs is damaged")


cdef inline uint64_t hash_text(Text text) noexcept nogil:
    """Return the FNV-1a hash of some bytes, which is the same on every machine."""
    cdef uint64_t hashed = 0xCBF29CE484222325ULL
    cdef Py_ssize_t index
    for index in range(text.size):
        hashed = (hashed ^ <uint8_t>text.start[index]) * 0x100000001B3ULL
    return hash_pair(hashed, 0)  # FNV alone leaves its high bits poorly mixed.


cdef uint64_t hash_word(str word) except? 0:
    return hash_text(as_text(word.encode()))


cdef inline uint64_t hash_pair(uint64_t first, uint64_t second) noexcept nogil:
    cdef uint64_t hashed = (first ^ (first >> 32)) * 0x9E3779B97F4A7C15ULL + second
    return (hashed ^ (hashed >> 29)) * 0xBF58476D1CE4E5B9ULL


cdef inline uint32_t home_slot(uint64_t hashed, uint32_t slot_count) noexcept nogil:
    return (hashed >> 32) * slot_count >> 32


cdef inline uint32_t fingerprint_of(uint64_t hashed) noexcept nogil:
    """Return the bits of a hash that its slot holds, which are never all 0."""
    return <uint32_t>hashed >> SLOT_COST_BITS | 1


cdef inline int find_cost(CostTable table, uint64_t hashed) noexcept nogil:
    """Return the cost of the key with this hash, or NOT_LISTED."""
    cdef const uint32_t* slot = table.slots + home_slot(hashed, table.slot_count)
    while slot[0] != 0:  # The last slot is always empty.
        if slot[0] >> SLOT_COST_BITS == fingerprint_of(hashed):
            return slot[0] % (1 << SLOT_COST_BITS)
        slot += 1
    return NOT_LISTED


def pack_costs(dict costs not None, uint32_t slot_count):
    """Return the data of a `CostTable`, given the cost of each word or each tuple of two words.

    A key that finds no slot before the last is left out.
    """
    slots = array("I", [0]) * slot_count
    cdef uint64_t hashed
    for key, cost in costs.items():
        if isinstance(key, tuple):
            hashed = hash_pair(hash_word(key[0]), hash_word(key[1]))
        else:
            hashed = hash_word(key)
        index = home_slot(hashed, slot_count)
        while slots[index]:
            index += 1
        if index < slot_count - 1:
            slots[index] = fingerprint_of(hashed) << SLOT_COST_BITS | <uint8_t>cost
    return slots.tobytes()
