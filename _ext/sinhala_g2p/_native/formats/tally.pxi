"""Counts words several times as fast as a `Counter`, which needs an object for each word."""

cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcpy

from sinhala_g2p._native.buffer cimport Buffer, append, append_byte, close_buffer, open_buffer
from sinhala_g2p._native.platform cimport equal_bits, lowest_bit
from sinhala_g2p._native.text cimport (
    Cache,
    Entry,
    Plot,
    hash_of,
    is_full,
    key_of,
    look_up,
    prefetch_entry,
    prefetch_slot,
    publish,
    reserve,
)
from sinhala_g2p._native.utf8 cimport Text, as_str, as_text, put

cdef enum:
    BATCH = 64


@cython.final
cdef class Tally:
    """The counts are kept in a cache's entries, in the place of their names, until it is full."""

    cdef Cache cache
    cdef Plot plot
    cdef Buffer entries  # A pointer to each.
    cdef Buffer text
    cdef uint64_t added  # Since the counts were last moved.
    cdef dict totals

    def __cinit__(self):
        open_buffer(&self.entries)
        open_buffer(&self.text)
        self.cache, self.totals = Cache(), {}

    def __dealloc__(self):
        close_buffer(&self.entries)
        close_buffer(&self.text)

    def add(self, bytes words not None):
        """They are UTF-8, with spaces and line feeds between them."""
        cdef Text[BATCH] batch
        cdef uint32_t[BATCH] hashes
        cdef Py_ssize_t index, count
        self.text.size = 0
        put(&self.text, as_text(words))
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
            if is_full(&self.cache.store) or self.added >> 31:
                self.counts()

    cdef inline int count(self, Text word, uint32_t hashed) except -1:
        cdef Entry* entry = look_up(&self.cache.store, hashed, word, 0)
        if entry == NULL:
            entry = <Entry*>reserve(&self.cache.store, &self.plot, sizeof(Entry) + word.size)
            if entry == NULL:
                return self.total(word, 1)
            entry.key_size = word.size
            memcpy(entry + 1, word.start, word.size)
            publish(&self.cache.store, &self.plot, hashed, entry)
            append(&self.entries, &entry, sizeof(Entry*))
        entry.name += 1
        return 0

    cdef int total(self, Text word, uint32_t count) except -1:
        key = as_str(word)
        self.totals[key] = self.totals.get(key, 0) + count
        return 0

    cpdef dict counts(self):
        cdef Entry** entries = <Entry**>self.entries.data
        cdef Py_ssize_t index
        for index in range(self.entries.size // <Py_ssize_t>sizeof(Entry*)):
            self.total(key_of(entries[index]), entries[index].name)
        self.cache, self.plot = Cache(), Plot(NULL, NULL, 0)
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
