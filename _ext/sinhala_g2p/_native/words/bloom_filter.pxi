"""Owns the memory of a sieve. The operations are inline, in the `.pxd`."""

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free


@cython.final
cdef class BloomFilter:
    def __cinit__(self, list tries not None):
        cdef Trie trie
        cdef uint64_t block, number
        for trie in tries:
            self.blocks |= trie.blocks
        self.openings = <uint64_t*>PyMem_Calloc(self.blocks + 1ULL, sizeof(uint64_t))
        if self.openings == NULL:
            raise MemoryError
        for number, trie in enumerate(tries):
            for block in range(self.blocks + 1ULL):
                self.openings[block] |= turn(trie.openings[block & trie.blocks], -number)

    def __dealloc__(self):
        PyMem_Free(self.openings)
