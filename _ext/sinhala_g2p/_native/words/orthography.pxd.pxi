"""Declares `Orthography`.

Uses these names from the other fragments:
    notation.pxd.pxi: Notation
    pronouncer.pxd.pxi: Pronouncer
    trie.pxd.pxi: Trie
"""

from sinhala_g2p._native.buffer cimport Buffer, WordBuffer
from sinhala_g2p._native.rules cimport Stage
from sinhala_g2p._native.utf8 cimport Text


cdef class Orthography:
    cdef Pronouncer pronouncer
    cdef Stage from_phonemes  # Rewrites phonemes as the language's letters, or None if it cannot.
    cdef Notation notation  # Writes the language's letters.
    # By mark: the code point that is written for it. It is None if any mark may be written.
    cdef Trie marks

    cdef int load_word(self, Text word, WordBuffer* letters) except -1 nogil
    cdef int load_phonemes(self, const WordBuffer* phonemes, WordBuffer* letters) except -1 nogil
    cdef int write_mark(self, Text mark, Buffer* out) except -1 nogil
