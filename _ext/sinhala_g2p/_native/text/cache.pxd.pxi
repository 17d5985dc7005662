"""What is known of each distinct atom. Threads read it and add to it without a lock.

Entries never move. A full cache takes no more, and its owner starts a new one.
"""

from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcmp, memcpy

from sinhala_g2p._native.platform cimport (
    add_up,
    equal_bits,
    fetch_add,
    fold_product,
    load_acquire,
    prefetch,
    UNLIKELY,
    store_release,
)
from sinhala_g2p._native.utf8 cimport Text

cdef enum:
    SLOTS = 1 << 19
    MOST_ENTRIES = SLOTS // 8 * 5
    MOST_PROBES = 64  # Past these, an entry is not kept, so that no text can make a search long.
    ALIGNMENT = 32  # So most entries are in the two lines of memory that are fetched ahead.
    OFFSET_BITS = 21
    ARENA = 56 << 20
    LARGEST_ENTRY = 1 << 12
    ARENA_CHUNK_SIZE = 1 << 14
    MOST_OBJECTS = 3 << 16

# The flags of an entry.
cdef enum:
    HAS_PHONEMES = 4  # Its output is phonemes.
    IS_FOREIGN = 8  # It is text that cannot be said.
    IS_INVISIBLE = 16
    IS_WHOLE_ATOM = 32  # A run that has just its key is this atom, whatever follows. See `runs.pxi`.
    IS_MALFORMED = 64  # It is not valid UTF-8.
    HAS_SYMBOLS = 128  # After its output it has a `PhonemeHeader`, and then the symbols of its phonemes.

# Followed by the key, which is the text of the atom, then by a space, and then by the output, which
# stands for the atom among phonemes.
cdef struct CacheEntry:
    uint32_t key_size
    uint32_t variant  # Part of the key. See `pronouncer.pxd.pxi`.
    uint32_t output_size
    uint32_t name  # Its number among the spellings that the grammar's tables have, or 0.
    uint32_t rendering  # The offset in the arena of what a format made of it, or 0.
    uint32_t objects  # Where its objects end in `Cache.objects`, or 0.
    uint32_t joined[2]  # [JOINS_PREVIOUS or JOINS_NEXT, less 1]: the offset of that variant, or 0
    uint16_t class_id  # Stands for the set of its classes.
    uint8_t kind  # That of an item that is this atom alone.
    uint8_t flags

cdef struct PhonemeHeader:
    uint32_t size  # Of the symbols, in bytes.
    bint is_listed  # Whether a lexicon had a part in them.

cdef struct CacheStorage:
    uint32_t* slots  # [hash]: 0, or eleven more bits of the hash above the offset / ALIGNMENT
    char* arena  # It starts with an entry that has no key, which empty slots point to.
    uint32_t* used  # The bytes of the arena that are taken, and then the number of entries.

# A part of the arena that one thread has taken, and fills without any atomic step.
cdef struct ArenaChunk:
    char* start
    char* end
    uint32_t entries


cdef class Cache:
    cdef CacheStorage store
    cdef uint32_t used[2]
    cdef list objects  # What `items` made of entries.


cdef extern from *:
    """
    static const uint64_t key_masks[12] = {~0ULL, ~0ULL, ~0ULL, ~0ULL, ~0ULL, ~0ULL};
    """
    const uint64_t key_masks[12]  # 48 bytes of ones, and 48 of zeros.


cdef inline Text key_of(const CacheEntry* entry) noexcept nogil:
    return Text(<const char*>(entry + 1), entry.key_size)


cdef inline Text output_of(const CacheEntry* entry) noexcept nogil:
    return Text(<const char*>(entry + 1) + entry.key_size + 1, entry.output_size)


cdef inline const char* kept_symbols(const CacheEntry* entry, PhonemeHeader* header) noexcept nogil:
    """Of an entry that HAS_SYMBOLS."""
    cdef const char* start = output_of(entry).start + entry.output_size
    memcpy(header, start, sizeof(PhonemeHeader))
    return start + sizeof(PhonemeHeader)


cdef inline bint cache_is_full(const CacheStorage* store) noexcept nogil:
    cdef uint32_t used = load_acquire(&store.used[0])
    return used > ARENA - 4 * ARENA_CHUNK_SIZE or load_acquire(&store.used[1]) > MOST_ENTRIES


cdef inline uint32_t offset_of(const CacheStorage* store, const CacheEntry* entry) noexcept nogil:
    """Or 0, if the entry is not in the arena."""
    cdef size_t offset = <size_t>entry - <size_t>store.arena
    return offset if offset < ARENA else 0


