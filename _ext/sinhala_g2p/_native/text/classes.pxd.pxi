from libc.stdint cimport int32_t, uint16_t, uint32_t, uint64_t

from sinhala_g2p._native.words cimport TrieMatch, Trie

cdef enum:
    MOST_SYMBOLS = 1 << 14  # 35 MB of Tamil news has 1,200, and more text keeps adding a few.
    TEST_WORDS = 16  # Each has the bits of 64 tests.
    MOST_GROUPS = 15  # Of 64 lines. So profiles have an odd number of cache lines, and spread out.
    SYMBOL_SLOTS = 2 * MOST_SYMBOLS

# The places of the atoms that decide which lines are worth trying. An atom that is not glued has
# the place after these. For the previous atom, what counts is whether the first is glued to it.
cdef enum:
    PREVIOUS = 0
    FIRST = 2
    SECOND = 4
    THIRD = 6
    PLACES = 8

# Some lines that an atom allows from one place, if it passes a certain test.
cdef struct Filter:
    uint64_t place  # Counted through all the groups of `Profile.lines`.
    uint64_t lines

# All that an atom's classes come from. Each is the number of a set, at this place in 64 bits.
cdef enum:
    CATEGORY = 0
    KIND = 8
    SHAPE = 16  # From the regular expressions that match its spelling, in each automaton.
    SECOND_SHAPE = 28
    NAME = 40  # From the tables and the quoted words that have its spelling.
    STEM = 52
    MOST_SETS = 1 << 12

# The states of the two automata of the shapes.
cdef struct Shape:
    uint16_t first
    uint16_t second

# What a symbol means for the grammar.
cdef struct Profile:
    uint64_t passes[TEST_WORDS]  # A bit for each test.
    uint64_t lines[MOST_GROUPS][PLACES]  # A bit for each line that the atom allows from there.


cdef class Classes:
    cdef const uint64_t* sets  # [set * width]: a bit for each test that the set's atoms pass
    cdef Py_ssize_t width
    cdef Py_ssize_t first_kind  # The sets are: none, the categories, the kinds, the rest.
    cdef Trie names  # By spelling: a name, and for a stem a set.
    cdef const uint16_t* name_sets  # [name]
    cdef uint16_t* columns  # [code point]: where `steps` has its column
    # The automata of the shapes. [column * state_count + state]: the next state. The commonest
    # states have low numbers, and so share the processor's cache lines.
    cdef const uint16_t* steps
    cdef Py_ssize_t state_count
    cdef Shape start
    cdef const uint16_t* state_sets  # [state]
    cdef const Filter* filters
    cdef const int32_t* first_filters  # [test], and one more after the last
    cdef object tables  # Keeps alive what the pointers point into.

    # A symbol numbers one combination of sources. Symbols are made as the text needs them.
    cdef uint64_t* sources  # [symbol]
    cdef Profile* profiles  # [symbol]
    cdef uint32_t* slots  # [hash of the sources]: one more than the symbol, or 0
    cdef uint32_t count
    cdef uint32_t lock  # Held while a symbol is made.

    cdef int classify(self, Shape shape, TrieMatch found, int category, int kind) except -1 nogil
    cdef int with_kind(self, int class_id, int kind) except -1 nogil


cdef inline Shape step(Classes classes, Shape shape, uint32_t point) noexcept nogil:
    """Move the automata on by one character."""
    cdef Py_ssize_t column = classes.columns[point if point < 0x10000 else 0xFFFF]
    cdef const uint16_t* steps = classes.steps + column * classes.state_count
    return Shape(steps[shape.first], steps[shape.second])
