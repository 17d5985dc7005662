from libc.stdint cimport int16_t, int32_t, uint16_t, uint32_t

from sinhala_g2p._native.buffer cimport BOUNDARY

cdef enum:
    WALKERS = 4
    LANES = 8

# A state in a double array. The root is slot 0, and has a child for every symbol.
cdef struct ContextNode:
    uint32_t base  # Its child for a symbol is at base + symbol, if the parent there points back.
    uint32_t fail  # The state of the longest shorter context.
    uint32_t parent  # Inverted, so that 0 marks a free slot.

# [back]: the votes for the favoured label of the symbol so far from the end, summed over a context
# and all shorter ones. A unit with two choices needs nothing else.
cdef struct Lanes:
    int16_t votes[LANES]

# What a context says of the unit that stands `back` places before the context's end.
cdef struct Vote:
    uint16_t back
    uint16_t label
    int32_t weight

# The votes of one context that no lane holds, and the next shorter context's ballot, or 0.
cdef struct Ballot:
    uint32_t start
    uint32_t end
    uint32_t more

cdef struct Walker:
    Py_ssize_t at
    uint32_t state


cdef class Contexts:
    cdef ContextNode* nodes
    cdef Lanes* lanes  # [state]
    cdef uint32_t* first_ballots  # [state]
    cdef size_t size  # Of the one block that holds those three, in bytes.
    cdef Ballot* ballots
    cdef Vote* votes
    cdef Py_ssize_t width
    cdef Py_ssize_t labels  # One more than the highest that is voted for.
    cdef unsigned char* listed  # [label]: whether a ballot has a vote for it

    cdef int allocate(self, const ContextNode* placed, Py_ssize_t count) except -1


cdef inline uint32_t advance(
    const ContextNode* nodes, uint32_t state, uint32_t symbol
) noexcept nogil:
    while nodes[nodes[state].base + symbol].parent != ~state:
        state = nodes[state].fail
    return nodes[state].base + symbol


cdef inline void walk(
    const ContextNode* nodes, const uint16_t* symbols, Py_ssize_t length, uint32_t* states
) noexcept nogil:
    """The state after each symbol, starting from a boundary.

    One walk would wait on each node, and guess wrongly at each failure link. So four walk a
    quarter each, without branches, and then the start of each quarter is put right.
    """
    cdef Py_ssize_t index, at, quarter = length // WALKERS * (length > 24)
    cdef Walker a = Walker(0, advance(nodes, 0, BOUNDARY))
    cdef Walker b = Walker(quarter, 0), c = Walker(2 * quarter, 0), d = Walker(3 * quarter, 0)
    cdef Py_ssize_t safe = quarter  # The steps that no walker can take out of its quarter.
    while safe > 0:
        for _ in range(safe):
            creep(nodes, symbols, states, &a)
            creep(nodes, symbols, states, &b)
            creep(nodes, symbols, states, &c)
            creep(nodes, symbols, states, &d)
        safe = quarter - max(a.at, b.at - quarter, c.at - 2 * quarter, d.at - 3 * quarter)
    cdef Py_ssize_t[WALKERS] reached = [0, b.at, c.at, d.at]
    cdef uint32_t state = a.state
    cdef uint32_t[WALKERS] held = [0, b.state, c.state, d.state]
    at = a.at
    for index in range(1, WALKERS):
        # Go on until this walk agrees with the next, and then skip to where that one stopped.
        while at < reached[index]:
            state = advance(nodes, state, symbols[at])
            if at >= index * quarter and states[at] == state:
                at, state = reached[index], held[index]
            else:
                states[at], at = state, at + 1
    for at in range(at, length):
        state = states[at] = advance(nodes, state, symbols[at])


cdef inline void creep(
    const ContextNode* nodes, const uint16_t* symbols, uint32_t* states, Walker* walker
) noexcept nogil:
    """Take one step of `advance`: to the child, or else along the failure link."""
    cdef uint32_t child = nodes[walker.state].base + symbols[walker.at]
    cdef uint32_t fail = nodes[walker.state].fail
    cdef Py_ssize_t fits = -<Py_ssize_t>(nodes[child].parent == ~walker.state)
    walker.state = states[walker.at] = fail ^ (fail ^ child) & fits
    walker.at -= fits
