r"""Turns the TeX of school mathematics into plain signs.

    \frac{a+b}{2} \times 10^{3}    becomes    (a+b)/2 × 10³

A command that is not in the table is read as its name, which suits `\sin` and `\log`. The whole
formula is in sight by now, so nothing here peeks or waits.

Uses these names from the other fragments:
    byte_classes.pxi: LINE_ENDING, is_alphanumeric, is_digit, is_in_class, is_letter, is_one_of
    inline_cursor.pxi: skip_line_prefix
    markdown.pxi: MarkdownRenderer, MAX_NESTING
    name_table.pxi: NameEntry, NameTable
    renderer.pxi: DigitStyle, text_between
    visible_text.pxi: add_styled, add_text, end_line, last_text_byte, literal
"""

from libc.stdint cimport uint8_t

from sinhala_g2p._native.utf8 cimport Text, is_continuation_byte, text_equals

cdef enum CommandKind:
    SIGN_COMMAND  # It stands for the text of its entry, which may be empty or a space.
    FRACTION_COMMAND
    ROOT_COMMAND
    DELIMITER_COMMAND  # It sizes the bracket after it, and a full stop there means no bracket.
    SILENT_ARGUMENT_COMMAND
    NEW_LINE_COMMAND

# An argument of a command: a group in braces, or else one character or command.
cdef struct Argument:
    const char* start  # Without the braces.
    const char* end
    const char* after  # With the closing brace.

cdef str TEX_SIGNS = """
    times ×  cdot ×  ast ×  div ÷  pm ±  mp ∓  le ≤  leq ≤  leqslant ≤  ge ≥  geq ≥  geqslant ≥
    lt <  gt >  ne ≠  neq ≠  approx ≈  equiv ≡  sim ~  propto ∝  infty ∞  circ °  degree °
    angle ∠  triangle △  perp ⊥  parallel ∥  therefore ∴  because ∵  sum ∑  int ∫  prime ′
    in ∈  notin ∉  subset ⊂  cup ∪  cap ∩  emptyset ∅  ldots …  cdots …  dots …
    to →  rightarrow →  leftarrow ←  Rightarrow ⇒  implies ⇒  Leftrightarrow ⇔  iff ⇔
    alpha α  beta β  gamma γ  delta δ  epsilon ε  theta θ  lambda λ  mu μ  pi π  rho ρ  sigma σ
    phi φ  omega ω  Delta Δ  Sigma Σ  Omega Ω
"""
cdef str TEX_STYLES = """
    text textbf textit textrm mathrm mathbf mathit mathbb mathcal mathsf mathtt boldsymbol mbox
    operatorname boxed overline underline bar hat vec displaystyle textstyle limits hline
    big Big bigg Bigg !
"""

cdef NameTable tex_commands = NameTable(
    [
        (name, SIGN_COMMAND, sign)
        for name, sign in zip(TEX_SIGNS.split()[::2], TEX_SIGNS.split()[1::2])
    ]
    + [(name, SIGN_COMMAND, "") for name in TEX_STYLES.split()]
    + [(name, SIGN_COMMAND, " ") for name in ("quad", "qquad", ",", ";", ":", " ")]
    + [(name, FRACTION_COMMAND, "") for name in ("frac", "dfrac", "tfrac", "cfrac")]
    + [(name, DELIMITER_COMMAND, "") for name in ("left", "right")]
    + [(name, SILENT_ARGUMENT_COMMAND, "") for name in ("begin", "end", "color", "label", "hspace")]
    + [("sqrt", ROOT_COMMAND, ""), ("\\", NEW_LINE_COMMAND, "")]
)


cdef inline int add_formula(
    MarkdownRenderer renderer, const char* start, const char* end
) except -1 nogil:
    return add_tex(renderer, start, end, 0)


