"""The cache: a hash table with an entry for each distinct atom, which threads share without a lock.

It uses open addressing with linear probing. Entries differ in size, so they lie in an arena, and
a slot of the table has 32 bits:

    | tag: the top 11 bits of the hash | the entry's offset in the arena / ARENA_ALIGNMENT |

The tag lets a search skip most wrong entries without reading them. An empty slot is 0.

No lock is needed because entries never move and are never removed. A thread builds an entry in a
chunk of the arena that is its alone, and then publishes it with one atomic store to a slot. A full
cache takes no more entries, and the engine starts a new one.

Uses these names from the other fragments:
    hashing.pxd.pxi: compare_block, KEY_BLOCK
"""

from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcmp, memcpy

from sinhala_g2p._native.platform cimport (
    CACHE_LINE,
    UNLIKELY,
    fetch_add,
    load_acquire,
    prefetch,
    store_release,
)
from sinhala_g2p._native.utf8 cimport Text

cdef enum:
    CACHE_SLOTS = 1 << 19
    MAX_CACHE_ENTRIES = CACHE_SLOTS // 8 * 5  # A higher load factor would make probing slow.
    MAX_CACHE_OBJECTS = 3 << 16  # The length of `Cache.objects` at which the cache is replaced.
    MAX_PROBES = 64  # An entry that needs more is not inserted, so no text can make searches long.
    SLOT_OFFSET_BITS = 21

# Sizes in bytes.
cdef enum:
    ARENA_SIZE = 56 << 20
    ARENA_CHUNK_SIZE = 1 << 14
    ARENA_ALIGNMENT = 32  # Keeps most keys within the two cache lines that `prefetch_entry` loads.
    MAX_ENTRY_SIZE = 1 << 12  # A larger entry is spilled; see `Table.spill`.

# The flags of an entry. A row copies them, and has the two lowest bits for flags of its own.
cdef enum:
    HAS_PHONEMES = 4  # The entry's output is phonemes.
    IS_FOREIGN = 8  # The atom cannot be pronounced.
    IS_INVISIBLE = 16  # The atom has only invisible characters.
    IS_WHOLE_ATOM = 32  # A run that equals the key is this atom, whatever follows; see runs.pxi.
    IS_MALFORMED = 64  # The key is not valid UTF-8.
    HAS_SYMBOLS = 128  # The entry has its phonemes as symbols too.

# What is known of one atom. The struct is the head of a record of variable size:
#
#     | CacheEntry | key | a space | output | spoken form | PhonemeHeader | symbols |
#
# The key is the atom's text, and the space ends it for code that reads it as text. The output is
# what `phonemize` writes for the atom. The spoken form is what `normalize` writes, and is there
# only if a spelling makes it other than the key. Only an entry that HAS_SYMBOLS has the last two
# parts.
cdef struct CacheEntry:
    uint32_t key_size  # In bytes.
    # How the atom's neighbours change its reading, or 0. Each variant has an entry of its own.
    # words/pronouncer.pxd.pxi has the meaning of the bits.
    uint32_t variant
    uint32_t output_size  # In bytes.
    uint32_t spoken_end  # One more than the size of the spoken form, or 0 if that is the key.
    uint32_t name_id  # The number of the atom's spelling in `Classes.names`, or 0.
    uint32_t rendering  # The arena offset of what an output made of it, or 0; see output.pxd.pxi.
    uint32_t objects_end  # The index after its objects in `Cache.objects`, or 0 if it has none yet.
    # [JOINS_PREVIOUS - 1] and [JOINS_NEXT - 1]: the arena offset of that variant's entry, or 0.
    uint32_t joined[2]
    # `Row` has these three fields in the same order, so that they are copied in one move.
    uint16_t class_id  # Stands for the set of the grammar's classes that the atom is in.
    uint8_t kind  # The kind of an item that is this atom alone.
    uint8_t flags

cdef struct PhonemeHeader:
    uint32_t size  # The size in bytes of the symbols that follow.
    bint is_listed  # Whether a lexicon had a part in the phonemes.

