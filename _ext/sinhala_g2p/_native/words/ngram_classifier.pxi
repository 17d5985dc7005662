"""Tells whether a token is in a legacy font or in drawn order, by its character n-grams.

The classifier is a logistic regression with feature hashing. The features are the runs of one to
four characters in the token, with a space at each end and with every digit read as 0. The last
four characters are kept in one 64-bit window, 16 bits each, so an n-gram is the window's low bits.

Uses nothing from the other fragments.
"""

cimport cython
from libc.stdint cimport int8_t, int64_t, uint32_t, uint64_t
from libc.string cimport memcmp

from sinhala_g2p._native.utf8 cimport Text, decode_utf8

cdef enum:
    MAX_NGRAM_LENGTH = 4
    NGRAM_CHARACTER_BITS = 16
    # No token scores more than this, or less than minus this.
    CERTAIN_SCORE = 1000 * WEIGHT_PER_NAT
    ADDRESS_SEARCH_LENGTH = 8  # The sign of a web address starts within so many bytes.


@cython.final
cdef class NgramClassifier:
    """Scores tokens with the weights that `tools/source_weights` learns, one byte for each slot."""

    def __cinit__(self, bytes table not None):
        if len(table) != NGRAM_SLOTS:
            raise ValueError("the table of weights has the wrong size")
        self.table = table
        self.weights = <const int8_t*><const char*>table

    @staticmethod
    def slots(str token not None):
        """Return the slot of each of a token's n-grams, for learning the weights."""
        cdef uint64_t window = c" "
        cdef Py_UCS4 code_point
        slots = []
        for code_point in token + " ":
            window = slide_ngram_window(window, code_point)
            slots += [ngram_slot(window, length) for length in range(1, MAX_NGRAM_LENGTH + 1)]
        return slots

    cdef int log_odds(self, Text token) noexcept nogil:
        """Return the log odds that a token needs converting. Three more bytes must be readable."""
        cdef const char* position = token.start
        cdef uint64_t window = c" "
        cdef uint32_t code_point
        cdef int64_t score = 0
        if is_web_address(token):
            return -CERTAIN_SCORE
        while position < token.start + token.size:
            position = decode_utf8(position, &code_point)
            window = slide_ngram_window(window, code_point)
            score += sum_ngram_weights(self.weights, window)
        score += sum_ngram_weights(self.weights, slide_ngram_window(window, c" "))
        return min(max(score, -CERTAIN_SCORE), CERTAIN_SCORE)


cdef inline uint64_t slide_ngram_window(uint64_t window, uint32_t code_point) noexcept nogil:
    """Return the window after one more character, with any digit read as 0."""
    if c"0" <= code_point <= c"9":
        code_point = c"0"
    return window << NGRAM_CHARACTER_BITS | code_point & 0xFFFF


cdef inline uint32_t ngram_slot(uint64_t window, int length) noexcept nogil:
    """Hash the last characters of the window to a slot. The stored weights depend on this hash."""
    cdef uint64_t ngram = window & ~0ULL >> (64 - NGRAM_CHARACTER_BITS * length)
    return ((ngram ^ ngram >> 29) + length) * 0x9E3779B97F4A7C15ULL >> (64 - NGRAM_SLOT_BITS)


cdef inline int sum_ngram_weights(const int8_t* weights, uint64_t window) noexcept nogil:
    """Return the total weight of the n-grams that end at the window's last character."""
    return (
        weights[ngram_slot(window, 1)]
        + weights[ngram_slot(window, 2)]
        + weights[ngram_slot(window, 3)]
        + weights[ngram_slot(window, 4)]
    )


cdef inline bint is_web_address(Text token) noexcept nogil:
    """Return whether a token has `www.` or `://` near its start, and something after that."""
    cdef Py_ssize_t index
    cdef const char* position
    for index in range(min(token.size - 4, <Py_ssize_t>ADDRESS_SEARCH_LENGTH)):
        position = token.start + index
        if memcmp(position, b"www.", 4) == 0 or memcmp(position, b"://", 3) == 0:
            return True
    return False
