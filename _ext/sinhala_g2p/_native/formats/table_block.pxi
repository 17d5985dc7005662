"""Takes one column out of a block of a table's rows, and puts results back, without the GIL.

This is the fast path, and it accepts only blocks in which every row is blank or fits the table.
`sinhala_g2p/corpus/records/columns.py` reads any other block, and names its errors. It also reads
or writes the few rows whose cell may be a spreadsheet's formula, or would make the row look blank.

Uses these names from the other fragments:
    escaper.pxi: first_byte_of
    json_syntax.pxi: FIRST_HIGH_SURROGATE, LAST_SURROGATE
    packed_texts.pxi: PackedView, append_offset, copy_to_bytes, packed_text_at, view_packed_texts
    table_syntax.pxi: Dialect, RowExtent, append_quoted, append_unquoted, as_dialect, find_byte,
        has_byte, measure_row, needs_quotes, quote_escape, split_row
"""

cimport cython
from libc.stdint cimport uint8_t, uint32_t

from sinhala_g2p._native.buffer cimport (
    Buffer,
    append,
    append_byte,
    free_buffer,
    init_buffer,
    reserve,
)
from sinhala_g2p._native.platform cimport is_white_space
from sinhala_g2p._native.utf8 cimport (
    MALFORMED,
    Text,
    append_text,
    as_str,
    as_text,
    decode_utf8,
    starts_with,
    text_equals,
    text_from,
)
from sinhala_g2p._native.words cimport encode_utf8

# Where the result of one row goes.
cdef struct RowSlot:
    Text row  # Without its last line feed.
    Text replaced  # The cell that the result replaces, or else no bytes at the row's end.
    Py_ssize_t added_cells  # How many cells the row must gain to have the result's column.
    char text_escape  # The `quote_escape` of the cell with the text.


@cython.final
cdef class TableBlock:
    """Holds whole rows, with the text of one column in each and the slot for `result_column`.

    If `is_ordinary`, then `data` and `offsets` are the packed texts of the rows that are not blank.
    Their UTF-8 is left for the engine to check. Otherwise the block is of no use.

    formula_signs  The characters that a formula can start with.
    guarded_marks  A result needs no guard unless it has one of these characters.
    parse_row      A function that returns the `TableRecord` of a row. Calling it takes the GIL.
    """

    cdef readonly bint is_ordinary
    cdef readonly bytes data
    cdef readonly bytes offsets
    cdef readonly bytes lines_before  # For each text, the block's lines above its row, in 32 bits.

    cdef Dialect dialect
    cdef Py_ssize_t text_column
    cdef Py_ssize_t result_column
    cdef uint8_t may_start_formula[256]  # Indexed by the first byte of a character.
    cdef uint8_t may_be_guarded_mark[256]  # Indexed in the same way.
    cdef object parse_row

    cdef Buffer rows  # A copy of the input, with padding after it.
    cdef Buffer slots  # A `RowSlot` for each text.
    cdef Buffer out  # First the texts, and later the rows with their results.
    cdef Buffer text_offsets
    cdef Buffer line_offsets
    cdef Buffer scratch  # First the cells of one row, and later a copy of the results.

    def __cinit__(
        self,
        bytes rows not None,
        dialect,
        size_t text_column,
        size_t result_column,
        *,
        str formula_signs not None,
        str guarded_marks not None,
        parse_row,
    ):
        init_buffer(&self.rows)
        init_buffer(&self.slots)
        init_buffer(&self.out)
        init_buffer(&self.text_offsets)
        init_buffer(&self.line_offsets)
        init_buffer(&self.scratch)
        self.dialect = as_dialect(dialect)
        self.text_column = text_column
        self.result_column = result_column
        self.parse_row = parse_row
        for sign in formula_signs:
            self.may_start_formula[first_byte_of(sign)] = True
        for mark in guarded_marks:
            self.may_be_guarded_mark[first_byte_of(mark)] = True
        cdef Text rows_text = as_text(rows)
        if rows.endswith(b"\n"):
            with nogil:
                append_text(&self.rows, rows_text)
                self.is_ordinary = parse_rows(self)
        if not self.is_ordinary:
            self.out.size = self.text_offsets.size = self.line_offsets.size = self.slots.size = 0
        self.data = copy_to_bytes(&self.out)
        self.offsets = copy_to_bytes(&self.text_offsets)
        self.lines_before = copy_to_bytes(&self.line_offsets)

    def __dealloc__(self):
        free_buffer(&self.rows)
        free_buffer(&self.slots)
        free_buffer(&self.out)
        free_buffer(&self.text_offsets)
        free_buffer(&self.line_offsets)
        free_buffer(&self.scratch)

    def with_results(self, bytes data not None, bytes offsets not None):
        """Return the rows with these packed results in their slots."""
        cdef PackedView results = view_packed_texts(data, offsets)
        if results.count * sizeof(RowSlot) != <size_t>self.slots.size:
            raise ValueError("there is not one result for each text")
        # Decoding reads a little past a text, so the results are given padding.
        self.scratch.size = 0
        append_text(&self.scratch, as_text(data))
        results.data = self.scratch.data

        cdef const RowSlot* slots = <const RowSlot*>self.slots.data
        cdef const char* unwritten = self.rows.data  # Line feeds and blank rows are copied.
        cdef Py_ssize_t index
        self.out.size = 0
        with nogil:
            for index in range(results.count):
                append(&self.out, unwritten, slots[index].row.start - unwritten)
                append_row(self, &slots[index], packed_text_at(results, index))
                unwritten = slots[index].row.start + slots[index].row.size
            append(&self.out, unwritten, self.rows.data + self.rows.size - unwritten)
        return copy_to_bytes(&self.out)


