"""Runs the grammar's three stages over a table.

The stage Items turns atoms into rows, and replaces each expression with the words that it is read
as. Words then changes the pronunciation of some words by their neighbours. Breaks marks the rows
that end a sentence or a phrase.

Uses these names from the other fragments:
    cache.pxd.pxi: CacheEntry, arena_offset, key_of, HAS_PHONEMES, IS_FOREIGN, IS_INVISIBLE
    choices.pxi: record_choice
    classes.pxd.pxi: FIRST_ATOM, RULES_PER_GROUP, SECOND_ATOM
    derivations.pxi: read_and_record_item
    engine.pxd.pxi: Engine
    grammar.pxd.pxi: CompiledRule, Grammar, MatchNode, Phrase, spoken_text, and its constants
    matcher.pxi: attempt_of, rules_allowed_by
    scanner.pxd.pxi: check_signals
    scanner.pxi: entry_of_span
    table.pxd.pxi: Row, Table, and its functions and constants
"""

from libc.stdint cimport uint32_t, uint64_t

from sinhala_g2p._native.buffer cimport append, append_byte
from sinhala_g2p._native.platform cimport (
    CACHE_LINE,
    UNLIKELY,
    load_acquire,
    prefetch,
    store_release,
)
from sinhala_g2p._native.utf8 cimport Text, text_from
from sinhala_g2p._native.words cimport (
    JOIN_BITS,
    JOINS_NEXT,
    JOINS_PREVIOUS,
    SILENT,
    UNSAID,
    next_word_reading,
    whitespace_size,
)

cdef enum:
    ATTEMPTS_PER_SIGNAL_CHECK = 1 << 10  # So that Ctrl-C can stop a long line.


cdef inline Row* next_candidate(Engine engine, int stage, Row* row, Row* last) noexcept nogil:
    """Return the next row at which some rule of a stage may match, or `last` if there is none.

    This loop is all that a plain word costs. It asks only two of the prefilter's four atoms, and
    finds each row's profile once, though the row is first the second atom and then the first.
    """
    cdef Phrase phrase = engine.grammar.phrases[stage]
    cdef const uint64_t* columns = engine.classes.profiles[0].rules[phrase.group]
    cdef const uint64_t* allowed = rules_allowed_by(columns, row)
    cdef uint64_t rules
    if phrase.rules == 0:
        return last
    while row < last:
        rules = phrase.rules & allowed[FIRST_ATOM]
        allowed = rules_allowed_by(columns, row + 1)
        if rules & allowed[SECOND_ATOM]:
            break
        row += 1
    return row


cdef inline Row* match_stage(
    Engine engine, Table table, int stage, const Row* row, const Row* behind, MatchNode* node
) except NULL nogil:
    """Try a stage's phrase at a row, and return the end of its match, or NO_MATCH."""
    cdef const Row* end = engine.matcher.match(table, stage, row, behind, node)
    if attempt_of(table).number % ATTEMPTS_PER_SIGNAL_CHECK == 0:
        check_signals()
    return <Row*>(NO_MATCH if row.kind == LINE_BREAK else end)


cdef inline const CompiledRule* matched_rule(Engine engine, Table table) noexcept nogil:
    """Return the rule that gave the table's latest match."""
    return &engine.grammar.rules[attempt_of(table).last_rule - 1]


cdef inline void set_row_entry(Row* row, CacheEntry* entry) noexcept nogil:
    """Give a row another entry, with that entry's flags beside the row's own."""
    row.entry = entry
    row.flags = row.flags & (CONTINUES_ITEM | NEEDS_SPACE) | entry.flags


# The stage Items.

