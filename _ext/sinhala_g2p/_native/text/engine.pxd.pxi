from sinhala_g2p._native.utf8 cimport Text


cdef class Engine:
    cdef Scanner scanner
    cdef Classes classes
    cdef Grammar grammar
    cdef Matcher matcher
    cdef Verbalizer verbalizer
    cdef Cache cache
    cdef Py_ssize_t generation  # How many caches there were before this one.
    cdef list spare_tables
    cdef public Py_ssize_t window  # In bytes. A longer stretch is read so much at a time.

    cdef Table borrow(self, Py_ssize_t line, bint is_one_text)
    cdef give_back(self, Table table, result)
    cdef int lend_cache(self, Table table) except -1
    cdef int fill(self, Table table, Output output, Text text) except -1
    cdef int fill_again(self, Table table, Output output, Text text) except -1 nogil
