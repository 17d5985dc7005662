"""Declares the automaton that finds all the learned contexts in a word in one pass.

A context is a short string of symbols. It has weights, each for a label of the symbol that stands
some offset before the context's end. The automaton is Aho-Corasick's: its states are the nodes of
the trie of contexts, and its state after a symbol is the longest string in the trie that ends
there. A state's failure link leads to the next longest. With the contexts `ab`, `b` and `bc`, the
state after `ab` has no child for `c`, so the search follows its link to `b`, and goes on to `bc`.

The trie is stored as a double array, which finds a child with one addition and one comparison. A
state is the index of a slot, and the slot holds the state's base. The child for a symbol is the
slot at `base + 1 + symbol`, provided that this slot is marked with the same symbol. The children of
different states interleave, so few slots are empty. The slot at the base itself is the failure
link, and holds the base to try next. A state with no children holds that next base directly. The
root is slot 0 and has a child for every symbol, so each search ends.

Weights are stored in two ways. Most units have two choices and need one number, the lead of the
second. Those weights are dense: each state has their sums for the last eight symbols, over its own
context and all along its failure links. All other weights are sparse, and are kept in lists.

Uses nothing from the other fragments.
"""

from libc.stdint cimport int16_t, int32_t, uint16_t, uint32_t

from sinhala_g2p._native.buffer cimport BOUNDARY
from sinhala_g2p._native.platform cimport prefetch

cdef enum:
    ROOT_STATE = 0
    DENSE_OFFSETS = 8  # A weight for a symbol further from its context's end is always sparse.

cdef struct DoubleArraySlot:
    uint32_t check  # The symbol that leads here, with its bits inverted so that 0 means free.
    uint32_t base

cdef struct DenseWeights:
    int16_t by_offset[DENSE_OFFSETS]  # For the dense label of the symbol at each offset.

cdef struct SparseWeight:
    uint16_t offset  # How many symbols of the context follow the one that the label is for.
    uint16_t label
    int32_t weight

# The sparse weights of one context. The lists are chained as Aho-Corasick's output links are.
cdef struct SparseList:
    uint32_t start  # The range of its weights in `ContextAutomaton.sparse_weights`.
    uint32_t end
    uint32_t next  # The list of the next shorter context that has one, or 0.

# An automaton's arrays, in a struct so that a loop can copy the pointers into registers.
cdef struct ContextTables:
    DoubleArraySlot* slots  # [state]
    DenseWeights* dense_weights  # [state]
    uint32_t* first_lists  # [state]: the first of its chain of sparse lists, or 0
    SparseList* sparse_lists
    SparseWeight* sparse_weights

# How far the search through one word of a batch has come.
cdef struct SearchCursor:
    uint32_t position  # The position of the next symbol to read.
    uint32_t end
    uint32_t base  # The base at which to look for that symbol's slot.


cdef class ContextAutomaton:
    cdef ContextTables tables
    cdef size_t block_size  # The bytes of the one allocation for the arrays indexed by state.
    cdef Py_ssize_t symbol_count
    cdef Py_ssize_t label_count  # One more than the highest label that has a weight.
    cdef const uint16_t* dense_labels  # [symbol]: the label whose weights are dense, or 0
    cdef unsigned char* has_sparse_weights  # [label]
    cdef object owners  # Keeps `dense_labels` alive.


cdef inline uint32_t next_context_state(
    const DoubleArraySlot* slots, uint32_t state, uint32_t symbol
) noexcept nogil:
    """Return the state after reading a symbol, by way of as many failure links as it takes."""
    cdef uint32_t base = slots[state].base
    while slots[base + 1 + symbol].check != ~symbol:
        base = slots[base].base
    return base + 1 + symbol


cdef inline int32_t sum_dense_weights(
    const DenseWeights* weights, const uint32_t* states
) noexcept nogil:
    """Return the score of a symbol's dense label, given the states at it and the next seven.

    The sum is written out because compilers do not unroll it as a loop.
    """
    return (
        weights[states[0]].by_offset[0] + weights[states[1]].by_offset[1]
        + weights[states[2]].by_offset[2] + weights[states[3]].by_offset[3]
        + weights[states[4]].by_offset[4] + weights[states[5]].by_offset[5]
        + weights[states[6]].by_offset[6] + weights[states[7]].by_offset[7]
    )


cdef inline void search_interleaved(
    const ContextTables* tables,
    const uint16_t* symbols,
    SearchCursor* cursors,
    Py_ssize_t cursor_count,
    uint32_t* states,
) noexcept nogil:
    """Write the state after each symbol of a batch of words, given a cursor for each word.

    A search through one word spends its time waiting: each slot is a likely miss in the processor's
    cache, and whether a failure link is needed cannot be predicted. So the cursors take turns at
    one step each, and each prefetches what its next step will read while the others take theirs.
    A step goes either to a child or along a failure link, and a mask chooses without a branch.
    """
    cdef const DoubleArraySlot* slots = tables.slots
    cdef const DenseWeights* dense_weights = tables.dense_weights
    cdef SearchCursor* active_end = cursors + cursor_count
    cdef SearchCursor* cursor
    cdef uint32_t position, base, symbol, found_mask, slot
    while active_end > cursors:
        cursor = cursors
        while cursor < active_end:
            position = cursor.position
            base = cursor.base
            if position == cursor.end:
                # This word is done, so the last active cursor takes the place of its own.
                active_end -= 1
                cursor[0] = active_end[0]
                continue
            symbol = symbols[position]
            # The mask is all ones, which is -1, if there is a child. Otherwise it is 0.
            found_mask = -(slots[base + 1 + symbol].check == ~symbol)
            slot = base + ((1 + symbol) & found_mask)
            states[position] = slot  # If this is a failure link, a later step overwrites it.
            prefetch(&dense_weights[slot & found_mask])
            position -= found_mask
            base = slots[slot].base
            prefetch(&slots[base + 1 + symbols[position]])
            prefetch(&slots[base])
            cursor.position = position
            cursor.base = base
            cursor += 1
