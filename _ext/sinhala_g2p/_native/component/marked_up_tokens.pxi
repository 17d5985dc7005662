"""Writes the records of a Doc whose text is marked up.

The white space between its tokens is not that of the visible text: `<p>a</p> <b>b</b>` has a line
break, and `a<break/>b` has a space. So each row writes its own gap, and a token keeps the space
after it only where the visible text has one there. Each record also says whether its token starts
a sentence, since a part of the Doc could not be parsed to find that out.

Uses these names from the other fragments:
    sentencizer.pxi: SentenceCursor, starts_sentence
    separators.pxi: replace_separators, NEXT_FIELD_CODE
    token_texts.pxi: TokenSpan, rows_end_of_token
    tokens.pxi: RecordField, TokenPacker, append_flag, append_kind, append_spoken_words,
        write_marked_field, write_token_text
"""

from sinhala_g2p._native.buffer cimport Buffer, append_byte
from sinhala_g2p._native.text cimport (
    FOREIGN_ITEM,
    MARKUP_ITEM,
    NEEDS_SPACE,
    NO_SPACE,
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


cdef int write_marked_up_tokens(TokenPacker packer, Table table) except -1 nogil:
    """Write each token's record, from the rows that start before the token ends."""
    cdef const TokenSpan* token = <const TokenSpan*>table.spans.data
    cdef const TokenSpan* tokens_end = <const TokenSpan*>(table.spans.data + table.spans.size)
    cdef Row* row = first_row(&table.rows)
    cdef Row* end
    cdef MarkedUpCursor cursor = MarkedUpCursor(skip_markup(row), False)
    cdef SentenceCursor sentences = SentenceCursor(0, False)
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
        append_flag(&table.spoken, starts_sentence(&sentences, table, token, row, end))
        append_kind(packer, token, row, end, &table.spoken)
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
