"""Writes a spoken word in one of the spellings that `words/orthography.py` loads.

Uses these names from the other fragments:
    notation.pxd.pxi: Notation
    pronouncer.pxd.pxi: Pronouncer
    trie.pxd.pxi: Trie, trie_find
"""

cimport cython
from libc.stdint cimport uint32_t

from sinhala_g2p._native.buffer cimport (
    Buffer,
    WordBuffer,
    free_word,
    init_word,
    length_of,
    reserve,
    set_word,
    symbols_of,
)
from sinhala_g2p._native.rules cimport Stage
from sinhala_g2p._native.utf8 cimport Text, decode_utf8, text_equals, text_from, write_code_point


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
        """Load the letters that a word of the language is said as.

        They are its own, unless the user's lexicon gives it phonemes that are spelt differently.
        """
        self.pronouncer.load_spoken_letters(word, letters)
        if self.pronouncer.name_endings is None or self.from_phonemes is None:
            return 0  # There is no lexicon, or no way to spell its phonemes.
        cdef WordBuffer listed, unlisted
        init_word(&listed)
        init_word(&unlisted)
        try:
            copy_word(&listed, letters)
            if self.pronouncer.say_if_listed(&listed):
                copy_word(&unlisted, letters)
                self.pronouncer.model.apply(&unlisted)
                self.from_phonemes.apply(&unlisted)
                self.from_phonemes.apply(&listed)
                if not text_equals(text_from(listed.current, 0), text_from(unlisted.current, 0)):
                    copy_word(letters, &listed)
        finally:
            free_word(&listed)
            free_word(&unlisted)
        return 0

    cdef int load_phonemes(self, const WordBuffer* phonemes, WordBuffer* letters) except -1 nogil:
        """Load the letters that spell some phonemes, and return whether the language has rules."""
        if self.from_phonemes is None:
            return False
        copy_word(letters, phonemes)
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


cdef inline int copy_word(WordBuffer* target, const WordBuffer* source) except -1 nogil:
    return set_word(target, symbols_of(source), length_of(source))
