"""Finds text that is typed in a legacy font, and makes it foreign as a whole.

A legacy font draws a script's letters in the places of ASCII, so its text looks like
"Y%S ,xld". Read atom by atom, the digits and the marks in it would be pronounced.

Text is judged a passage at a time. A token is the text between two pieces of white space, and a
passage is as many tokens of a line as have no Indic character. `FontIdentifier` gives the verdict.

The scanner asks only at the first Latin letters of each passage, so other text costs nothing. Two
marks of Latin-1 in a row count as such letters, since they can be a whole word of TSCII.

Uses these names from the other fragments:
    cache.pxd.pxi: CacheEntry
    scanner.pxd.pxi: ScanPosition, Scanner
    scanner.pxi: add_scanned_row, entry_of_span
    table.pxd.pxi: Row, Table, first_row, last_row
"""

from libc.stdint cimport uint8_t

from sinhala_g2p._native.buffer cimport Buffer
from sinhala_g2p._native.utf8 cimport Text, previous_code_point
from sinhala_g2p._native.words cimport (
    INDIC_LEAD_BYTE,
    JOIN_BITS,
    LATIN,
    UNSAID,
    Category,
    FontVerdict,
    next_token,
    separator_size,
    whitespace_size,
)

cdef enum:
    MAX_LEGACY_ITEM_SIZE = 1 << 12  # In bytes. A longer passage becomes several items.
    LATIN_1_MARK_LEAD_BYTE = 0xC2  # In UTF-8, the first of the two bytes of U+0080 to U+00BF.

cdef struct Passage:
    Text text
    bint is_whole_line
    Py_ssize_t limit  # The offset of the line break or the Indic character that comes after it.


cdef inline bint may_be_legacy(const char* atom, Category category) noexcept nogil:
    """Return whether an atom is one at which the scanner asks about legacy fonts."""
    if category == LATIN:
        return True
    return <uint8_t>atom[0] == LATIN_1_MARK_LEAD_BYTE and <uint8_t>atom[2] == LATIN_1_MARK_LEAD_BYTE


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
    if scanner.fonts is None:
        return False
    cdef Passage passage = find_passage(text, latin_start)
    table.fonts_checked_to = passage.limit
    cdef FontVerdict verdict = scanner.fonts.identify(passage.text, passage.is_whole_line)
    if verdict.font == 0:
        return False
    if table.legacy_font == 0:
        table.legacy_font = verdict.font
    if verdict.is_certain:
        table.certain_fonts |= 1ULL << verdict.font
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
        if may_be_legacy(text.start + start, category):
            return start
        start = end
    return -1
