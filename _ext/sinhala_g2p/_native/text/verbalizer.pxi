"""Puts what the matcher found into words, by running the templates of its rules.

A match is a tree whose inner nodes are rules with templates. Each part of a template appends fixed
text, or says a capture, which may be such a rule in its turn. `{unit} {amount:stem}` says the
capture `unit`, a space, and the capture `amount` with its last number word as a stem.

Uses these names from the other fragments:
    cache.pxd.pxi: key_of
    conditions.pxi: final_character
    grammar.pxd.pxi: Grammar, Lookalike, MatchNode, PartRange, TemplatePart, find_capture,
        pooled_text, secondary_text, spoken_text, and its constants
    numerals.pxi: spell_number
    sandhi.pxi: apply_sandhi
    table.pxd.pxi: Row, NO_SPACE
    units.pxi: say_unsaid_unit
    values.pxi: CaptureCursor, NumberValue, denominator_of, digit_value, first_atom_text,
        fraction_value, hour_value, next_captured_character, number_value, numeral_value,
        numerator_of, open_capture_cursor, year_value, MAX_NUMBER_DIGITS
"""

cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memmove

from sinhala_g2p._native.buffer cimport Buffer, append_byte
from sinhala_g2p._native.utf8 cimport Text, append_text, starts_with

cdef enum:
    MAX_TEMPLATE_STEPS = 1 << 13


@cython.final
cdef class Verbalizer:
    """Puts matches into words, by the templates of one grammar."""

    def __cinit__(self, Grammar grammar not None):
        self.grammar = grammar

    cdef int verbalize(
        self, const MatchNode* node, const Row* behind, const Row* ahead, Buffer* out
    ) except -1 nogil:
        """Append the words of a match, or nothing at all if they would take too many steps."""
        cdef Verbalization state = Verbalization(out, behind, ahead, MAX_TEMPLATE_STEPS)
        cdef Py_ssize_t start = out.size
        say_match(self.grammar, &state, node, PLAIN_FORM)
        if state.steps_left < 0:
            out.size = start
        return 0


cdef int say_match(
    Grammar grammar, Verbalization* state, const MatchNode* node, int form
) except -1 nogil:
    """Say a match by its template, its meaning, its value or its text, whichever it has first.

    The last number word is said in the given `form`.
    """
    if node.rule:
        return run_template(grammar, state, grammar.rules[node.rule - 1].wording, node, form)
    if node.meaning:
        return append_text(state.out, spoken_text(grammar, node))
    cdef NumberValue value = number_value(node)
    if value.digit_count == 0:
        return say_as_written(node, state.out)
    if value.digit_count > MAX_NUMBER_DIGITS:
        return say_digits(grammar, node, state.out)
    return spell_number(grammar, value.whole, form, state.out)


cdef int run_template(
    Grammar grammar, Verbalization* state, PartRange wording, const MatchNode* match, int form
) except -1 nogil:
    """Say each part of a template in turn.

    A part is said once for each capture in its slot, with spaces between them. A part that says
    nothing leaves no space.
    """
    cdef Buffer* out = state.out
    cdef Py_ssize_t start = out.size
    cdef Py_ssize_t part_index, index, before_link, seam
    cdef const TemplatePart* part
    cdef bint is_literal
    cdef int link, part_form
    for part_index in range(wording.length):
        part = &grammar.parts[wording.first + part_index]
        is_literal = part.primitive == SAY_LITERAL
        link = part.link
        part_form = form if part.form == INHERITED_FORM else part.form
        for index in range(1 if is_literal else match.capture_count):
            if not is_literal and match.captures[index].slot != part.slots[0]:
                continue
            state.steps_left -= 1
            if state.steps_left < 0:
                return 0

            before_link = out.size
            if link == LINK_SPACED and before_link > start:
                append_byte(out, c" ")
            seam = out.size
            if is_literal:
                append_text(out, pooled_text(grammar, part.text))
            else:
                run_primitive(grammar, state, part, &match.captures[index], match, part_form)
            if out.size == seam:
                out.size = before_link
            elif link == LINK_SUFFIX and seam > start:
                apply_sandhi(grammar, out, seam)
            link = LINK_SPACED
    return 0


