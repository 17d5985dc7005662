"""Runs the grammar's three stages over a table: Items, Words and Breaks."""

from libc.stdint cimport uint32_t, uint64_t

from sinhala_g2p._native.buffer cimport append, append_byte
from sinhala_g2p._native.platform cimport load_acquire, prefetch, store_release
from sinhala_g2p._native.utf8 cimport Text, text_from
from sinhala_g2p._native.words cimport (
    JOIN_BITS,
    JOINS_NEXT,
    JOINS_PREVIOUS,
    SILENT,
    UNSAID,
    white_size,
)

cdef enum:
    MATCH_PATIENCE = 1 << 10  # The attempts between looks for Ctrl-C.


cdef inline Row* next_candidate(Engine engine, int stage, Row* row, Row* last) noexcept nogil:
    """The next row at which some line of the stage may match, or else the last."""
    cdef Phrase phrase = engine.grammar.phrases[stage]
    cdef const uint64_t* group = engine.classes.profiles.lines[phrase.group]
    cdef const uint64_t* allowed = allowed_by(group, row)
    cdef uint64_t lines
    if phrase.lines == 0:
        return last
    while row < last:
        lines, allowed = phrase.lines & allowed[FIRST], allowed_by(group, row + 1)
        if lines & allowed[SECOND]:
            break
        row += 1
    return row


cdef inline const Row* attempt(
    Engine engine, Table table, int stage, const Row* at, const Row* behind, MatchNode* node
) except NULL nogil:
    cdef const Row* end = engine.matcher.match(table, stage, at, behind, node)
    if (<Attempt*>table.attempt.data).number % MATCH_PATIENCE == 0:
        check_signals()
    return end if at.kind != LINE_BREAK else NO_MATCH


cdef inline int matched_line(Table table) noexcept nogil:
    return (<Attempt*>table.attempt.data).line


cdef Row* find_items(Engine engine, Table table, Row* atom, Row* last) except NULL nogil:
    """Copy the atoms before `last` to the rows, with each match replaced by what it is read as.

    Returns the first atom that is left, which is after `last` if a match went past that.
    """
    cdef Row* copied = atom
    cdef Row* end
    cdef MatchNode node
    while True:
        atom = next_candidate(engine, ITEMS, atom, last)
        if atom >= last:
            append(&table.rows, copied, (atom - copied) * sizeof(Row))
            return atom
        append(&table.rows, copied, (atom + 1 - copied) * sizeof(Row))
        end = <Row*>attempt(engine, table, ITEMS, atom, last_row(&table.rows), &node)
        if end == NO_MATCH or not add_item(engine, table, &node, atom, &end):
            end = atom + 1
        copied = atom = end


