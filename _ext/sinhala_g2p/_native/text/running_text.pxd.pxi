from sinhala_g2p._native.buffer cimport Buffer
from sinhala_g2p._native.utf8 cimport Text
from sinhala_g2p._native.words cimport Script


cdef class RunningText(Output):
    cdef Script script
    cdef Layout layout  # Or None.
    cdef bint has_phonemes
    cdef bint drops_foreign

    cdef int write(self, Table table, const Row* row, const Row* last, Buffer* out) except -1 nogil


cdef int put_gap(RunningText running, Text gap, Buffer* out) except -1 nogil
