"""Counts words several times as fast as a `Counter`, which needs an object for each word."""

cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcpy

from sinhala_g2p._native.buffer cimport Buffer, append, append_byte, free_buffer, init_buffer
from sinhala_g2p._native.platform cimport equal_bits, lowest_bit
from sinhala_g2p._native.text cimport (
    Cache,
    CacheEntry,
    ArenaChunk,
    hash_of,
    cache_is_full,
    key_of,
    cache_find,
    prefetch_entry,
    prefetch_slot,
    cache_insert,
    arena_allocate,
)
from sinhala_g2p._native.utf8 cimport Text, as_str, as_text, append_text

cdef enum:
    BATCH = 64


@cython.final
cdef class Tally:
    """The counts are kept in a cache's entries, in the place of their names, until it is full."""

    cdef Cache cache
    cdef ArenaChunk chunk
    cdef Buffer entries  # A pointer to each.
    cdef Buffer text
    cdef uint64_t added  # Since the counts were last moved.
    cdef dict totals

    def __cinit__(self):
        init_buffer(&self.entries)
        init_buffer(&self.text)
        self.cache, self.totals = Cache(), {}

    def __dealloc__(self):
        free_buffer(&self.entries)
        free_buffer(&self.text)

    def add(self, bytes words not None):
        """They are UTF-8, with spaces and line feeds between them."""
        cdef Text[BATCH] batch
        cdef uint32_t[BATCH] hashes
        cdef Py_ssize_t index, count
        self.text.size = 0
        append_text(&self.text, as_text(words))
        append_byte(&self.text, c"\n")
        cdef const char* at = self.text.data
        while at < self.text.data + self.text.size:
            count = 0
            while count < BATCH and at < self.text.data + self.text.size:
                batch[count] = Text(at, end_of_word(at) - at)
                hashes[count] = hash_of(batch[count], 0)
                prefetch_slot(&self.cache.store, hashes[count])
                at += batch[count].size + 1
                count += batch[count].size > 0
            for index in range(count):
                prefetch_entry(&self.cache.store, hashes[index])
            for index in range(count):
                self.count(batch[index], hashes[index])
            self.added += count
            if cache_is_full(&self.cache.store) or self.added >> 31:
                self.counts()

    cdef inline int count(self, Text word, uint32_t hashed) except -1:
        cdef CacheEntry* entry = cache_find(&self.cache.store, hashed, word, 0)
        if entry == NULL:
            entry = <CacheEntry*>arena_allocate(&self.cache.store, &self.chunk, sizeof(CacheEntry) + word.size)
            if entry == NULL:
                return self.total(word, 1)
            entry.key_size = word.size
            memcpy(entry + 1, word.start, word.size)
            cache_insert(&self.cache.store, &self.chunk, hashed, entry)
            append(&self.entries, &entry, sizeof(CacheEntry*))
        entry.name += 1
        return 0

    cdef int total(self, Text word, uint32_t count) except -1:
        key = as_str(word)
        self.totals[key] = self.totals.get(key, 0) + count
        return 0

    cpdef dict counts(self):
        cdef CacheEntry** entries = <CacheEntry**>self.entries.data
        cdef Py_ssize_t index
        for index in range(self.entries.size // <Py_ssize_t>sizeof(CacheEntry*)):
            self.total(key_of(entries[index]), entries[index].name)
        self.cache, self.chunk = Cache(), ArenaChunk(NULL, NULL, 0)
        self.entries.size = self.added = 0
        return self.totals


cdef inline const char* end_of_word(const char* at) noexcept:
    cdef uint64_t ends
    while True:
        ends = equal_bits(at, b"                ")
        ends |= equal_bits(at, b"\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n")
        if ends:
            return at + lowest_bit(ends)
        at += 16
