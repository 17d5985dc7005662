"""Reads a long section a window at a time, so that its atoms and rows are never all in memory.

The reading does not depend on where the windows fall. A pattern reaches only so far to either side,
so each step stays a margin behind the one before it, and sees all that it would in a whole table:

    rows:   | written | margin | changed by Words | margin |
    atoms:                                         matched | margin | not yet scanned

Matched atoms and written rows are dropped. An output that does not accept windows gets all the rows
at the end, so for it only the atoms are dropped.

Uses these names from the other fragments:
    cache.pxd.pxi: Cache, cache_is_full, key_of
    engine.pxd.pxi: Engine
    engine.pxi: copy_section, finish_section, stop_checking_fonts, write_sentinels
    legacy.pxi: check_fonts_ahead
    output.pxd.pxi: Output
    scanner.pxd.pxi: ScanPosition, Scanner, check_signals
    stages.pxi: change_words, find_items
    table.pxd.pxi: Row, Table, add_row, first_row, last_row, opening_row, NO_SPACE, PREFETCH_ROWS
    table.pxi: free_spills
"""

from libc.string cimport memmove

from sinhala_g2p._native.buffer cimport Buffer, append, reserve
from sinhala_g2p._native.utf8 cimport Text, text_from

from sinhala_g2p.errors import G2PError

cdef enum:
    # In rows. It covers the reach of a pattern (see matcher.pxd.pxi), and then the longest form in
    # a gazetteer, which can start at the edge of that reach.
    WINDOW_MARGIN = 2048
    MIN_ROWS_TO_WRITE = 3 * WINDOW_MARGIN  # Two margins stay behind, so fewer would gain little.
    # The command's limit for an output that needs all of a line's rows at once. Such an output can
    # write over a hundred bytes for each.
    MAX_WHOLE_LINE_ROWS = 1_000_000

# How far each step has come through a section.
cdef struct WindowState:
    Text text  # The section, with a line feed after it.
    ScanPosition position
    Py_ssize_t fonts_checked_to  # The table's field of this name, saved while the matcher runs.
    Py_ssize_t checked_ahead_to  # What `check_fonts_ahead` last returned.
    Py_ssize_t matched_atoms  # How many of `Table.atoms` have been through the stage Items.
    Py_ssize_t changed_rows  # How many of `Table.rows` have been through the stage Words.


cdef int read_in_windows(Engine engine, Table table, Output output, Text section) except -1 nogil:
    """Read a section into a cleared table, and give the output its rows as they become final."""
    cdef WindowState state
    cdef Py_ssize_t ready_atoms
    start_windows(engine, table, section, &state)
    while state.position.offset < state.text.size:
        scan_window(engine.scanner, table, &state, engine.window_size)
        ready_atoms = count_ready_atoms(table, &state)
        while state.matched_atoms < ready_atoms:
            match_window(engine, table, &state, ready_atoms)
            limit_rows(engine, table, output, &state)
        drop_rows(&table.atoms, state.matched_atoms)
        state.matched_atoms = 0
        check_signals()
    return finish_section(engine, table, output, state.changed_rows)


cdef int start_windows(
    Engine engine, Table table, Text section, WindowState* state
) except -1 nogil:
    """Copy a section to the table, give its atoms and rows an opening row, and set the state."""
    copy_section(table, section)
    add_row(&table.atoms)
    # The line feed after the section is scanned early, only to be copied to the opening row.
    engine.scanner.scan(table, text_from(&table.padded_text, section.size), &table.atoms)
    write_sentinels(&table.atoms)
    table.atoms.size = sizeof(Row)
    append(&table.rows, opening_row(&table.atoms), sizeof(Row))
    state[0] = WindowState(
        text=text_from(&table.padded_text, 0),
        position=ScanPosition(offset=0, previous_end=0),
        fonts_checked_to=0,
        checked_ahead_to=0,
        matched_atoms=0,
        changed_rows=0,
    )
    return 0


cdef int scan_window(
    Scanner scanner, Table table, WindowState* state, Py_ssize_t size
) except -1 nogil:
    """Add the atoms of the next `size` bytes to those that are waiting to be matched."""
    cdef ScanPosition* position = &state.position
    cdef Py_ssize_t stop = min(position.offset + size, state.text.size)
    table.fonts_checked_to = state.fonts_checked_to
    scanner.scan_until(table, state.text, stop, position, &table.atoms)

    cdef Py_ssize_t checked_to = max(table.fonts_checked_to, state.checked_ahead_to)
    if scanner.fonts is not None and checked_to <= position.offset < state.text.size:
        state.checked_ahead_to = check_fonts_ahead(
            scanner, table, state.text, position, &table.atoms
        )
    state.fonts_checked_to = table.fonts_checked_to
    stop_checking_fonts(table)
    return pad_with_line_breaks(&table.atoms)


