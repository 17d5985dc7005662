"""Finds the autolinks and the HTML in Markdown, and hands the HTML to its tokeniser.

In a paragraph a `<` is often just a sign, so it starts a tag only if that is well formed by the
rules of CommonMark. Between the tags, even those of a block, the text is still read as Markdown.

Uses these names from the other fragments:
    byte_classes.pxi: is_alphanumeric, is_letter, is_one_of
    html_elements.pxi: ElementKind, Tag, changes_its_content, is_at_tag, is_hidden, scan_tag_name
    html_tokenizer.pxi: TokenizerState, render_markup_start
    inline_cursor.pxi: InlineCursor, accept, accept_white_space, advance, cursor_at
    inlines.pxi: render_literal
    markdown.pxi: Leaf, MarkdownRenderer
    renderer.pxi: OUT_OF_SIGHT, is_at, peek
"""

cdef enum:
    MIN_SCHEME_SIZE = 2
    MAX_SCHEME_SIZE = 32


cdef inline bint is_in_html(MarkdownRenderer renderer) noexcept nogil:
    """Return whether the cursor is in a tag, a comment, or an element that holds no Markdown."""
    return renderer.state != IN_TEXT or renderer.is_preformatted or is_hidden(renderer)


cdef inline void close_html(MarkdownRenderer renderer) noexcept nogil:
    """Give up any HTML that is still open, so that it cannot hide the blocks after its own."""
    renderer.state = IN_TEXT
    renderer.template_depth = 0
    renderer.is_in_media = False
    renderer.is_preformatted = False
    renderer.is_in_code_block = False


cdef bint may_span_blank_lines(MarkdownRenderer renderer, const char* start) noexcept nogil:
    """Return whether a `<` starts what CommonMark ends only at its closer, if it starts a block."""
    return (
        is_at(renderer, start, b"<!--")
        or is_at(renderer, start, b"<?")
        or is_at(renderer, start, b"<![cdata[")
        or (is_at(renderer, start, b"<!") and is_letter(peek(renderer, start + 2)))
        or is_at_tag(renderer, start, b"<", b"pre")
        or is_at_tag(renderer, start, b"<", b"script")
        or is_at_tag(renderer, start, b"<", b"style")
        or is_at_tag(renderer, start, b"<", b"textarea")
    )


cdef const char* render_angle_bracket(
    MarkdownRenderer renderer, const char* cursor
) except NULL nogil:
    """Render an autolink, the start of some HTML, or else a `<`."""
    cdef const char* end = scan_autolink(renderer, cursor)
    if renderer.must_wait:
        return cursor
    if end != NULL:
        render_literal(renderer, cursor + 1, end - 1)
        return end

    cdef Tag tag
    cdef bint spans_blank_lines = may_span_blank_lines(renderer, cursor)
    cdef bint is_tag = scan_tag_name(renderer, cursor, &tag) != NULL
    if renderer.leaf in (HTML_BLOCK, RAW_HTML_BLOCK):
        if not is_tag and not spans_blank_lines:
            return render_literal(renderer, cursor, cursor + 1)
    elif is_tag:
        end = scan_inline_tag(renderer, cursor)
        if end == NULL:
            return render_literal(renderer, cursor, cursor + 1)
        # Prose may name an element, as in "a <script> tag", and then only the tag is dropped.
        if changes_its_content(tag.kind) and not tag.is_end_tag:
            if not has_end_tag(renderer, end, tag.name.start):
                return cursor if renderer.must_wait else end
    elif not spans_blank_lines or not is_comment_closed(renderer, cursor):
        return render_literal(renderer, cursor, cursor + 1)
    if renderer.must_wait:
        return cursor
    renderer.html_spans_blank_lines = spans_blank_lines
    return render_markup_start(renderer, cursor)


cdef const char* scan_autolink(MarkdownRenderer renderer, const char* start) noexcept nogil:
    """Return the end of the `<scheme:address>` or `<name@host>` at a position, or NULL."""
    cdef const char* end = start + 1
    while is_alphanumeric(peek(renderer, end)) or is_one_of(peek(renderer, end), b"+.-"):
        end += 1
    if peek(renderer, end) != c":":
        return scan_email_autolink(renderer, start)
    if not MIN_SCHEME_SIZE <= end - (start + 1) <= MAX_SCHEME_SIZE or not is_letter(start[1]):
        return NULL
    while peek(renderer, end) > c" " and end[0] not in (c"<", c">"):
        end += 1
    return end + 1 if peek(renderer, end) == c">" else NULL


