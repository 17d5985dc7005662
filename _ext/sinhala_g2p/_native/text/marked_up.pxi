"""Runs the engine's pass over the visible text of a marked-up document.

The steps are those for plain text, and the source map has a say in three of them:

- Scanning: text that is unsaid or has its phonemes given is one atom, whatever it holds.
- Boundaries: a pause is a line break to the grammar, and then becomes a space that ends a phrase.
- Items: all the text that replaces one piece of the source is one item.

Uses these names from the other fragments:
    cache.pxd.pxi: CacheEntry, key_of, HAS_PHONEMES
    engine.pxd.pxi: Engine
    engine.pxi: close_table, copy_section, stop_checking_fonts, write_sentinels
    entries.pxi: finish_entry, start_entry
    output.pxd.pxi: Output
    rendered.pxd.pxi: MapSegment, RenderedText, segments_end, segments_of, and its constants
    runs.pxi: copy_entry_fields
    scanner.pxd.pxi: Scanner
    scanner.pxi: entry_of_span, gap_between
    source_map.pxi: map_rows_to_source
    stages.pxi: find_boundaries, find_items
    table.pxd.pxi: Row, Table, and its functions and constants
    windows.pxi: count_rows, MAX_WHOLE_LINE_ROWS
"""

from libc.stdint cimport uint32_t
from libc.string cimport memcpy, memset

from sinhala_g2p._native.buffer cimport append, symbol_t
from sinhala_g2p._native.utf8 cimport Text, text_from
from sinhala_g2p._native.words cimport JOIN_BITS, UNSAID, WORD, TrieMatch

from sinhala_g2p.errors import G2PError


cdef int read_rendered_section(
    Engine engine, Table table, Output output, RenderedText section
) except -1 nogil:
    """Fill the table from all of a rendered text, and output it."""
    table.clear()
    scan_rendered(engine.scanner, table, section)
    if table.has_limits and count_rows(&table.atoms) > MAX_WHOLE_LINE_ROWS:
        with gil:
            raise G2PError("the paragraph is over the limit of a million words and marks")
    stop_checking_fonts(table)
    write_sentinels(&table.atoms)
    append(&table.rows, opening_row(&table.atoms), sizeof(Row))
    find_items(engine, table, first_row(&table.atoms), last_row(&table.atoms))
    close_table(engine, table, 0)
    turn_pauses_into_spaces(table)
    if output.needs_boundaries:
        find_boundaries(engine, table)
    join_replacing_items(table, section)
    if output.needs_source:
        map_rows_to_source(table, section)
    return output.consume(table)


cdef inline bint is_one_atom(const MapSegment* segment) noexcept nogil:
    return segment.role in (UNSAID_SEGMENT, PHONEME_SEGMENT)


cdef int scan_rendered(Scanner scanner, Table table, RenderedText section) except -1 nogil:
    """Fill `table.atoms` as `scan_section` does.

    The scanner never sees a segment that is one atom. It gets a line break and spaces in its place,
    which no other atom or passage in a legacy font can reach across.
    """
    copy_section(table, text_from(&section.text, 0))
    cdef char* text = table.padded_text.data
    cdef const MapSegment* segment = segments_of(section)
    cdef bint is_masked = False
    while segment < segments_end(section):
        if is_one_atom(segment):
            memset(text + segment.text_start, c" ", segment.text_end - segment.text_start)
            text[segment.text_start] = c"\r"
            is_masked = True
        segment += 1

    add_row(&table.atoms)
    scanner.scan(table, text_from(&table.padded_text, 0), &table.atoms)
    if is_masked:
        memcpy(text, section.text.data, section.text.size)
        unmask_atoms(scanner, table, section)
    return 0


