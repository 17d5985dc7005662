from sinhala_g2p._native.buffer cimport Buffer

# One item as it is being said.
cdef struct Speech:
    Buffer* out
    const Row* behind  # Just past the row that is before the item.
    const Row* ahead  # The atom after it.
    int steps  # The parts that may yet be said, which bounds the work for any grammar.


cdef class Verbalizer:
    cdef Grammar grammar

    cdef int verbalize(
        self, const MatchNode* node, const Row* behind, const Row* ahead, Buffer* out
    ) except -1 nogil
