"""Takes a table's rows from the visible text of a document back to its marked-up source.

Each item gets its offsets in the source, and the markup between items gets rows that say nothing.
So an output can use the table as if the source itself had been read:

    source:  <p><b>10</b>ක් ගන්න</p>
    rows:    markup "<p><b>", number "10</b>ක්", word "ගන්න", line break, markup "</p>"

Uses these names from the other fragments:
    cache.pxd.pxi: CacheEntry
    engine.pxi: write_sentinels
    rendered.pxd.pxi: MapSegment, RenderedText, segments_end, segments_of
    rendered.pxi: is_collapsible
    rendered_parts.pxi: source_end_of, source_start_of
    table.pxd.pxi: Row, Table, and its functions and constants
"""

from libc.stdint cimport uint32_t

from sinhala_g2p._native.buffer cimport append, reserve


cdef int map_rows_to_source(Table table, RenderedText rendered) except -1 nogil:
    """Rewrite a finished table so that its text is the source."""
    table.atoms.size = 0  # The atoms are done with, so their buffer can hold the old rows.
    append(&table.atoms, table.rows.data, table.rows.size)
    table.rows.size = sizeof(Row)
    table.text = rendered.source.data
    table.has_source_offsets = True

    cdef const MapSegment* segment = segments_of(rendered)
    cdef Row* row = first_row(&table.atoms)
    cdef Row* item_end
    cdef uint32_t start
    cdef uint32_t end = 0  # Of the last item, in the source.
    while row < last_row(&table.atoms):
        item_end = end_of_item(row)
        start = end  # A line break is in no segment, and takes up none of the source.
        if row.kind != LINE_BREAK:
            segment = segment_reaching(rendered, segment, row.start + 1)
            start = max(end, source_start_of(segment, row.start))
            add_markup_rows(table, end, start)
            segment = segment_reaching(rendered, segment, row.end)
            end = max(start, source_end_of(segment, row.end))
        while row < item_end:
            add_moved_row(table, row, start, end)
            row += 1

    add_markup_rows(table, end, rendered.source.size)
    add_moved_row(table, row, rendered.source.size, rendered.source.size)
    reserve(&table.rows, PREFETCH_ROWS * sizeof(Row))
    write_sentinels(&table.rows)
    return 0


cdef inline const MapSegment* segment_reaching(
    RenderedText rendered, const MapSegment* segment, uint32_t offset
) noexcept nogil:
    """Return the first segment from this one on whose text reaches an offset, or else the last."""
    while segment.text_end < offset and segment + 1 < segments_end(rendered):
        segment += 1
    return segment


cdef inline int add_moved_row(
    Table table, const Row* row, uint32_t start, uint32_t end
) except -1 nogil:
    cdef Row* moved = add_row(&table.rows)
    moved[0] = row[0]
    moved.start = start
    moved.end = end
    return 0


cdef int add_markup_rows(Table table, uint32_t start, uint32_t end) except -1 nogil:
    """Add a row for each line of the source between two offsets, without its outer white space."""
    cdef const char* source = table.text
    cdef uint32_t line_end, visible_end
    while start < end:
        if is_collapsible(source[start]):
            start += 1
            continue
        line_end = visible_end = start
        while line_end < end and source[line_end] != c"\n":
            line_end += 1
            if not is_collapsible(source[line_end - 1]):
                visible_end = line_end
        add_row(&table.rows)[0] = Row(
            entry=<CacheEntry*>table.cache.storage.arena,  # The entry whose key is empty.
            start=start,
            end=visible_end,
            class_id=0,
            kind=MARKUP_ITEM,
            flags=0,
            gap=NO_SPACE,
            boundary=NO_BOUNDARY,
            rule=0,
        )
        start = line_end
    return 0
