"""Owns the memory of a table: its buffers, and the entries that the cache had no room for.

Uses these names from the other fragments:
    cache.pxd.pxi: CacheEntry, compare_key
"""

cimport cython
from libc.stdint cimport uint32_t
from libc.stdlib cimport calloc, free
from libc.string cimport memset

from sinhala_g2p._native.buffer cimport (
    PADDING,
    Buffer,
    free_buffer,
    free_word,
    init_buffer,
    init_word,
)
from sinhala_g2p._native.utf8 cimport Text

cdef enum:
    SPILL_BLOCK_SIZE = 1 << 16  # In bytes. A larger entry gets a block of its own size.
    SPILL_ALIGNMENT = 8

ctypedef void (*BufferAction)(Buffer*) noexcept nogil


@cython.final
cdef class Table:
    """The rows of a section of text, and the working space of the thread that reads it."""

    def __cinit__(self):
        for_each_buffer(self, init_buffer)
        init_word(&self.word)
        init_word(&self.letters)
        init_word(&self.new_words)

    def __dealloc__(self):
        free_spills(self.spill_blocks)
        for_each_buffer(self, free_buffer)
        free_word(&self.word)
        free_word(&self.letters)
        free_word(&self.new_words)

    cdef tuple counts(self):
        """Return the counts of the text so far, in the order of the fields of `CountedOutput`."""
        return self.words, self.unsaid, self.legacy_font, self.certain_fonts

    cdef void clear(self) noexcept nogil:
        """Forget the last section, to make ready for the next."""
        if self.spill_blocks != NULL:
            free_spills(self.detach_spills())
        self.padded_text.size = 0
        self.atoms.size = 0
        self.rows.size = 0
        self.has_source_offsets = False
        self.fonts_checked_to = 0
        self.is_resumed = False
        self.is_unfinished = False

    cdef CacheEntry* spill(self, Py_ssize_t size) except NULL nogil:
        """Return zeroed room for an entry that lasts only as long as the section."""
        size = (size + SPILL_ALIGNMENT - 1) // SPILL_ALIGNMENT * SPILL_ALIGNMENT
        if size > self.spill_room:
            add_spill_block(self, max(size, <Py_ssize_t>SPILL_BLOCK_SIZE))
        cdef CacheEntry* entry = <CacheEntry*>self.spill_start
        self.spill_start += size
        self.spill_room -= size
        return entry

    cdef void* detach_spills(self) noexcept nogil:
        """Forget the spilled entries, and return their blocks for the caller to free."""
        cdef void* blocks = self.spill_blocks
        self.spill_blocks = NULL
        self.spill_room = 0
        memset(self.recent_spills, 0, sizeof(self.recent_spills))
        return blocks


cdef void for_each_buffer(Table table, BufferAction action) noexcept:
    """Call a function on each of a table's byte buffers."""
    action(&table.atoms)
    action(&table.rows)
    action(&table.out)
    action(&table.input)
    action(&table.padded_text)
    action(&table.spans)
    action(&table.spoken)
    action(&table.spelling)
    action(&table.draft)
    action(&table.phonemes)
    action(&table.field)
    action(&table.attempt)


cdef int add_spill_block(Table table, Py_ssize_t capacity) except -1 nogil:
    """Put an empty block at the head of the table's list, and spill to it from now on."""
    cdef void** block = <void**>calloc(sizeof(void*) + capacity + PADDING, 1)
    if block == NULL:
        with gil:
            raise MemoryError
    block[0] = table.spill_blocks
    table.spill_blocks = block
    table.spill_start = <char*>(block + 1)
    table.spill_room = capacity
    return 0


cdef void free_spills(void* block) noexcept nogil:
    """Free a linked list of spill blocks."""
    cdef void* next_block
    while block != NULL:
        next_block = (<void**>block)[0]
        free(block)
        block = next_block


cdef inline CacheEntry* find_spill(
    Table table, uint32_t key_hash, Text key, uint32_t variant
) noexcept nogil:
    """Return the entry that was lately spilled for this key, or NULL if there is none.

    Without this small direct-mapped cache, a full cache would make a new copy of every comma.
    """
    cdef CacheEntry* entry = table.recent_spills[key_hash % SPILL_SLOTS]
    if entry != NULL and compare_key(entry, key, variant) == 0:
        return entry
    return NULL
