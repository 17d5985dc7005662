"""Finds the words in ASCII letters of a line, and what stands beside each.

Uses these names from the other fragments:
    beam_search.pxi: MAX_WORD_LETTERS
"""

from libc.stdint cimport uint8_t

from sinhala_g2p._native.utf8 cimport Text

cdef enum:
    CASE_BIT = 0x20  # An ASCII letter is small if it has this bit.
    MAX_ACRONYM_LETTERS = 6
    # In UTF-8, the first bytes of accents, of Latin letters with them, and of Greek and Cyrillic.
    FIRST_LETTER_LEAD = 0xC3
    LAST_LETTER_LEAD = 0xD3
    LATIN_1_SIGN_LEAD = 0xC2  # The first byte of the micro sign and of the no-break space.
    MICRO_SIGN_TRAIL = 0xB5
    NO_BREAK_TRAIL = 0xA0
    EMOJI_LEAD = 0xF0  # The first byte of most emoji, and of little else that people type.


cdef inline bint is_letter(char byte) noexcept nogil:
    return c"a" <= (byte | CASE_BIT) <= c"z"


cdef inline char byte_at(const char* position, Text line) noexcept nogil:
    """Return a byte of a line, or a line feed for any position outside it."""
    return position[0] if line.start <= position < line.start + line.size else c"\n"


cdef inline Text next_typed_word(const char* position, const char* end) noexcept nogil:
    """Return the next run of letters, which is empty if there is none."""
    while position < end and not is_letter(position[0]):
        position += 1
    cdef const char* start = position
    while position < end and is_letter(position[0]):
        position += 1
    return Text(start, position - start)


cdef inline Text small_letters(Text word, char* room) noexcept nogil:
    """Return a word in small letters, or no letters if it has over MAX_WORD_LETTERS.

    A letter that is drawn out for emphasis, as in `hariiii`, counts once.
    """
    cdef Py_ssize_t size = 0
    cdef Py_ssize_t start = 0
    cdef Py_ssize_t end
    cdef char letter
    while start < word.size:
        letter = word.start[start] | CASE_BIT
        end = start + 1
        while end < word.size and word.start[end] | CASE_BIT == letter:
            end += 1
        for _ in range(2 if end - start == 2 else 1):
            if size == MAX_WORD_LETTERS:
                return Text(room, 0)
            room[size] = letter
            size += 1
        start = end
    return Text(room, size)


cdef inline bint has_small_letter(Text text) noexcept nogil:
    cdef Py_ssize_t index
    for index in range(text.size):
        if c"a" <= text.start[index] <= c"z":
            return True
    return False


cdef inline bint is_acronym(Text word, Text line) noexcept nogil:
    """Return whether a word is a few capitals, or an initial with its dot."""
    if word.size > MAX_ACRONYM_LETTERS or has_small_letter(word):
        return False
    return word.size > 1 or byte_at(word.start + 1, line) == c"."


cdef inline bint starts_other_letter(const char* position, Text line) noexcept nogil:
    """Return whether a letter of two bytes starts at a position."""
    cdef uint8_t lead = byte_at(position, line)
    if lead == LATIN_1_SIGN_LEAD:
        return <uint8_t>byte_at(position + 1, line) == MICRO_SIGN_TRAIL
    return FIRST_LETTER_LEAD <= lead <= LAST_LETTER_LEAD


cdef inline bint is_part_of_word(Text word, Text line) noexcept nogil:
    """Return whether some ASCII letters are only part of a word, such as café or µm."""
    return (
        starts_other_letter(word.start - 2, line)
        or starts_other_letter(word.start + word.size, line)
    )


cdef inline bint has_number_before(Text word, Text line) noexcept nogil:
    """Return whether a digit comes before a word, perhaps with a space or a hyphen."""
    cdef const char* position = word.start - 1
    if byte_at(position, line) in (c" ", c"-"):
        position -= 1
    return c"0" <= byte_at(position, line) <= c"9"


cdef inline bint has_number_after(Text word, Text line) noexcept nogil:
    """Return whether a digit comes after a word, perhaps with a dot and a space."""
    cdef const char* position = word.start + word.size
    if byte_at(position, line) == c".":
        position += 1
    if byte_at(position, line) == c" ":
        position += 1
    return c"0" <= byte_at(position, line) <= c"9"


cdef inline const char* skip_spaces(const char* position, Text line) noexcept nogil:
    """Return the position after any spaces and no-break spaces that start at a position."""
    cdef uint8_t byte
    while True:
        byte = byte_at(position, line)
        if byte == c" ":
            position += 1
        elif byte == LATIN_1_SIGN_LEAD and <uint8_t>byte_at(position + 1, line) == NO_BREAK_TRAIL:
            position += 2
        else:
            return position


cdef inline bint are_neighbours(Text first, Text second) noexcept nogil:
    """Return whether only spaces stand between two words."""
    cdef Text gap = Text(first.start + first.size, second.start - (first.start + first.size))
    return skip_spaces(gap.start, gap) == second.start


cdef inline bint is_clause_end(char byte) noexcept nogil:
    return byte in (c"\n", c".", c",", c"?", c"!")


cdef inline char byte_after(Text word, Text line) noexcept nogil:
    """Return the byte that follows a word, in a form that does not depend on how it is spaced.

    Spaces count as one, or as none before the end of a clause. A carriage return, a tab and an
    emoji each count as the end of the line.
    """
    cdef const char* end = word.start + word.size
    cdef const char* position = skip_spaces(end, line)
    cdef char byte = byte_at(position, line)
    if byte in (c"\r", c"\t") or <uint8_t>byte == EMOJI_LEAD:
        return c"\n"
    return byte if position == end or is_clause_end(byte) else c" "


cdef inline bint ends_clause(Text word, Text line) noexcept nogil:
    """Return whether a stop, a comma or the end of the line comes next after a word."""
    return is_clause_end(byte_after(word, line))
