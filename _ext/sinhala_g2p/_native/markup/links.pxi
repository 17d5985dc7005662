"""Renders links and images as their text, and passes over link reference definitions.

A `[` looks ahead to learn whether it starts a link, and its `]` then passes over the target. A
label may be defined later in the stream, so `[text][label]` is always taken for a link, and
`[text]` alone keeps its brackets.

Uses these names from the other fragments:
    byte_classes.pxi: CharacterClass, classify_character, find_bytes_in_line, is_digit, is_one_of
    inline_cursor.pxi: InlineCursor, accept, accept_white_space, advance, advance_past_escape,
        cursor_at, move_to
    inlines.pxi: render_literal, scan_closing_backticks
    markdown.pxi: LinePart, MarkdownRenderer, MAX_NESTING, OpenBracket
    raw_html.pxi: scan_autolink, scan_inline_tag
    renderer.pxi: OUT_OF_SIGHT, is_rest_of_line_blank, offset_of, peek, skip_run
"""

cdef enum BracketKind:
    UNMATCHED_BRACKET
    LITERAL_BRACKET  # It has a `]`, but the two are text.
    LINK_BRACKET

cdef enum:
    MAX_LABEL_SIZE = 999


cdef const char* render_opening_bracket(
    MarkdownRenderer renderer, const char* cursor
) except NULL nogil:
    """Render a `[`, or a `!` that may come before one."""
    cdef bint is_image = cursor[0] == c"!"
    cdef const char* text = cursor + (2 if is_image else 1)
    if renderer.bracket_count == MAX_NESTING or (is_image and peek(renderer, cursor + 1) != c"["):
        return render_literal(renderer, cursor, cursor + 1)
    # As in `a[i][j]`.
    cdef bint is_index = not is_image and (
        classify_character(renderer.previous) == WORD_CHARACTER
        or (renderer.previous == c"]" and offset_of(renderer, cursor) != renderer.link_end_offset)
    )
    cdef BracketKind kind = classify_bracket(renderer, text, is_index)
    if renderer.must_wait:
        return cursor
    if kind != UNMATCHED_BRACKET:
        renderer.brackets[renderer.bracket_count] = OpenBracket(kind == LINK_BRACKET, is_image)
        renderer.bracket_count += 1
    if kind != LINK_BRACKET:
        return render_literal(renderer, cursor, text)
    if is_image:
        renderer.rendered.add_space()
    return text


cdef BracketKind classify_bracket(
    MarkdownRenderer renderer, const char* text, bint is_index
) noexcept nogil:
    """Return what the `[` before some text is. If its end is out of sight, it starts a link."""
    cdef InlineCursor ahead = cursor_at(renderer, text)
    cdef int depth = 1
    while ahead.byte >= 0 and depth <= MAX_NESTING:
        depth += (ahead.byte == c"[") - (ahead.byte == c"]")
        if depth == 0:
            break
        advance_past_span(renderer, &ahead)
    if depth > 0:
        return LINK_BRACKET if ahead.byte == OUT_OF_SIGHT else UNMATCHED_BRACKET

    cdef const char* text_end = ahead.position
    move_to(renderer, &ahead, text_end + 1)
    if ahead.byte == c"(":
        if accept_target(renderer, &ahead) or ahead.byte == OUT_OF_SIGHT:
            return LINK_BRACKET
    elif ahead.byte == c"[" and not is_index and text_end > text and accept_label(renderer, &ahead):
        if not (is_citation(text, text_end) and is_citation(text_end + 2, ahead.position)):
            return LINK_BRACKET
    return LITERAL_BRACKET


cdef bint is_citation(const char* start, const char* end) noexcept nogil:
    """Return whether some brackets hold a footnote's label, or only numbers such as `1, 3-5`."""
    if start[0] == c"^":
        return True
    cdef const char* position = start
    while position < end and (is_digit(position[0]) or is_one_of(position[0], b", -")):
        position += 1
    return position == end and end > start


cdef void advance_past_span(MarkdownRenderer renderer, InlineCursor* ahead) noexcept nogil:
    """Move past a byte, or past the escape, code span, autolink or tag that it starts."""
    cdef const char* start = ahead.position
    cdef const char* end = NULL
    cdef const char* closer
    if ahead.byte == c"`":
        end = skip_run(renderer, start + 1, c"`")
        closer = scan_closing_backticks(renderer, end, end - start)
        if closer != NULL:
            end = closer + (end - start)
    elif ahead.byte == c"<":
        end = scan_autolink(renderer, start)
        if end == NULL:
            end = scan_inline_tag(renderer, start)
    if end == NULL:
        advance_past_escape(renderer, ahead)
    else:
        move_to(renderer, ahead, end)


