"""Finds what the start of a line of Markdown means. Nothing here changes the open blocks.

Uses these names from the other fragments:
    byte_classes.pxi: is_digit, is_one_of, is_space_or_tab
    html_elements.pxi: ElementKind, Tag, changes_its_content, is_at_tag, scan_tag_name
    markdown.pxi: Leaf, LinePrefix, MarkdownRenderer, and its constants
    raw_html.pxi: may_span_blank_lines
    renderer.pxi: is_line_end, is_rest_of_line_blank, peek, skip_run, skip_spaces
"""

cdef enum:
    TAB_STOP = 4
    CODE_INDENT = 4
    MIN_FENCE_SIZE = 3
    MIN_THEMATIC_BREAK_SIZE = 3
    MAX_HEADING_LEVEL = 6
    MAX_ITEM_DIGITS = 9

cdef enum BlockKind:
    BLANK_LINE
    TEXT_LINE
    QUOTE_START
    ITEM_START
    HEADING_START
    RULE_LINE  # A thematic break, or the underline of a heading.
    FENCE_START
    INDENTED_CODE_LINE
    HTML_START
    RAW_HTML_START

cdef struct BlockStart:
    BlockKind kind
    Py_ssize_t marker_size


cdef inline void skip_indentation(MarkdownRenderer renderer, LinePrefix* prefix) noexcept nogil:
    cdef int byte = peek(renderer, prefix.position)
    while is_space_or_tab(byte):
        prefix.column += 1 if byte == c" " else TAB_STOP - prefix.column % TAB_STOP
        prefix.position += 1
        byte = peek(renderer, prefix.position)


cdef inline bint is_indented(const LinePrefix* prefix) noexcept nogil:
    return prefix.column - prefix.margin >= CODE_INDENT


cdef void skip_quote_marker(MarkdownRenderer renderer, LinePrefix* prefix) noexcept nogil:
    """Pass a `>`. One space after it is part of the marker."""
    prefix.position += 1
    prefix.column += 1
    prefix.margin = prefix.column + is_space_or_tab(peek(renderer, prefix.position))
    skip_indentation(renderer, prefix)


cdef void skip_item_marker(
    MarkdownRenderer renderer, LinePrefix* prefix, Py_ssize_t marker_size
) noexcept nogil:
    """Pass a list item's marker. The margin is where its text starts, unless that is code."""
    prefix.position += marker_size
    prefix.column += marker_size
    prefix.margin = prefix.column + 1
    skip_indentation(renderer, prefix)
    if not is_indented(prefix) and not is_line_end(peek(renderer, prefix.position)):
        prefix.margin = max(prefix.margin, prefix.column)


cdef int match_containers(
    MarkdownRenderer renderer, const char* line, LinePrefix* prefix
) noexcept nogil:
    """Pass the markers and indentation of the containers that a line continues, and count them."""
    cdef int index, byte
    prefix[0] = LinePrefix(line, 0, 0)
    skip_indentation(renderer, prefix)
    for index in range(renderer.container_count):
        byte = peek(renderer, prefix.position)
        if renderer.containers[index] == BLOCK_QUOTE:
            if byte != c">" or is_indented(prefix):
                return index
            skip_quote_marker(renderer, prefix)
        elif is_line_end(byte):
            if renderer.is_item_empty and index == renderer.container_count - 1:
                return index
        elif prefix.column - prefix.margin >= renderer.containers[index]:
            prefix.margin += renderer.containers[index]
        else:
            return index
    return renderer.container_count


cdef inline bint has_open_paragraph(MarkdownRenderer renderer) noexcept nogil:
    return renderer.leaf in (PARAGRAPH, HTML_BLOCK)