cdef int add_item(Engine engine, Table table, const MatchNode* node, Row* atom, Row** end) except -1 nogil:
    """Put a match in place of the last row, which is its first atom. Returns whether it could."""
    cdef Row first = atom[0]
    cdef Row* row = last_row(&table.rows)
    cdef uint32_t reading = engine.grammar.meanings[node.meaning].reading
    first.end, first.line = (end[0] - 1).end, node.line or matched_line(table)
    if FOREIGN_ITEM <= node.kind < FIRST_EXPRESSION_KIND:
        row[0] = first
        reading = UNSAID if node.kind == FOREIGN_ITEM else reading
        reading = SILENT if node.kind == MARKUP_ITEM else reading
        row.entry = entry_of_span(
            engine.scanner, table, source_text(table, first.start, first.end), reading << JOIN_BITS
        )
        row.flags = row.flags & (CONTINUES_ITEM | NEEDS_SPACE) | row.entry.flags
        row.kind, row.class_id = row.entry.kind, row.entry.class_id
        return True

    table.spoken.size = 0
    if node.kind > PUNCTUATION_ITEM or node.line:
        engine.verbalizer.verbalize(node, row, end[0], &table.spoken)
    if table.spoken.size == 0 or node.kind <= LINE_BREAK:
        return False
    table.rows.size -= sizeof(Row)
    if node.kind >= FIRST_EXPRESSION_KIND:
        set_apart(table, &first, end)
    cdef Py_ssize_t index, count = table.rows.size // sizeof(Row)
    append_byte(&table.spoken, c"\n")
    engine.scanner.scan(table, text_from(&table.spoken, 0), &table.rows)
    table.rows.size -= sizeof(Row)
    for index in range(count, table.rows.size // <Py_ssize_t>sizeof(Row)):
        row = <Row*>table.rows.data + index
        row.start, row.end, row.line, row.kind = first.start, first.end, first.line, node.kind
        row.class_id = engine.classes.with_kind(row.class_id, node.kind)
        row.gap = first.gap if index == count else row.gap != NO_SPACE
        row.flags |= first.flags & NEEDS_SPACE if index == count else CONTINUES_ITEM
    return True


cdef inline void set_apart(Table table, Row* first, Row** end) noexcept nogil:
    """An expression takes in the invisible characters beside it, and is spaced from any word."""
    cdef Row* before = last_row(&table.rows)
    if first.gap == NO_SPACE and before.flags & IS_INVISIBLE and before.kind == PUNCTUATION_ITEM:
        first.start, first.gap = before.start, before.gap
        table.rows.size -= sizeof(Row)
        before -= 1
    if end[0].gap == NO_SPACE and end[0].flags & IS_INVISIBLE:
        first.end = end[0].end
        end[0] += 1
    if first.gap == NO_SPACE and before.kind not in (LINE_BREAK, PUNCTUATION_ITEM):
        first.flags |= NEEDS_SPACE
    if end[0].gap == NO_SPACE and end[0].kind not in (LINE_BREAK, PUNCTUATION_ITEM):
        end[0].flags |= NEEDS_SPACE


cdef inline int revise(
    Engine engine, Table table, Row* row, Text key, uint32_t variant
) except -1 nogil:
    row.entry = engine.scanner.entry_of(table, key, variant)
    row.flags = row.flags & (CONTINUES_ITEM | NEEDS_SPACE) | row.entry.flags
    return 0


cdef int change_words(Engine engine, Table table, Row* row, Row* last) except -1 nogil:
    """Choose readings by their neighbours and join words, and count them."""
    cdef Phrase phrase = engine.grammar.phrases[WORDS]
    cdef const uint64_t* group = engine.classes.profiles.lines[phrase.group]
    cdef const uint64_t* allowed = allowed_by(group, row)
    cdef uint64_t lines, words = 0, unsaid = 0
    while row < last:
        lines, allowed = phrase.lines & allowed[FIRST], allowed_by(group, row + 1)
        if lines & allowed[SECOND] and row.flags & HAS_PHONEMES:
            change_word(engine, table, row)
        words += row.flags & HAS_PHONEMES
        unsaid += row.flags & IS_FOREIGN
        row += 1
    table.words += words // HAS_PHONEMES
    table.unsaid += unsaid // IS_FOREIGN
    return 0


cdef int change_word(Engine engine, Table table, Row* row) except -1 nogil:
    cdef MatchNode node
    if attempt(engine, table, WORDS, row, row, &node) == NO_MATCH:
        return 0
    cdef int line = matched_line(table) - 1
    cdef int reading = engine.grammar.lines[line].reading
    if reading != JOINS:
        vary(engine, table, row, engine.grammar.readings[reading] << JOIN_BITS)
        row.line = row.line or line + 1
    elif row[1].flags & HAS_PHONEMES and can_join(table, row):
        join(engine, table, row, JOINS_NEXT)
        join(engine, table, row + 1, JOINS_PREVIOUS)
    return 0


cdef inline bint can_join(Table table, const Row* row) noexcept nogil:
    """Words join only across spaces, tabs and the line separators that count as spaces."""
    cdef uint32_t at = row.end
    while at < row[1].start:
        if not white_size(table.text + at):
            return False
        at += white_size(table.text + at)
    return True


cdef inline int join(Engine engine, Table table, Row* row, uint32_t side) except -1 nogil:
    """Joins are common, so an entry remembers these variants of itself."""
    cdef uint32_t* link = &row.entry.joined[side - 1]
    cdef uint32_t offset = load_acquire(link)
    if offset:
        row.entry = <CacheEntry*>(table.cache.store.arena + offset)
        prefetch(row.entry)
        prefetch(<char*>row.entry + 64)
    elif row.kind != LISTED_ITEM:
        row.entry = engine.scanner.joined(table, row.entry, side)
        row.flags = row.flags & (CONTINUES_ITEM | NEEDS_SPACE) | row.entry.flags
        store_release(link, offset_of(&table.cache.store, row.entry) * (row.flags & HAS_PHONEMES != 0))
    return 0


cdef inline int vary(Engine engine, Table table, Row* row, uint32_t change) except -1 nogil:
    """A listed item keeps the reading that it has."""
    if row.kind != LISTED_ITEM:
        revise(engine, table, row, key_of(row.entry), row.entry.variant | change)
    return 0


cdef int find_boundaries(Engine engine, Table table) except -1 nogil:
    """A boundary is at the end of what its line matched. In one text, so is a line break."""
    cdef Row* last = last_row(&table.rows)
    cdef Row* row = next_candidate(engine, BREAKS, first_row(&table.rows), last)
    cdef Row* end
    cdef Row* previous = NULL
    cdef MatchNode node
    while row < last:
        end = <Row*>attempt(engine, table, BREAKS, row, row, &node)
        if end != NO_MATCH:
            end = end_of_item(end - 1)
            (end - 1).boundary = engine.grammar.lines[matched_line(table) - 1].kind
        row = next_candidate(engine, BREAKS, row + 1 if end == NO_MATCH else end, last)
    row = first_row(&table.rows)
    while table.is_one_text and row < last:
        if row.kind != LINE_BREAK:
            if previous != NULL and previous + 1 < row:
                previous.boundary = SENTENCE
            previous = row
        row += 1
    return 0


cdef Phrase joining_lines(Grammar grammar) noexcept:
    cdef Phrase words = grammar.phrases[WORDS]
    cdef int index
    for index in range(64):
        if words.lines >> index & 1 and grammar.lines[64 * words.group + index].reading != JOINS:
            words.lines ^= 1ULL << index
    return words
