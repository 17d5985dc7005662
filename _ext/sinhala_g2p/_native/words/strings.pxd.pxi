"""Declares the conversions between `str`, UTF-8 and UTF-16.

Uses nothing from the other fragments.
"""

from sinhala_g2p._native.buffer cimport Buffer
from sinhala_g2p._native.utf8 cimport Text


cdef int encode_utf8(str text, Buffer* out) except -1
cdef int append_utf16(Text text, Buffer* out) except -1 nogil
cdef str as_str_from_utf16(Text text)
cdef str decode_long_utf8(Text text, Buffer* scratch)
