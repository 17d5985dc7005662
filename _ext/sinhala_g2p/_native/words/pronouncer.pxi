"""Takes one word from its letters to its phonemes. `words/pronouncer.py` lists the steps.

`Pronouncer.pronounce` shows the whole way. The scanner takes the same steps for a batch of words
at a time, which is why they are separate methods.

Uses these names from the other fragments:
    distinctions.pxd.pxi: Distinctions
    inflection.pxi: find_listed_base, replace_base, say_inflected
    latin.pxd.pxi: LatinPronouncer
    script.pxd.pxi: Category, Script, LATIN
    strings.pxd.pxi: encode_utf8
    trie.pxd.pxi: Trie, TrieMatch, WordKey, trie_find
"""

cimport cython
from libc.string cimport memcmp, memcpy, memmove

from sinhala_g2p._native.arrays cimport buffer_address
from sinhala_g2p._native.buffer cimport (
    append_byte,
    begin_rewrite,
    end_rewrite,
    free_buffer,
    free_word,
    init_buffer,
    init_word,
    length_of,
    reserve,
    symbols_of,
)
from sinhala_g2p._native.platform cimport to_lowercase
from sinhala_g2p._native.rules cimport dump_word, load_word

# One of the strings in the array of readings.
cdef struct StoredString:
    const symbol_t* symbols
    Py_ssize_t length


