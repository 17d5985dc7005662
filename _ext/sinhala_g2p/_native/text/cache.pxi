"""Owns the memory of a cache. The operations are inline, in the `.pxd`."""

cimport cython

from sinhala_g2p._native.platform cimport allocate_table, free_table

cdef enum:
    SIZE = SLOTS * 4 + ARENA


@cython.final
cdef class Cache:
    def __cinit__(self):
        self.store.slots = <uint32_t*>allocate_table(SIZE)
        if self.store.slots == NULL:
            raise MemoryError
        self.store.arena = <char*>(self.store.slots + SLOTS)
        self.store.used = self.used
        self.used[0] = 128
        self.objects = []

    def __dealloc__(self):
        free_table(self.store.slots, SIZE)