cdef BlockStart find_block_start(
    MarkdownRenderer renderer, const LinePrefix* prefix, int matched
) noexcept nogil:
    """Return what follows a line's prefix, given how many containers the line continues."""
    cdef const char* start = prefix.position
    cdef int byte = peek(renderer, start)
    cdef bint interrupts = has_open_paragraph(renderer) and matched == renderer.container_count
    cdef Py_ssize_t size
    if is_line_end(byte):
        return BlockStart(BLANK_LINE, 0)
    if is_indented(prefix):
        return BlockStart(TEXT_LINE if has_open_paragraph(renderer) else INDENTED_CODE_LINE, 0)
    if byte == c"<":
        return BlockStart(classify_html_start(renderer, start), 0)
    if byte == c"#":
        size = skip_run(renderer, start, byte) - start
        if size <= MAX_HEADING_LEVEL and is_after_marker(peek(renderer, start + size)):
            return BlockStart(HEADING_START, size)
    if byte in (c"`", c"~"):
        size = skip_run(renderer, start, byte) - start
        if size >= MIN_FENCE_SIZE and (byte == c"~" or is_info_string(renderer, start + size)):
            return BlockStart(FENCE_START, size)
    if byte in (c"=", c"-") and interrupts and not renderer.allows_definition:
        if is_rest_of_line_blank(renderer, skip_run(renderer, start, byte)):
            return BlockStart(RULE_LINE, 0)
    if byte in (c"*", c"-", c"_") and is_thematic_break(renderer, start):
        return BlockStart(RULE_LINE, 0)
    if matched < MAX_NESTING:
        if byte == c">":
            return BlockStart(QUOTE_START, 1)
        size = item_marker_size(renderer, start, interrupts)
        if size > 0:
            return BlockStart(ITEM_START, size)
    return BlockStart(TEXT_LINE, 0)


cdef inline bint is_after_marker(int byte) noexcept nogil:
    return is_space_or_tab(byte) or is_line_end(byte)


cdef bint is_info_string(MarkdownRenderer renderer, const char* position) noexcept nogil:
    """Return whether the rest of a line has no backtick, which would make it a code span."""
    cdef int byte = peek(renderer, position)
    while byte >= 0 and byte != c"`" and not is_line_end(byte):
        position += 1
        byte = peek(renderer, position)
    return byte != c"`"


cdef bint is_closing_fence(MarkdownRenderer renderer, const LinePrefix* prefix) noexcept nogil:
    cdef const char* end = skip_run(renderer, prefix.position, renderer.fence_mark)
    return (
        not is_indented(prefix)
        and end - prefix.position >= renderer.fence_size
        and is_rest_of_line_blank(renderer, end)
    )


cdef bint is_thematic_break(MarkdownRenderer renderer, const char* position) noexcept nogil:
    cdef char mark = position[0]
    cdef Py_ssize_t count = 0
    while peek(renderer, position) == mark:
        count += 1
        position = skip_spaces(renderer, position + 1)
    return count >= MIN_THEMATIC_BREAK_SIZE and is_line_end(peek(renderer, position))


cdef Py_ssize_t item_marker_size(
    MarkdownRenderer renderer, const char* start, bint interrupts_paragraph
) noexcept nogil:
    """Return the size of the list item's marker at a position, or 0 if there is none.

    A list can interrupt a paragraph only with an item that has text and, if numbered, is the first.
    """
    cdef const char* end = start
    cdef int number = 0
    while end - start < MAX_ITEM_DIGITS and is_digit(peek(renderer, end)):
        number = 10 * number + (end[0] - c"0")
        end += 1
    if not is_one_of(peek(renderer, end), b"-+*" if end == start else b".)"):
        return 0
    if not is_after_marker(peek(renderer, end + 1)):
        return 0
    if interrupts_paragraph:
        if (end > start and number != 1) or is_rest_of_line_blank(renderer, end + 1):
            return 0
    return end + 1 - start


cdef BlockKind classify_html_start(MarkdownRenderer renderer, const char* start) noexcept nogil:
    """Return what a line that starts with `<` is. An inline tag only starts a line of text."""
    cdef Tag tag
    cdef BlockKind kind = TEXT_LINE
    if may_span_blank_lines(renderer, start):
        kind = RAW_HTML_START
    elif scan_tag_name(renderer, start, &tag) != NULL:
        if tag.kind in (BLOCK_ELEMENT, CELL_ELEMENT) or changes_its_content(tag.kind):
            kind = TEXT_LINE if is_at_tag(renderer, start, b"<", b"br") else HTML_START
    return TEXT_LINE if renderer.leaf == HTML_BLOCK else kind
