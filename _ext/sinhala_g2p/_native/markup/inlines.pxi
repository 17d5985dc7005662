"""Renders Markdown's text, escapes and code spans, and hands each other mark to its fragment.

Uses these names from the other fragments:
    byte_classes.pxi: the byte classes, find_bytes_in_line, find_class_in_line, is_in_class,
        is_space_or_tab, last_code_point
    emphasis.pxi: render_emphasis
    formulas.pxi: render_dollar, scan_bracketed_formula
    html_tokenizer.pxi: render_html, render_reference
    inline_cursor.pxi: InlineCursor, advance, cursor_at, move_to, skip_line_prefix
    links.pxi: render_closing_bracket, render_definition, render_opening_bracket
    markdown.pxi: Leaf, MarkdownRenderer
    raw_html.pxi: is_in_html, render_angle_bracket
    references.pxi: ReferenceContext
    renderer.pxi: MAX_PEEKS, is_rest_of_line_blank, offset_of, peek, skip_run, text_between
    tables.pxi: is_in_table, render_pipe
    tex.pxi: add_formula
    visible_text.pxi: add_text, end_line
"""

from libc.stdint cimport uint8_t
from libc.string cimport memset

# A text of nothing but unclosed marks would have each of them search all that is in sight. So their
# peeks are rationed, as by a leaky bucket. Real documents use a small part of the ration.
cdef enum:
    PEEKS_PER_BYTE = 16
    MIN_PEEKS = 64


cdef const char* render_inline(MarkdownRenderer renderer, const char* cursor) except NULL nogil:
    cdef const char* end
    if is_in_html(renderer):
        end = render_html(renderer, cursor)
    elif is_in_class(<uint8_t>cursor[0], MARKDOWN_MARK):
        end = render_rationed_mark(renderer, cursor)
    else:
        end = find_class_in_line(cursor, renderer.source_end, MARKDOWN_MARK)
        add_text(renderer, text_between(cursor, end))
        renderer.allows_definition = False
    if end > cursor:
        renderer.previous = last_code_point(cursor, end)
        count_trailing_spaces(renderer, cursor, end)
    return end


cdef inline void count_trailing_spaces(
    MarkdownRenderer renderer, const char* start, const char* end
) noexcept nogil:
    """Update the number of spaces before the cursor, after a step from `start` to `end`."""
    cdef const char* position = end
    while position > start and (position - 1)[0] == c" ":
        position -= 1
    if position > start:
        renderer.trailing_spaces = 0
    renderer.trailing_spaces += end - position


cdef inline void close_inlines(MarkdownRenderer renderer) noexcept nogil:
    """Forget any emphasis or bracket that is still open, at the end of a block or a cell."""
    memset(renderer.emphasis, 0, sizeof(renderer.emphasis))
    renderer.bracket_count = 0
    renderer.allows_definition = False


cdef const char* render_rationed_mark(
    MarkdownRenderer renderer, const char* cursor
) except NULL nogil:
    """Render what starts at a mark, with as many peeks as the ration allows."""
    cdef Py_ssize_t offset = offset_of(renderer, cursor)
    cdef Py_ssize_t recent_peeks = max(
        0, renderer.recent_peeks - PEEKS_PER_BYTE * (offset - renderer.recent_peeks_offset)
    )
    cdef Py_ssize_t ration = max(<Py_ssize_t>MIN_PEEKS, MAX_PEEKS - recent_peeks)
    renderer.peeks_left = ration
    cdef const char* end = NULL
    if renderer.allows_definition and cursor[0] == c"[":
        end = render_definition(renderer, cursor)
    cdef bint is_definition = end > cursor
    if not is_definition and not renderer.must_wait:
        end = render_mark(renderer, cursor)
    if renderer.must_wait:
        return cursor
    renderer.allows_definition = is_definition
    renderer.recent_peeks = min(
        recent_peeks + max(0, ration - renderer.peeks_left), <Py_ssize_t>MAX_PEEKS
    )
    renderer.recent_peeks_offset = offset
    return end


