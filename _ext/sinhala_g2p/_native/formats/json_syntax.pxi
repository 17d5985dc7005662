"""Parses the values in a line of JSON by recursive descent, without making Python objects.

Each `skip_` and `read_` function takes the position at which its part of the line starts. It
returns the position after that part, or NULL if the part is not valid. The line must end with a
line feed and have padding after it, and no function goes past that line feed.

Uses nothing from the other fragments.
"""

from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.string cimport memchr, memset, strlen, strncmp

from sinhala_g2p._native.buffer cimport Buffer, append, append_byte, reserve
from sinhala_g2p._native.platform cimport equal_bytes_mask, lowest_bit, non_ascii_mask
from sinhala_g2p._native.utf8 cimport MALFORMED, decode_utf8, write_code_point

cdef enum:
    MAX_JSON_DEPTH = 64  # A line whose arrays and objects nest more deeply is left to Python.
    JSON_SCAN_WIDTH = 16  # The bytes that `equal_bytes_mask` and `non_ascii_mask` test at once.
    HEX_ESCAPE_DIGITS = 4

# JSON escapes a code point above U+FFFF as UTF-16 does, with a pair of surrogates.
cdef enum:
    FIRST_HIGH_SURROGATE = 0xD800
    FIRST_LOW_SURROGATE = 0xDC00
    LAST_SURROGATE = 0xDFFF
    BITS_PER_SURROGATE = 10
    FIRST_PAIRED_CODE_POINT = 0x10000


cdef inline const char* skip_json_space(const char* position) noexcept nogil:
    while position[0] == c" " or position[0] == c"\t":
        position += 1
    return position


cdef const char* skip_json_value(
    const char* position, Buffer* scratch, int depth
) except? NULL nogil:
    """Skip any value that lies inside `depth` arrays and objects. Strings go through `scratch`."""
    if position[0] == c'"':
        scratch.size = 0
        return read_json_string(position, scratch, True)
    if position[0] == c"[":
        return skip_json_container(position, c"]", scratch, depth)
    if position[0] == c"{":
        return skip_json_container(position, c"}", scratch, depth)
    return skip_json_scalar(position)


cdef const char* skip_json_container(
    const char* position, char closer, Buffer* scratch, int depth
) except? NULL nogil:
    """Skip an array or an object, which ends with `closer`."""
    position = skip_json_space(position + 1)
    if position[0] == closer:
        return position + 1
    if depth >= MAX_JSON_DEPTH:
        return NULL
    while True:
        if closer == c"}":
            position = read_json_key(position, scratch)
            if position == NULL:
                return NULL
        position = skip_json_value(position, scratch, depth + 1)
        if position == NULL:
            return NULL
        position = skip_json_space(position)
        if position[0] == closer:
            return position + 1
        if position[0] != c",":
            return NULL
        position = skip_json_space(position + 1)


cdef inline const char* read_json_key(const char* position, Buffer* key) except? NULL nogil:
    """Replace the buffer's contents with a member's key, and skip to the start of its value."""
    key.size = 0
    position = read_json_string(position, key, True)
    if position == NULL:
        return NULL
    position = skip_json_space(position)
    if position[0] != c":":
        return NULL
    return skip_json_space(position + 1)


cdef const char* skip_json_scalar(const char* position) noexcept nogil:
    """Skip a number or a literal. NaN and the infinities are not JSON, but Python writes them."""
    cdef (const char*)[6] literals = [b"true", b"false", b"null", b"NaN", b"Infinity", b"-Infinity"]
    cdef const char* literal
    for literal in literals:
        if position[0] == literal[0] and strncmp(position, literal, strlen(literal)) == 0:
            return position + strlen(literal)
    return skip_json_number(position)


cdef inline const char* skip_json_number(const char* position) noexcept nogil:
    """Skip a number: a sign, an integer with no leading zero, a fraction and an exponent."""
    if position[0] == c"-":
        position += 1
    if position[0] == c"0":
        position += 1
    else:
        position = skip_json_digits(position)
    if position != NULL and position[0] == c".":
        position = skip_json_digits(position + 1)
    if position != NULL and position[0] in b"eE":
        position += 1
        if position[0] in b"+-":
            position += 1
        position = skip_json_digits(position)
    return position


cdef inline const char* skip_json_digits(const char* start) noexcept nogil:
    """Skip one or more decimal digits."""
    cdef const char* position = start
    while c"0" <= position[0] <= c"9":
        position += 1
    return position if position > start else NULL


