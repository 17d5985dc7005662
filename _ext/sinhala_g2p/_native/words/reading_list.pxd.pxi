"""Declares `ReadingList`, which holds readings as symbols, each with its confidence.

Uses nothing from the other fragments.
"""

from libc.string cimport memcmp

from sinhala_g2p._native.buffer cimport (
    Buffer,
    WordBuffer,
    append,
    free_buffer,
    init_buffer,
    length_of,
    set_word,
    symbol_t,
    symbols_of,
)

cdef struct ScoredReading:
    Py_ssize_t start  # The index of its first symbol in `ReadingList.symbols`.
    Py_ssize_t length
    double confidence

cdef struct ReadingList:
    Buffer symbols
    Buffer readings  # An array of `ScoredReading`.


cdef inline void init_readings(ReadingList* readings) noexcept nogil:
    init_buffer(&readings.symbols)
    init_buffer(&readings.readings)


cdef inline void free_readings(ReadingList* readings) noexcept nogil:
    free_buffer(&readings.symbols)
    free_buffer(&readings.readings)


cdef inline void clear_readings(ReadingList* readings) noexcept nogil:
    readings.symbols.size = 0
    readings.readings.size = 0


cdef inline Py_ssize_t count_readings(const ReadingList* readings) noexcept nogil:
    return readings.readings.size // sizeof(ScoredReading)


cdef inline void keep_first_readings(ReadingList* readings, Py_ssize_t count) noexcept nogil:
    readings.readings.size = min(count_readings(readings), count) * sizeof(ScoredReading)


cdef inline ScoredReading* reading_at(const ReadingList* readings, Py_ssize_t index) noexcept nogil:
    return <ScoredReading*>readings.readings.data + index


cdef inline symbol_t* reading_symbols(const ReadingList* readings, Py_ssize_t index) noexcept nogil:
    return <symbol_t*>readings.symbols.data + reading_at(readings, index).start


cdef inline int load_reading(
    WordBuffer* word, const ReadingList* readings, Py_ssize_t index
) except -1 nogil:
    """Replace a word's symbols with those of one of the readings."""
    return set_word(word, reading_symbols(readings, index), reading_at(readings, index).length)


cdef inline int add_reading(
    ReadingList* readings, const WordBuffer* word, double confidence
) except -1 nogil:
    """Add a copy of a word's symbols to the end of the list."""
    cdef ScoredReading reading = ScoredReading(
        start=readings.symbols.size // sizeof(symbol_t),
        length=length_of(word),
        confidence=confidence,
    )
    append(&readings.symbols, symbols_of(word), word.current.size)
    return append(&readings.readings, &reading, sizeof(ScoredReading))


cdef inline ScoredReading* find_reading(
    const ReadingList* readings, const WordBuffer* word
) noexcept nogil:
    """Return the reading that has a word's symbols, or NULL if the list has none."""
    cdef Py_ssize_t index
    for index in range(count_readings(readings)):
        if (
            reading_at(readings, index).length == length_of(word)
            and memcmp(reading_symbols(readings, index), symbols_of(word), word.current.size) == 0
        ):
            return reading_at(readings, index)
    return NULL
