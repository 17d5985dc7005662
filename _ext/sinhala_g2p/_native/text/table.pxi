"""Owns the memory of a table, and says what an output is."""

cimport cython
from libc.stdlib cimport calloc, free
from libc.string cimport memset

from sinhala_g2p._native.buffer cimport PADDING, free_buffer, free_word, init_buffer, init_word
from sinhala_g2p._native.utf8 cimport as_str, text_from
from sinhala_g2p._native.words cimport as_long_str

cdef enum:
    BUFFERS = 11
    LONGEST_SCRATCH = 1 << 20
    SPILL_BLOCK = 1 << 16  # In bytes.


@cython.final
cdef class Table:
    def __cinit__(self):
        cdef (Buffer*)[BUFFERS] buffers
        list_buffers(self, buffers)
        for index in range(BUFFERS):
            init_buffer(buffers[index])
        init_word(&self.word)
        init_word(&self.new_words)

    def __dealloc__(self):
        cdef (Buffer*)[BUFFERS] buffers
        self.clear()
        list_buffers(self, buffers)
        for index in range(BUFFERS):
            free_buffer(buffers[index])
        free_word(&self.word)
        free_word(&self.new_words)

    cdef tuple counts(self):
        return self.words, self.unsaid, self.longest, self.legacy

    cdef void clear(self) noexcept nogil:
        """Make ready for the next stretch."""
        if self.spilled != NULL:
            free_spills(self.detach_spills())
        self.padded.size = self.atoms.size = self.rows.size = 0
        self.is_resumed = self.is_unfinished = False

    cdef CacheEntry* spill(self, Py_ssize_t size) except NULL nogil:
        """Zeroed room for an entry that lasts as long as the stretch."""
        cdef void** block
        cdef Py_ssize_t capacity
        size = (size + 7) // 8 * 8
        if size > self.spill_room:
            capacity = max(size, <Py_ssize_t>SPILL_BLOCK)
            block = <void**>calloc(sizeof(void*) + capacity + PADDING, 1)
            if block == NULL:
                with gil:
                    raise MemoryError
            block[0] = self.spilled
            self.spilled, self.spill_start, self.spill_room = block, <char*>(block + 1), capacity
        self.spill_start += size
        self.spill_room -= size
        return <CacheEntry*>(self.spill_start - size)

    cdef void* detach_spills(self) noexcept nogil:
        """Forget the spilled entries, and return their blocks for the caller to free."""
        cdef void* blocks = self.spilled
        self.spilled, self.spill_room = NULL, 0
        memset(self.recent_spills, 0, sizeof(self.recent_spills))
        return blocks


cdef void free_spills(void* block) noexcept nogil:
    cdef void* following
    while block != NULL:
        following = (<void**>block)[0]
        free(block)
        block = following


cdef inline CacheEntry* recent_spill(
    Table table, uint32_t hashed, Text key, uint32_t variant
) noexcept nogil:
    """Return the entry that was lately spilled for this key, or NULL if there is none."""
    cdef CacheEntry* entry = table.recent_spills[hashed % RECENT_SPILLS]
    return NULL if entry == NULL or differences(entry, key, variant) else entry


cdef void list_buffers(Table table, Buffer** buffers) noexcept:
    buffers[:BUFFERS] = [
        &table.padded, &table.atoms, &table.rows, &table.input, &table.cuts, &table.out,
        &table.spoken, &table.spelling, &table.sounds, &table.field, &table.attempt,
    ]


cdef class Output:
    """A loop over each table of a text, which adds to `table.out`. This one adds nothing."""

    cdef int take(self, Table table) except -1 nogil:
        return 0

    cdef object result(self, Table table):
        if table.out.size > LONGEST_SCRATCH:
            return as_str(text_from(&table.out, 0))
        return as_long_str(text_from(&table.out, 0), &table.field)
