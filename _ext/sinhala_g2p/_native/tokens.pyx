"""The output that shares a text's items among its tokens, however those were cut.

An item goes to the token in which it starts. `component.records` describes what is written.
"""

cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcpy

from sinhala_g2p._native.arrays cimport address
from sinhala_g2p._native.buffer cimport Buffer, append, append_byte
from sinhala_g2p._native.cache cimport (
    IS_SAID,
    Cache,
    Entry,
    Plot,
    hash_of,
    is_full,
    key_of,
    look_up,
    output_of,
    prefetch_entry,
    prefetch_slot,
    publish,
    reserve,
)
from sinhala_g2p._native.notation cimport SYLLABLE, is_mark
from sinhala_g2p._native.platform cimport prefetch
from sinhala_g2p._native.reader cimport Pass
from sinhala_g2p._native.running cimport Running, put_gap
from sinhala_g2p._native.sounds cimport Sounds, keep_rendering, new_owner, rendering_of
from sinhala_g2p._native.table cimport (
    CONTINUES,
    EXPRESSIONS,
    FOREIGN_ITEM,
    GLUED,
    PADDED,
    Output,
    Row,
    Table,
    between,
    first_row,
    last_row,
)
from sinhala_g2p._native.strings cimport encode
from sinhala_g2p._native.utf8 cimport Text, contents, is_equal, put

# No field holds any of these, since they are white space that an output writes as a space.
cdef enum:
    SPACE_AFTER = 0x1C
    NEXT_FIELD = 0x1D
    NEXT_PART = 0x1E
    IN_THEIR_PLACE = 0x1F

cdef enum Field:
    MARKED
    SPOKEN
    WRITTEN
    NORMALIZED

# In bytes, less any space that follows.
cdef struct Token:
    uint32_t start
    uint32_t end

# What is kept of a word. Its marked notation follows.
cdef struct Rendering:
    uint32_t owner
    uint32_t size
    bint is_plain  # Whether its output is its phonemes with nothing between them.


@cython.final
cdef class Tokens(Output):
    cdef Pass reader
    cdef Running running
    cdef Sounds sounds
    cdef str heading
    cdef uint32_t owner
    cdef Cache strings  # By key, each token's text. To ask spaCy would take half of the time.
    cdef Plot plot

    def __cinit__(
        self, Pass reader not None, Running running not None, Sounds sounds not None,
        str heading not None,
    ):
        self.needs_whole_text = self.needs_syllables = True
        self.reader, self.running, self.sounds, self.heading = reader, running, sounds, heading
        self.owner = new_owner()
        self.strings = Cache()

    def read(self, tokens, strings):
        """The packed records, a hash of them, and the count of things unsaid.

        Each row of `tokens` has a key of `strings`, and whether a space follows.
        """
        cdef const uint64_t* cells = <const uint64_t*>address(tokens, 8)
        cdef Table table = self.reader.borrow(1, True)
        cdef Token token
        cdef Py_ssize_t index
        if tokens.size != 2 * len(tokens):
            raise ValueError("each token needs two cells")
        table.cuts.size = 0
        if is_full(&self.strings.store):
            self.strings, self.plot = Cache(), Plot(NULL, NULL, 0)
        for index in range(len(tokens)):
            prefetch_slot(&self.strings.store, hash_key(cells[2 * index]))
        for index in range(len(tokens)):
            prefetch_entry(&self.strings.store, hash_key(cells[2 * index]))
        for index in range(len(tokens)):
            token.start = table.input.size
            self.put_string(cells[2 * index], strings, &table.input)
            token.end = table.input.size
            append(&table.cuts, &token, sizeof(Token))
            if cells[2 * index + 1]:
                append_byte(&table.input, c" ")
        encode(self.heading, &table.out)
        self.reader.fill(table, self, contents(&table.input, 0))
        cdef Text packed = contents(&table.out, 0)
        result = self.result(table), hash_of(packed, 0), table.unsaid
        return self.reader.give_back(table, result)

    cdef int put_string(self, uint64_t key, strings, Buffer* out) except -1:
        cdef uint64_t[6] padded = [key, 0, 0, 0, 0, 0]
        cdef Py_ssize_t start = out.size
        cdef Entry* entry = look_up(&self.strings.store, hash_key(key), Text(<char*>padded, 8), 0)
        if entry != NULL:
            return put(out, output_of(entry))
        encode(strings[key], out)
        cdef Py_ssize_t size = sizeof(Entry) + 9 + out.size - start
        entry = <Entry*>reserve(&self.strings.store, &self.plot, size)
        if entry != NULL:
            entry.key_size, entry.output_size = 8, out.size - start
            memcpy(entry + 1, &key, 8)
            memcpy(<char*>output_of(entry).start, out.data + start, entry.output_size)
            publish(&self.strings.store, &self.plot, hash_key(key), entry)
        return 0

    cdef int take(self, Table table) except -1 nogil:
        cdef const Token* token = <const Token*>table.cuts.data
        cdef const Token* last_token = <const Token*>(table.cuts.data + table.cuts.size) - 1
        cdef Row* row = first_row(&table.rows)
        cdef Row* end = row
        cdef uint32_t following
        while end < last_row(&table.rows):
            prefetch(table.cache.store.arena + end.entry.rendering)
            end += 1
        while token <= last_token:
            end = row
            while end.start < token.end and end < last_row(&table.rows):
                end += 1
            following = token[1].start if token < last_token else table.text.size - 1
            append_byte(&table.out, NEXT_PART)
            put_safely(&table.out, between(table, token.start, token.end))
            if following > token.end:
                append_byte(&table.out, SPACE_AFTER)
            append_byte(&table.out, NEXT_PART)
            put_sounds(self, table, token[0], row, end)
            token, row = token + 1, end
        return 0


