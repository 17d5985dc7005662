"""The output that finds foreign text for an error or a warning, and keeps nothing of the rest.

Uses these names from the other fragments:
    cache.pxd.pxi: key_of
    output.pxd.pxi: Output
    table.pxd.pxi: Row, Table, first_row, last_row, FOREIGN_ITEM
"""

cimport cython

from sinhala_g2p._native.utf8 cimport as_str, count_code_points

from collections import namedtuple

ForeignReport = namedtuple(
    "ForeignReport",
    [
        "pieces",  # For each foreign item, its offset in code points and its text.
        "legacy_font",  # The number, from 1, of the first legacy font that was found, or 0.
        "certain_fonts",  # A bit for the number of each font that a passage is certainly in.
    ],
    module=__name__,
)


@cython.final
cdef class ForeignFinder(Output):
    """Makes a `ForeignReport` that has a text's first foreign items, up to a limit."""

    cdef Py_ssize_t limit

    def __cinit__(self, Py_ssize_t limit):
        self.needs_whole_text = True  # So that the offsets count from the start of the text.
        self.needs_source = True
        self.accepts_windows = True
        self.limit = limit

    cdef int consume(self, Table table) except -1 nogil:
        with gil:
            if not table.is_resumed:
                table.objects = []
            self.add_pieces(table, table.objects)
        return 0

    cdef int add_pieces(self, Table table, list pieces) except -1:
        """Add the foreign items of a table to a list, until it reaches the limit."""
        cdef const Row* row = first_row(&table.rows)
        while row < last_row(&table.rows) and len(pieces) < self.limit:
            if row.kind == FOREIGN_ITEM:
                start = count_code_points(table.text, row.start)
                pieces.append((start, as_str(key_of(row.entry))))
            row += 1
        return 0

    cdef object result(self, Table table):
        return ForeignReport(table.objects, table.legacy_font, table.certain_fonts)
