"""Finds the tables of Markdown, and parts their cells.

A line is known to be a header only by the delimiter row after it. So the first `|` of a line looks
ahead for that. Unlike GitHub, it does not count cells, so a row with too many is read whole.

Uses these names from the other fragments:
    byte_classes.pxi: is_one_of
    inlines.pxi: close_inlines, render_literal
    line_starts.pxi: has_open_paragraph, is_indented, item_marker_size, match_containers
    markdown.pxi: Leaf, LinePrefix, MarkdownRenderer
    renderer.pxi: is_line_end, peek, scan_to_next_line, skip_run, skip_spaces
    visible_text.pxi: end_line, separate_cells
"""

from sinhala_g2p._native.utf8 cimport Text


cdef inline bint is_in_table(MarkdownRenderer renderer) noexcept nogil:
    return renderer.leaf in (TABLE_HEADER, TABLE_BODY)


cdef const char* render_pipe(MarkdownRenderer renderer, const char* cursor) except NULL nogil:
    """Render a `|`, which parts two cells if its line is a row of a table."""
    cdef bint starts_table = (
        has_open_paragraph(renderer)
        and not renderer.has_literal_pipe
        and is_before_delimiter_row(renderer, cursor)
    )
    if renderer.must_wait:
        return cursor
    if not starts_table and not is_in_table(renderer):
        renderer.has_literal_pipe = True
        return render_literal(renderer, cursor, cursor + 1)

    cdef const char* end = cursor + 1
    while is_one_of(peek(renderer, end), b"| \t"):  # An empty cell adds nothing.
        end += 1
    cdef bint ends_row = is_line_end(peek(renderer, end))
    if renderer.must_wait:
        return cursor
    if starts_table:
        renderer.leaf = TABLE_HEADER
        if renderer.previous == c"\n":
            end_line(renderer)
    close_inlines(renderer)
    if not ends_row:
        separate_cells(renderer, Text(cursor, 1))
    return end


cdef bint is_before_delimiter_row(MarkdownRenderer renderer, const char* position) noexcept nogil:
    cdef LinePrefix prefix
    cdef const char* next_line = scan_to_next_line(renderer, position)
    return (
        next_line != NULL
        and match_containers(renderer, next_line, &prefix) == renderer.container_count
        and not is_indented(&prefix)
        and item_marker_size(renderer, prefix.position, False) == 0
        and is_delimiter_row(renderer, prefix.position)
    )


cdef bint is_delimiter_row(MarkdownRenderer renderer, const char* position) noexcept nogil:
    """Return whether the rest of a line is like `| --- | :-: |`, with at least one pipe."""
    cdef bint has_pipe = peek(renderer, position) == c"|"
    if has_pipe:
        position = skip_spaces(renderer, position + 1)
    while True:
        if peek(renderer, position) == c":":
            position += 1
        if peek(renderer, position) != c"-":
            return False
        position = skip_run(renderer, position, c"-")
        if peek(renderer, position) == c":":
            position += 1
        position = skip_spaces(renderer, position)
        if peek(renderer, position) != c"|":
            return has_pipe and is_line_end(peek(renderer, position))
        has_pipe = True
        position = skip_spaces(renderer, position + 1)
        if is_line_end(peek(renderer, position)):
            return True
