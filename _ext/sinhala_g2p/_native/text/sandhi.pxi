"""Attaches a suffix to a word, with the changes at the seam that `sandhi.tsv` lists.

Uses these names from the other fragments:
    grammar.pxd.pxi: Grammar, SandhiRule, pooled_text, SANDHI_BYTES, SANDHI_BYTES_BEFORE
"""

from libc.stdint cimport uint64_t
from libc.string cimport memcpy, memmove

from sinhala_g2p._native.buffer cimport Buffer, reserve
from sinhala_g2p._native.utf8 cimport Text, starts_with, text_from


cdef inline int apply_sandhi(Grammar grammar, Buffer* out, Py_ssize_t seam) except -1 nogil:
    """Join the word before an offset in `out` to the suffix after it, by the first rule that fits.

    Return whether any rule did. A language can have over a hundred rules, so each is first tested
    against the bytes around the seam, which takes one comparison of machine words.
    """
    cdef uint64_t context = bytes_around_seam(out, seam)
    cdef const SandhiRule* rule
    cdef Py_ssize_t index, start, size
    for index in range(grammar.sandhi_rule_count):
        rule = &grammar.sandhi_rules[index]
        if context & rule.context_mask != rule.context:
            continue
        start = seam - rule.word_end.size
        size = rule.word_end.size + rule.suffix_start.size
        if start < 0:
            continue
        if starts_with(text_from(out, start), Text(grammar.strings + rule.word_end.start, size)):
            replace_at_seam(out, start, size, pooled_text(grammar, rule.replacement))
            return True
    return False


cdef inline uint64_t bytes_around_seam(const Buffer* out, Py_ssize_t seam) noexcept nogil:
    """Return the SANDHI_BYTES around a seam, with zeros for any before the start of the text."""
    cdef uint64_t context = 0
    cdef Py_ssize_t missing = max(SANDHI_BYTES_BEFORE - seam, 0)
    memcpy(&context, out.data + seam - SANDHI_BYTES_BEFORE + missing, SANDHI_BYTES)
    return context << 8 * missing


cdef inline int replace_at_seam(
    Buffer* out, Py_ssize_t start, Py_ssize_t size, Text replacement
) except -1 nogil:
    """Replace `size` bytes of a buffer, from an offset, with text of any size."""
    cdef Py_ssize_t end = start + size
    reserve(out, replacement.size)
    memmove(out.data + start + replacement.size, out.data + end, out.size - end)
    memcpy(out.data + start, replacement.start, replacement.size)
    out.size += replacement.size - size
    return 0
