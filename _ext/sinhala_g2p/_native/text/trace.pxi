"""The output that tells `explain` how each row was read."""

cimport cython

from sinhala_g2p._native.utf8 cimport as_str, count_code_points
from sinhala_g2p._native.words cimport JOIN_BITS


@cython.final
cdef class Trace(Output):
    """How each row was read: its start, kind, text and variant, and the line that made it."""

    def __cinit__(self):
        self.needs_boundaries = True

    cdef int take(self, Table table) except -1 nogil:
        cdef const Row* row = first_row(&table.rows)
        cdef Py_ssize_t offset = 0, done = 0
        with gil:
            table.objects = []
            while row < last_row(&table.rows):
                offset += count_code_points(table.text + done, row.start - done)
                done = row.start
                table.objects.append((
                    offset, row.kind, as_str(key_of(row.entry)), bool(row.flags & HAS_PHONEMES),
                    row.entry.variant >> JOIN_BITS, row.line,
                ))
                row += 1
        return 0

    cdef object result(self, Table table):
        return table.objects