@cython.final
cdef class Pronouncer:
    """Repairs and respells a word, looks it up or runs the model, and joins it to others."""

    def __cinit__(
        self,
        *,
        Script script not None,
        Trie lexicon not None,
        Trie misspellings not None,
        Trie exceptions not None,
        readings,
        Stage model not None,
        Stage joining not None,
        symbol_t link,
        LatinPronouncer latin,
        Trie name_endings=None,
        Distinctions distinctions=None,
    ):
        self.script = script
        self.lexicon = lexicon
        self.misspellings = misspellings
        self.exceptions = exceptions
        self.owners = readings
        self.readings = <const symbol_t*>buffer_address(readings, sizeof(symbol_t))
        self.model = model
        self.joining = joining
        self.link = link
        self.latin = latin
        self.name_endings = name_endings
        self.distinctions = distinctions

    def look_up(self, str letters not None):
        """Return a word's respelt letters, and the offsets of its readings and its stem, or 0."""
        cdef WordBuffer word
        cdef TrieMatch found
        cdef WordKey key
        init_word(&word)
        try:
            load_word(&word, letters, self.script.alphabet_size)
            set_word_key(self, &key, &word, 0, length_of(&word))
            look_up_word(self, &word, &key, IN_ANY, &found)
            return dump_word(&word), found.value, found.stem
        finally:
            free_word(&word)

    def is_inflected(self, str letters not None):
        """Return whether some respelt letters are an inflected form of a word in the lexicon."""
        cdef WordBuffer word
        cdef WordKey key
        init_word(&word)
        try:
            load_word(&word, letters, self.script.alphabet_size)
            set_word_key(self, &key, &word, 0, length_of(&word))
            return self.has_listed_base(&key)
        finally:
            free_word(&word)

    def inflect(self, str base not None, str listed not None, str form not None):
        """Return the phonemes of a form of a base, given as letters, that has these phonemes."""
        cdef WordBuffer unlisted, word, phonemes
        init_word(&unlisted)
        init_word(&word)
        init_word(&phonemes)
        try:
            load_word(&unlisted, base, self.script.alphabet_size)
            load_word(&word, form, self.script.alphabet_size)
            load_word(&phonemes, listed, self.script.alphabet_size)
            self.model.apply(&unlisted)
            self.model.apply(&word)
            replace_base(
                &word, &unlisted, StoredString(symbols_of(&phonemes), length_of(&phonemes))
            )
            return dump_word(&word)
        finally:
            free_word(&unlisted)
            free_word(&word)
            free_word(&phonemes)

    def say(self, str text not None):
        """Return the symbols of a word's phonemes."""
        cdef WordBuffer word
        cdef Buffer data, spelling
        init_word(&word)
        init_buffer(&data)
        init_buffer(&spelling)
        try:
            encode_utf8(text, &data)
            append_byte(&data, c"\n")
            self.pronounce(Text(data.data, data.size - 1), 0, &word, &spelling)
            return dump_word(&word)
        finally:
            free_word(&word)
            free_buffer(&data)
            free_buffer(&spelling)

    def distinguished(self, str text not None, str phonemes not None):
        """Return a word's phonemes with the symbols that the phone set has for their letters."""
        cdef WordBuffer word
        cdef Buffer data
        init_word(&word)
        init_buffer(&data)
        try:
            encode_utf8(text, &data)
            append_byte(&data, c"\n")
            load_word(&word, phonemes, self.script.alphabet_size)
            if self.distinctions is not None:
                self.distinguish(Text(data.data, data.size - 1), &word)
            return dump_word(&word)
        finally:
            free_word(&word)
            free_buffer(&data)

    cdef int pronounce(
        self, Text text, uint32_t variant, WordBuffer* word, Buffer* spelling
    ) except -1 nogil:
        """Put the phonemes of a text in `word`, and return `DERIVED`, `LISTED` or `SPELT`.

        A text that cannot be said gets no phonemes. White space must follow the text, and
        `spelling` is scratch space.
        """
        cdef Category category
        cdef TrieMatch found
        cdef WordKey key
        if self.script.load_if_word(text, word.current, 0):
            self.script.repair.apply(word)
            set_word_key(self, &key, word, 0, length_of(word))
            look_up_word(self, word, &key, IN_ANY, &found)
            if self.has_listed_base(&key):
                self.say_if_listed(word)
                self.finish_word(word, TrieMatch(NO_READING, NO_READING), variant)
                return LISTED
            if key.length > 0:
                self.model.apply(word)
            return LISTED if self.finish_word(word, found, variant) else DERIVED

        spelling.size = 0
        cdef const char* atom_end = self.script.scan_atom(text.start, &category)
        if category == LATIN and atom_end == text.start + text.size:
            self.script.spell(text, spelling)
        if self.look_up_non_word(word, spelling, variant):
            return LISTED
        if self.latin is None or chosen_reading(variant) != NO_READING:
            return DERIVED
        return SPELT if self.latin.pronounce(text, word) else DERIVED

    cdef bint has_listed_base(self, const WordKey* word) noexcept nogil:
        """Return whether a word is not in the user's lexicon, but is a form of one that is."""
        if self.name_endings is None or find_listed_base(self, word).reading == NO_READING:
            return False
        return trie_find_word(self.lexicon, word).value == NO_READING

    cdef int say_if_listed(self, WordBuffer* word) except -1 nogil:
        """Replace a word's letters with the user's phonemes, and return whether the user gave any.

        That can be for the word itself or for its base.
        """
        cdef WordKey key
        set_word_key(self, &key, word, 0, length_of(word))
        cdef uint32_t reading = trie_find_word(self.lexicon, &key).value
        if reading != NO_READING:
            replace_prefix(word, length_of(word), stored_string(self.readings, reading))
        elif self.has_listed_base(&key):
            say_inflected(self, word, find_listed_base(self, &key))
        else:
            return False
        return True

    cdef int load_spoken_letters(self, Text text, WordBuffer* word) except -1 nogil:
        """Load a word's letters as its model gets them, and return how many there are.

        There are none if the text is no word of the language.
        """
        cdef WordKey key
        cdef TrieMatch found
        if not self.script.load_if_word(text, word.current, 0):
            return 0
        self.script.repair.apply(word)
        set_word_key(self, &key, word, 0, length_of(word))
        return look_up_word(self, word, &key, IN_LEXICON | IN_MISSPELLINGS, &found)

    cdef int distinguish(self, Text text, WordBuffer* word) except -1 nogil:
        """Apply `distinctions`, which must not be None, to the phonemes of a text."""
        cdef WordBuffer letters
        init_word(&letters)
        try:
            if self.load_spoken_letters(text, &letters):
                self.distinctions.apply(&letters, word)
        finally:
            free_word(&letters)
        return 0

    cdef list tries(self):
        """Return the tries, for a `BloomFilter` to be made of."""
        return [self.lexicon, self.misspellings, self.exceptions]

    cdef Py_ssize_t respell(
        self, WordBuffer* words, Py_ssize_t start, uint32_t misspelling
    ) except -1 nogil:
        """Correct the start of one of the words in a buffer, and move the rest to fit.

        Returns how many letters were inserted.
        """
        cdef StoredString removed = stored_string(self.readings, misspelling)
        cdef StoredString inserted = next_stored_string(removed)
        reserve(words.current, inserted.length * sizeof(symbol_t))
        cdef symbol_t* letters = symbols_of(words) + start
        cdef Py_ssize_t kept = length_of(words) - start - removed.length
        memmove(letters + inserted.length, letters + removed.length, kept * sizeof(symbol_t))
        memcpy(letters, inserted.symbols, inserted.length * sizeof(symbol_t))
        words.current.size = (start + inserted.length + kept) * sizeof(symbol_t)
        return inserted.length

    cdef int finish_word(self, WordBuffer* word, TrieMatch found, uint32_t variant) except -1 nogil:
        """Apply to the model's phonemes what is listed for a word, and then its joins.

        Returns whether a lexicon or the grammar had a part in the phonemes.
        """
        cdef uint32_t reading = found.value
        cdef StoredString removed
        cdef bint is_listed = False
        if chosen_reading(variant) != NO_READING:
            reading = winning_reading(self.readings, found.value, chosen_reading(variant))
        if reading != NO_READING:
            replace_prefix(word, length_of(word), stored_string(self.readings, reading))
            is_listed = True
        elif found.stem != NO_READING:
            removed = stored_string(self.readings, found.stem)
            if word_has_prefix(word, removed):
                replace_prefix(word, removed.length, next_stored_string(removed))
                is_listed = True
        if variant & (JOINS_PREVIOUS | JOINS_NEXT) and length_of(word) > 0:
            self.join(word, variant)
        return is_listed

    cdef int join(self, WordBuffer* word, uint32_t sides) except -1 nogil:
        """Put a link on each joined side of a word's phonemes, and apply the rules for joins."""
        cdef symbol_t* out = begin_rewrite(word, length_of(word) + 2)
        if sides & JOINS_PREVIOUS:
            out[0] = self.link
            out += 1
        memcpy(out, symbols_of(word), word.current.size)
        out += length_of(word)
        if sides & JOINS_NEXT:
            out[0] = self.link
            out += 1
        end_rewrite(word, out)
        return self.joining.apply(word)

    cdef int look_up_non_word(
        self, WordBuffer* word, Buffer* spelling, uint32_t variant
    ) except -1 nogil:
        """Put in `word` the reading of what is not a word, and return whether there is one.

        That is the grammar's reading, or else a lexicon's for the spelling in small letters.
        """
        cdef uint32_t* lowered = <uint32_t*>spelling.data
        cdef Py_ssize_t index, length = spelling.size // sizeof(uint32_t)
        for index in range(length):
            lowered[index] = to_lowercase(lowered[index])
        cdef uint32_t reading = (
            chosen_reading(variant)
            or trie_find(self.lexicon, lowered, length).value
            or trie_find(self.exceptions, lowered, length).value
        )
        replace_prefix(word, length_of(word), stored_string(self.readings, reading))
        return length_of(word) > 0


