"""Declares the scanner, which scanner.pxi implements.

Uses these names from the other fragments:
    cache.pxd.pxi: CacheEntry
    classes.pxd.pxi: Classes
    grammar.pxd.pxi: Phrase
    table.pxd.pxi: Table
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint32_t

from sinhala_g2p._native.buffer cimport Buffer
from sinhala_g2p._native.utf8 cimport Text
from sinhala_g2p._native.words cimport (
    BloomFilter,
    FontIdentifier,
    Notation,
    Orthography,
    Pronouncer,
    Script,
)

# How far the scanning of a text has come. Between the two offsets there is only white space.
cdef struct ScanPosition:
    Py_ssize_t offset  # The offset of the next byte to read.
    Py_ssize_t previous_end  # The offset at which the last atom ends.


cdef class Scanner:
    cdef Script script
    cdef Classes classes
    cdef Pronouncer pronouncer
    cdef BloomFilter bloom_filter  # Covers the pronouncer's tries, and then `Classes.names`.
    cdef Notation notation  # Writes the output of a word's entry.
    cdef Orthography orthography  # Writes its spoken form. It is None if words stay as written.
    cdef bint drops_foreign  # Whether the entry of foreign text has an empty output.
    cdef Phrase join_rules  # The rules of the stage Words that join two words. The engine sets it.
    # If this is set, the run scanner is skipped. That is the slow reference, for tests.
    cdef public bint scans_atom_by_atom

    cdef FontIdentifier fonts  # It is None if no legacy font is to be recognised.

    cdef int scan(self, Table table, Text text, Buffer* rows) except -1 nogil
    cdef int scan_until(
        self, Table table, Text text, Py_ssize_t stop, ScanPosition* position, Buffer* rows
    ) except -1 nogil
    cdef CacheEntry* entry_of(self, Table table, Text key, uint32_t variant) except NULL nogil
    cdef CacheEntry* joined(
        self, Table table, const CacheEntry* entry, uint32_t side
    ) except NULL nogil


cdef inline int check_signals() except -1 with gil:
    """Run Python's signal handlers, so that Ctrl-C stops a long loop that has released the GIL."""
    return PyErr_CheckSignals()
