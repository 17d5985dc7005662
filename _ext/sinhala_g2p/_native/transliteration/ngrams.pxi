"""A backoff n-gram model of the units within a word, stored as a trie.

A unit is a consonant, a vowel or a sign, and `WORD_EDGE` stands at both ends of a word. The n-grams
that start at the edge can be of any length, so the model holds common words whole. It backs off to
shorter n-grams where a word leaves them, and so gives a new word a cost too.

Uses nothing from the other fragments.
"""

from libc.stdint cimport uint32_t, uint64_t

cdef enum:
    COST_PER_NAT = 16  # Every cost is a whole number of these.
    MAX_UNITS = 96
    WORD_EDGE = 0

# A node stands for an n-gram, and has these fields, from its lowest bit. Nodes are in breadth-first
# order, so the children of one end where those of the next start. They are in order of cost. The
# last node only marks an end.
ctypedef uint64_t Node

cdef enum:
    UNIT_BITS = 8  # The n-gram's last unit.
    COST_BITS = 8  # The cost of that unit after the others. Then the cost of backing off from it.
    INDEX_BITS = 20  # The node that it backs off to. Then its first child.

cdef enum:
    ROOT_NODE = 0  # The empty n-gram. Every unit is a child of it, and it does not back off.
    START_NODE = 1  # `WORD_EDGE` alone, which is put first whatever its cost.

NODE_FIELD_BITS = UNIT_BITS, COST_BITS, COST_BITS, INDEX_BITS, INDEX_BITS
COSTS_PER_NAT = COST_PER_NAT


cdef inline int unit_of(Node node) noexcept nogil:
    return node % (1 << UNIT_BITS)


cdef inline int cost_of(Node node) noexcept nogil:
    return (node >> UNIT_BITS) % (1 << COST_BITS)


cdef inline int backoff_cost_of(Node node) noexcept nogil:
    return (node >> (UNIT_BITS + COST_BITS)) % (1 << COST_BITS)


cdef inline uint32_t backoff_node_of(Node node) noexcept nogil:
    return (node >> (UNIT_BITS + 2 * COST_BITS)) % (1 << INDEX_BITS)


cdef inline uint32_t first_child_of(Node node) noexcept nogil:
    return node >> (UNIT_BITS + 2 * COST_BITS + INDEX_BITS)


cdef inline int cost_of_ending(const Node* nodes, uint32_t node) noexcept nogil:
    """Return the cost of ending a word after a node's n-gram."""
    cdef int cost = 0
    cdef uint32_t child
    while node != ROOT_NODE:
        for child in range(first_child_of(nodes[node]), first_child_of(nodes[node + 1])):
            if unit_of(nodes[child]) == WORD_EDGE:
                return cost + cost_of(nodes[child])
        cost += backoff_cost_of(nodes[node])
        node = backoff_node_of(nodes[node])
    return cost + cost_of(nodes[START_NODE])


cdef const Node* checked_nodes(bytes data, Py_ssize_t unit_count) except NULL:
    """Return the nodes in some bytes, or raise ValueError if a search could go outside them."""
    cdef const Node* nodes = <const Node*><const char*>data
    cdef Py_ssize_t count = len(data) // sizeof(Node)
    cdef Py_ssize_t index
    cdef bint is_sound = count > START_NODE + 1 and first_child_of(nodes[count - 1]) == count - 1
    for index in range(count - 1):
        is_sound &= unit_of(nodes[index]) < unit_count
        is_sound &= first_child_of(nodes[index]) <= first_child_of(nodes[index + 1])
        is_sound &= backoff_node_of(nodes[index]) < max(index, 1)
    if not is_sound:
        raise ValueError("the n-grams are damaged")
    return nodes
