"""Declares `Pronouncer`, and looks a word up in its tries.

Uses these names from the other fragments:
    distinctions.pxd.pxi: Distinctions
    latin.pxd.pxi: LatinPronouncer
    script.pxd.pxi: Script
    trie.pxd.pxi: Trie, TrieMatch, WordKey, trie_find_word
"""

from libc.stdint cimport uint32_t, uint64_t

from sinhala_g2p._native.buffer cimport Buffer, WordBuffer, symbol_t, symbols_of
from sinhala_g2p._native.rules cimport Stage
from sinhala_g2p._native.utf8 cimport Text

# A word's variant is a number that says how its neighbours change it, and is 0 if they do not. Its
# two low bits say on which sides the word is joined. The bits above them are the offset of a
# reading that the grammar has chosen for the word, or 0.
cdef enum:
    JOINS_PREVIOUS = 1
    JOINS_NEXT = 2
    JOIN_BITS = 2

# The array of readings starts with three empty ones, so that these offsets can have a meaning.
cdef enum:
    NO_READING = 0
    UNSAID = 1  # The text is foreign, whatever its letters.
    SILENT = 2  # The text is markup, which is not said and has no output.

cpdef enum:
    RESERVED_OFFSETS = 3

# Where the phonemes of a word came from.
cdef enum:
    DERIVED  # A model gave them.
    LISTED  # A lexicon had a part in them.
    SPELT  # They are the names of Latin letters.

# The bits of a `BloomFilter`'s answer, in the order of `Pronouncer.tries`.
cdef enum:
    IN_LEXICON = 1
    IN_MISSPELLINGS = 2
    IN_EXCEPTIONS = 4
    IN_ANY = 7

# A word of the user's lexicon, of which another word is an inflected form.
cdef struct ListedBase:
    uint32_t reading  # Its offset, or NO_READING if there is no such word.
    Py_ssize_t shared_length  # The letters that the form starts with too.
    const symbol_t* last_letters  # Its letters after those.
    Py_ssize_t last_length


cdef class Pronouncer:
    cdef Script script
    # Each trie maps a spelling to an offset in `readings`.
    cdef Trie lexicon  # The user's lexicon.
    cdef Trie misspellings
    cdef Trie exceptions  # The words that the model lists with their readings.
    # By the ending of an inflected form: the last letters that its base may have in its place. It
    # is None if the lexicon is empty.
    cdef Trie name_endings
    # Strings of symbols, each after its length, as `words/word_lists.py` describes. The exceptions
    # come first, then the grammar's readings and then the user's, which `winning_reading` needs.
    cdef const symbol_t* readings
    cdef Stage model  # Rewrites letters as phonemes.
    cdef Stage joining  # Changes the phonemes that are next to the symbol `link`.
    cdef LatinPronouncer latin  # None unless words in Latin letters are said.
    cdef Distinctions distinctions  # None unless the phone set writes phonemes by their letters.
    cdef symbol_t link  # Marks the edge at which a word is joined to its neighbour.
    cdef object owners  # Keeps alive what `readings` points into.

    cdef int pronounce(
        self, Text text, uint32_t variant, WordBuffer* word, Buffer* spelling
    ) except -1 nogil
    cdef bint has_listed_base(self, const WordKey* word) noexcept nogil
    cdef int say_if_listed(self, WordBuffer* word) except -1 nogil
    cdef int load_spoken_letters(self, Text text, WordBuffer* word) except -1 nogil
    cdef int distinguish(self, Text text, WordBuffer* word) except -1 nogil
    cdef list tries(self)
    cdef Py_ssize_t respell(
        self, WordBuffer* words, Py_ssize_t start, uint32_t misspelling
    ) except -1 nogil
    cdef int finish_word(self, WordBuffer* word, TrieMatch found, uint32_t variant) except -1 nogil
    cdef int join(self, WordBuffer* word, uint32_t sides) except -1 nogil
    cdef int look_up_non_word(
        self, WordBuffer* word, Buffer* spelling, uint32_t variant
    ) except -1 nogil


cdef inline uint32_t next_word_reading(Pronouncer pronouncer, uint32_t offset) noexcept nogil:
    """Return the offset of the word that is stored after one with a single reading."""
    return offset + 1 + pronouncer.readings[offset] + 1


cdef inline void set_word_key(
    Pronouncer pronouncer,
    WordKey* key,
    const WordBuffer* words,
    Py_ssize_t start,
    Py_ssize_t length,
) noexcept nogil:
    """Set a key to the letters of one of the words in a buffer."""
    key[0] = WordKey(symbols_of(words) + start, length, pronouncer.script.code_points)


cdef inline Py_ssize_t look_up_word(
    Pronouncer pronouncer, WordBuffer* words, WordKey* key, uint64_t candidates, TrieMatch* found
) except -1 nogil:
    """Respell one of the words in a buffer, find what is listed for it, and return its new length.

    `candidates` has a bit for each trie that may have the word as it is written. A word that the
    user has listed is not respelt.
    """
    cdef Py_ssize_t length, start = key.symbols - symbols_of(words)
    cdef uint32_t users_reading = NO_READING, misspelling = NO_READING
    cdef TrieMatch misspelt
    if candidates & IN_LEXICON:
        users_reading = trie_find_word(pronouncer.lexicon, key).value
    if candidates & IN_MISSPELLINGS and users_reading == NO_READING:
        misspelt = trie_find_word(pronouncer.misspellings, key)
        misspelling = misspelt.value or misspelt.stem
    if misspelling != NO_READING:
        length = key.length - pronouncer.readings[misspelling]  # Less the letters to remove.
        length += pronouncer.respell(words, start, misspelling)
        set_word_key(pronouncer, key, words, start, length)
        users_reading = trie_find_word(pronouncer.lexicon, key).value
        candidates = IN_ANY
    found[0] = TrieMatch(value=NO_READING, stem=NO_READING)
    if candidates & IN_EXCEPTIONS:
        found[0] = trie_find_word(pronouncer.exceptions, key)
    found.value = users_reading or found.value
    return key.length
