"""Looks ahead through the inline content of a block, for the end of a link or another span.

The content may go on over several lines. The cursor sees each line ending as one line feed, passes
over the prefix of the next line, and stops where the block or the table's cell ends.

Uses these names from the other fragments:
    byte_classes.pxi: ASCII_PUNCTUATION, HTML_SPACE, LINE_ENDING, is_in_class
    line_starts.pxi: BlockKind, find_block_start, has_open_paragraph, match_containers
    markdown.pxi: LinePrefix, MarkdownRenderer
    renderer.pxi: END_OF_INPUT, MAX_PEEKS, peek, scan_to_next_line
    tables.pxi: is_in_table
"""

cdef struct InlineCursor:
    const char* position
    int byte  # As from `peek`. It is END_OF_INPUT where the content ends.
    const char* next_position
    bint ignores_blocks  # Whether only a blank line ends the content.


cdef inline InlineCursor cursor_at(MarkdownRenderer renderer, const char* position) noexcept nogil:
    """Return a cursor at a position, which must be after the start of the step."""
    cdef InlineCursor ahead
    ahead.ignores_blocks = False
    move_to(renderer, &ahead, position)
    return ahead


cdef inline void advance(MarkdownRenderer renderer, InlineCursor* ahead) noexcept nogil:
    """Move to the next byte. The cursor must be at one."""
    move_to(renderer, ahead, ahead.next_position)


cdef inline void move_to(
    MarkdownRenderer renderer, InlineCursor* ahead, const char* position
) noexcept nogil:
    ahead.position = position
    ahead.next_position = position + 1
    ahead.byte = peek(renderer, position)
    if is_in_class(ahead.byte, LINE_ENDING):
        look_past_line_ending(renderer, ahead)
    elif ahead.byte == c"|" and is_in_table(renderer) and (position - 1)[0] != c"\\":
        ahead.byte = END_OF_INPUT


cdef void look_past_line_ending(MarkdownRenderer renderer, InlineCursor* ahead) noexcept nogil:
    ahead.byte = END_OF_INPUT
    if not has_open_paragraph(renderer):
        return
    cdef const char* line = scan_to_next_line(renderer, ahead.position)
    if line == NULL:
        return
    cdef LinePrefix prefix
    cdef int matched = match_containers(renderer, line, &prefix)
    cdef BlockKind kind = find_block_start(renderer, &prefix, matched).kind
    if kind == TEXT_LINE or (ahead.ignores_blocks and kind != BLANK_LINE):
        ahead.byte = c"\n"
        ahead.next_position = prefix.position


cdef inline void advance_past_escape(MarkdownRenderer renderer, InlineCursor* ahead) noexcept nogil:
    """Move to the next byte, and past that too if the one at the cursor escapes it."""
    cdef bint is_backslash = ahead.byte == c"\\"
    advance(renderer, ahead)
    if is_backslash and is_in_class(ahead.byte, ASCII_PUNCTUATION):
        advance(renderer, ahead)


cdef inline bint accept(MarkdownRenderer renderer, InlineCursor* ahead, char byte) noexcept nogil:
    """Move past a byte if the cursor is at it, and return whether it was."""
    if ahead.byte != byte:
        return False
    advance(renderer, ahead)
    return True


cdef inline bint accept_white_space(MarkdownRenderer renderer, InlineCursor* ahead) noexcept nogil:
    """Move past any white space, and return whether there was some."""
    cdef const char* start = ahead.position
    while is_in_class(ahead.byte, HTML_SPACE):
        advance(renderer, ahead)
    return ahead.position > start


cdef const char* skip_line_prefix(MarkdownRenderer renderer, const char* ending) noexcept nogil:
    """Return where the content goes on after a line ending that a cursor has already passed."""
    cdef LinePrefix prefix
    cdef Py_ssize_t peeks_left = renderer.peeks_left
    renderer.peeks_left = MAX_PEEKS  # This second look must not fail for want of peeks.
    match_containers(renderer, scan_to_next_line(renderer, ending), &prefix)
    renderer.peeks_left = peeks_left
    return prefix.position