cdef const char* scan_email_autolink(MarkdownRenderer renderer, const char* start) noexcept nogil:
    cdef const char* end = start + 1
    while is_alphanumeric(peek(renderer, end)) or is_one_of(
        peek(renderer, end), b".!#$%&'*+/=?^_`{|}~-"
    ):
        end += 1
    if end == start + 1 or peek(renderer, end) != c"@":
        return NULL
    end += 1
    if not is_alphanumeric(peek(renderer, end)):
        return NULL
    while is_alphanumeric(peek(renderer, end)) or is_one_of(peek(renderer, end), b".-"):
        end += 1
    return end + 1 if peek(renderer, end) == c">" else NULL


cdef const char* scan_inline_tag(MarkdownRenderer renderer, const char* start) noexcept nogil:
    """Return the end of the tag at a `<`, or of as much of it as is in sight, or else NULL."""
    cdef InlineCursor ahead = cursor_at(renderer, start + 1)
    cdef bint is_end_tag = accept(renderer, &ahead, c"/")
    if not is_letter(ahead.byte):
        return NULL
    while is_alphanumeric(ahead.byte) or ahead.byte == c"-":
        advance(renderer, &ahead)
    if is_end_tag:
        accept_white_space(renderer, &ahead)
    elif accept_attributes(renderer, &ahead):
        accept(renderer, &ahead, c"/")
    elif ahead.byte != OUT_OF_SIGHT:
        return NULL
    if ahead.byte == OUT_OF_SIGHT:
        return ahead.position
    return ahead.next_position if ahead.byte == c">" else NULL


cdef bint accept_attributes(MarkdownRenderer renderer, InlineCursor* ahead) noexcept nogil:
    """Move past a tag's attributes, and return whether they are well formed."""
    cdef bint is_after_space = accept_white_space(renderer, ahead)
    while is_after_space and (is_letter(ahead.byte) or is_one_of(ahead.byte, b"_:")):
        while is_alphanumeric(ahead.byte) or is_one_of(ahead.byte, b"_.:-"):
            advance(renderer, ahead)
        is_after_space = accept_white_space(renderer, ahead)
        if accept(renderer, ahead, c"="):
            accept_white_space(renderer, ahead)
            if not accept_attribute_value(renderer, ahead):
                return False
            is_after_space = accept_white_space(renderer, ahead)
    return True


cdef bint accept_attribute_value(MarkdownRenderer renderer, InlineCursor* ahead) noexcept nogil:
    cdef const char* start = ahead.position
    cdef int quote = ahead.byte
    if quote in (c'"', c"'"):
        advance(renderer, ahead)
        while ahead.byte >= 0 and ahead.byte != quote:
            advance(renderer, ahead)
        return accept(renderer, ahead, quote)
    while ahead.byte > c" " and not is_one_of(ahead.byte, b"\"'=<>`"):
        advance(renderer, ahead)
    return ahead.position > start


cdef bint has_end_tag(
    MarkdownRenderer renderer, const char* position, const char* name
) noexcept nogil:
    """Return whether an element's end tag is later in the block, or may be, out of sight."""
    cdef InlineCursor ahead = cursor_at(renderer, position)
    while ahead.byte >= 0:
        if ahead.byte == c"<" and is_at_tag(renderer, ahead.position, b"</", name):
            return True
        advance(renderer, &ahead)
    return ahead.byte == OUT_OF_SIGHT


cdef bint is_comment_closed(MarkdownRenderer renderer, const char* start) noexcept nogil:
    """Return whether a comment or the like ends in its block, or may do so, out of sight."""
    cdef const char* closer = b">"
    if is_at(renderer, start, b"<!--"):
        closer = b"-->"
    elif is_at(renderer, start, b"<?"):
        closer = b"?>"
    cdef InlineCursor ahead = cursor_at(renderer, start + 2)
    while ahead.byte >= 0:
        if ahead.byte == closer[0] and is_at(renderer, ahead.position, closer):
            return True
        advance(renderer, &ahead)
    return ahead.byte == OUT_OF_SIGHT
