"""Turns text into a row for each atom, with its classes and its phonemes.

Nearly every atom is a run of bytes above ASCII, or one ASCII mark, that the cache has seen. So the
scanner finds such runs 64 bytes at a time, and decodes only those that the cache does not know.
"""

cimport cython
from libc.stdint cimport uint8_t, uint64_t
from libc.string cimport memcpy, memset

from sinhala_g2p._native.buffer cimport (
    Word,
    append,
    length_of,
    room,
    symbol_t,
    symbols_of,
)
from sinhala_g2p._native.cache cimport (
    HAS_SYMBOLS,
    IS_CLOSED,
    IS_FOREIGN,
    IS_MALFORMED,
    IS_SAID,
    IS_UNSEEN,
    Heard,
    Store,
    has_key,
    hash_of,
    key_of,
    look_up,
    prefetch_entry,
    prefetch_slot,
    publish,
    reserve,
)
from sinhala_g2p._native.classes cimport step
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
from sinhala_g2p._native.trie cimport Found, find, find_word
from sinhala_g2p._native.utf8 cimport MALFORMED, put

cdef enum:
    BATCH = 64
    PATIENCE = 1 << 18  # The bytes between looks for Ctrl-C.

# The next few runs, found together so that their entries come from memory together.
cdef struct Batch:
    uint32_t ends[BATCH + 72]  # After the end of the run before them.
    uint32_t hashes[BATCH + 72]
    Entry* entries[BATCH + 72]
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
        cdef Batch batch
        cdef Py_ssize_t index
        cdef Py_ssize_t at = 0, done = 0, looked = 0  # `done` is the end of the last atom.
        while at < text.size:
            find_runs(&batch, text, at)
            find_entries(&batch, &table.cache.store, text.start)
            index = 0
            while index < batch.count:
                room(rows, batch.count * sizeof(Row))
                if done == batch.ends[index]:
                    index = add_known(&batch, index, text.start, rows)
                    at = done = batch.ends[index]
                if index < batch.count:
                    at = add_run(self, table, text, &batch, index, at, &done, rows)
                    index += 1
            if at - looked > PATIENCE:
                looked = at
                check_signals()
        return 0

    cdef Entry* entry_of(self, Table table, Text key, uint32_t variant) except NULL nogil:
        """The key is in a buffer or an entry. Without a variant it is one atom, or part of one."""
        cdef uint32_t hashed = hash_of(key, variant)
        cdef Entry* entry = look_up(&table.cache.store, hashed, key, variant)
        if entry == NULL:
            entry = make_entry(self, table, hashed, key, variant, False)
        table.is_malformed |= entry.flags & IS_MALFORMED
        return entry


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


cdef void find_entries(Batch* batch, const Store* shared, const char* text) noexcept nogil:
    cdef Store store = shared[0]
    cdef Py_ssize_t index
    for index in range(batch.count):
        batch.hashes[index] = hash_of(run_at(batch, index, text), 0)
        prefetch_slot(&store, batch.hashes[index])
    for index in range(batch.count):
        batch.entries[index] = prefetch_entry(&store, batch.hashes[index])


cdef Py_ssize_t add_known(
    const Batch* batch, Py_ssize_t index, const char* text, Buffer* rows
) noexcept nogil:
    """The common case, for as long as it lasts: a run is an atom, and is in its first slot."""
    cdef Row* row = <Row*>(rows.data + rows.size)
    cdef Py_ssize_t count = batch.count
    cdef Entry* entry
    cdef Text run
    while index < count:
        run, entry = run_at(batch, index, text), batch.entries[index]
        if not (has_key(entry, run, 0) and entry.flags & IS_CLOSED):
            break
        row.entry, row.start, row.end = entry, run.start - text, batch.ends[index + 1]
        row.symbol, row.kind, row.flags = entry.symbol, entry.kind, entry.flags
        row.gap, row.boundary, row.line = run.start - text - batch.ends[index], 0, 0
        row, index = row + 1, index + 1
    rows.size = <char*>row - rows.data
    return index


cdef Py_ssize_t add_run(
    Scanner scanner, Table table, Text text, const Batch* batch, Py_ssize_t index, Py_ssize_t at,
    Py_ssize_t* done, Buffer* rows,
) except -1 nogil:
    """Add the atoms from here that start within the run, and return where the last one ends."""
    cdef Text run = run_at(batch, index, text.start)
    cdef Py_ssize_t start, end = batch.ends[index + 1]
    cdef Category category
    cdef Entry* entry
    cdef uint8_t gap
    while at < end:
        start = at = at + (text.start[at] == c" ")
        if text.start + at == run.start and not scanner.script.has_ascii_letters and (
            <uint8_t>run.start[0] >= 0x80
        ):
            entry = look_up(&table.cache.store, batch.hashes[index], run, 0)
            if entry == NULL and scanner.script.load_if_word(run, &table.word):
                entry = make_entry(scanner, table, batch.hashes[index], run, 0, True)
            at = end if entry != NULL and entry.flags & IS_CLOSED else at
        if at == start:
            at = scanner.script.cut(text.start + at, &category) - text.start
            if category == BLANK:
                continue
            entry = scanner.entry_of(table, Text(text.start + start, at - start), 0)
        gap = start != done[0]
        gap += gap & ((start - done[0] > 1) | (text.start[done[0]] != c" "))
        add_row(rows)[0] = Row(entry, start, at, entry.symbol, entry.kind, gap, entry.flags, 0, 0)
        done[0] = at
    return at