cdef const char* read_json_string(
    const char* position, Buffer* out, bint checks_utf8
) except? NULL nogil:
    """Append the text that a quoted string stands for.

    The string is copied JSON_SCAN_WIDTH bytes at a time, and a bit mask shows the first byte among
    them that needs attention. The copy is then cut back to that byte.
    """
    if position[0] != c'"':
        return NULL
    cdef char[JSON_SCAN_WIDTH] quotes, backslashes, line_feeds
    memset(quotes, c'"', JSON_SCAN_WIDTH)
    memset(backslashes, c"\\", JSON_SCAN_WIDTH)
    memset(line_feeds, c"\n", JSON_SCAN_WIDTH)
    cdef uint64_t special_bytes
    position += 1
    while True:
        special_bytes = equal_bytes_mask(position, quotes) | equal_bytes_mask(position, backslashes)
        special_bytes |= equal_bytes_mask(position, line_feeds)
        if checks_utf8:
            special_bytes |= non_ascii_mask(position)
        append(out, position, JSON_SCAN_WIDTH)
        if not special_bytes:
            position += JSON_SCAN_WIDTH
            continue
        out.size -= JSON_SCAN_WIDTH - lowest_bit(special_bytes)
        position += lowest_bit(special_bytes)

        while position[0] == c"\\":
            position = read_json_escape(position + 1, out)
            if position == NULL:
                return NULL
        if position[0] == c'"':
            return position + 1
        if position[0] == c"\n":
            return NULL
        if checks_utf8:
            position = read_non_ascii(position, out)
            if position == NULL:
                return NULL


cdef inline const char* read_non_ascii(const char* position, Buffer* out) except? NULL nogil:
    """Append the characters up to the next ASCII one, which must be valid UTF-8."""
    cdef const char* following
    cdef uint32_t code_point
    while <uint8_t>position[0] >= 0x80:
        following = decode_utf8(position, &code_point)
        if code_point == MALFORMED or FIRST_HIGH_SURROGATE <= code_point <= LAST_SURROGATE:
            return NULL
        append(out, position, following - position)
        position = following
    return position


cdef inline const char* read_json_escape(const char* position, Buffer* out) except? NULL nogil:
    """Append the character that an escape stands for. `position` is just after the backslash."""
    if position[0] == c"u":
        return read_unicode_escape(position + 1, out)
    cdef const char* letters = b'"\\/bfnrt'
    cdef const char* meanings = b'"\\/\b\f\n\r\t'
    cdef const char* letter = <const char*>memchr(letters, position[0], strlen(letters))
    if letter == NULL:
        return NULL
    append_byte(out, meanings[letter - letters])
    return position + 1


cdef inline const char* read_unicode_escape(const char* position, Buffer* out) except? NULL nogil:
    """Append the character whose hex digits start here. A lone surrogate is not valid."""
    cdef int code_point = parse_hex_escape(position)
    cdef int low_surrogate
    position += HEX_ESCAPE_DIGITS
    if FIRST_HIGH_SURROGATE <= code_point < FIRST_LOW_SURROGATE:
        if position[0] != c"\\" or position[1] != c"u":
            return NULL
        low_surrogate = parse_hex_escape(position + 2)
        if not FIRST_LOW_SURROGATE <= low_surrogate <= LAST_SURROGATE:
            return NULL
        position += 2 + HEX_ESCAPE_DIGITS
        code_point = (code_point - FIRST_HIGH_SURROGATE) << BITS_PER_SURROGATE
        code_point += FIRST_PAIRED_CODE_POINT + (low_surrogate - FIRST_LOW_SURROGATE)
    elif code_point < 0 or FIRST_LOW_SURROGATE <= code_point <= LAST_SURROGATE:
        return NULL
    cdef char* end = write_code_point(reserve(out, 4), code_point)
    out.size = end - out.data
    return position


cdef inline int parse_hex_escape(const char* digits) noexcept nogil:
    """Return the value of four hex digits, or -1 if any byte is not one.

    Python's `json` escapes every non-ASCII letter, so this can run for each letter of a corpus.
    It has no branches, since digits and letters come in no order that a processor could predict.
    """
    cdef int index
    cdef int value = 0
    cdef uint8_t byte
    cdef bint is_digit, is_letter
    cdef bint is_valid = True
    for index in range(HEX_ESCAPE_DIGITS):
        byte = digits[index]
        is_digit = <uint8_t>(byte - c"0") < 10
        is_letter = <uint8_t>((byte | 0x20) - c"a") < 6  # Setting this bit makes a letter small.
        is_valid &= is_digit | is_letter
        # The low four bits are a digit's value, and nine less than a letter's. Letters have bit 6.
        value = value << 4 | ((byte & 0xF) + 9 * (byte >> 6))
    return value if is_valid else -1
