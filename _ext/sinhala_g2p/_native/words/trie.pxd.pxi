"""A trie from strings to numbers, which can be walked a character at a time without the GIL.

The nodes are the slots of one hash table with linear probing. A node is stored under its parent
and its character, and is known by the index of its slot, so it needs no list of children. A key
can be a whole word, or a stem that matches every word which starts with it.

Uses nothing from the other fragments.
"""

from libc.stdint cimport uint16_t, uint32_t, uint64_t

cdef enum:
    NO_NODE = 0  # It stands for every path that the trie lacks, and has no children.
    TRIE_ROOT = 1

cdef struct TrieNode:
    uint32_t parent  # `NO_NODE` in an empty slot.
    uint32_t code_point  # The character that leads here from the parent.
    uint32_t value  # The value of the word that ends here, or 0.
    uint32_t stem  # The value of the stem that ends here, or 0.

# What a trie has for a word.
cdef struct TrieMatch:
    uint32_t value  # The value of the word itself, or 0.
    uint32_t stem  # The value of the longest stem that it starts with, or 0.

# A word to look up.
cdef struct WordKey:
    const uint16_t* symbols  # If it is NULL, the code points are the word's own, in order.
    Py_ssize_t length
    const uint32_t* code_points  # [symbol]: the code point of its letter


cdef class Trie:
    cdef TrieNode* nodes  # The hash table.
    cdef uint32_t slot_count
    cdef uint64_t* filter_blocks  # The keys' prefixes, as bloom_filter.pxd.pxi describes.
    cdef uint32_t filter_mask  # The number of blocks, which is a power of two, less one.
    cdef tuple storage  # The two `bytes` that the pointers point into.

    cdef int allocate(self, Py_ssize_t node_count, Py_ssize_t key_count) except -1
    cdef int set_storage(self, bytes nodes, bytes filter_blocks) except -1
    cdef TrieNode* insert(self, str key, bint is_stem) except NULL


cdef inline uint32_t find_child_slot(
    Trie trie, uint32_t parent, uint32_t code_point
) noexcept nogil:
    """Return the slot that holds a node's child, or else the empty slot where it belongs."""
    cdef uint32_t hashed = parent * 0x9E3779B1U + code_point * 0x85EBCA6BU
    # Multiplying maps the hash to a table of any size, as a mask does for a power of two.
    cdef uint32_t slot = <uint64_t>hashed * trie.slot_count >> 32
    while trie.nodes[slot].parent != NO_NODE and (
        trie.nodes[slot].code_point != code_point or trie.nodes[slot].parent != parent
    ):
        slot = slot + 1 if slot + 1 < trie.slot_count else 0
    return slot


cdef inline uint32_t trie_child(Trie trie, uint32_t parent, uint32_t code_point) noexcept nogil:
    """Return the child that a character leads to from a node, or `NO_NODE`."""
    cdef uint32_t slot = find_child_slot(trie, parent, code_point)
    if trie.nodes[slot].parent == NO_NODE:
        return NO_NODE
    return slot


cdef inline TrieMatch trie_find_word(Trie trie, const WordKey* key) noexcept nogil:
    """Return the values of a word and of its longest stem."""
    cdef TrieMatch found = TrieMatch(value=0, stem=0)
    cdef uint32_t node = TRIE_ROOT
    cdef Py_ssize_t position, index
    for position in range(key.length):
        index = position if key.symbols == NULL else key.symbols[position]
        node = trie_child(trie, node, key.code_points[index])
        if node == NO_NODE:
            return found
        found.stem = trie.nodes[node].stem or found.stem
    found.value = trie.nodes[node].value
    return found


cdef inline TrieMatch trie_find(
    Trie trie, const uint32_t* spelling, Py_ssize_t length
) noexcept nogil:
    """Return the values of a word that is given as code points, and of its longest stem."""
    cdef WordKey key = WordKey(NULL, length, spelling)
    return trie_find_word(trie, &key)
