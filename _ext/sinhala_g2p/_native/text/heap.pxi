"""Prepares the heap of a process that is ours alone."""

from sinhala_g2p._native.platform cimport keep_heap

cdef enum:
    KEPT = 14 << 20  # Enough for a language's tables and a few blocks of text.


def prepare_heap():
    """Spare the command most of its page faults. A library must leave its host's heap alone."""
    keep_heap(KEPT)
