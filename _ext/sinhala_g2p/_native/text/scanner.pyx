"""Turns text into a row for each atom, with its classes and its phonemes.

Nearly every atom is a run of bytes above ASCII, or one ASCII mark, that the cache has seen. So the
scanner finds such runs 64 bytes at a time, and decodes only those that the cache does not know.
"""

cimport cython
from libc.stdint cimport uint8_t, uint64_t

from sinhala_g2p._native.buffer cimport room
from sinhala_g2p._native.platform cimport equal_bits, high_bits, lowest_bit
from sinhala_g2p._native.words cimport BLANK, LATIN, Category

cdef enum:
    BATCH = 128
    SCAN_PATIENCE = 1 << 18  # The bytes between looks for Ctrl-C.

# The next few runs, found together so that their entries come from memory together.
cdef struct Batch:
    uint32_t ends[BATCH + 72]  # After the end of the run before them.
    uint32_t hashes[BATCH + 72]
    Entry* entries[BATCH + 72]  # NULL in the end, if the run is not one atom by itself.
    Py_ssize_t count


@cython.final
cdef class Scanner:
    def __cinit__(
        self,
        Classes classes not None,
        Pronouncer pronouncer not None,
        Notation notation not None,
        bint drops_foreign,
        list fonts not None,
    ):
        self.script = pronouncer.script
        self.classes = classes
        self.pronouncer = pronouncer
        self.notation = notation
        self.drops_foreign = drops_foreign
        self.first_font, self.second_font = fonts or [None, None]

    cdef int scan(self, Table table, Text text, Buffer* rows) except -1 nogil:
        """The text is in a buffer, and ends in a line feed."""
        cdef Batch batch
        cdef Py_ssize_t index
        cdef Py_ssize_t at = 0, done = 0, looked = 0  # `done` is the end of the last atom.
        while at < text.size:
            find_runs(&batch, text, at)
            guess_entries(&batch, &table.cache.store, text.start)
            settle_entries(self, table, &batch, text.start)
            index = 0
            while index < batch.count:
                room(rows, batch.count * sizeof(Row))
                if done == batch.ends[index]:
                    index = add_whole(&batch, index, rows)
                    at = done = batch.ends[index]
                if index < batch.count:
                    at = add_parts(self, table, text, at, batch.ends[index + 1], &done, rows)
                    index += 1
            if at - looked > SCAN_PATIENCE:
                looked = at
                check_signals()
        return 0

    cdef Entry* entry_of(self, Table table, Text key, uint32_t variant) except NULL nogil:
        """The key is in a buffer or an entry. Without a variant it is one atom, or part of one."""
        cdef uint32_t hashed = hash_of(key, variant)
        cdef Entry* entry = look_up(&table.cache.store, hashed, key, variant)
        cdef Strangers strangers
        if entry == NULL:
            strangers.count = 0
            if add_if_word(self, table, &strangers, key, hashed, variant, &entry):
                enter_words(self, table, &strangers)
            else:
                entry = enter_other(self, table, key, hashed, variant)
        table.is_malformed |= entry.flags & IS_MALFORMED
        return entry

    cdef Entry* joined(self, Table table, const Entry* entry, uint32_t side) except NULL nogil:
        """The variant of a word that joins a neighbour. No search may find it again."""
        if entry.flags & HAS_SYMBOLS and entry.kind == WORD_ITEM and not entry.variant:
            return enter_joined(self, table, entry, side)
        return self.entry_of(table, key_of(entry), entry.variant | side)


cdef inline void find_runs(Batch* batch, Text text, Py_ssize_t at) noexcept nogil:
    """A run is the bytes above ASCII that stand together, or any other one but a space."""
    cdef const char* spaces = b"                "
    cdef const char* block
    cdef uint64_t high, other, ends
    cdef uint32_t* places = batch.ends + 1
    batch.ends[0] = at
    while at < text.size and places <= batch.ends + BATCH:
        block = text.start + at
        high = high_bits(block) | high_bits(block + 16) << 16
        high |= high_bits(block + 32) << 32 | high_bits(block + 48) << 48
        other = equal_bits(block, spaces) | equal_bits(block + 16, spaces) << 16
        other |= equal_bits(block + 32, spaces) << 32 | equal_bits(block + 48, spaces) << 48
        # The last byte of each run.
        ends = ~(high | other) | high & ~(high >> 1 | <uint64_t>(<uint8_t>block[64] >> 7) << 63)
        if text.size - at < 64:
            ends &= (1ULL << (text.size - at)) - 1
        while ends:  # Most blocks have up to five, and to write too many spares a branch for each.
            places = note_end(&ends, at + 1, note_end(&ends, at + 1, places))
            places = note_end(&ends, at + 1, note_end(&ends, at + 1, places))
            places = note_end(&ends, at + 1, places)
        at += 64
    batch.count = places - batch.ends - 1