cdef bint is_valid_utf8(const char* position, const char* end) noexcept nogil:
    """Return whether Python would decode some bytes. Three past their end must be readable."""
    cdef uint32_t code_point
    while position < end:
        position = decode_utf8(position, &code_point)
        if code_point == MALFORMED or FIRST_HIGH_SURROGATE <= code_point <= LAST_SURROGATE:
            return False
    return True


cdef bint parse_rows(TableBlock block) except -1 nogil:
    """Find the text and the slot of each row. Return whether every row is blank or ordinary."""
    cdef const char* end = block.rows.data + block.rows.size
    cdef const char* position = block.rows.data
    cdef Py_ssize_t line_count = 0
    cdef RowExtent extent
    cdef RowSlot slot
    reserve(&block.out, block.rows.size)
    append_offset(&block.text_offsets, 0)
    while position < end:
        extent = measure_row(block.dialect, position, end)
        if extent.end == NULL:
            return False
        slot.row = Text(position, extent.end - 1 - position)
        if not is_blank_row(block.dialect, slot.row):
            if not parse_table_row(block, &slot):
                return False
            append(&block.slots, &slot, sizeof(RowSlot))
            append_offset(&block.text_offsets, block.out.size)
            append_offset(&block.line_offsets, line_count)
        while position < extent.end:
            position = find_byte(position, extent.end, c"\n") + 1
            line_count += 1
    return True


cdef bint is_blank_row(Dialect dialect, Text row) noexcept nogil:
    """Return whether a row has nothing but spaces, tabs and delimiters."""
    cdef Py_ssize_t index
    for index in range(row.size):
        if row.start[index] not in (c" ", c"\t", dialect.delimiter):
            return False
    return True


cdef bint parse_table_row(TableBlock block, RowSlot* slot) except -1 nogil:
    """Append a row's text to the block's, and fill its slot. Return whether it is ordinary.

    An ordinary row has the text's column, is no wider than the table, and has no byte order mark.
    """
    cdef Dialect dialect = block.dialect
    cdef const char* row_end = slot.row.start + slot.row.size
    cdef Py_ssize_t count = split_row(dialect, slot.row, &block.scratch)
    cdef Text* cells = <Text*>block.scratch.data
    if count <= block.text_column or starts_with(slot.row, Text(b"\xef\xbb\xbf", 3)):
        return False
    cdef Text* text_cell = &cells[block.text_column]
    if has_extra_cells(dialect, cells, count):
        if dialect.is_csv or block.text_column != dialect.width - 1:
            return False
        # With no quotes to protect it, text in the last column keeps its own bars and tabs.
        text_cell.size = row_end - text_cell.start
        count = dialect.width

    slot.added_cells = max(block.result_column + 1 - count, <Py_ssize_t>0)
    slot.replaced = Text(row_end, 0) if slot.added_cells else cells[block.result_column]
    slot.text_escape = quote_escape(dialect, text_cell[0])
    if not is_valid_around_text(slot, text_cell[0]):
        return False
    return append_cell_text(block, slot, text_cell[0])


