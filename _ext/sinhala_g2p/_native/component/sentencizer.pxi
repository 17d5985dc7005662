"""The output that says which tokens start sentences, however the tokenizer cut them.

If a sentence starts inside a token, the next token is taken for its first.

Uses these names from the other fragments:
    token_texts.pxi: TokenSpan, gather_text, read_gathered_text, rows_end_of_token
"""

cimport cython
from libc.stdint cimport UINT32_MAX, int64_t, uint32_t

from sinhala_g2p._native.buffer cimport append
from sinhala_g2p._native.text cimport (
    LINE_BREAK,
    MARKUP_ITEM,
    SENTENCE,
    Engine,
    Output,
    RenderedText,
    Row,
    Table,
    first_row,
    last_row,
)

# The values of spaCy's SENT_START.
cdef enum:
    STARTS_SENTENCE_CODE = 1
    CONTINUES_SENTENCE_CODE = -1

STARTS_SENTENCE = STARTS_SENTENCE_CODE

# What one token leaves for the next to know.
cdef struct SentenceCursor:
    uint32_t sentence_start  # The offset at which the next sentence starts, or UINT32_MAX.
    bint has_late_start  # Whether a sentence has started inside a token, and so starts at the next.


@cython.final
cdef class SentenceStartOutput(Output):
    """Reads the tokens of a Doc or a span, and gives each its value of SENT_START."""

    def __cinit__(self):
        self.needs_boundaries = True
        self.needs_source = True

    def read(self, Engine engine not None, tokens, attributes, RenderedText rendered=None):
        """Return bytes that hold a signed integer of 64 bits for each token.

        The last three arguments are as for `TokenPacker.read`.
        """
        cdef Table table = gather_text(engine, tokens, attributes)
        read_gathered_text(engine, table, self, rendered)
        return engine.release_table(table, table.objects)

    cdef int consume(self, Table table) except -1 nogil:
        with gil:
            table.objects = list_sentence_starts(table)
        return 0


cdef bytes list_sentence_starts(Table table):
    """Return the value of SENT_START for each token in `table.spans`."""
    cdef const TokenSpan* tokens = <const TokenSpan*>table.spans.data
    cdef SentenceCursor cursor = SentenceCursor(0, False)
    cdef Row* row = first_row(&table.rows)
    cdef Row* end
    cdef Py_ssize_t index
    cdef int64_t value
    table.field.size = 0
    for index in range(table.spans.size // <Py_ssize_t>sizeof(TokenSpan)):
        end = rows_end_of_token(table, &tokens[index], row)
        if starts_sentence(&cursor, table, &tokens[index], row, end):
            value = STARTS_SENTENCE_CODE
        else:
            value = CONTINUES_SENTENCE_CODE
        append(&table.field, &value, sizeof(value))
        row = end
    return table.field.data[:table.field.size]


cdef inline bint starts_sentence(
    SentenceCursor* cursor, Table table, const TokenSpan* token, const Row* row, const Row* end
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
