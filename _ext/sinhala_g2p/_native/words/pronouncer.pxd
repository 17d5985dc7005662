from libc.stdint cimport uint32_t

from sinhala_g2p._native.buffer cimport Buffer, Word, symbol_t
from sinhala_g2p._native.rules cimport Stage
from sinhala_g2p._native.utf8 cimport Text

# A variant says how a word's neighbours change it. Above these two bits it has a reading that was
# chosen for the word, as an offset in `readings`, or 0.
cdef enum:
    JOINS_PREVIOUS = 1
    JOINS_NEXT = 2
    JOIN_BITS = 2
    UNSAID = 1  # In place of a reading: the text is foreign, whatever its letters.


cdef class Pronouncer:
    cdef Script script
    cdef Trie lexicon  # By spelling: an offset in `readings`.
    # A reading is a length and then that many symbols. A stem has two: the phonemes to take away
    # from the start of what the model gives, and those to put in.
    cdef const symbol_t* readings
    cdef Stage model
    cdef Stage joining
    cdef symbol_t link
    cdef object tables  # Keeps alive what `readings` points into.

    cdef int pronounce(
        self, Text text, uint32_t variant, Word* word, Buffer* spelling
    ) except -1 nogil
    cdef int amend(self, Word* word, Found found, uint32_t variant) except -1 nogil
    cdef int join(self, Word* word, uint32_t sides) except -1 nogil
    cdef int recall(self, Word* word, Buffer* spelling, uint32_t variant) except -1 nogil
