"""Reads a long stretch a window at a time, so that its atoms and rows are never all in memory.

The reading does not depend on where the windows fall. A pattern reaches only so far to either side,
so each stage stays a margin behind the one before it, and sees all that it would in a whole table:

    rows:   | written | margin | changed by Words | margin |
    atoms:                                         matched | margin | not yet scanned

An output that cannot take windows gets all the rows at the end, and only its atoms are dropped.
"""

from libc.string cimport memmove

from sinhala_g2p._native.buffer cimport Buffer, append, append_byte, reserve
from sinhala_g2p._native.utf8 cimport Text, text_from, append_text

from sinhala_g2p.errors import G2PError

cdef enum:
    # In rows. It is the matcher's WINDOW, and then room for the longest form of a glossary, which
    # can start at the edge of that.
    MARGIN = 2048
    # A command's output that needs a whole line's rows can write over a hundred bytes for each.
    MAX_WHOLE_LINE_ROWS = 1_000_000

cdef struct Windows:
    Text text  # The stretch, with a line feed after it.
    ScanPosition position
    Py_ssize_t judged  # The scanner's `Table.judged`, while the matcher has the table.
    Py_ssize_t judged_ahead  # What `judge_ahead` last returned.
    Py_ssize_t matched  # How many of `Table.atoms` have been through the phrase Items.
    Py_ssize_t changed  # How many of `Table.rows` have been through the phrase Words.


cdef int read_in_windows(Engine engine, Table table, Output output, Text stretch) except -1 nogil:
    append_text(&table.padded, stretch)
    append_byte(&table.padded, c"\n")
    table.text = table.padded.data
    cdef Windows windows = Windows(text_from(&table.padded, 0), ScanPosition(0, 0), 0, 0, 0, 0)
    add_row(&table.atoms)
    engine.scanner.scan(table, text_from(&table.padded, stretch.size), &table.atoms)
    close_table(&table.atoms)
    table.atoms.size = sizeof(Row)  # That line break now opens the table.
    append(&table.rows, table.atoms.data, sizeof(Row))

    cdef Py_ssize_t ready
    while windows.position.at < windows.text.size:
        scan_window(engine, table, &windows)
        if windows.position.at < windows.text.size:
            ready = count_rows(&table.atoms) - MARGIN
        else:
            ready = count_rows(&table.atoms) - 1  # All but the line break that closes the table.
        while windows.matched < ready:
            match_window(engine, table, &windows, ready)
            if output.takes_windows and count_rows(&table.rows) > 3 * MARGIN:
                write_window(engine, table, output, &windows)
                if cache_is_full(&table.cache.store):
                    with gil:
                        renew_cache(engine, table)
            elif table.has_limits and count_rows(&table.rows) > MAX_WHOLE_LINE_ROWS:
                with gil:
                    raise G2PError(
                        "the line is over this format's limit of a million words and marks"
                    )
        drop_rows(&table.atoms, windows.matched)
        windows.matched = 0
        check_signals()
    return finish_stretch(engine, table, output, windows.changed)


cdef int scan_window(Engine engine, Table table, Windows* windows) except -1 nogil:
    """Add the atoms of the next window to those that are waiting."""
    cdef ScanPosition* position = &windows.position
    cdef Py_ssize_t stop = min(position.at + engine.window, windows.text.size)
    table.judged = windows.judged
    engine.scanner.scan_until(table, windows.text, stop, position, &table.atoms)
    if engine.scanner.first_font is not None:
        if max(table.judged, windows.judged_ahead) <= position.at < windows.text.size:
            windows.judged_ahead = judge_ahead(
                engine.scanner, table, windows.text, position, &table.atoms
            )
    windows.judged, table.judged = table.judged, LONGEST_STRETCH
    pad_with_line_breaks(&table.atoms)
    return 0


cdef int match_window(Engine engine, Table table, Windows* windows, Py_ssize_t ready) except -1 nogil:
    """Turn the next atoms into rows. They span at most a window, since each byte can be a word."""
    cdef Row* first = first_row(&table.atoms)
    cdef Row* start = first + windows.matched
    cdef Row* stop = start + 1
    while stop < first + ready and stop.end - start.start <= engine.window:
        stop += 1
    windows.matched = find_items(engine, table, start, stop) - first
    return 0


cdef int write_window(Engine engine, Table table, Output output, Windows* windows) except -1 nogil:
    """Give the output the rows that nothing can change or look at any more, and drop them."""
    pad_with_line_breaks(&table.rows)
    cdef Row* first = first_row(&table.rows)
    cdef Py_ssize_t size = table.rows.size, changed = count_rows(&table.rows) - MARGIN
    change_words(engine, table, first + windows.changed, first + changed)

    # For the moment, a line break with no white space before it closes the table.
    cdef Row* cut = first + changed - MARGIN
    cdef Row kept = cut[0]
    cut[0] = (first - 1)[0]
    cut.start, cut.end, cut.gap = kept.start, kept.start, NO_SPACE
    table.rows.size = <char*>(cut + 1) - table.rows.data
    table.is_unfinished = True
    output.take(table)
    table.is_resumed, table.is_unfinished = True, False
    cut[0], table.rows.size = kept, size

    (first - 1).end = (cut - 1).end  # The white space before the next row starts there.
    drop_rows(&table.rows, cut - first)
    windows.changed = MARGIN
    return 0


cdef int renew_cache(Engine engine, Table table) except -1:
    """Move the table to an empty cache, and make new entries for the rows that it still has."""
    cdef Cache _full = table.cache  # It holds the keys until they have been copied.
    cdef void* spilled = table.detach_spills()
    try:
        engine.lend_cache(table)
        enter_again(engine.scanner, table, &table.atoms)
        enter_again(engine.scanner, table, &table.rows)
        pad_with_line_breaks(&table.atoms)
    finally:
        free_spills(spilled)
    return 0


cdef int enter_again(Scanner scanner, Table table, Buffer* rows) except -1:
    cdef Row* row = first_row(rows) - 1
    while row <= last_row(rows):
        row.entry = scanner.entry_of(table, key_of(row.entry), row.entry.variant)
        row += 1
    return 0


cdef inline Py_ssize_t count_rows(const Buffer* rows) noexcept nogil:
    """Count the rows after the line break that opens a table."""
    return rows.size // sizeof(Row) - 1


cdef inline void drop_rows(Buffer* rows, Py_ssize_t count) noexcept nogil:
    """Remove the first rows after the line break that opens a table."""
    rows.size -= count * sizeof(Row)
    memmove(first_row(rows), first_row(rows) + count, count_rows(rows) * sizeof(Row))


cdef inline int pad_with_line_breaks(Buffer* rows) except -1 nogil:
    """Copy the opening line break past the end of a table, where a look ahead may fall."""
    cdef Row* end = <Row*>reserve(rows, FETCHED_AHEAD * sizeof(Row))
    end[0] = end[1] = (first_row(rows) - 1)[0]
    return 0
