"""The output that finds foreign text for a message, and keeps nothing of the rest."""

cimport cython

from sinhala_g2p._native.utf8 cimport as_str, count_code_points


@cython.final
cdef class Unsaid(Output):
    """Lists the offset and the text of up to `limit` foreign items.

    Its result is that list, and the number from 1 of the first legacy font in the text, or 0.
    """

    cdef Py_ssize_t limit

    def __cinit__(self, Py_ssize_t limit):
        self.needs_whole_text = self.takes_windows = True
        self.limit = limit

    cdef int take(self, Table table) except -1 nogil:
        cdef const Row* row = first_row(&table.rows)
        with gil:
            if not table.is_resumed:
                table.objects = []
            while row < last_row(&table.rows) and len(<list>table.objects) < self.limit:
                if row.kind == FOREIGN_ITEM:
                    offset = count_code_points(table.text, row.start)
                    table.objects.append((offset, as_str(key_of(row.entry))))
                row += 1
        return 0

    cdef object result(self, Table table):
        return table.objects, table.legacy
