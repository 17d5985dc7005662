"""Owns the memory of a cache. The operations are inline, in the `.pxd`."""

cimport cython

from sinhala_g2p._native.platform cimport allocate_table, free_table

import mmap


@cython.final
cdef class Cache:
    """`slots` is a power of two, and is brought within the limits.

    If it `is_shared`, processes that fork from now on all have the same cache.
    """

    def __cinit__(self, Py_ssize_t slots, bint is_shared=False):
        slots = min(max(slots, <Py_ssize_t>FEWEST_SLOTS), <Py_ssize_t>MOST_SLOTS)
        self.table.mask = slots - 1
        self.table.capacity = slots * BYTES_PER_SLOT
        if is_shared:
            self.shared = mmap.mmap(-1, size_of(&self.table))
            self.table.arena = <char*>&self.shared[0]
        else:
            self.table.arena = <char*>allocate_table(size_of(&self.table))
        if self.table.arena == NULL:
            raise MemoryError
        self.table.slots = <uint32_t*>(self.table.arena + self.table.capacity)
        self.table.used = <uint32_t*>self.table.arena
        self.table.used[0] = ALIGNMENT  # So no entry has offset 0, and looks like an empty slot.
        self.is_own = not is_shared

    def __dealloc__(self):
        if self.is_own:
            free_table(self.table.arena, size_of(&self.table))


cdef inline size_t size_of(const Table* table) noexcept:
    return table.capacity + (table.mask + 1) * sizeof(uint32_t)
