"""Puts what the matcher found into words, by running the templates of its lines."""

cimport cython
from libc.stdint cimport uint32_t, uint64_t

from sinhala_g2p._native.buffer cimport append_byte
from sinhala_g2p._native.utf8 cimport Text, append_text, starts_with

cdef enum:
    MOST_WORDING_STEPS = 1 << 13


@cython.final
cdef class Verbalizer:
    def __cinit__(self, Grammar grammar not None):
        self.grammar = grammar

    cdef int verbalize(
        self, const MatchNode* node, const Row* behind, const Row* ahead, Buffer* out
    ) except -1 nogil:
        cdef Speech speech = Speech(out, behind, ahead, MOST_WORDING_STEPS)
        cdef Py_ssize_t start = out.size
        say(self.grammar, &speech, node, PLAIN)
        if speech.steps < 0:  # Words are missing, so say nothing, and the atoms stay as they are.
            out.size = start
        return 0


cdef int say(Grammar grammar, Speech* speech, const MatchNode* node, int form) except -1 nogil:
    """`form` is that of the last number word."""
    cdef Value value
    if node.line:
        return fill(grammar, speech, grammar.lines[node.line - 1].wording, node, form)
    if node.meaning:
        return append_text(speech.out, spoken_of(grammar, node))
    value = value_of(node)
    if value.digits == 0:
        return put_written(node, speech.out)
    if value.digits > LONGEST_VALUE:
        return say_digits(grammar, speech, node)
    return spell_number(grammar, value.whole, form, speech.out)


cdef int fill(
    Grammar grammar, Speech* speech, Template wording, const MatchNode* line, int form
) except -1 nogil:
    """A part is said once for each capture in its slot. One that says nothing leaves no space."""
    cdef Buffer* out = speech.out
    cdef Py_ssize_t number, index, before, seam, start = out.size
    cdef const Part* part
    cdef int link
    for number in range(wording.count):
        part = &grammar.parts[wording.first + number]
        link = part.link
        for index in range(1 if part.primitive == LITERAL else line.count):
            if part.primitive != LITERAL and line.captures[index].slot != part.slots[0]:
                continue
            speech.steps -= 1
            if speech.steps < 0:
                return 0
            before = out.size
            if link == SPACED and before > start:
                append_byte(out, c" ")
            seam = out.size
            if part.primitive == LITERAL:
                append_text(out, text_of(grammar, part.text))
            else:
                say_part(
                    grammar, speech, part, &line.captures[index], line,
                    form if part.form == INHERITED else part.form,
                )
            if out.size == seam:
                out.size = before
            elif link == ATTACHED and seam > start:
                apply_sandhi(grammar, out, seam)
            link = SPACED
    return 0


cdef inline int say_part(
    Grammar grammar, Speech* speech, const Part* part, const MatchNode* node, const MatchNode* line, int form
) except -1 nogil:
    cdef Buffer* out = speech.out
    cdef int primitive = part.primitive
    cdef uint64_t number
    if primitive == SAY:
        return say(grammar, speech, node, form)
    if primitive == CENT:
        return append_text(out, other_of(grammar, node))
    if primitive == WRITTEN:
        return put_written(node, out)
    if primitive == SAY_DIGITS:
        return say_digits(grammar, speech, node)
    if primitive == LETTERS:
        return say_letters(grammar, node, out)
    if primitive == UNSAID_UNIT:
        # A unit that a template says last takes the form that is asked of the template.
        return put_unsaid(
            spoken_of(grammar, node), speech.behind,
            speech.ahead if part.form == INHERITED else NULL, out,
        )
    if primitive == RESPELT:
        return respell(grammar, node, out)
    if primitive in (INFLECTED, ECHOED):
        say(grammar, speech, node, PLAIN)
        return add_suffix(grammar, captured(line, part.slots[1]), primitive == ECHOED, out)
    if primitive == MONTH:
        number = value_of(node).whole - 1
        return append_text(out, text_of(grammar, grammar.months[number])) if number < 12 else 0

    if primitive == NUMERAL:
        number = numeral_of(node)
    elif primitive in (NUMERATOR, DENOMINATOR):
        number = fraction_of(node, primitive == NUMERATOR)
    elif primitive == HOUR:
        number = (hour_of(node) + 11) % 12 + 1
    elif primitive == FULL_HOUR:
        number = hour_of(node)
    elif primitive == MINUTE:
        number = value_of(node).whole % 100
    elif primitive == THOUSANDS:
        number = <uint64_t>(min(value_of(node).exact, 1e15) * 1000 + 0.5)
    elif primitive == YEAR:
        number = year_of(node)
    else:
        return 0
    return spell_number(grammar, number, form, out)


