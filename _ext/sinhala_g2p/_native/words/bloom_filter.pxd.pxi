"""Tells in one pass which of several tries may have a word. Most words are in none.

Each trie has a Bloom filter of how its keys start, in which a start sets two bits of one block of
64. A sieve lays the filters over each other, with the blocks of the n-th turned by n bits.
"""

from libc.stdint cimport uint32_t, uint64_t

cdef enum:
    OPENING = 8  # The symbols of a word that are enough to turn most words away.


cdef class BloomFilter:
    cdef uint64_t* openings
    cdef uint32_t blocks  # The mask for them.


cdef inline uint64_t extend(uint64_t hashed, uint32_t symbol) noexcept nogil:
    return (hashed + symbol) * 0x9E3779B97F4A7C15ULL


cdef inline uint64_t turn(uint64_t block, uint64_t bits) noexcept nogil:
    """Towards the low end, from which they come round to the high."""
    return block >> (bits & 63) | block << (-bits & 63)


cdef inline void add_opening(Trie trie, uint64_t hashed) noexcept:
    trie.openings[hashed >> 32 & trie.blocks] |= turn(1, -(hashed >> 58)) | turn(1, -(hashed >> 52))


cdef inline uint64_t query_bloom_filter(BloomFilter bloom_filter, const WordKey* key) noexcept nogil:
    """Bit n is set if the n-th trie may have the word. Unlike a walk, this has no branch to guess.

    A word that is shorter than an opening is made up to one by repeating its last symbol.
    """
    cdef uint64_t block, hashed = 0, passes = 0
    cdef Py_ssize_t at
    for at in range(OPENING if key.length else 0):
        hashed = extend(hashed, key.points[key.symbols[min(at, key.length - 1)]])
        block = bloom_filter.openings[hashed >> 32 & bloom_filter.blocks]
        passes |= turn(block, hashed >> 58) & turn(block, hashed >> 52)
    return passes
