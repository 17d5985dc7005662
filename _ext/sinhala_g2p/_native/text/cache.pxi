"""Owns the memory of a cache. Its layout and its operations are in cache.pxd.pxi.

Uses nothing from the other fragments.
"""

cimport cython
from libc.stdint cimport uint32_t

from sinhala_g2p._native.platform cimport allocate_pages, free_pages

cdef enum:
    EMPTY_ENTRY_SIZE = 128  # The zeroed bytes at the arena's start, to which empty slots point.


cdef inline size_t cache_allocation_size() noexcept nogil:
    return CACHE_SLOTS * sizeof(uint32_t) + ARENA_SIZE


@cython.final
cdef class Cache:
    """The slots and the arena of a cache, in one allocation that costs nothing until it is used."""

    def __cinit__(self):
        self.storage.slots = <uint32_t*>allocate_pages(cache_allocation_size())
        if self.storage.slots == NULL:
            raise MemoryError
        self.storage.arena = <char*>(self.storage.slots + CACHE_SLOTS)
        self.storage.usage = &self.usage
        self.usage.arena_bytes = EMPTY_ENTRY_SIZE
        self.objects = []

    def __dealloc__(self):
        free_pages(self.storage.slots, cache_allocation_size())
