from libc.stdint cimport int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t

from sinhala_g2p._native.words cimport Found, Trie

cdef enum:
    MOST_SYMBOLS = 2048
    MOST_TESTS = 1 << 10
    MOST_PHRASES = 200
    SYMBOL_SLOTS = 2 * MOST_SYMBOLS

# The atoms whose symbols decide which lines of a phrase are worth trying.
cdef enum:
    PREVIOUS
    FIRST
    SECOND
    PLACES

# Some lines cannot match unless the atom at this place passes this test. A test of ~n asks instead
# that the atom allows some line of phrase n, whose own filters come first.
cdef struct Filter:
    int64_t phrase
    int64_t place
    int64_t test
    int64_t lines  # A bit for each, counted within the phrase.

# All that an atom's classes come from. Each is the number of a set, at this place in 64 bits.
cdef enum:
    CATEGORY = 0
    KIND = 8
    SHAPE = 16  # From the regular expressions that match its spelling.
    NAME = 32  # From the tables and the quoted words that have its spelling.
    STEM = 48

# What a symbol means for the grammar.
cdef struct Profile:
    uint64_t lines[MOST_PHRASES][PLACES]  # A bit for each line that the atom allows from there.
    uint8_t passes[MOST_TESTS]


cdef class Classes:
    cdef const uint64_t* sets  # [set * width]: a bit for each test that the set's atoms pass
    cdef Py_ssize_t width
    cdef Py_ssize_t first_kind  # The sets are: none, the categories, the kinds, the rest.
    cdef Trie names  # By spelling: a name, and for a stem a set.
    cdef const uint16_t* name_sets  # [name]
    cdef uint16_t* columns  # [code point]: where `steps` has its column
    # The automaton of the shapes. [column * state_count + state]: the next state. The commonest
    # states have low numbers, and so share the processor's cache lines.
    cdef const uint16_t* steps
    cdef Py_ssize_t state_count
    cdef const uint16_t* state_sets  # [state]
    cdef const Filter* filters
    cdef Py_ssize_t filter_count
    cdef const int32_t* line_counts  # [phrase]
    cdef Py_ssize_t phrase_count
    cdef object tables  # Keeps alive what the pointers point into.

    # A symbol numbers one combination of sources. Symbols are made as the text needs them.
    cdef uint64_t* sources  # [symbol]
    cdef Profile* profiles  # [symbol]
    cdef uint32_t* slots  # [hash of the sources]: one more than the symbol, or 0
    cdef uint32_t count
    cdef uint32_t lock  # Held while a symbol is made.

    cdef int classify(self, uint32_t state, Found found, int category, int kind) except -1 nogil
    cdef int with_kind(self, int symbol, int kind) except -1 nogil


cdef inline uint32_t step(Classes classes, uint32_t state, uint32_t point) noexcept nogil:
    """Move the automaton of the shapes on by one character. It starts in state 0."""
    cdef Py_ssize_t column = classes.columns[point if point < 0x10000 else 0xFFFF]
    return (classes.steps + column * classes.state_count)[state]
