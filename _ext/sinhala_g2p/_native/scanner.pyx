"""Turns text into a row for each atom, with its classes and its phonemes.

Nearly every atom is a run of bytes above ASCII, or one ASCII mark, that the cache has seen. So the
scanner finds such runs 64 bytes at a time, and decodes only those that the cache does not know.
"""

cimport cython
from libc.stdint cimport uint8_t, uint64_t
from libc.string cimport memcpy

from sinhala_g2p._native.buffer cimport (
    Word,
    append_byte,
    length_of,
    room,
    symbol_t,
    symbols_of,
)
from sinhala_g2p._native.cache cimport (
    IS_CLOSED,
    IS_FOREIGN,
    IS_MALFORMED,
    IS_SAID,
    IS_UNSEEN,
    Store,
    hash_of,
    look_up,
    prefetch_entry,
    prefetch_slot,
    publish,
    reserve,
)
from sinhala_g2p._native.platform cimport equal_bits, high_bits, lowest_bit
from sinhala_g2p._native.pronouncer cimport JOIN_BITS, UNSAID
from sinhala_g2p._native.script cimport BLANK, BREAK, PUNCTUATION, UNSEEN, WORD, Category
from sinhala_g2p._native.table cimport (
    FOREIGN_ITEM,
    LINE_BREAK,
    LISTED_ITEM,
    PUNCTUATION_ITEM,
    WORD_ITEM,
    Row,
    add_row,
)
from sinhala_g2p._native.trie cimport Found, find
from sinhala_g2p._native.utf8 cimport MALFORMED, put

cdef enum:
    BATCH = 64
    PATIENCE = 1 << 18  # The bytes between looks for Ctrl-C.

# The next few runs, found together so that their entries come from memory together.
cdef struct Batch:
    uint32_t starts[BATCH + 72]
    uint32_t ends[BATCH + 72]
    uint32_t hashes[BATCH + 72]
    Py_ssize_t count


@cython.final
cdef class Scanner:
    def __cinit__(
        self,
        Classes classes not None,
        Pronouncer pronouncer not None,
        Notation notation not None,
        bint drops_foreign,
    ):
        self.script = pronouncer.script
        self.classes = classes
        self.pronouncer = pronouncer
        self.notation = notation
        self.drops_foreign = drops_foreign

    cdef int scan(self, Table table, Text text, Buffer* rows) except -1 nogil:
        """The text is in a buffer, and ends in a line feed."""
        cdef Store store = table.cache.store
        cdef Batch batch
        cdef Entry* entry
        cdef Row* row
        cdef Py_ssize_t index, start, end, last_end
        cdef Py_ssize_t at = 0, done = 0, looked = 0  # `done` is the end of the last atom.
        while at < text.size:
            find_runs(&batch, text, at)
            for index in range(batch.count):
                start, end = batch.starts[index], batch.ends[index]
                batch.hashes[index] = hash_of(Text(text.start + start, end - start), 0)
                prefetch_slot(&store, batch.hashes[index])
            for index in range(batch.count):
                prefetch_entry(&store, batch.hashes[index])

            row = <Row*>room(rows, batch.count * sizeof(Row))
            for index in range(batch.count):
                start, end = batch.starts[index], batch.ends[index]
                entry = look_up(
                    &store, batch.hashes[index], Text(text.start + start, end - start), 0
                )
                if entry != NULL and entry.flags & IS_CLOSED and start >= at:
                    fill(row, entry, text.start, done, start, end)
                    row, at, done = row + 1, end, end
                elif end > at:
                    rows.size = <char*>row - rows.data
                    last_end = done
                    at = decode_atoms(self, table, text, max(start, at), end, &last_end, rows)
                    row, done = <Row*>room(rows, batch.count * sizeof(Row)), last_end
            rows.size = <char*>row - rows.data
            if at - looked > PATIENCE:
                looked = at
                with gil:
                    check_signals()
        return 0

    cdef Entry* entry_of(self, Table table, Text key, uint32_t variant) except NULL nogil:
        """The key is in a buffer or an entry. Without a variant it is one atom, or part of one."""
        cdef uint32_t hashed = hash_of(key, variant)
        cdef Entry* entry = look_up(&table.cache.store, hashed, key, variant)
        if entry == NULL:
            entry = make_entry(self, table, hashed, key, variant)
        table.is_malformed |= entry.flags & IS_MALFORMED
        return entry


