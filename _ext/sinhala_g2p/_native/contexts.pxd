from libc.stdint cimport int16_t, int32_t, uint16_t, uint32_t, uint64_t

cdef enum:
    LANES = 8
    BITS = 21
    MASK = (1 << BITS) - 1

# A state in a double array, as three numbers of BITS each, from the lowest:
#   base     its child for a symbol is at base + symbol, if the parent there points back;
#   fail     the state of the longest shorter context;
#   parent   plus one, so that 0 marks a free slot. The root is slot 0.
# A walk waits on each node in turn, so they are kept small enough to stay in the processor's cache.
ctypedef uint64_t Node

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


cdef class Contexts:
    cdef Node* nodes
    cdef Lanes* lanes  # [state]
    cdef uint32_t* first_ballots  # [state]
    cdef size_t size  # Of the one block that holds those three, in bytes.
    cdef Ballot* ballots
    cdef Vote* votes
    cdef Py_ssize_t width
    cdef Py_ssize_t labels  # One more than the highest that is voted for.
    cdef unsigned char* listed  # [label]: whether a ballot has a vote for it

    cdef int allocate(self, const Node* placed, Py_ssize_t count) except -1


cdef inline uint32_t fail_of(Node node) noexcept nogil:
    return node >> BITS & MASK


cdef inline uint32_t advance(const Node* nodes, uint32_t state, uint32_t symbol) noexcept nogil:
    cdef uint32_t child = (nodes[state] & MASK) + symbol
    while nodes[child] >> 2 * BITS != state + 1:
        if state == 0:
            return 0
        state = fail_of(nodes[state])
        child = (nodes[state] & MASK) + symbol
    return child
