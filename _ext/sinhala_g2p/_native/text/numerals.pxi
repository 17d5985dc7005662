"""Spells out whole numbers, from the rows of a language's `numbers.tsv`.

The method is that of ICU's rule-based number format. The row with the highest start that is not
over the number gives a word, and what is left of the number is spelt in the same way. A scale's
word has its multiplier before it. With English rows, 2,045 would take the scale 1000 ("two
thousand"), then the row 40 ("forty"), and then the row 5.

Uses these names from the other fragments:
    grammar.pxd.pxi: Grammar, Numeral, pooled_text, NOT_A_SCALE
    sandhi.pxi: apply_sandhi
"""

from libc.stdint cimport uint64_t

from sinhala_g2p._native.buffer cimport Buffer, append_byte
from sinhala_g2p._native.utf8 cimport Text, append_text


cdef inline int spell_number(
    Grammar grammar, uint64_t number, int form, Buffer* out
) except -1 nogil:
    """Append the words of a number, the last of them in the given form.

    The compiler has checked that the rows rise from 0, and that each makes the number smaller.
    """
    cdef Py_ssize_t index = grammar.numeral_count - 1
    cdef Numeral numeral
    cdef uint64_t rest
    cdef Text word
    while index >= 0 and grammar.numerals[index].is_exact:
        if <uint64_t>grammar.numerals[index].start == number:
            return append_text(out, numeral_word(grammar, index, form))
        index -= 1
    if index < 0:  # The language has no words for numbers.
        return 0

    while True:
        while <uint64_t>grammar.numerals[index].start > number:
            index -= 1
        numeral = grammar.numerals[index]
        if numeral.multiplier_form == NOT_A_SCALE:
            rest = number - numeral.value
        else:
            rest = number % numeral.value
        word = numeral_word(grammar, index, grammar.leading_form if rest else form)
        if numeral.multiplier_form == NOT_A_SCALE:
            append_text(out, word)
        else:
            spell_number(grammar, number // numeral.value, numeral.multiplier_form, out)
            append_scale_word(grammar, word, out)
        if rest == 0:
            return 0
        append_byte(out, c" ")
        number = rest


cdef inline Text numeral_word(Grammar grammar, Py_ssize_t numeral, int form) noexcept nogil:
    """Return the word that a row of `numbers.tsv` has in one form."""
    return pooled_text(grammar, grammar.numeral_words[numeral * grammar.form_count + form])


cdef inline int append_scale_word(Grammar grammar, Text word, Buffer* out) except -1 nogil:
    """Append a scale's word after its multiplier: as a suffix if it starts with +, else spaced."""
    cdef Py_ssize_t seam = out.size
    if word.start[0] == c"+":
        append_text(out, Text(word.start + 1, word.size - 1))
        apply_sandhi(grammar, out, seam)
    else:
        append_byte(out, c" ")
        append_text(out, word)
    return 0
