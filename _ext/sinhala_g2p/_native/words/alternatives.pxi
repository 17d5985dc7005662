"""Finds the likeliest readings of a corpus's words, without making a Python object for each.

This is the fast path of `Pronouncer.alternatives`, in `words/pronouncer.py`. It takes the words
that the model says, which are nearly all. It leaves to Python those that are listed, inflected from
a listed word or in other letters.

Uses these names from the other fragments:
    pronouncer.pxd.pxi: Pronouncer, look_up_word, set_word_key, IN_ANY, NO_READING
    ranker.pxi: Ranker, readings_as_list
    reading_list.pxd.pxi: ReadingList, ScoredReading, and its functions
    strings.pxd.pxi: encode_utf8
    trie.pxd.pxi: TrieMatch, WordKey
"""

cimport cython
from libc.string cimport memcpy

from sinhala_g2p._native.buffer cimport (
    Buffer,
    WordBuffer,
    append_byte,
    free_buffer,
    free_word,
    init_buffer,
    init_word,
    length_of,
    set_word,
    symbols_of,
)
from sinhala_g2p._native.rules cimport Stage, load_word
from sinhala_g2p._native.utf8 cimport Text, as_str, text_equals, text_from


@cython.final
cdef class AlternativesFinder:
    """Gives a word up to `limit` readings, best first, in the symbols that a `Notation` takes.

    `find_in_python` takes a word, and returns the symbols and the confidence of each reading. It is
    given every word unless one of the `use_` methods has been called.
    """

    def __cinit__(
        self, Pronouncer pronouncer not None, Py_ssize_t limit, double weight, find_in_python
    ):
        init_word(&self.written)
        init_word(&self.word)
        self.pronouncer = pronouncer
        self.limit = limit
        self.weight = weight
        self.find_in_python = find_in_python

    def __dealloc__(self):
        free_word(&self.written)
        free_word(&self.word)

    def use_ranker(self, Ranker ranker not None, Py_ssize_t path_limit):
        """Take the readings of a weighted model from so many of its best paths."""
        self.runs_model = True
        self.ranker = ranker
        self.path_limit = path_limit

    def use_rules(self, list rules not None):
        """Take the model's one reading with a weight of 1, and what each rule makes of it."""
        self.runs_model = True
        self.rules = rules

    def readings(self, str word not None):
        """Return the symbols and the confidence of each of a word's readings."""
        cdef ReadingList readings
        cdef Buffer data
        init_readings(&readings)
        init_buffer(&data)
        try:
            encode_utf8(word, &data)
            append_byte(&data, c"\n")
            self.find(Text(data.data, data.size - 1), &readings)
            return readings_as_list(&readings, &self.word)
        finally:
            free_readings(&readings)
            free_buffer(&data)

    cdef int find(self, Text text, ReadingList* readings) except -1:
        """Replace the readings in a list with those of a text, which must be in a `Buffer`."""
        clear_readings(readings)
        if self.runs_model and find_by_model(self, text, readings):
            return 0
        for symbols, confidence in self.find_in_python(as_str(text)):
            load_word(&self.word, symbols, self.pronouncer.script.alphabet_size)
            add_reading(readings, &self.word, confidence)
        return 0


cdef bint find_by_model(AlternativesFinder finder, Text text, ReadingList* readings) except -1:
    """Add a word's readings to an empty list, or return False if it is one for Python."""
    cdef WordBuffer* word = &finder.word
    cdef TrieMatch found
    if not load_if_unlisted(finder, text, &found):
        return False
    cdef bint is_respelt = not text_equals(
        text_from(word.current, 0), text_from(finder.written.current, 0)
    )

    if finder.ranker is not None:
        (<Ranker>finder.ranker).rank(word, finder.path_limit, readings)
        rank_after_first(readings)
        load_reading(word, readings, 0)
    else:
        finder.pronouncer.model.apply(word)
        add_reading(readings, word, 1.0)
    if finder.pronouncer.finish_word(word, found, 0):  # A listed stem makes the reading certain.
        clear_readings(readings)
        add_reading(readings, word, 1.0)
    elif finder.rules:
        apply_alternative_rules(finder, readings)

    keep_first_readings(readings, finder.limit)
    if is_respelt:
        add_literal_reading(finder, readings)
        keep_first_readings(readings, finder.limit)
    if finder.pronouncer.distinctions is not None:
        distinguish_readings(finder.pronouncer, text, readings, word)
    return True