cdef int add_tex(
    MarkdownRenderer renderer, const char* position, const char* end, int depth
) except -1 nogil:
    """Add some TeX, which is inside so many arguments."""
    cdef char byte
    while position < end:
        byte = position[0]
        if is_in_class(<uint8_t>byte, LINE_ENDING):
            renderer.rendered.add_space()
            position = skip_line_prefix(renderer, position)
        elif byte == c"\\" and depth < MAX_NESTING:
            position = add_command(renderer, position, end, depth + 1)
        elif byte in (c"^", c"_") and depth < MAX_NESTING:
            position = add_script(renderer, position, end, depth + 1)
        else:
            if byte in (c"&", c"~"):
                renderer.rendered.add_space()
            elif byte not in (c"{", c"}"):
                add_text(renderer, Text(position, 1))
            position += 1
    return 0


cdef const char* end_of_token(const char* start, const char* end) noexcept nogil:
    """Return the end of the character or the command that some TeX starts with."""
    cdef const char* position = start + 1
    if start[0] == c"\\" and position < end and not is_in_class(<uint8_t>position[0], LINE_ENDING):
        position += 1
        while is_letter(start[1]) and position < end and is_letter(position[0]):
            position += 1
    while position < end and is_continuation_byte(position[0]):
        position += 1
    return position


cdef Argument find_argument(const char* start, const char* end) noexcept nogil:
    """Return the argument at a position. It is empty at the end of a line or of the formula."""
    while start < end and start[0] == c" ":
        start += 1
    if start == end or is_in_class(<uint8_t>start[0], LINE_ENDING):
        return Argument(start, start, start)
    cdef const char* position = end_of_token(start, end)
    if start[0] != c"{":
        return Argument(start, position, position)
    cdef int depth = 1
    while position < end:
        depth += (position[0] == c"{") - (position[0] == c"}")
        if depth == 0:
            return Argument(start + 1, position, position + 1)
        position = end_of_token(position, end)
    return Argument(start + 1, end, end)


cdef const char* add_command(
    MarkdownRenderer renderer, const char* start, const char* end, int depth
) except NULL nogil:
    """Add the command at a backslash, and return its end."""
    cdef const char* name_end = end_of_token(start, end)
    cdef Text name = text_between(start + 1, name_end)
    cdef const NameEntry* command = tex_commands.find(name)
    if command == NULL:
        add_unknown_command(renderer, name)
    elif command.kind == SIGN_COMMAND:
        renderer.rendered.add_replacement(text_between(start, name_end), command.text)
    elif command.kind == FRACTION_COMMAND:
        return add_fraction(renderer, text_between(start, name_end), end, depth)
    elif command.kind == ROOT_COMMAND:
        return add_root(renderer, text_between(start, name_end), end, depth)
    elif command.kind == SILENT_ARGUMENT_COMMAND:
        return find_argument(name_end, end).after
    elif command.kind == NEW_LINE_COMMAND:
        end_line(renderer)
    elif name_end < end and name_end[0] == c".":
        return name_end + 1
    return name_end


cdef int add_unknown_command(MarkdownRenderer renderer, Text name) except -1 nogil:
    r"""Add a name such as that of `\sin` as a word, or the escaped sign of `\%` as it is."""
    cdef bint is_word = name.size > 0 and is_letter(name.start[0])
    if is_word:
        renderer.rendered.add_space()
    add_text(renderer, name)
    if is_word:
        renderer.rendered.add_space()
    return 0


cdef const char* add_fraction(
    MarkdownRenderer renderer, Text command, const char* end, int depth
) except NULL nogil:
    """Add a fraction with a stroke. Each sign that is added needs some source to stand for."""
    cdef Argument numerator = find_argument(command.start + command.size, end)
    cdef Argument denominator = find_argument(numerator.after, end)
    cdef Text between = text_between(numerator.end, denominator.start)
    if is_digit(last_text_byte(renderer)):  # A mixed number, such as 2 1/2.
        renderer.rendered.add_space()
    if between.size == 0:
        return add_bare_fraction(renderer, command, numerator, denominator, depth)
    if is_compound(numerator):
        renderer.rendered.add_replacement(command, literal(b"("))
    add_tex(renderer, numerator.start, numerator.end, depth)
    # As much of ")/(" as the two sides need.
    cdef Text stroke = literal(b")/(" if is_compound(numerator) else b"/(")
    stroke.size -= not is_compound(denominator)
    renderer.rendered.add_replacement(between, stroke)
    return add_last_argument(renderer, denominator, depth)


