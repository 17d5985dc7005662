"""Renders HTML, which it tokenises as section 13.2.5 of the WHATWG standard does.

Nothing is gathered: a comment, a script or an attribute of any size is passed over as it comes. No
step goes past a line ending, so Markdown can take over at the start of each line.

Unlike the standard, it takes `<script/>` and the like to be empty, as they are in XHTML and SVG.

Uses these names from the other fragments:
    byte_classes.pxi: the byte classes, find_bytes_in_line, find_class_in_line, is_in_class,
        is_one_of
    html_elements.pxi: ElementKind, Tag, add_html_decoded, add_html_line_break, add_html_text,
        apply_tag, has_raw_text, is_at_tag, keep_apart, scan_tag_name
    references.pxi: Decoded, ReferenceContext, scan_reference
    renderer.pxi: Renderer, is_at, peek, text_between
"""

from libc.stdint cimport uint8_t

from sinhala_g2p._native.utf8 cimport Text

cdef enum TokenizerState:
    IN_TEXT
    IN_RAW_TEXT
    IN_COMMENT
    IN_BOGUS_COMMENT  # Also a doctype or a processing instruction. It ends at the first `>`.
    IN_TAG_NAME
    BEFORE_ATTRIBUTE
    IN_ATTRIBUTE_NAME
    AFTER_ATTRIBUTE_NAME
    BEFORE_VALUE
    IN_VALUE

# An old page hides its script in `<!--`, and there a `<script>` makes one `</script>` not count.
cdef enum ScriptEscape:
    NOT_ESCAPED
    ESCAPED
    DOUBLE_ESCAPED


cdef class HtmlRenderer(Renderer):
    """Turns one HTML document into its visible text, a chunk at a time."""

    cdef TokenizerState state
    cdef ScriptEscape script_escape

    # The latest tag.
    cdef Text tag_name  # It points into the table of elements.
    cdef ElementKind tag_kind  # INLINE_ELEMENT for any end tag.
    cdef bint is_self_closing
    cdef bint needs_description  # Whether it is an image, and its `alt` is still to come.
    cdef bint is_in_description
    cdef char quote  # What ends the attribute's value, or 0 if that has no quotes.

    # The open elements.
    cdef Py_ssize_t template_depth
    cdef bint is_in_media
    cdef bint is_preformatted
    cdef bint is_in_code_block

    cdef const char* step(self, const char* cursor) except NULL nogil:
        return render_html(self, cursor)


cdef const char* render_html(HtmlRenderer renderer, const char* cursor) except NULL nogil:
    if renderer.state == IN_TEXT:
        if cursor[0] == c"<":
            return render_markup_start(renderer, cursor)
        return render_html_text(renderer, cursor, IN_HTML_TEXT)
    if renderer.state == IN_RAW_TEXT:
        return render_raw_text(renderer, cursor)
    if renderer.state == IN_COMMENT:
        return render_comment(renderer, cursor)
    if renderer.state == IN_BOGUS_COMMENT:
        if cursor[0] == c">":
            renderer.state = IN_TEXT
        return skip_silent_run(renderer, cursor, c">", c">")
    if renderer.state == IN_VALUE:
        return render_attribute_value(renderer, cursor)
    return render_inside_tag(renderer, cursor)


cdef inline const char* skip_silent_run(
    HtmlRenderer renderer, const char* cursor, char one, char other
) noexcept nogil:
    """Pass a line ending or one of two bytes, or else all that comes before the next of those."""
    if cursor[0] in (one, other, c"\n", c"\r"):
        return cursor + 1
    return find_bytes_in_line(cursor, renderer.source_end, one, other)


