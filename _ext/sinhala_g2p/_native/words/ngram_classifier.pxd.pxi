"""Declares `NgramClassifier`.

Uses nothing from the other fragments.
"""

from libc.stdint cimport int8_t

from sinhala_g2p._native.utf8 cimport Text

cdef enum:
    NGRAM_SLOT_BITS = 15

cpdef enum:
    NGRAM_SLOTS = 1 << NGRAM_SLOT_BITS
    WEIGHT_PER_NAT = 12  # Weights and scores are log odds, in these fractions of a nat.


cdef class NgramClassifier:
    cdef const int8_t* weights  # [slot of an n-gram]
    cdef bytes table  # Keeps alive what the pointer points into.

    cdef int log_odds(self, Text token) noexcept nogil