cdef inline uint32_t chosen_reading(uint32_t variant) noexcept nogil:
    """Return the offset of the reading that the grammar has chosen, or `NO_READING`."""
    return variant >> JOIN_BITS


cdef uint32_t winning_reading(
    const symbol_t* readings, uint32_t listed, uint32_t chosen
) noexcept nogil:
    """Return the offset of what is said for a listed word whose reading the grammar has chosen.

    The grammar wins over the model's exceptions, whose offsets are lower. It yields to the user's
    first reading, unless the user lists the chosen one too.
    """
    if chosen > listed:
        return chosen
    cdef StoredString wanted = stored_string(readings, chosen)
    cdef StoredString own = stored_string(readings, listed)
    while own.length > 0:
        if own.length == wanted.length:
            if memcmp(own.symbols, wanted.symbols, own.length * sizeof(symbol_t)) == 0:
                return chosen
        own = next_stored_string(own)
    return listed


cdef inline StoredString stored_string(const symbol_t* readings, uint32_t offset) noexcept nogil:
    """Return the string at an offset in the readings, where its length is stored first."""
    return StoredString(symbols=readings + offset + 1, length=readings[offset])


cdef inline StoredString next_stored_string(StoredString string) noexcept nogil:
    """Return the string that is stored right after this one."""
    return stored_string(string.symbols, string.length)


cdef inline bint word_has_prefix(const WordBuffer* word, StoredString prefix) noexcept nogil:
    if prefix.length > length_of(word):
        return False
    return memcmp(symbols_of(word), prefix.symbols, prefix.length * sizeof(symbol_t)) == 0


cdef int replace_prefix(
    WordBuffer* word, Py_ssize_t removed_length, StoredString inserted
) except -1 nogil:
    """Replace so many symbols at the start of a word with a stored string."""
    cdef Py_ssize_t kept = length_of(word) - removed_length
    cdef symbol_t* out = begin_rewrite(word, inserted.length + kept)
    memcpy(out, inserted.symbols, inserted.length * sizeof(symbol_t))
    memcpy(out + inserted.length, symbols_of(word) + removed_length, kept * sizeof(symbol_t))
    end_rewrite(word, out + inserted.length + kept)
    return 0
