"""The scanner, which turns text into a row for each atom.

An atom is a word, a string of digits, a word in Latin letters, one mark, a line break, or a piece
of other text. Its row points to its entry in the cache, which has its classes and its phonemes.

`scan_atoms` is the plain method, and defines the result: decode the text, cut off one atom, and
find or make its entry. The run scanner gives the same rows faster, for a batch of runs at a time:

1. `find_runs` and `guess_rows` guess a row for each run, and list the mismatches.
2. `resolve_mismatches` corrects the mismatches that are one atom after all.
3. `add_batch_rows` copies the right rows, and leaves the remaining runs to `scan_atoms`.

Uses these names from the other fragments:
    cache.pxd.pxi: CacheEntry, cache_find, key_of, HAS_SYMBOLS, IS_MALFORMED, IS_WHOLE_ATOM
    classes.pxd.pxi: Classes
    entries.pxi: make_joined_entry, make_other_entry
    hashing.pxd.pxi: hash_of
    legacy.pxi: may_be_legacy, scan_if_legacy
    new_words.pxi: WordBatch, add_if_word, make_word_entries, may_be_in_batch,
        MAX_BATCHED_WORD_SIZE, WORDS_PER_BATCH
    runs.pxi: RunBatch, copy_entry_fields, find_runs, guess_rows, run_text
    table.pxd.pxi: Row, Table, add_row, and its constants
    table.pxi: find_spill
"""

cimport cython
from libc.stdint cimport uint8_t, uint32_t

from sinhala_g2p._native.buffer cimport Buffer, append
from sinhala_g2p._native.utf8 cimport Text, is_ascii_byte, text_from
from sinhala_g2p._native.words cimport BLANK, Category, FontIdentifier, append_with_spaces

from sinhala_g2p.errors import G2PError

cdef enum:
    BYTES_PER_SIGNAL_CHECK = 1 << 18
    MAX_WORD_SIZE = 1 << 16  # In bytes. It applies only to a table that `has_limits`.


@cython.final
cdef class Scanner:
    """Cuts text into atoms, and finds or makes the cache entry of each."""

    def __cinit__(
        self,
        Classes classes not None,
        Pronouncer pronouncer not None,
        Notation notation not None,
        bint drops_foreign,
        FontIdentifier fonts,
        Orthography orthography=None,
    ):
        self.script = pronouncer.script
        self.classes = classes
        self.pronouncer = pronouncer
        self.bloom_filter = BloomFilter([*pronouncer.tries(), classes.names])
        self.notation = notation
        self.orthography = orthography
        self.drops_foreign = drops_foreign
        self.fonts = fonts

    cdef int scan(self, Table table, Text text, Buffer* rows) except -1 nogil:
        """Add a row to `rows` for each atom of a text.

        The text must end in a line feed, and PADDING bytes after it must be readable.
        """
        cdef ScanPosition position = ScanPosition(offset=0, previous_end=0)
        return self.scan_until(table, text, text.size, &position, rows)

    cdef int scan_until(
        self, Table table, Text text, Py_ssize_t stop, ScanPosition* position, Buffer* rows
    ) except -1 nogil:
        """Scan a text from `position` until an atom or white space reaches the offset `stop`.

        The text must be as `scan` requires. The position is updated, and may pass `stop`.
        """
        cdef RunBatch batch
        cdef Py_ssize_t last_signal_check = position.offset
        if self.scans_atom_by_atom:
            return scan_atoms(self, table, text, stop, position, rows)
        while position.offset < stop:
            find_runs(&batch, Text(text.start, stop), position.offset)
            if batch.count == 0:  # No run ends before `stop`.
                return scan_atoms(self, table, text, stop, position, rows)
            guess_rows(&batch, &table.cache.storage, text.start)
            resolve_mismatches(self, table, &batch, text.start)
            add_batch_rows(self, table, text, &batch, position, rows)
            if position.offset - last_signal_check > BYTES_PER_SIGNAL_CHECK:
                last_signal_check = position.offset
                check_signals()
        return 0

    cdef CacheEntry* entry_of(self, Table table, Text key, uint32_t variant) except NULL nogil:
        """Return the entry for a key and a variant, and make it first on a cache miss.

        The key must be in a buffer or an entry. With variant 0, it is an atom or a part of one.
        """
        cdef uint32_t key_hash = hash_of(key, variant)
        cdef CacheEntry* entry = cache_find(&table.cache.storage, key_hash, key, variant)
        if entry == NULL and table.spill_blocks != NULL:
            entry = find_spill(table, key_hash, key, variant)
        if entry == NULL:
            entry = make_entry(self, table, key, key_hash, variant)
        if entry.flags & IS_MALFORMED:
            table.is_malformed = True
        return entry

    cdef CacheEntry* joined(
        self, Table table, const CacheEntry* entry, uint32_t side
    ) except NULL nogil:
        """Return the entry for a word that is joined to a neighbour on one side.

        The side is JOINS_PREVIOUS or JOINS_NEXT. The result may not be in the hash table, so a
        caller that wants it again keeps its offset in `CacheEntry.joined`.
        """
        if entry.flags & HAS_SYMBOLS and entry.kind == WORD_ITEM and entry.variant == 0:
            return make_joined_entry(self, table, entry, side)
        return self.entry_of(table, key_of(entry), entry.variant | side)


