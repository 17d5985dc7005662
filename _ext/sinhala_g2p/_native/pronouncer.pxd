from libc.stdint cimport uint8_t, uint16_t

from sinhala_g2p._native.automaton cimport Stage
from sinhala_g2p._native.buffer cimport Buffer, Word, symbol_t
from sinhala_g2p._native.vocabulary cimport Found, Vocabulary

# What `characters` holds for a code point: a letter's symbol, or one of these.
cdef enum:
    OTHER = 0  # Only the normaliser can tell what to do with it.
    INVISIBLE = 0xFFFC  # Belongs to a word that it touches, and is ignored there.
    LINE_SEPARATOR = 0xFFFD  # Written as a space, so that no reader sees an extra line.
    PUNCTUATION = 0xFFFE  # Stays where it stands.
    CHARACTERS = 0x10000  # The table ends here, and every later code point is OTHER.

cdef enum:
    JOINS_PREVIOUS = 1
    JOINS_NEXT = 2

cdef enum:
    SPELLING_BYTES = 30

cdef struct Spelling:
    uint8_t text[SPELLING_BYTES]
    uint8_t size
    uint8_t trailing  # The bytes of separator that end the text.


cdef class Notation:
    cdef Stage finish
    cdef Spelling* spellings  # [2 * symbol + whether in UTF-8, not two-byte units]

    cdef int write(self, Word* word, Buffer* out, bint utf8) except -1 nogil


cdef class Pronouncer:
    cdef const uint16_t[::1] characters
    cdef Stage repair
    cdef Vocabulary vocabulary
    cdef Stage model
    cdef Stage joining
    cdef symbol_t link
    cdef Py_ssize_t alphabet_size

    cdef int load(self, Word* word, str text) except -1
    cdef int convert(self, Word* word, Found found, int joins) except -1 nogil
