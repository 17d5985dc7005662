"""Finds lines that are typed in a legacy font, and makes them foreign as a whole.

The scanner asks at the first Latin letters of each passage, which is as much of a line as has no
token with a Sinhala or Tamil letter. So text in those scripts costs nothing.
"""

from libc.stdint cimport uint8_t, uint32_t

from sinhala_g2p._native.buffer cimport Buffer
from sinhala_g2p._native.utf8 cimport Text, previous_code_point
from sinhala_g2p._native.words cimport (
    JOIN_BITS,
    LATIN,
    WEIGHT_PER_NAT,
    UNSAID,
    Category,
    NgramClassifier,
    next_token,
    separator_size,
    white_size,
)

cdef enum:
    # One token counts for no more than this, for or against a font.
    MOST_FOR = 9 * WEIGHT_PER_NAT
    MOST_AGAINST = 4 * WEIGHT_PER_NAT
    ENOUGH = 8 * WEIGHT_PER_NAT
    ENOUGH_IN_LINE = 20 * WEIGHT_PER_NAT  # Where the line has Unicode too.
    LONGEST_PASSAGE = 1 << 12  # In bytes. A longer one is several items.
    SCRIPT = 0xE0  # In UTF-8 it starts each character from U+0800 to U+0FFF.


cdef inline bint is_line_break(char byte) noexcept nogil:
    return byte in (c"\n", c"\r")


cdef inline bint is_space(const char* at) noexcept nogil:
    return at[0] == c" " or separator_size(at) > 0


cdef Text find_passage(
    Table table, Text text, Py_ssize_t latin, bint* is_whole_line
) noexcept nogil:
    """The one that has this place. Latin letters that touch the script are no part of it."""
    cdef const char* start = text.start + latin
    cdef const char* end = start
    cdef const char* at = start
    while at > text.start and not is_line_break((at - 1)[0]) and <uint8_t>(at - 1)[0] != SCRIPT:
        at -= 1
        start = at + white_size(at) if white_size(at) else start
    is_whole_line[0] = at == text.start or is_line_break((at - 1)[0])
    start = at if is_whole_line[0] else start
    at = end
    while not is_line_break(at[0]) and <uint8_t>at[0] != SCRIPT:
        end = at if white_size(at) else end
        at += 1
    is_whole_line[0] &= is_line_break(at[0])
    table.judged = at - text.start
    return Text(start, (at if is_line_break(at[0]) else end) - start)


cdef inline bint is_wordlike(Text token) noexcept nogil:
    """A long number or a row of marks could add up to anything."""
    cdef Py_ssize_t at, letters = 0
    for at in range(token.size):
        letters += c"a" <= token.start[at] | 0x20 <= c"z"
    return 4 * letters >= token.size


cdef inline Py_ssize_t count_tokens(Text passage) noexcept nogil:
    """Or more, since it takes each white character for the start of another."""
    cdef Py_ssize_t at, count = 1
    for at in range(passage.size):
        if white_size(passage.start + at):
            count += 1
    return count


cdef int weigh_passage(NgramClassifier font, Text passage) noexcept nogil:
    cdef const char* end = passage.start + passage.size
    cdef Text token = next_token(passage.start, end)
    cdef Py_ssize_t total = 0
    while token.size:
        if is_wordlike(token):
            total += min(max(font.of(token), -MOST_AGAINST), <int>MOST_FOR)
        token = next_token(token.start + token.size, end)
    return min(max(total, 0), 1 << 30)


cdef Py_ssize_t add_if_legacy(
    Scanner scanner, Table table, Text text, Py_ssize_t latin, Buffer* rows
) except -1 nogil:
    """If the passage is in a font, its rows replace any that it has. Returns their end, or 0."""
    cdef bint is_whole_line
    cdef Text passage = find_passage(table, text, latin, &is_whole_line)
    cdef int enough = ENOUGH if is_whole_line else ENOUGH_IN_LINE
    if count_tokens(passage) * MOST_FOR < enough:
        return 0
    cdef int first = weigh_passage(scanner.first_font, passage)
    cdef int second = weigh_passage(scanner.second_font, passage)
    if max(first, second) < enough:
        return 0
    table.legacy = table.legacy or 1 + (second > first)
    while last_row(rows) >= first_row(rows) and text.start + last_row(rows).end > passage.start:
        rows.size -= sizeof(Row)
    cdef Py_ssize_t start, done = last_row(rows).end if last_row(rows) >= first_row(rows) else 0
    cdef const char* end = passage.start + passage.size
    cdef Text token = next_token(passage.start, end), item
    cdef uint32_t variant = UNSAID << JOIN_BITS
    while token.size:
        item = token
        while token.size and token.start + token.size - item.start < LONGEST_PASSAGE:
            item.size = token.start + token.size - item.start
            token = next_token(token.start + token.size, end)
            if not is_space(previous_code_point(item.start, token.start)):
                break
        token = next_token(item.start + item.size, end)
        start = item.start - text.start
        put_row(rows, entry_of_span(scanner, table, item, variant), text, done, start)
        done = last_row(rows).end = start + item.size
    return done


cdef Py_ssize_t judge_ahead(
    Scanner scanner, Table table, Text text, ScanPosition* position, Buffer* rows
) except -1 nogil:
    """Judge the passage where the scanner has paused, if its first Latin letters are yet to come.

    Otherwise they could make foreign some atoms that have been read in the meantime. Returns a
    place before which a further pause needs no such care.
    """
    cdef Py_ssize_t latin, passage_end, judged = table.judged
    cdef Py_ssize_t at = position.at, end = at
    cdef Category category
    cdef bint is_whole_line
    while not is_line_break(text.start[end]) and <uint8_t>text.start[end] != SCRIPT:
        end += 1
    while at < end:
        latin = at
        at = scanner.script.cut(text.start + at, &category) - text.start
        if category == LATIN:
            break
    else:
        return end
    cdef Py_ssize_t start = find_passage(table, text, latin, &is_whole_line).start - text.start
    if start > position.at:
        table.judged = judged
        return start
    passage_end = add_if_legacy(scanner, table, text, latin, rows)
    if passage_end:
        position[0] = ScanPosition(passage_end, passage_end)
    return end
