"""Declares the renderer of Markdown, and chooses each of its steps.

It reads CommonMark, with GitHub's tables, task lists and strikethrough, and formulas. CommonMark's
own method finds all the blocks first. Here each line is rendered before the next is known, so the
first part of a line decides its blocks, and the rest is rendered as it comes.

Uses these names from the other fragments:
    blocks.pxi: render_block_start, render_line_ending, render_line_start
    byte_classes.pxi: LINE_ENDING, find_class_in_line, is_in_class
    front_matter.pxi: render_front_matter
    html_tokenizer.pxi: HtmlRenderer
    inlines.pxi: render_inline
    links.pxi: render_long_target
    renderer.pxi: text_between
    visible_text.pxi: add_code
"""

cimport cython
from libc.stdint cimport uint8_t, uint32_t

cdef enum:
    MAX_NESTING = 32  # Of containers, of brackets, and of the groups of a formula.
    BLOCK_QUOTE = 0  # In `containers`.

# The part of a line that the cursor is in.
cdef enum LinePart:
    DOCUMENT_START
    LINE_START
    AFTER_CONTAINER_MARKER
    INLINE_CONTENT
    LONG_LINK_TARGET  # One whose end was out of sight, such as a `data:` URI.
    CODE_CONTENT
    SILENT_CONTENT

# The open block that holds text, and not other blocks.
cdef enum Leaf:
    NO_LEAF
    PARAGRAPH
    HEADING
    TABLE_HEADER
    TABLE_BODY
    FENCED_CODE
    HTML_BLOCK  # It is like a paragraph, but whatever looks like a tag is one.
    RAW_HTML_BLOCK  # A comment, a script or the like. It ends with the line on which that does.

# A place among the markers and the indentation that start a line. A tab stop is 4 columns.
cdef struct LinePrefix:
    const char* position  # It is never at a space or a tab that is in sight.
    int column
    int margin  # The column at which the content of the innermost container starts.

# The emphasis that is open, for one of the marks `*`, `_` and `~`.
cdef struct OpenEmphasis:
    Py_ssize_t size  # The number of marks that are not yet closed.
    Py_ssize_t last_run_size

# A `[` whose `]` is still to come.
cdef struct OpenBracket:
    bint is_link  # Otherwise the brackets are text.
    bint is_image


@cython.final
cdef class MarkdownRenderer(HtmlRenderer):
    """Turns one Markdown document into its visible text, a chunk at a time."""

    cdef LinePart part

    # The open blocks.
    cdef int[MAX_NESTING] containers  # BLOCK_QUOTE, or the indentation of a list item's content.
    cdef int container_count
    cdef bint is_item_empty  # Whether the innermost container is a list item with nothing in it.
    cdef Leaf leaf
    cdef char fence_mark
    cdef Py_ssize_t fence_size
    cdef bint html_spans_blank_lines  # Whether the open comment or element may do so.

    # The current line.
    cdef int column  # This and `margin` are as in a LinePrefix, after a container's marker.
    cdef int margin
    cdef uint32_t previous  # The character before the cursor, or a line feed at the start.
    cdef Py_ssize_t trailing_spaces
    cdef bint has_literal_pipe  # Whether the line has been found not to start a table.

    # The inline content of the leaf.
    cdef bint allows_definition  # Whether there have only been link reference definitions in it.
    cdef OpenEmphasis[3] emphasis
    cdef OpenBracket[MAX_NESTING] brackets
    cdef int bracket_count
    cdef Py_ssize_t link_end_offset  # Of the latest link.
    cdef Py_ssize_t target_depth  # The parentheses that are open in a LONG_LINK_TARGET.

    # How many peeks the inline marks have used lately, as of an offset. See inlines.pxi.
    cdef Py_ssize_t recent_peeks
    cdef Py_ssize_t recent_peeks_offset

    cdef const char* step(self, const char* cursor) except NULL nogil:
        if self.part == DOCUMENT_START:
            return render_front_matter(self, cursor)
        if self.part == LINE_START:
            return render_line_start(self, cursor)
        if self.part == AFTER_CONTAINER_MARKER:
            return render_block_start(self, cursor)
        if is_in_class(<uint8_t>cursor[0], LINE_ENDING):
            return render_line_ending(self, cursor)
        if self.part == INLINE_CONTENT:
            return render_inline(self, cursor)
        if self.part == LONG_LINK_TARGET:
            return render_long_target(self, cursor)
        cdef const char* end = find_class_in_line(cursor, self.source_end, LINE_ENDING)
        if self.part == CODE_CONTENT:
            add_code(self, text_between(cursor, end))
        return end
