"""Declares `AlternativesFinder`.

Uses these names from the other fragments:
    pronouncer.pxd.pxi: Pronouncer
    reading_list.pxd.pxi: ReadingList
"""

from sinhala_g2p._native.buffer cimport WordBuffer
from sinhala_g2p._native.utf8 cimport Text


cdef class AlternativesFinder:
    cdef Pronouncer pronouncer
    cdef Py_ssize_t limit  # The most readings that a word gets.
    cdef double weight  # `ALTERNATIVE_WEIGHT`, in `words/pronouncer.py`.
    cdef object find_in_python
    cdef bint runs_model  # If not, every word goes to `find_in_python`.
    cdef object ranker  # A `Ranker`, or None.
    cdef Py_ssize_t path_limit
    cdef list rules  # Each is a `Stage`.
    cdef WordBuffer word  # Working space.
    cdef WordBuffer written  # The latest word's letters, before they were respelt.

    cdef int find(self, Text text, ReadingList* readings) except -1
