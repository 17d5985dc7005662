"""Decodes character references, such as `&amp;`, `&#8205;` and `&#x200D;`.

Uses these names from the other fragments:
    byte_classes.pxi: ascii_lowercase, is_alphanumeric, is_digit
    name_table.pxi: NameEntry, NameTable
    renderer.pxi: Renderer, peek, text_between
"""

from libc.stdint cimport uint32_t
from libc.string cimport memcpy

from sinhala_g2p._native.utf8 cimport MALFORMED, Text, write_code_point

from html.entities import html5

cdef enum:
    MAX_REFERENCE_NAME = 32
    MAX_LEGACY_NAME = 6  # A legacy name is one that needs no semicolon, such as `&nbsp`.
    REPLACEMENT_CHARACTER = 0xFFFD
    FIRST_C1_CONTROL = 0x80
    C1_CONTROL_COUNT = 32

# Where a reference is, which decides whether it needs its semicolon.
cdef enum ReferenceContext:
    IN_HTML_TEXT
    IN_ATTRIBUTE
    IN_MARKDOWN

# The one or two characters that a reference stands for, in UTF-8. A no-break space is a space.
cdef struct Decoded:
    char[8] text
    Py_ssize_t size

cdef NameTable named_references = NameTable(
    [(name, 0, " " if text in "\xa0\u2007\u202f" else text) for name, text in html5.items()]
)

# HTML reads the numbers of the C1 controls as bytes of Windows-1252, so `&#150;` is a dash.
cdef uint32_t[C1_CONTROL_COUNT] windows_1252 = [
    ord(bytes([byte]).decode("cp1252", "ignore") or chr(byte))
    for byte in range(FIRST_C1_CONTROL, FIRST_C1_CONTROL + C1_CONTROL_COUNT)
]


cdef const char* scan_reference(
    Renderer renderer, const char* ampersand, ReferenceContext context, Decoded* decoded
) noexcept nogil:
    """Decode the reference at an ampersand, and return its end, or NULL if there is none."""
    if peek(renderer, ampersand + 1) == c"#":
        return scan_numeric_reference(renderer, ampersand + 2, context, decoded)
    return scan_named_reference(renderer, ampersand + 1, context, decoded)


cdef const char* scan_named_reference(
    Renderer renderer, const char* name, ReferenceContext context, Decoded* decoded
) noexcept nogil:
    cdef const char* end = name
    cdef const NameEntry* entry = NULL
    while end - name < MAX_REFERENCE_NAME and is_alphanumeric(peek(renderer, end)):
        end += 1
    if peek(renderer, end) == c";":
        entry = named_references.find(text_between(name, end + 1))
    if entry == NULL and context != IN_MARKDOWN:
        entry = find_legacy_name(text_between(name, end))
        if entry != NULL and context == IN_ATTRIBUTE:
            # There it may be part of a URL's query, as in `?a=1&copy=2`.
            if name + entry.name.size < end or peek(renderer, end) == c"=":
                return NULL
    if entry == NULL:
        return NULL
    memcpy(decoded.text, entry.text.start, entry.text.size)
    decoded.size = entry.text.size
    return name + entry.name.size


cdef const NameEntry* find_legacy_name(Text letters) noexcept nogil:
    """Return the entry of the longest legacy name that some letters start with, or NULL."""
    cdef const NameEntry* entry = NULL
    cdef Py_ssize_t size = min(letters.size, <Py_ssize_t>MAX_LEGACY_NAME)
    while entry == NULL and size > 0:
        entry = named_references.find(Text(letters.start, size))
        size -= 1
    return entry


cdef const char* scan_numeric_reference(
    Renderer renderer, const char* digits, ReferenceContext context, Decoded* decoded
) noexcept nogil:
    cdef int base = 10
    if ascii_lowercase(peek(renderer, digits)) == c"x":
        base = 16
        digits += 1
    cdef const char* end = digits
    cdef uint32_t number = 0
    cdef int digit = hexadecimal_value(peek(renderer, end))
    while 0 <= digit < base:
        number = min(number * base + digit, <uint32_t>MALFORMED)
        end += 1
        digit = hexadecimal_value(peek(renderer, end))
    if end == digits:
        return NULL
    if peek(renderer, end) == c";":
        end += 1
    elif context == IN_MARKDOWN:
        return NULL
    decoded.size = write_code_point(decoded.text, code_point_for(number)) - &decoded.text[0]
    return end


cdef inline int hexadecimal_value(int byte) noexcept nogil:
    """Return the value of a hexadecimal digit, or -1 if the byte is not one."""
    if is_digit(byte):
        return byte - c"0"
    byte = ascii_lowercase(byte)
    return byte - c"a" + 10 if c"a" <= byte <= c"f" else -1


cdef uint32_t code_point_for(uint32_t number) noexcept nogil:
    """Return the character that a numeric reference stands for."""
    if number == 0 or number >= MALFORMED or 0xD800 <= number <= 0xDFFF:
        return REPLACEMENT_CHARACTER
    if FIRST_C1_CONTROL <= number < FIRST_C1_CONTROL + C1_CONTROL_COUNT:
        return windows_1252[number - FIRST_C1_CONTROL]
    if number in (0xA0, 0x2007, 0x202F):  # The no-break spaces.
        return c" "
    return number
