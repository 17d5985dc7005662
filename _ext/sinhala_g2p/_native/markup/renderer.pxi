"""The loop that both renderers share, and the bounded lookahead that makes them stream.

A renderer goes through its source in steps. A step starts at the cursor, renders a little, and
returns the new cursor. There are two kinds:

- One takes a run of like bytes, such as text or a comment, as far as the source goes. Two such
  steps have the same effect as one, so it does not matter where a chunk ends.
- The other must see what follows, and reads that only with `peek`. If it reads past the source
  that has come, `must_wait` is set. The step then changes nothing and returns the same cursor, and
  is tried again with the next chunk. So it only ever acts on what it would see in the whole text.

Functions named `scan_…` only look ahead. They return the end of what they find, or else NULL.
Functions named `render_…` are steps.

Uses these names from the other fragments:
    byte_classes.pxi: LINE_ENDING, ascii_lowercase, is_in_class, is_space_or_tab
    visible_text.pxi: flush_code, last_text_byte, settle_source
"""

cimport cython
from libc.stdint cimport uint8_t

from sinhala_g2p._native.buffer cimport Buffer, free_buffer, init_buffer
from sinhala_g2p._native.platform cimport UNLIKELY
from sinhala_g2p._native.text cimport RenderedText
from sinhala_g2p._native.utf8 cimport Text

cdef enum:
    MAX_LOOKAHEAD = 4096  # The bytes that a step can see, from its cursor.
    MAX_PEEKS = 8 * MAX_LOOKAHEAD  # For one step, which may scan the same bytes more than once.

# What `peek` returns in place of a byte.
cdef enum:
    END_OF_INPUT = -1
    OUT_OF_SIGHT = -2  # The source may go on, but the step cannot see so far.

cdef enum DigitStyle:
    PLAIN_DIGITS
    SUPERSCRIPT_DIGITS
    SUBSCRIPT_DIGITS


@cython.internal
cdef class Renderer:
    """Turns one document into its visible text, a chunk at a time."""

    cdef readonly RenderedText rendered
    cdef Py_ssize_t cursor_offset  # Like all offsets here, in bytes from the start of the document.
    cdef bint is_closed

    # For the step in progress.
    cdef const char* source_end
    cdef const char* lookahead_end
    cdef Py_ssize_t peeks_left
    cdef bint must_wait

    # For visible_text.pxi.
    cdef DigitStyle digit_style  # For any digits that come next.
    cdef char last_byte  # The text's last byte after the previous chunk. It may since be dropped.
    cdef Buffer code  # The text so far of a line of code.
    cdef Py_ssize_t code_start_offset
    cdef Py_ssize_t code_end_offset

    def __cinit__(self):
        self.rendered = RenderedText.__new__(RenderedText)
        init_buffer(&self.code)

    def __dealloc__(self):
        free_buffer(&self.code)

    def feed(self, bytes chunk not None):
        """Render as much as is certain, given one more chunk of whole characters in UTF-8."""
        if self.is_closed:
            raise ValueError("the renderer is closed")
        self.rendered.add_source(chunk)
        with nogil:
            run_steps(self)

    def close(self):
        """Render the rest, and settle all the source."""
        self.is_closed = True
        with nogil:
            run_steps(self)

    cdef const char* step(self, const char* cursor) except NULL nogil:
        """Render a little from the cursor, which is before the end of the source."""
        with gil:
            raise NotImplementedError


cdef int run_steps(Renderer renderer) except -1 nogil:
    """Take steps until the source ends or a step must wait, and settle what they have passed."""
    cdef const char* cursor = position_of(renderer, renderer.cursor_offset)
    renderer.source_end = renderer.rendered.source.data + renderer.rendered.source.size
    renderer.must_wait = False
    if renderer.cursor_offset == 0:
        cursor = skip_byte_order_mark(renderer, cursor)
    while cursor < renderer.source_end and not renderer.must_wait:
        start_lookahead(renderer, cursor)
        cursor = renderer.step(cursor)
    renderer.cursor_offset = offset_of(renderer, cursor)
    if renderer.is_closed:
        flush_code(renderer)
    settle_source(renderer, cursor)
    renderer.last_byte = last_text_byte(renderer)
    return 0


cdef const char* skip_byte_order_mark(Renderer renderer, const char* cursor) noexcept nogil:
    start_lookahead(renderer, cursor)
    return cursor + 3 if is_at(renderer, cursor, b"\xef\xbb\xbf") else cursor


cdef inline Py_ssize_t offset_of(Renderer renderer, const char* position) noexcept nogil:
    return renderer.rendered.source_bytes_before + (position - renderer.rendered.source.data)


cdef inline const char* position_of(Renderer renderer, Py_ssize_t offset) noexcept nogil:
    return renderer.rendered.source.data + (offset - renderer.rendered.source_bytes_before)


cdef inline Text text_between(const char* start, const char* end) noexcept nogil:
    return Text(start, end - start)


cdef inline void start_lookahead(Renderer renderer, const char* cursor) noexcept nogil:
    renderer.lookahead_end = cursor + MAX_LOOKAHEAD
    renderer.peeks_left = MAX_PEEKS


cdef inline int peek(Renderer renderer, const char* position) noexcept nogil:
    """Return the byte at a position, or END_OF_INPUT, or OUT_OF_SIGHT."""
    if UNLIKELY(position >= renderer.lookahead_end or renderer.peeks_left <= 0):
        return OUT_OF_SIGHT
    renderer.peeks_left -= 1
    if UNLIKELY(position >= renderer.source_end):
        renderer.must_wait = not renderer.is_closed
        return END_OF_INPUT
    return <uint8_t>position[0]


cdef inline bint is_line_end(int byte) noexcept nogil:
    return byte == END_OF_INPUT or is_in_class(byte, LINE_ENDING)


cdef inline bint is_at(Renderer renderer, const char* position, const char* wanted) noexcept nogil:
    """Return whether a string is at a position. Its lowercase letters match capitals too."""
    while wanted[0] != 0:
        if ascii_lowercase(peek(renderer, position)) != <uint8_t>wanted[0]:
            return False
        position += 1
        wanted += 1
    return True


cdef inline const char* skip_run(Renderer renderer, const char* position, int byte) noexcept nogil:
    while peek(renderer, position) == byte:
        position += 1
    return position


cdef inline const char* skip_spaces(Renderer renderer, const char* position) noexcept nogil:
    while is_space_or_tab(peek(renderer, position)):
        position += 1
    return position


cdef inline bint is_rest_of_line_blank(Renderer renderer, const char* position) noexcept nogil:
    return is_line_end(peek(renderer, skip_spaces(renderer, position)))


cdef const char* scan_to_next_line(Renderer renderer, const char* position) noexcept nogil:
    """Return the start of the next line, or NULL if there is no line ending in sight."""
    cdef int byte = peek(renderer, position)
    while byte >= 0 and not is_in_class(byte, LINE_ENDING):
        position += 1
        byte = peek(renderer, position)
    if byte < 0:
        return NULL
    if byte == c"\r" and peek(renderer, position + 1) == c"\n":
        return position + 2
    return position + 1
