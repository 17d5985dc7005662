from libc.stdint cimport uint8_t, uint32_t

from sinhala_g2p._native.buffer cimport Word, symbol_t

# A node of a trie, which lives in a hash table under its parent and its symbol.
cdef struct Node:
    uint32_t parent
    uint32_t reading  # Where in `readings` the word that ends here has its phonemes, or 0.
    uint32_t stem  # The same for a stem: the phonemes to take away, then those to put in.
    symbol_t symbol  # 0 in an empty slot.
    uint8_t cues  # Flags of the word that ends here.
    uint8_t stem_cues  # Flags of every word that starts so.

cdef struct Found:
    const symbol_t* reading  # Each of these is NULL, or a length and then that many symbols.
    const symbol_t* stem
    uint8_t cues


cdef class Vocabulary:
    cdef Node* nodes
    cdef uint32_t mask
    cdef const symbol_t[::1] readings

    cdef Node* insert(self, str letters) except NULL
    cdef Found find(self, const Word* word) noexcept nogil
