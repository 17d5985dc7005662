"""Lays out the trie of contexts as a double array, which contexts.pxd.pxi describes.

Each node that has children gets the first base at which its failure link and all its children fall
on free slots. The search starts near the end of the slots in use, which leaves a few holes but
keeps the time linear. That matters because the array is built each time a model is loaded.

Uses these names from the other fragments:
    contexts.pxd.pxi: DoubleArraySlot
"""

from libc.stdint cimport uint16_t, uint32_t
from libc.string cimport memset

from sinhala_g2p._native.buffer cimport Buffer, reserve

cdef enum:
    MAX_DOUBLE_ARRAY_SLOTS = 1 << 26
    DOUBLE_ARRAY_STEP = 128  # The spare slots that are added each time the array grows.
    FAILURE_LINK_CHECK = 1  # Marks a failure link's slot as used. No inverted symbol equals it.

# A trie in breadth-first order. Node 0 is the root, and siblings are in order of their symbols.
cdef struct TrieShape:
    const uint32_t* parents  # [node]
    const uint16_t* symbols  # [node]: the symbol that leads to it from its parent
    Py_ssize_t node_count
    Py_ssize_t symbol_count  # Every symbol is below this.


cdef int check_trie_shape(TrieShape trie) except -1:
    """Raise a ValueError unless a trie, which may come from a damaged file, is in order."""
    cdef Py_ssize_t node
    cdef bint follows_sibling
    for node in range(1, trie.node_count):
        if not trie.parents[node - 1] <= trie.parents[node] < node:
            raise ValueError("the trie is not in breadth-first order")
        if trie.symbols[node] >= trie.symbol_count:
            raise ValueError("the trie has an unknown symbol")
        follows_sibling = node > 1 and trie.parents[node] == trie.parents[node - 1]
        if follows_sibling and trie.symbols[node] <= trie.symbols[node - 1]:
            raise ValueError("the trie's siblings are out of order")
    return 0


cdef int build_double_array(TrieShape trie, Buffer* array, uint32_t* state_of_node) except -1:
    """Fill `array` with a trie's slots, and note each node's. No failure link is set yet."""
    cdef Py_ssize_t span = 1 + trie.symbol_count  # The slots that one base can reach.
    cdef Py_ssize_t used_end = span, first_free = span
    cdef Py_ssize_t first_child = 1
    cdef Py_ssize_t children_end, child_count, child, symbol, base
    cdef DoubleArraySlot* slots = extend_double_array(array, used_end + span)

    # The root has base 0, and a child for every symbol, whether or not a context starts with it.
    for symbol in range(trie.symbol_count):
        slots[1 + symbol].check = ~<uint32_t>symbol
    while first_child < trie.node_count and trie.parents[first_child] == 0:
        state_of_node[first_child] = 1 + trie.symbols[first_child]
        first_child += 1

    while first_child < trie.node_count:
        children_end = end_of_siblings(trie, first_child)
        child_count = children_end - first_child
        first_free = max(first_free, used_end - 2 * trie.symbol_count)
        while slots[first_free].check != 0:
            first_free += 1
        base = first_free
        while not children_fit(slots + base, trie.symbols + first_child, child_count):
            base += 1
        slots[state_of_node[trie.parents[first_child]]].base = base
        slots[base].check = FAILURE_LINK_CHECK
        for child in range(first_child, children_end):
            state_of_node[child] = base + 1 + trie.symbols[child]
            slots[state_of_node[child]].check = ~<uint32_t>trie.symbols[child]
        used_end = max(used_end, state_of_node[children_end - 1] + 1)
        slots = extend_double_array(array, used_end + span)
        first_child = children_end
    return 0


cdef inline Py_ssize_t end_of_siblings(TrieShape trie, Py_ssize_t node) noexcept:
    """Return the first node after this one that has another parent."""
    cdef Py_ssize_t end = node + 1
    while end < trie.node_count and trie.parents[end] == trie.parents[node]:
        end += 1
    return end


cdef inline bint children_fit(
    const DoubleArraySlot* base, const uint16_t* symbols, Py_ssize_t count
) noexcept:
    """Return whether the slots for a failure link and for some children are all free."""
    cdef Py_ssize_t index
    # Most bases fail on one of these two slots, so they share a branch.
    if base.check | base[1 + symbols[0]].check:
        return False
    for index in range(1, count):
        if base[1 + symbols[index]].check:
            return False
    return True


cdef inline DoubleArraySlot* extend_double_array(Buffer* array, Py_ssize_t min_slots) except NULL:
    """Add free slots until there are at least `min_slots`, and return where the array now is."""
    cdef Py_ssize_t missing_bytes = min_slots * <Py_ssize_t>sizeof(DoubleArraySlot) - array.size
    if min_slots > MAX_DOUBLE_ARRAY_SLOTS:
        raise OverflowError("the double array is too large")
    if missing_bytes > 0:
        missing_bytes += DOUBLE_ARRAY_STEP * sizeof(DoubleArraySlot)
        memset(reserve(array, missing_bytes), 0, missing_bytes)
        array.size += missing_bytes
    return <DoubleArraySlot*>array.data
