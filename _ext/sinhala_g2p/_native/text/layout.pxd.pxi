from sinhala_g2p._native.buffer cimport Buffer
from sinhala_g2p._native.utf8 cimport Text
from sinhala_g2p._native.words cimport Trie


cdef class Layout:
    cdef readonly tuple settings
    cdef Text words
    cdef Text joined  # Between words that are said as one.
    cdef Text start
    cdef Text end
    cdef Text phrase  # If this or the next is set, they stand in for all punctuation.
    cdef Text sentence
    cdef int policy  # For punctuation: its place in `words.settings.PUNCTUATION_POLICIES`.
    cdef Trie marks  # By character: one more than the boundary that it stands for.
    cdef Trie written  # By mark: the code point that is written for it, if any is.
    cdef bint is_choosy  # Whether some marks are not written as themselves.
    cdef list encoded  # Keeps alive what the texts point into.

    cdef int rewrite(self, Text text, Buffer* out) except -1 nogil
