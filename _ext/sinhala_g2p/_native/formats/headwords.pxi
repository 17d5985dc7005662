"""Turns the counted words of a corpus into a dictionary's headwords, which are flat arrays.

Uses these names from the other fragments:
    counted_words.pxi: CountedWord, read_counted_word, sort_counts, spelt_form, written_form
    sorting.pxi: Order
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint64_t

from sinhala_g2p._native.buffer cimport (
    Buffer,
    WordBuffer,
    append,
    free_buffer,
    free_word,
    init_buffer,
    init_word,
)
from sinhala_g2p._native.utf8 cimport Text, text_equals, text_from
from sinhala_g2p._native.words cimport (
    AlternativesFinder,
    Notation,
    ReadingList,
    ScoredReading,
    add_reading,
    count_readings,
    free_readings,
    init_readings,
    load_reading,
    reading_at,
)

cdef struct Headword:
    Text word
    uint64_t count  # The number of times that it occurs in the corpus.
    Py_ssize_t first_reading  # The index in `Headwords.readings` of its best. The others follow.
    Py_ssize_t reading_count


@cython.final
cdef class Headwords:
    """The words that can be said, in sorted order, each with its count and its readings.

    Words that are spelt alike make one headword, with the readings of the commonest first.

    counts                  What `WordCounter.counts` returned.
    finder                  Gives the readings of each word.
    notation                Readings that it writes alike are one reading.
    max_readings            The most that a headword has.
    confidence_limit        A word is left out unless its best reading has a lower confidence.
    min_variant_confidence  Any other reading is left out if it has a lower confidence.
    """

    cdef Buffer headwords  # An array of `Headword`.
    cdef ReadingList readings
    cdef Buffer sorted_counts  # The headwords' texts point into it.
    cdef Notation notation
    cdef Py_ssize_t max_readings

    # Working space.
    cdef ReadingList candidates  # The readings of the latest word.
    cdef WordBuffer word
    cdef Buffer candidate_text
    cdef Buffer earlier_text

    def __cinit__(self):
        init_buffer(&self.headwords)
        init_buffer(&self.sorted_counts)
        init_readings(&self.readings)
        init_readings(&self.candidates)
        init_word(&self.word)
        init_buffer(&self.candidate_text)
        init_buffer(&self.earlier_text)

    def __init__(
        self,
        bytes counts not None,
        AlternativesFinder finder not None,
        Notation notation not None,
        *,
        Py_ssize_t max_readings,
        double confidence_limit,
        double min_variant_confidence,
    ):
        cdef CountedWord counted
        cdef const ScoredReading* best
        cdef Headword* headword
        cdef Py_ssize_t rank
        self.notation = notation
        self.max_readings = max_readings
        sort_counts(counts, &self.sorted_counts)
        cdef Text unread = text_from(&self.sorted_counts, 0)
        while unread.size > 0:
            PyErr_CheckSignals()  # So that Ctrl-C need not wait for millions of words.
            counted = read_counted_word(&unread)
            finder.find(written_form(counted.text), &self.candidates)
            best = reading_at(&self.candidates, 0)
            if best.length == 0 or best.confidence >= confidence_limit:
                continue
            headword = self.find_or_add(spelt_form(counted.text))
            headword.count += counted.count
            self.add_if_new(headword, 0)
            for rank in range(1, count_readings(&self.candidates)):
                if reading_at(&self.candidates, rank).confidence >= min_variant_confidence:
                    self.add_if_new(headword, rank)

    def __dealloc__(self):
        free_buffer(&self.headwords)
        free_buffer(&self.sorted_counts)
        free_readings(&self.readings)
        free_readings(&self.candidates)
        free_word(&self.word)
        free_buffer(&self.candidate_text)
        free_buffer(&self.earlier_text)

    cdef inline Py_ssize_t length(self) noexcept:
        return self.headwords.size // sizeof(Headword)

    cdef inline Headword* at(self, Py_ssize_t index) noexcept:
        return <Headword*>self.headwords.data + index

    cdef Headword* find_or_add(self, Text word) except NULL:
        """Return the last headword if it is this word, or else a new one with no readings."""
        cdef Headword headword = Headword(word, 0, count_readings(&self.readings), 0)
        if self.length() == 0 or not text_equals(self.at(self.length() - 1).word, word):
            append(&self.headwords, &headword, sizeof(Headword))
        return self.at(self.length() - 1)

    cdef int add_if_new(self, Headword* headword, Py_ssize_t rank) except -1:
        """Give the last headword a candidate, unless it has enough readings or one like it."""
        if headword.reading_count >= self.max_readings:
            return 0
        if headword.reading_count > 0 and self.has_same_phonemes(headword, rank):
            return 0
        load_reading(&self.word, &self.candidates, rank)
        add_reading(&self.readings, &self.word, reading_at(&self.candidates, rank).confidence)
        headword.reading_count += 1
        return 0

    cdef bint has_same_phonemes(self, const Headword* headword, Py_ssize_t rank) except -1:
        """Return whether the notation writes a candidate as it does one of a headword's."""
        cdef Py_ssize_t index
        self.candidate_text.size = 0
        load_reading(&self.word, &self.candidates, rank)
        self.notation.write(&self.word, &self.candidate_text)
        for index in range(headword.first_reading, headword.first_reading + headword.reading_count):
            self.earlier_text.size = 0
            load_reading(&self.word, &self.readings, index)
            self.notation.write(&self.word, &self.earlier_text)
            if text_equals(text_from(&self.candidate_text, 0), text_from(&self.earlier_text, 0)):
                return True
        return False

    cdef void sort_by_count(self, Order order) noexcept:
        """Sort an order of the headwords so that the commonest comes first."""
        cdef Py_ssize_t position
        for position in range(order.count):
            order.items[position].key = ~self.at(order.items[position].index).count
        order.sort_by_key()
