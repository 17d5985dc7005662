from libc.stdint cimport int16_t, int32_t, uint16_t, uint32_t

from sinhala_g2p._native.buffer cimport BOUNDARY
from sinhala_g2p._native.platform cimport prefetch

cdef enum:
    LANES = 8

# A slot of a double array. A state's child for a symbol is at its base + 1 + symbol, if that slot
# has the symbol. The slot at the base itself is a link: it has the base of the longest shorter
# context, which is tried next. A state with no children has that base as its own. The root is
# slot 0, and has a child for every symbol.
cdef struct ContextNode:
    uint32_t symbol  # Inverted, so that 0 marks a free slot.
    uint32_t base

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

# How far a walk through one word has come.
cdef struct Walker:
    uint32_t at
    uint32_t end
    uint32_t base  # Of the state that is to be tried next.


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
    cdef uint32_t base = nodes[state].base
    while nodes[base + 1 + symbol].symbol != ~symbol:
        base = nodes[base].base
    return base + 1 + symbol


cdef inline void walk(
    const ContextNode* nodes, const Lanes* lanes, const uint16_t* symbols, Walker* walkers,
    Py_ssize_t count, uint32_t* states,
) noexcept nogil:
    """Find the state after each symbol, and start to fetch its lanes.

    One walk would wait on each node, and guess wrongly at each failure link. So each word has a
    walker, and they take turns at one step without branches: to the child, or along the link.
    """
    cdef Walker* last = walkers + count
    cdef Walker* walker
    cdef uint32_t at, base, symbol, fits
    while last > walkers:
        walker = walkers
        while walker < last:
            at, base = walker.at, walker.base
            if at == walker.end:
                last -= 1
                walker[0] = last[0]
                continue
            symbol = symbols[at]
            fits = -(nodes[base + 1 + symbol].symbol == ~symbol)
            base = states[at] = base + (1 + symbol & fits)
            prefetch(&lanes[base & fits])
            at, base = at - fits, nodes[base].base
            prefetch(&nodes[base + 1 + symbols[at]])
            prefetch(&nodes[base])
            walker.at, walker.base = at, base
            walker += 1
