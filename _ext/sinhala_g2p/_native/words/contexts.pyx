"""Builds an Aho-Corasick automaton that finds every learned context of a word in one pass."""

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc.stdint cimport uint8_t
from libc.string cimport memcpy

from sinhala_g2p._native.arrays cimport address
from sinhala_g2p._native.platform cimport allocate_table, free_table

cdef enum:
    MOST_SLOTS = 1 << 25
    LABELS = 1 << 16
    LARGEST_LANE = 32767


@cython.final
cdef class Contexts:
    """Built from a trie in breadth-first order, whose root is node 0.

    Node n has `counts[n]` votes, which follow those of node n - 1. `favoured_labels[symbol]` is
    the label whose votes go in the lanes, or 0.
    """

    def __cinit__(self, trie, favoured_labels):
        cdef const uint32_t* parents = <const uint32_t*>address(trie.parents, 4)
        cdef const uint16_t* symbols = <const uint16_t*>address(trie.symbols, 2)
        cdef const uint16_t* counts = <const uint16_t*>address(trie.counts, 2)
        cdef const uint8_t* backs = <const uint8_t*>address(trie.backs, 1)
        cdef const uint16_t* labels = <const uint16_t*>address(trie.labels, 2)
        cdef const int32_t* weights = <const int32_t*>address(trie.weights, 4)
        cdef const uint16_t* favoured = <const uint16_t*>address(favoured_labels, 2)
        cdef Py_ssize_t states = len(trie.parents), total = len(trie.backs)
        cdef Py_ssize_t state, index, given = 0, kept = 0, focus, lane
        cdef uint32_t slot, fail
        self.width = len(favoured_labels)
        if not 0 < states == len(trie.symbols) == len(trie.counts) or counts[0]:
            raise ValueError("the trie's columns do not fit")
        if not total == len(trie.labels) == len(trie.weights):
            raise ValueError("the votes' columns do not fit")
        cdef Py_ssize_t bound = count_slots(parents, symbols, states, self.width)
        cdef ContextNode* placed = <ContextNode*>PyMem_Calloc(bound, sizeof(ContextNode))
        cdef uint32_t* slots = <uint32_t*>PyMem_Calloc(states, sizeof(uint32_t))
        self.ballots = <Ballot*>PyMem_Calloc(states, sizeof(Ballot))
        self.votes = <Vote*>PyMem_Calloc(total + 1, sizeof(Vote))
        self.listed = <unsigned char*>PyMem_Calloc(LABELS, 1)
        try:
            if not (placed and slots and self.ballots and self.votes and self.listed):
                raise MemoryError
            self.allocate(placed, place(placed, slots, parents, symbols, states, self.width))
            for state in range(1, states):
                slot, fail = slots[state], 0
                if parents[state]:
                    fail = self.nodes[slots[parents[state]]].fail
                    fail = advance(self.nodes, fail, symbols[state])
                # A state with no children has no base, and a walk would only pass through it.
                self.nodes[slot].fail = fail if self.nodes[fail].base else self.nodes[fail].fail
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
            PyMem_Free(placed)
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


cdef Py_ssize_t count_slots(
    const uint32_t* parents, const uint16_t* symbols, Py_ssize_t states, Py_ssize_t width
) except -1:
    """The most that `place` can need. Those that it does not touch cost nothing."""
    cdef Py_ssize_t state, slots = states + 4 * width + 8
    for state in range(1, states):
        if not parents[state - 1] <= parents[state] < state or symbols[state] >= width:
            raise ValueError("the trie is out of order")
        if state > 1 and parents[state] == parents[state - 1]:
            if symbols[state] <= symbols[state - 1]:
                raise ValueError("the trie is out of order")
            slots += symbols[state] - symbols[state - 1]
    if slots > MOST_SLOTS:
        raise OverflowError
    return slots


cdef Py_ssize_t place(
    ContextNode* nodes,
    uint32_t* slots,
    const uint32_t* parents,
    const uint16_t* symbols,
    Py_ssize_t states,
    Py_ssize_t width,
) except -1:
    """Give each node's children the first slots that fit, and return how many slots there are."""
    cdef Py_ssize_t first = 1, end, child, base, hole = 2 * width, top = 2 * width
    nodes[0].base = width
    for child in range(width):
        nodes[width + child].parent = ~(<uint32_t>0)
    while first < states and parents[first] == 0:
        slots[first], first = width + symbols[first], first + 1
    while first < states:
        end = first + 1
        while end < states and parents[end] == parents[first]:
            end += 1
        while nodes[hole].parent:
            hole += 1
        # An only child fills the first hole.
        base = (hole if end == first + 1 else max(hole, top - 2 * width)) - symbols[first]
        child = first
        while child < end:
            if nodes[base + symbols[child]].parent:
                base, child = base + 1, first
            else:
                child += 1
        nodes[slots[parents[first]]].base = base
        for child in range(first, end):
            slots[child] = base + symbols[child]
            nodes[slots[child]].parent = ~slots[parents[first]]
        top, first = max(top, slots[end - 1] + 1), end
    return (top + width + 7) & -8