cdef const char* render_closing_bracket(
    MarkdownRenderer renderer, const char* cursor
) except NULL nogil:
    """Render a `]`. If it ends a link's text, it is silent, and so is the target or label."""
    if renderer.bracket_count == 0:
        return render_literal(renderer, cursor, cursor + 1)
    cdef OpenBracket bracket = renderer.brackets[renderer.bracket_count - 1]
    if not bracket.is_link:
        renderer.bracket_count -= 1
        return render_literal(renderer, cursor, cursor + 1)

    cdef InlineCursor ahead = cursor_at(renderer, cursor + 1)
    cdef bint has_target = ahead.byte == c"("
    cdef bint is_whole = accept_target(renderer, &ahead) if has_target else (
        ahead.byte == c"[" and accept_label(renderer, &ahead)
    )
    if renderer.must_wait:
        return cursor
    renderer.bracket_count -= 1
    if bracket.is_image:
        renderer.rendered.add_space()
    if is_whole:
        renderer.link_end_offset = offset_of(renderer, ahead.next_position)
        return ahead.next_position
    if has_target and ahead.byte == OUT_OF_SIGHT:
        renderer.part = LONG_LINK_TARGET
        renderer.target_depth = 0
    return cursor + 1


cdef const char* render_long_target(MarkdownRenderer renderer, const char* cursor) noexcept nogil:
    """Pass over a link's target as far as its `)`, without checking it."""
    if cursor[0] not in (c"(", c")"):
        return find_bytes_in_line(cursor, renderer.source_end, c"(", c")")
    renderer.target_depth += 1 if cursor[0] == c"(" else -1
    if renderer.target_depth == 0:
        renderer.part = INLINE_CONTENT
    return cursor + 1


cdef const char* render_definition(MarkdownRenderer renderer, const char* cursor) noexcept nogil:
    """Pass over the `[label]: destination "title"` at the cursor, or stay if there is none."""
    cdef InlineCursor ahead = InlineCursor(cursor, c"[", cursor + 1, False)
    if not accept_label(renderer, &ahead) or ahead.position == cursor + 1 or cursor[1] == c"^":
        return cursor
    advance(renderer, &ahead)
    if not accept(renderer, &ahead, c":"):
        return cursor
    accept_white_space(renderer, &ahead)
    cdef const char* destination = ahead.position
    cdef bint has_destination = accept_destination(renderer, &ahead)
    if ahead.byte == OUT_OF_SIGHT and not renderer.must_wait:
        renderer.part = SILENT_CONTENT
        return destination
    if not has_destination or ahead.position == destination:
        return cursor

    cdef const char* end = ahead.position
    if accept_white_space(renderer, &ahead) and accept_title(renderer, &ahead):
        if is_rest_of_line_blank(renderer, ahead.position):
            end = ahead.position
    if not is_rest_of_line_blank(renderer, end) or renderer.must_wait:
        return cursor
    renderer.part = SILENT_CONTENT
    return end


# Each of these starts at a part of a link, and returns whether that is well formed.

cdef bint accept_label(MarkdownRenderer renderer, InlineCursor* ahead) noexcept nogil:
    """Move from the `[` of a label to its `]`."""
    cdef const char* limit = ahead.position + MAX_LABEL_SIZE
    advance(renderer, ahead)
    while ahead.byte >= 0 and ahead.byte not in (c"[", c"]") and ahead.position <= limit:
        advance_past_escape(renderer, ahead)
    return ahead.byte == c"]"


cdef bint accept_target(MarkdownRenderer renderer, InlineCursor* ahead) noexcept nogil:
    """Move from the `(` of `(destination "title")` to its `)`."""
    advance(renderer, ahead)
    accept_white_space(renderer, ahead)
    if not accept_destination(renderer, ahead):
        return False
    if accept_white_space(renderer, ahead) and ahead.byte != c")":
        if not accept_title(renderer, ahead):
            return False
        accept_white_space(renderer, ahead)
    return ahead.byte == c")"


cdef bint accept_destination(MarkdownRenderer renderer, InlineCursor* ahead) noexcept nogil:
    """Move past a destination, which may be empty. It has spaces only if it is in `<` and `>`."""
    cdef int depth = 0
    if accept(renderer, ahead, c"<"):
        while ahead.byte >= 0 and ahead.byte not in (c"<", c">", c"\n"):
            advance_past_escape(renderer, ahead)
        return accept(renderer, ahead, c">")
    while ahead.byte > c" " and depth <= MAX_NESTING and (ahead.byte != c")" or depth > 0):
        depth += (ahead.byte == c"(") - (ahead.byte == c")")
        advance_past_escape(renderer, ahead)
    return depth == 0


cdef bint accept_title(MarkdownRenderer renderer, InlineCursor* ahead) noexcept nogil:
    """Move past a title, which is in quotes or parentheses."""
    cdef int opener = ahead.byte
    cdef int closer = c")" if opener == c"(" else opener
    if not is_one_of(opener, b"\"'("):
        return False
    advance(renderer, ahead)
    while ahead.byte >= 0 and ahead.byte != opener and ahead.byte != closer:
        advance_past_escape(renderer, ahead)
    return accept(renderer, ahead, closer)
