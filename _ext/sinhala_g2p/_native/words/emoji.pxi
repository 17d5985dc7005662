"""Recognises emoji, which are silent wherever English is said.

Uses these names from the other fragments:
    script.pxi: ZERO_WIDTH_JOINER
"""

from libc.stdint cimport uint32_t

from sinhala_g2p._native.utf8 cimport Text, decode_utf8


cdef bint is_emoji(Text text) noexcept nogil:
    """Return whether a text has only pictographs, and the characters that join or vary them."""
    cdef const char* position = text.start
    cdef uint32_t code_point
    while position < text.start + text.size:
        position = decode_utf8(position, &code_point)
        if not is_pictograph(code_point) and not is_emoji_component(code_point):
            return False
    return True


cdef inline bint is_pictograph(uint32_t code_point) noexcept nogil:
    return (
        0x1F000 <= code_point < 0x1FB00  # The blocks of emoji proper.
        or 0x2194 <= code_point < 0x2200  # Arrows.
        or 0x231A <= code_point < 0x2400  # Clocks and buttons.
        or 0x25A0 <= code_point < 0x27C0  # Shapes, symbols and dingbats.
        or 0x2B00 <= code_point < 0x2B60  # More arrows and shapes.
        or code_point in (0xA9, 0xAE, 0x2122, 0x2139, 0x24C2, 0x2934, 0x2935)  # © ® ™ ℹ Ⓜ ⤴ ⤵
        or code_point in (0x3030, 0x303D, 0x3297, 0x3299)  # 〰 〽 ㊗ ㊙
    )


cdef inline bint is_emoji_component(uint32_t code_point) noexcept nogil:
    return (
        code_point == ZERO_WIDTH_JOINER
        or code_point == 0x20E3  # The keycap.
        or code_point in (0xFE0E, 0xFE0F)  # The variation selectors for text and for emoji.
        or 0xE0020 <= code_point < 0xE0080  # The tags that spell a region in a flag.
    )
