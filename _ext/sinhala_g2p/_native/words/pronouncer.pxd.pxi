from libc.stdint cimport uint32_t, uint64_t

from sinhala_g2p._native.buffer cimport Buffer, WordBuffer, symbol_t, symbols_of
from sinhala_g2p._native.rules cimport Stage
from sinhala_g2p._native.utf8 cimport Text

# A variant says how a word's neighbours change it. Above these two bits it has a reading that was
# chosen for the word, as an offset in `readings`, or 0.
cdef enum:
    JOINS_PREVIOUS = 1
    JOINS_NEXT = 2
    JOIN_BITS = 2
    UNSAID = 1  # In place of a reading: the text is foreign, whatever its letters.
    SILENT = 2  # The same for markup, which is not said and has no output.

# Where the phonemes of a word came from.
cdef enum:
    DERIVED
    LISTED  # A lexicon had a part in them.
    SPELT  # They are the names of Latin letters.

# Bits for the tries that may have a word, as a sieve of `Pronouncer.tries` gives them.
cdef enum:
    IN_LEXICON = 1
    IN_MISSPELLINGS = 2
    IN_EXCEPTIONS = 4
    IN_ANY = 7


cdef class Pronouncer:
    cdef Script script
    # Each gives an offset in `readings` for a spelling.
    cdef Trie lexicon  # The user's.
    cdef Trie misspellings
    cdef Trie exceptions  # The model's.
    # A reading is a length and then that many symbols. A listed word has its readings and then an
    # empty one. A stem has two: the phonemes to take away from the start of what the model gives,
    # and those to put in. A misspelling has the same two, of letters. The exceptions come first,
    # then the chosen readings and then the user's, so that of two offsets the higher wins.
    cdef const symbol_t* readings
    cdef Stage model
    cdef Stage joining
    cdef Latin latin  # None unless words in Latin letters are said.
    cdef symbol_t link
    cdef object tables  # Keeps alive what `readings` points into.

    cdef int pronounce(
        self, Text text, uint32_t variant, WordBuffer* word, Buffer* spelling
    ) except -1 nogil
    cdef list tries(self)
    cdef Py_ssize_t respell(
        self, WordBuffer* words, Py_ssize_t start, uint32_t misspelling
    ) except -1 nogil
    cdef int amend(self, WordBuffer* word, TrieMatch found, uint32_t variant) except -1 nogil
    cdef int join(self, WordBuffer* word, uint32_t sides) except -1 nogil
    cdef int recall(self, WordBuffer* word, Buffer* spelling, uint32_t variant) except -1 nogil


cdef inline void open_letters(
    Pronouncer pronouncer, WordKey* key, const WordBuffer* words, Py_ssize_t start, Py_ssize_t length
) noexcept nogil:
    key[0] = WordKey(symbols_of(words) + start, length, pronouncer.script.points)


cdef inline Py_ssize_t look_up_letters(
    Pronouncer pronouncer, WordBuffer* words, WordKey* key, uint64_t tries, TrieMatch* found
) except -1 nogil:
    """Find what is listed for one of the words, and return its length, which respelling can change.

    Only some `tries` are worth a look. A word that the user has listed is not respelt.
    """
    cdef Py_ssize_t length, start = key.symbols - symbols_of(words)
    cdef uint32_t own = trie_find_word(pronouncer.lexicon, key).value if tries & IN_LEXICON else 0
    cdef TrieMatch slip = TrieMatch(0, 0)
    if tries & IN_MISSPELLINGS and not own:
        slip = trie_find_word(pronouncer.misspellings, key)
    if slip.value | slip.stem:
        length = key.length - pronouncer.readings[slip.value or slip.stem]
        length += pronouncer.respell(words, start, slip.value or slip.stem)
        open_letters(pronouncer, key, words, start, length)
        own, tries = trie_find_word(pronouncer.lexicon, key).value, IN_ANY
    found[0] = trie_find_word(pronouncer.exceptions, key) if tries & IN_EXCEPTIONS else TrieMatch(0, 0)
    found.value = own or found.value
    return key.length
