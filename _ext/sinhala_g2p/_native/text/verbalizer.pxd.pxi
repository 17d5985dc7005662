"""The verbaliser, and its state while it puts one item into words.

Uses these names from the other fragments:
    grammar.pxd.pxi: Grammar, MatchNode
    table.pxd.pxi: Row
"""

from sinhala_g2p._native.buffer cimport Buffer

cdef struct Verbalization:
    Buffer* out
    const Row* behind  # Just past the row that is before the item.
    const Row* ahead  # The atom after the item.
    int steps_left  # The parts that may yet be said, which bounds the work for any grammar.


cdef class Verbalizer:
    cdef Grammar grammar

    cdef int verbalize(
        self, const MatchNode* node, const Row* behind, const Row* ahead, Buffer* out
    ) except -1 nogil
