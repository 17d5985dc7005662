"""Writes a word's phonemes as text.

Uses nothing from the other fragments.
"""

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc.string cimport memcpy

from sinhala_g2p._native.buffer cimport (
    BOUNDARY,
    free_buffer,
    free_word,
    init_buffer,
    init_word,
    length_of,
    reserve,
    symbol_t,
    symbols_of,
)
from sinhala_g2p._native.rules cimport load_word
from sinhala_g2p._native.utf8 cimport as_str, text_from

MARK_BYTES = {"syllable": SYLLABLE_MARK, "primary": PRIMARY_MARK, "secondary": SECONDARY_MARK}


@cython.final
cdef class Notation:
    """A way to write phonemes: rules to apply first, and each symbol's text and separator.

    No word holds the symbols 0 and `BOUNDARY`, so their spellings are put before and after every
    word. The separator after a word's last symbol is left out.
    """

    def __cinit__(self, Stage rules not None, list spellings not None, list separators not None):
        cdef Py_ssize_t symbol
        cdef bytes text
        self.rules = rules
        self.alphabet_size = len(spellings)
        self.spellings = <Spelling*>PyMem_Calloc(self.alphabet_size, sizeof(Spelling))
        if self.spellings == NULL:
            raise MemoryError
        for symbol, (spelling, separator) in enumerate(zip(spellings, separators, strict=True)):
            text = (spelling + separator).encode()
            if len(text) > MAX_SPELLING_BYTES:
                raise ValueError("a spelling is too long")
            memcpy(self.spellings[symbol].text, <const char*>text, len(text))
            self.spellings[symbol].size = len(text)
            self.spellings[symbol].separator_size = len(separator.encode())

    def __dealloc__(self):
        PyMem_Free(self.spellings)

    def spell(self, str phonemes not None):
        """Return the text of a word whose phonemes are given as symbols."""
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
        """Apply the rules to a word's phonemes, and append its text to a buffer."""
        self.rules.apply(word)
        cdef const symbol_t* symbols = symbols_of(word)
        cdef const Spelling* spellings = self.spellings
        cdef Py_ssize_t index, length = length_of(word)
        cdef char* end = reserve(out, (length + 2) * MAX_SPELLING_BYTES)
        end = write_spelling(end, &spellings[0])
        for index in range(length):
            end = write_spelling(end, &spellings[symbols[index]])
        # Take back the separator of the last symbol that wrote anything.
        for index in range(length - 1, -1, -1):
            if spellings[symbols[index]].size:
                end -= spellings[symbols[index]].separator_size
                break
        end = write_spelling(end, &spellings[BOUNDARY])
        out.size = end - out.data
        return 0


cdef inline char* write_spelling(char* end, const Spelling* spelling) noexcept nogil:
    """Write a spelling, and return the new end.

    The whole struct is copied, since a copy of a fixed size needs no call and no branch.
    """
    memcpy(end, spelling, sizeof(Spelling))
    return end + spelling.size
