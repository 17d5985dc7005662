"""The output that shares a text's items among its tokens, however the tokenizer cut them.

An item goes to the token in which it starts. If `රු. 5` is one item and three tokens, the first
token gets all its spoken words and the other two get none. The result is the packed string that
`component.records` describes. It is built in UTF-16, which Python can take almost as it is.

Most tokens are exactly one atom, and then the record depends on nothing else. Such a record is made
once and kept with the atom's cache entry, so that most of a Doc's string is only copied.

Uses these names from the other fragments:
    marked_up_tokens.pxi: write_marked_up_tokens
    separators.pxi: append_without_separators, replace_separators, NEXT_FIELD_CODE, NEXT_PART_CODE,
        SPACE_AFTER_CODE
    token_texts.pxi: TokenSpan, gather_text, read_gathered_text, rows_end_of_token
"""

cimport cython
from libc.stdint cimport uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy

from sinhala_g2p._native.buffer cimport Buffer, append_byte, reserve
from sinhala_g2p._native.platform cimport CACHE_LINE, prefetch
from sinhala_g2p._native.text cimport (
    CONTINUES_ITEM,
    FIRST_EXPRESSION_KIND,
    FOREIGN_ITEM,
    HAS_PHONEMES,
    LINE_BREAK,
    MARKUP_ITEM,
    NEEDS_SPACE,
    NO_KIND,
    NO_SPACE,
    PUNCTUATION_ITEM,
    CacheEntry,
    Engine,
    Output,
    RenderedText,
    Row,
    RunningText,
    Syllabifier,
    Table,
    cache_rendering,
    find_rendering,
    first_row,
    hash_of,
    is_as_written,
    key_of,
    last_row,
    new_output_id,
    output_of,
    section_text,
    spoken_of,
    write_white_space,
)
from sinhala_g2p._native.utf8 cimport Text, append_text, as_text, text_from
from sinhala_g2p._native.words cimport SYLLABLE_MARK, as_str_from_utf16, is_mark, append_utf16

cdef enum:
    CODE_UNIT_SIZE = 2  # The bytes in one code unit of UTF-16.
    MAX_KINDS = 64  # The grammar's masks of kinds have so many bits.

# The text fields of a full record that follow its marked phonemes, in their stored order.
cdef enum RecordField:
    SPOKEN_FIELD
    OUTPUT_FIELD
    NORMALIZED_FIELD

# The header of the cached record of a token that is exactly one atom. Two parts follow it in
# UTF-16, the token's text and its fields, each with its leading NEXT_PART. Sizes are in bytes.
cdef struct AtomRecord:
    uint32_t output_id  # The ID of the output that made it. `find_rendering` expects this first.
    uint32_t text_size  # The size of the text, with its NEXT_PART.
    uint32_t fields_size  # The size of the fields, with their NEXT_PART.
    uint32_t marked_size  # The size of the first field, the marked phonemes.
    uint64_t orth  # spaCy's ID of the text, or 0 until tokenizer.pxi has asked for it.


