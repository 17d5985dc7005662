"""Counts words several times as fast as `collections.Counter`, which makes an object for each.

The engine's cache is a hash table of byte strings, so the counter has a cache of its own and keeps
each word's count in its entry. When that cache is full, the counts move to a dict.

Uses these names from the other fragments:
    counted_words.pxi: CountedWord, append_counted_word, read_counted_word
"""

cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcpy

from sinhala_g2p._native.buffer cimport Buffer, append, append_byte, free_buffer, init_buffer
from sinhala_g2p._native.platform cimport equal_bytes_mask, lowest_bit
from sinhala_g2p._native.text cimport (
    ArenaChunk,
    Cache,
    CacheEntry,
    arena_allocate,
    cache_find,
    cache_insert,
    cache_is_full,
    hash_of,
    key_of,
    prefetch_entry,
    prefetch_slot,
)
from sinhala_g2p._native.utf8 cimport Text, append_text, as_text

cdef enum:
    WORDS_PER_BATCH = 512
    ENTRY_PREFETCH = 16  # An entry is loaded so many words before it is needed.
    MAX_CACHED_COUNT = 0x7FFFFFFF  # Well below what an entry's 32 bits can hold.


@cython.final
cdef class WordCounter:
    """Counts how often each word occurs."""

    cdef Cache cache  # An entry's `name_id`, which only the grammar needs, is its count here.
    cdef ArenaChunk chunk
    cdef Buffer entries  # A pointer to each entry, since the cache cannot list them.
    cdef Buffer padded_words  # A copy of the text that can be read past its end.
    cdef uint64_t cached_count  # The sum of the counts in the cache.
    cdef dict totals  # The counts that have been moved out of the cache, by the words' bytes.

    def __cinit__(self):
        init_buffer(&self.entries)
        init_buffer(&self.padded_words)
        self.cache = Cache()
        self.totals = {}

    def __dealloc__(self):
        free_buffer(&self.entries)
        free_buffer(&self.padded_words)

    def add(self, bytes words not None):
        """Count the words of some UTF-8, which has spaces and line feeds between them."""
        self.padded_words.size = 0
        append_text(&self.padded_words, as_text(words))
        append_byte(&self.padded_words, c"\n")
        cdef const char* position = self.padded_words.data
        cdef const char* end = position + self.padded_words.size
        while position < end:
            position = self.count_batch(position, end)
            if cache_is_full(&self.cache.storage) or self.cached_count > MAX_CACHED_COUNT:
                self.empty_cache()

    def add_counts(self, bytes counts not None):
        """Add the counts of another counter."""
        cdef CountedWord word
        cdef Text unread = as_text(counts)
        while unread.size > 0:
            word = read_counted_word(&unread)
            self.add_to_total(word.text, word.count)

    def counts(self):
        """Return a line for each word so far, in no particular order."""
        cdef CacheEntry** entries = <CacheEntry**>self.entries.data
        cdef Py_ssize_t index
        cdef Buffer lines
        init_buffer(&lines)
        try:
            if self.totals:  # A word may have a count there and in the cache.
                self.empty_cache()
            for word, count in self.totals.items():
                append_counted_word(&lines, as_text(word), count)
            for index in range(self.entries.size // <Py_ssize_t>sizeof(CacheEntry*)):
                append_counted_word(&lines, key_of(entries[index]), entries[index].name_id)
            return lines.data[:lines.size]
        finally:
            free_buffer(&lines)

    cdef const char* count_batch(self, const char* position, const char* end) except NULL:
        """Count the next batch of words, and return where it ends.

        A lookup waits for memory twice: for the slot and then for the entry. Prefetching both
        makes those waits overlap.
        """
        cdef Text[WORDS_PER_BATCH] words
        cdef uint32_t[WORDS_PER_BATCH] hashes
        cdef Text word
        cdef Py_ssize_t index
        cdef Py_ssize_t word_count = 0
        while word_count < WORDS_PER_BATCH and position < end:
            word = Text(position, find_word_end(position) - position)
            position += word.size + 1
            if word.size > 0:
                words[word_count] = word
                hashes[word_count] = hash_of(word, 0)
                prefetch_slot(&self.cache.storage, hashes[word_count])
                word_count += 1
        for index in range(min(word_count, <Py_ssize_t>ENTRY_PREFETCH)):
            prefetch_entry(&self.cache.storage, hashes[index])
        for index in range(word_count):
            if index + ENTRY_PREFETCH < word_count:
                prefetch_entry(&self.cache.storage, hashes[index + ENTRY_PREFETCH])
            self.count_word(words[index], hashes[index])
        self.cached_count += word_count
        return position

    cdef inline int count_word(self, Text word, uint32_t word_hash) except -1:
        """Add one to a word's count, in the cache if it has room."""
        cdef CacheEntry* entry = cache_find(&self.cache.storage, word_hash, word, 0)
        cdef Py_ssize_t size
        if entry == NULL:
            size = sizeof(CacheEntry) + word.size
            entry = <CacheEntry*>arena_allocate(&self.cache.storage, &self.chunk, size)
            if entry == NULL:
                return self.add_to_total(word, 1)
            entry.key_size = word.size
            memcpy(entry + 1, word.start, word.size)
            cache_insert(&self.cache.storage, &self.chunk, word_hash, entry)
            if cache_find(&self.cache.storage, word_hash, word, 0) == NULL:  # Too many collide.
                return self.add_to_total(word, 1)
            append(&self.entries, &entry, sizeof(CacheEntry*))
        entry.name_id += 1
        return 0

    cdef int add_to_total(self, Text word, uint64_t count) except -1:
        key = word.start[:word.size]
        self.totals[key] = self.totals.get(key, 0) + count
        return 0

    cdef int empty_cache(self) except -1:
        """Move the counts in the cache to the totals, and start a new cache."""
        cdef CacheEntry** entries = <CacheEntry**>self.entries.data
        cdef Py_ssize_t index
        for index in range(self.entries.size // <Py_ssize_t>sizeof(CacheEntry*)):
            self.add_to_total(key_of(entries[index]), entries[index].name_id)
        self.cache = Cache()
        self.chunk = ArenaChunk(NULL, NULL, 0)
        self.entries.size = 0
        self.cached_count = 0
        return 0


cdef inline const char* find_word_end(const char* position) noexcept:
    """Return the next space or line feed, which must exist. Sixteen bytes are compared at once."""
    cdef uint64_t separators
    while True:
        separators = equal_bytes_mask(position, b"                ")
        separators |= equal_bytes_mask(position, b"\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n")
        if separators:
            return position + lowest_bit(separators)
        position += 16
