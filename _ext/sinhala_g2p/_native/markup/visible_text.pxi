"""Adds to the rendered text what both renderers find: text, lines of code, and table cells.

Uses these names from the other fragments:
    byte_classes.pxi: HTML_SPACE, is_digit, is_in_class, is_one_of
    renderer.pxi: DigitStyle, Renderer, offset_of, position_of, text_between
"""

from libc.stdint cimport uint8_t, uint32_t
from libc.string cimport strlen

from sinhala_g2p._native.buffer cimport append_byte
from sinhala_g2p._native.utf8 cimport (
    Text,
    is_continuation_byte,
    text_equals,
    text_from,
    write_code_point,
)

# A longer line of code is cut into parts. The sizes are in bytes.
cdef enum:
    MAX_CODE_TEXT = 1024
    MAX_CODE_SOURCE = 8192  # With the tags that colour it.
    MAX_CHARACTER_SIZE = 4


cdef inline Text literal(const char* text) noexcept nogil:
    return Text(text, strlen(text))


cdef inline int add_text(Renderer renderer, Text source) except -1 nogil:
    """Add source that is shown as it is, but for digits that start a superscript or subscript."""
    while renderer.digit_style != PLAIN_DIGITS and source.size > 0:
        if add_styled(renderer, Text(source.start, 1), source.start[0], renderer.digit_style):
            source = Text(source.start + 1, source.size - 1)
        else:
            renderer.digit_style = PLAIN_DIGITS
    return renderer.rendered.add_copy(source)


cdef int add_decoded(Renderer renderer, Text source, Text text) except -1 nogil:
    """Add what a character reference stands for."""
    cdef bint is_minus = text_equals(text, literal(b"\xe2\x88\x92"))  # As from `&minus;`.
    if renderer.digit_style != PLAIN_DIGITS:
        if add_styled(renderer, source, c"-" if is_minus else text.start[0], renderer.digit_style):
            return 0
        renderer.digit_style = PLAIN_DIGITS
    return renderer.rendered.add_replacement(source, text)


cdef bint add_styled(Renderer renderer, Text source, char byte, DigitStyle style) except -1 nogil:
    """Add a digit or a minus sign as a superscript or subscript, and return whether it is one."""
    cdef uint32_t code_point = 0x2070 if style == SUPERSCRIPT_DIGITS else 0x2080  # That of zero.
    cdef char[MAX_CHARACTER_SIZE] encoded
    if byte == c"-":
        code_point += 11  # After the ten digits and the plus sign.
    elif not is_digit(byte):
        return False
    elif style == SUPERSCRIPT_DIGITS and c"1" <= byte <= c"3":  # These three are in Latin-1.
        code_point = 0xB9 if byte == c"1" else 0xB0 + (byte - c"0")
    else:
        code_point += byte - c"0"
    cdef const char* end = write_code_point(encoded, code_point)
    renderer.rendered.add_replacement(source, text_between(encoded, end))
    return True


cdef inline int end_line(Renderer renderer) except -1 nogil:
    flush_code(renderer)
    renderer.digit_style = PLAIN_DIGITS
    return renderer.rendered.end_line()


cdef int separate_cells(Renderer renderer, Text source) except -1 nogil:
    """Put a semicolon after the text of a table's cell, unless it has punctuation of its own."""
    flush_code(renderer)
    renderer.digit_style = PLAIN_DIGITS
    renderer.rendered.settle_at(source.start)  # After much markup, this ends the line.
    if renderer.rendered.is_line_open and not is_one_of(last_text_byte(renderer), b".!?:;"):
        renderer.rendered.has_pending_space = False
        renderer.rendered.add_replacement(source, literal(b";"))
    renderer.rendered.add_space()
    return 0


cdef inline char last_text_byte(Renderer renderer) noexcept nogil:
    cdef Text text = text_from(&renderer.rendered.text, 0)
    return text.start[text.size - 1] if text.size > 0 else renderer.last_byte


# A line of code is one item, so it is gathered in `renderer.code` until it is whole.

cdef int add_code(Renderer renderer, Text source) except -1 nogil:
    """Add source that is part of a line of code."""
    cdef Py_ssize_t offset = offset_of(renderer, source.start)
    cdef Py_ssize_t index
    for index in range(source.size):
        add_code_byte(renderer, source.start[index], offset + index, offset + index + 1)
    return 0


cdef int add_decoded_code(Renderer renderer, Text source, Text text) except -1 nogil:
    """Add what a character reference in a line of code stands for."""
    cdef Py_ssize_t offset = offset_of(renderer, source.start)
    cdef Py_ssize_t index
    add_code_byte(renderer, text.start[0], offset, offset + source.size)
    for index in range(1, text.size):
        append_byte(&renderer.code, text.start[index])
    return 0


cdef inline int add_code_byte(
    Renderer renderer, char byte, Py_ssize_t start_offset, Py_ssize_t end_offset
) except -1 nogil:
    """Add a byte of code, after cutting the line if it is too long and a character starts here."""
    if is_code_too_long(
        renderer, start_offset, MAX_CHARACTER_SIZE if is_continuation_byte(byte) else 0
    ):
        flush_code(renderer)
    if not is_in_class(<uint8_t>byte, HTML_SPACE):
        if renderer.code.size == 0:
            renderer.code_start_offset = start_offset
        renderer.code_end_offset = end_offset
    elif renderer.code.size == 0:
        renderer.rendered.add_space()
        return 0
    return append_byte(&renderer.code, byte)


cdef inline bint is_code_too_long(
    Renderer renderer, Py_ssize_t offset, Py_ssize_t margin
) noexcept nogil:
    """Return whether the code that is held, up to an offset, is past a limit by some margin."""
    return renderer.code.size > 0 and (
        renderer.code.size >= MAX_CODE_TEXT + margin
        or offset - renderer.code_start_offset >= MAX_CODE_SOURCE + margin
    )


cdef inline int flush_code(Renderer renderer) except -1 nogil:
    """Add any code that is held to the rendered text."""
    if renderer.code.size == 0:
        return 0
    cdef Text source = text_between(
        position_of(renderer, renderer.code_start_offset),
        position_of(renderer, renderer.code_end_offset),
    )
    renderer.rendered.add_unsaid(source, text_from(&renderer.code, 0))
    renderer.code.size = 0
    return 0


cdef int settle_source(Renderer renderer, const char* cursor) except -1 nogil:
    """Settle the source up to the cursor, or up to any code that is still held."""
    if is_code_too_long(renderer, offset_of(renderer, cursor), MAX_CHARACTER_SIZE):
        flush_code(renderer)  # The next byte would do it, whatever that is.
    if renderer.code.size > 0:
        cursor = position_of(renderer, renderer.code_start_offset)
    return renderer.rendered.settle_at(cursor)