cdef int unmask_atoms(Scanner scanner, Table table, RenderedText section) except -1 nogil:
    """Give each segment that is one atom the row of the line break that stood in for it."""
    cdef const MapSegment* segment = segments_of(section)
    cdef Row* row = first_row(&table.atoms)
    cdef Text text
    while segment < segments_end(section):
        if not is_one_atom(segment):
            segment += 1
            continue
        while row.start < segment.text_start:
            row += 1
        row.end = segment.text_end
        row[1].gap = gap_between(text_from(&table.padded_text, 0), row.end, row[1].start)
        text = section_text(table, row.start, row.end)
        if segment.role == UNSAID_SEGMENT:
            row.entry = entry_of_span(scanner, table, text, UNSAID << JOIN_BITS)
            segment += 1
        else:
            segment = load_given_phonemes(table, section, segment)
            row.entry = make_pronounced_entry(scanner, table, text)
        copy_entry_fields(row)
    return 0


cdef const MapSegment* load_given_phonemes(
    Table table, RenderedText section, const MapSegment* first
) except NULL nogil:
    """Put a word's phonemes in `table.word`, and return the segment after those that hold them."""
    cdef const MapSegment* segment = first
    cdef symbol_t symbol
    table.word.current.size = 0
    while segment < segments_end(section) and segment.role == PHONEME_SEGMENT:
        if segment.text_start != first.text_start:
            break
        symbol = segment.value
        append(table.word.current, &symbol, sizeof(symbol_t))
        segment += 1
    return segment


cdef CacheEntry* make_pronounced_entry(Scanner scanner, Table table, Text key) except NULL nogil:
    """Make an entry with the phonemes in `table.word`, which no search of the cache will find.

    To the grammar it is a word that is in no list. It keeps its symbols, since its key would not
    give them again.
    """
    cdef CacheEntry* draft = start_entry(table, key, 0)
    draft.kind = LISTED_ITEM
    draft.flags = HAS_PHONEMES
    draft.class_id = scanner.classes.classify(
        scanner.classes.start, TrieMatch(0, 0), WORD, WORD_ITEM
    )
    cdef bint keeps_symbols = table.keeps_symbols
    table.keeps_symbols = True
    cdef CacheEntry* entry = finish_entry(scanner, table, NULL, True)
    table.keeps_symbols = keeps_symbols
    return entry


cdef void turn_pauses_into_spaces(Table table) noexcept nogil:
    """Remove the row of each pause, and make all white space between rows one space."""
    cdef Row* closing = last_row(&table.rows)
    cdef Row* row = first_row(&table.rows)
    cdef Row* kept = row
    while row <= closing:
        if row.kind == LINE_BREAK and key_of(row.entry).start[0] == c"\r":
            (kept - 1).boundary = PHRASE
            row[1].gap = NO_SPACE if row[1].kind == LINE_BREAK else ONE_SPACE
        else:
            kept[0] = row[0]
            kept.gap &= ONE_SPACE
            kept += 1
        row += 1
    table.rows.size = <char*>kept - table.rows.data
    write_sentinels(&table.rows)


cdef void join_replacing_items(Table table, RenderedText section) noexcept nogil:
    """Make one item of any that stand for the same source, since they have no offsets apart."""
    cdef const MapSegment* segment = segments_of(section)
    cdef Row* closing = last_row(&table.rows)
    cdef Row* first = first_row(&table.rows)
    cdef Row* end
    while segment < segments_end(section):
        if segment.role in (REPLACED_SEGMENT, PHONEME_SEGMENT):
            while first < closing and first.end <= segment.text_start:
                first += 1
            segment = last_with_same_source(section, segment)
            end = first
            while end < closing and end.start < segment.text_end:
                end += 1
            if end > first and end > end_of_item(first):
                join_rows(first, end)
        segment += 1


cdef inline const MapSegment* last_with_same_source(
    RenderedText section, const MapSegment* segment
) noexcept nogil:
    while segment + 1 < segments_end(section) and segment[1].source_start == segment.source_start:
        segment += 1
    return segment


cdef void join_rows(Row* first, Row* end) noexcept nogil:
    """Make the rows of several items into one, which is an abbreviation where it can be said."""
    cdef uint32_t item_end = (end - 1).end
    cdef Row* row = first
    while row < end:
        row.start = first.start
        row.end = item_end
        if row.kind != FOREIGN_ITEM:
            row.kind = FIRST_EXPRESSION_KIND
        if row > first:
            row.flags |= CONTINUES_ITEM
        if row < end - 1:
            row.boundary = NO_BOUNDARY
        row += 1
