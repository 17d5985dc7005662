"""Declares the test for emoji.

Uses nothing from the other fragments.
"""

from sinhala_g2p._native.utf8 cimport Text


cdef bint is_emoji(Text text) noexcept nogil
