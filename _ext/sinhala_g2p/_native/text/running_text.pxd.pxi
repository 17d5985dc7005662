"""Declares the output for running text, which running_text.pxi implements.

Uses these names from the other fragments:
    layout.pxd.pxi: Layout
    output.pxd.pxi: Output
    table.pxd.pxi: Row, Table
"""

from sinhala_g2p._native.buffer cimport Buffer
from sinhala_g2p._native.utf8 cimport Text
from sinhala_g2p._native.words cimport Script


cdef class RunningText(Output):
    cdef Script script
    cdef Layout layout  # None if the input's own spacing is kept.
    cdef bint has_phonemes  # Whether words are written as phonemes, or else in letters.
    cdef bint drops_foreign
    cdef bint has_plain_spaces

    cdef int write(self, Table table, const Row* row, const Row* last, Buffer* out) except -1 nogil


cdef int write_white_space(RunningText output, Text white_space, Buffer* out) except -1 nogil
