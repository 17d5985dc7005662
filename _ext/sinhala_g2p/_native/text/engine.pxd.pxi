"""Declares the engine, which engine.pxi implements.

Uses these names from the other fragments:
    cache.pxd.pxi: Cache
    classes.pxd.pxi: Classes
    grammar.pxd.pxi: Grammar
    matcher.pxd.pxi: Matcher
    output.pxd.pxi: Output
    rendered.pxd.pxi: RenderedText
    scanner.pxd.pxi: Scanner
    table.pxd.pxi: Table
    verbalizer.pxd.pxi: Verbalizer
"""

from sinhala_g2p._native.utf8 cimport Text


cdef class Engine:
    cdef readonly Scanner scanner
    cdef Classes classes
    cdef Grammar grammar
    cdef Matcher matcher
    cdef Verbalizer verbalizer
    cdef Cache cache
    cdef Py_ssize_t generation  # How many caches there were before this one.
    cdef list spare_tables  # The tables that no thread is using.
    cdef public Py_ssize_t window_size  # In bytes. A longer section is read a window at a time.

    cdef Table acquire_table(self, Py_ssize_t line, bint is_one_text)
    cdef release_table(self, Table table, result)
    cdef int attach_cache(self, Table table) except -1
    cdef int read_text(self, Table table, Output output, Text text) except -1
    cdef int read_rendered_text(self, Table table, Output output, RenderedText rendered) except -1
    cdef int read_next_text(self, Table table, Output output, Text text) except -1 nogil
