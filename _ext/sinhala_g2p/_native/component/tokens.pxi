"""The output that shares a text's items among its tokens, however those were cut.

An item goes to the token in which it starts. `component.records` describes what is written.
"""

cimport cython
from libc.stdint cimport uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy

from sinhala_g2p._native.buffer cimport Buffer, append, append_byte, reserve
from sinhala_g2p._native.platform cimport prefetch
from sinhala_g2p._native.text cimport (
    CONTINUES_ITEM,
    FIRST_EXPRESSION_KIND,
    FOREIGN_ITEM,
    NO_SPACE,
    HAS_PHONEMES,
    NEEDS_SPACE,
    CacheEntry,
    Output,
    Engine,
    Row,
    RunningText,
    Syllabifier,
    Table,
    source_text,
    first_row,
    hash_of,
    is_as_written,
    keep_rendering,
    key_of,
    last_row,
    cache_find,
    new_output_id,
    output_of,
    prefetch_entry,
    prefetch_slot,
    cache_insert,
    put_gap,
    rendering_of,
    arena_allocate,
)
from sinhala_g2p._native.utf8 cimport Text, as_text, text_from, append_text
from sinhala_g2p._native.words cimport SYLLABLE, as_str_from_utf16, encode_utf8, is_mark, widen

# No field holds any of these, since they are white space that an output writes as a space.
cdef enum:
    SPACE_AFTER = 0x1C
    NEXT_FIELD = 0x1D
    NEXT_PART = 0x1E
    IN_THEIR_PLACE = 0x1F

cdef enum:
    STRING = 0x7FFFFFFF  # The variant of an entry that has a token's key, and its text as output.

# The fields of a token's sounds that come after its marked notation.
cdef enum Field:
    SPOKEN
    WRITTEN
    NORMALIZED

cdef struct Token:
    uint64_t key  # Stands for its text.
    uint32_t start  # In bytes, less any space that follows.
    uint32_t end
    bint has_space

# What is kept of an atom for the tokens that are just that atom. Its text and its sounds follow.
cdef struct Rendering:
    uint32_t owner
    uint32_t text_size  # In bytes of UTF-16, as the whole output is.
    uint32_t sounds_size
    uint32_t marked_size  # Of the first field of its sounds.


@cython.final
cdef class Tokens(Output):
    cdef Engine engine
    cdef RunningText running
    cdef Syllabifier sounds
    cdef bytes heading
    cdef uint32_t owner

    def __cinit__(
        self, Engine engine not None, RunningText running not None, Syllabifier sounds not None,
        str heading not None,
    ):
        self.needs_whole_text = self.needs_syllables = True
        self.engine, self.running, self.sounds = engine, running, sounds
        self.heading = heading.encode()
        self.owner = new_output_id()

    def read(self, tokens):
        """The packed records, a hash of them in hexadecimal, and the count of things unsaid.

        Each token has a `text`, a number for that as its `orth`, and the `whitespace_` after it.
        """
        cdef Table table = self.engine.borrow(1, True)
        cdef Token token
        cdef Py_ssize_t index, count = len(tokens)
        self.engine.lend_cache(table)
        table.has_limits = False
        table.cuts.size = 0
        for index in range(count):
            each = tokens[index]
            token.key, token.has_space = each.orth, each.whitespace_
            append(&table.cuts, &token, sizeof(Token))
            prefetch_slot(&table.cache.store, hash_key(token.key))
        cdef Token* cuts = <Token*>table.cuts.data
        for index in range(count):
            prefetch_entry(&table.cache.store, hash_key(cuts[index].key))
        for index in range(count):
            cuts[index].start = table.input.size
            if not put_known_text(table, cuts[index].key):
                put_new_text(table, cuts[index].key, tokens[index].text)
            cuts[index].end = table.input.size
            reserve(&table.input, 1)[0] = c" "
            table.input.size += cuts[index].has_space
        widen(as_text(self.heading), &table.out)
        self.engine.fill(table, self, text_from(&table.input, 0))
        cdef Text packed = text_from(&table.out, 0)
        result = as_str_from_utf16(packed), f"{hash_of(packed, 0):x}", table.unsaid
        return self.engine.give_back(table, result)

    cdef int take(self, Table table) except -1 nogil:
        cdef const Token* token = <const Token*>table.cuts.data
        cdef const Token* last_token = <const Token*>(table.cuts.data + table.cuts.size) - 1
        cdef Row* row = first_row(&table.rows)
        cdef Row* end = row
        while end < last_row(&table.rows):
            prefetch(table.cache.store.arena + end.entry.rendering)
            prefetch(table.cache.store.arena + end.entry.rendering + 64)
            end += 1
        while token <= last_token:
            end = row
            while end.start < token.end and end < last_row(&table.rows):
                end += 1
            if is_one_atom(table, token, row, end):
                put_atom(&table.out, render(self, table, row.entry), token.has_space)
            else:
                put_token(self, table, token, row, end)
            token, row = token + 1, end
        return 0


