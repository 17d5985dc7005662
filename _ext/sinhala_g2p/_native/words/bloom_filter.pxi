"""Builds a `BloomFilter`. bloom_filter.pxd.pxi explains it, and has its inline operations.

Uses these names from the other fragments:
    trie.pxd.pxi: Trie
"""

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free


@cython.final
cdef class BloomFilter:
    """The filters of several tries, laid over each other. A smaller one is repeated to fill it."""

    def __cinit__(self, list tries not None):
        cdef Trie trie
        cdef uint64_t block, block_count, index, trie_number
        for trie in tries:
            self.block_mask = max(self.block_mask, trie.filter_mask)
        block_count = self.block_mask + 1ULL
        self.blocks = <uint64_t*>PyMem_Calloc(block_count, sizeof(uint64_t))
        if self.blocks == NULL:
            raise MemoryError
        for trie_number, trie in enumerate(tries):
            for index in range(block_count):
                block = trie.filter_blocks[index & trie.filter_mask]
                self.blocks[index] |= rotate_left(block, trie_number)

    def __dealloc__(self):
        PyMem_Free(self.blocks)