cdef inline uint32_t* note_end(uint64_t* bits, uint32_t base, uint32_t* place) noexcept nogil:
    place[0] = base + lowest_bit(bits[0] | 1ULL << 63)
    place += bits[0] != 0
    bits[0] &= bits[0] - 1
    return place


cdef inline Text run_at(const Batch* batch, Py_ssize_t index, const char* text) noexcept nogil:
    """Less one space before it. After more, it is no key, and so takes the long way."""
    cdef const char* start = text + batch.ends[index]
    start += start[0] == c" "
    return Text(start, text + batch.ends[index + 1] - start)


cdef void guess_entries(Batch* batch, const Store* shared, const char* text) noexcept nogil:
    cdef Store store = shared[0]
    cdef Py_ssize_t index
    for index in range(batch.count):
        batch.hashes[index] = hash_of(run_at(batch, index, text), 0)
        prefetch_slot(&store, batch.hashes[index])
    for index in range(batch.count):
        batch.entries[index] = prefetch_entry(&store, batch.hashes[index])


cdef int settle_entries(
    Scanner scanner, Table table, Batch* batch, const char* text
) except -1 nogil:
    """Check the guesses, search on where they are wrong, and make the entries of new words."""
    cdef uint8_t[BATCH + 72] doubtful
    cdef Py_ssize_t index, number, count = 0
    cdef Strangers strangers
    cdef Entry** entry
    cdef Text run
    for index in range(batch.count):
        entry, doubtful[count] = &batch.entries[index], index
        count += not (
            has_key(entry[0], run_at(batch, index, text), 0) & (entry[0].flags & IS_CLOSED != 0)
        )
    strangers.count = 0
    for number in range(count):
        index = doubtful[number]
        run, entry = run_at(batch, index, text), &batch.entries[index]
        entry[0] = NULL
        if <uint8_t>run.start[0] < 0x80 or scanner.script.has_ascii_letters:
            continue
        entry[0] = look_up(&table.cache.store, batch.hashes[index], run, 0)
        if entry[0] != NULL:
            entry[0] = entry[0] if entry[0].flags & IS_CLOSED else NULL
        elif run.size <= LONGEST_TOGETHER:
            add_if_word(scanner, table, &strangers, run, batch.hashes[index], 0, entry)
            if strangers.count == MOST_TOGETHER:
                enter_words(scanner, table, &strangers)
    return enter_words(scanner, table, &strangers) if strangers.count else 0


cdef Py_ssize_t add_whole(const Batch* batch, Py_ssize_t index, Buffer* rows) noexcept nogil:
    """The common case, for as long as it lasts: a run is an atom."""
    cdef Row* row = <Row*>(rows.data + rows.size)
    cdef Py_ssize_t count = batch.count
    cdef Entry* entry
    while index < count and batch.entries[index] != NULL:
        entry, row.end = batch.entries[index], batch.ends[index + 1]
        row.entry, row.start = entry, row.end - entry.key_size
        row.symbol, row.kind, row.flags = entry.symbol, entry.kind, entry.flags
        row.gap, row.boundary, row.line = row.start - batch.ends[index], 0, 0
        row, index = row + 1, index + 1
    rows.size = <char*>row - rows.data
    return index


cdef Py_ssize_t add_parts(
    Scanner scanner, Table table, Text text, Py_ssize_t at, Py_ssize_t end, Py_ssize_t* done,
    Buffer* rows,
) except -1 nogil:
    """Add the atoms that start from here to the end of a run, and return where the last ends."""
    cdef Py_ssize_t start
    cdef Category category
    cdef Entry* entry
    cdef Py_ssize_t passage_end
    while at < end:
        start = at + (text.start[at] == c" ")
        at = scanner.script.cut(text.start + start, &category) - text.start
        if category == BLANK:
            continue
        if category == LATIN and start >= table.judged and scanner.first_font is not None:
            passage_end = add_if_legacy(scanner, table, text, start, rows)
            if passage_end:
                at = done[0] = passage_end
                continue
        entry = scanner.entry_of(table, Text(text.start + start, at - start), 0)
        put_row(rows, entry, text, done[0], start)
        done[0] = at
    return at


cdef inline int put_row(
    Buffer* rows, Entry* entry, Text text, Py_ssize_t done, Py_ssize_t start
) except -1 nogil:
    """`done` is where the row before it ends."""
    cdef uint8_t gap = start != done
    gap += gap & ((start - done > 1) | (text.start[done] != c" "))
    add_row(rows)[0] = Row(
        entry, start, start + entry.key_size, entry.symbol, entry.kind, gap, entry.flags, 0, 0
    )
    return 0
