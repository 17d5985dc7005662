"""Declares `LatinPronouncer`.

Uses these names from the other fragments:
    classifier.pxd.pxi: Classifier
    trie.pxd.pxi: Trie
"""

from libc.stdint cimport uint8_t

from sinhala_g2p._native.buffer cimport WordBuffer, symbol_t
from sinhala_g2p._native.rules cimport Stage
from sinhala_g2p._native.utf8 cimport Text


cdef class LatinPronouncer:
    cdef const uint8_t* ascii_letters  # [code point]: the ASCII letter that it counts as, or 0
    cdef const symbol_t* symbols  # [ASCII]: the symbol of a small letter or of the apostrophe
    cdef symbol_t ending  # Stands for the s of a possessive or a plural.
    # Both tries map a spelling to an offset in `readings`, which is the `Pronouncer`'s array.
    cdef Trie lexicon  # The user's lexicon.
    cdef Trie exceptions  # The listed words, and the name of each letter.
    cdef const symbol_t* readings
    cdef Classifier capitals  # Its score is positive for an acronym, and negative for a word.
    cdef Classifier origin  # Its score is positive for a Sri Lankan name, and negative for English.
    cdef Classifier english  # Rewrites the letters of an English word as phonemes.
    cdef Classifier names  # Rewrites the letters of a name as phonemes.
    cdef Stage adaptation  # Turns the models' phonemes into those of the language.
    cdef object owners  # Keeps alive what the pointers point into.

    cdef int pronounce(self, Text text, WordBuffer* word) except -1 nogil
