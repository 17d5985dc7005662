"""The conditions that a rule can put on its captures, as in `if is_date(day, month, year)`.

Uses these names from the other fragments:
    grammar.pxd.pxi: Grammar, MatchNode, TemplatePart, find_capture, secondary_text, spoken_text,
        and its constants
    values.pxi: NumberValue, first_atom_text, number_value, year_value
"""

from libc.stdint cimport uint64_t

from sinhala_g2p._native.utf8 cimport Text, previous_code_point, starts_with, text_equals

cdef enum:
    MIN_DIALLED_DIGITS = 9
    MAX_DIALLED_DIGITS = 14
    MAX_GAME_SCORE = 999  # A higher number is not taken for the score of a game.
    MAX_RANGE_RATIO = 100  # The end of a likely range is at most so many times its start.
    MIN_YEAR = 1000
    MAX_YEAR = 2999
    DEFAULT_YEAR = 2000  # For a date without one. It is a leap year, so 29 February is a date.


cdef inline bint condition_holds(
    Grammar grammar, const TemplatePart* condition, const MatchNode* match
) noexcept nogil:
    """Return whether a condition is true of the captures that a rule has made.

    A condition on a capture that was not made is false, except `same`, which is then true.
    """
    cdef const MatchNode* first = find_capture(match, condition.slots[0])
    cdef const MatchNode* second = find_capture(match, condition.slots[1])
    cdef int primitive = condition.primitive
    if primitive == IF_HAS_CENT:
        return first != NULL and secondary_text(grammar, first).size > 0
    if primitive == IF_IS_DIALLED:
        return first != NULL and is_dialled(number_value(first))
    if first == NULL or second == NULL:
        return primitive == IF_SAME
    if primitive == IF_SAME:
        return text_equals(spoken_text(grammar, first), spoken_text(grammar, second))
    if primitive == IF_ECHOES:
        return starts_with(first_atom_text(second), final_character(spoken_text(grammar, first)))

    cdef NumberValue first_value = number_value(first)
    cdef NumberValue second_value = number_value(second)
    cdef const MatchNode* year
    if primitive == IF_IS_DATE:
        year = find_capture(match, condition.slots[2])
        return is_calendar_date(
            first_value.whole,
            second_value.whole,
            DEFAULT_YEAR if year == NULL else year_value(year),
        )
    if primitive == IF_BELOW:
        return first_value.with_decimals < second_value.with_decimals
    if primitive == IF_FALLS:
        return is_likely_score(first_value, second_value)
    return primitive == IF_RISES and is_likely_range(first_value, second_value)


cdef inline bint is_dialled(NumberValue value) noexcept nogil:
    """Return whether a number has as many digits as a telephone number."""
    return MIN_DIALLED_DIGITS <= value.digit_count <= MAX_DIALLED_DIGITS


cdef inline bint is_likely_score(NumberValue first, NumberValue second) noexcept nogil:
    """Return whether two numbers look like a game's score: the first is no lower, or it is 0."""
    return second.whole <= first.whole <= MAX_GAME_SCORE or first.whole == 0


cdef inline bint is_likely_range(NumberValue low, NumberValue high) noexcept nogil:
    """Return whether two numbers look like a range: they rise moderately, or both have decimals."""
    if low.has_decimals and high.has_decimals:
        return True
    return low.with_decimals < high.with_decimals <= <double>MAX_RANGE_RATIO * low.whole


cdef inline bint is_calendar_date(uint64_t day, uint64_t month, uint64_t year) noexcept nogil:
    if not (MIN_YEAR <= year <= MAX_YEAR and 1 <= month <= MONTH_COUNT):
        return False
    return 1 <= day <= days_in_month(month, year)


cdef inline uint64_t days_in_month(uint64_t month, uint64_t year) noexcept nogil:
    cdef bint is_leap_year = year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)
    if month == 2:
        return 29 if is_leap_year else 28
    return 30 if month in (4, 6, 9, 11) else 31


cdef inline Text final_character(Text text) noexcept nogil:
    cdef const char* end = text.start + text.size
    cdef const char* start = previous_code_point(text.start, end)
    return Text(start, end - start)
