"""Joins the strings of numbered tokens, many times as fast as a `dict` and `str.join` can."""

cimport cython
from cpython.unicode cimport PyUnicode_AsUTF16String, PyUnicode_DecodeUTF16
from libc.stdint cimport uint64_t
from libc.string cimport memset

from sinhala_g2p._native.buffer cimport Buffer, append, close_buffer, open_buffer
from sinhala_g2p._native.cache cimport (
    MOST_SLOTS,
    Cache,
    Entry,
    Facts,
    hash_of,
    is_full,
    look_up,
    output_of,
    prefetch_entry,
    prefetch_slot,
    remember,
)

cdef enum:
    AHEAD = 8  # Tokens whose entries are on their way from memory.


@cython.final
cdef class Glossary:
    """Remembers each token's text and record, and whether it starts and ends inside a word."""

    cdef Cache cache

    def __cinit__(self):
        self.cache = Cache(MOST_SLOTS)

    def join(self, const uint64_t[:, ::1] tokens not None, describe):
        """The text, the spaces in hexadecimal, the records with commas, and whether a word is cut.

        A row of `tokens` starts with a number and whether a space follows. `describe` takes a new
        number, and gives what there is to remember of it.
        """
        cdef Buffer text, spaces, records
        cdef Py_ssize_t index, size, length, count = tokens.shape[0]
        cdef const Entry* entry
        cdef const char* strings
        cdef const char* key
        cdef const char* hexadecimal = b"0001"
        cdef bytes first, both
        cdef Facts facts
        cdef uint64_t hashed
        cdef bint is_open = False, is_cut = False
        if is_full(&self.cache.table):
            self.cache = Cache(MOST_SLOTS)
        cdef Cache cache = self.cache  # Another thread may replace it while `describe` runs.
        open_buffer(&text)
        open_buffer(&spaces)
        open_buffer(&records)
        try:
            for index in range(-2 * AHEAD, count):
                if index + 2 * AHEAD < count:
                    prefetch_slot(&cache.table, hash_token(&tokens[index + 2 * AHEAD, 0]))
                if 0 <= index + AHEAD < count:
                    prefetch_entry(&cache.table, hash_token(&tokens[index + AHEAD, 0]))
                if index < 0:
                    continue
                key, hashed = <const char*>&tokens[index, 0], hash_token(&tokens[index, 0])
                entry = look_up(&cache.table, hashed, key, 8, 0)
                if entry != NULL:
                    facts, strings = entry.facts, output_of(entry)
                    size, length = entry.output_size, 2 * entry.facts.words
                else:
                    memset(&facts, 0, sizeof(Facts))
                    own, record, facts.head, facts.tail = describe(tokens[index, 0])
                    first = encode(own)
                    both = first + encode(record)
                    strings, size, length = both, len(both), len(first)
                    facts.words = length // 2
                    remember(&cache.table, hashed, key, 8, strings, size, facts)
                append(&text, strings, length)
                append(&text, <const char*>b" ", 2 * (tokens[index, 1] != 0))
                append(&spaces, hexadecimal + 2 * (tokens[index, 1] != 0), 2)
                append(&records, <const char*>b",", 2 * (index > 0))
                append(&records, strings + length, size - length)
                is_cut |= is_open & facts.head
                is_open = facts.tail & (tokens[index, 1] == 0)
            flags = spaces.data[:spaces.size].decode("ascii")
            return decode(&text), flags, decode(&records), is_cut
        finally:
            close_buffer(&text)
            close_buffer(&spaces)
            close_buffer(&records)


cdef inline uint64_t hash_token(const uint64_t* number) noexcept nogil:
    return hash_of(<const char*>number, 8, 0)


cdef bytes encode(str text):
    return PyUnicode_AsUTF16String(text)[2:]


cdef str decode(const Buffer* buffer):
    cdef int little_endian = -1
    return PyUnicode_DecodeUTF16(buffer.data, buffer.size, NULL, &little_endian)
