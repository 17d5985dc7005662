"""Classifies the bytes and the characters that markup is made of.

A byte is passed as an `int`, which is negative where there is none.

Uses nothing from the other fragments.
"""

from libc.stdint cimport uint8_t, uint32_t

from sinhala_g2p._native.platform cimport is_white_space
from sinhala_g2p._native.utf8 cimport MALFORMED, decode_utf8, previous_code_point

# Each is a bit in `byte_classes`.
cdef enum:
    LINE_ENDING = 1 << 0
    HTML_SPACE = 1 << 1
    ASCII_PUNCTUATION = 1 << 2
    ENDS_HTML_TEXT = 1 << 3
    ENDS_HTML_NAME = 1 << 4
    MARKDOWN_MARK = 1 << 5  # It may start or end an inline construct.

cdef enum CharacterClass:
    SPACE_CHARACTER
    PUNCTUATION_CHARACTER  # As in CommonMark, this includes symbols.
    WORD_CHARACTER  # This includes combining marks and joiners.

cdef uint8_t[256] byte_classes


cdef void define_byte_class(uint8_t byte_class, bytes members) noexcept:
    cdef uint8_t byte
    for byte in members:
        byte_classes[byte] |= byte_class


define_byte_class(LINE_ENDING, b"\n\r")
define_byte_class(HTML_SPACE, b" \t\n\r\f")
define_byte_class(ASCII_PUNCTUATION, b"!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~")
define_byte_class(ENDS_HTML_TEXT, b"<&\0")
define_byte_class(ENDS_HTML_NAME, b" \t\n\r\f/>")
define_byte_class(MARKDOWN_MARK, b"\\`*_~[]!<&$|#")


cdef inline bint is_in_class(int byte, uint8_t classes) noexcept nogil:
    return byte >= 0 and byte_classes[byte] & classes != 0


cdef inline bint is_one_of(int byte, const char* members) noexcept nogil:
    while members[0] != 0:
        if members[0] == byte:
            return True
        members += 1
    return False


cdef inline bint is_space_or_tab(int byte) noexcept nogil:
    return byte == c" " or byte == c"\t"


cdef inline bint is_digit(int byte) noexcept nogil:
    return c"0" <= byte <= c"9"


cdef inline bint is_letter(int byte) noexcept nogil:
    return c"a" <= byte <= c"z" or c"A" <= byte <= c"Z"


cdef inline bint is_alphanumeric(int byte) noexcept nogil:
    return is_letter(byte) or is_digit(byte)


cdef inline int ascii_lowercase(int byte) noexcept nogil:
    return byte + (c"a" - c"A") if c"A" <= byte <= c"Z" else byte


cdef inline const char* find_class_in_line(
    const char* cursor, const char* end, uint8_t classes
) noexcept nogil:
    """Return the first byte that ends a line or is in one of some classes, or else `end`."""
    classes |= LINE_ENDING
    while cursor < end and byte_classes[<uint8_t>cursor[0]] & classes == 0:
        cursor += 1
    return cursor


cdef inline const char* find_bytes_in_line(
    const char* cursor, const char* end, char one, char other
) noexcept nogil:
    """Return the first byte that ends a line or is one of two bytes, or else `end`."""
    while cursor < end and cursor[0] not in (one, other, c"\n", c"\r"):
        cursor += 1
    return cursor


cdef inline uint32_t last_code_point(const char* start, const char* end) noexcept nogil:
    """Return the last code point of some source, which must not be empty."""
    cdef uint32_t code_point
    if decode_utf8(previous_code_point(start, end), &code_point) != end:
        return MALFORMED
    return code_point


cdef CharacterClass classify_character(uint32_t code_point) noexcept nogil:
    """Return a character's class. Beyond ASCII, punctuation is known by its block of Unicode."""
    if code_point < MALFORMED and is_white_space(code_point):
        return SPACE_CHARACTER
    if code_point < 0x80:
        if is_in_class(code_point, ASCII_PUNCTUATION):
            return PUNCTUATION_CHARACTER
    elif (
        0xA1 <= code_point <= 0xB1  # The signs of Latin-1, up to its superscript digits.
        or code_point in (0xB7, 0xBB, 0xBF, 0xD7, 0xF7)  # · » ¿ × ÷
        or 0x2010 <= code_point <= 0x205E  # Dashes, quotation marks and the like.
        or 0x20A0 <= code_point <= 0x20CF  # Currency signs.
        or 0x2190 <= code_point <= 0x2BFF  # Arrows, mathematical signs and dingbats.
        or 0x3001 <= code_point <= 0x301F  # Ideographic punctuation.
        or code_point in (0xFF01, 0xFF08, 0xFF09, 0xFF0C, 0xFF1A, 0xFF1B, 0xFF1F)  # Full width.
        or 0x1F000 <= code_point <= 0x1FAFF  # Emoji.
    ):
        return PUNCTUATION_CHARACTER
    return WORD_CHARACTER