cdef inline int run_primitive(
    Grammar grammar,
    Verbalization* state,
    const TemplatePart* part,
    const MatchNode* capture,
    const MatchNode* match,
    int form,
) except -1 nogil:
    """Say one capture of a match, in the way that a part of its template asks."""
    cdef Buffer* out = state.out
    cdef int primitive = part.primitive
    cdef const Row* ahead
    if primitive == SAY_CAPTURE:
        return say_match(grammar, state, capture, form)
    if primitive == SAY_CENT:
        return append_text(out, secondary_text(grammar, capture))
    if primitive == SAY_WRITTEN:
        return say_as_written(capture, out)
    if primitive == SAY_DIGITS:
        return say_digits(grammar, capture, out)
    if primitive == SAY_LETTERS or primitive == SAY_CAPITALS:
        return say_letters(grammar, capture, out, primitive == SAY_LETTERS)
    if primitive == SAY_MONTH:
        return say_month(grammar, number_value(capture).whole, out)
    if primitive == SAY_RESPELT:
        return say_respelt(grammar, capture, out)
    if primitive == SAY_UNSAID:
        # The next word can stand for the unit only if the template says the unit last, and it is
        # the last word that inherits its form.
        ahead = state.ahead if part.form == INHERITED_FORM else NULL
        return say_unsaid_unit(spoken_text(grammar, capture), state.behind, ahead, out)
    if primitive == SAY_INFLECTED:
        say_match(grammar, state, capture, PLAIN_FORM)
        return attach_suffix(grammar, find_capture(match, part.slots[1]), out)
    if primitive == SAY_ECHOED:
        say_match(grammar, state, capture, PLAIN_FORM)
        return attach_echoing_suffix(find_capture(match, part.slots[1]), out)
    return spell_number(grammar, number_to_say(primitive, capture), form, out)


cdef inline uint64_t number_to_say(int primitive, const MatchNode* capture) noexcept nogil:
    """Return the number that one of the primitives that say a number finds in a capture."""
    if primitive == SAY_NUMERAL:
        return numeral_value(capture)
    if primitive == SAY_NUMERATOR:
        return numerator_of(fraction_value(capture))
    if primitive == SAY_DENOMINATOR:
        return denominator_of(fraction_value(capture))
    if primitive == SAY_HOUR:
        return hour_value(capture) % 12 or 12
    if primitive == SAY_FULL_HOUR:
        return hour_value(capture)
    if primitive == SAY_MINUTE:
        return number_value(capture).whole % 100
    if primitive == SAY_THOUSANDS:
        # The limit keeps the product within 64 bits.
        return <uint64_t>(min(number_value(capture).with_decimals, 1e15) * 1000 + 0.5)
    return year_value(capture)


cdef inline int say_month(Grammar grammar, uint64_t month, Buffer* out) except -1 nogil:
    """Append the name of a month, from 1 for January, or nothing if there is no such month."""
    if 1 <= month <= MONTH_COUNT:
        append_text(out, pooled_text(grammar, grammar.month_names[month - 1]))
    return 0


cdef int say_as_written(const MatchNode* node, Buffer* out) except -1 nogil:
    """Append the text of a match, with one space for any white space in it."""
    cdef const Row* row = node.start + 1
    append_text(out, first_atom_text(node))
    while row < node.end:
        if row.gap != NO_SPACE:
            append_byte(out, c" ")
        append_text(out, key_of(row.entry))
        row += 1
    return 0


cdef int say_digits(Grammar grammar, const MatchNode* node, Buffer* out) except -1 nogil:
    """Say the digits of a match one by one. All but the last go through the template `digit`."""
    cdef CaptureCursor cursor = open_capture_cursor(node)
    cdef uint32_t code_point
    cdef int digit
    cdef int previous = -1
    while next_captured_character(&cursor, &code_point):
        digit = digit_value(code_point)
        if digit < 0:
            continue
        if previous >= 0:
            say_leading_digit(grammar, previous, out)
            append_byte(out, c" ")
        previous = digit
    if previous >= 0:
        spell_number(grammar, previous, PLAIN_FORM, out)
    return 0


