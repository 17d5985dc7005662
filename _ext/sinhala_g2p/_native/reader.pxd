from sinhala_g2p._native.cache cimport Cache
from sinhala_g2p._native.classes cimport Classes
from sinhala_g2p._native.grammar cimport Grammar
from sinhala_g2p._native.matcher cimport Matcher
from sinhala_g2p._native.scanner cimport Scanner
from sinhala_g2p._native.table cimport Output, Table
from sinhala_g2p._native.utf8 cimport Text
from sinhala_g2p._native.verbalizer cimport Verbalizer


cdef class Pass:
    cdef Scanner scanner
    cdef Classes classes
    cdef Grammar grammar
    cdef Matcher matcher
    cdef Verbalizer verbalizer
    cdef Cache cache
    cdef Py_ssize_t generation  # How many caches there were before this one.
    cdef list spare_tables

    cdef Table borrow(self, Py_ssize_t line, bint is_one_text)
    cdef give_back(self, Table table, result)
    cdef int lend_cache(self, Table table) except -1
    cdef int fill(self, Table table, Output output, Text text) except -1
    cdef int fill_again(self, Table table, Output output, Text text) except -1 nogil