cdef bint load_if_unlisted(AlternativesFinder finder, Text text, TrieMatch* found) except -1:
    """Load a word's letters, as written and as respelt, and return whether the model says them.

    If so, `found` has any stem that is listed for the word.
    """
    cdef Pronouncer pronouncer = finder.pronouncer
    cdef WordBuffer* word = &finder.word
    cdef WordKey key
    if not pronouncer.script.load_if_word(text, word.current, 0):
        return False
    pronouncer.script.repair.apply(word)
    set_word(&finder.written, symbols_of(word), length_of(word))
    set_word_key(pronouncer, &key, word, 0, length_of(word))
    look_up_word(pronouncer, word, &key, IN_ANY, found)
    return key.length > 0 and found.value == NO_READING and not pronouncer.has_listed_base(&key)


cdef void rank_after_first(ReadingList* readings) noexcept:
    """Sort all readings but the first, as `rank_after_first` in `words/models/readings.py` does."""
    cdef ScoredReading* ranked = reading_at(readings, 0)
    cdef Py_ssize_t index
    cdef Py_ssize_t kept = 1
    for index in range(1, count_readings(readings)):
        if ranked[index].length > 0:
            ranked[kept] = ranked[index]
            insert_after_first(ranked, kept)
            kept += 1
    keep_first_readings(readings, kept)


cdef inline void insert_after_first(ScoredReading* ranked, Py_ssize_t index) noexcept:
    """Move a reading up among the sorted ones before it, with no more confidence than the first."""
    cdef ScoredReading reading = ranked[index]
    reading.confidence = min(reading.confidence, ranked[0].confidence)
    while ranked[index - 1].confidence < reading.confidence:
        ranked[index] = ranked[index - 1]
        index -= 1
    ranked[index] = reading


cdef int apply_alternative_rules(AlternativesFinder finder, ReadingList* readings) except -1:
    """Add what each rule makes of the only reading so far, and make the confidences sum to 1."""
    cdef Stage rule
    cdef Py_ssize_t index
    cdef double total_weight = 1.0
    for rule in finder.rules:
        load_reading(&finder.word, readings, 0)
        rule.apply(&finder.word)
        if find_reading(readings, &finder.word) == NULL:
            add_reading(readings, &finder.word, finder.weight)
            total_weight += finder.weight
    for index in range(count_readings(readings)):
        reading_at(readings, index).confidence /= total_weight
    return 0


cdef int add_literal_reading(AlternativesFinder finder, ReadingList* readings) except -1:
    """Give a respelt word the reading of its written letters too, and keep the readings sorted."""
    cdef Py_ssize_t index
    for index in range(count_readings(readings)):
        reading_at(readings, index).confidence *= 1 - finder.weight
    finder.pronouncer.model.apply(&finder.written)
    if find_reading(readings, &finder.written) == NULL:
        add_reading(readings, &finder.written, finder.weight)
        insert_after_first(reading_at(readings, 0), count_readings(readings) - 1)
    return 0


cdef int distinguish_readings(
    Pronouncer pronouncer, Text text, ReadingList* readings, WordBuffer* word
) except -1:
    """Put in each reading the symbols that the phone set has for its letters."""
    cdef Py_ssize_t index
    for index in range(count_readings(readings)):
        load_reading(word, readings, index)
        pronouncer.distinguish(text, word)  # This does not change the length.
        memcpy(reading_symbols(readings, index), symbols_of(word), word.current.size)
    return 0
