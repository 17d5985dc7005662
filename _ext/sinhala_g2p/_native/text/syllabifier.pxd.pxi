"""Declares the syllabifier, which syllabifier.pxi implements.

Uses these names from the other fragments:
    cache.pxd.pxi: CacheEntry
    table.pxd.pxi: Table
"""

from sinhala_g2p._native.words cimport Notation, Pronouncer


cdef class Syllabifier:
    cdef Pronouncer pronouncer
    cdef Notation marked  # Writes phonemes with marks for their syllables and stress.
    cdef Notation alone  # Writes a word that stands alone. None if the entry's output is just that.

    cdef int write(
        self, Table table, const CacheEntry* entry, Py_ssize_t* marked_size
    ) except -1 nogil
