"""Builds the Aho-Corasick automaton of a model's contexts, which contexts.pxd.pxi describes.

Uses these names from the other fragments:
    double_array.pxi: TrieShape, build_double_array, check_trie_shape
"""

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc.stdint cimport INT16_MAX, UINT16_MAX, int32_t, uint8_t, uint16_t, uint32_t
from libc.string cimport memcpy

from sinhala_g2p._native.arrays cimport buffer_address
from sinhala_g2p._native.buffer cimport Buffer, free_buffer, init_buffer
from sinhala_g2p._native.platform cimport allocate_pages, free_pages

# The weights of a trie's nodes. Those of each node follow those of the node before it.
cdef struct TrieWeights:
    const uint16_t* counts  # [node]: how many weights it has
    const uint8_t* offsets  # [weight]
    const uint16_t* labels  # [weight]
    const int32_t* values  # [weight]
    Py_ssize_t total  # The length of those three arrays.


@cython.final
cdef class ContextAutomaton:
    """The automaton of a `ContextTrie`, which is checked since it may come from a damaged file.

    `dense_labels` has for each symbol the one label whose weights are to be dense, or 0.
    """

    def __cinit__(self, trie, dense_labels):
        self.owners = dense_labels
        self.dense_labels = <const uint16_t*>buffer_address(dense_labels, 2)
        self.symbol_count = len(dense_labels)
        cdef TrieShape shape = read_trie_shape(trie, self.symbol_count)
        cdef TrieWeights weights = read_trie_weights(trie)
        cdef Buffer double_array
        init_buffer(&double_array)
        cdef uint32_t* state_of_node = <uint32_t*>PyMem_Calloc(shape.node_count, sizeof(uint32_t))
        try:
            if state_of_node == NULL:
                raise MemoryError
            build_double_array(shape, &double_array, state_of_node)
            allocate_context_tables(self, &double_array, shape.node_count, weights.total)
            link_context_states(self, shape, weights, state_of_node)
        finally:
            free_buffer(&double_array)
            PyMem_Free(state_of_node)

    def __dealloc__(self):
        free_pages(self.tables.slots, self.block_size)
        PyMem_Free(self.tables.sparse_lists)
        PyMem_Free(self.tables.sparse_weights)
        PyMem_Free(self.has_sparse_weights)


cdef TrieShape read_trie_shape(object trie, Py_ssize_t symbol_count) except *:
    """Return the checked nodes of a `ContextTrie`."""
    if not 0 < len(trie.parents) == len(trie.symbols) == len(trie.weight_counts):
        raise ValueError("the arrays of the trie's nodes differ in length")
    cdef TrieShape shape = TrieShape(
        parents=<const uint32_t*>buffer_address(trie.parents, 4),
        symbols=<const uint16_t*>buffer_address(trie.symbols, 2),
        node_count=len(trie.parents),
        symbol_count=symbol_count,
    )
    check_trie_shape(shape)
    return shape


cdef TrieWeights read_trie_weights(object trie) except *:
    """Return the weights of a `ContextTrie` whose nodes have been checked."""
    if not len(trie.offsets) == len(trie.labels) == len(trie.weights):
        raise ValueError("the arrays of the trie's weights differ in length")
    if trie.weight_counts[0] != 0:
        raise ValueError("the empty context has weights")
    return TrieWeights(
        counts=<const uint16_t*>buffer_address(trie.weight_counts, 2),
        offsets=<const uint8_t*>buffer_address(trie.offsets, 1),
        labels=<const uint16_t*>buffer_address(trie.labels, 2),
        values=<const int32_t*>buffer_address(trie.weights, 4),
        total=len(trie.weights),
    )


