"""The numbers that captures stand for, and the conditions that a line can ask about them."""

from libc.stdint cimport uint32_t, uint64_t

from sinhala_g2p._native.platform cimport decimal_value, numeric_value
from sinhala_g2p._native.utf8 cimport Text, decode_utf8, text_equals, previous_code_point, starts_with

cdef enum:
    LONGEST_VALUE = 18  # In digits.
    LONGEST_NUMERAL = 16  # In characters.

# The characters of a capture, one after another.
cdef struct Cursor:
    const Row* row
    const Row* end
    const char* at
    const char* stop

cdef struct Value:
    uint64_t whole
    int digits  # Of the whole part.
    bint has_decimals
    double exact


cdef inline Text first_word(const MatchNode* node) noexcept nogil:
    """The capture's share of its first atom."""
    if node.start == node.end:
        return Text(<const char*>node, 0)
    cdef Text key = key_of(node.start.entry)
    return Text(key.start + node.cut, key.size - node.cut)


cdef inline Cursor open_cursor(const MatchNode* node) noexcept nogil:
    cdef Text first = first_word(node)
    return Cursor(node.start, node.end, first.start, first.start + first.size)


cdef inline bint next_point(Cursor* cursor, uint32_t* point) noexcept nogil:
    if cursor.at >= cursor.stop:
        cursor.row += 1
        if cursor.row >= cursor.end:
            return False
        cursor.at = key_of(cursor.row.entry).start
        cursor.stop = cursor.at + cursor.row.entry.key_size
    cursor.at = decode_utf8(cursor.at, point)
    return True


cdef inline int digit_of(uint32_t point) noexcept nogil:
    """Or -1."""
    if point < 0x80:
        return point - c"0" if c"0" <= point <= c"9" else -1
    return decimal_value(point)


cdef inline Value value_of(const MatchNode* node) noexcept nogil:
    """Its figures as one number. A dot starts the decimals, and other marks count for nothing."""
    cdef Cursor cursor = open_cursor(node)
    cdef Value value = Value(0, 0, False, 0)
    cdef uint32_t point
    cdef double weight = 1
    cdef int digit
    while next_point(&cursor, &point):
        digit = digit_of(point)
        if digit < 0:
            value.has_decimals |= point == c"."
        elif value.has_decimals:
            weight /= 10
            value.exact += digit * weight
        else:
            value.digits += 1
            value.whole = value.whole * 10 + digit if value.digits <= LONGEST_VALUE else value.whole
    value.exact += value.whole
    return value


cdef inline uint64_t year_of(const MatchNode* node) noexcept nogil:
    """A year of two digits is taken to be within fifty of 2000."""
    cdef Value value = value_of(node)
    return value.whole if value.digits != 2 else value.whole + (2000 if value.whole < 50 else 1900)


cdef inline uint64_t hour_of(const MatchNode* node) noexcept nogil:
    """Of four digits, such as 1430, the last two are the minutes."""
    cdef Value value = value_of(node)
    return value.whole // 100 if value.digits == 4 else value.whole


cdef inline uint64_t numeral_of(const MatchNode* node) noexcept nogil:
    """The value of Roman numerals, or of characters such as ② and ௨௰௧."""
    cdef Cursor cursor = open_cursor(node)
    cdef uint64_t[LONGEST_NUMERAL + 1] values
    cdef uint64_t total = 0
    cdef uint32_t point = 0
    cdef int at, count = 0
    while count < LONGEST_NUMERAL and next_point(&cursor, &point):
        if point < 0x80:
            values[count] = 1 * (point == c"I") + 5 * (point == c"V") + 10 * (point == c"X")
            values[count] += 50 * (point == c"L")
        else:
            values[count] = <uint64_t>max(numeric_value(point), 0.0)
        if digit_of(point) >= 0:
            values[count] = digit_of(point)
        count += 1
    if point >= 0x80 or digit_of(point) >= 0:
        return counted(values, count)
    values[count] = 0
    for at in range(count):
        total += -values[at] if values[at] < values[at + 1] else values[at]
    return total


cdef inline uint64_t counted(const uint64_t* values, int count) noexcept nogil:
    """A ten, a hundred or a thousand multiplies what is before it."""
    cdef uint64_t total = 0
    cdef int at, largest = 0
    for at in range(count):
        total += values[at]
        largest = at if values[at] > values[largest] else largest
    if count == 0 or values[largest] < 10:
        return total
    total = max(counted(values, largest), <uint64_t>1) * values[largest]
    return total + counted(values + largest + 1, count - largest - 1)


cdef inline uint64_t fraction_of(const MatchNode* node, bint is_numerator) noexcept nogil:
    """One part of a character such as ¾."""
    cdef Cursor cursor = open_cursor(node)
    cdef uint32_t point = 0
    next_point(&cursor, &point)
    cdef double value = max(numeric_value(point), 0.0)
    cdef uint64_t below = 1
    while below < 20 and value * below + 1e-9 - <uint64_t>(value * below + 1e-9) > 1e-6:
        below += 1
    return <uint64_t>(value * below + 1e-9) if is_numerator else below


cdef inline bint is_date(uint64_t year, uint64_t month, uint64_t day) noexcept nogil:
    cdef bint is_leap = year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)
    cdef uint64_t days = 28 + is_leap if month == 2 else 30 + (month + month // 8) % 2
    return 1000 <= year < 3000 and 1 <= month <= 12 and 1 <= day <= days


cdef inline Text last_letter(Text text) noexcept nogil:
    cdef const char* start = previous_code_point(text.start, text.start + text.size)
    return Text(start, text.start + text.size - start)


cdef inline bint holds(Grammar grammar, const Part* condition, const MatchNode* line) noexcept nogil:
    cdef const MatchNode* first = captured(line, condition.slots[0])
    cdef const MatchNode* second = captured(line, condition.slots[1])
    cdef const MatchNode* year = captured(line, condition.slots[2])
    cdef int primitive = condition.primitive
    if primitive == HAS_CENT:
        return first != NULL and other_of(grammar, first).size > 0
    if primitive == IS_DIALLED:
        return first != NULL and 9 <= value_of(first).digits <= 14
    if first == NULL or second == NULL:
        return primitive == SAME
    if primitive == SAME:
        return text_equals(spoken_of(grammar, first), spoken_of(grammar, second))
    if primitive == ECHOES:
        return starts_with(first_word(second), last_letter(spoken_of(grammar, first)))

    cdef Value low = value_of(first), high = value_of(second)
    if primitive == IS_DATE:
        return is_date(2000 if year == NULL else year_of(year), high.whole, low.whole)
    if primitive == BELOW:
        return low.exact < high.exact
    if primitive == FALLS:
        return high.whole <= low.whole < 1000 or low.whole == 0
    return primitive == RISES and (
        low.exact < high.exact <= 100.0 * low.whole or (low.has_decimals and high.has_decimals)
    )
