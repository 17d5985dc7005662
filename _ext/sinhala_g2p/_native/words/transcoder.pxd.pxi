"""Declares `Transcoder`.

Uses these names from the other fragments:
    font_identifier.pxd.pxi: FontIdentifier
    ngram_classifier.pxd.pxi: NgramClassifier
"""

from libc.stdint cimport uint16_t, uint32_t

from sinhala_g2p._native.rules cimport Stage

cpdef enum:
    # The tables by code point reach past the Indic scripts and every character of Windows-1252.
    TRANSCODER_TABLE_SIZE = 0x2200


cdef class Transcoder:
    cdef const uint16_t* input_symbols  # [code point]: its symbol, or 0 if no rule knows it
    cdef const uint16_t* roles  # [code point]: a `CharacterRole`
    cdef const uint32_t* output_code_points  # [symbol]: the character that it is written as
    cdef Stage rules
    cdef NgramClassifier classifier
    cdef FontIdentifier fonts  # Finds the lines in other fonts. It is None if none is sought.
    cdef int font  # The number that `fonts` has for the source.
    # The fields of `conversion.sources.KeepingCosts`, in the units of the classifier's scores.
    cdef int line_start_cost
    cdef int entering_cost
    cdef int leaving_cost
    cdef object owners  # Keeps alive what the pointers point into.
