"""Owns the memory of a cache. The operations are inline, in the `.pxd`."""

cimport cython

from sinhala_g2p._platform cimport allocate_table, free_table


@cython.final
cdef class Cache:
    def __cinit__(self):
        self.table.slots = <uint32_t*>allocate_table(SLOTS * sizeof(uint32_t))
        self.table.arena = <char*>allocate_table(ARENA_BYTES)
        self.table.used = ALIGNMENT  # An offset of 0 could look like an empty slot.
        if self.table.slots == NULL or self.table.arena == NULL:
            raise MemoryError

    def __dealloc__(self):
        free_table(self.table.slots, SLOTS * sizeof(uint32_t))
        free_table(self.table.arena, ARENA_BYTES)