@cython.final
cdef class TokenPacker(Output):
    """Reads the tokens of a Doc, and packs their records into one string."""

    cdef Engine engine
    # These two know what `phonemize` and `normalize` write between words.
    cdef RunningText phonemes
    cdef RunningText normalized
    cdef Syllabifier syllabifier
    cdef bytes header  # What every packed string starts with, in UTF-8.
    cdef Text kind_names[MAX_KINDS]  # [Row.kind]: the name that users see
    cdef list owners  # Keeps alive what `kind_names` points into.
    cdef uint32_t output_id  # Tells this output's cached records from those of other outputs.

    def __cinit__(
        self,
        Engine engine not None,
        RunningText phonemes not None,
        RunningText normalized not None,
        Syllabifier syllabifier not None,
        str header not None,
        tuple kinds not None,
        *,
        bint is_marked_up=False,
    ):
        self.needs_boundaries = is_marked_up
        self.needs_whole_text = True
        self.needs_syllables = True
        self.needs_source = True
        self.engine = engine
        self.phonemes = phonemes
        self.normalized = normalized
        self.syllabifier = syllabifier
        self.header = header.encode()
        self.owners = [kind.encode() for kind in kinds[:MAX_KINDS]]
        for index, name in enumerate(self.owners):
            self.kind_names[index] = as_text(name)
        self.output_id = new_output_id()

    def read(self, tokens, attributes, RenderedText rendered=None):
        """Return the tokens' packed string, its hash in hexadecimal, and the count of unsaid items.

        Each token has a `text`, and `attributes` is an array with the `TokenAttributes` of each.
        If the packer `is_marked_up`, `rendered` is the visible text of the same tokens.
        """
        cdef Table table = gather_text(self.engine, tokens, attributes)
        start_packed_string(self, table)
        read_gathered_text(self.engine, table, self, rendered)
        return self.engine.release_table(table, packed_records(table))

    cdef int consume(self, Table table) except -1 nogil:
        """Write each token's record, from the rows that start before the token ends."""
        cdef const TokenSpan* token = <const TokenSpan*>table.spans.data
        cdef const TokenSpan* tokens_end = <const TokenSpan*>(table.spans.data + table.spans.size)
        cdef Row* row = first_row(&table.rows)
        cdef Row* end
        if table.has_source_offsets:
            return write_marked_up_tokens(self, table)
        prefetch_atom_records(table)
        while token < tokens_end:
            end = rows_end_of_token(table, token, row)
            if has_short_record(table, token, row, end):
                copy_atom_record(&table.out, atom_record(self, table, row.entry), token.has_space)
            else:
                write_token_text(table, token)
                write_marked_field(self, table, row, end)
                write_other_fields(self, table, token, row, end)
            token += 1
            row = end
        return 0


cdef inline int start_packed_string(TokenPacker packer, Table table) except -1:
    return append_utf16(as_text(packer.header), &table.out)


cdef tuple packed_records(Table table):
    """Return a table's finished packed string, its hash, and the count of unsaid items."""
    cdef Text packed = text_from(&table.out, 0)
    return as_str_from_utf16(packed), f"{hash_of(packed, 0):x}", table.unsaid


cdef inline void prefetch_atom_records(Table table) noexcept nogil:
    """Start to load the cached record of every row, so that the waits for memory overlap."""
    cdef Row* row = first_row(&table.rows)
    cdef const char* record
    while row < last_row(&table.rows):
        record = table.cache.storage.arena + row.entry.rendering
        prefetch(record)
        prefetch(record + CACHE_LINE)
        row += 1


cdef inline bint has_short_record(
    Table table, const TokenSpan* token, const Row* row, const Row* end
) noexcept nogil:
    """Return whether a token is exactly one word or mark, which is read as it is written."""
    if end != row + 1 or row.start != token.start or row.end != token.end:
        return False
    if row.entry.spoken_end:
        return False
    if row.kind == PUNCTUATION_ITEM:
        return row.entry.output_size > 0 and is_as_written(table, row)
    cdef bint is_word = row.kind < FIRST_EXPRESSION_KIND and row.flags & HAS_PHONEMES
    return is_word and is_as_written(table, row)


cdef inline int append_code_unit(Buffer* out, uint16_t code_unit) except -1 nogil:
    (<uint16_t*>reserve(out, CODE_UNIT_SIZE))[0] = code_unit
    out.size += CODE_UNIT_SIZE
    return 0


cdef inline int copy_atom_record(
    Buffer* out, const AtomRecord* record, bint has_space
) except -1 nogil:
    """Append a cached record to the packed string, with the mark of any space after its token."""
    cdef const char* text = <const char*>(record + 1)
    append_text(out, Text(text, record.text_size))
    if has_space:
        append_code_unit(out, SPACE_AFTER_CODE)
    return append_text(out, Text(text + record.text_size, record.fields_size))


