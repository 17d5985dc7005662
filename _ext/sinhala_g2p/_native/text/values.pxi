"""Reads the number that a capture stands for: digits, Roman and other numerals, or a fraction.

Uses these names from the other fragments:
    cache.pxd.pxi: key_of
    grammar.pxd.pxi: MatchNode
    table.pxd.pxi: Row
"""

from libc.stdint cimport uint32_t, uint64_t

from sinhala_g2p._native.platform cimport decimal_value, numeric_value
from sinhala_g2p._native.utf8 cimport Text, decode_utf8

cdef enum:
    MAX_NUMBER_DIGITS = 18  # Any number of so many digits fits in 64 bits.
    MAX_NUMERAL_LENGTH = 16  # In characters.
    MAX_DENOMINATOR = 20
    MAX_ASCII = 0x7F

# An iterator over the characters of a capture, which can be in several atoms.
cdef struct CaptureCursor:
    const Row* row  # The atom that is being read.
    const Row* end_row
    const char* position  # The next character, in that atom's text.
    const char* text_end

cdef struct NumberValue:
    uint64_t whole  # The first MAX_NUMBER_DIGITS digits of the whole part.
    int digit_count  # The number of digits in the whole part.
    bint has_decimals
    double with_decimals  # The value of the whole part and the decimals together.


cdef inline Text first_atom_text(const MatchNode* node) noexcept nogil:
    """Return a capture's share of the text of its first atom, which is empty if it has none."""
    if node.start == node.end:
        return Text(<const char*>node, 0)  # Any valid address will do.
    cdef Text key = key_of(node.start.entry)
    return Text(key.start + node.skipped_bytes, key.size - node.skipped_bytes)


cdef inline CaptureCursor open_capture_cursor(const MatchNode* node) noexcept nogil:
    cdef Text text = first_atom_text(node)
    return CaptureCursor(node.start, node.end, text.start, text.start + text.size)


cdef inline bint next_captured_character(
    CaptureCursor* cursor, uint32_t* code_point
) noexcept nogil:
    """Read a capture's next character into `code_point`, and return whether there was one."""
    cdef Text text
    if cursor.position >= cursor.text_end:
        cursor.row += 1
        if cursor.row >= cursor.end_row:
            return False
        text = key_of(cursor.row.entry)
        cursor.position = text.start
        cursor.text_end = text.start + text.size
    cursor.position = decode_utf8(cursor.position, code_point)
    return True


cdef inline int digit_value(uint32_t code_point) noexcept nogil:
    """Return the value of a decimal digit of any script, or -1 if the character is not one."""
    if code_point > MAX_ASCII:
        return decimal_value(code_point)
    return code_point - c"0" if c"0" <= code_point <= c"9" else -1


cdef inline NumberValue number_value(const MatchNode* node) noexcept nogil:
    """Return a capture's digits as a number, skipping all marks but a dot before the decimals."""
    cdef CaptureCursor cursor = open_capture_cursor(node)
    cdef NumberValue value = NumberValue(
        whole=0, digit_count=0, has_decimals=False, with_decimals=0
    )
    cdef uint32_t code_point
    cdef double weight = 1
    cdef int digit
    while next_captured_character(&cursor, &code_point):
        digit = digit_value(code_point)
        if digit < 0:
            if code_point == c".":
                value.has_decimals = True
        elif value.has_decimals:
            weight /= 10
            value.with_decimals += digit * weight
        else:
            value.digit_count += 1
            if value.digit_count <= MAX_NUMBER_DIGITS:
                value.whole = value.whole * 10 + digit
    value.with_decimals += value.whole
    return value


cdef inline uint64_t year_value(const MatchNode* node) noexcept nogil:
    """Return a captured year with its century. Two digits stand for a year from 1950 to 2049."""
    cdef NumberValue value = number_value(node)
    if value.digit_count != 2:
        return value.whole
    return value.whole + (2000 if value.whole < 50 else 1900)