cdef Row* find_items(Engine engine, Table table, Row* atom, Row* last) except NULL nogil:
    """Copy the atoms before `last` to the rows, with each match replaced by what it is read as.

    Return the first atom that is left, which is after `last` if a match went past that.
    """
    cdef Row* uncopied = atom
    cdef Row* end
    while True:
        atom = next_candidate(engine, ITEMS_PHRASE, atom, last)
        if atom >= last:
            append(&table.rows, uncopied, (atom - uncopied) * sizeof(Row))
            return atom
        append(&table.rows, uncopied, (atom + 1 - uncopied) * sizeof(Row))
        if UNLIKELY(engine.grammar.records_derivations):
            end = read_and_record_item(engine, table, atom)
        else:
            end = read_item(engine, table, atom)
        atom = atom + 1 if end == NO_MATCH else end
        uncopied = atom


cdef inline Row* read_item(Engine engine, Table table, Row* atom) except NULL nogil:
    """Put the item that starts at an atom in place of the last row, which is a copy of that atom.

    Return the atom after the item, or NO_MATCH if there is no item and the rows are unchanged.
    """
    cdef MatchNode node
    cdef Row* end = match_stage(engine, table, ITEMS_PHRASE, atom, last_row(&table.rows), &node)
    if end == NO_MATCH:
        return end
    cdef Row item = atom[0]
    item.end = (end - 1).end
    item.rule = node.rule or attempt_of(table).last_rule
    if node.kind == LISTED_ITEM and spoken_text(engine.grammar, &node).size > 0:
        add_listed_phrase(engine, table, &node, &item)
        return end
    if FOREIGN_ITEM <= node.kind < FIRST_EXPRESSION_KIND:
        add_verbatim_item(engine, table, &node, &item)
        return end
    return add_verbalized_item(engine, table, &node, &item, end)


cdef int add_verbatim_item(
    Engine engine, Table table, const MatchNode* node, const Row* item
) except -1 nogil:
    """Make the last row an item that keeps its text: foreign, listed, English or markup."""
    cdef uint32_t reading = engine.grammar.meanings[node.meaning].reading
    if node.kind == FOREIGN_ITEM:
        reading = UNSAID
    elif node.kind == MARKUP_ITEM:
        reading = SILENT
    cdef Text text = section_text(table, item.start, item.end)
    cdef Row* row = last_row(&table.rows)
    row[0] = item[0]
    set_row_entry(row, entry_of_span(engine.scanner, table, text, reading << JOIN_BITS))
    row.kind = row.entry.kind
    row.class_id = row.entry.class_id
    return 0


cdef int add_listed_phrase(
    Engine engine, Table table, const MatchNode* node, const Row* item
) except -1 nogil:
    """Replace the last row with a row for each word of a phrase in the user's lexicon."""
    cdef uint32_t reading = engine.grammar.meanings[node.meaning].reading
    cdef Text rest = spoken_text(engine.grammar, node)
    cdef Text word
    cdef Row* row = last_row(&table.rows)
    row[0] = item[0]
    while True:
        word = Text(rest.start, 0)
        while word.size < rest.size and word.start[word.size] != c"\n":
            word.size += 1
        set_row_entry(row, entry_of_span(engine.scanner, table, word, reading << JOIN_BITS))
        row.kind = LISTED_ITEM
        row.class_id = engine.classes.with_kind(row.entry.class_id, LISTED_ITEM)
        if word.size == rest.size:
            return 0
        rest = Text(rest.start + word.size + 1, rest.size - word.size - 1)
        reading = next_word_reading(engine.scanner.pronouncer, reading)
        row = add_row(&table.rows)
        row[0] = item[0]
        row.gap = ONE_SPACE
        row.flags = CONTINUES_ITEM


