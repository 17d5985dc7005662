"""Rebuilds the UTF-8 text of a Doc from its tokens, and notes where each token lies in it.

spaCy makes two new Python objects whenever a token is asked for its text, and asking every token
would double the component's work. But it can give an array with each token's `orth`, a 64-bit ID of
its text. So the engine's cache maps IDs to texts, and a token is asked only for a cache miss.

Uses nothing from the other fragments.
"""

from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcpy

from sinhala_g2p._native.arrays cimport buffer_address
from sinhala_g2p._native.buffer cimport append_byte, reserve
from sinhala_g2p._native.text cimport (
    CacheEntry,
    Engine,
    Output,
    RenderedText,
    Row,
    Table,
    arena_allocate,
    cache_find,
    cache_insert,
    last_row,
    output_of,
    prefetch_entry,
    prefetch_slot,
)
from sinhala_g2p._native.utf8 cimport Text, append_text, text_from
from sinhala_g2p._native.words cimport encode_utf8

cdef enum:
    # The variant of a cache entry whose key is a token's ID, and whose output is the token's text.
    TOKEN_TEXT_VARIANT = 0x7FFFFFFF

# A row of the array that `doc.to_array([ORTH, SPACY])` gives.
cdef struct TokenAttributes:
    uint64_t orth  # spaCy's ID of the token's text.
    uint64_t has_space  # Whether a space follows the token.

cdef struct TokenSpan:
    uint32_t start  # In bytes of `Table.input`.
    uint32_t end  # Before any space that follows the token.
    bint has_space  # Whether a space follows the token.


cdef Table gather_text(Engine engine, tokens, array):
    """Return a table with the tokens' text as its `input`, and a `TokenSpan` for each in `spans`.

    A lookup waits for memory twice, for its slot and then for its entry. So one loop prefetches all
    the slots and a second all the entries, which lets the waits overlap, and a third looks them up.
    """
    cdef Py_ssize_t index
    cdef Py_ssize_t count = len(array)
    cdef const TokenAttributes* attributes = <const TokenAttributes*>buffer_address(
        array, sizeof(uint64_t)
    )
    cdef Table table = engine.acquire_table(1, True)
    table.has_limits = False
    engine.attach_cache(table)
    for index in range(count):
        prefetch_slot(&table.cache.storage, hash_orth(attributes[index].orth))
    for index in range(count):
        prefetch_entry(&table.cache.storage, hash_orth(attributes[index].orth))

    table.spans.size = 0
    cdef TokenSpan* spans = <TokenSpan*>reserve(&table.spans, count * sizeof(TokenSpan))
    table.spans.size = count * sizeof(TokenSpan)
    for index in range(count):
        spans[index].start = table.input.size
        if not append_cached_text(table, attributes[index].orth):
            append_new_text(table, attributes[index].orth, tokens[index].text)
        spans[index].end = table.input.size
        spans[index].has_space = attributes[index].has_space
        if spans[index].has_space:
            append_byte(&table.input, c" ")
    return table


cdef int read_gathered_text(
    Engine engine, Table table, Output output, RenderedText rendered
) except -1:
    """Give an output the table of the gathered text, or else that of its rendering."""
    if rendered is None:
        return engine.read_text(table, output, text_from(&table.input, 0))
    return engine.read_rendered_text(table, output, rendered)


cdef inline Row* rows_end_of_token(Table table, const TokenSpan* token, Row* row) noexcept nogil:
    """Return the first row from this one on that does not start before a token ends."""
    while row.start < token.end and row < last_row(&table.rows):
        row += 1
    return row


cdef inline bint append_cached_text(Table table, uint64_t orth) except -1:
    """Append the text with this ID to `table.input`, or return False if it is not in the cache."""
    cdef uint64_t[6] padded = [orth, 0, 0, 0, 0, 0]  # A lookup reads 48 bytes of any key.
    cdef Text key = Text(<char*>padded, sizeof(orth))
    cdef CacheEntry* entry = cache_find(
        &table.cache.storage, hash_orth(orth), key, TOKEN_TEXT_VARIANT
    )
    if entry == NULL:
        return False
    append_text(&table.input, output_of(entry))
    return True


cdef int append_new_text(Table table, uint64_t orth, str string) except -1:
    """Append a token's text to `table.input`, and cache it under its ID if the cache has room."""
    cdef Py_ssize_t start = table.input.size
    encode_utf8(string, &table.input)
    cdef Text text = text_from(&table.input, start)
    # An entry is followed by its key, a space and its output.
    cdef Py_ssize_t size = sizeof(CacheEntry) + sizeof(orth) + 1 + text.size
    cdef CacheEntry* entry = <CacheEntry*>arena_allocate(&table.cache.storage, &table.chunk, size)
    if entry == NULL:
        return 0
    entry.variant = TOKEN_TEXT_VARIANT
    entry.key_size = sizeof(orth)
    entry.output_size = text.size
    memcpy(entry + 1, &orth, sizeof(orth))
    memcpy(<char*>output_of(entry).start, text.start, text.size)
    cache_insert(&table.cache.storage, &table.chunk, hash_orth(orth), entry)
    return 0


cdef inline uint32_t hash_orth(uint64_t orth) noexcept:
    """Return a 32-bit hash of a token's ID, by Fibonacci hashing."""
    return orth * 0x9E3779B97F4A7C15ULL >> 32