# How full a cache is. Threads update these counters atomically, once for each chunk.
cdef struct CacheUsage:
    uint32_t arena_bytes
    uint32_t entries

# The addresses of a cache's parts. They never change, so a hot loop can keep a copy in registers.
cdef struct CacheStorage:
    uint32_t* slots  # [hash % CACHE_SLOTS]
    char* arena  # It starts with an entry whose key is empty, to which the empty slots point.
    CacheUsage* usage

# The free part of the chunk that a thread has taken from the arena, and fills by bump allocation.
cdef struct ArenaChunk:
    char* start
    char* end
    uint32_t entries  # How many were inserted since the thread last updated `CacheUsage`.


cdef class Cache:
    cdef CacheStorage storage
    cdef CacheUsage usage
    cdef list objects  # The Python objects that items.pxi has made for entries.


cdef inline Text key_of(const CacheEntry* entry) noexcept nogil:
    return Text(<const char*>(entry + 1), entry.key_size)


cdef inline Text output_of(const CacheEntry* entry) noexcept nogil:
    return Text(<const char*>(entry + 1) + entry.key_size + 1, entry.output_size)


cdef inline Text own_spoken_form(const CacheEntry* entry) noexcept nogil:
    """Return what an entry has after its output, which is empty if its spoken form is its key."""
    cdef Text output = output_of(entry)
    return Text(output.start + output.size, max(<Py_ssize_t>entry.spoken_end - 1, 0))


cdef inline Text spoken_of(const CacheEntry* entry) noexcept nogil:
    """Return what `normalize` writes for an entry."""
    return own_spoken_form(entry) if entry.spoken_end else key_of(entry)


cdef inline const char* cached_symbols(
    const CacheEntry* entry, PhonemeHeader* header
) noexcept nogil:
    """Return the symbols of an entry that HAS_SYMBOLS, and copy their header to `header`."""
    cdef Text spoken = own_spoken_form(entry)
    cdef const char* start = spoken.start + spoken.size
    memcpy(header, start, sizeof(PhonemeHeader))  # It may not be aligned.
    return start + sizeof(PhonemeHeader)


cdef inline uint64_t compare_key(
    const CacheEntry* entry, Text key, uint32_t variant
) noexcept nogil:
    """Return 0 if the entry is for this key and variant. The key must not be empty.

    The differences are ORed together, so that the run scanner can test a guess without a branch.
    The size and the variant are neighbours in the entry, and are compared as one integer.
    """
    cdef const char* own_key = key_of(entry).start
    cdef uint64_t differences = entry.key_size | <uint64_t>entry.variant << 32
    differences ^= key.size | <uint64_t>variant << 32
    if UNLIKELY(key.size > KEY_BLOCK):
        return differences or memcmp(own_key, key.start, key.size)
    return differences | compare_block(own_key, key.start, key.size)


cdef inline uint32_t tag_of(uint32_t hash_or_slot) noexcept nogil:
    return hash_or_slot >> SLOT_OFFSET_BITS << SLOT_OFFSET_BITS


cdef inline CacheEntry* entry_in_slot(const CacheStorage* storage, uint32_t slot) noexcept nogil:
    """Return the entry to which the value of a slot points."""
    return <CacheEntry*>(storage.arena + (slot ^ tag_of(slot)) * ARENA_ALIGNMENT)


cdef inline uint32_t arena_offset(
    const CacheStorage* storage, const CacheEntry* entry
) noexcept nogil:
    """Return the offset of an entry in the arena, or 0 if the entry lies elsewhere."""
    cdef size_t offset = <size_t>entry - <size_t>storage.arena
    return offset if offset < ARENA_SIZE else 0


cdef inline void prefetch_slot(const CacheStorage* storage, uint32_t key_hash) noexcept nogil:
    """Start to load the first slot that a search for this hash will read."""
    prefetch(&storage.slots[key_hash % CACHE_SLOTS])


