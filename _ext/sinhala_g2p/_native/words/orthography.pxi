"""Writes a spoken word in one of the spellings that `words/orthography.py` loads.

Uses these names from the other fragments:
    notation.pxd.pxi: Notation
    pronouncer.pxd.pxi: Pronouncer, look_up_word, set_word_key, IN_LEXICON, IN_MISSPELLINGS
    trie.pxd.pxi: Trie, TrieMatch, WordKey, trie_find
"""

cimport cython
from libc.stdint cimport uint32_t

from sinhala_g2p._native.buffer cimport Buffer, WordBuffer, append, length_of, reserve
from sinhala_g2p._native.rules cimport Stage
from sinhala_g2p._native.utf8 cimport Text, decode_utf8, write_code_point


@cython.final
cdef class Orthography:
    """Finds the letters that a word is said as, and has the notation that writes them."""

    def __cinit__(
        self,
        *,
        Pronouncer pronouncer not None,
        Stage from_phonemes,
        Notation notation not None,
        Trie marks,
    ):
        self.pronouncer = pronouncer
        self.from_phonemes = from_phonemes
        self.notation = notation
        self.marks = marks

    @property
    def limits_marks(self):
        """Whether the spelling has an alphabet, outside which no mark or white space is written."""
        return self.marks is not None

    cdef int load_word(self, Text word, WordBuffer* letters) except -1 nogil:
        """Load the letters of a word of the language, repaired and respelt as for its model."""
        cdef WordKey key
        cdef TrieMatch found
        self.pronouncer.script.load_if_word(word, letters.current, 0)
        self.pronouncer.script.repair.apply(letters)
        set_word_key(self.pronouncer, &key, letters, 0, length_of(letters))
        return look_up_word(self.pronouncer, letters, &key, IN_LEXICON | IN_MISSPELLINGS, &found)

    cdef int load_phonemes(self, const WordBuffer* phonemes, WordBuffer* letters) except -1 nogil:
        """Load the letters that spell some phonemes, and return whether the language has rules."""
        if self.from_phonemes is None:
            return False
        letters.current.size = 0
        append(letters.current, phonemes.current.data, phonemes.current.size)
        self.from_phonemes.apply(letters)
        return True

    cdef int write_mark(self, Text mark, Buffer* out) except -1 nogil:
        """Append what stands for some punctuation, which is a space if `marks` has nothing."""
        cdef uint32_t code_point
        cdef uint32_t replacement = 0
        if decode_utf8(mark.start, &code_point) == mark.start + mark.size:
            replacement = trie_find(self.marks, &code_point, 1).value
        out.size = write_code_point(reserve(out, 4), replacement or c" ") - out.data
        return 0
