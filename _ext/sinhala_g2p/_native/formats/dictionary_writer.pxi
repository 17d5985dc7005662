"""Fills the templates of a dictionary's format from its headwords.

`DictionaryFormat`, in `sinhala_g2p/formats/dictionaries.py`, describes the templates and fields.

Uses these names from the other fragments:
    counted_words.pxi: append_decimal
    escaper.pxi: Escaper
    headwords.pxi: Headword, Headwords
    segments.pxi: STRESS_LEVELS
    sorting.pxi: Order
"""

cimport cython
from libc.math cimport fabs

from sinhala_g2p._native.buffer cimport (
    Buffer,
    WordBuffer,
    append,
    free_buffer,
    free_word,
    init_buffer,
    init_word,
)
from sinhala_g2p._native.utf8 cimport Text, append_text, as_text, text_from
from sinhala_g2p._native.words cimport (
    Notation,
    Phoneme,
    encode_utf8,
    load_reading,
    next_phoneme,
    reading_at,
)

# Each name is that of a field, in capitals, with `HEADWORD_` before it.
cpdef enum HeadwordField:
    HEADWORD_NOTHING
    HEADWORD_WORD
    HEADWORD_COUNT
    HEADWORD_CONFIDENCE
    HEADWORD_PHONEMES
    HEADWORD_SYLLABLES
    HEADWORD_PRONUNCIATION

# Some literal text, and the field that follows it.
cdef struct HeadwordSegment:
    Text literal
    HeadwordField field

cdef enum:
    DICTIONARY_CHUNK_SIZE = 1 << 18  # In bytes.

# A product that is nearer than this to a half may have been rounded to the wrong side of it.
cdef double ROUNDING_MARGIN = 1e-9


@cython.final
cdef class HeadwordTemplate:
    """A compiled template, which is made from pairs of a literal text and a `HeadwordField`."""

    cdef Buffer segments  # An array of `HeadwordSegment`.
    cdef list literals  # Owns the bytes that the segments point into.

    def __cinit__(self, list segments not None):
        cdef HeadwordSegment segment
        init_buffer(&self.segments)
        self.literals = []
        for literal, field in segments:
            self.literals.append(literal.encode())
            segment = HeadwordSegment(as_text(self.literals[len(self.literals) - 1]), field)
            append(&self.segments, &segment, sizeof(HeadwordSegment))

    def __dealloc__(self):
        free_buffer(&self.segments)