cdef inline uint64_t hour_value(const MatchNode* node) noexcept nogil:
    """Return a captured hour. Of four digits, such as 1430, the last two are the minutes."""
    cdef NumberValue value = number_value(node)
    return value.whole // 100 if value.digit_count == 4 else value.whole


cdef inline uint64_t numeral_character_value(uint32_t code_point) noexcept nogil:
    """Return the value of one character of a numeral, or 0 if it has none."""
    cdef int digit = digit_value(code_point)
    if digit >= 0:
        return digit
    if code_point > MAX_ASCII:
        return <uint64_t>max(numeric_value(code_point), 0.0)
    if code_point == c"I" or code_point == c"i":
        return 1
    if code_point == c"V" or code_point == c"v":
        return 5
    if code_point == c"X" or code_point == c"x":
        return 10
    if code_point == c"L":
        return 50
    return 0


cdef inline uint64_t numeral_value(const MatchNode* node) noexcept nogil:
    """Return the value of a Roman numeral such as XIV, or of characters such as ②, ²¹ and ௨௰௧."""
    cdef CaptureCursor cursor = open_capture_cursor(node)
    cdef uint64_t[MAX_NUMERAL_LENGTH] values
    cdef uint32_t code_point = 0
    cdef int count = 0
    while count < MAX_NUMERAL_LENGTH and next_captured_character(&cursor, &code_point):
        values[count] = numeral_character_value(code_point)
        count += 1
    cdef bint ends_in_letter = code_point <= MAX_ASCII and digit_value(code_point) < 0
    if ends_in_letter:
        return subtractive_value(values, count)
    return multiplicative_value(values, count)


cdef inline uint64_t subtractive_value(const uint64_t* values, int count) noexcept nogil:
    """Return the total of a Roman numeral, in which a value before a larger one is subtracted."""
    cdef uint64_t total = 0
    cdef int index
    for index in range(count):
        if index + 1 < count and values[index] < values[index + 1]:
            total -= values[index]
        else:
            total += values[index]
    return total


cdef inline uint64_t multiplicative_value(const uint64_t* values, int count) noexcept nogil:
    """Return the total of a numeral in which a ten or more multiplies what is before it.

    The values 2, 10, 1 make 21. So do 2, 1, since values below ten alone are decimal digits.
    """
    cdef uint64_t total = 0
    cdef int index
    cdef int largest = 0
    for index in range(count):
        total = total * 10 + values[index]
        if values[index] > values[largest]:
            largest = index
    if count == 0 or values[largest] < 10:
        return total
    cdef uint64_t multiplier = max(multiplicative_value(values, largest), <uint64_t>1)
    cdef uint64_t rest = multiplicative_value(values + largest + 1, count - largest - 1)
    return multiplier * values[largest] + rest


cdef inline double fraction_value(const MatchNode* node) noexcept nogil:
    """Return the value of a capture's first character, such as ¾, or 0 if it has none."""
    cdef CaptureCursor cursor = open_capture_cursor(node)
    cdef uint32_t code_point = 0
    next_captured_character(&cursor, &code_point)
    return max(numeric_value(code_point), 0.0)


cdef inline uint64_t whole_part(double value) noexcept nogil:
    """Round down, but not a value that only a rounding error has put below a whole number."""
    return <uint64_t>(value + 1e-9)


cdef inline uint64_t denominator_of(double fraction) noexcept nogil:
    """Return the least number whose product with a fraction is whole, up to MAX_DENOMINATOR."""
    cdef uint64_t denominator
    for denominator in range(1, MAX_DENOMINATOR):
        if fraction * denominator - whole_part(fraction * denominator) < 1e-6:
            return denominator
    return MAX_DENOMINATOR


cdef inline uint64_t numerator_of(double fraction) noexcept nogil:
    """Return a fraction's numerator, over the denominator that `denominator_of` finds."""
    return whole_part(fraction * denominator_of(fraction))
