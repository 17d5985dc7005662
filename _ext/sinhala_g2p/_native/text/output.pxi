"""The base class of all outputs. words_only.pxi has the shortest example of a subclass.

Uses these names from the other fragments:
    table.pxd.pxi: Table
"""

from libc.stdint cimport uint32_t

from sinhala_g2p._native.utf8 cimport Text, as_str, text_from
from sinhala_g2p._native.words cimport decode_long_utf8

cdef enum:
    # In bytes. The fast way to decode a result needs working space in proportion to its size.
    MAX_FAST_DECODE_SIZE = 1 << 20

cdef uint32_t last_output_id = 0


cdef class Output:
    """A loop over the tables of a text, which decides nothing about the reading.

    Threads share an output, so it keeps all that it has made of a text in the table.
    """

    cdef int consume(self, Table table) except -1 nogil:
        """Add the rows of one section or window to `table.out` or `table.objects`."""
        return 0

    cdef object result(self, Table table):
        """Return what was made of the whole text, which by default is `table.out` as a `str`."""
        cdef Text written = text_from(&table.out, 0)
        if written.size > MAX_FAST_DECODE_SIZE:
            return as_str(written)
        return decode_long_utf8(written, &table.field)


cdef uint32_t new_output_id() noexcept:
    """Return a number that no other output has, with which an output marks its renderings."""
    global last_output_id
    last_output_id += 1
    return last_output_id
