"""Defines the stage, a step that rewrites a word, and passes words to and from Python.

The declarations are in rules.pxd.

Uses nothing from the other fragments.
"""

cimport cython
from cpython.unicode cimport PyUnicode_2BYTE_KIND, PyUnicode_FromKindAndData

from sinhala_g2p._native.buffer cimport (
    WordBuffer,
    begin_rewrite,
    end_rewrite,
    free_word,
    init_word,
    length_of,
    symbol_t,
    symbols_of,
)


cdef class Stage:
    """A step that rewrites a word. This base class changes nothing."""

    cdef int apply(self, WordBuffer* word) except -1 nogil:
        return 0

    def run(self, str symbols not None, Py_ssize_t alphabet_size):
        """Return a word as this stage rewrites it."""
        cdef WordBuffer word
        init_word(&word)
        try:
            load_word(&word, symbols, alphabet_size)
            with nogil:
                self.apply(&word)
            return dump_word(&word)
        finally:
            free_word(&word)


@cython.final
cdef class ComposedStage(Stage):
    """A stage that applies one stage and then another."""

    cdef Stage first
    cdef Stage second

    def __init__(self, Stage first not None, Stage second not None):
        self.first = first
        self.second = second

    cdef int apply(self, WordBuffer* word) except -1 nogil:
        self.first.apply(word)
        return self.second.apply(word)


cdef int load_word(WordBuffer* word, str symbols, Py_ssize_t alphabet_size) except -1:
    """Copy a word from Python into a buffer, and check that each symbol can index the tables."""
    cdef symbol_t* out = begin_rewrite(word, len(symbols))
    cdef Py_UCS4 symbol
    for symbol in symbols:
        if not 0 < <Py_ssize_t>symbol < alphabet_size:
            raise ValueError(f"symbol {ord(symbol)} is not in the alphabet")
        out[0] = <symbol_t>symbol
        out += 1
    end_rewrite(word, out)
    return 0


cdef str dump_word(const WordBuffer* word):
    """Return the word in a buffer as a `str` whose code points are its symbols."""
    return PyUnicode_FromKindAndData(PyUnicode_2BYTE_KIND, symbols_of(word), length_of(word))