cdef Row* add_verbalized_item(
    Engine engine, Table table, const MatchNode* node, Row* item, Row* end
) except NULL nogil:
    """Replace the last row with a row for each word that a match is read as.

    Return the atom after the item, or NO_MATCH if the match has no kind or says nothing.
    """
    table.spoken.size = 0
    if node.kind > PUNCTUATION_ITEM or node.rule:
        engine.verbalizer.verbalize(node, last_row(&table.rows), end, &table.spoken)
    if table.spoken.size == 0 or node.kind <= LINE_BREAK:
        return <Row*>NO_MATCH
    table.rows.size -= sizeof(Row)
    if node.kind >= FIRST_EXPRESSION_KIND:
        end = separate_expression(table, item, end)

    # The scanner needs a line feed after its text, and the row that it makes of that is dropped.
    cdef Py_ssize_t first_index = table.rows.size // sizeof(Row)
    append_byte(&table.spoken, c"\n")
    engine.scanner.scan(table, text_from(&table.spoken, 0), &table.rows)
    table.rows.size -= sizeof(Row)

    cdef Py_ssize_t index
    cdef Row* row
    for index in range(first_index, table.rows.size // <Py_ssize_t>sizeof(Row)):
        row = <Row*>table.rows.data + index
        row.start = item.start
        row.end = item.end
        row.rule = item.rule
        row.kind = node.kind
        row.class_id = engine.classes.with_kind(row.class_id, node.kind)
        if index == first_index:
            row.gap = item.gap
            row.flags |= item.flags & NEEDS_SPACE
        else:
            row.gap = NO_SPACE if row.gap == NO_SPACE else ONE_SPACE
            row.flags |= CONTINUES_ITEM
    return end


cdef inline Row* separate_expression(Table table, Row* item, Row* end) noexcept nogil:
    """Widen an expression over the invisible characters beside it, and space it from any word.

    Return the atom that is then after it.
    """
    cdef Row* before = last_row(&table.rows)
    if item.gap == NO_SPACE and before.flags & IS_INVISIBLE and before.kind == PUNCTUATION_ITEM:
        item.start = before.start
        item.gap = before.gap
        table.rows.size -= sizeof(Row)
        before -= 1
    if end.gap == NO_SPACE and end.flags & IS_INVISIBLE:
        item.end = end.end
        end += 1
    if item.gap == NO_SPACE and before.kind not in (LINE_BREAK, PUNCTUATION_ITEM):
        item.flags |= NEEDS_SPACE
    if end.gap == NO_SPACE and end.kind not in (LINE_BREAK, PUNCTUATION_ITEM):
        end.flags |= NEEDS_SPACE
    return end


# The stage Words.

cdef int change_words(Engine engine, Table table, Row* row, Row* last) except -1 nogil:
    """Run the stage Words over the rows before `last`, and count the words and foreign items.

    The prefilter is asked as in `next_candidate`. The counts share this loop, which saves another
    over every row. They add up each row's flag itself and divide at the end, which needs no branch.
    """
    cdef Phrase phrase = engine.grammar.phrases[WORDS_PHRASE]
    cdef const uint64_t* columns = engine.classes.profiles[0].rules[phrase.group]
    cdef const uint64_t* allowed = rules_allowed_by(columns, row)
    cdef uint64_t rules
    cdef uint64_t word_flags = 0
    cdef uint64_t foreign_flags = 0
    while row < last:
        rules = phrase.rules & allowed[FIRST_ATOM]
        allowed = rules_allowed_by(columns, row + 1)
        if rules & allowed[SECOND_ATOM] and row.flags & HAS_PHONEMES:
            change_word(engine, table, row)
        word_flags += row.flags & HAS_PHONEMES
        foreign_flags += row.flags & IS_FOREIGN
        row += 1
    table.words += word_flags // HAS_PHONEMES
    table.unsaid += foreign_flags // IS_FOREIGN
    return 0


cdef int change_word(Engine engine, Table table, Row* row) except -1 nogil:
    """Give a word the reading that a rule of Words chooses, or join it to the next word."""
    cdef MatchNode node
    if match_stage(engine, table, WORDS_PHRASE, row, row, &node) == NO_MATCH:
        return 0
    cdef int reading = matched_rule(engine, table).reading
    if reading != JOINS_WORDS:
        row.rule = attempt_of(table).last_rule
        if UNLIKELY(engine.grammar.records_derivations):
            record_choice(engine, table, row)
        choose_reading(engine, table, row, engine.grammar.readings[reading])
    elif row[1].flags & HAS_PHONEMES and can_join_next(table, row):
        join_word(engine, table, row, JOINS_NEXT)
        join_word(engine, table, row + 1, JOINS_PREVIOUS)
    return 0


cdef inline int choose_reading(
    Engine engine, Table table, Row* row, uint32_t reading
) except -1 nogil:
    """Point a row to the variant of its word with this reading, unless a lexicon lists the item."""
    cdef uint32_t variant = row.entry.variant | reading << JOIN_BITS
    if row.kind != LISTED_ITEM:
        set_row_entry(row, engine.scanner.entry_of(table, key_of(row.entry), variant))
    return 0


cdef inline bint can_join_next(Table table, const Row* row) noexcept nogil:
    """Return whether only spaces, tabs and the separators that count as spaces follow a word."""
    cdef uint32_t offset = row.end
    cdef Py_ssize_t size
    while offset < row[1].start:
        size = whitespace_size(table.text + offset)
        if size == 0:
            return False
        offset += size
    return True


cdef inline int join_word(Engine engine, Table table, Row* row, uint32_t side) except -1 nogil:
    """Point a row to the variant of its word that is joined on one side.

    In a language that has joins they are common, so an entry remembers where those variants of it
    are, which saves hashing the word again.
    """
    cdef uint32_t* link = &row.entry.joined[side - 1]
    cdef uint32_t offset = load_acquire(link)
    if offset:
        row.entry = <CacheEntry*>(table.cache.storage.arena + offset)
        # The output will soon read the entry, which mostly fills two cache lines.
        prefetch(row.entry)
        prefetch(<char*>row.entry + CACHE_LINE)
    elif row.kind != LISTED_ITEM:
        set_row_entry(row, engine.scanner.joined(table, row.entry, side))
        if row.flags & HAS_PHONEMES:  # The link is followed without a change to the row's flags.
            store_release(link, arena_offset(&table.cache.storage, row.entry))
    return 0


cdef Phrase joining_rules(Grammar grammar) noexcept:
    """Return the phrase Words with only those of its rules that join two words."""
    cdef Phrase phrase = grammar.phrases[WORDS_PHRASE]
    cdef const CompiledRule* group = &grammar.rules[RULES_PER_GROUP * phrase.group]
    cdef int index
    for index in range(RULES_PER_GROUP):
        if phrase.rules >> index & 1 and group[index].reading != JOINS_WORDS:
            phrase.rules &= ~(1ULL << index)
    return phrase


# The stage Breaks.

cdef int find_boundaries(Engine engine, Table table) except -1 nogil:
    """Run the stage Breaks, and put each boundary on the item in which its rule's match ends."""
    cdef Row* last = last_row(&table.rows)
    cdef Row* row = next_candidate(engine, BREAKS_PHRASE, first_row(&table.rows), last)
    cdef Row* end
    cdef MatchNode node
    while row < last:
        end = match_stage(engine, table, BREAKS_PHRASE, row, row, &node)
        if end == NO_MATCH:
            end = row + 1
        else:
            end = end_of_item(end - 1)
            (end - 1).boundary = matched_rule(engine, table).kind
        row = next_candidate(engine, BREAKS_PHRASE, end, last)
    if table.is_one_text:
        end_sentences_at_line_breaks(first_row(&table.rows), last)
    return 0


cdef inline void end_sentences_at_line_breaks(Row* row, Row* last) noexcept nogil:
    """End a sentence at each item that has a line break after it, and then another item."""
    cdef Row* previous = NULL
    while row < last:
        if row.kind != LINE_BREAK:
            if previous != NULL and previous + 1 < row:
                previous.boundary = SENTENCE
            previous = row
        row += 1