cdef bint is_valid_around_text(const RowSlot* slot, Text text_cell) noexcept nogil:
    """Return whether a row is valid UTF-8, as far as the engine will not see that in its text."""
    cdef const char* row_end = slot.row.start + slot.row.size
    cdef const char* cell_end = text_cell.start + text_cell.size
    if slot.text_escape and (cell_end - 1)[0] != c'"':  # Its last quote could be inside a letter.
        return is_valid_utf8(slot.row.start, row_end)
    return is_valid_utf8(slot.row.start, text_cell.start) and is_valid_utf8(cell_end, row_end)


cdef bint has_extra_cells(Dialect dialect, const Text* cells, Py_ssize_t count) noexcept nogil:
    """Return whether any cell past the table's width is not empty."""
    cdef Py_ssize_t index
    for index in range(dialect.width, count):
        if cells[index].size:
            return True
    return False


cdef bint append_cell_text(TableBlock block, const RowSlot* slot, Text cell) except -1 nogil:
    """Append the text of a written cell, without quotes and guards. Return whether it could be."""
    if block.dialect.width == 1 and text_equals(cell, Text(b'""', 2)):
        return True  # A table of one column writes an empty cell so, even if it does not quote.
    cdef Py_ssize_t start = block.out.size
    append_unquoted(&block.out, cell, slot.text_escape)
    cdef Text text = text_from(&block.out, start)
    if has_byte(text, c"'") and may_have_formula(block, text):
        if not is_valid_utf8(cell.start, cell.start + cell.size):
            return False
        block.out.size = start
        with gil:
            encode_utf8(block.parse_row(as_str(slot.row)).text, &block.out)
    return True


cdef int append_row(TableBlock block, const RowSlot* slot, Text result) except -1 nogil:
    """Append one row with a result in its slot, and without its last line feed."""
    cdef Dialect dialect = block.dialect
    cdef Buffer* out = &block.out
    cdef const char* result_end = result.start + result.size
    cdef bint is_only_cell = slot.replaced.size == slot.row.size
    cdef bint may_look_blank = is_only_cell and skip_lead_in(result.start, result_end) == result_end
    if may_look_blank or (may_have_formula(block, result) and may_have_guarded_mark(block, result)):
        with gil:
            return encode_utf8(block.parse_row(as_str(slot.row)).with_result(as_str(result)), out)

    # Among tabs or bars, the result is quoted if the text was, and in the same way.
    cdef char escape = 0 if dialect.is_csv else slot.text_escape
    if not escape and (dialect.is_csv or dialect.is_quoted) and needs_quotes(dialect, result):
        escape = c'"'
    append(out, slot.row.start, slot.replaced.start - slot.row.start)
    for _ in range(slot.added_cells):
        append_byte(out, dialect.delimiter)
    append_quoted(out, result, escape)
    cdef const char* rest = slot.replaced.start + slot.replaced.size
    return append(out, rest, slot.row.start + slot.row.size - rest)


cdef bint may_have_formula(TableBlock block, Text text) noexcept nogil:
    """Return whether a formula may start in a text, at its start or after a delimiter.

    In CSV a text with a delimiter is always quoted, so there only its start counts.
    """
    cdef const char* end = text.start + text.size
    cdef const char* position = text.start
    while position < end:
        position = skip_lead_in(position, end)
        if position < end and block.may_start_formula[<uint8_t>position[0]]:
            return True
        if block.dialect.is_csv:
            break
        position = find_byte(position, end, block.dialect.delimiter) + 1
    return False


cdef bint may_have_guarded_mark(TableBlock block, Text text) noexcept nogil:
    """Return whether a text may have one of the `guarded_marks`. `- Hello` has none."""
    cdef Py_ssize_t index
    for index in range(text.size):
        if block.may_be_guarded_mark[<uint8_t>text.start[index]]:
            return True
    return False


cdef const char* skip_lead_in(const char* position, const char* end) noexcept nogil:
    """Skip what can come before a formula's sign: white space, controls, quotes and apostrophes."""
    cdef const char* following
    cdef uint32_t code_point
    while position < end:
        following = decode_utf8(position, &code_point)
        if code_point > c" " and code_point not in (c'"', c"'") and not is_white_space(code_point):
            return position
        position = following
    return end