cdef inline uint64_t mix(uint64_t mixed, const char* at, Py_ssize_t size) noexcept nogil:
    """Up to 48 bytes. It reads all 48 and masks off the excess, so the size causes no branch.

    In an Indic script only every third byte varies much, so the sums lose little.
    """
    cdef uint64_t[2] halves
    add_up(at, <const char*>key_masks + 48 - size, halves)
    return fold_product(halves[0] ^ mixed, halves[1] ^ 0xBF58476D1CE4E5B9ULL)


cdef inline uint32_t hash_of(Text key, uint32_t variant) noexcept nogil:
    cdef uint64_t mixed = variant * 0x94D049BB133111EBULL + 0x9E3779B97F4A7C15ULL
    while UNLIKELY(key.size > 48):
        mixed, key = mix(mixed, key.start, 48), Text(key.start + 48, key.size - 48)
    return mix(mixed, key.start, key.size)


cdef inline uint64_t differences(const CacheEntry* entry, Text key, uint32_t variant) noexcept nogil:
    """It is 0 if the entry has this key."""
    cdef const char* own = <const char*>(entry + 1)
    cdef uint64_t found = (entry.key_size | <uint64_t>entry.variant << 32) ^ key.size
    found ^= <uint64_t>variant << 32
    if UNLIKELY(key.size > 48):
        return found or memcmp(own, key.start, key.size)
    cdef uint64_t equal = equal_bits(own, key.start) | equal_bits(own + 16, key.start + 16) << 16
    equal |= equal_bits(own + 32, key.start + 32) << 32
    return found | ~equal << (64 - key.size)


cdef inline uint32_t tag_of(uint32_t hashed) noexcept nogil:
    return hashed >> OFFSET_BITS << OFFSET_BITS


cdef inline void prefetch_slot(const CacheStorage* store, uint32_t hashed) noexcept nogil:
    prefetch(&store.slots[hashed % SLOTS])


cdef inline CacheEntry* prefetch_entry(const CacheStorage* store, uint32_t hashed) noexcept nogil:
    """The entry in the first slot for this hash, which is usually the right one."""
    cdef uint32_t held = load_acquire(&store.slots[hashed % SLOTS])
    cdef char* entry = store.arena + (held ^ tag_of(held)) * ALIGNMENT
    prefetch(entry)
    prefetch(entry + 64)
    return <CacheEntry*>entry


cdef inline CacheEntry* cache_find(
    const CacheStorage* store, uint32_t hashed, Text key, uint32_t variant
) noexcept nogil:
    """The key is not empty, and 48 bytes past its end can be read."""
    cdef int probe
    cdef uint32_t held
    cdef CacheEntry* entry
    for probe in range(MOST_PROBES):
        held = load_acquire(&store.slots[(hashed + probe) % SLOTS])
        if held == 0:
            break
        if tag_of(held) == tag_of(hashed):
            entry = <CacheEntry*>(store.arena + (held ^ tag_of(held)) * ALIGNMENT)
            if not differences(entry, key, variant):
                return entry
    return NULL


cdef inline char* arena_allocate(const CacheStorage* store, ArenaChunk* chunk, Py_ssize_t size) noexcept nogil:
    """Zeroed room in the arena, or NULL if there is none."""
    cdef uint32_t offset
    size = (size + ALIGNMENT - 1) & -ALIGNMENT
    if size > chunk.end - chunk.start:
        if size > LARGEST_ENTRY or cache_is_full(store):
            return NULL
        fetch_add(&store.used[1], chunk.entries)
        offset = fetch_add(&store.used[0], ARENA_CHUNK_SIZE)
        if offset > ARENA - 2 * ARENA_CHUNK_SIZE:
            return NULL
        chunk[0] = ArenaChunk(store.arena + offset, store.arena + offset + ARENA_CHUNK_SIZE, 0)
    chunk.start += size
    prefetch(chunk.start + 256)  # For the entries to come, each of which fills two or three lines.
    prefetch(chunk.start + 320)
    prefetch(chunk.start + 384)
    return chunk.start - size


cdef inline void cache_insert(
    const CacheStorage* store, ArenaChunk* chunk, uint32_t hashed, const CacheEntry* entry
) noexcept nogil:
    """Let searches find an entry that is in the arena and complete.

    Two threads may take one slot at once. Then one entry is lost, and is made again when needed.
    """
    cdef int probe
    cdef uint32_t* slot
    chunk.entries += 1
    for probe in range(MOST_PROBES):
        slot = &store.slots[(hashed + probe) % SLOTS]
        if load_acquire(slot) == 0:
            store_release(slot, tag_of(hashed) | (<const char*>entry - store.arena) // ALIGNMENT)
            return
