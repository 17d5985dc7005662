"""Takes one word from its letters to its phonemes."""

cimport cython
from libc.string cimport memcmp, memcpy, memmove

from sinhala_g2p._native.arrays cimport buffer_address
from sinhala_g2p._native.buffer cimport (
    append_byte,
    begin_rewrite,
    free_buffer,
    free_word,
    end_rewrite,
    length_of,
    init_buffer,
    init_word,
    reserve,
    symbols_of,
)
from sinhala_g2p._native.platform cimport to_lowercase
from sinhala_g2p._native.rules cimport dump_word, load_word


@cython.final
cdef class Pronouncer:
    """Repair and respelling, then the lexicon or else the model, then the changes where words join.

    Each method leaves the phonemes in `word`, and returns where they came from.
    """

    def __cinit__(
        self,
        Script script not None,
        Trie lexicon not None,
        Trie misspellings not None,
        Trie exceptions not None,
        readings,
        Stage model not None,
        Stage joining not None,
        symbol_t link,
        Latin latin,
    ):
        self.script = script
        self.lexicon, self.misspellings, self.exceptions = lexicon, misspellings, exceptions
        self.tables = readings
        self.readings = <const symbol_t*>buffer_address(readings, 2)
        self.model = model
        self.joining = joining
        self.link = link
        self.latin = latin

    def look_up(self, str letters not None):
        """The letters that are meant, and the offsets of their readings and their stem, or 0."""
        cdef WordBuffer word
        cdef TrieMatch found
        cdef WordKey key
        init_word(&word)
        try:
            load_word(&word, letters, self.script.alphabet_size)
            open_letters(self, &key, &word, 0, length_of(&word))
            look_up_letters(self, &word, &key, IN_ANY, &found)
            return dump_word(&word), found.value, found.stem
        finally:
            free_word(&word)

    def say(self, str text not None):
        """The symbols of a word's phonemes, and whether a lexicon had a part in them."""
        cdef WordBuffer word
        cdef Buffer data, spelling
        init_word(&word)
        init_buffer(&data)
        init_buffer(&spelling)
        try:
            encode_utf8(text, &data)
            append_byte(&data, c"\n")
            source = self.pronounce(Text(data.data, data.size - 1), 0, &word, &spelling)
            return dump_word(&word), source == LISTED
        finally:
            free_word(&word)
            free_buffer(&data)
            free_buffer(&spelling)

    cdef int pronounce(
        self, Text text, uint32_t variant, WordBuffer* word, Buffer* spelling
    ) except -1 nogil:
        """Of any text that white space follows."""
        cdef Category category
        cdef TrieMatch found
        cdef WordKey key
        if self.script.load_if_word(text, word.now, 0):
            self.script.repair.apply(word)
            open_letters(self, &key, word, 0, length_of(word))
            if look_up_letters(self, word, &key, IN_ANY, &found):
                self.model.apply(word)
            return self.amend(word, found, variant)
        spelling.size = 0
        if self.script.cut(text.start, &category) == text.start + text.size and category == LATIN:
            self.script.spell(text, spelling)
        if self.recall(word, spelling, variant):
            return LISTED
        if self.latin is None or variant >> JOIN_BITS:
            return DERIVED
        return SPELT if self.latin.say(text, word) else DERIVED

    cdef list tries(self):
        return [self.lexicon, self.misspellings, self.exceptions]

    cdef Py_ssize_t respell(
        self, WordBuffer* words, Py_ssize_t start, uint32_t misspelling
    ) except -1 nogil:
        """Change the letters from `start` on, and return how many were put in."""
        cdef Py_ssize_t dropped = self.readings[misspelling]
        cdef const symbol_t* meant = self.readings + misspelling + 1 + dropped
        reserve(words.now, meant[0] * sizeof(symbol_t))
        cdef symbol_t* letters = symbols_of(words) + start
        cdef Py_ssize_t kept = length_of(words) - start - dropped
        memmove(letters + meant[0], letters + dropped, kept * sizeof(symbol_t))
        memcpy(letters, meant + 1, meant[0] * sizeof(symbol_t))
        words.now.size = (start + meant[0] + kept) * sizeof(symbol_t)
        return meant[0]

    cdef int amend(self, WordBuffer* word, TrieMatch found, uint32_t variant) except -1 nogil:
        """Of a word of the language, given what the model and the lexicon have for it."""
        cdef const symbol_t* stem = self.readings + found.stem
        cdef uint32_t reading = max(found.value, variant >> JOIN_BITS)
        cdef bint is_listed = reading != 0
        if reading:
            replace_start(word, length_of(word), self.readings + reading)
        elif found.stem and starts_with(word, stem):
            replace_start(word, stem[0], stem + 1 + stem[0])
            is_listed = True
        if variant & (JOINS_PREVIOUS | JOINS_NEXT) and length_of(word):
            self.join(word, variant)
        return is_listed

    cdef int join(self, WordBuffer* word, uint32_t sides) except -1 nogil:
        mark_joins(word, self.link, sides)
        return self.joining.apply(word)

    cdef int recall(self, WordBuffer* word, Buffer* spelling, uint32_t variant) except -1 nogil:
        """Of anything else: the chosen reading, or the lexicon's for it in small letters."""
        cdef uint32_t* points = <uint32_t*>spelling.data
        cdef Py_ssize_t at, length = spelling.size // sizeof(uint32_t)
        for at in range(length):
            points[at] = to_lowercase(points[at])
        cdef uint32_t reading = variant >> JOIN_BITS or trie_find(self.lexicon, points, length).value
        reading = reading or trie_find(self.exceptions, points, length).value
        replace_start(word, length_of(word), self.readings + reading)
        return length_of(word) > 0


cdef inline bint starts_with(const WordBuffer* word, const symbol_t* start) noexcept nogil:
    return start[0] <= length_of(word) and not memcmp(
        symbols_of(word), start + 1, start[0] * sizeof(symbol_t)
    )


cdef int replace_start(WordBuffer* word, Py_ssize_t dropped, const symbol_t* start) except -1 nogil:
    cdef Py_ssize_t kept = length_of(word) - dropped
    cdef symbol_t* out = begin_rewrite(word, start[0] + kept)
    memcpy(out, start + 1, start[0] * sizeof(symbol_t))
    memcpy(out + start[0], symbols_of(word) + dropped, kept * sizeof(symbol_t))
    end_rewrite(word, out + start[0] + kept)
    return 0


cdef int mark_joins(WordBuffer* word, symbol_t link, uint32_t variant) except -1 nogil:
    cdef symbol_t* out = begin_rewrite(word, length_of(word) + 2)
    out[0] = link
    out += (variant & JOINS_PREVIOUS) != 0
    memcpy(out, symbols_of(word), word.now.size)
    out += length_of(word)
    out[0] = link
    end_rewrite(word, out + ((variant & JOINS_NEXT) != 0))
    return 0
