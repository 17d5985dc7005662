"""Prepares the C heap of the command's process.

Uses nothing from the other fragments.
"""

from sinhala_g2p._native.platform cimport reserve_heap

cdef enum:
    RESERVED_HEAP_SIZE = 18 << 20  # In bytes: enough for a language's tables and a few blocks.


def prepare_heap():
    """Have `malloc` keep and reuse memory in huge pages, which spares most page faults.

    By default glibc returns each large block to the system, and faults the next one in 4 KiB at a
    time. The change affects the whole process, so only the command calls this, never the library.
    """
    reserve_heap(RESERVED_HEAP_SIZE)