cdef inline const char* render_html_text(
    HtmlRenderer renderer, const char* cursor, ReferenceContext context
) except NULL nogil:
    """Render a reference, a line ending or a run of text. A `<` at the cursor is text."""
    cdef const char* end = cursor + 1
    if cursor[0] == c"&":
        return render_reference(renderer, cursor, context)
    if is_in_class(<uint8_t>cursor[0], LINE_ENDING):
        add_html_line_break(renderer, cursor)
    elif cursor[0] != 0:
        if context == IN_HTML_TEXT:
            end = find_class_in_line(end, renderer.source_end, ENDS_HTML_TEXT)
        add_html_text(renderer, text_between(cursor, end))
    return end


cdef const char* render_reference(
    HtmlRenderer renderer, const char* cursor, ReferenceContext context
) except NULL nogil:
    """Render the character reference at an ampersand, or else the ampersand."""
    cdef Decoded decoded
    cdef const char* end = scan_reference(renderer, cursor, context, &decoded)
    if renderer.must_wait:
        return cursor
    if end == NULL:
        add_html_text(renderer, Text(cursor, 1))
        return cursor + 1
    add_html_decoded(renderer, text_between(cursor, end), Text(&decoded.text[0], decoded.size))
    return end


cdef const char* render_markup_start(HtmlRenderer renderer, const char* cursor) except NULL nogil:
    """Render the start of a tag or a comment at a `<`, or else that sign."""
    cdef Tag tag
    cdef const char* name_end = scan_tag_name(renderer, cursor, &tag)
    cdef bint is_comment = is_at(renderer, cursor, b"<!--")
    cdef bint is_empty_comment = is_comment and (
        is_at(renderer, cursor + 4, b">") or is_at(renderer, cursor + 4, b"->")
    )
    cdef bint is_bogus_comment = is_one_of(peek(renderer, cursor + 1), b"!?/")
    if renderer.must_wait:
        return cursor
    if name_end != NULL:
        start_tag(renderer, &tag)
        return name_end
    if is_comment and not is_empty_comment:
        renderer.state = IN_COMMENT
        return cursor + 4
    if is_bogus_comment:
        renderer.state = IN_BOGUS_COMMENT
    else:
        add_html_text(renderer, Text(cursor, 1))
    return cursor + 1


cdef const char* render_comment(HtmlRenderer renderer, const char* cursor) noexcept nogil:
    cdef Py_ssize_t closer_size = 0
    if is_at(renderer, cursor, b"-->"):
        closer_size = 3
    elif is_at(renderer, cursor, b"--!>"):
        closer_size = 4
    if renderer.must_wait:
        return cursor
    if closer_size == 0:
        return skip_silent_run(renderer, cursor, c"-", c"-")
    renderer.state = IN_TEXT
    return cursor + closer_size


# Tags.

cdef int start_tag(HtmlRenderer renderer, const Tag* tag) except -1 nogil:
    cdef bint is_stray = tag.is_end_tag and has_raw_text(tag.kind) and renderer.state != IN_RAW_TEXT
    renderer.state = IN_TAG_NAME
    renderer.tag_name = tag.name
    renderer.tag_kind = INLINE_ELEMENT if tag.is_end_tag else tag.kind
    renderer.is_self_closing = False
    renderer.needs_description = renderer.tag_kind == IMAGE_ELEMENT
    return 0 if is_stray else apply_tag(renderer, tag)


cdef int finish_tag(HtmlRenderer renderer) except -1 nogil:
    renderer.state = IN_TEXT
    if renderer.tag_kind == IMAGE_ELEMENT:
        keep_apart(renderer)
    elif renderer.is_self_closing:
        if renderer.tag_kind == MEDIA_ELEMENT:
            renderer.is_in_media = False
    elif has_raw_text(renderer.tag_kind):
        renderer.state = IN_RAW_TEXT
        renderer.script_escape = NOT_ESCAPED
    return 0


