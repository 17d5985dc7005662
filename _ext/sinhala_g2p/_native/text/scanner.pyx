"""Turns text into a row for each atom, with its classes and its phonemes.

Nearly every atom is a run of bytes above ASCII, or one ASCII mark, that the cache has seen. So the
scanner finds such runs 64 bytes at a time, and decodes only those that the cache does not know.
"""

cimport cython
from libc.stdint cimport uint8_t, uint32_t, uint64_t

from sinhala_g2p._native.bits cimport OVERRUN, list_bits
from sinhala_g2p._native.buffer cimport append
from sinhala_g2p._native.platform cimport bits_above, equal_bits, high_bits
from sinhala_g2p._native.words cimport BLANK, LATIN, Category

cdef enum:
    BATCH = 512
    MOST_RUNS = BATCH + 65 + OVERRUN  # The last block of a batch can have 64.
    SCAN_PATIENCE = 1 << 18  # The bytes between looks for Ctrl-C.

# The next few runs, each with the row that it has if it is one atom.
cdef struct Batch:
    Py_ssize_t count
    uint32_t ends[MOST_RUNS]  # After the end of the run before them.
    uint32_t hashes[MOST_RUNS]
    Row rows[MOST_RUNS]
    uint32_t doubts[MOST_RUNS]  # The runs whose rows are wrong, and then `count`.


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
        cdef const uint32_t* doubt
        cdef Py_ssize_t index
        cdef Py_ssize_t at = 0, done = 0, looked = 0  # `done` is the end of the last atom.
        while at < text.size:
            find_runs(&batch, text, at)
            guess_rows(&batch, &table.cache.store, text.start)
            settle_doubts(self, table, &batch, text.start)
            index, doubt = 0, batch.doubts
            while index < batch.count:
                if done == batch.ends[index]:
                    while doubt[0] < index:
                        doubt += 1
                    append(rows, &batch.rows[index], (doubt[0] - index) * sizeof(Row))
                    index = doubt[0]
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
    cdef uint32_t* places = batch.ends + 1
    cdef uint64_t ends, following = last_bytes(text, at)
    batch.ends[0] = at
    while at < text.size and places <= batch.ends + BATCH:
        at += 64
        ends, following = following, last_bytes(text, at) if at < text.size else 0
        places = list_bits(ends, at - 63, places)
    batch.count = places - batch.ends - 1


cdef inline uint64_t last_bytes(Text text, Py_ssize_t at) noexcept nogil:
    """A bit for each of 64 bytes that ends a run.

    A run is the bytes above ASCII that stand together, or those of ASCII from 0 up, which are
    mostly figures and letters, or any other one but a space.
    """
    cdef const char* spaces = b"                "
    cdef const char* block = text.start + at
    cdef uint64_t high = high_bits(block) | high_bits(block + 16) << 16
    high |= high_bits(block + 32) << 32 | high_bits(block + 48) << 48
    cdef uint64_t latin = bits_above(block, c"/") | bits_above(block + 16, c"/") << 16
    latin |= bits_above(block + 32, c"/") << 32 | bits_above(block + 48, c"/") << 48
    cdef uint64_t blank = equal_bits(block, spaces) | equal_bits(block + 16, spaces) << 16
    blank |= equal_bits(block + 32, spaces) << 32 | equal_bits(block + 48, spaces) << 48
    cdef uint64_t goes_on = high & (high >> 1 | <uint64_t>(<uint8_t>block[64] >> 7) << 63)
    cdef uint64_t ends = ~(blank | goes_on | latin & latin >> 1)
    return ends if text.size - at >= 64 else ends & (1ULL << (text.size - at)) - 1


cdef void guess_rows(Batch* batch, const Store* shared, const char* text) noexcept nogil:
    """Take each run for the entry in its first slot, and list those for which that is wrong."""
    cdef Store store = shared[0]
    cdef Py_ssize_t index, end, first = 0
    cdef uint32_t* doubts = batch.doubts
    cdef uint64_t wrong
    while first < batch.count:
        end, wrong = min(first + 64, batch.count), 0
        for index in range(first, end):
            prefetch_slot(&store, open_row(batch, index, text))
        for index in range(first, end):
            batch.rows[index].entry = prefetch_entry(&store, batch.hashes[index])
        for index in range(first, end):
            wrong |= <uint64_t>is_wrong(&batch.rows[index], text) << (index - first)
        doubts, first = list_bits(wrong, first, doubts), end
    doubts[0] = batch.count


cdef inline bint is_wrong(Row* row, const char* text) noexcept nogil:
    cdef uint64_t faults = differences(row.entry, run_of(row, text), 0)
    copy_facts(row)
    return faults | ~row.flags & IS_CLOSED != 0


cdef inline uint32_t open_row(Batch* batch, Py_ssize_t index, const char* text) noexcept nogil:
    """Returns its hash. It leaves out one space. After more it is no key, and goes the long way."""
    cdef Row* row = &batch.rows[index]
    cdef size_t end = batch.ends[index + 1], gap = text[batch.ends[index]] == c" "
    cdef size_t start = batch.ends[index] + gap
    row.start, row.end, row.gap, row.boundary, row.line = start, end, gap, 0, 0
    batch.hashes[index] = hash_of(Text(text + start, end - start), 0)
    return batch.hashes[index]


cdef inline Text run_of(const Row* row, const char* text) noexcept nogil:
    return Text(text + row.start, row.end - row.start)


cdef inline void copy_facts(Row* row) noexcept nogil:
    row.symbol, row.kind, row.flags = row.entry.symbol, row.entry.kind, row.entry.flags


cdef int settle_doubts(Scanner scanner, Table table, Batch* batch, const char* text) except -1 nogil:
    """Search on, and make the entries of new words. The runs that are no atom stay in doubt."""
    cdef const uint32_t* doubt = batch.doubts
    cdef uint32_t* kept = batch.doubts
    cdef Strangers strangers
    cdef uint32_t hashed
    cdef Row* row
    strangers.count = 0
    while doubt[0] < batch.count:
        row, hashed, doubt = &batch.rows[doubt[0]], batch.hashes[doubt[0]], doubt + 1
        row.entry = NULL
        if <uint8_t>text[row.start] < 0x80 or scanner.script.has_ascii_letters:
            continue
        row.entry = look_up(&table.cache.store, hashed, run_of(row, text), 0)
        if row.entry == NULL and row.end - row.start <= LONGEST_TOGETHER:
            if not is_among(&strangers, hashed):
                add_if_word(scanner, table, &strangers, run_of(row, text), hashed, 0, &row.entry)
            if strangers.count == MOST_TOGETHER:
                enter_words(scanner, table, &strangers)
    if strangers.count:
        enter_words(scanner, table, &strangers)

    doubt = batch.doubts
    while doubt[0] < batch.count:
        row, kept[0], doubt = &batch.rows[doubt[0]], doubt[0], doubt + 1
        if row.entry != NULL and row.entry.flags & IS_CLOSED:
            copy_facts(row)
        else:
            kept += 1
    kept[0] = batch.count
    return 0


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
    gap |= OTHER_GAP * (gap & ((start - done > 1) | (text.start[done] != c" ")))
    add_row(rows)[0] = Row(
        entry, start, start + entry.key_size, entry.symbol, entry.kind, entry.flags, gap, 0, 0
    )
    return 0
