from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint32_t, uint64_t

from sinhala_g2p._native.buffer cimport Buffer
from sinhala_g2p._native.utf8 cimport Text
from sinhala_g2p._native.words cimport Notation, NgramClassifier, Pronouncer, Script, BloomFilter

# How far the scanning of a text has come, in bytes.
cdef struct ScanPosition:
    Py_ssize_t at
    Py_ssize_t done  # The end of the last atom.


cdef class Scanner:
    cdef Script script
    cdef Classes classes
    cdef Pronouncer pronouncer
    cdef BloomFilter bloom_filter  # Of the pronouncer's tries, and then the names of the classes.
    cdef Notation notation
    cdef NgramClassifier first_font  # The legacy fonts, or None if the language can have none.
    cdef NgramClassifier second_font
    cdef bint drops_foreign
    cdef Phrase joins  # The lines of the phrase Words that join two.

    cdef int scan(self, Table table, Text text, Buffer* rows) except -1 nogil
    cdef int scan_until(
        self, Table table, Text text, Py_ssize_t stop, ScanPosition* position, Buffer* rows
    ) except -1 nogil
    cdef CacheEntry* entry_of(self, Table table, Text key, uint32_t variant) except NULL nogil
    cdef CacheEntry* joined(self, Table table, const CacheEntry* entry, uint32_t side) except NULL nogil


cdef inline int check_signals() except -1 with gil:
    return PyErr_CheckSignals()