cdef const char* render_mark(MarkdownRenderer renderer, const char* cursor) except NULL nogil:
    cdef char mark = cursor[0]
    if mark in (c"*", c"_", c"~"):
        return render_emphasis(renderer, cursor)
    if mark in (c"[", c"!"):
        return render_opening_bracket(renderer, cursor)
    if mark == c"]":
        return render_closing_bracket(renderer, cursor)
    if mark == c"`":
        return render_code_span(renderer, cursor)
    if mark == c"\\":
        return render_backslash(renderer, cursor)
    if mark == c"&":
        return render_reference(renderer, cursor, IN_MARKDOWN)
    if mark == c"<":
        return render_angle_bracket(renderer, cursor)
    if mark == c"$":
        return render_dollar(renderer, cursor)
    if mark == c"|":
        return render_pipe(renderer, cursor)
    return render_number_sign(renderer, cursor)


cdef inline const char* render_literal(
    MarkdownRenderer renderer, const char* cursor, const char* end
) except NULL nogil:
    """Render marks that have turned out to be text, unless the step must wait."""
    if renderer.must_wait:
        return cursor
    add_text(renderer, text_between(cursor, end))
    return end


cdef const char* render_number_sign(
    MarkdownRenderer renderer, const char* cursor
) except NULL nogil:
    """Render a `#`, which is silent in the run that may close a heading."""
    if renderer.leaf != HEADING or not is_space_or_tab(renderer.previous):
        return render_literal(renderer, cursor, cursor + 1)
    cdef const char* end = skip_run(renderer, cursor + 1, c"#")
    if is_rest_of_line_blank(renderer, end) and not renderer.must_wait:
        return end
    return render_literal(renderer, cursor, end)


cdef const char* render_backslash(MarkdownRenderer renderer, const char* cursor) except NULL nogil:
    """Render an escaped mark, a hard line break, or a formula in `\\(` and `\\)` or the like."""
    cdef int escaped = peek(renderer, cursor + 1)
    cdef const char* closer = NULL
    if escaped in (c"(", c"["):
        closer = scan_bracketed_formula(renderer, cursor)
    if renderer.must_wait:
        return cursor
    if closer != NULL:
        add_formula(renderer, cursor + 2, closer)
        return closer + 2
    if is_in_class(escaped, ASCII_PUNCTUATION):
        return render_literal(renderer, cursor + 1, cursor + 2)
    if is_in_class(escaped, LINE_ENDING) and renderer.leaf == PARAGRAPH:
        end_line(renderer)
        return cursor + 1
    return render_literal(renderer, cursor, cursor + 1)


cdef const char* render_code_span(MarkdownRenderer renderer, const char* cursor) except NULL nogil:
    """Render the code span that a run of backticks opens, or else the backticks."""
    cdef const char* start = skip_run(renderer, cursor + 1, c"`")
    cdef const char* closer = scan_closing_backticks(renderer, start, start - cursor)
    if closer == NULL or renderer.must_wait:
        return render_literal(renderer, cursor, start)
    if closer - start > 2 and start[0] == c" " and (closer - 1)[0] == c" ":
        add_code_span_text(renderer, start + 1, closer - 1)  # One space at each end is padding.
    else:
        add_code_span_text(renderer, start, closer)
    return closer + (start - cursor)


cdef const char* scan_closing_backticks(
    MarkdownRenderer renderer, const char* position, Py_ssize_t size
) noexcept nogil:
    """Return the start of the next run of just so many backticks, or NULL if there is none."""
    cdef InlineCursor ahead = cursor_at(renderer, position)
    cdef const char* run_end
    while ahead.byte >= 0:
        if ahead.byte == c"`":
            run_end = skip_run(renderer, ahead.position + 1, c"`")
            if run_end - ahead.position == size:
                return ahead.position
            move_to(renderer, &ahead, run_end)
        else:
            advance(renderer, &ahead)
    return NULL


cdef int add_code_span_text(
    MarkdownRenderer renderer, const char* position, const char* end
) except -1 nogil:
    """Add a code span's text, without the prefixes of its lines or a table's escapes of `|`."""
    cdef const char* run_end
    while position < end:
        if is_in_class(<uint8_t>position[0], LINE_ENDING):
            renderer.rendered.add_space()
            position = skip_line_prefix(renderer, position)
        elif position[0] == c"\\" and position[1] == c"|" and is_in_table(renderer):
            position += 1
        else:
            run_end = find_bytes_in_line(position + 1, end, c"\\", c"\\")
            add_text(renderer, text_between(position, run_end))
            position = run_end
    return 0
