"""Spells whole numbers and attaches suffixes, from a language's tables."""

from libc.stdint cimport uint64_t
from libc.string cimport memcpy, memmove

from sinhala_g2p._native.buffer cimport Buffer, append_byte, reserve
from sinhala_g2p._native.utf8 cimport Text, text_from, append_text, starts_with


cdef inline int apply_sandhi(Grammar grammar, Buffer* out, Py_ssize_t seam) except -1 nogil:
    """Join the word that ends at the seam to the suffix after it. Returns whether a row applied."""
    cdef const Sandhi* row
    cdef Py_ssize_t index, start, rest
    cdef Text both
    cdef uint64_t near = 0
    memcpy(&near, out.data + max(seam - NEAR, 0), 8)
    near <<= 8 * max(NEAR - seam, 0)
    for index in range(grammar.sandhi_count):
        row = &grammar.sandhi[index]
        if near & row.mask != row.near:
            continue
        start, rest = seam - row.ending.size, seam + row.start.size
        both = Text(text_of(grammar, row.ending).start, rest - start)  # They are stored together.
        if start >= 0 and starts_with(text_from(out, start), both):
            reserve(out, row.both.size)
            memmove(out.data + start + row.both.size, out.data + rest, out.size - rest)
            memcpy(out.data + start, text_of(grammar, row.both).start, row.both.size)
            out.size += row.both.size - (rest - start)
            return True
    return False


cdef inline Text numeral_word(Grammar grammar, Py_ssize_t row, int form) noexcept nogil:
    return text_of(grammar, grammar.numeral_words[row * grammar.form_count + form])


cdef inline int spell_number(
    Grammar grammar, uint64_t number, int form, Buffer* out
) except -1 nogil:
    cdef Py_ssize_t seam, row = grammar.numeral_count - 1
    cdef uint64_t rest
    cdef Numeral numeral
    cdef Text word
    while row >= 0 and grammar.numerals[row].is_exact:
        if <uint64_t>grammar.numerals[row].start == number:
            return append_text(out, numeral_word(grammar, row, form))
        row -= 1
    while row >= 0:
        while <uint64_t>grammar.numerals[row].start > number:
            row -= 1
        numeral = grammar.numerals[row]
        rest = number - numeral.value if numeral.multiplier < 0 else number % numeral.value
        word = numeral_word(grammar, row, grammar.leading if rest else form)
        if numeral.multiplier < 0:
            append_text(out, word)
        else:
            spell_number(grammar, number // numeral.value, numeral.multiplier, out)
            seam = out.size
            if word.start[0] == c"+":
                append_text(out, Text(word.start + 1, word.size - 1))
                apply_sandhi(grammar, out, seam)
            else:
                append_byte(out, c" ")
                append_text(out, word)
        if rest == 0:
            break
        append_byte(out, c" ")
        number = rest
    return 0