cdef int allocate_context_tables(
    ContextAutomaton automaton,
    const Buffer* double_array,
    Py_ssize_t node_count,
    Py_ssize_t weight_count,
) except -1:
    """Allocate an automaton's arrays, filled with zeros, and copy its slots in.

    The three arrays that are indexed by state share one block, which can lie in huge pages.
    """
    cdef ContextTables* tables = &automaton.tables
    cdef Py_ssize_t slot_count = double_array.size // sizeof(DoubleArraySlot)
    automaton.block_size = slot_count * (
        sizeof(DoubleArraySlot) + sizeof(DenseWeights) + sizeof(uint32_t)
    )
    tables.slots = <DoubleArraySlot*>allocate_pages(automaton.block_size)
    tables.sparse_lists = <SparseList*>PyMem_Calloc(node_count, sizeof(SparseList))
    tables.sparse_weights = <SparseWeight*>PyMem_Calloc(weight_count, sizeof(SparseWeight))
    automaton.has_sparse_weights = <unsigned char*>PyMem_Calloc(UINT16_MAX + 1, 1)
    if not (
        tables.slots and tables.sparse_lists and tables.sparse_weights
        and automaton.has_sparse_weights
    ):
        raise MemoryError
    memcpy(tables.slots, double_array.data, double_array.size)
    tables.dense_weights = <DenseWeights*>(tables.slots + slot_count)
    tables.first_lists = <uint32_t*>(tables.dense_weights + slot_count)
    return 0


cdef int link_context_states(
    ContextAutomaton automaton, TrieShape trie, TrieWeights weights, const uint32_t* state_of_node
) except -1:
    """Give each state its failure link, the weights of the state at that link, and its own.

    In breadth-first order, the shorter context that a link leads to is always finished already.
    """
    cdef ContextTables* tables = &automaton.tables
    cdef Py_ssize_t node, index
    cdef Py_ssize_t first_weight = 0, sparse_count = 0
    cdef uint32_t state, failure_state
    cdef SparseWeight weight
    for node in range(1, trie.node_count):
        state = state_of_node[node]
        failure_state = set_failure_link(tables.slots, trie, node, state)
        tables.dense_weights[state] = tables.dense_weights[failure_state]
        tables.first_lists[state] = tables.first_lists[failure_state]
        tables.sparse_lists[node] = SparseList(
            start=sparse_count, end=sparse_count, next=tables.first_lists[failure_state]
        )
        if first_weight + weights.counts[node] > weights.total:
            raise ValueError("some of the trie's weights are missing")
        for index in range(first_weight, first_weight + weights.counts[node]):
            weight = SparseWeight(
                weights.offsets[index], weights.labels[index], weights.values[index]
            )
            automaton.label_count = max(automaton.label_count, weight.label + 1)
            if can_be_dense(weight, trie, node, automaton.dense_labels):
                add_dense_weight(&tables.dense_weights[state], weight)
            else:
                tables.sparse_weights[sparse_count] = weight
                sparse_count += 1
                tables.sparse_lists[node].end = sparse_count
                tables.first_lists[state] = node
                automaton.has_sparse_weights[weight.label] = True
        first_weight += weights.counts[node]
    return 0


cdef inline uint32_t set_failure_link(
    DoubleArraySlot* slots, TrieShape trie, Py_ssize_t node, uint32_t state
) noexcept:
    """Link a node's state to that of its longest proper suffix in the trie, and return that one."""
    cdef uint32_t symbol = trie.symbols[node]
    cdef uint32_t parents_link = state - 1 - symbol
    cdef uint32_t failure_state = ROOT_STATE
    cdef bint has_children = slots[state].base != 0
    cdef uint32_t link = slots[state].base if has_children else state
    if trie.parents[node] != 0:
        failure_state = next_context_state(slots, parents_link, symbol)
    slots[link].base = slots[failure_state].base
    return failure_state


cdef inline int can_be_dense(
    SparseWeight weight, TrieShape trie, Py_ssize_t node, const uint16_t* dense_labels
) except -1:
    """Return whether a node's weight is for a symbol's dense label, and near enough to the end."""
    for _ in range(weight.offset):
        node = trie.parents[node]
    if node == 0:
        raise ValueError("a weight is for a symbol outside its context")
    cdef uint16_t dense_label = dense_labels[trie.symbols[node]]
    return weight.offset < DENSE_OFFSETS and dense_label != 0 and weight.label == dense_label


cdef inline void add_dense_weight(DenseWeights* sums, SparseWeight weight) noexcept:
    """Add a weight to the sum for its offset, which saturates if it would overflow."""
    cdef Py_ssize_t total = sums.by_offset[weight.offset] + <Py_ssize_t>weight.weight
    cdef Py_ssize_t limit = INT16_MAX
    sums.by_offset[weight.offset] = min(max(total, -limit), limit)
