"""Turns text into a row for each atom, with its classes and its phonemes.

It decodes only the runs of bytes for which `runs.pxi` has not guessed right.
"""

cimport cython
from libc.stdint cimport uint8_t, uint32_t

from sinhala_g2p._native.buffer cimport append
from sinhala_g2p._native.utf8 cimport text_from
from sinhala_g2p._native.words cimport BLANK, LATIN, Category, put_with_spaces

from sinhala_g2p.errors import G2PError

cdef enum:
    SCAN_PATIENCE = 1 << 18  # The bytes between looks for Ctrl-C.
    LONGEST_WORD = 1 << 16  # In bytes. As in `corpus.passes`.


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
        self.bloom_filter = BloomFilter([*pronouncer.tries(), classes.names])
        self.notation = notation
        self.drops_foreign = drops_foreign
        self.first_font, self.second_font = fonts or [None, None]

    cdef int scan(self, Table table, Text text, Buffer* rows) except -1 nogil:
        """The text ends in a line feed, and PADDING bytes after it can be read."""
        cdef ScanPosition position = ScanPosition(0, 0)
        return self.scan_until(table, text, text.size, &position, rows)

    cdef int scan_until(
        self, Table table, Text text, Py_ssize_t stop, ScanPosition* position, Buffer* rows
    ) except -1 nogil:
        """Scan on from a position in such a text, until an atom or a blank reaches `stop`."""
        cdef Batch batch
        cdef const uint32_t* mismatch
        cdef Py_ssize_t index
        cdef Py_ssize_t at = position.at, done = position.done, looked = at
        while at < stop:
            find_runs(&batch, Text(text.start, stop), at)
            if batch.count == 0:  # No run ends before `stop`.
                at = add_parts(self, table, text, at, stop, &done, rows)
                break
            guess_rows(&batch, &table.cache.store, text.start)
            resolve_mismatches(self, table, &batch, text.start)
            index, mismatch = 0, batch.mismatches
            while index < batch.count:
                while mismatch[0] < index:
                    mismatch += 1
                if at == batch.ends[index] and index < mismatch[0]:
                    if done < at:  # The run before ended in white space.
                        batch.rows[index].gap = OTHER_SPACE
                    append(rows, &batch.rows[index], (mismatch[0] - index) * sizeof(Row))
                    index = mismatch[0]
                    at = done = batch.ends[index]
                if index < batch.count:
                    at = add_parts(self, table, text, at, batch.ends[index + 1], &done, rows)
                    index += 1
            if at - looked > SCAN_PATIENCE:
                looked = at
                check_signals()
        position[0] = ScanPosition(at, done)
        return 0

    cdef CacheEntry* entry_of(self, Table table, Text key, uint32_t variant) except NULL nogil:
        """The key is in a buffer or an entry. Without a variant it is one atom, or part of one."""
        cdef uint32_t hashed = hash_of(key, variant)
        cdef CacheEntry* entry = cache_find(&table.cache.store, hashed, key, variant)
        cdef CacheMisses misses
        if entry == NULL and table.spilled != NULL:
            entry = recent_spill(table, hashed, key, variant)
        if entry == NULL:
            if key.size > LONGEST_WORD and table.has_limits:
                with gil:
                    raise G2PError(f"a word is over the limit of {LONGEST_WORD >> 10} KiB")
            misses.count = 0
            if add_if_word(self, table, &misses, key, hashed, variant, &entry):
                enter_words(self, table, &misses)
            else:
                entry = enter_other(self, table, key, hashed, variant)
        table.is_malformed |= entry.flags & IS_MALFORMED
        return entry

    cdef CacheEntry* joined(self, Table table, const CacheEntry* entry, uint32_t side) except NULL nogil:
        """The variant of a word that joins a neighbour. No search may find it again."""
        if entry.flags & HAS_SYMBOLS and entry.kind == WORD_ITEM and not entry.variant:
            return enter_joined(self, table, entry, side)
        return self.entry_of(table, key_of(entry), entry.variant | side)


cdef CacheEntry* entry_of_span(
    Scanner scanner, Table table, Text span, uint32_t variant
) except NULL nogil:
    """Return the entry for several atoms and the white space between them.

    Outputs write a key as it is, so this one has a space in place of each line separator.
    """
    table.spoken.size = 0
    put_with_spaces(&table.spoken, span)
    return scanner.entry_of(table, text_from(&table.spoken, 0), variant)


cdef int resolve_mismatches(
    Scanner scanner, Table table, Batch* batch, const char* text
) except -1 nogil:
    """Search on, and make the entries of new words. The runs that are no atom stay in doubt."""
    cdef const uint32_t* mismatch = batch.mismatches
    cdef uint32_t* kept = batch.mismatches
    cdef CacheMisses misses
    cdef uint32_t hashed
    cdef Row* row
    misses.count = 0
    while mismatch[0] < batch.count:
        row, hashed, mismatch = &batch.rows[mismatch[0]], batch.hashes[mismatch[0]], mismatch + 1
        row.entry = NULL
        if <uint8_t>text[row.start] < 0x80 or scanner.script.has_ascii_letters:
            continue
        row.entry = cache_find(&table.cache.store, hashed, run_of(row, text), 0)
        if row.entry == NULL and row.end - row.start <= LONGEST_TOGETHER:
            if not is_among(&misses, hashed):
                add_if_word(scanner, table, &misses, run_of(row, text), hashed, 0, &row.entry)
            if misses.count == MOST_TOGETHER:
                enter_words(scanner, table, &misses)
    if misses.count:
        enter_words(scanner, table, &misses)

    mismatch = batch.mismatches
    while mismatch[0] < batch.count:
        row, kept[0], mismatch = &batch.rows[mismatch[0]], mismatch[0], mismatch + 1
        if row.entry != NULL and row.entry.flags & IS_WHOLE_ATOM:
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
    cdef CacheEntry* entry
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
    Buffer* rows, CacheEntry* entry, Text text, Py_ssize_t done, Py_ssize_t start
) except -1 nogil:
    """`done` is where the row before it ends."""
    cdef uint8_t gap = start != done
    gap |= OTHER_SPACE * (gap & ((start - done > 1) | (text.start[done] != c" ")))
    add_row(rows)[0] = Row(
        entry, start, start + entry.key_size, entry.class_id, entry.kind, entry.flags, gap, 0, 0
    )
    return 0