cdef inline CacheEntry* prefetch_entry(
    const CacheStorage* storage, uint32_t key_hash
) noexcept nogil:
    """Start to load the entry in the first slot for this hash, and return it unchecked.

    That entry is usually the right one. It is never NULL, since an empty slot has an entry too.
    """
    cdef uint32_t slot = load_acquire(&storage.slots[key_hash % CACHE_SLOTS])
    cdef CacheEntry* entry = entry_in_slot(storage, slot)
    prefetch(entry)
    prefetch(<char*>entry + CACHE_LINE)
    return entry


cdef inline CacheEntry* cache_find(
    const CacheStorage* storage, uint32_t key_hash, Text key, uint32_t variant
) noexcept nogil:
    """Return the entry for a key and a variant, or NULL on a cache miss.

    The key must not be empty, and KEY_BLOCK bytes past its end must be readable.
    """
    cdef int probe
    cdef uint32_t slot
    cdef CacheEntry* entry
    for probe in range(MAX_PROBES):
        slot = load_acquire(&storage.slots[(key_hash + probe) % CACHE_SLOTS])
        if slot == 0:
            break
        if tag_of(slot) == tag_of(key_hash):
            entry = entry_in_slot(storage, slot)
            if compare_key(entry, key, variant) == 0:
                return entry
    return NULL


cdef inline void cache_insert(
    const CacheStorage* storage, ArenaChunk* chunk, uint32_t key_hash, const CacheEntry* entry
) noexcept nogil:
    """Publish a complete entry that is in the arena, so that searches find it.

    Two threads may take one slot at once. One entry is then lost, and is made again when needed.
    """
    cdef uint32_t offset = <const char*>entry - storage.arena
    cdef uint32_t* slot
    cdef int probe
    chunk.entries += 1
    for probe in range(MAX_PROBES):
        slot = &storage.slots[(key_hash + probe) % CACHE_SLOTS]
        if load_acquire(slot) == 0:
            store_release(slot, tag_of(key_hash) | offset // ARENA_ALIGNMENT)
            return


cdef inline bint cache_is_full(const CacheStorage* storage) noexcept nogil:
    """Return whether the cache has all the entries that it may, or its arena is nearly used up."""
    return (
        load_acquire(&storage.usage.arena_bytes) > ARENA_SIZE - 4 * ARENA_CHUNK_SIZE
        or load_acquire(&storage.usage.entries) > MAX_CACHE_ENTRIES
    )


cdef inline bint renew_chunk(const CacheStorage* storage, ArenaChunk* chunk) noexcept nogil:
    """Replace a thread's chunk with an empty one, and return whether the cache had room for it."""
    if cache_is_full(storage):
        return False
    fetch_add(&storage.usage.entries, chunk.entries)
    cdef uint32_t offset = fetch_add(&storage.usage.arena_bytes, ARENA_CHUNK_SIZE)
    # Other threads may have taken the last chunks since the test above. The very last is never
    # given out, so that a read of a fixed size cannot leave the arena.
    if offset > ARENA_SIZE - 2 * ARENA_CHUNK_SIZE:
        return False
    chunk.start = storage.arena + offset
    chunk.end = chunk.start + ARENA_CHUNK_SIZE
    chunk.entries = 0
    return True


cdef inline char* arena_allocate(
    const CacheStorage* storage, ArenaChunk* chunk, Py_ssize_t size
) noexcept nogil:
    """Return zeroed room in the arena, or NULL if the cache is full or the size is too large."""
    size = (size + ARENA_ALIGNMENT - 1) & -ARENA_ALIGNMENT  # Rounds up.
    if size > chunk.end - chunk.start:
        if size > MAX_ENTRY_SIZE or not renew_chunk(storage, chunk):
            return NULL
    cdef char* room = chunk.start
    chunk.start += size
    # Load the memory of the entries to come, each of which fills two or three cache lines.
    prefetch(chunk.start + 4 * CACHE_LINE)
    prefetch(chunk.start + 5 * CACHE_LINE)
    prefetch(chunk.start + 6 * CACHE_LINE)
    return room
