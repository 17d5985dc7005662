"""Declares the stage, which is the interface of everything that rewrites a word."""

from sinhala_g2p._native.buffer cimport WordBuffer


cdef class Stage:
    # Rewrite the word in place, or each word if the buffer holds several.
    cdef int apply(self, WordBuffer* word) except -1 nogil


cdef int load_word(WordBuffer* word, str symbols, Py_ssize_t alphabet_size) except -1
cdef str dump_word(const WordBuffer* word)
