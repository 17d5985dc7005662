"""Finds text that is typed in a legacy font, and makes it foreign as a whole.

A legacy font draws a script's letters in the places of ASCII, so its text looks like
"Y%S ,xld". Read atom by atom, the digits and the marks in it would be pronounced.

Text is judged a passage at a time. A token is the text between two pieces of white space, and a
passage is as many tokens of a line as have no Indic character. Each font has a character n-gram
classifier, which gives a token's log odds of being in that font. A passage is in the font for which
these add up to the most, if that reaches a threshold.

The scanner asks only at the first Latin letters of each passage, so other text costs nothing.

Uses these names from the other fragments:
    cache.pxd.pxi: CacheEntry
    scanner.pxd.pxi: ScanPosition, Scanner
    scanner.pxi: add_scanned_row, entry_of_span
    table.pxd.pxi: Row, Table, first_row, last_row
"""

from cpython.sequence cimport PySequence_Fast_ITEMS
from libc.stdint cimport uint8_t

from sinhala_g2p._native.buffer cimport Buffer
from sinhala_g2p._native.utf8 cimport Text, previous_code_point
from sinhala_g2p._native.words cimport (
    JOIN_BITS,
    LATIN,
    UNSAID,
    WEIGHT_PER_NAT,
    Category,
    NgramClassifier,
    next_token,
    separator_size,
    whitespace_size,
)

# Log odds, in the units of the classifiers.
cdef enum:
    MAX_TOKEN_SCORE = 9 * WEIGHT_PER_NAT  # The most that one token counts for a font.
    MAX_TOKEN_PENALTY = 4 * WEIGHT_PER_NAT  # The most that one token counts against a font.
    WHOLE_LINE_THRESHOLD = 8 * WEIGHT_PER_NAT
    PART_LINE_THRESHOLD = 20 * WEIGHT_PER_NAT  # A line that also has Unicode needs more evidence.

cdef enum:
    MAX_LEGACY_ITEM_SIZE = 1 << 12  # In bytes. A longer passage becomes several items.
    MAX_BYTES_PER_LETTER = 4  # A token with fewer ASCII letters than one in so many is not scored.
    # The UTF-8 lead byte of U+0800 to U+0FFF, a range that has the Indic scripts. Those are what
    # legacy fonts stand in for, so a character from it shows that its token is Unicode already.
    INDIC_LEAD_BYTE = 0xE0

cdef struct Passage:
    Text text
    bint is_whole_line
    Py_ssize_t limit  # The offset of the line break or the Indic character that comes after it.


cdef int set_fonts(Scanner scanner, list fonts) except -1:
    """Give a scanner the classifiers of the fonts that it is to recognise."""
    for font in fonts:
        if not isinstance(font, NgramClassifier):
            raise TypeError(f"a font must be a classifier, not {type(font).__name__}")
    scanner.fonts = tuple(fonts)
    scanner.font_pointers = PySequence_Fast_ITEMS(scanner.fonts)
    scanner.font_count = len(fonts)
    return 0


cdef int scan_if_legacy(
    Scanner scanner,
    Table table,
    Text text,
    Py_ssize_t latin_start,
    ScanPosition* position,
    Buffer* rows,
) except -1 nogil:
    """Judge the passage around some Latin letters, and return whether it is in a legacy font.

    If it is, foreign rows replace any rows that it has so far, and the position moves to its end.
    """
    cdef Passage passage = find_passage(text, latin_start)
    table.fonts_checked_to = passage.limit
    cdef int font_number = identify_font(scanner, passage)
    if font_number == 0:
        return False
    if table.legacy_font == 0:
        table.legacy_font = font_number
    position.previous_end = remove_rows_after(rows, passage.text.start - text.start)
    add_legacy_rows(scanner, table, text, passage.text, position, rows)
    return True


cdef inline bint is_line_break(char byte) noexcept nogil:
    return byte in (c"\n", c"\r")


cdef inline bint ends_passage(char byte) noexcept nogil:
    return is_line_break(byte) or <uint8_t>byte == INDIC_LEAD_BYTE


cdef Passage find_passage(Text text, Py_ssize_t latin_start) noexcept nogil:
    """Return the passage around the Latin letters at an offset.

    A token with an Indic character is left out whole. If that is the token of these letters, the
    passage has no more than the part of it from them on, and may be empty.
    """
    cdef const char* start = text.start + latin_start
    cdef const char* end = start

    cdef const char* cursor = start
    while cursor > text.start and not ends_passage((cursor - 1)[0]):
        cursor -= 1
        if whitespace_size(cursor) > 0:
            start = cursor + whitespace_size(cursor)
    cdef bint starts_line = cursor == text.start or is_line_break((cursor - 1)[0])
    if starts_line:
        start = cursor

    cursor = end
    while not ends_passage(cursor[0]):
        if whitespace_size(cursor) > 0:
            end = cursor
        cursor += 1
    cdef bint ends_line = is_line_break(cursor[0])
    if ends_line:
        end = cursor

    return Passage(
        text=Text(start, end - start),
        is_whole_line=starts_line and ends_line,
        limit=cursor - text.start,
    )


