from libc.stdint cimport uint8_t

from sinhala_g2p._native.buffer cimport Buffer
from sinhala_g2p._native.utf8 cimport Text
from sinhala_g2p._native.words cimport Trie

cdef enum:
    MOST_REPLACEMENTS = 256


cdef class Escape:
    cdef uint8_t is_suspect[256]  # [byte]: whether a character that starts with it may change
    cdef Trie characters  # By character: one more than its index in `replacements`.
    cdef Text replacements[MOST_REPLACEMENTS]
    cdef bint flattens
    cdef bint is_quoted
    cdef object guard
    cdef uint8_t may_be_guarded[256]  # [byte]: whether `guard` may change a field that starts so
    cdef uint8_t is_guarded_alone[256]  # [byte]: whether it changes a field of only that byte
    cdef const uint8_t* standings  # [code point]: what NFC does with it. NULL if fields may be any.
    cdef bytearray standing
    cdef Trie pairs  # Those that NFC does not keep.
    cdef list encoded  # Keeps alive what the texts point into.

    cdef int write(self, Text text, Buffer* out) except -1 nogil
    cdef int finish(self, Buffer* out, Py_ssize_t start) except -1 nogil
