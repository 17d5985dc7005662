r"""Finds the formulas in Markdown, which are between `$`, `$$`, `\(` and `\)`, or `\[` and `\]`.

Uses these names from the other fragments:
    byte_classes.pxi: HTML_SPACE, is_alphanumeric, is_digit, is_in_class, is_letter, is_one_of
    inline_cursor.pxi: InlineCursor, advance_past_escape, cursor_at, move_to
    inlines.pxi: render_literal
    markdown.pxi: MarkdownRenderer
    renderer.pxi: is_at, peek, skip_run
    tex.pxi: add_formula
"""

from libc.stdint cimport uint8_t


cdef const char* render_dollar(MarkdownRenderer renderer, const char* cursor) except NULL nogil:
    """Render the formula that a run of dollar signs opens, or else the signs."""
    cdef const char* start = skip_run(renderer, cursor + 1, c"$")
    cdef const char* closer = NULL
    if start - cursor == 2:
        closer = scan_display_formula(renderer, start)
    elif start - cursor == 1 and not is_alphanumeric(renderer.previous):  # As in `US$5`.
        closer = scan_inline_formula(renderer, start)
    if closer == NULL or renderer.must_wait:
        return render_literal(renderer, cursor, start)
    add_formula(renderer, start, closer)
    return closer + (start - cursor)


cdef const char* scan_inline_formula(MarkdownRenderer renderer, const char* start) noexcept nogil:
    """Return the `$` that closes a formula, or NULL if the one before `start` opens none.

    By Pandoc's rule, there is no space just inside either sign, and no digit after the second. So
    `$5 to $10` is no formula. Nor is an amount whose sentence ends first, so that a stream need not
    hold it back any longer.
    """
    cdef InlineCursor ahead = cursor_at(renderer, start)
    cdef bint is_amount = is_digit(ahead.byte)
    cdef int previous = ahead.byte
    cdef int depth = 0
    if is_in_class(ahead.byte, HTML_SPACE):
        return NULL
    while ahead.byte >= 0 and ahead.byte not in (c"$", c"`"):
        depth += (ahead.byte == c"{") - (ahead.byte == c"}")
        if is_amount and depth == 0 and is_one_of(previous, b".?"):
            if is_in_class(ahead.byte, HTML_SPACE):
                return NULL
        previous = ahead.byte
        advance_past_escape(renderer, &ahead)
    if ahead.byte != c"$" or is_in_class(previous, HTML_SPACE):
        return NULL
    return NULL if is_digit(peek(renderer, ahead.position + 1)) else ahead.position


cdef inline InlineCursor display_cursor_at(
    MarkdownRenderer renderer, const char* position
) noexcept nogil:
    """Return a cursor for a displayed formula, in which a line like `+ 2` starts no list."""
    cdef InlineCursor ahead
    ahead.ignores_blocks = True
    move_to(renderer, &ahead, position)
    return ahead


cdef const char* scan_display_formula(MarkdownRenderer renderer, const char* start) noexcept nogil:
    """Return the `$$` that closes a formula, or NULL if there is none."""
    cdef InlineCursor ahead = display_cursor_at(renderer, start)
    while ahead.byte >= 0 and ahead.byte != c"`":
        if ahead.byte == c"$" and is_at(renderer, ahead.position, b"$$"):
            return ahead.position
        advance_past_escape(renderer, &ahead)
    return NULL


cdef const char* scan_bracketed_formula(
    MarkdownRenderer renderer, const char* opener
) noexcept nogil:
    r"""Return the `\)` or `\]` that closes a formula, or NULL if the opener is only an escape."""
    cdef bint is_display = opener[1] == c"["
    cdef const char* start = opener + 2
    cdef InlineCursor ahead = (
        display_cursor_at(renderer, start) if is_display else cursor_at(renderer, start)
    )
    cdef bint has_mathematics = False
    cdef int escaped
    while ahead.byte >= 0:
        if ahead.byte == c"\\":
            escaped = peek(renderer, ahead.position + 1)
            if escaped == opener[1]:
                return NULL
            if escaped == (c"]" if is_display else c")"):
                break
            has_mathematics |= is_letter(escaped) or escaped == c"%"
        has_mathematics |= is_one_of(ahead.byte, b"=^+{")
        advance_past_escape(renderer, &ahead)
    if ahead.byte < 0 or ahead.position == start:
        return NULL
    if has_mathematics or is_in_class(<uint8_t>start[0], HTML_SPACE):
        return ahead.position
    if not is_display and not is_alphanumeric(renderer.previous) and is_term(start, ahead.position):
        return ahead.position
    return NULL


cdef bint is_term(const char* position, const char* end) noexcept nogil:
    """Return whether some text is like `x`, `2ab` or `a_1 - 3`, and has no longer word."""
    cdef int letters_in_row = 0
    cdef bint has_letter = False
    while position < end:
        letters_in_row = letters_in_row + 1 if is_letter(position[0]) else 0
        has_letter |= letters_in_row > 0
        if letters_in_row > 2:
            return False
        if not is_alphanumeric(position[0]) and not is_one_of(position[0], b" _-*/<>.,()'"):
            return False
        position += 1
    return has_letter
