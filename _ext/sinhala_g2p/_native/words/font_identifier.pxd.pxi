"""Declares `FontIdentifier`.

Uses these names from the other fragments:
    ngram_classifier.pxd.pxi: NgramClassifier
"""

from cpython.object cimport PyObject

from sinhala_g2p._native.utf8 cimport Text

cdef enum:
    MAX_FONTS = 63  # A set of fonts is a mask of 64 bits, and no font has the number 0.
    # The UTF-8 lead byte of U+0800 to U+0FFF, a range that has the Indic scripts. Those are what
    # legacy fonts stand in for, so a character from it shows that its token is Unicode already.
    INDIC_LEAD_BYTE = 0xE0

cdef struct FontVerdict:
    int font  # Its number, from 1, or 0 for ordinary text. The last number is an unknown font's.
    bint is_certain  # Whether the passage is long enough to leave no doubt of which font it is.


cdef class FontIdentifier:
    cdef NgramClassifier general_detector
    cdef tuple detectors
    cdef tuple layouts
    # The items of the two tuples, for use without the GIL.
    cdef PyObject** detector_pointers
    cdef PyObject** layout_pointers
    cdef int detector_count
    cdef int layout_count

    cdef FontVerdict identify(self, Text passage, bint is_whole_line) noexcept nogil
    cdef bint is_other_font(self, Text line, int font) noexcept nogil