cdef inline void find_runs(Batch* batch, Text text, Py_ssize_t at) noexcept nogil:
    """A run is the bytes above ASCII that stand together, or any other one but a space."""
    cdef const char* spaces = b"                "
    cdef const char* block
    cdef uint64_t high, other, inside, was_high = 0, was_other = 0
    cdef Py_ssize_t part, starts = 0, ends = 0
    while at <= text.size and ends < BATCH and starts < BATCH + 1:
        block, high, other = text.start + at, 0, 0
        for part in range(0, 64, 16):
            high |= high_bits(block + part) << part
            other |= equal_bits(block + part, spaces) << part
        inside = ~0ULL if text.size - at >= 64 else (1ULL << (text.size - at)) - 1
        high, other = high & inside, ~(high | other) & inside
        was_high |= high << 1
        starts += list_bits(high & ~was_high | other, at, batch.starts + starts)
        ends += list_bits(was_high & ~high | other << 1 | was_other, at, batch.ends + ends)
        at, was_high, was_other = at + 64, high >> 63, other >> 63
    batch.count = ends


cdef inline Py_ssize_t list_bits(uint64_t bits, uint32_t base, uint32_t* places) noexcept nogil:
    """It writes six places whether or not there are so many, which spares most branches."""
    cdef Py_ssize_t count = 0, index
    for index in range(6):
        places[index] = base + lowest_bit(bits | 1ULL << 63)
        count += bits != 0
        bits &= bits - 1
    while bits:
        places[count] = base + lowest_bit(bits)
        count += 1
        bits &= bits - 1
    return count


cdef inline void fill(
    Row* row, Entry* entry, const char* text, Py_ssize_t done, Py_ssize_t start, Py_ssize_t end
) noexcept nogil:
    cdef uint8_t gap = start != done
    gap += gap & ((start - done > 1) | (text[done] != c" "))
    row[0] = Row(entry, start, end, entry.symbol, entry.kind, gap, entry.flags, 0, 0)


cdef Py_ssize_t decode_atoms(
    Scanner scanner, Table table, Text text, Py_ssize_t at, Py_ssize_t end, Py_ssize_t* done,
    Buffer* rows,
) except -1 nogil:
    """Add the atoms that start before `end`, and return where the last atom or blank ends."""
    cdef Category category
    cdef Py_ssize_t start
    cdef Entry* entry
    while at < end:
        start, at = at, scanner.script.cut(text.start + at, &category) - text.start
        if category != BLANK:
            entry = scanner.entry_of(table, Text(text.start + start, at - start), 0)
            fill(add_row(rows), entry, text.start, done[0], start, at)
            done[0] = at
    return at


cdef Entry* make_entry(
    Scanner scanner, Table table, uint32_t hashed, Text key, uint32_t variant
) except NULL nogil:
    cdef Buffer* both = &table.sounds  # The key, a space and the output, as the entry has them.
    cdef Entry facts = Entry(key.size, 0, variant, 0, 0, 0, 0, 0, 0)
    both.size = 0
    put(both, key)
    append_byte(both, c" ")
    describe(scanner, table, Text(both.data, key.size), &facts)
    if facts.flags & IS_SAID:
        scanner.notation.write(&table.word, both)
    elif not (facts.flags & IS_FOREIGN and scanner.drops_foreign):
        put(both, key)
    facts.output_size = both.size - key.size - 1

    cdef Entry* entry = <Entry*>reserve(&table.cache.store, sizeof(Entry) + both.size)
    cdef bint is_spilled = entry == NULL
    if is_spilled:
        entry = table.spill(sizeof(Entry) + both.size)
        table.longest = max(table.longest, key.size)
    entry[0] = facts
    memcpy(entry + 1, both.data, both.size)
    if not is_spilled:
        publish(&table.cache.store, hashed, entry)
    return entry


