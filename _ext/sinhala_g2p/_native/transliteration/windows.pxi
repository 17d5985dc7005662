"""Corrects the cost of each keying by the typed letters around it.

The channel model sees only the unit before a keying. But whether an `a` is long, or whether an `i`
ends ai or starts yi, shows in the letters on both sides. So each of a few windows of letters around
a position has weights for some keyings there, which are trained to make the right word cheapest.

The weights are in a hash table of buckets. An entry has, from its lowest bit, a signed weight, the
number of a keying, and some bits of its window's hash. An unused entry is 0.

Uses these names from the other fragments:
    cost_table.pxi: hash_pair, home_slot
"""

cimport cython
from libc.stdint cimport int8_t, int16_t, uint8_t, uint32_t, uint64_t

from sinhala_g2p._native.platform cimport prefetch
from sinhala_g2p._native.utf8 cimport Text, as_text

from array import array

cdef enum:
    WINDOW_COUNT = 7
    MAX_REACH = 5  # No window has more letters on one side of its position.
    BUCKET_SIZE = 8
    WEIGHT_BITS = 8
    KEYING_BITS = 10
    MAX_KEYINGS = 1 << KEYING_BITS
    FINGERPRINT_SHIFT = WEIGHT_BITS + KEYING_BITS

# For each window, how many letters it has before its position, and how many from there on.
cdef int[WINDOW_COUNT] LETTERS_BEFORE = [0, 1, 0, 2, 1, 4, 2]
cdef int[WINDOW_COUNT] LETTERS_AFTER = [1, 2, 3, 2, 4, 2, 5]


@cython.final
cdef class WindowWeights:
    """Reads what `pack_window_weights` has made."""

    cdef const uint32_t* entries
    cdef uint32_t bucket_count
    cdef bytes owner  # Keeps alive what `entries` points into.

    def __cinit__(self, bytes data not None):
        self.owner = data
        self.entries = <const uint32_t*><const char*>data
        self.bucket_count = len(data) // (BUCKET_SIZE * sizeof(uint32_t))
        if self.bucket_count == 0:
            raise ValueError("the weights of windows are damaged")


cdef inline void hash_windows(Text letters, Py_ssize_t position, uint64_t* hashes) noexcept nogil:
    """Find the hash of each window at a position. A window sees 0 beyond the word's ends."""
    cdef uint64_t before = 0
    cdef uint64_t after = 0  # In both, the letter nearest to the position is the lowest byte.
    cdef Py_ssize_t index
    for index in range(min(position, <Py_ssize_t>MAX_REACH)):
        before |= <uint64_t>letters.start[position - 1 - index] << 8 * index
    for index in range(min(letters.size - position, <Py_ssize_t>MAX_REACH)):
        after |= <uint64_t>letters.start[position + index] << 8 * index
    for index in range(WINDOW_COUNT):
        hashes[index] = hash_pair(
            before % (1ULL << 8 * LETTERS_BEFORE[index]) * WINDOW_COUNT + index,
            after % (1ULL << 8 * LETTERS_AFTER[index]),
        )


cdef inline const uint32_t* bucket_of(WindowWeights weights, uint64_t hashed) noexcept nogil:
    return weights.entries + BUCKET_SIZE * home_slot(hashed, weights.bucket_count)


cdef inline void prefetch_windows(WindowWeights weights, const uint64_t* hashes) noexcept nogil:
    cdef int window
    for window in range(WINDOW_COUNT):
        prefetch(bucket_of(weights, hashes[window]))


cdef inline void add_window_weights(
    WindowWeights weights, const uint64_t* hashes, int16_t* corrections
) noexcept nogil:
    """Add the weights of the windows at one position to the corrections, which are by keying."""
    cdef const uint32_t* bucket
    cdef uint32_t entry, fingerprint
    cdef int window, index
    for window in range(WINDOW_COUNT):
        bucket = bucket_of(weights, hashes[window])
        fingerprint = <uint32_t>hashes[window] >> FINGERPRINT_SHIFT
        for index in range(BUCKET_SIZE):  # This has no branch, which would be hard to predict.
            entry = bucket[index]
            corrections[(entry >> WEIGHT_BITS) % MAX_KEYINGS] += (
                <int8_t>entry * (entry >> FINGERPRINT_SHIFT == fingerprint)
            )


def window_hashes(str letters not None):
    """Return an array with the hash of each window at each position of a word, and at its end."""
    cdef bytes data = letters.encode()
    cdef uint64_t[WINDOW_COUNT] hashes
    result = array("Q")
    for position in range(len(data) + 1):
        hash_windows(as_text(data), position, hashes)
        result.frombytes((<char*>hashes)[:sizeof(hashes)])
    return result


def pack_window_weights(weights, uint32_t bucket_count):
    """Return the data of `WindowWeights`, given tuples of a window's hash, a keying and a weight.

    Those that find their bucket full are left out, so the most useful should come first.
    """
    entries = array("I", [0]) * (BUCKET_SIZE * bucket_count)
    sizes = [0] * bucket_count
    cdef uint64_t hashed
    cdef uint32_t keying, bucket
    cdef int8_t weight
    for hashed, keying, weight in weights:
        bucket = home_slot(hashed, bucket_count)
        if sizes[bucket] < BUCKET_SIZE:
            entries[BUCKET_SIZE * bucket + sizes[bucket]] = (
                <uint32_t>hashed >> FINGERPRINT_SHIFT << FINGERPRINT_SHIFT
                | keying << WEIGHT_BITS
                | <uint8_t>weight
            )
            sizes[bucket] += 1
    return entries.tobytes()
