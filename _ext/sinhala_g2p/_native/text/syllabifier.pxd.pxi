"""A rendering is what one output makes of one word. It starts with the number of its owner."""

from libc.stdint cimport uint32_t
from libc.string cimport memcpy

from sinhala_g2p._native.platform cimport load_acquire, store_release
from sinhala_g2p._native.words cimport Notation, Pronouncer


cdef class Syllabifier:
    cdef Pronouncer pronouncer
    cdef Notation marked
    cdef Notation alone

    cdef int write(self, Table table, const CacheEntry* entry, Py_ssize_t* seam) except -1 nogil


cdef uint32_t new_output_id() noexcept


cdef inline const char* rendering_of(
    Table table, const CacheEntry* entry, uint32_t owner
) noexcept nogil:
    """Or NULL. An entry has the rendering of the last output that made one."""
    cdef uint32_t offset = load_acquire(&entry.rendering)
    cdef const char* kept = table.cache.store.arena + offset
    return kept if offset and (<const uint32_t*>kept)[0] == owner else NULL


cdef inline const char* keep_rendering(Table table, CacheEntry* entry) noexcept nogil:
    """Give the entry a copy of the rendering in `table.field`, if there is room, and return it."""
    cdef char* kept = arena_allocate(&table.cache.store, &table.chunk, table.field.size)
    if kept != NULL:
        memcpy(kept, table.field.data, table.field.size)
        store_release(&entry.rendering, kept - table.cache.store.arena)
    return table.field.data
