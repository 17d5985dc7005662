"""Opens and closes the blocks of Markdown, at the start and the end of each line.

Uses these names from the other fragments:
    html_tokenizer.pxi: render_html
    inlines.pxi: close_inlines
    line_starts.pxi: BlockKind, BlockStart, find_block_start, has_open_paragraph, is_after_marker,
        is_closing_fence, match_containers, skip_indentation, skip_item_marker, skip_quote_marker
    markdown.pxi: Leaf, LinePart, LinePrefix, MarkdownRenderer, BLOCK_QUOTE
    raw_html.pxi: close_html, is_in_html
    renderer.pxi: is_at, is_line_end, peek, scan_to_next_line
    visible_text.pxi: end_line
"""

cdef enum:
    HARD_BREAK_SPACES = 2
    CHECKBOX_SIZE = 3


cdef const char* render_line_start(MarkdownRenderer renderer, const char* cursor) except NULL nogil:
    """Pass the prefix of the open containers, and continue the open leaf or start a block."""
    cdef LinePrefix prefix
    cdef int matched = match_containers(renderer, cursor, &prefix)
    cdef bint is_blank = is_line_end(peek(renderer, prefix.position))
    cdef bint ends_code = renderer.leaf == FENCED_CODE and is_closing_fence(renderer, &prefix)
    if renderer.must_wait:
        return cursor
    if matched < renderer.container_count:
        return render_block(renderer, cursor, &prefix, matched)

    if renderer.leaf == FENCED_CODE:
        renderer.part = SILENT_CONTENT if ends_code else CODE_CONTENT
        if ends_code:
            renderer.leaf = NO_LEAF
    elif renderer.leaf == TABLE_HEADER:  # This line is known to be the delimiter row.
        renderer.leaf = TABLE_BODY
        renderer.part = SILENT_CONTENT
    elif renderer.leaf in (HTML_BLOCK, RAW_HTML_BLOCK) and is_in_html(renderer) and (
        renderer.html_spans_blank_lines or not is_blank
    ):
        start_inline_content(renderer)
    else:
        return render_block(renderer, cursor, &prefix, matched)
    return prefix.position


cdef const char* render_block_start(
    MarkdownRenderer renderer, const char* cursor
) except NULL nogil:
    """Start the block that follows the marker of a new container."""
    cdef LinePrefix prefix = LinePrefix(cursor, renderer.column, renderer.margin)
    skip_indentation(renderer, &prefix)
    return render_block(renderer, cursor, &prefix, renderer.container_count)


cdef const char* render_block(
    MarkdownRenderer renderer, const char* cursor, LinePrefix* prefix, int matched
) except NULL nogil:
    """Start or continue the block after a prefix, which has matched some of the containers."""
    cdef BlockStart block = find_block_start(renderer, prefix, matched)
    cdef int outer_margin = prefix.margin
    if block.kind == QUOTE_START:
        skip_quote_marker(renderer, prefix)
    elif block.kind == ITEM_START:
        skip_item_marker(renderer, prefix, block.marker_size)
    elif block.kind == TEXT_LINE and renderer.is_item_empty and matched == renderer.container_count:
        if is_checkbox(renderer, prefix.position):
            prefix.position += CHECKBOX_SIZE
    if renderer.must_wait:
        return cursor

    if block.kind == TEXT_LINE and continues_leaf(renderer, matched):
        start_inline_content(renderer)
        return prefix.position
    close_leaf(renderer)
    renderer.container_count = matched
    if block.kind != BLANK_LINE or renderer.part == LINE_START:
        renderer.is_item_empty = block.kind == ITEM_START
    if block.kind == QUOTE_START:
        open_container(renderer, BLOCK_QUOTE, prefix)
    elif block.kind == ITEM_START:
        open_container(renderer, prefix.margin - outer_margin, prefix)
    else:
        open_leaf(renderer, block, prefix.position)
        return prefix.position + block.marker_size
    return prefix.position


cdef bint is_checkbox(MarkdownRenderer renderer, const char* position) noexcept nogil:
    """Return whether the box of a task list's item is at a position."""
    if is_at(renderer, position, b"[ ]") or is_at(renderer, position, b"[x]"):
        return is_after_marker(peek(renderer, position + CHECKBOX_SIZE))
    return False


cdef inline bint continues_leaf(MarkdownRenderer renderer, int matched) noexcept nogil:
    """Return whether a line of text is part of the open leaf. A paragraph's may lack its prefix."""
    if renderer.leaf == PARAGRAPH:
        return True
    return renderer.leaf in (HTML_BLOCK, TABLE_BODY) and matched == renderer.container_count


cdef void open_container(
    MarkdownRenderer renderer, int container, const LinePrefix* prefix
) noexcept nogil:
    renderer.containers[renderer.container_count] = container
    renderer.container_count += 1
    renderer.column = prefix.column
    renderer.margin = prefix.margin
    renderer.part = AFTER_CONTAINER_MARKER


cdef void open_leaf(MarkdownRenderer renderer, BlockStart block, const char* marker) noexcept nogil:
    if block.kind in (BLANK_LINE, RULE_LINE):
        renderer.part = SILENT_CONTENT
    elif block.kind == INDENTED_CODE_LINE:
        renderer.part = CODE_CONTENT
    elif block.kind == FENCE_START:
        renderer.leaf = FENCED_CODE
        renderer.fence_mark = marker[0]
        renderer.fence_size = block.marker_size
        renderer.part = SILENT_CONTENT
    else:
        if block.kind == HEADING_START:
            renderer.leaf = HEADING
        elif block.kind == HTML_START:
            renderer.leaf = HTML_BLOCK
        elif block.kind == RAW_HTML_START:
            renderer.leaf = RAW_HTML_BLOCK
        else:
            renderer.leaf = PARAGRAPH
            renderer.allows_definition = True
        start_inline_content(renderer)


cdef inline void start_inline_content(MarkdownRenderer renderer) noexcept nogil:
    renderer.part = INLINE_CONTENT
    renderer.previous = c"\n"
    renderer.trailing_spaces = 0
    renderer.has_literal_pipe = False


cdef int close_leaf(MarkdownRenderer renderer) except -1 nogil:
    renderer.leaf = NO_LEAF
    close_inlines(renderer)
    close_html(renderer)
    return end_line(renderer)


cdef const char* render_line_ending(
    MarkdownRenderer renderer, const char* cursor
) except NULL nogil:
    """End a line of the source, which ends the line of text unless it is in a paragraph."""
    cdef const char* next_line = scan_to_next_line(renderer, cursor)
    if renderer.must_wait:
        return cursor
    if is_in_html(renderer):
        render_html(renderer, cursor)
    elif not has_open_paragraph(renderer):
        close_inlines(renderer)
        end_line(renderer)
    elif renderer.leaf == PARAGRAPH and renderer.trailing_spaces >= HARD_BREAK_SPACES:
        end_line(renderer)
    else:
        renderer.rendered.add_soft_break(cursor)
    if renderer.leaf in (HEADING, TABLE_HEADER, TABLE_BODY):
        close_html(renderer)
        end_line(renderer)
    renderer.part = LINE_START
    return next_line
