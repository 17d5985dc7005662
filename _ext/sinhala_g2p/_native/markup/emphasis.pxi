"""Drops the marks of emphasis and strikethrough: runs of `*` or `_`, and `~~`.

CommonMark pairs these at the end of the paragraph, for which a stream cannot wait. So a run that
can open is dropped at once, and one that can close is dropped if one is open. Only a run inside a
word, as in `a*b`, looks ahead for its closer.

Uses these names from the other fragments:
    byte_classes.pxi: CharacterClass, HTML_SPACE, classify_character, is_digit, is_in_class
    inline_cursor.pxi: InlineCursor, cursor_at, move_to
    inlines.pxi: render_literal
    links.pxi: advance_past_span
    markdown.pxi: MarkdownRenderer, OpenEmphasis
    renderer.pxi: peek, skip_run
    visible_text.pxi: MAX_CHARACTER_SIZE
"""

from libc.stdint cimport uint32_t

from sinhala_g2p._native.utf8 cimport decode_utf8

# A run of one mark, which CommonMark calls a delimiter run.
cdef struct DelimiterRun:
    char mark
    Py_ssize_t size
    CharacterClass before
    CharacterClass after


cdef const char* render_emphasis(MarkdownRenderer renderer, const char* cursor) except NULL nogil:
    cdef const char* end = skip_run(renderer, cursor + 1, cursor[0])
    cdef uint32_t following = peek_code_point(renderer, end)
    cdef DelimiterRun run = DelimiterRun(
        cursor[0],
        end - cursor,
        classify_character(renderer.previous),
        classify_character(following),
    )
    cdef bint is_product = (
        run.mark == c"*" and run.size == 1 and is_digit(renderer.previous) and is_digit(following)
    )
    if renderer.must_wait or is_product or (run.mark == c"~" and run.size != 2):
        return render_literal(renderer, cursor, end)

    cdef OpenEmphasis* emphasis = &renderer.emphasis[(run.mark == c"_") + 2 * (run.mark == c"~")]
    if closes(&run, emphasis):
        emphasis.size = max(0, emphasis.size - run.size)
        emphasis.last_run_size = emphasis.size
    elif opens(renderer, &run, end) and not renderer.must_wait:
        emphasis.size += run.size
        emphasis.last_run_size = run.size
    else:
        return render_literal(renderer, cursor, end)
    return end


cdef uint32_t peek_code_point(MarkdownRenderer renderer, const char* position) noexcept nogil:
    """Return the character at a position, or a line feed if there is none."""
    cdef char[MAX_CHARACTER_SIZE] encoded = [0, 0, 0, 0]
    cdef uint32_t code_point
    cdef int lead = peek(renderer, position)
    cdef int index
    if lead < 0:
        return c"\n"
    for index in range(1 + (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0)):
        encoded[index] = peek(renderer, position + index)
    decode_utf8(encoded, &code_point)
    return code_point


cdef inline bint is_flanking(CharacterClass inside, CharacterClass outside) noexcept nogil:
    """Return whether a run can be one end of emphasis, by the characters on its two sides."""
    if inside == PUNCTUATION_CHARACTER:
        return outside != WORD_CHARACTER
    return inside == WORD_CHARACTER


cdef inline bint is_in_identifier(const DelimiterRun* run) noexcept nogil:
    return run.mark == c"_" and run.before == WORD_CHARACTER and run.after == WORD_CHARACTER


cdef bint closes(const DelimiterRun* run, const OpenEmphasis* emphasis) noexcept nogil:
    """Return whether a run closes emphasis that is open.

    A run that could also open must fit the opener. It may then come between punctuation and a
    suffix, as in `**25%**ක්`, where CommonMark would not let it close.
    """
    if emphasis.size == 0 or run.before == SPACE_CHARACTER or is_in_identifier(run):
        return False
    if not is_flanking(run.after, run.before):
        return True
    # A run of three opens two kinds of emphasis, and either may close first.
    return run.size in (emphasis.size, emphasis.last_run_size) or emphasis.last_run_size == 3


cdef bint opens(MarkdownRenderer renderer, const DelimiterRun* run, const char* end) noexcept nogil:
    if not is_flanking(run.after, run.before) or is_in_identifier(run):
        return False
    # Besides `a*b`, these count as inside a word: `(*)`, `(a+b)*c` and `src/*name`.
    if is_flanking(run.before, run.after) or renderer.previous in (c")", c"]", c"/"):
        return has_closer(renderer, run, end)
    return True


cdef bint has_closer(
    MarkdownRenderer renderer, const DelimiterRun* run, const char* position
) noexcept nogil:
    """Return whether a run that could close an opener comes later in the block."""
    cdef InlineCursor ahead = cursor_at(renderer, position)
    cdef bint is_after_space = False
    cdef const char* run_end
    cdef Py_ssize_t size
    while ahead.byte >= 0:
        if ahead.byte == run.mark:
            run_end = skip_run(renderer, ahead.position + 1, run.mark)
            size = run_end - ahead.position
            if not is_after_space and (size == run.size or max(size, run.size) >= 3):
                return True
            move_to(renderer, &ahead, run_end)
        else:
            is_after_space = is_in_class(ahead.byte, HTML_SPACE)
            advance_past_span(renderer, &ahead)
    return False