cdef inline int describe(Scanner scanner, Table table, Text key, Entry* facts) except -1 nogil:
    """Find the atom's name, symbol, kind and flags, and leave its phonemes in `table.word`."""
    cdef Buffer* spelling = &table.spelling
    cdef Category category
    cdef Found found
    cdef bint is_atom = scanner.script.cut(key.start, &category) == key.start + key.size
    cdef bint is_word = is_atom and category == WORD
    if is_word:
        spell_word(scanner, table, key, &found)
    else:
        scanner.script.spell(key, spelling)
        found = look_up_name(scanner, spelling)
        facts.flags = IS_MALFORMED * is_malformed(spelling)

    if category == UNSEEN or (is_word and spelling.size == 0):
        facts.kind, facts.flags = PUNCTUATION_ITEM, IS_UNSEEN
    elif category == PUNCTUATION or category == BREAK:
        facts.kind = LINE_BREAK if category == BREAK else PUNCTUATION_ITEM
    else:
        facts.kind = WORD_ITEM if is_word else FOREIGN_ITEM
    if is_word:
        scanner.pronouncer.convert(&table.word, spelling, facts.variant)
    else:
        scanner.pronouncer.pronounce(key, facts.variant, &table.word, &table.word.scratch)
    if length_of(&table.word):
        facts.flags |= IS_SAID
        facts.kind = WORD_ITEM if is_word else LISTED_ITEM
    elif facts.kind in (WORD_ITEM, FOREIGN_ITEM) or facts.variant >> JOIN_BITS == UNSAID:
        facts.flags |= IS_FOREIGN
        facts.kind = FOREIGN_ITEM

    if category in (PUNCTUATION, BREAK) or (is_word and not scanner.script.has_ascii_letters):
        facts.flags |= IS_CLOSED
    facts.name = found.value
    facts.symbol = scanner.classes.classify(
        <const uint32_t*>spelling.data, spelling.size // sizeof(uint32_t), found, category,
        facts.kind,
    )
    return 0


cdef inline int spell_word(Scanner scanner, Table table, Text key, Found* found) except -1 nogil:
    """Leave the repaired letters in `table.word`, and their spelling in `table.spelling`."""
    cdef Word* word = &table.word
    cdef Found typed = Found(0, 0)
    scanner.script.load(key, word)
    cdef symbol_t first = symbols_of(word)[0]
    scanner.script.repair.apply(word)
    if length_of(word) and symbols_of(word)[0] != first:
        # A suffix can start with a vowel sign, which repair would move or drop.
        scanner.script.spell(key, &table.spelling)
        typed = look_up_name(scanner, &table.spelling)
    scanner.script.spell_word(word, &table.spelling)
    found[0] = typed if typed.value else look_up_name(scanner, &table.spelling)
    return 0


cdef inline Found look_up_name(Scanner scanner, const Buffer* spelling) noexcept nogil:
    return find(
        scanner.classes.names, <const uint32_t*>spelling.data, spelling.size // sizeof(uint32_t)
    )


cdef inline bint is_malformed(const Buffer* spelling) noexcept nogil:
    cdef const uint32_t* points = <const uint32_t*>spelling.data
    cdef Py_ssize_t at
    for at in range(spelling.size // <Py_ssize_t>sizeof(uint32_t)):
        if points[at] == MALFORMED or 0xD800 <= points[at] < 0xE000:
            return True
    return False
