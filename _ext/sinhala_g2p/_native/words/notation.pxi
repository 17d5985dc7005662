"""Writes a word's phonemes as text."""

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc.string cimport memcpy

from sinhala_g2p._native.buffer cimport (
    BOUNDARY,
    free_buffer,
    free_word,
    length_of,
    init_buffer,
    init_word,
    reserve,
    symbol_t,
    symbols_of,
)
from sinhala_g2p._native.rules cimport load_word
from sinhala_g2p._native.utf8 cimport as_str, text_from


@cython.final
cdef class Notation:
    """How phonemes are written: last rewrites, then each symbol's text and what follows it.

    No word holds the symbols 0 and BOUNDARY, so their spellings open and close every word.
    """

    def __cinit__(self, Stage finish not None, list spellings not None, list separators not None):
        cdef Spelling* entry
        cdef bytes text
        self.finish = finish
        self.alphabet_size = len(spellings)
        self.spellings = entry = <Spelling*>PyMem_Calloc(len(spellings), sizeof(Spelling))
        if self.spellings == NULL:
            raise MemoryError
        for spelling, separator in zip(spellings, separators, strict=True):
            text = (spelling + separator).encode()
            if len(text) > SPELLING_BYTES:
                raise ValueError(spelling + separator)
            memcpy(entry.text, <const char*>text, len(text))
            entry.size = len(text)
            entry.trailing = len(separator.encode())
            entry += 1

    def __dealloc__(self):
        PyMem_Free(self.spellings)

    def spell(self, str phonemes not None):
        """Write phonemes that are given as symbols."""
        cdef WordBuffer word
        cdef Buffer out
        init_word(&word)
        init_buffer(&out)
        try:
            load_word(&word, phonemes, self.alphabet_size)
            self.write(&word, &out)
            return as_str(text_from(&out, 0))
        finally:
            free_word(&word)
            free_buffer(&out)

    cdef int write(self, WordBuffer* word, Buffer* out) except -1 nogil:
        self.finish.apply(word)
        cdef const symbol_t* symbols = symbols_of(word)
        cdef const Spelling* spellings = self.spellings
        cdef Py_ssize_t at, trailing = 0, length = length_of(word)
        cdef char* end = put_spelling(reserve(out, (length + 2) * SPELLING_BYTES), &spellings[0])
        for at in range(length):
            end = put_spelling(end, &spellings[symbols[at]])
        for at in range(length - 1, -1, -1):
            if spellings[symbols[at]].size:
                trailing = spellings[symbols[at]].trailing
                break
        out.size = put_spelling(end - trailing, &spellings[BOUNDARY]) - out.data
        return 0


cdef inline char* put_spelling(char* end, const Spelling* spelling) noexcept nogil:
    memcpy(end, spelling, sizeof(Spelling))
    return end + spelling.size
