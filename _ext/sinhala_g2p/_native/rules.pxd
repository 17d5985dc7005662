from libc.stdint cimport uint16_t, uint64_t

from sinhala_g2p._native.buffer cimport WordBuffer, symbol_t

cdef enum:
    WINDOW = 5  # The filter sees the start of a target and two symbols to each side.
    GROUP = 12  # The rules whose windows fit in 64 bits.
    ACTION_WIDTH = 14
    SIMPLE_WIDTH = 8
    COPY = 0x8000  # In an action's output, COPY + n stands for the n-th symbol of the target.

cdef struct Action:
    uint64_t copier  # In a simple rule, 0 or else the bit where the target's first symbol goes.
    uint16_t consumed
    uint16_t length
    symbol_t output[ACTION_WIDTH]

# One rule as a bimachine. Each of its two automata is in state 0 after a boundary.
cdef struct Rule:
    const uint16_t* left  # [symbol * lefts + state]: the next state, reading forwards
    const uint16_t* right  # [symbol * rights + state]: the next state, reading backwards
    const uint16_t* choice  # [left state * rights + right state]: the action
    const Action* actions
    Py_ssize_t lefts
    Py_ssize_t rights
    Py_ssize_t longest  # The most that one action writes.
    bint is_simple  # Whether its outputs are short, and copy only one symbol, near their start.
    bint is_stepwise  # Whether each action takes one symbol.
    bint is_eager  # Whether it changes most words, so that the filter is not worth asking.
    # [symbol]: bit GROUP * offset + n is set if the n-th rule of its group cannot have that symbol
    # at that offset of its window
    const uint64_t* windows
    Py_ssize_t place  # In its group.


cdef class Stage:
    cdef int apply(self, WordBuffer* word) except -1 nogil


cdef class Cascade(Stage):
    cdef Rule* rules
    cdef Py_ssize_t count
    cdef object tables  # Keeps alive what the pointers point into.


cdef class Chain(Stage):
    cdef Stage first
    cdef Stage second


cdef int load_word(WordBuffer* word, str symbols, Py_ssize_t alphabet_size) except -1
cdef str dump_word(const WordBuffer* word)
