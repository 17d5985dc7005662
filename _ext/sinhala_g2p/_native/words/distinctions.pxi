"""Writes a phoneme by the letter that spells it, for a phone set that tells such letters apart.

The model does not say which letter gave which phoneme. So each phoneme is paired with its letters
in order: a word's second n belongs to the second of its letters that spell n.

Uses nothing from the other fragments.
"""

cimport cython

from sinhala_g2p._native.arrays cimport buffer_address
from sinhala_g2p._native.buffer cimport WordBuffer, length_of, symbol_t, symbols_of


@cython.final
cdef class Distinctions:
    """The letters that spell one phoneme, but that a phone set writes with different symbols."""

    def __cinit__(self, *, phonemes, phoneme_of, symbol_of):
        self.owners = (phonemes, phoneme_of, symbol_of)
        self.phonemes = <const symbol_t*>buffer_address(phonemes, sizeof(symbol_t))
        self.phoneme_count = len(phonemes)
        self.phoneme_of = <const symbol_t*>buffer_address(phoneme_of, sizeof(symbol_t))
        self.symbol_of = <const symbol_t*>buffer_address(symbol_of, sizeof(symbol_t))

    cdef void apply(self, const WordBuffer* letters, WordBuffer* word) noexcept nogil:
        """Replace each of the listed phonemes in a word with the symbol of its letter."""
        cdef symbol_t phoneme
        for phoneme in self.phonemes[:self.phoneme_count]:
            distinguish_phoneme(self, phoneme, letters, word)


cdef void distinguish_phoneme(
    Distinctions distinctions, symbol_t phoneme, const WordBuffer* letters, WordBuffer* word
) noexcept nogil:
    """Replace one phoneme throughout a word, unless it cannot be paired with its letters.

    If the phoneme is said more often than it is spelt, a doubled one can share a letter.
    """
    cdef symbol_t* symbols = symbols_of(word)
    cdef Py_ssize_t index, surplus = 0, doubled = 0
    for index in range(length_of(word)):
        if symbols[index] == phoneme:
            surplus += 1
            if index > 0 and symbols[index - 1] == phoneme:
                doubled += 1
    for index in range(length_of(letters)):
        if distinctions.phoneme_of[symbols_of(letters)[index]] == phoneme:
            surplus -= 1
    if not 0 <= surplus <= doubled:
        return

    cdef const symbol_t* letter = symbols_of(letters)
    for index in range(length_of(word)):
        if symbols[index] != phoneme:
            continue
        while distinctions.phoneme_of[letter[0]] != phoneme:
            letter += 1
        symbols[index] = distinctions.symbol_of[letter[0]]
        if surplus > 0 and index + 1 < length_of(word) and symbols[index + 1] == phoneme:
            surplus -= 1
        else:
            letter += 1
