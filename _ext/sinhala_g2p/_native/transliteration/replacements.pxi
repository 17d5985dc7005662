"""A map from typed letters to what is written for them, which can be read without the GIL.

Uses nothing from the other fragments.
"""

cimport cython
from libc.stdint cimport uint8_t, uint32_t
from libc.string cimport strlen

from sinhala_g2p._native.utf8 cimport Text
from sinhala_g2p._native.words cimport NO_NODE, TRIE_ROOT, Trie, trie_child


@cython.final
cdef class Replacements:
    """Takes a dictionary whose keys are in ASCII letters."""

    cdef Trie offsets  # By key: where its text starts in `texts`.
    cdef const char* texts  # Each has a NUL after it, and none starts at 0.
    cdef bint is_empty
    cdef bytes owner  # Keeps alive what `texts` points into.

    def __cinit__(self, dict replacements not None):
        texts = bytearray(1)
        offsets = {}
        for typed, text in replacements.items():
            offsets[typed] = len(texts)
            texts += text.encode() + b"\0"
        self.offsets = Trie(offsets, {})
        self.is_empty = not replacements
        self.owner = bytes(texts)
        self.texts = self.owner


cdef inline Text find_replacement(Replacements replacements, Text typed) noexcept nogil:
    """Return what is written for some letters, or a text that starts at NULL if they are absent."""
    cdef uint32_t node = TRIE_ROOT
    cdef Py_ssize_t index
    for index in range(typed.size):
        node = trie_child(replacements.offsets, node, <uint8_t>typed.start[index])
        if node == NO_NODE:
            break
    cdef uint32_t offset = replacements.offsets.nodes[node].value
    if offset == 0:
        return Text(NULL, 0)
    return Text(replacements.texts + offset, strlen(replacements.texts + offset))