cdef Entry* make_entry(
    Scanner scanner, Table table, uint32_t hashed, Text key, uint32_t variant, bint is_loaded
) except NULL nogil:
    """If it `is_loaded`, the key is a word, and its letters are in `table.word`."""
    cdef Buffer* draft = &table.sounds  # The entry, and all that follows it.
    cdef Heard heard
    draft.size = 0
    cdef Entry* entry = <Entry*>room(draft, sizeof(Entry) + key.size + 1)
    memset(entry, 0, sizeof(Entry))
    entry.key_size, entry.variant = key.size, variant
    copy(<char*>(entry + 1), key)
    key = key_of(entry)
    (<char*>key.start)[key.size] = c" "
    draft.size = sizeof(Entry) + key.size + 1
    if is_loaded or scanner.script.load_if_word(key, &table.word):
        heard.is_listed = describe_word(scanner, table, entry)
    else:
        heard.is_listed = describe_other(scanner, table, entry)

    cdef Py_ssize_t start = draft.size
    cdef uint8_t flags = entry.flags
    if flags & IS_SAID:
        if table.keeps_symbols:
            flags |= HAS_SYMBOLS
            heard.size, table.spelling.size = table.word.now.size, 0
            append(&table.spelling, &heard, sizeof(Heard))
            append(&table.spelling, table.word.now.data, heard.size)
        scanner.notation.write(&table.word, draft)
    elif not (flags & IS_FOREIGN and scanner.drops_foreign):
        room(draft, key.size)
        put(draft, key_of(<Entry*>draft.data))
    entry = <Entry*>draft.data
    entry.output_size, entry.flags = draft.size - start, flags
    if flags & HAS_SYMBOLS:
        append(draft, table.spelling.data, table.spelling.size)

    entry = <Entry*>reserve(&table.cache.store, &table.plot, draft.size)
    if entry == NULL:
        table.longest = max(table.longest, key.size)
        return <Entry*>memcpy(table.spill(draft.size), draft.data, draft.size)
    memcpy(entry, draft.data, draft.size)
    publish(&table.cache.store, &table.plot, hashed, entry)
    return entry


cdef inline void copy(char* to, Text text) noexcept nogil:
    """Both have slack after them, so most copies can have one size."""
    if text.size <= 48:
        memcpy(to, text.start, 48)
    else:
        memcpy(to, text.start, text.size)


cdef inline int describe_word(Scanner scanner, Table table, Entry* entry) except -1 nogil:
    """Fill in the entry's name, symbol, kind and flags, and leave its phonemes in `table.word`.

    Returns whether a lexicon had a part in them.
    """
    cdef Word* word = &table.word
    cdef const uint32_t* points = scanner.script.points
    cdef symbol_t first = symbols_of(word)[0]
    cdef Found found = Found(0, 0)
    cdef uint32_t row = 0
    cdef Py_ssize_t at
    scanner.script.repair.apply(word)
    cdef const symbol_t* letters = symbols_of(word)
    cdef Py_ssize_t length = length_of(word)
    if length and letters[0] != first:
        # A suffix can start with a vowel sign, which repair would move or drop.
        scanner.script.spell(key_of(entry), &table.spelling)
        found = look_up_name(scanner, &table.spelling)
    if not found.value:
        found = find_word(scanner.classes.names, letters, length, points)
    for at in range(length):
        row = step(scanner.classes, row, points[letters[at]])

    cdef bint is_listed = scanner.pronouncer.convert(word, entry.variant)
    if length_of(word):
        entry.kind, entry.flags = WORD_ITEM, IS_SAID
    elif length or entry.variant >> JOIN_BITS == UNSAID:
        entry.kind, entry.flags = FOREIGN_ITEM, IS_FOREIGN
    else:
        entry.kind, entry.flags = PUNCTUATION_ITEM, IS_UNSEEN
    entry.flags |= IS_CLOSED * (not scanner.script.has_ascii_letters)
    entry.name, entry.symbol = found.value, scanner.classes.classify(row, found, WORD, entry.kind)
    return is_listed


cdef int describe_other(Scanner scanner, Table table, Entry* entry) except -1 nogil:
    """The same for what is not a word of the language."""
    cdef Text key = key_of(entry)
    cdef Category category
    cdef uint32_t point, row = 0
    cdef Py_ssize_t at
    scanner.script.cut(key.start, &category)
    scanner.script.spell(key, &table.spelling)
    cdef Found found = look_up_name(scanner, &table.spelling)
    for at in range(table.spelling.size // <Py_ssize_t>sizeof(uint32_t)):
        point = (<const uint32_t*>table.spelling.data)[at]
        row = step(scanner.classes, row, point)
        entry.flags |= IS_MALFORMED * (point == MALFORMED or 0xD800 <= point < 0xE000)

    scanner.pronouncer.pronounce(key, entry.variant, &table.word, &table.spelling)
    if length_of(&table.word):
        entry.kind, entry.flags = LISTED_ITEM, entry.flags | IS_SAID
    elif entry.variant >> JOIN_BITS == UNSAID or category not in (PUNCTUATION, BREAK, UNSEEN):
        entry.kind, entry.flags = FOREIGN_ITEM, entry.flags | IS_FOREIGN
    else:
        entry.kind = LINE_BREAK if category == BREAK else PUNCTUATION_ITEM
        entry.flags |= IS_UNSEEN if category == UNSEEN else IS_CLOSED
    entry.name = found.value
    entry.symbol = scanner.classes.classify(row, found, category, entry.kind)
    return True


cdef inline Found look_up_name(Scanner scanner, const Buffer* spelling) noexcept nogil:
    return find(
        scanner.classes.names, <const uint32_t*>spelling.data, spelling.size // sizeof(uint32_t)
    )