cdef int identify_font(Scanner scanner, Passage passage) noexcept nogil:
    """Return the number, from 1, of the font that a passage is in, or 0 if it is in none.

    Of fonts with equal scores, the first wins.
    """
    cdef Py_ssize_t threshold = PART_LINE_THRESHOLD
    if passage.is_whole_line:
        threshold = WHOLE_LINE_THRESHOLD
    # Most passages are a Latin word or two in a line of Unicode, which no score could make a font.
    if max_token_count(passage.text) * MAX_TOKEN_SCORE < threshold:
        return 0

    cdef int best_font = 0
    cdef Py_ssize_t best_score = threshold - 1
    cdef Py_ssize_t index, score
    for index in range(scanner.font_count):
        score = score_passage(<NgramClassifier>scanner.font_pointers[index], passage.text)
        if score > best_score:
            best_font = index + 1
            best_score = score
    return best_font


cdef inline Py_ssize_t max_token_count(Text passage) noexcept nogil:
    """Return an upper bound on a passage's tokens: one more than its white space characters."""
    cdef Py_ssize_t count = 1
    cdef Py_ssize_t offset
    for offset in range(passage.size):
        if whitespace_size(passage.start + offset) > 0:
            count += 1
    return count


cdef Py_ssize_t score_passage(NgramClassifier font, Text passage) noexcept nogil:
    """Return the sum of the tokens' log odds of being in a font, each within its limits."""
    cdef const char* end = passage.start + passage.size
    cdef Text token = next_token(passage.start, end)
    cdef Py_ssize_t total = 0
    while token.size > 0:
        if is_wordlike(token):
            total += min(max(font.log_odds(token), -MAX_TOKEN_PENALTY), <int>MAX_TOKEN_SCORE)
        token = next_token(token.start + token.size, end)
    return total


cdef inline bint is_wordlike(Text token) noexcept nogil:
    """Return whether a token has enough ASCII letters to be scored.

    The n-grams of a long number or of a row of marks could add up to anything.
    """
    cdef Py_ssize_t letters = 0
    cdef Py_ssize_t offset
    cdef char byte
    for offset in range(token.size):
        byte = token.start[offset]
        if c"a" <= byte <= c"z" or c"A" <= byte <= c"Z":
            letters += 1
    return letters * MAX_BYTES_PER_LETTER >= token.size


cdef Py_ssize_t remove_rows_after(Buffer* rows, Py_ssize_t offset) noexcept nogil:
    """Remove the rows that end after an offset. Return the end of the last that is left, or 0."""
    while last_row(rows) >= first_row(rows):
        if last_row(rows).end <= offset:
            return last_row(rows).end
        rows.size -= sizeof(Row)
    return 0


cdef int add_legacy_rows(
    Scanner scanner, Table table, Text text, Text passage, ScanPosition* position, Buffer* rows
) except -1 nogil:
    """Add a foreign row for each item of a passage that is in a legacy font."""
    cdef const char* end = passage.start + passage.size
    cdef Text item = next_legacy_item(passage.start, end)
    cdef CacheEntry* entry
    cdef Py_ssize_t start
    while item.size > 0:
        entry = entry_of_span(scanner, table, item, UNSAID << JOIN_BITS)
        start = item.start - text.start
        add_scanned_row(rows, entry, text, start, start + item.size, position)
        item = next_legacy_item(item.start + item.size, end)
    return 0


cdef Text next_legacy_item(const char* start, const char* end) noexcept nogil:
    """Return the next tokens of a passage that make one item, or an empty text at its end.

    An item ends at its size limit, and at a tab before a token, so that columns stay apart.
    """
    cdef Text item = next_token(start, end)
    cdef Text token = next_token(item.start + item.size, end)
    cdef Py_ssize_t size_with_token
    while token.size > 0 and counts_as_space(previous_code_point(item.start, token.start)):
        size_with_token = token.start + token.size - item.start
        if size_with_token >= MAX_LEGACY_ITEM_SIZE:
            break
        item.size = size_with_token
        token = next_token(token.start + token.size, end)
    return item


cdef inline bint counts_as_space(const char* character) noexcept nogil:
    return character[0] == c" " or separator_size(character) > 0


cdef Py_ssize_t check_fonts_ahead(
    Scanner scanner, Table table, Text text, ScanPosition* position, Buffer* rows
) except -1 nogil:
    """Judge the passage in which the scanner has paused, if its first Latin letters are to come.

    Otherwise those letters could make atoms foreign that the matcher has read in the meantime.
    Returns an offset before which a further pause needs no such check.
    """
    cdef Py_ssize_t limit = position.offset
    while not ends_passage(text.start[limit]):
        limit += 1
    cdef Py_ssize_t latin_start = find_latin(scanner, text, position.offset, limit)
    if latin_start < 0:
        return limit
    cdef Py_ssize_t passage_start = find_passage(text, latin_start).text.start - text.start
    if passage_start > position.offset:  # The pause is in a token that the passage leaves out.
        return passage_start
    scan_if_legacy(scanner, table, text, latin_start, position, rows)
    return limit


cdef Py_ssize_t find_latin(
    Scanner scanner, Text text, Py_ssize_t start, Py_ssize_t limit
) noexcept nogil:
    """Return the offset of the first atom of Latin letters from `start` to `limit`, or -1."""
    cdef Category category
    cdef Py_ssize_t end
    while start < limit:
        end = scanner.script.scan_atom(text.start + start, &category) - text.start
        if category == LATIN:
            return start
        start = end
    return -1