cdef CacheEntry* make_entry(
    Scanner scanner, Table table, Text key, uint32_t key_hash, uint32_t variant
) except NULL nogil:
    """Make and return the entry for one cache miss. A word is pronounced as a batch of one."""
    cdef WordBatch words
    cdef CacheEntry* entry = NULL
    if key.size > MAX_WORD_SIZE and table.has_limits:
        with gil:
            raise G2PError(f"a word is over the limit of {MAX_WORD_SIZE // 1024} KiB")
    words.count = 0
    if not add_if_word(scanner, table, &words, key, key_hash, variant, &entry):
        return make_other_entry(scanner, table, key, key_hash, variant)
    make_word_entries(scanner, table, &words)
    return entry


cdef CacheEntry* entry_of_span(
    Scanner scanner, Table table, Text span, uint32_t variant
) except NULL nogil:
    """Return the entry for several atoms and the white space between them.

    Outputs write a key as it is, so this one has a space in place of each line separator.
    """
    table.spoken.size = 0
    append_with_spaces(&table.spoken, span)
    return scanner.entry_of(table, text_from(&table.spoken, 0), variant)


cdef int scan_atoms(
    Scanner scanner, Table table, Text text, Py_ssize_t stop, ScanPosition* position, Buffer* rows
) except -1 nogil:
    """Scan an atom at a time from `position`, until an atom or white space reaches `stop`."""
    cdef Py_ssize_t start, end
    cdef Category category
    cdef CacheEntry* entry
    while position.offset < stop:
        start = position.offset
        if text.start[start] == c" ":  # Skipping the usual space here spares a turn of the loop.
            start += 1
        end = scanner.script.scan_atom(text.start + start, &category) - text.start
        position.offset = end
        if category == BLANK:
            continue
        if may_be_legacy(text.start + start, category) and start >= table.fonts_checked_to:
            if scan_if_legacy(scanner, table, text, start, position, rows):
                continue
        entry = scanner.entry_of(table, Text(text.start + start, end - start), 0)
        add_scanned_row(rows, entry, text, start, end, position)
    return 0


cdef inline int add_scanned_row(
    Buffer* rows,
    CacheEntry* entry,
    Text text,
    Py_ssize_t start,
    Py_ssize_t end,
    ScanPosition* position,
) except -1 nogil:
    """Add the row for the text from `start` to `end`, and move the position to its end."""
    cdef uint8_t gap = gap_between(text, position.previous_end, start)
    cdef Row* row = add_row(rows)
    row.entry = entry
    row.start = start
    row.end = end
    copy_entry_fields(row)
    row.gap = gap
    row.boundary = NO_BOUNDARY
    row.rule = 0
    position[0] = ScanPosition(offset=end, previous_end=end)
    return 0