cdef inline uint32_t hash_key(uint64_t key) noexcept:
    return key * 0x9E3779B97F4A7C15ULL >> 32


cdef inline int put_safely(Buffer* out, Text text) except -1 nogil:
    put(out, text)
    return make_safe(out, out.size - text.size)


cdef inline int make_safe(Buffer* out, Py_ssize_t start) noexcept nogil:
    cdef Py_ssize_t at
    cdef char* data = out.data
    for at in range(start, out.size):
        if <unsigned char>(data[at] - SPACE_AFTER) <= NEXT_PART - SPACE_AFTER:
            data[at] = IN_THEIR_PLACE
    return 0


cdef inline int put_sounds(
    Tokens tokens, Table table, Token token, Row* row, Row* end
) except -1 nogil:
    """The fields after the first are left out if they are what it implies."""
    cdef Buffer* out = &table.out
    cdef const Rendering* word
    cdef Py_ssize_t start
    cdef Field field
    if end == row + 1 and row.start == token.start and row.end == token.end:
        if row.flags & IS_SAID and is_equal(key_of(row.entry), between(table, row.start, row.end)):
            word = render(tokens, table, row.entry)
            put(out, Text(<const char*>(word + 1), word.size))
            if not word.is_plain:
                append_byte(out, NEXT_FIELD)
                put_safely(out, output_of(row.entry))
            return 0
        if not row.flags & IS_SAID and row.entry.output_size and row.kind < EXPRESSIONS:
            return 0
    for field in range(MARKED, NORMALIZED + 1):
        start = out.size
        if field < WRITTEN:
            put_words(tokens, table, field, row, end)
        else:
            put_text(tokens.running, table, field, token, row, end)
        make_safe(out, start)
        append_byte(out, NEXT_FIELD)
    return append_byte(out, c"1" if (end - 1).end > token.end else c"0")


cdef int put_words(Tokens tokens, Table table, Field field, Row* row, Row* end) except -1 nogil:
    cdef Buffer* out = &table.out
    cdef Py_ssize_t start = out.size
    cdef const Rendering* word
    while row < end:
        if row.flags & IS_SAID:
            if out.size > start:
                append_byte(out, SYLLABLE if field == MARKED else c" ")
            if field == MARKED:
                word = render(tokens, table, row.entry)
                put(out, Text(<const char*>(word + 1), word.size))
            else:
                put(out, key_of(row.entry))
        row += 1
    return 0


cdef int put_text(
    Running running, Table table, Field field, Token token, const Row* row, const Row* end
) except -1 nogil:
    """The token's share of running text. A space that sets an expression apart is its own."""
    cdef Buffer* out = &table.out
    cdef uint32_t done = max(token.start, (row - 1).end)
    while row < end:
        if row.flags & CONTINUES:
            if row.gap != GLUED:
                append_byte(out, c" ")
        elif row.flags & PADDED and row.kind >= EXPRESSIONS:
            append_byte(out, c" ")
        else:
            put_gap(running, between(table, done, row.start), out)
        if not (row.kind == FOREIGN_ITEM and running.drops_foreign):
            put(out, output_of(row.entry) if field == WRITTEN else key_of(row.entry))
        done, row = row.end, row + 1
        if row.flags & PADDED and row.kind < EXPRESSIONS:
            append_byte(out, c" ")
    return put_gap(running, between(table, done, max(done, token.end)), out)


cdef inline const Rendering* render(Tokens tokens, Table table, Entry* entry) except NULL nogil:
    """It is valid until the next is asked for."""
    cdef const Rendering* kept = <const Rendering*>rendering_of(table, entry, tokens.owner)
    if kept != NULL:
        return kept
    cdef Py_ssize_t at, seam, matched = 0
    cdef Text output = output_of(entry)
    tokens.sounds.write(table, entry, &seam)
    cdef Rendering head = Rendering(tokens.owner, seam, True)
    cdef const char* marked = table.sounds.data
    for at in range(seam):
        if not is_mark(marked[at]):
            head.is_plain &= matched < output.size and output.start[matched] == marked[at]
            matched += 1
    head.is_plain &= matched == output.size
    table.field.size = 0
    append(&table.field, &head, sizeof(Rendering))
    put_safely(&table.field, Text(table.sounds.data, seam))
    return <const Rendering*>keep_rendering(table, entry)
