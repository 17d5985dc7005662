"""A table of finished text that threads or processes read and add to without a lock.

Entries never move or change. A full cache takes no more, and its owner starts a new one.
"""

from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcmp, memcpy

from sinhala_g2p._native.platform cimport fetch_add, fill_if_zero, load_acquire, prefetch

cdef enum:
    FEWEST_SLOTS = 1 << 17
    MOST_SLOTS = 1 << 19
    BYTES_PER_SLOT = 48  # Of the arena.
    ALIGNMENT = 64
    LARGEST_ENTRY = 1024
    OFFSET_BITS = 22

# What is known of a piece of text besides its output.
cdef struct Facts:
    uint16_t words
    uint16_t unsaid
    uint8_t flags
    uint8_t head  # The class of its start and of its end. Neighbours join if they agree.
    uint8_t tail
    uint8_t variant  # Part of the key: the encoding and the joins that the output is for.

# Followed in the arena by the key and then the output.
cdef struct Entry:
    Facts facts
    uint16_t key_size
    uint16_t output_size

cdef struct Table:
    uint32_t* slots  # [hash]: 0, or ten more bits of the hash above the offset / ALIGNMENT
    char* arena
    uint32_t mask  # The number of slots, less one.
    uint32_t capacity
    uint32_t* used  # The bytes of the arena that are taken. It is the arena's first word.


cdef class Cache:
    cdef Table table
    cdef unsigned char[::1] shared
    cdef bint is_own  # Whether it must free its memory.


cdef inline bint is_full(const Table* table) noexcept nogil:
    return load_acquire(table.used) > table.capacity - 2 * LARGEST_ENTRY


cdef inline uint64_t read8(const char* at) noexcept nogil:
    cdef uint64_t value
    memcpy(&value, at, 8)
    return value


cdef inline uint64_t read4(const char* at) noexcept nogil:
    cdef uint32_t value
    memcpy(&value, at, 4)
    return value


cdef inline uint64_t mix(uint64_t mixed, uint64_t more) noexcept nogil:
    mixed = (mixed ^ more) * 0x9E3779B97F4A7C15ULL
    return mixed ^ mixed >> 29


cdef inline uint64_t hash_of(const char* key, Py_ssize_t size, uint8_t variant) noexcept nogil:
    """Most keys are covered by four reads that may overlap, so their length causes no branch."""
    cdef uint64_t mixed = size + (variant << 16)
    cdef Py_ssize_t at, last = size - 8
    if size < 8:
        mixed ^= (<uint64_t><uint8_t>key[0] << 24) + (<uint64_t><uint8_t>key[size - 1] << 56)
        if size >= 4:
            mixed = mix(mixed, read4(key) << 32 | read4(key + size - 4))
        else:
            mixed ^= <uint64_t><uint8_t>key[size >> 1] << 40
    else:
        mixed = mix(mix(mixed, read8(key)), read8(key + min(<Py_ssize_t>8, last)))
        mixed = mix(mixed, read8(key + min(<Py_ssize_t>16, last)))
        for at in range(24, last, 8):
            mixed = mix(mixed, read8(key + at))
        mixed ^= read8(key + last)
    mixed *= 0xBF58476D1CE4E5B9ULL
    return (mixed ^ mixed >> 31) * 0x94D049BB133111EBULL >> 32


cdef inline bint is_same(const char* one, const char* other, Py_ssize_t size) noexcept nogil:
    if not 8 <= size <= 32:
        return not memcmp(one, other, size)
    cdef Py_ssize_t last = size - 8
    cdef Py_ssize_t second = min(<Py_ssize_t>8, last), third = min(<Py_ssize_t>16, last)
    return not (
        read8(one) ^ read8(other)
        | read8(one + second) ^ read8(other + second)
        | read8(one + third) ^ read8(other + third)
        | read8(one + last) ^ read8(other + last)
    )


cdef inline uint32_t tag_of(uint64_t hashed) noexcept nogil:
    return <uint32_t>hashed >> OFFSET_BITS << OFFSET_BITS


cdef inline const char* output_of(const Entry* entry) noexcept nogil:
    return <const char*>(entry + 1) + entry.key_size


cdef inline void prefetch_slot(const Table* table, uint64_t hashed) noexcept nogil:
    prefetch(&table.slots[hashed & table.mask])


cdef inline void prefetch_entry(const Table* table, uint64_t hashed) noexcept nogil:
    cdef uint32_t held = load_acquire(&table.slots[hashed & table.mask])
    cdef const char* entry = table.arena + (held ^ tag_of(held)) * ALIGNMENT
    prefetch(entry)
    prefetch(entry + ALIGNMENT)


cdef inline const Entry* look_up(
    const Table* table, uint64_t hashed, const char* key, Py_ssize_t size, uint8_t variant
) noexcept nogil:
    cdef uint32_t slot = hashed & table.mask
    cdef uint32_t held = load_acquire(&table.slots[slot])
    cdef const Entry* entry
    while held:
        if (held ^ tag_of(hashed)) >> OFFSET_BITS == 0:
            entry = <const Entry*>(table.arena + (held ^ tag_of(hashed)) * ALIGNMENT)
            if (
                entry.key_size == size
                and entry.facts.variant == variant
                and is_same(<const char*>(entry + 1), key, size)
            ):
                return entry
        slot = (slot + 1) & table.mask
        held = load_acquire(&table.slots[slot])
    return NULL


cdef inline void remember(
    Table* table,
    uint64_t hashed,
    const char* key,
    Py_ssize_t key_size,
    const char* output,
    Py_ssize_t output_size,
    Facts facts,
) noexcept nogil:
    cdef Py_ssize_t size = sizeof(Entry) + key_size + output_size
    if size > LARGEST_ENTRY or is_full(table):
        return
    size = (size + ALIGNMENT - 1) & -ALIGNMENT
    cdef uint32_t offset = fetch_add(table.used, size)
    if offset + size > table.capacity - LARGEST_ENTRY:  # What is left is slack for fixed copies.
        return
    cdef Entry* entry = <Entry*>(table.arena + offset)
    entry.facts = facts
    entry.key_size = key_size
    entry.output_size = output_size
    memcpy(entry + 1, key, key_size)
    memcpy(<char*>output_of(entry), output, output_size)
    cdef uint32_t slot = hashed & table.mask
    while not fill_if_zero(&table.slots[slot], tag_of(hashed) | offset // ALIGNMENT):
        slot = (slot + 1) & table.mask