cdef inline int say_leading_digit(Grammar grammar, int digit, Buffer* out) except -1 nogil:
    """Run the template `digit`, in which every part that is no literal says the digit."""
    cdef Py_ssize_t index, seam
    cdef const TemplatePart* part
    cdef int form
    for index in range(grammar.digit_template.length):
        part = &grammar.parts[grammar.digit_template.first + index]
        if index > 0 and part.link == LINK_SPACED:
            append_byte(out, c" ")
        seam = out.size
        if part.primitive == SAY_LITERAL:
            append_text(out, pooled_text(grammar, part.text))
        else:
            form = PLAIN_FORM if part.form == INHERITED_FORM else part.form
            spell_number(grammar, digit, form, out)
        if index > 0 and part.link == LINK_SUFFIX:
            apply_sandhi(grammar, out, seam)
    return 0


cdef int say_letters(
    Grammar grammar, const MatchNode* node, Buffer* out, bint says_small_letters
) except -1 nogil:
    """Say the name of each ASCII letter or capital of a match, and skip its other characters."""
    cdef CaptureCursor cursor = open_capture_cursor(node)
    cdef Py_ssize_t start = out.size
    cdef uint32_t code_point, letter
    while next_captured_character(&cursor, &code_point):
        if c"A" <= code_point <= c"Z":
            letter = code_point - c"A"
        elif says_small_letters and c"a" <= code_point <= c"z":
            letter = code_point - c"a"
        else:
            continue
        if out.size > start:
            append_byte(out, c" ")
        append_text(out, pooled_text(grammar, grammar.letter_names[letter]))
    return 0


cdef int say_respelt(Grammar grammar, const MatchNode* node, Buffer* out) except -1 nogil:
    """Append the text of a match, with each look-alike replaced by the letter that was meant.

    The text is first appended as it is. Its respelling is built after it, and then moved over it.
    """
    cdef Py_ssize_t start = out.size
    say_as_written(node, out)
    cdef Py_ssize_t end = out.size
    cdef Py_ssize_t offset = start
    cdef const Lookalike* lookalike
    while offset < end:
        lookalike = find_lookalike(grammar, Text(out.data + offset, end - offset))
        if lookalike == NULL:
            append_byte(out, out.data[offset])
            offset += 1
        else:
            append_text(out, pooled_text(grammar, lookalike.meant))
            offset += lookalike.typed.size
    memmove(out.data + start, out.data + end, out.size - end)
    out.size -= end - start
    return 0


cdef inline const Lookalike* find_lookalike(Grammar grammar, Text text) noexcept nogil:
    """Return the first look-alike that a text starts with, or NULL if there is none."""
    cdef Py_ssize_t index
    for index in range(grammar.lookalike_count):
        if starts_with(text, pooled_text(grammar, grammar.lookalikes[index].typed)):
            return &grammar.lookalikes[index]
    return NULL


cdef int attach_suffix(Grammar grammar, const MatchNode* suffix, Buffer* out) except -1 nogil:
    """Attach a suffix, which can be NULL, to a word that is no number.

    The suffix stays as it is written, unless it has a form with a vowel sign that sandhi can join.
    """
    if suffix == NULL or out.size == 0:
        return 0
    cdef Py_ssize_t seam = out.size
    cdef Text with_vowel_sign = secondary_text(grammar, suffix)
    if with_vowel_sign.size > 0:
        append_text(out, with_vowel_sign)
        if apply_sandhi(grammar, out, seam):
            return 0
        out.size = seam
    append_text(out, first_atom_text(suffix))
    apply_sandhi(grammar, out, seam)
    return 0


cdef int attach_echoing_suffix(const MatchNode* suffix, Buffer* out) except -1 nogil:
    """Attach a suffix, which can be NULL, that starts by repeating the word's last letter.

    That letter is said once, so පක්ෂය and යට make පක්ෂයට.
    """
    if suffix == NULL or out.size == 0:
        return 0
    out.size -= final_character(Text(out.data, out.size)).size
    return append_text(out, first_atom_text(suffix))
