"""Takes one word from letters to written phonemes."""

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc.string cimport memcmp, memcpy

from sinhala_g2p._native.automaton cimport dump_word, load_word
from sinhala_g2p._native.buffer cimport (
    BOUNDARY,
    begin_rewrite,
    close_buffer,
    close_word,
    end_rewrite,
    length_of,
    open_buffer,
    open_word,
    room,
    symbols_of,
)


@cython.final
cdef class Notation:
    """How phonemes are written: last rewrites, then each symbol's text and what follows it.

    No word holds the symbols 0 and BOUNDARY, so their spellings open and close every word.
    """

    def __cinit__(self, Stage finish not None, list spellings not None, list separators not None):
        cdef Spelling* entry
        cdef bytes text
        self.finish = finish
        self.spellings = entry = <Spelling*>PyMem_Calloc(2 * len(spellings), sizeof(Spelling))
        if self.spellings == NULL:
            raise MemoryError
        for spelling, separator in zip(spellings, separators, strict=True):
            for encoding in "utf-16-le", "utf-8":
                text = (spelling + separator).encode(encoding)
                if len(text) > SPELLING_BYTES or max(spelling + separator + " ") > "\uffff":
                    raise ValueError(spelling + separator)
                memcpy(entry.text, <const char*>text, len(text))
                entry.size = len(text)
                entry.trailing = len(separator.encode(encoding))
                entry += 1

    def __dealloc__(self):
        PyMem_Free(self.spellings)

    cdef int write(self, Word* word, Buffer* out, bint utf8) except -1 nogil:
        self.finish.apply(word)
        cdef const symbol_t* symbols = symbols_of(word)
        cdef const Spelling* spellings = self.spellings + utf8
        cdef const Spelling* spelling
        cdef Py_ssize_t at, trailing = 0
        cdef char* end = room(out, (length_of(word) + 2) * SPELLING_BYTES)
        end = put(end, &spellings[0])
        for at in range(length_of(word)):
            spelling = &spellings[2 * symbols[at]]
            end = put(end, spelling)
            trailing = spelling.trailing if spelling.size else trailing
        out.size = put(end - trailing, &spellings[2 * BOUNDARY]) - out.data
        return 0


cdef inline char* put(char* end, const Spelling* spelling) noexcept nogil:
    memcpy(end, spelling, sizeof(Spelling))
    return end + spelling.size


@cython.final
cdef class Pronouncer:
    """Repair, then the lexicon or else the model, then the changes where words join."""

    def __cinit__(
        self,
        const uint16_t[::1] characters not None,
        Stage repair not None,
        Vocabulary vocabulary not None,
        Stage model not None,
        Stage joining not None,
        symbol_t link,
        Py_ssize_t alphabet_size,
    ):
        if characters.shape[0] != CHARACTERS:
            raise ValueError("the table of characters has the wrong size")
        self.characters = characters
        self.repair = repair
        self.vocabulary = vocabulary
        self.model = model
        self.joining = joining
        self.link = link
        self.alphabet_size = alphabet_size

    def letters(self, str text not None):
        """The symbols of the word's repaired spelling."""
        cdef Word word
        open_word(&word)
        try:
            self.load(&word, text)
            return dump_word(&word)
        finally:
            close_word(&word)

    def say(self, str text not None, Notation notation not None, int joins=0):
        """The written phonemes of a word, and whether a lexicon had a part in them."""
        cdef Word word
        cdef Buffer out
        cdef bint listed
        open_word(&word)
        open_buffer(&out)
        try:
            self.load(&word, text)
            listed = self.convert(&word, self.vocabulary.find(&word), joins)
            notation.write(&word, &out, True)
            return out.data[:out.size].decode("utf-8"), listed
        finally:
            close_word(&word)
            close_buffer(&out)

    def spell(self, str phonemes not None, Notation notation not None):
        """Write phonemes that are given as symbols."""
        cdef Word word
        cdef Buffer out
        open_word(&word)
        open_buffer(&out)
        try:
            load_word(&word, phonemes, self.alphabet_size)
            notation.write(&word, &out, True)
            return out.data[:out.size].decode("utf-8")
        finally:
            close_word(&word)
            close_buffer(&out)

    cdef int load(self, Word* word, str text) except -1:
        cdef symbol_t* out = begin_rewrite(word, len(text))
        cdef Py_UCS4 character
        for character in text:
            if character < CHARACTERS and OTHER < self.characters[character] < INVISIBLE:
                out[0] = self.characters[character]
                out += 1
        end_rewrite(word, out)
        return self.repair.apply(word)

    cdef int convert(self, Word* word, Found found, int joins) except -1 nogil:
        """Turn repaired letters into phonemes. Returns whether the vocabulary gave any."""
        cdef bint listed = found.reading != NULL
        if listed:
            replace_start(word, length_of(word), found.reading)
        else:
            self.model.apply(word)
            if found.stem != NULL and starts_with(word, found.stem):
                replace_start(word, found.stem[0], found.stem + 1 + found.stem[0])
                listed = True
        if joins:
            mark_joins(word, self.link, joins)
            self.joining.apply(word)
        return listed


cdef inline bint starts_with(const Word* word, const symbol_t* start) noexcept nogil:
    return start[0] <= length_of(word) and not memcmp(
        symbols_of(word), start + 1, start[0] * sizeof(symbol_t)
    )


cdef int replace_start(Word* word, Py_ssize_t dropped, const symbol_t* start) except -1 nogil:
    cdef Py_ssize_t kept = length_of(word) - dropped
    cdef symbol_t* out = begin_rewrite(word, start[0] + kept)
    memcpy(out, start + 1, start[0] * sizeof(symbol_t))
    memcpy(out + start[0], symbols_of(word) + dropped, kept * sizeof(symbol_t))
    end_rewrite(word, out + start[0] + kept)
    return 0


cdef int mark_joins(Word* word, symbol_t link, int joins) except -1 nogil:
    cdef symbol_t* out = begin_rewrite(word, length_of(word) + 2)
    out[0] = link
    out += (joins & JOINS_PREVIOUS) != 0
    memcpy(out, symbols_of(word), word.now.size)
    out += length_of(word)
    out[0] = link
    end_rewrite(word, out + ((joins & JOINS_NEXT) != 0))
    return 0
