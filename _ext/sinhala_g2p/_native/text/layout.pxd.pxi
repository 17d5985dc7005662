"""Declares the layout, which layout.pxi implements.

Uses nothing from the other fragments.
"""

from sinhala_g2p._native.buffer cimport Buffer
from sinhala_g2p._native.utf8 cimport Text
from sinhala_g2p._native.words cimport Trie

# What is done with each mark of punctuation.
cdef enum PunctuationPolicy:
    KEEP_MARKS  # It stays with the word that it touches.
    SEPARATE_MARKS  # It stands apart, as a word does.
    DROP_MARKS


cdef class Layout:
    cdef readonly tuple settings  # What `words.layout.make_layout` needs to make it again.
    cdef Text word_separator
    cdef Text phoneme_separator  # It also stands between words that are pronounced as one.
    cdef Text line_prefix  # Each line that is not empty is written between these two.
    cdef Text line_suffix
    cdef Text phrase_break  # If either of these two is not empty, they replace all punctuation.
    cdef Text sentence_break
    cdef list encoded_texts  # Keeps alive what those six point into.
    cdef PunctuationPolicy policy
    cdef Trie mark_types  # By character: its `MarkType`.
    cdef Trie replacements  # By mark: the code point that is written for it, or 0 for none.
    cdef bint writes_breaks  # Whether there is a phrase break or a sentence break.
    cdef readonly bint attaches_marks  # Whether a piece is followed at once by one mark at most.
    cdef bint copies_marks  # Whether marks need nothing done, and so can be copied as other text.

    cdef int rewrite(self, Text text, Buffer* out) except -1 nogil