cdef inline bint put_known_text(Table table, uint64_t key) except -1:
    """To ask for a token's text each time would double the work."""
    cdef uint64_t[6] padded = [key, 0, 0, 0, 0, 0]
    cdef CacheEntry* entry = cache_find(&table.cache.store, hash_key(key), Text(<char*>padded, 8), STRING)
    if entry != NULL:
        append_text(&table.input, output_of(entry))
    return entry != NULL


cdef int put_new_text(Table table, uint64_t key, str string) except -1:
    cdef Py_ssize_t start = table.input.size
    encode_utf8(string, &table.input)
    cdef Text text = text_from(&table.input, start)
    cdef CacheEntry* entry = <CacheEntry*>arena_allocate(
        &table.cache.store, &table.chunk, sizeof(CacheEntry) + 9 + text.size
    )
    if entry != NULL:
        entry.key_size, entry.output_size, entry.variant = 8, text.size, STRING
        memcpy(entry + 1, &key, 8)
        memcpy(<char*>output_of(entry).start, text.start, text.size)
        cache_insert(&table.cache.store, &table.chunk, hash_key(key), entry)
    return 0


cdef inline uint32_t hash_key(uint64_t key) noexcept:
    return key * 0x9E3779B97F4A7C15ULL >> 32


cdef inline int put_safely(Buffer* out, Text text) except -1 nogil:
    append_text(out, text)
    return make_safe(out, out.size - text.size)


cdef inline int make_safe(Buffer* out, Py_ssize_t start) noexcept nogil:
    cdef Py_ssize_t at
    cdef char* data = out.data
    for at in range(start, out.size):
        if <unsigned char>(data[at] - SPACE_AFTER) <= NEXT_PART - SPACE_AFTER:
            data[at] = IN_THEIR_PLACE
    return 0


cdef inline bint is_one_atom(
    Table table, const Token* token, const Row* row, const Row* end
) noexcept nogil:
    """And whether the fields of its sounds, but for the first, are what the first implies."""
    if end != row + 1 or row.start != token.start or row.end != token.end:
        return False
    if row.flags & HAS_PHONEMES or row.entry.output_size and row.kind < FIRST_EXPRESSION_KIND:
        return is_as_written(table, row)
    return False


cdef inline int put_unit(Buffer* out, uint16_t unit, bint is_wanted) except -1 nogil:
    (<uint16_t*>reserve(out, 2))[0] = unit
    out.size += 2 * is_wanted
    return 0


cdef inline int put_atom(Buffer* out, const Rendering* atom, bint has_space) except -1 nogil:
    cdef const char* text = <const char*>(atom + 1)
    append_text(out, Text(text, atom.text_size))
    put_unit(out, SPACE_AFTER, has_space)
    return append_text(out, Text(text + atom.text_size, atom.sounds_size))


cdef int put_token(
    Tokens tokens, Table table, const Token* token, Row* row, Row* end
) except -1 nogil:
    cdef Buffer* out = &table.spoken
    cdef Py_ssize_t start
    cdef Field field
    out.size = 0
    append_byte(out, NEXT_PART)
    put_safely(out, source_text(table, token.start, token.end))
    if token.has_space:
        append_byte(out, SPACE_AFTER)
    append_byte(out, NEXT_PART)
    widen(text_from(out, 0), &table.out)
    put_marked(tokens, table, row, end)
    out.size = 0
    for field in range(SPOKEN, NORMALIZED + 1):
        append_byte(out, NEXT_FIELD)
        start = out.size
        if field == SPOKEN:
            put_spoken(row, end, out)
        else:
            put_text(tokens.running, table, field, token, row, end, out)
        make_safe(out, start)
    append_byte(out, NEXT_FIELD)
    append_byte(out, c"1" if (end - 1).end > token.end else c"0")
    return widen(text_from(out, 0), &table.out)