cdef const char* render_inside_tag(HtmlRenderer renderer, const char* cursor) except NULL nogil:
    """Take a step between the start of a tag's name and its `>`, but not in a value."""
    cdef char byte = cursor[0]
    if byte == c">":
        finish_tag(renderer)
        return cursor + 1
    renderer.is_self_closing = False
    if is_in_class(<uint8_t>byte, HTML_SPACE):
        if renderer.state == IN_TAG_NAME:
            renderer.state = BEFORE_ATTRIBUTE
        elif renderer.state == IN_ATTRIBUTE_NAME:
            renderer.state = AFTER_ATTRIBUTE_NAME
    elif renderer.state == BEFORE_VALUE:
        renderer.state = IN_VALUE
        renderer.quote = byte if byte in (c'"', c"'") else 0
        if renderer.quote == 0:
            return cursor
    elif byte == c"/":
        renderer.state = BEFORE_ATTRIBUTE
        renderer.is_self_closing = True
    elif byte == c"=" and renderer.state in (IN_ATTRIBUTE_NAME, AFTER_ATTRIBUTE_NAME):
        renderer.state = BEFORE_VALUE
    elif renderer.state in (BEFORE_ATTRIBUTE, AFTER_ATTRIBUTE_NAME):
        return render_attribute_start(renderer, cursor)
    return cursor + 1


cdef const char* render_attribute_start(HtmlRenderer renderer, const char* cursor) noexcept nogil:
    cdef bint is_description = (
        renderer.needs_description
        and is_at(renderer, cursor, b"alt")
        and is_one_of(peek(renderer, cursor + 3), b"= \t\n\r\f/>")
    )
    if renderer.must_wait:
        return cursor
    renderer.state = IN_ATTRIBUTE_NAME
    renderer.is_in_description = is_description
    if is_description:
        renderer.needs_description = False
    return cursor + 1


cdef const char* render_attribute_value(
    HtmlRenderer renderer, const char* cursor
) except NULL nogil:
    if renderer.quote == 0:
        if cursor[0] == c">" or is_in_class(<uint8_t>cursor[0], HTML_SPACE):
            renderer.state = BEFORE_ATTRIBUTE
            return render_inside_tag(renderer, cursor)
    elif cursor[0] == renderer.quote:
        renderer.state = BEFORE_ATTRIBUTE
        return cursor + 1
    if renderer.is_in_description:
        return render_html_text(renderer, cursor, IN_ATTRIBUTE)
    if renderer.quote == 0:
        return cursor + 1
    return skip_silent_run(renderer, cursor, renderer.quote, renderer.quote)


# The content of an element that can hold no tags.

cdef const char* render_raw_text(HtmlRenderer renderer, const char* cursor) except NULL nogil:
    cdef bint is_end_tag = is_at_tag(renderer, cursor, b"</", renderer.tag_name.start)
    if renderer.must_wait:
        return cursor
    if is_end_tag and renderer.script_escape != DOUBLE_ESCAPED:
        return render_markup_start(renderer, cursor)
    if renderer.tag_kind == SCRIPT_ELEMENT:
        return render_script(renderer, cursor, is_end_tag)
    if renderer.tag_kind == HIDDEN_TEXT_ELEMENT:
        return skip_silent_run(renderer, cursor, c"<", c"<")
    if renderer.tag_kind == LITERAL_TEXT_ELEMENT and cursor[0] == c"&":
        add_html_text(renderer, Text(cursor, 1))
        return cursor + 1
    return render_html_text(renderer, cursor, IN_HTML_TEXT)


cdef const char* render_script(
    HtmlRenderer renderer, const char* cursor, bint is_end_tag
) noexcept nogil:
    cdef ScriptEscape escape = renderer.script_escape
    if is_end_tag or (escape == NOT_ESCAPED and is_at(renderer, cursor, b"<!--")):
        escape = ESCAPED
    elif escape == ESCAPED and is_at_tag(renderer, cursor, b"<", b"script"):
        escape = DOUBLE_ESCAPED
    elif escape != NOT_ESCAPED and is_at(renderer, cursor, b"-->"):
        escape = NOT_ESCAPED
    if renderer.must_wait:
        return cursor
    renderer.script_escape = escape
    return skip_silent_run(renderer, cursor, c"<", c"-")
