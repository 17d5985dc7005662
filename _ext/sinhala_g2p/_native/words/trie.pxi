"""Allocates and fills a `Trie`. trie.pxd.pxi explains it, and has the lookups.

Uses these names from the other fragments:
    bloom_filter.pxd.pxi: add_to_filter
    trie.pxd.pxi: TrieNode, find_child_slot, trie_child, NO_NODE, TRIE_ROOT
"""

cimport cython

cdef enum:
    FIXED_NODES = 2  # `NO_NODE` and `TRIE_ROOT`.
    # The parent of the fixed nodes. No node has this number, so no search takes their slots.
    RESERVED_PARENT = 0x7FFFFFFF
    MIN_TRIE_SLOTS = 16
    # Up to this many nodes, the hash table is at most half full. Past it, it is three quarters.
    MAX_SPARSE_NODES = 1 << 19
    # A small filter is repeated to fill a `BloomFilter`, so it must have few bits set.
    MIN_FILTER_BLOCKS = 1 << 10


@cython.final
cdef class Trie:
    """A map from words and stems to numbers from 1 up."""

    def __cinit__(self, dict values not None, dict stems not None):
        cdef list keys = sorted([*values, *stems])
        self.allocate(count_trie_nodes(keys), len(keys))
        for key, value in values.items():
            self.insert(key, is_stem=False).value = value
        for key, value in stems.items():
            self.insert(key, is_stem=True).stem = value

    def __contains__(self, str word not None):
        """Return whether a word has a value. A stem does not count."""
        cdef uint32_t node = TRIE_ROOT
        cdef Py_UCS4 code_point
        for code_point in word:
            node = trie_child(self, node, code_point)
        return self.nodes[node].value != 0

    def __reduce__(self):
        """Pickle the tables as they are, so that a prebuilt trie need not be filled again."""
        return Trie, ({}, {}), self.storage

    def __setstate__(self, tuple state not None):
        nodes, filter_blocks = state
        self.set_storage(nodes, filter_blocks)

    cdef int allocate(self, Py_ssize_t node_count, Py_ssize_t key_count) except -1:
        """Make the trie empty, with room for so many nodes and keys."""
        cdef Py_ssize_t slot_count = round_up_to_power_of_two(max(2 * node_count, MIN_TRIE_SLOTS))
        cdef Py_ssize_t block_count = round_up_to_power_of_two(max(key_count, MIN_FILTER_BLOCKS))
        if node_count > MAX_SPARSE_NODES:
            slot_count = node_count + node_count // 3
        if slot_count >= RESERVED_PARENT:
            raise MemoryError
        self.set_storage(
            bytes(slot_count * sizeof(TrieNode)), bytes(block_count * sizeof(uint64_t))
        )
        self.nodes[<int>NO_NODE].parent = RESERVED_PARENT
        self.nodes[<int>TRIE_ROOT].parent = RESERVED_PARENT
        return 0

    cdef int set_storage(self, bytes nodes, bytes filter_blocks) except -1:
        """Use these bytes in place, as the hash table and the filter."""
        self.storage = nodes, filter_blocks
        self.nodes = <TrieNode*><char*>nodes
        self.slot_count = len(nodes) // sizeof(TrieNode)
        self.filter_blocks = <uint64_t*><char*>filter_blocks
        self.filter_mask = len(filter_blocks) // sizeof(uint64_t) - 1
        return 0

    cdef TrieNode* insert(self, str key, bint is_stem) except NULL:
        """Add a key's path, for which there must be room, and return the node at its end."""
        cdef uint32_t child, node = TRIE_ROOT
        cdef Py_UCS4 code_point
        add_to_filter(self, key, is_stem)
        for code_point in key:
            child = find_child_slot(self, node, code_point)
            self.nodes[child].parent = node
            self.nodes[child].code_point = code_point
            node = child
        return &self.nodes[node]


cdef Py_ssize_t round_up_to_power_of_two(Py_ssize_t number) noexcept:
    cdef Py_ssize_t power = 1
    while power < number:
        power *= 2
    return power


cdef Py_ssize_t count_trie_nodes(list sorted_keys) except -1:
    """Return the nodes that a trie needs: one for each character that a key does not share."""
    cdef Py_ssize_t shared, count = FIXED_NODES
    cdef str key, previous = ""
    for key in sorted_keys:
        shared = 0
        while shared < min(len(key), len(previous)) and key[shared] == previous[shared]:
            shared += 1
        count += len(key) - shared
        previous = key
    return count
