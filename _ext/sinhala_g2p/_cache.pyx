"""Owns the memory of a cache. The operations are inline, in the `.pxd`."""

cimport cython

from sinhala_g2p._platform cimport allocate_table, free_table


@cython.final
cdef class Cache:
    """`slots` is a power of two, and is brought within the limits."""

    def __cinit__(self, Py_ssize_t slots):
        slots = min(max(slots, <Py_ssize_t>FEWEST_SLOTS), <Py_ssize_t>MOST_SLOTS)
        self.table.mask = slots - 1
        self.table.capacity = slots * BYTES_PER_SLOT
        self.table.slots = <uint32_t*>allocate_table(slots * sizeof(uint32_t))
        self.table.arena = <char*>allocate_table(self.table.capacity)
        self.table.used = ALIGNMENT  # An offset of 0 could look like an empty slot.
        if self.table.slots == NULL or self.table.arena == NULL:
            raise MemoryError

    def __dealloc__(self):
        free_table(self.table.slots, (self.table.mask + 1) * sizeof(uint32_t))
        free_table(self.table.arena, self.table.capacity)
