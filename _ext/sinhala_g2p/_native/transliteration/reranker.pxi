"""A linear model that corrects the costs of a typed word's few likeliest candidates.

The noisy channel sees only one unit at a time. These features also see the letters around each
unit, and the word that comes next. Each feature is hashed to an index in a table of weights.

Uses these names from the other fragments:
    beam_search.pxi: Alignment, MAX_WORD_UNITS
    ngrams.pxi: WORD_EDGE
"""

cimport cython
from libc.stdint cimport int8_t, uint8_t, uint32_t, uint64_t

from sinhala_g2p._native.utf8 cimport Text

cdef enum:
    FEATURE_BITS = 17
    FEATURES_PER_UNIT = 5
    MAX_ENDING_UNITS = 4
    MAX_FEATURES = FEATURES_PER_UNIT * MAX_WORD_UNITS + 2 * MAX_ENDING_UNITS + 4

FEATURE_COUNT = 1 << FEATURE_BITS

cdef enum Template:
    KEYING  # A unit and its letters.
    KEYING_AND_NEXT_LETTERS  # Those, and the two letters after them.
    KEYING_BETWEEN_LETTERS  # Those, and the letter on each side.
    UNIT_BIGRAM
    UNIT_FOURGRAM
    LAST_UNIT_AND_NEXT  # The word's last unit, and the unit or the byte that follows the word.
    ENDING  # Its last few units, and whether a word follows.
    # In Tamil, some endings take the next word's first consonant, which many typists leave out.
    # This has the few units before that consonant, and whether it was typed.
    ENDING_BEFORE_DOUBLING

# What follows a word.
cdef struct Following:
    bint is_word
    uint8_t symbol  # The first unit of that word, or else the next byte.

cdef struct Features:
    int count
    uint32_t indexes[MAX_FEATURES]


@cython.final
cdef class Reranker:
    """Takes a signed byte for each feature, which is its cost."""

    cdef const int8_t* weights
    cdef bytes owner  # Keeps alive what `weights` points into.

    def __cinit__(self, bytes data not None):
        if len(data) != FEATURE_COUNT:
            raise ValueError("the reranker's weights are damaged")
        self.owner = data
        self.weights = <const int8_t*><const char*>data


cdef inline int cost_of_features(Reranker reranker, const Features* features) noexcept nogil:
    cdef int cost = 0
    cdef int index
    for index in range(features.count):
        cost += reranker.weights[features.indexes[index]]
    return cost


cdef void find_features(
    Features* features, Alignment word, Text letters, Following following
) noexcept nogil:
    """List the features of a candidate for some small letters."""
    cdef uint64_t history = WORD_EDGE  # The units so far, a byte for each, with the last lowest.
    cdef uint64_t keying
    cdef int start = 0
    cdef int end = 0
    cdef int index
    features.count = 0
    for index in range(word.count):
        start, end = end, word.typed_ends[index]
        keying = join_bytes(word.units[index], letter_at(letters, start) if end > start else 0)
        keying = join_bytes(keying, letter_at(letters, end - 1) if end > start + 1 else 0)
        add_feature(features, KEYING, keying)
        keying = join_bytes(keying, letter_at(letters, end))
        add_feature(
            features, KEYING_AND_NEXT_LETTERS, join_bytes(keying, letter_at(letters, end + 1))
        )
        add_feature(
            features, KEYING_BETWEEN_LETTERS, join_bytes(keying, letter_at(letters, start - 1))
        )
        history = join_bytes(history, word.units[index])
        add_ngrams(features, history)
    add_ngrams(features, join_bytes(history, WORD_EDGE))
    add_ending_features(features, history, end > start, following)


cdef inline void add_ngrams(Features* features, uint64_t history) noexcept nogil:
    add_feature(features, UNIT_BIGRAM, last_bytes(history, 2))
    add_feature(features, UNIT_FOURGRAM, last_bytes(history, 4))


cdef inline void add_ending_features(
    Features* features, uint64_t history, bint is_last_typed, Following following
) noexcept nogil:
    """Add the features that join a word's last units to what follows it."""
    cdef uint64_t last_unit = last_bytes(history, 1)
    cdef uint64_t symbol = join_bytes(following.symbol, following.is_word)
    cdef int length
    add_feature(features, LAST_UNIT_AND_NEXT, join_bytes(symbol, last_unit))
    for length in range(1, MAX_ENDING_UNITS + 1):
        add_feature(features, ENDING, join_bytes(last_bytes(history, length), following.is_word))
    if following.is_word and following.symbol == last_unit:
        for length in range(MAX_ENDING_UNITS + 1):
            add_feature(
                features,
                ENDING_BEFORE_DOUBLING,
                join_bytes(last_bytes(history >> 8, length), is_last_typed),
            )


cdef inline void add_feature(Features* features, Template template, uint64_t value) noexcept nogil:
    """Add the index of a feature, by multiplicative hashing."""
    cdef uint64_t hashed = join_bytes(value, template) * 0x9E3779B97F4A7C15ULL
    features.indexes[features.count] = hashed >> (64 - FEATURE_BITS)
    features.count += 1


cdef inline uint64_t join_bytes(uint64_t earlier, uint8_t last) noexcept nogil:
    return earlier << 8 | last


cdef inline uint64_t last_bytes(uint64_t joined, int count) noexcept nogil:
    return joined & ((1ULL << 8 * count) - 1)


cdef inline uint8_t letter_at(Text letters, int index) noexcept nogil:
    """Return a letter of a word, or 0 outside it."""
    return letters.start[index] if 0 <= index < letters.size else 0
