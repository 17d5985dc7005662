from libc.stdint cimport uint16_t, uint32_t, uint64_t

cdef enum:
    TRIE_ROOT = 1  # Node 0 stands for every path that the trie lacks, and has no children.

# A node lives in a hash table, under its parent and its symbol.
cdef struct TrieNode:
    uint32_t parent  # 0 in an empty slot.
    uint32_t symbol
    uint32_t value  # Of the key that ends here, or 0.
    uint32_t stem  # The same for a stem.

# What a trie has for a key: its own value, and that of the longest stem that it starts with.
cdef struct TrieMatch:
    uint32_t value
    uint32_t stem

# A word to find. Each of its symbols stands for one of `points`.
cdef struct WordKey:
    const uint16_t* symbols
    Py_ssize_t length
    const uint32_t* points


cdef class Trie:
    cdef TrieNode* nodes
    cdef uint32_t slots  # The size of the hash table.
    cdef uint64_t* openings  # A filter for `BloomFilter`, with each key's opening and each shorter stem.
    cdef uint32_t blocks  # The mask for it.
    cdef tuple storage

    cdef int allocate(self, Py_ssize_t nodes, Py_ssize_t keys) except -1
    cdef int adopt(self, bytes nodes, bytes openings) except -1
    cdef TrieNode* insert(self, str key, bint is_stem) except NULL


cdef inline uint32_t locate(Trie trie, uint32_t parent, uint32_t symbol) noexcept nogil:
    """The slot that holds this child, or else the empty one where it belongs."""
    cdef uint32_t hashed = parent * 0x9E3779B1U + symbol * 0x85EBCA6BU
    # Multiplying maps the hash to a table of any size, as a mask does for a power of two.
    cdef uint32_t slot = <uint64_t>hashed * trie.slots >> 32
    while trie.nodes[slot].parent and (
        trie.nodes[slot].symbol != symbol or trie.nodes[slot].parent != parent
    ):
        slot = slot + 1 if slot + 1 < trie.slots else 0
    return slot


cdef inline uint32_t trie_child(Trie trie, uint32_t parent, uint32_t symbol) noexcept nogil:
    cdef uint32_t slot = locate(trie, parent, symbol)
    return slot if trie.nodes[slot].parent else 0


cdef inline TrieMatch trie_find(Trie trie, const uint32_t* key, Py_ssize_t length) noexcept nogil:
    cdef TrieMatch found = TrieMatch(0, 0)
    cdef uint32_t node = TRIE_ROOT
    cdef Py_ssize_t at
    for at in range(length):
        node = trie_child(trie, node, key[at])
        if node == 0:
            return found
        found.stem = trie.nodes[node].stem or found.stem
    found.value = trie.nodes[node].value
    return found


cdef inline TrieMatch trie_find_word(Trie trie, const WordKey* key) noexcept nogil:
    cdef TrieMatch found = TrieMatch(0, 0)
    cdef uint32_t node = TRIE_ROOT
    cdef Py_ssize_t at
    for at in range(key.length):
        node = trie_child(trie, node, key.points[key.symbols[at]])
        if node == 0:
            return found
        found.stem = trie.nodes[node].stem or found.stem
    found.value = trie.nodes[node].value
    return found
