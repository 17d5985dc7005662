from libc.stdint cimport uint8_t, uint32_t

from sinhala_g2p._native.buffer cimport WordBuffer, symbol_t
from sinhala_g2p._native.rules cimport Stage
from sinhala_g2p._native.utf8 cimport Text

cdef enum:
    LATIN_POINTS = 0x250
    LONGEST_LATIN = 64  # A longer run of letters is no word, and is left unsaid.

# How a part of a word is read. `words.latin.Way` has the same order.
cdef enum Way:
    AS_LISTED
    AS_LETTERS
    AS_ENGLISH
    AS_NAME
    AS_ENDING  # The s of a possessive, or of an acronym's plural.

# The letters of a word in ASCII, and then a 0.
cdef struct Letters:
    Py_ssize_t length
    uint32_t typed[LONGEST_LATIN + 1]
    uint32_t small[LONGEST_LATIN + 1]

cdef struct LatinPart:
    Py_ssize_t start
    Py_ssize_t end
    Way way
    uint32_t reading  # If it is listed, an offset in `readings`.


cdef class Latin:
    cdef const uint8_t* plain  # [code point]: the ASCII letter that it counts as, or 0
    cdef const symbol_t* symbols  # [ASCII]: that of a small letter, or of the apostrophe
    cdef symbol_t ending
    cdef Trie lexicon  # The user's.
    cdef Trie exceptions  # It has the name of each letter too.
    cdef const symbol_t* readings
    cdef Classifier capitals  # It leans towards an acronym.
    cdef Classifier origin  # It leans towards a Sri Lankan name.
    cdef Classifier english
    cdef Classifier names
    cdef Stage finish  # Leaves only phonemes of the language.
    cdef object tables  # Keeps alive what the pointers point into.

    cdef int say(self, Text text, WordBuffer* word) except -1 nogil


cdef bint is_emoji(Text text) noexcept nogil
