"""The primitive `unsaid`, which leaves out the words of a unit that the writer has already written.

With it, a text like "dollars $5" does not say the currency twice.

Uses these names from the other fragments:
    cache.pxd.pxi: key_of, HAS_PHONEMES
    table.pxd.pxi: Row, FIRST_NUMBER_KIND, LINE_BREAK, NO_SPACE
"""

from libc.stdint cimport uint32_t

from sinhala_g2p._native.buffer cimport Buffer, append_byte
from sinhala_g2p._native.utf8 cimport Text, append_text, decode_utf8

cdef enum:
    MAX_WORDS_BEFORE_UNIT = 3  # How far back from the item a word of its unit counts.
    # Inflection may drop so many of a unit's last letters, in a word before the item or after it.
    MAX_LETTERS_LOST_BEFORE = 1
    MAX_LETTERS_LOST_AFTER = 2
    # A word after the item may go on with a suffix, so it must share enough letters with the unit
    # for that not to be chance.
    MIN_LETTERS_SHARED_AFTER = 4
    IGNORED_JOINER = 0x200D  # Writers leave out the zero-width joiner too often for it to count.

# How a written word compares with the name of a unit, letter by letter.
cdef struct UnitComparison:
    int shared  # The letters that both start with.
    int lost  # The letters of the name after those.
    bint word_goes_on  # Whether the word has letters after those.


cdef inline int say_unsaid_unit(
    Text unit, const Row* behind, const Row* ahead, Buffer* out
) except -1 nogil:
    """Append the words of a unit that are not already written beside the item.

    If its last word is written, nothing is said. `behind` is just past the rows before the item.
    `ahead` is the atom after it, or NULL if that does not count.
    """
    cdef const char* unit_end = unit.start + unit.size
    cdef Text word = Text(unit.start, 0)
    cdef Py_ssize_t start = out.size
    if ahead != NULL and is_written_after(unit, ahead):
        return 0
    while word.start < unit_end:
        while word.start + word.size < unit_end and word.start[word.size] != c" ":
            word.size += 1
        if not is_written_before(word, behind):
            if out.size > start:
                append_byte(out, c" ")
            append_text(out, word)
        elif word.start + word.size == unit_end:
            out.size = start
        word = Text(word.start + word.size + 1, 0)
    return 0


cdef inline bint is_written_after(Text unit, const Row* ahead) noexcept nogil:
    """Return whether the atom after the item is the unit's name, with or without a suffix."""
    if not ahead.flags & HAS_PHONEMES:
        return False
    cdef UnitComparison comparison = compare_with_unit(key_of(ahead.entry), unit)
    return (
        comparison.lost <= MAX_LETTERS_LOST_AFTER and comparison.shared >= MIN_LETTERS_SHARED_AFTER
    )


cdef inline bint is_written_before(Text unit_word, const Row* behind) noexcept nogil:
    """Return whether a unit's word is among the words that lead up to the item.

    One mark that touches the item, such as an opening bracket, may stand between them.
    """
    cdef const Row* row = behind - 1
    cdef UnitComparison comparison
    if not row.flags & HAS_PHONEMES and row.kind != LINE_BREAK and behind.gap == NO_SPACE:
        row -= 1
    for _ in range(MAX_WORDS_BEFORE_UNIT):
        if not row.flags & HAS_PHONEMES or row.kind >= FIRST_NUMBER_KIND:
            break
        comparison = compare_with_unit(key_of(row.entry), unit_word)
        if comparison.lost <= MAX_LETTERS_LOST_BEFORE and not comparison.word_goes_on:
            return True
        row -= 1
    return False


cdef inline UnitComparison compare_with_unit(Text word, Text name) noexcept nogil:
    """Compare a written word with the name of a unit, and ignore zero-width joiners."""
    cdef UnitComparison comparison = UnitComparison(shared=0, lost=0, word_goes_on=False)
    cdef uint32_t word_letter = take_letter(&word)
    cdef uint32_t name_letter = take_letter(&name)
    while name_letter and word_letter == name_letter:
        comparison.shared += 1
        word_letter = take_letter(&word)
        name_letter = take_letter(&name)
    comparison.word_goes_on = word_letter != 0
    while name_letter:
        comparison.lost += 1
        name_letter = take_letter(&name)
    return comparison


cdef inline uint32_t take_letter(Text* text) noexcept nogil:
    """Remove and return the first character of a text that is no joiner, or 0 if it has none."""
    cdef const char* end = text.start + text.size
    cdef uint32_t code_point
    while text.start < end:
        text.start = decode_utf8(text.start, &code_point)
        text.size = end - text.start
        if code_point != IGNORED_JOINER:
            return code_point
    return 0
