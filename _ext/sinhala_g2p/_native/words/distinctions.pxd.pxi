"""Declares `Distinctions`.

Uses nothing from the other fragments.
"""

from sinhala_g2p._native.buffer cimport WordBuffer, symbol_t


cdef class Distinctions:
    cdef const symbol_t* phonemes  # Those that the phone set writes by their letters.
    cdef Py_ssize_t phoneme_count
    cdef const symbol_t* phoneme_of  # [letter]: which of those it spells, or 0 for none.
    cdef const symbol_t* symbol_of  # [letter]: what the phone set writes for that phoneme.
    cdef tuple owners  # Keeps alive what those three point into.

    cdef void apply(self, const WordBuffer* letters, WordBuffer* word) noexcept nogil