cdef inline Text marked_field_of(const AtomRecord* record) noexcept nogil:
    """Return the marked phonemes of a cached record, in UTF-16."""
    cdef const char* fields = <const char*>(record + 1) + record.text_size
    return Text(fields + CODE_UNIT_SIZE, record.marked_size)


cdef int write_token_text(Table table, const TokenSpan* token) except -1 nogil:
    """Write the part that holds a token's text, and open the part that holds its fields."""
    cdef Buffer* utf8 = &table.spoken
    utf8.size = 0
    append_byte(utf8, NEXT_PART_CODE)
    append_without_separators(utf8, section_text(table, token.start, token.end))
    if token.has_space:
        append_byte(utf8, SPACE_AFTER_CODE)
    append_byte(utf8, NEXT_PART_CODE)
    return append_utf16(text_from(utf8, 0), &table.out)


cdef int write_marked_field(TokenPacker packer, Table table, Row* row, Row* end) except -1 nogil:
    """Write the marked phonemes of the words in these rows, with a syllable mark between words."""
    cdef Py_ssize_t start = table.out.size
    while row < end:
        if row.flags & HAS_PHONEMES:
            if table.out.size > start:
                append_code_unit(&table.out, SYLLABLE_MARK)
            append_text(&table.out, marked_field_of(atom_record(packer, table, row.entry)))
        row += 1
    return 0


cdef int write_other_fields(
    TokenPacker packer, Table table, const TokenSpan* token, const Row* row, const Row* end
) except -1 nogil:
    """Write the fields of a full record that follow its marked phonemes."""
    cdef Buffer* utf8 = &table.spoken
    cdef Py_ssize_t start
    cdef RecordField field
    utf8.size = 0
    for field in range(SPOKEN_FIELD, NORMALIZED_FIELD + 1):
        append_byte(utf8, NEXT_FIELD_CODE)
        start = utf8.size
        if field == SPOKEN_FIELD:
            append_spoken_words(row, end, utf8)
        elif field == OUTPUT_FIELD:
            append_running_text(packer.phonemes, table, token, row, end, utf8)
        else:
            append_running_text(packer.normalized, table, token, row, end, utf8)
        replace_separators(utf8, start)
    # If the latest item goes on past the token, the space after the token is inside that item.
    append_flag(utf8, (end - 1).end > token.end)
    append_byte(utf8, NEXT_FIELD_CODE)  # Plain text does not store where sentences start.
    append_kind(packer, token, row, end, utf8)
    return append_utf16(text_from(utf8, 0), &table.out)


cdef inline int append_flag(Buffer* utf8, bint is_set) except -1 nogil:
    """Append a field that is true or false."""
    append_byte(utf8, NEXT_FIELD_CODE)
    return append_byte(utf8, c"1" if is_set else c"0")


cdef int append_kind(
    TokenPacker packer, const TokenSpan* token, const Row* row, const Row* end, Buffer* utf8
) except -1 nogil:
    """Append a field with the kind of a token, as `records.kind_of_several` chooses it."""
    cdef int kind = NO_KIND
    if (row - 1).end > token.start:  # An item that started earlier goes on into the token.
        row -= 1
    while row < end and kind in (NO_KIND, PUNCTUATION_ITEM, MARKUP_ITEM):
        if row.kind != LINE_BREAK and not (row.kind == MARKUP_ITEM and kind != NO_KIND):
            kind = row.kind
        row += 1
    append_byte(utf8, NEXT_FIELD_CODE)
    return append_text(utf8, packer.kind_names[kind])


cdef int append_spoken_words(const Row* row, const Row* end, Buffer* out) except -1 nogil:
    """Append the words that these rows say, with a space between them."""
    cdef Py_ssize_t start = out.size
    while row < end:
        if row.flags & HAS_PHONEMES:
            if out.size > start:
                append_byte(out, c" ")
            append_text(out, spoken_of(row.entry))
        row += 1
    return 0


