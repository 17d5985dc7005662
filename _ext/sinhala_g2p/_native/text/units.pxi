"""Leaves out the words of a unit that the writer has already put beside the number."""

from libc.stdint cimport uint32_t

from sinhala_g2p._native.buffer cimport Buffer, append_byte
from sinhala_g2p._native.utf8 cimport Text, decode_utf8, append_text

cdef enum:
    REACH = 3  # The words before the item that count.
    JOINER = 0x200D


cdef inline const char* next_letter(
    const char* at, const char* end, uint32_t* point
) noexcept nogil:
    """Joiners are too often missing to count. At the end, the point is 0."""
    while at < end:
        at = decode_utf8(at, point)
        if point[0] != JOINER:
            return at
    point[0] = 0
    return at


cdef inline bint is_like(Text word, Text name, int dropped, bint may_go_on) noexcept nogil:
    """Whether the word is the name, perhaps less so many of its last letters.

    If it may go on with a suffix, it must share enough letters for that not to be chance.
    """
    cdef const char* at = word.start
    cdef const char* own = name.start
    cdef uint32_t letter, wanted
    cdef int shared = 0
    while True:
        at = next_letter(at, word.start + word.size, &letter)
        own = next_letter(own, name.start + name.size, &wanted)
        if letter != wanted or wanted == 0:
            break
        shared += 1
    while wanted:
        own = next_letter(own, name.start + name.size, &wanted)
        dropped -= 1
    return dropped >= 0 and (shared >= 4 if may_go_on else letter == 0)


cdef inline bint was_said(Text name, const Row* behind) noexcept nogil:
    """Look back over the words that lead to the item, and one mark just before it."""
    cdef const Row* row = behind - 1
    row -= not row.flags & HAS_PHONEMES and row.kind != LINE_BREAK and behind.gap == NO_SPACE
    for _ in range(REACH):
        if not row.flags & HAS_PHONEMES or row.kind >= FIRST_NUMBER_KIND:
            break
        if is_like(key_of(row.entry), name, 1, False):
            return True
        row -= 1
    return False


cdef inline int put_unsaid(
    Text unit, const Row* behind, const Row* ahead, Buffer* out
) except -1 nogil:
    """If its last word is there already, nothing is left to say. `ahead` can be NULL."""
    cdef const char* end = unit.start + unit.size
    cdef Text word = Text(unit.start, 0)
    cdef Py_ssize_t start = out.size
    if ahead != NULL and ahead.flags & HAS_PHONEMES and is_like(key_of(ahead.entry), unit, 2, True):
        return 0
    while word.start < end:
        while word.start + word.size < end and word.start[word.size] != c" ":
            word.size += 1
        if not was_said(word, behind):
            if out.size > start:
                append_byte(out, c" ")
            append_text(out, word)
        elif word.start + word.size == end:
            out.size = start
        word = Text(word.start + word.size + 1, 0)
    return 0
