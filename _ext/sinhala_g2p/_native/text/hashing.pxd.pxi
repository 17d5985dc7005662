"""Hashes and compares the cache's keys, with no branch on the size of an ordinary key.

Words differ in length unpredictably, so a loop over a key's bytes would be mispredicted about once
a word. These functions always read KEY_BLOCK bytes, and mask off those past the key's end. So that
many bytes must be readable after any key, as they are in a `Buffer`.

Uses nothing from the other fragments.
"""

from libc.stdint cimport uint32_t, uint64_t

from sinhala_g2p._native.platform cimport (
    UNLIKELY,
    equal_bytes_mask,
    folded_multiply,
    sum_masked_bytes,
)
from sinhala_g2p._native.utf8 cimport Text

cdef enum:
    KEY_BLOCK = 48  # In bytes: three SIMD registers, or 16 letters of an Indic script.


cdef extern from *:
    """
    static const uint64_t KEY_MASKS[12] = {~0ULL, ~0ULL, ~0ULL, ~0ULL, ~0ULL, ~0ULL};
    """
    # KEY_BLOCK bytes of ones and then as many of zeros. The mask that keeps the first n bytes of a
    # block starts n bytes before the middle.
    const uint64_t KEY_MASKS[12]

    # The constants of the SplitMix64 generator: odd numbers with well-mixed bits.
    const uint64_t HASH_SEED "0x9E3779B97F4A7C15ULL"
    const uint64_t HASH_SALT "0xBF58476D1CE4E5B9ULL"
    const uint64_t HASH_MULTIPLIER "0x94D049BB133111EBULL"


cdef inline uint64_t hash_block(uint64_t state, const char* block, Py_ssize_t size) noexcept nogil:
    """Mix up to KEY_BLOCK bytes into the state of a hash, and return the new state.

    The bytes are added up into two integers, so that one multiplication is enough. In an Indic
    script only every third byte varies much, so the sums lose little.
    """
    cdef uint64_t[2] sums
    sum_masked_bytes(block, <const char*>KEY_MASKS + KEY_BLOCK - size, sums)
    return folded_multiply(sums[0] ^ state, sums[1] ^ HASH_SALT)


cdef inline uint32_t hash_of(Text key, uint32_t variant) noexcept nogil:
    """Return the hash of a key and its variant."""
    cdef uint64_t state = variant * HASH_MULTIPLIER + HASH_SEED
    while UNLIKELY(key.size > KEY_BLOCK):
        state = hash_block(state, key.start, KEY_BLOCK)
        key = Text(key.start + KEY_BLOCK, key.size - KEY_BLOCK)
    return hash_block(state, key.start, key.size)


cdef inline uint64_t compare_block(
    const char* one, const char* other, Py_ssize_t size
) noexcept nogil:
    """Compare from 1 to KEY_BLOCK bytes, and return 0 if they are equal."""
    cdef uint64_t equal = (
        equal_bytes_mask(one, other)
        | equal_bytes_mask(one + 16, other + 16) << 16
        | equal_bytes_mask(one + 32, other + 32) << 32
    )
    return ~equal << (64 - size)  # The shift drops the bits of the bytes past the end.
