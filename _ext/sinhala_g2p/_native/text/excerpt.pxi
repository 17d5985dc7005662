"""The output for one sentence of a longer text, whose other words still bear on its reading.

Uses these names from the other fragments:
    output.pxd.pxi: Output
    running_text.pxd.pxi: RunningText
    table.pxd.pxi: Table and its rows
"""

cimport cython
from libc.stdint cimport uint32_t

from sinhala_g2p._native.utf8 cimport Text, as_str, decode_utf8, text_from


@cython.final
cdef class Excerpt(Output):
    """Writes the items between two offsets, as normalised text and as phonemes."""

    cdef RunningText normalized
    cdef RunningText phonemes
    cdef Py_ssize_t start  # In code points, as is `end`.
    cdef Py_ssize_t end

    def __cinit__(
        self,
        RunningText normalized not None,
        RunningText phonemes not None,
        Py_ssize_t start,
        Py_ssize_t end,
    ):
        self.needs_whole_text = True
        self.normalized = normalized
        self.phonemes = phonemes
        self.start = start
        self.end = end

    cdef int consume(self, Table table) except -1 nogil:
        cdef Row* first = first_row_from(table, self.start)
        cdef Row* last = max(first, first_row_from(table, self.end))
        drop_space_before(first)
        drop_space_before(last)
        self.normalized.write(table, first, last, &table.out)
        cdef Py_ssize_t normalized_size = table.out.size
        self.phonemes.write(table, first, last, &table.out)
        with gil:
            table.objects = (
                as_str(Text(table.out.data, normalized_size)),
                as_str(text_from(&table.out, normalized_size)),
            )
        return 0

    cdef object result(self, Table table):
        return table.objects


cdef Row* first_row_from(Table table, Py_ssize_t offset) noexcept nogil:
    """Return the first row that starts at or after a code point, or else the closing row."""
    cdef Row* row = first_row(&table.rows)
    cdef Row* closing = last_row(&table.rows)
    cdef const char* cursor = table.text
    cdef uint32_t code_point
    while offset > 0 and cursor < table.text + closing.start:
        cursor = decode_utf8(cursor, &code_point)
        offset -= 1
    while row < closing and table.text + row.start < cursor:
        row += 1
    return row


cdef inline void drop_space_before(Row* row) noexcept nogil:
    row.gap = NO_SPACE
    row.flags &= ~NEEDS_SPACE
