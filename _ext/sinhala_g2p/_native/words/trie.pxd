from libc.stdint cimport uint8_t, uint16_t, uint32_t

cdef enum:
    ROOT = 1  # Node 0 stands for every path that the trie lacks, and has no children.
    OPENING = 4  # The symbols of a word that are enough to turn most words away.
    OPENING_BITS = 15

# A node lives in a hash table, under its parent and its symbol.
cdef struct Node:
    uint32_t parent  # 0 in an empty slot.
    uint32_t symbol
    uint32_t value  # Of the key that ends here, or 0.
    uint32_t stem  # The same for a stem.

# What a trie has for a key: its own value, and that of the longest stem that it starts with.
cdef struct Found:
    uint32_t value
    uint32_t stem


cdef class Trie:
    cdef Node* nodes
    cdef uint32_t mask
    cdef bint is_empty
    cdef bytes storage  # Holds the nodes.
    # A bit for the hash of each key's opening, and of each stem that is shorter than that.
    cdef uint8_t openings[1 << OPENING_BITS >> 3]

    cdef int adopt(self, bytes storage) except -1
    cdef Node* insert(self, str key, bint is_stem) except NULL


cdef inline uint32_t locate(Trie trie, uint32_t parent, uint32_t symbol) noexcept nogil:
    """The slot that holds this child, or else the empty one where it belongs."""
    cdef uint32_t slot = (parent * 0x9E3779B1U + symbol * 0x85EBCA6BU) >> 7 & trie.mask
    while trie.nodes[slot].parent and (
        trie.nodes[slot].symbol != symbol or trie.nodes[slot].parent != parent
    ):
        slot = (slot + 1) & trie.mask
    return slot


cdef inline uint32_t child(Trie trie, uint32_t parent, uint32_t symbol) noexcept nogil:
    cdef uint32_t slot = locate(trie, parent, symbol)
    return slot if trie.nodes[slot].parent else 0


cdef inline Found find(Trie trie, const uint32_t* key, Py_ssize_t length) noexcept nogil:
    cdef Found found = Found(0, 0)
    cdef uint32_t node = ROOT
    cdef Py_ssize_t at
    for at in range(length):
        node = child(trie, node, key[at])
        if node == 0:
            return found
        found.stem = trie.nodes[node].stem or found.stem
    found.value = trie.nodes[node].value
    return found


cdef inline uint32_t extend(uint32_t hashed, uint32_t symbol) noexcept nogil:
    return (hashed + symbol) * 0x9E3779B1U


cdef inline bint may_have(
    Trie trie, const uint16_t* symbols, const uint32_t* points
) noexcept nogil:
    """Whether the word's opening allows it. Unlike a walk, this has no branch to guess."""
    cdef uint32_t first = extend(0, points[symbols[0]]), second = extend(first, points[symbols[1]])
    cdef uint32_t third = extend(second, points[symbols[2]])
    return (
        bit_for(trie, first) | bit_for(trie, second) | bit_for(trie, third)
        | bit_for(trie, extend(third, points[symbols[3]]))
    ) & 1


cdef inline uint32_t bit_for(Trie trie, uint32_t hashed) noexcept nogil:
    hashed >>= 32 - OPENING_BITS
    return trie.openings[hashed >> 3] >> (hashed & 7)


cdef inline Found find_word(
    Trie trie, const uint16_t* symbols, Py_ssize_t length, const uint32_t* points
) noexcept nogil:
    """The same for a key that is given as symbols, each of which stands for one of `points`."""
    cdef Found found = Found(0, 0)
    cdef uint32_t node = ROOT
    cdef Py_ssize_t at
    if trie.is_empty or length >= OPENING and not may_have(trie, symbols, points):
        return found
    for at in range(length):
        node = child(trie, node, points[symbols[at]])
        if node == 0:
            return found
        found.stem = trie.nodes[node].stem or found.stem
    found.value = trie.nodes[node].value
    return found