cdef int append_running_text(
    RunningText running_text,
    Table table,
    const TokenSpan* token,
    const Row* row,
    const Row* end,
    Buffer* out,
) except -1 nogil:
    """Append a token's share of what `phonemize` or `normalize` writes.

    A space that is added to set an expression apart belongs to the expression, on either side.
    """
    cdef uint32_t position = max(token.start, (row - 1).end)  # How far the input has been written.
    cdef Text text
    while row < end:
        if row.flags & CONTINUES_ITEM:
            if row.gap != NO_SPACE:
                append_byte(out, c" ")
        elif row.flags & NEEDS_SPACE and row.kind >= FIRST_EXPRESSION_KIND:
            append_byte(out, c" ")
        else:
            write_white_space(running_text, section_text(table, position, row.start), out)
        if not (row.kind == FOREIGN_ITEM and running_text.drops_foreign):
            text = output_of(row.entry) if running_text.has_phonemes else spoken_of(row.entry)
            append_text(out, text)
        position = row.end
        row += 1
        if row.flags & NEEDS_SPACE and row.kind < FIRST_EXPRESSION_KIND:
            append_byte(out, c" ")
    return write_white_space(
        running_text, section_text(table, position, max(position, token.end)), out
    )


cdef inline const AtomRecord* atom_record(
    TokenPacker packer, Table table, CacheEntry* entry
) except NULL nogil:
    """Return the record of a token that is exactly this atom. It is valid until the next call."""
    cdef const AtomRecord* cached = <const AtomRecord*>find_rendering(
        table, entry, packer.output_id
    )
    if cached != NULL:
        return cached
    build_atom_record(packer, table, entry)
    return <const AtomRecord*>cache_rendering(table, entry)


cdef int build_atom_record(TokenPacker packer, Table table, CacheEntry* entry) except -1 nogil:
    """Build an atom's `AtomRecord` and its two parts in `table.field`, ready to be cached."""
    cdef Buffer* record = &table.field
    cdef Buffer* utf8 = &table.spoken
    cdef AtomRecord header
    cdef Py_ssize_t fields_start, marked_size
    header.output_id = packer.output_id
    header.marked_size = 0
    header.orth = 0
    record.size = sizeof(AtomRecord)

    append_code_unit(record, NEXT_PART_CODE)
    append_as_utf16(record, key_of(entry), utf8)
    header.text_size = record.size - sizeof(AtomRecord)

    fields_start = record.size
    append_code_unit(record, NEXT_PART_CODE)
    if entry.flags & HAS_PHONEMES:
        packer.syllabifier.write(table, entry, &marked_size)
        append_as_utf16(record, Text(table.phonemes.data, marked_size), utf8)
        header.marked_size = record.size - fields_start - CODE_UNIT_SIZE
        if not equals_without_marks(output_of(entry), text_from(utf8, 0)):
            append_code_unit(record, NEXT_FIELD_CODE)
            append_as_utf16(record, output_of(entry), utf8)
    header.fields_size = record.size - fields_start
    memcpy(record.data, &header, sizeof(AtomRecord))
    return 0


cdef inline int append_as_utf16(Buffer* out, Text text, Buffer* utf8) except -1 nogil:
    """Append text as UTF-16 with its separators replaced, and leave the same in `utf8` as UTF-8."""
    utf8.size = 0
    append_without_separators(utf8, text)
    return append_utf16(text_from(utf8, 0), out)


cdef inline bint equals_without_marks(Text output, Text marked) noexcept nogil:
    """Return whether `output` is just the phonemes of `marked`, with nothing between them."""
    cdef Py_ssize_t position
    cdef Py_ssize_t matched = 0
    for position in range(marked.size):
        if is_mark(marked.start[position]):
            continue
        if matched == output.size or output.start[matched] != marked.start[position]:
            return False
        matched += 1
    return matched == output.size
