"""The output of `phonemize` and `normalize`: the text with its punctuation and spacing in place.

For each row it writes the white space before it, and then the entry's output for phonemes, or the
entry's spoken form for normalised text.

Uses these names from the other fragments:
    cache.pxd.pxi: output_of, spoken_of
    layout.pxd.pxi: Layout
    output.pxd.pxi: Output
    table.pxd.pxi: Row, Table, first_row, last_row, section_text, FOREIGN_ITEM, NEEDS_SPACE,
        NO_SPACE, ONE_SPACE, PREFETCH_ROWS
"""

cimport cython
from libc.stdint cimport uint32_t
from libc.string cimport memcpy

from sinhala_g2p._native.buffer cimport Buffer, append_byte, reserve
from sinhala_g2p._native.platform cimport CACHE_LINE, prefetch
from sinhala_g2p._native.utf8 cimport Text, append_text, decode_utf8, text_from
from sinhala_g2p._native.words cimport Script, is_separator

cdef enum:
    LONG_COPY = 48  # The most bytes that are copied at a fixed size. Most words fit in these,
    SHORT_COPY = 32  # and the phonemes of most words fit in these.
    OUTPUT_PREFETCH = 512  # The output's memory is loaded so many bytes before it is written.
    ROWS_PER_RESERVE = 1 << 12  # Room is made in the output for so many rows at a time.
    NOTHING_DROPPED = -1  # No row has this kind.


@cython.final
cdef class RunningText(Output):
    """Writes the text with its words as phonemes, or else as normalised words.

    With `has_plain_spaces`, each character of white space is written as a space.
    """

    def __cinit__(
        self,
        Script script not None,
        Layout layout,
        *,
        bint has_phonemes,
        bint drops_foreign,
        bint has_plain_spaces=False,
    ):
        self.accepts_windows = True
        self.script = script
        self.layout = layout
        self.has_phonemes = has_phonemes
        self.drops_foreign = drops_foreign
        self.has_plain_spaces = has_plain_spaces

    cdef int consume(self, Table table) except -1 nogil:
        cdef const Row* first = first_row(&table.rows)
        cdef const Row* last = last_row(&table.rows)
        if self.layout is None:
            return write_rows(self, table, first, last, &table.out)
        # A layout rewrites whole lines, so the text of each window waits for the last window.
        if not table.is_resumed:
            table.field.size = 0
        write_rows(self, table, first, last, &table.field)
        if not table.is_unfinished:
            self.layout.rewrite(text_from(&table.field, 0), &table.out)
        return 0

    cdef int write(self, Table table, const Row* row, const Row* last, Buffer* out) except -1 nogil:
        """Write the rows from `row` up to the line break `last`, and the white space before that.

        This is for other outputs that have running text in a field. It overwrites `table.phonemes`.
        """
        if self.layout is None:
            return write_rows(self, table, row, last, out)
        table.phonemes.size = 0
        write_rows(self, table, row, last, &table.phonemes)
        return self.layout.rewrite(text_from(&table.phonemes, 0), out)


cdef int write_rows(
    RunningText output, Table table, const Row* row, const Row* last, Buffer* out
) except -1 nogil:
    """Write the rows from `row` up to `last`, and the white space before that, with no layout."""
    cdef bint has_phonemes = output.has_phonemes
    cdef int dropped_kind = <int>FOREIGN_ITEM if output.drops_foreign else <int>NOTHING_DROPPED
    while True:
        # With a constant argument, each of these calls is compiled to a loop of its own.
        if has_phonemes:
            row = write_ordinary_rows(row, last, True, dropped_kind, out)
        else:
            row = write_ordinary_rows(row, last, False, dropped_kind, out)

        if row.flags & NEEDS_SPACE or row.gap == ONE_SPACE:
            append_byte(out, c" ")
        elif row.gap != NO_SPACE:
            write_white_space(output, section_text(table, (row - 1).end, row.start), out)
        if row == last:
            return 0
        if row.kind != dropped_kind:
            append_text(out, text_to_write(row, has_phonemes))
        row += 1


cdef inline Text text_to_write(const Row* row, bint has_phonemes) noexcept nogil:
    return output_of(row.entry) if has_phonemes else spoken_of(row.entry)


cdef inline const Row* write_ordinary_rows(
    const Row* row, const Row* last, bint has_phonemes, int dropped_kind, Buffer* out
) except NULL nogil:
    """Write rows while each is a short text after one space or none. Return the first unwritten.

    This is the fast path, and has no branch on a text's size or on its gap, which are both hard to
    predict. It always writes a space and a fixed number of bytes, and then advances by only as many
    as were wanted, so that the next row overwrites the rest.
    """
    last = row + min(last - row, <Py_ssize_t>ROWS_PER_RESERVE)
    cdef char* end = reserve(out, (last - row) * (LONG_COPY + 1))
    cdef Text text
    while row < last:
        prefetch_output(row + PREFETCH_ROWS)
        text = text_to_write(row, has_phonemes)
        if text.size > LONG_COPY or row.gap > ONE_SPACE:
            break
        if row.flags & NEEDS_SPACE or row.kind == dropped_kind:
            break
        prefetch(end + OUTPUT_PREFETCH)
        end[0] = c" "
        end += row.gap
        memcpy(end, text.start, SHORT_COPY)
        if not has_phonemes or text.size > SHORT_COPY:
            memcpy(end, text.start, LONG_COPY)
        end += text.size
        row += 1
    out.size = end - out.data
    return row


cdef inline void prefetch_output(const Row* row) noexcept nogil:
    """Start to load a row's entry as far as its output. The scanner loaded only up to the key."""
    prefetch(row.entry)
    prefetch(<char*>row.entry + CACHE_LINE)
    prefetch(<char*>row.entry + 2 * CACHE_LINE)


cdef int write_white_space(RunningText output, Text white_space, Buffer* out) except -1 nogil:
    """Copy white space, with a space for each character that some readers take for a line's end."""
    cdef const char* cursor = white_space.start
    cdef const char* following
    cdef uint32_t code_point
    while cursor < white_space.start + white_space.size:
        following = decode_utf8(cursor, &code_point)
        if output.has_plain_spaces or is_separator(output.script, code_point):
            append_byte(out, c" ")
        else:
            append_text(out, Text(cursor, following - cursor))
        cursor = following
    return 0
