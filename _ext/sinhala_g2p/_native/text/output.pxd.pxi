"""Outputs, which are loops over the table, and the renderings that they keep in the cache.

A rendering is what one output makes of one word, such as its piece of JSON. Making it once and
copying it afterwards is much faster than making it for each occurrence. A rendering is a record in
the cache's arena that starts with the ID of its output, as a `uint32_t`. The rest is that output's
own affair. An entry points only to its latest rendering.

Uses these names from the other fragments:
    cache.pxd.pxi: CacheEntry, arena_allocate
    table.pxd.pxi: Table
"""

from libc.stdint cimport uint32_t
from libc.string cimport memcpy

from sinhala_g2p._native.platform cimport load_acquire, store_release


cdef class Output:
    # What the output asks of the engine.
    cdef bint needs_boundaries  # Whether it reads `Row.boundary`.
    cdef bint needs_syllables  # Whether it will call the `Syllabifier`.
    cdef bint needs_whole_text  # Whether one text must come as one section, however long it is.
    cdef public bint needs_source  # Whether it writes offsets, which in markup are the source's.
    cdef bint accepts_windows  # Whether a section may come in several tables, cut at any row.

    cdef int consume(self, Table table) except -1 nogil
    cdef object result(self, Table table)


cdef uint32_t new_output_id() noexcept


cdef inline const char* find_rendering(
    Table table, const CacheEntry* entry, uint32_t output_id
) noexcept nogil:
    """Return an entry's rendering, or NULL if it has none or another output made it."""
    cdef uint32_t offset = load_acquire(&entry.rendering)
    cdef const char* rendering = table.cache.storage.arena + offset
    if offset != 0 and (<const uint32_t*>rendering)[0] == output_id:
        return rendering
    return NULL


cdef inline const char* cache_rendering(Table table, CacheEntry* entry) noexcept nogil:
    """Give an entry a copy of the rendering in `table.field`, if the cache has room for it.

    Returns the rendering in `table.field`, which is there either way.
    """
    cdef char* copy = arena_allocate(&table.cache.storage, &table.chunk, table.field.size)
    if copy != NULL:
        memcpy(copy, table.field.data, table.field.size)
        store_release(&entry.rendering, copy - table.cache.storage.arena)
    return table.field.data