@cython.final
cdef class DictionaryWriter:
    """Writes headwords in a `DictionaryFormat`, with the notations of a `Transcriber`.

    `templates` are the format's `headword_start`, `reading` and `headword_end`, compiled.
    """

    cdef HeadwordTemplate headword_start
    cdef HeadwordTemplate reading
    cdef HeadwordTemplate headword_end
    cdef Escaper word_escaper
    cdef Escaper sound_escaper

    cdef Notation spaced
    cdef Notation marked
    cdef Notation alone

    cdef Text between_phonemes
    cdef Text between_syllables
    cdef Text before_syllable[STRESS_LEVELS]
    cdef Text after_syllable[STRESS_LEVELS]
    cdef list owners  # Owns the bytes that those point into.

    cdef Headwords headwords
    cdef Order order
    cdef Py_ssize_t written_count  # The number of headwords so far.
    cdef Buffer out
    cdef WordBuffer symbols  # Working space.
    cdef Buffer sounds  # A reading as a notation writes it, before it is escaped.

    def __cinit__(self, format, list templates not None, transcriber, Headwords headwords not None):
        init_buffer(&self.out)
        init_word(&self.symbols)
        init_buffer(&self.sounds)
        self.headwords = headwords
        self.order = Order(headwords.length())
        if format.sorts_by_count:
            headwords.sort_by_count(self.order)
        self.headword_start, self.reading, self.headword_end = map(HeadwordTemplate, templates)
        self.word_escaper = <Escaper?>format.word_escaper
        self.sound_escaper = <Escaper?>format.sound_escaper
        self.spaced = <Notation?>transcriber.spaced
        self.marked = <Notation?>transcriber.marked
        self.alone = <Notation?>transcriber.alone
        self.owners = []
        self.between_phonemes = self.keep(format.between_phonemes)
        self.between_syllables = self.keep(format.between_syllables)
        for stress in range(STRESS_LEVELS):
            self.before_syllable[stress] = self.keep(format.before_syllable[stress])
            self.after_syllable[stress] = self.keep(format.after_syllable[stress])

    def __dealloc__(self):
        free_buffer(&self.out)
        free_word(&self.symbols)
        free_buffer(&self.sounds)

    cdef Text keep(self, str text) except *:
        """Return a view of a text in UTF-8, which is valid for as long as the writer lives."""
        cdef bytes encoded = text.encode()
        self.owners.append(encoded)
        return as_text(encoded)

    def next_chunk(self):
        """Return the next headwords in UTF-8, or nothing if all have been written."""
        cdef const Headword* headword
        cdef Py_ssize_t index
        self.out.size = 0
        while self.written_count < self.order.count and self.out.size < DICTIONARY_CHUNK_SIZE:
            headword = self.headwords.at(self.order.items[self.written_count].index)
            self.fill(self.headword_start, headword, headword.first_reading)
            for index in range(headword.reading_count):
                self.fill(self.reading, headword, headword.first_reading + index)
            self.fill(self.headword_end, headword, headword.first_reading)
            self.written_count += 1
        return self.out.data[:self.out.size]

    cdef int fill(
        self, HeadwordTemplate template, const Headword* headword, Py_ssize_t reading
    ) except -1:
        """Append a template, with the fields of a headword and of the reading at an index."""
        cdef const HeadwordSegment* segments = <const HeadwordSegment*>template.segments.data
        cdef Py_ssize_t index
        cdef HeadwordField field
        for index in range(template.segments.size // <Py_ssize_t>sizeof(HeadwordSegment)):
            append_text(&self.out, segments[index].literal)
            field = segments[index].field
            if field == HEADWORD_WORD:
                append_field(&self.out, self.word_escaper, headword.word)
            elif field == HEADWORD_COUNT:
                append_decimal(&self.out, headword.count)
            elif field == HEADWORD_CONFIDENCE:
                append_confidence(
                    &self.out, reading_at(&self.headwords.readings, reading).confidence
                )
            elif field == HEADWORD_PHONEMES:
                append_field(&self.out, self.sound_escaper, self.spell(self.spaced, reading))
            elif field == HEADWORD_PRONUNCIATION:
                append_field(&self.out, self.sound_escaper, self.spell(self.alone, reading))
            elif field == HEADWORD_SYLLABLES:
                self.append_syllables(self.spell(self.marked, reading))
        return 0

    cdef Text spell(self, Notation notation, Py_ssize_t reading) except *:
        """Return a reading in a notation. The text is valid until the next call."""
        self.sounds.size = 0
        load_reading(&self.symbols, &self.headwords.readings, reading)
        notation.write(&self.symbols, &self.sounds)
        return text_from(&self.sounds, 0)

    cdef int append_syllables(self, Text marked) except -1:
        """Append a reading's syllables, given its marked notation. Each phoneme is a field."""
        cdef const char* end = marked.start + marked.size
        cdef Phoneme phoneme = Phoneme(marked.start, 0, False, 0)
        cdef bint has_phoneme = next_phoneme(&phoneme, end)
        cdef int stress
        while has_phoneme:
            stress = phoneme.stress
            if phoneme.opens_syllable:
                append_text(&self.out, self.before_syllable[stress])
            append_field(&self.out, self.sound_escaper, Text(phoneme.start, phoneme.size))
            has_phoneme = next_phoneme(&phoneme, end)
            if has_phoneme and not phoneme.opens_syllable:
                append_text(&self.out, self.between_phonemes)
                continue
            append_text(&self.out, self.after_syllable[stress])
            if has_phoneme:
                append_text(&self.out, self.between_syllables)
        return 0


cdef inline int append_field(Buffer* out, Escaper escaper, Text text) except -1:
    cdef Py_ssize_t start = out.size
    escaper.write(text, out)
    return escaper.finish(out, start)


cdef int append_confidence(Buffer* out, double confidence) except -1:
    """Append a number with three decimal places, as Python would format it."""
    cdef double scaled = confidence * 1000
    if not 0 <= scaled <= 1000 or fabs(scaled - <int>scaled - 0.5) < ROUNDING_MARGIN:
        return encode_utf8(format(confidence, ".3f"), out)
    cdef int thousandths = <int>(scaled + 0.5)
    cdef char[5] digits = [
        c"0" + thousandths // 1000,
        c".",
        c"0" + thousandths // 100 % 10,
        c"0" + thousandths // 10 % 10,
        c"0" + thousandths % 10,
    ]
    return append(out, digits, sizeof(digits))