cdef inline uint8_t gap_between(Text text, Py_ssize_t start, Py_ssize_t end) noexcept nogil:
    """Return the `Row.gap` that stands for the white space from `start` to `end`."""
    if start == end:
        return NO_SPACE
    if end - start == 1 and text.start[start] == c" ":
        return ONE_SPACE
    return OTHER_SPACE


cdef int resolve_mismatches(
    Scanner scanner, Table table, RunBatch* batch, const char* text
) except -1 nogil:
    """Correct the rows of the mismatches that are one atom, and take them off the list.

    Those are the runs whose entry is in a later slot than the first, and the new words.
    """
    find_mismatched_entries(scanner, table, batch, text)
    cdef const uint32_t* mismatch = batch.mismatches
    cdef uint32_t* unresolved = batch.mismatches
    cdef Row* row
    while mismatch[0] < batch.count:
        row = &batch.rows[mismatch[0]]
        if row.entry != NULL and row.entry.flags & IS_WHOLE_ATOM:
            copy_entry_fields(row)
        else:
            unresolved[0] = mismatch[0]
            unresolved += 1
        mismatch += 1
    unresolved[0] = batch.count
    return 0


cdef inline int find_mismatched_entries(
    Scanner scanner, Table table, RunBatch* batch, const char* text
) except -1 nogil:
    """Set the entry of each mismatched row by a full search, and make the entries of new words.

    Only runs that may be a word are tried. The entry of any other row is set to NULL.
    """
    cdef const uint32_t* mismatch = batch.mismatches
    cdef WordBatch words
    cdef uint32_t key_hash
    cdef Row* row
    cdef Text run
    words.count = 0
    while mismatch[0] < batch.count:
        row = &batch.rows[mismatch[0]]
        key_hash = batch.hashes[mismatch[0]]
        mismatch += 1
        run = run_text(row, text)
        row.entry = NULL
        if is_ascii_byte(run.start[0]) or scanner.script.has_ascii_letters:
            continue
        row.entry = cache_find(&table.cache.storage, key_hash, run, 0)
        if row.entry != NULL or run.size > MAX_BATCHED_WORD_SIZE:
            continue
        # If the word is in the batch already, `scan_atoms` will find its entry afterwards.
        if not may_be_in_batch(&words, key_hash):
            add_if_word(scanner, table, &words, run, key_hash, 0, &row.entry)
        if words.count == WORDS_PER_BATCH:
            make_word_entries(scanner, table, &words)
    if words.count > 0:
        make_word_entries(scanner, table, &words)
    return 0


cdef inline int add_batch_rows(
    Scanner scanner, Table table, Text text, RunBatch* batch, ScanPosition* position, Buffer* rows
) except -1 nogil:
    """Add the rows for a batch of runs: copy the right guesses, and scan the rest atom by atom.

    A guess counts only if the position is at the start of its run. An atom such as "it's" reaches
    beyond the run in which it starts, and the guesses for the runs that it covers are skipped.
    """
    cdef const uint32_t* next_mismatch = batch.mismatches
    cdef Py_ssize_t index = 0
    while index < batch.count:
        while next_mismatch[0] < index:
            next_mismatch += 1
        if position.offset == batch.bounds[index] and index < next_mismatch[0]:
            if position.previous_end < position.offset:  # The last run ended in white space.
                batch.rows[index].gap = OTHER_SPACE
            append(rows, &batch.rows[index], (next_mismatch[0] - index) * sizeof(Row))
            index = next_mismatch[0]
            position.offset = batch.bounds[index]
            position.previous_end = batch.bounds[index]
        if index < batch.count:
            scan_atoms(scanner, table, text, batch.bounds[index + 1], position, rows)
            index += 1
    return 0
