"""A fixed hash table of names, which can be searched without the GIL.

Uses nothing from the other fragments.
"""

cimport cython
from libc.stdint cimport uint8_t, uint32_t
from libc.stdlib cimport calloc, free

from sinhala_g2p._native.utf8 cimport Text, as_text, text_equals

cdef struct NameEntry:
    Text name  # It is empty in a free slot.
    int kind
    Text text


@cython.final
@cython.internal
cdef class NameTable:
    """Maps each of some names to a kind and a text. It uses open addressing."""

    cdef NameEntry* slots
    cdef uint32_t slot_mask  # The number of slots, which is a power of two, less one.
    cdef list strings  # Owns what the entries point to.

    def __cinit__(self, list rows):
        """Build the table from rows of a name, a kind and a text."""
        self.slot_mask = (1 << (2 * len(rows)).bit_length()) - 1
        self.slots = <NameEntry*>calloc(self.slot_mask + 1, sizeof(NameEntry))
        if self.slots == NULL:
            raise MemoryError
        self.strings = []
        cdef bytes name, text
        for name_str, kind, text_str in rows:
            name, text = name_str.encode(), text_str.encode()
            self.strings += name, text
            self.slot_for(as_text(name))[0] = NameEntry(as_text(name), kind, as_text(text))

    def __dealloc__(self):
        free(self.slots)

    cdef const NameEntry* find(self, Text name) noexcept nogil:
        """Return the entry of a name, or NULL if it has none."""
        cdef const NameEntry* entry = self.slot_for(name)
        return entry if entry.name.size > 0 else NULL

    cdef NameEntry* slot_for(self, Text name) noexcept nogil:
        """Return the slot that holds a name, or else the free slot where it belongs."""
        cdef uint32_t index = 0
        cdef Py_ssize_t offset
        for offset in range(name.size):
            index = (index ^ <uint8_t>name.start[offset]) * 16777619U  # The prime of FNV-1a.
        cdef NameEntry* slot = &self.slots[index & self.slot_mask]
        while slot.name.size > 0 and not text_equals(slot.name, name):
            index += 1
            slot = &self.slots[index & self.slot_mask]
        return slot
