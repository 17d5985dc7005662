"""Writes the records of a Doc whose text is marked up.

The white space between its tokens is not that of the visible text: `<p>a</p> <b>b</b>` has a line
break, and `a<break/>b` has a space. So each row writes its own gap, and a token keeps the space
after it only where the visible text has one there. Each record also says whether its token starts
a sentence, since a part of the Doc could not be parsed to find that out.

Uses these names from the other fragments:
    separators.pxi: replace_separators, NEXT_FIELD_CODE
    token_texts.pxi: TokenSpan
    tokens.pxi: RecordField, TokenPacker, append_flag, append_spoken_words, rows_end_of_token,
        write_marked_field, write_token_text
"""

from libc.stdint cimport UINT32_MAX, uint32_t

from sinhala_g2p._native.buffer cimport Buffer, append_byte
from sinhala_g2p._native.text cimport (
    FOREIGN_ITEM,
    LINE_BREAK,
    MARKUP_ITEM,
    NEEDS_SPACE,
    NO_SPACE,
    SENTENCE,
    Row,
    Table,
    first_row,
    last_row,
    output_of,
    spoken_of,
)
from sinhala_g2p._native.utf8 cimport Text, append_text, text_from
from sinhala_g2p._native.words cimport append_utf16

# What one token leaves for the next to know.
cdef struct MarkedUpCursor:
    const Row* next_visible  # The first row still to be written that is not markup.
    bint has_written_space  # Whether an earlier token's own space is the one before that row.
    uint32_t sentence_start  # The offset at which the next sentence starts, or UINT32_MAX.
    bint has_late_start  # Whether a sentence has started inside a token, and so starts at the next.


cdef int write_marked_up_tokens(TokenPacker packer, Table table) except -1 nogil:
    """Write each token's record, from the rows that start before the token ends."""
    cdef const TokenSpan* token = <const TokenSpan*>table.spans.data
    cdef const TokenSpan* tokens_end = <const TokenSpan*>(table.spans.data + table.spans.size)
    cdef Row* row = first_row(&table.rows)
    cdef Row* end
    cdef MarkedUpCursor cursor = MarkedUpCursor(skip_markup(row), False, 0, False)
    while token < tokens_end:
        # A line break at the very end takes up none of the source, and goes to the last token.
        end = rows_end_of_token(table, token, row)
        if token + 1 == tokens_end:
            end = last_row(&table.rows)
        write_token_text(table, token)
        write_marked_field(packer, table, row, end)

        table.spoken.size = 0
        append_visible_fields(packer, row, end, cursor.has_written_space, &table.spoken)
        append_flag(&table.spoken, not keeps_space(&cursor, token, end))
        append_flag(&table.spoken, starts_sentence(&cursor, table, token, row, end))
        append_utf16(text_from(&table.spoken, 0), &table.out)
        token += 1
        row = end
    return 0


cdef inline const Row* skip_markup(const Row* row) noexcept nogil:
    while row.kind == MARKUP_ITEM:
        row += 1
    return row


cdef inline bint follows_space(const Row* row) noexcept nogil:
    return row.gap != NO_SPACE or row.flags & NEEDS_SPACE


cdef int append_visible_fields(
    TokenPacker packer, const Row* first, const Row* end, bint has_written_space, Buffer* out
) except -1 nogil:
    """Append the spoken words of some rows, and their shares of the two kinds of running text."""
    cdef const Row* first_visible = first
    while first_visible < end and first_visible.kind == MARKUP_ITEM:
        first_visible += 1
    cdef const Row* row
    cdef Py_ssize_t start
    cdef RecordField field
    cdef Text text
    for field in range(SPOKEN_FIELD, NORMALIZED_FIELD + 1):
        append_byte(out, NEXT_FIELD_CODE)
        start = out.size
        row = first_visible
        if field == SPOKEN_FIELD:
            append_spoken_words(row, end, out)
            row = end
        while row < end:
            if follows_space(row) and not (row == first_visible and has_written_space):
                append_byte(out, c" ")
            if not (row.kind == FOREIGN_ITEM and packer.phonemes.drops_foreign):
                text = output_of(row.entry) if field == OUTPUT_FIELD else spoken_of(row.entry)
                append_text(out, text)
            row += 1
        replace_separators(out, start)
    return 0


cdef inline bint keeps_space(
    MarkedUpCursor* cursor, const TokenSpan* token, const Row* end
) noexcept nogil:
    """Return whether the space after a token is part of the running text, and note it if so."""
    if cursor.next_visible < end:
        cursor.next_visible = skip_markup(end)
        cursor.has_written_space = False
    if not token.has_space or cursor.has_written_space or (end - 1).end > token.end:
        return False
    cursor.has_written_space = follows_space(cursor.next_visible)
    return cursor.has_written_space


cdef inline bint starts_sentence(
    MarkedUpCursor* cursor, Table table, const TokenSpan* token, const Row* row, const Row* end
) noexcept nogil:
    """Return whether a token is the first of a sentence, and note any that its rows end."""
    cdef bint is_first = cursor.has_late_start or token.start >= cursor.sentence_start
    cursor.has_late_start = False
    if token.start >= cursor.sentence_start:
        cursor.sentence_start = UINT32_MAX
    while row < end:
        if row.boundary == SENTENCE:
            cursor.has_late_start |= cursor.sentence_start != UINT32_MAX
            cursor.sentence_start = start_of_sentence_after(table, row)
        row += 1
    return is_first


cdef uint32_t start_of_sentence_after(Table table, const Row* last) noexcept nogil:
    """Return the offset at which the sentence after a row starts, or UINT32_MAX if there is none.

    Markup that touches the end of a sentence belongs to it, and any other to the next one.
    """
    cdef const Row* row = last + 1
    cdef uint32_t start = UINT32_MAX
    while row < last_row(&table.rows):
        if row.kind not in (LINE_BREAK, MARKUP_ITEM):
            return min(start, row.start)
        if row.kind == MARKUP_ITEM and row.start > last.end:
            start = min(start, row.start)
        row += 1
    return UINT32_MAX