cdef inline Py_ssize_t count_ready_atoms(Table table, const WindowState* state) noexcept nogil:
    """Count the atoms at which a match can start without reaching text that is not yet scanned."""
    if state.position.offset < state.text.size:
        return count_rows(&table.atoms) - WINDOW_MARGIN
    return count_rows(&table.atoms) - 1  # All but the closing line break.


cdef int match_window(
    Engine engine, Table table, WindowState* state, Py_ssize_t ready_atoms
) except -1 nogil:
    """Turn the next of the ready atoms into rows.

    They span at most a window of text, since each byte, such as a digit, can become a row.
    """
    cdef Row* first = first_row(&table.atoms)
    cdef Row* start = first + state.matched_atoms
    cdef Row* stop = start + 1
    while stop < first + ready_atoms and stop.end - start.start <= engine.window_size:
        stop += 1
    state.matched_atoms = find_items(engine, table, start, stop) - first
    return 0


cdef int limit_rows(Engine engine, Table table, Output output, WindowState* state) except -1 nogil:
    """Keep the rows from piling up: write them if the output accepts windows, or check a limit."""
    if output.accepts_windows and count_rows(&table.rows) > MIN_ROWS_TO_WRITE:
        write_window(engine, table, output, state)
        if cache_is_full(&table.cache.storage):
            with gil:
                move_to_new_cache(engine, table)
    elif table.has_limits and count_rows(&table.rows) > MAX_WHOLE_LINE_ROWS:
        with gil:
            raise G2PError("the line is over this format's limit of a million words and marks")
    return 0


cdef int write_window(
    Engine engine, Table table, Output output, WindowState* state
) except -1 nogil:
    """Give the output the rows that nothing can change or look at any more, and drop them."""
    pad_with_line_breaks(&table.rows)
    cdef Row* first = first_row(&table.rows)
    cdef Row* changed_end = first + count_rows(&table.rows) - WINDOW_MARGIN
    cdef Row* written_end = changed_end - WINDOW_MARGIN
    change_words(engine, table, first + state.changed_rows, changed_end)
    output_rows_before(table, output, written_end)

    # An output finds the white space before a row from the end of the row before it.
    opening_row(&table.rows).end = (written_end - 1).end
    drop_rows(&table.rows, written_end - first)
    state.changed_rows = WINDOW_MARGIN
    return 0


cdef int output_rows_before(Table table, Output output, Row* end) except -1 nogil:
    """Give the output the rows before `end`, as if they were a whole table.

    For the moment, a closing line break with no white space before it stands in for that row.
    """
    cdef Row saved_row = end[0]
    cdef Py_ssize_t saved_size = table.rows.size
    end[0] = opening_row(&table.rows)[0]
    end.start = saved_row.start
    end.end = saved_row.start
    end.gap = NO_SPACE
    table.rows.size = <char*>(end + 1) - table.rows.data

    table.is_unfinished = True
    output.consume(table)
    table.is_unfinished = False
    table.is_resumed = True

    end[0] = saved_row
    table.rows.size = saved_size
    return 0


cdef int move_to_new_cache(Engine engine, Table table) except -1:
    """Move the table to an empty cache, and make new entries for the rows that it still has."""
    cdef Cache _full_cache = table.cache  # Keeps the old keys alive until they have been copied.
    cdef void* spill_blocks = table.detach_spills()
    try:
        engine.attach_cache(table)
        remake_entries(engine.scanner, table, &table.atoms)
        remake_entries(engine.scanner, table, &table.rows)
        pad_with_line_breaks(&table.atoms)
    finally:
        free_spills(spill_blocks)
    return 0


cdef int remake_entries(Scanner scanner, Table table, Buffer* rows) except -1:
    """Point each row to the entry for the same key and variant in the table's present cache."""
    cdef Row* row = opening_row(rows)
    while row <= last_row(rows):
        row.entry = scanner.entry_of(table, key_of(row.entry), row.entry.variant)
        row += 1
    return 0


cdef inline Py_ssize_t count_rows(const Buffer* rows) noexcept nogil:
    """Count the rows after the opening row."""
    return rows.size // sizeof(Row) - 1


cdef inline void drop_rows(Buffer* rows, Py_ssize_t count) noexcept nogil:
    """Remove the first `count` rows after the opening row."""
    rows.size -= count * sizeof(Row)
    memmove(first_row(rows), first_row(rows) + count, count_rows(rows) * sizeof(Row))


cdef inline int pad_with_line_breaks(Buffer* rows) except -1 nogil:
    """Copy the opening line break twice past the last row, where a lookahead may read."""
    cdef Row* end = <Row*>reserve(rows, PREFETCH_ROWS * sizeof(Row))
    end[0] = opening_row(rows)[0]
    end[1] = opening_row(rows)[0]
    return 0
