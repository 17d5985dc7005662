"""The output that cuts a text into tokens, and finds their sentences and records in the same pass.

Each item is a token. As in spaCy's own tokenizer, one space belongs to the token before it, and any
further white space is a token of its own.

Uses these names from the other fragments:
    sentencizer.pxi: list_sentence_starts
    token_texts.pxi: TokenAttributes, TokenSpan, read_gathered_text, rows_end_of_token
    tokens.pxi: AtomRecord, TokenPacker, has_short_record, packed_records, start_packed_string
"""

cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcmp

from sinhala_g2p._native.arrays cimport buffer_address
from sinhala_g2p._native.buffer cimport append
from sinhala_g2p._native.text cimport (
    LINE_BREAK,
    Output,
    RenderedText,
    Row,
    Table,
    end_of_item,
    find_rendering,
    first_row,
    last_row,
    section_text,
)
from sinhala_g2p._native.utf8 cimport as_str
from sinhala_g2p._native.words cimport encode_utf8


@cython.final
cdef class TokenizedText:
    """All that one pass has found in a text, for the tokens that it cut the text into."""

    cdef readonly list orths  # spaCy's ID of each token's text.
    cdef readonly list spaces  # Whether a space follows each token.
    cdef readonly bytes sentence_starts  # As `SentenceStartOutput.read` gives them.
    cdef readonly tuple records  # As `TokenPacker.read` gives them.
    cdef bytes attributes  # A `TokenAttributes` for each token.

    # The arguments of `TokenOutput.read`, which its pass needs.
    cdef object add_string
    cdef bint adds_every_string

    def has_tokens(self, attributes):
        """Return whether an array of `TokenAttributes` has just the tokens of this text."""
        cdef const void* others = buffer_address(attributes, sizeof(uint64_t))
        cdef Py_ssize_t size = len(attributes) * sizeof(TokenAttributes)
        return size == len(self.attributes) and memcmp(others, <char*>self.attributes, size) == 0


@cython.final
cdef class TokenOutput(Output):
    """Reads a text with the engine of a packer, and makes a `TokenizedText`."""

    cdef TokenPacker packer

    def __cinit__(self, TokenPacker packer not None):
        self.needs_boundaries = True
        self.needs_syllables = True
        self.needs_source = True
        self.packer = packer

    def read(self, str text not None, RenderedText rendered, add_string, bint adds_every_string):
        """Return the `TokenizedText` of a text, which has a rendering if it is marked up.

        `add_string` adds a token's text to the vocabulary, and returns its ID. Most IDs are cached
        with the words' records, and it is not called for those unless `adds_every_string`.
        """
        cdef Table table = self.packer.engine.acquire_table(1, True)
        cdef TokenizedText tokenized = TokenizedText.__new__(TokenizedText)
        tokenized.add_string = add_string
        tokenized.adds_every_string = adds_every_string
        table.objects = tokenized
        table.has_limits = False
        encode_utf8(text, &table.input)
        start_packed_string(self.packer, table)
        read_gathered_text(self.packer.engine, table, self, rendered)
        return self.packer.engine.release_table(table, tokenized)

    cdef int consume(self, Table table) except -1 nogil:
        cut_into_tokens(table)
        self.packer.consume(table)
        with gil:
            describe_tokens(table.objects, self.packer, table)
        return 0


cdef int cut_into_tokens(Table table) except -1 nogil:
    """Fill `table.spans` with a `TokenSpan` for each item, and for white space between them."""
    cdef Row* row = first_row(&table.rows)
    cdef uint32_t position = 0
    table.spans.size = 0
    while row < last_row(&table.rows):
        if row.kind != LINE_BREAK:
            add_white_space(table, position, row.start)
            add_token(table, row.start, row.end)
            position = row.end
        row = end_of_item(row)
    return add_white_space(table, position, table.input.size)


cdef inline int add_token(Table table, uint32_t start, uint32_t end) except -1 nogil:
    """Add the text between two offsets as a token, unless it is empty."""
    cdef TokenSpan span = TokenSpan(start, end, False)
    if start < end:
        append(&table.spans, &span, sizeof(span))
    return 0


cdef inline int add_white_space(Table table, uint32_t start, uint32_t end) except -1 nogil:
    """Give a first space to the token before, and make the rest a token."""
    cdef TokenSpan* spans_end = <TokenSpan*>(table.spans.data + table.spans.size)
    if start < end and table.text[start] == c" " and table.spans.size > 0:
        (spans_end - 1).has_space = True
        start += 1
    return add_token(table, start, end)


cdef int describe_tokens(TokenizedText tokenized, TokenPacker packer, Table table) except -1:
    """Fill a `TokenizedText` from a table whose tokens have been cut and packed."""
    cdef const TokenSpan* tokens = <const TokenSpan*>table.spans.data
    cdef const TokenSpan* token
    cdef Row* row = first_row(&table.rows)
    cdef Row* end
    cdef AtomRecord* record
    cdef TokenAttributes attributes
    cdef Py_ssize_t index
    tokenized.records = packed_records(table)
    tokenized.sentence_starts = list_sentence_starts(table)
    tokenized.orths = []
    tokenized.spaces = []
    table.field.size = 0
    for index in range(table.spans.size // <Py_ssize_t>sizeof(TokenSpan)):
        token = &tokens[index]
        end = rows_end_of_token(table, token, row)
        record = NULL
        if has_short_record(table, token, row, end):
            record = <AtomRecord*>find_rendering(table, row.entry, packer.output_id)
        row = end

        if record != NULL and record.orth != 0 and not tokenized.adds_every_string:
            attributes.orth = record.orth
        else:
            text = as_str(section_text(table, token.start, token.end))
            attributes.orth = tokenized.add_string(text)
            if record != NULL:
                record.orth = attributes.orth
        attributes.has_space = token.has_space
        append(&table.field, &attributes, sizeof(attributes))
        tokenized.orths.append(attributes.orth)
        tokenized.spaces.append(token.has_space)
    tokenized.attributes = table.field.data[:table.field.size]
    return 0
