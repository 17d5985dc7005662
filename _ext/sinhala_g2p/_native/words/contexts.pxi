"""Builds an Aho-Corasick automaton that finds every learned context of a word in one pass."""

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc.stdint cimport uint8_t
from libc.string cimport memcpy, memset

from sinhala_g2p._native.arrays cimport buffer_address
from sinhala_g2p._native.buffer cimport Buffer, free_buffer, init_buffer, reserve
from sinhala_g2p._native.platform cimport allocate_table, free_table

cdef enum:
    MOST_SLOTS = 1 << 26
    LINK = 1  # In place of a symbol, for the slot at a base.
    LABELS = 1 << 16
    LARGEST_LANE = 32767


@cython.final
cdef class Contexts:
    """Built from a trie in breadth-first order, whose root is node 0.

    Node n has `counts[n]` votes, which follow those of node n - 1. `favoured_labels[symbol]` is
    the label whose votes go in the lanes, or 0.
    """

    def __cinit__(self, trie, favoured_labels):
        cdef const uint32_t* parents = <const uint32_t*>buffer_address(trie.parents, 4)
        cdef const uint16_t* symbols = <const uint16_t*>buffer_address(trie.symbols, 2)
        cdef const uint16_t* counts = <const uint16_t*>buffer_address(trie.counts, 2)
        cdef const uint8_t* backs = <const uint8_t*>buffer_address(trie.backs, 1)
        cdef const uint16_t* labels = <const uint16_t*>buffer_address(trie.labels, 2)
        cdef const int32_t* weights = <const int32_t*>buffer_address(trie.weights, 4)
        cdef const uint16_t* favoured = <const uint16_t*>buffer_address(favoured_labels, 2)
        cdef Py_ssize_t states = len(trie.parents), total = len(trie.backs)
        cdef Py_ssize_t state, index, given = 0, kept = 0, focus, lane
        cdef uint32_t slot, fail
        self.width = len(favoured_labels)
        if not 0 < states == len(trie.symbols) == len(trie.counts) or counts[0]:
            raise ValueError("the trie's columns do not fit")
        if not total == len(trie.labels) == len(trie.weights):
            raise ValueError("the votes' columns do not fit")
        check_order(parents, symbols, states, self.width)
        cdef Buffer placed
        init_buffer(&placed)
        cdef uint32_t* slots = <uint32_t*>PyMem_Calloc(states, sizeof(uint32_t))
        self.ballots = <Ballot*>PyMem_Calloc(states, sizeof(Ballot))
        self.votes = <Vote*>PyMem_Calloc(total + 1, sizeof(Vote))
        self.listed = <unsigned char*>PyMem_Calloc(LABELS, 1)
        try:
            if not (slots and self.ballots and self.votes and self.listed):
                raise MemoryError
            place(&placed, slots, parents, symbols, states, self.width)
            self.allocate(<ContextNode*>placed.data, placed.size // sizeof(ContextNode))
            for state in range(1, states):
                slot, fail = slots[state], 0
                if parents[state]:
                    fail = advance(self.nodes, slot - 1 - symbols[state], symbols[state])
                # The link is at the state's base. If it has none, the state itself is the link.
                self.nodes[self.nodes[slot].base or slot].base = self.nodes[fail].base
                self.lanes[slot] = self.lanes[fail]
                self.first_ballots[slot] = self.first_ballots[fail]
                self.ballots[state] = Ballot(kept, kept, self.first_ballots[fail])
                if given + counts[state] > total:
                    raise ValueError("votes are missing")
                for index in range(given, given + counts[state]):
                    focus = state
                    for _ in range(backs[index]):
                        focus = parents[focus]
                    if focus == 0:
                        raise ValueError("a vote lies outside its context")
                    self.labels = max(self.labels, labels[index] + 1)
                    if backs[index] < LANES and 0 < labels[index] == favoured[symbols[focus]]:
                        lane = self.lanes[slot].votes[backs[index]] + <Py_ssize_t>weights[index]
                        lane = min(max(lane, -LARGEST_LANE), LARGEST_LANE)
                        self.lanes[slot].votes[backs[index]] = lane
                        continue
                    self.votes[kept] = Vote(backs[index], labels[index], weights[index])
                    self.listed[labels[index]] = True
                    kept += 1
                    self.ballots[state].end, self.first_ballots[slot] = kept, state
                given += counts[state]
        finally:
            free_buffer(&placed)
            PyMem_Free(slots)

    cdef int allocate(self, const ContextNode* placed, Py_ssize_t count) except -1:
        self.size = count * (sizeof(ContextNode) + sizeof(Lanes) + sizeof(uint32_t))
        self.nodes = <ContextNode*>allocate_table(self.size)
        if self.nodes == NULL:
            raise MemoryError
        memcpy(self.nodes, placed, count * sizeof(ContextNode))
        self.lanes = <Lanes*>(self.nodes + count)
        self.first_ballots = <uint32_t*>(self.lanes + count)
        return 0

    def __dealloc__(self):
        free_table(self.nodes, self.size)
        PyMem_Free(self.ballots)
        PyMem_Free(self.votes)
        PyMem_Free(self.listed)


cdef int check_order(
    const uint32_t* parents, const uint16_t* symbols, Py_ssize_t states, Py_ssize_t width
) except -1:
    cdef Py_ssize_t state
    cdef int elder
    for state in range(1, states):
        elder = symbols[state - 1] if state > 1 and parents[state] == parents[state - 1] else -1
        if not (parents[state - 1] <= parents[state] < state and elder < symbols[state] < width):
            raise ValueError("the trie is out of order")
    return 0


cdef int place(
    Buffer* placed,
    uint32_t* slots,
    const uint32_t* parents,
    const uint16_t* symbols,
    Py_ssize_t states,
    Py_ssize_t width,
) except -1:
    """Give each node's link and children the first slots that fit, among the last that are used."""
    cdef Py_ssize_t first = 1, end, child, base, hole = width + 1, top = width + 1
    cdef ContextNode* nodes = with_slots(placed, top + 1 + width)
    for child in range(width):
        nodes[1 + child].symbol = ~<uint32_t>child
    while first < states and parents[first] == 0:
        slots[first], first = 1 + symbols[first], first + 1
    while first < states:
        end = first + 1
        while end < states and parents[end] == parents[first]:
            end += 1
        hole = max(hole, top - 2 * width)
        while nodes[hole].symbol:
            hole += 1
        base = hole
        while not is_free(nodes + base, symbols + first, end - first):
            base += 1
        nodes[slots[parents[first]]].base, nodes[base].symbol = base, LINK
        for child in range(first, end):
            slots[child] = base + 1 + symbols[child]
            nodes[slots[child]].symbol = ~<uint32_t>symbols[child]
        top, first = max(top, slots[end - 1] + 1), end
        nodes = with_slots(placed, top + 1 + width)
    return 0


cdef inline bint is_free(const ContextNode* base, const uint16_t* symbols, int count) noexcept:
    cdef int index
    if base.symbol | base[1 + symbols[0]].symbol:
        return False
    for index in range(1, count):
        if base[1 + symbols[index]].symbol:
            return False
    return True


cdef inline ContextNode* with_slots(Buffer* placed, Py_ssize_t least) except NULL:
    """The nodes, with free ones added if there are fewer than this."""
    cdef Py_ssize_t missing = (least + 127 & -128) * sizeof(ContextNode) - placed.size
    if least > MOST_SLOTS:
        raise OverflowError
    if missing > 0:
        memset(reserve(placed, missing), 0, missing)
        placed.size += missing
    return <ContextNode*>placed.data
