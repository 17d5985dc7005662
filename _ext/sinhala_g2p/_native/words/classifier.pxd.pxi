from libc.stdint cimport int16_t, int32_t, uint16_t, uint32_t

from sinhala_g2p._native.buffer cimport WordBuffer, symbol_t
from sinhala_g2p._native.rules cimport Stage

cdef enum:
    STRETCH = 250  # A longer word is taken in parts, which keeps the work space small.
    MOST_VIEWS = 8
    OUTPUT_WIDTH = 16  # A length, and then the symbols.

# What a view makes of a symbol.
cdef struct Sight:
    uint16_t symbol  # 0 if the view skips it.
    uint16_t favoured  # Its label that the lanes vote for, or 0.
    uint16_t has_ballots

cdef struct View:
    const Sight* sights  # [symbol]
    const ContextNode* nodes
    const Lanes* lanes
    const uint32_t* first_ballots
    const Ballot* ballots
    const Vote* votes

# The choices of a unit are the labels from `first` on. With one choice it needs no score,
# and with none it cannot be said.
cdef struct Unit:
    uint16_t first
    uint16_t count

# The sorts of unit.
cdef enum:
    SETTLED  # It has one choice.
    OPEN  # It has two. A boundary counts so, but its second never wins.
    OTHER  # It needs the general way.

# All that `choose_pairs` needs to know of a unit.
cdef struct Pair:
    uint16_t first  # Its first label. If it has two, the lanes vote for the second.
    uint16_t symbol  # What the view sees.
    uint16_t sort


cdef class Classifier(Stage):
    cdef View views[MOST_VIEWS]
    cdef Py_ssize_t view_count
    cdef const Unit* units  # [symbol]
    cdef Pair* pairs  # [symbol]
    cdef const symbol_t* outputs  # [label * OUTPUT_WIDTH]
    cdef const int16_t* transitions
    cdef Py_ssize_t scored
    cdef Py_ssize_t longest
    cdef Py_ssize_t alphabet_size
    cdef bint highest
    cdef object tables  # Keeps alive what the pointers point into.

    cdef int32_t lean(self, WordBuffer* word) except? -1 nogil
    cdef int32_t* score(
        self, WordBuffer* word, const symbol_t* symbols, Py_ssize_t length
    ) except NULL nogil
    cdef symbol_t* put_any(
        self, WordBuffer* word, const symbol_t* symbols, Py_ssize_t remaining, symbol_t* out
    ) except NULL nogil
    cdef Py_ssize_t choose_pairs(
        self, const symbol_t* symbols, Py_ssize_t length, uint16_t* labels, uint32_t* others
    ) noexcept nogil
    cdef void choose(
        self, int32_t* scores, const symbol_t* symbols, Py_ssize_t length, uint16_t* labels
    ) noexcept nogil