cdef int put_marked(Tokens tokens, Table table, Row* row, Row* end) except -1 nogil:
    cdef Py_ssize_t start = table.out.size
    cdef const Rendering* word
    while row < end:
        if row.flags & HAS_PHONEMES:
            put_unit(&table.out, SYLLABLE, table.out.size > start)
            word = render(tokens, table, row.entry)
            append_text(&table.out, Text(<const char*>(word + 1) + word.text_size + 2, word.marked_size))
        row += 1
    return 0


cdef int put_spoken(const Row* row, const Row* end, Buffer* out) except -1 nogil:
    cdef Py_ssize_t start = out.size
    while row < end:
        if row.flags & HAS_PHONEMES:
            if out.size > start:
                append_byte(out, c" ")
            append_text(out, key_of(row.entry))
        row += 1
    return 0


cdef int put_text(
    RunningText running, Table table, Field field, const Token* token, const Row* row, const Row* end,
    Buffer* out,
) except -1 nogil:
    """The token's share of running text. A space that sets an expression apart is its own."""
    cdef uint32_t done = max(token.start, (row - 1).end)
    while row < end:
        if row.flags & CONTINUES_ITEM:
            if row.gap != NO_SPACE:
                append_byte(out, c" ")
        elif row.flags & NEEDS_SPACE and row.kind >= FIRST_EXPRESSION_KIND:
            append_byte(out, c" ")
        else:
            put_gap(running, source_text(table, done, row.start), out)
        if not (row.kind == FOREIGN_ITEM and running.drops_foreign):
            append_text(out, output_of(row.entry) if field == WRITTEN else key_of(row.entry))
        done, row = row.end, row + 1
        if row.flags & NEEDS_SPACE and row.kind < FIRST_EXPRESSION_KIND:
            append_byte(out, c" ")
    return put_gap(running, source_text(table, done, max(done, token.end)), out)


cdef inline const Rendering* render(Tokens tokens, Table table, CacheEntry* entry) except NULL nogil:
    """It is valid until the next is asked for."""
    cdef const Rendering* kept = <const Rendering*>rendering_of(table, entry, tokens.owner)
    if kept != NULL:
        return kept
    cdef Buffer* out = &table.spoken
    cdef Py_ssize_t seam
    out.size = 0
    append_byte(out, NEXT_PART)
    put_safely(out, key_of(entry))
    table.field.size = sizeof(Rendering)
    widen(text_from(out, 0), &table.field)
    cdef Rendering head = Rendering(tokens.owner, table.field.size - sizeof(Rendering), 0, 0)
    out.size = 1
    if entry.flags & HAS_PHONEMES:
        tokens.sounds.write(table, entry, &seam)
        put_safely(out, Text(table.sounds.data, seam))
    widen(text_from(out, 0), &table.field)
    head.marked_size = table.field.size - sizeof(Rendering) - head.text_size - 2
    if entry.flags & HAS_PHONEMES and not is_unmarked(output_of(entry), text_from(out, 1)):
        out.size = 0
        append_byte(out, NEXT_FIELD)
        put_safely(out, output_of(entry))
        widen(text_from(out, 0), &table.field)
    head.sounds_size = table.field.size - sizeof(Rendering) - head.text_size
    memcpy(table.field.data, &head, sizeof(Rendering))
    return <const Rendering*>keep_rendering(table, entry)


cdef inline bint is_unmarked(Text output, Text marked) noexcept nogil:
    """Whether the one is the phonemes of the other, with nothing between them."""
    cdef Py_ssize_t at, matched = 0
    cdef bint is_same = True, is_skipped
    for at in range(marked.size):
        is_skipped = is_mark(marked.start[at])
        is_same &= is_skipped | (output.start[min(matched, output.size)] == marked.start[at])
        matched += not is_skipped
    return is_same and matched == output.size