cdef const char* add_bare_fraction(
    MarkdownRenderer renderer, Text command, Argument numerator, Argument denominator, int depth
) except NULL nogil:
    r"""Add a fraction such as `\frac12`, which has no source between its two parts."""
    cdef char[2] text
    cdef Text source = text_between(command.start, numerator.end)
    if numerator.end - numerator.start == 1:
        text[0] = numerator.start[0]
        text[1] = c"/"
        renderer.rendered.add_replacement(source, Text(&text[0], 2))
    else:
        add_tex(renderer, numerator.start, numerator.end, depth)
    add_tex(renderer, denominator.start, denominator.end, depth)
    return denominator.after


cdef const char* add_root(
    MarkdownRenderer renderer, Text command, const char* end, int depth
) except NULL nogil:
    r"""Add `\sqrt{x}` as √x, and `\sqrt[3]{x}` as ³√x."""
    cdef const char* start = command.start + command.size
    cdef const char* index_end = start + 1
    if start < end and start[0] == c"[":
        while index_end < end and is_alphanumeric(index_end[0]):
            index_end += 1
        if index_end < end and index_end[0] == c"]":
            if not add_number(renderer, start + 1, index_end, SUPERSCRIPT_DIGITS):
                add_tex(renderer, start + 1, index_end, depth)
            command = Text(index_end, 1)
            start = index_end + 1
    cdef Argument radicand = find_argument(start, end)
    cdef Text sign = literal(b"\xe2\x88\x9a(")  # "√("
    sign.size -= not is_compound(radicand)
    renderer.rendered.add_replacement(command, sign)
    return add_last_argument(renderer, radicand, depth)


cdef const char* add_script(
    MarkdownRenderer renderer, const char* mark, const char* end, int depth
) except NULL nogil:
    """Add the superscript or subscript at a `^` or a `_`, and return its end."""
    cdef Argument script = find_argument(mark + 1, end)
    cdef bint is_power = mark[0] == c"^"
    cdef DigitStyle style = SUPERSCRIPT_DIGITS if is_power else SUBSCRIPT_DIGITS
    # TeX takes one digit of `2^10`, but the writer meant both.
    if script.start < script.end == script.after and is_digit(script.start[0]):
        while script.end < end and is_digit(script.end[0]):
            script.end += 1
        script.after = script.end
    if add_number(renderer, script.start, script.end, style):
        return script.after
    if is_power and not text_equals(text_between(script.start, script.end), literal(b"\\circ")):
        renderer.rendered.add_replacement(
            Text(mark, 1), literal(b"^(" if is_compound(script) else b"^")
        )
        return add_last_argument(renderer, script, depth)
    if not is_power:
        renderer.rendered.add_space()
    add_tex(renderer, script.start, script.end, depth)
    return script.after


cdef bint add_number(
    MarkdownRenderer renderer, const char* start, const char* end, DigitStyle style
) except -1 nogil:
    """Add a whole number as a superscript or a subscript, and return whether the TeX is one."""
    cdef const char* digits = start + (start < end and start[0] == c"-")
    cdef const char* position = digits
    while position < end and is_digit(position[0]):
        position += 1
    if position < end or position == digits:
        return False
    while start < end:
        add_styled(renderer, Text(start, 1), start[0], style)
        start += 1
    return True


cdef bint is_compound(Argument argument) noexcept nogil:
    """Return whether an argument in braces has an operator, and so needs parentheses."""
    cdef const char* position = argument.start + 1  # A sign at the start is no operator.
    if argument.after == argument.end:
        return False
    while position < argument.end:
        if is_one_of(position[0], b"+-*/") or (position[0] == c"\\" and (position - 1)[0] == c" "):
            return True
        position += 1
    return False


cdef const char* add_last_argument(
    MarkdownRenderer renderer, Argument argument, int depth
) except NULL nogil:
    """Add an argument, with the closing parenthesis if it is compound, and return its end."""
    add_tex(renderer, argument.start, argument.end, depth)
    if is_compound(argument):
        renderer.rendered.add_replacement(text_between(argument.end, argument.after), literal(b")"))
    return argument.after