cdef int put_written(const MatchNode* node, Buffer* out) except -1 nogil:
    cdef const Row* row = node.start + 1
    append_text(out, first_word(node))
    while row < node.end:
        if row.gap != NO_SPACE:
            append_byte(out, c" ")
        append_text(out, key_of(row.entry))
        row += 1
    return 0


cdef int say_digits(Grammar grammar, Speech* speech, const MatchNode* node) except -1 nogil:
    """Each digit but the last goes through the template `digit`, whose slot is filled here."""
    cdef Cursor cursor = open_cursor(node)
    cdef Buffer* out = speech.out
    cdef uint32_t point
    cdef int last = -1
    cdef Py_ssize_t index, seam
    cdef const Part* part
    while next_point(&cursor, &point):
        if digit_of(point) < 0:
            continue
        for index in range(grammar.digit.count * (last >= 0)):
            part = &grammar.parts[grammar.digit.first + index]
            if index and part.link == SPACED:
                append_byte(out, c" ")
            seam = out.size
            if part.primitive == LITERAL:
                append_text(out, text_of(grammar, part.text))
            else:
                spell_number(grammar, last, max(part.form, <int>PLAIN), out)
            if index and part.link == ATTACHED:
                apply_sandhi(grammar, out, seam)
        if last >= 0:
            append_byte(out, c" ")
        last = digit_of(point)
    return spell_number(grammar, last, PLAIN, out) if last >= 0 else 0


cdef int say_letters(Grammar grammar, const MatchNode* node, Buffer* out) except -1 nogil:
    cdef Cursor cursor = open_cursor(node)
    cdef Py_ssize_t start = out.size
    cdef uint32_t point
    while next_point(&cursor, &point):
        if c"a" <= point | 0x20 <= c"z":
            if out.size > start:
                append_byte(out, c" ")
            append_text(out, text_of(grammar, grammar.letters[(point | 0x20) - c"a"]))
    return 0


cdef int respell(Grammar grammar, const MatchNode* node, Buffer* out) except -1 nogil:
    """The text, with each look-alike replaced by the letter that was meant."""
    cdef Py_ssize_t index, at = out.size
    cdef const Lookalike* row
    put_written(node, out)
    cdef Py_ssize_t start = at, end = out.size
    while at < end:
        for index in range(grammar.lookalike_count):
            row = &grammar.lookalikes[index]
            if starts_with(Text(out.data + at, end - at), text_of(grammar, row.typed)):
                append_text(out, text_of(grammar, row.meant))
                at += row.typed.size
                break
        else:
            append_byte(out, out.data[at])
            at += 1
    for at in range(out.size - end):
        out.data[start + at] = out.data[end + at]
    out.size -= end - start
    return 0


cdef int add_suffix(Grammar grammar, const MatchNode* suffix, bint is_echo, Buffer* out) except -1 nogil:
    """After a word that is no number, a suffix stays as written unless its vowel can join.

    An echo repeats the last letter of the word, which is said once: පක්ෂය and යට make පක්ෂයට.
    """
    if suffix == NULL or out.size == 0:
        return 0
    cdef Py_ssize_t seam = out.size
    cdef Text written = first_word(suffix)
    if is_echo:
        out.size -= last_letter(Text(out.data, seam)).size
        return append_text(out, written)
    append_text(out, other_of(grammar, suffix))
    if out.size == seam or not apply_sandhi(grammar, out, seam):
        out.size = seam
        append_text(out, written)
        apply_sandhi(grammar, out, seam)
    return 0
