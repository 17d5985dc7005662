"""The output that shows Python the rows of a table, for `explain` and `alternatives`.

Uses these names from the other fragments:
    cache.pxd.pxi: key_of, HAS_PHONEMES
    output.pxd.pxi: Output
    table.pxd.pxi: Row, Table, first_row, last_row
"""

cimport cython

from sinhala_g2p._native.utf8 cimport as_str
from sinhala_g2p._native.words cimport JOIN_BITS


@cython.final
cdef class RowView:
    """What one row of a table says about its word or mark."""

    cdef readonly str text  # For a row of an expression, one of the words that it is read as.
    cdef readonly bint has_phonemes
    cdef readonly unsigned int reading  # The offset of the reading that the grammar gave it, or 0.
    cdef readonly int rule  # One more than the index of the rule that made or changed it, or 0.


@cython.final
cdef class RowViews(Output):
    """Lists a `RowView` for each row of a text."""

    def __cinit__(self):
        self.needs_whole_text = True

    cdef int consume(self, Table table) except -1 nogil:
        cdef const Row* row = first_row(&table.rows)
        with gil:
            table.objects = []
            while row < last_row(&table.rows):
                table.objects.append(view_of_row(row))
                row += 1
        return 0

    cdef object result(self, Table table):
        return table.objects


cdef RowView view_of_row(const Row* row):
    cdef RowView view = RowView()
    view.text = as_str(key_of(row.entry))
    view.has_phonemes = row.flags & HAS_PHONEMES != 0
    view.reading = row.entry.variant >> JOIN_BITS
    view.rule = row.rule
    return view
