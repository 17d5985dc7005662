"""A blocked Bloom filter that tells in one pass which of several tries may have a word.

Most words are in none of the tries. A walk finds that out only after waits for memory and a
mispredicted branch for each trie, whereas the filter has no branch that depends on the word.

Each trie has a filter of its keys' prefixes, in which a prefix sets two bits of one 64-bit block.
A `BloomFilter` lays the filters of several tries over each other, with the blocks of the n-th trie
rotated left by n bits. Rotating a block right by a prefix's bit position then brings that prefix's
bit for the n-th trie to position n, so one load answers for all the tries.

Uses these names from the other fragments:
    trie.pxd.pxi: Trie, WordKey
"""

from libc.stdint cimport uint32_t, uint64_t

cdef enum:
    PREFIX_LENGTH = 8  # So many symbols of a word are enough to reject most words.
    # Where the parts of a prefix's hash start: the index of its block, and its two bit positions.
    BLOCK_INDEX_SHIFT = 32
    FIRST_BIT_SHIFT = 58
    SECOND_BIT_SHIFT = 52


cdef class BloomFilter:
    cdef uint64_t* blocks
    cdef uint32_t block_mask  # The number of blocks, which is a power of two, less one.


cdef inline uint64_t extend_prefix_hash(uint64_t hashed, uint32_t code_point) noexcept nogil:
    """Return the hash of a prefix that is one character longer, by Fibonacci hashing."""
    return (hashed + code_point) * 0x9E3779B97F4A7C15ULL


cdef inline uint64_t rotate_right(uint64_t block, uint64_t count) noexcept nogil:
    return block >> (count & 63) | block << (-count & 63)


cdef inline uint64_t rotate_left(uint64_t block, uint64_t count) noexcept nogil:
    return rotate_right(block, -count)


cdef inline void add_to_filter(Trie trie, str key, bint is_stem) noexcept:
    """Add a key's prefix to a trie's filter.

    A short word is padded to a whole prefix by repeating its last character. A short stem is not,
    because it must match whatever follows it.
    """
    cdef Py_ssize_t index, length = len(key)
    cdef Py_ssize_t prefix_length = PREFIX_LENGTH
    cdef uint64_t hashed = 0
    if is_stem or length == 0:
        prefix_length = min(length, prefix_length)
    for index in range(prefix_length):
        hashed = extend_prefix_hash(hashed, <Py_UCS4>key[min(index, length - 1)])
    trie.filter_blocks[hashed >> BLOCK_INDEX_SHIFT & trie.filter_mask] |= (
        rotate_left(1, hashed >> FIRST_BIT_SHIFT) | rotate_left(1, hashed >> SECOND_BIT_SHIFT)
    )


cdef inline uint64_t query_bloom_filter(
    BloomFilter bloom_filter, const WordKey* key
) noexcept nogil:
    """Return a mask in which bit n is set if the n-th trie may have the word, or a stem of it.

    The word is padded as in `add_to_filter`, and a prefix of each length is tried, for the stems.
    """
    cdef uint64_t block, hashed = 0, candidates = 0
    cdef Py_ssize_t index
    cdef uint32_t code_point
    if key.length == 0:
        return 0
    for index in range(PREFIX_LENGTH):
        code_point = key.code_points[key.symbols[min(index, key.length - 1)]]
        hashed = extend_prefix_hash(hashed, code_point)
        block = bloom_filter.blocks[hashed >> BLOCK_INDEX_SHIFT & bloom_filter.block_mask]
        candidates |= (
            rotate_right(block, hashed >> FIRST_BIT_SHIFT)
            & rotate_right(block, hashed >> SECOND_BIT_SHIFT)
        )
    return candidates
