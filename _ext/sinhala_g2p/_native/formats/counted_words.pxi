"""Writes, reads and sorts the counts of words.

Counts are passed around as UTF-8, with a line for each word: its count, a space and the word. A
word that the spelling changes is counted as a pair of forms, which `WordsOnly` describes.

Uses these names from the other fragments:
    segments.pxi: write_decimal
    sorting.pxi: Order
"""

from libc.stdint cimport uint64_t
from libc.string cimport memchr

from sinhala_g2p._native.buffer cimport (
    Buffer,
    append,
    append_byte,
    free_buffer,
    init_buffer,
    reserve,
)
from sinhala_g2p._native.platform cimport prefetch
from sinhala_g2p._native.utf8 cimport Text, append_text, as_text

from sinhala_g2p._native.text import SPELLING_SEPARATOR

cdef enum:
    MAX_DECIMAL_SIZE = 20  # The digits of the highest 64-bit number.
    WORD_PREFETCH = 8  # A word is loaded so many places before it is copied.

cdef char PAIR_SEPARATOR = SPELLING_SEPARATOR

cdef struct CountedWord:
    Text text
    uint64_t count


cdef inline int append_decimal(Buffer* out, uint64_t number) except -1:
    cdef char* start = reserve(out, MAX_DECIMAL_SIZE)
    out.size += write_decimal(start, number) - start
    return 0


cdef inline int append_counted_word(Buffer* lines, Text word, uint64_t count) except -1:
    append_decimal(lines, count)
    append_byte(lines, c" ")
    append_text(lines, word)
    return append_byte(lines, c"\n")


cdef inline CountedWord read_counted_word(Text* lines) except *:
    """Take the first line off some counts."""
    cdef const char* position = lines.start
    cdef const char* end = <const char*>memchr(position, c"\n", lines.size)
    cdef uint64_t count = 0
    while end != NULL and c"0" <= position[0] <= c"9":
        count = 10 * count + (position[0] - c"0")
        position += 1
    if end == NULL or position[0] != c" ":
        raise ValueError("a line of counts is malformed")
    lines[0] = Text(end + 1, lines.start + lines.size - (end + 1))
    return CountedWord(Text(position + 1, end - (position + 1)), count)


cdef inline Text written_form(Text counted) noexcept:
    """Return a counted word as the corpus has it."""
    cdef const char* separator = <const char*>memchr(counted.start, PAIR_SEPARATOR, counted.size)
    return counted if separator == NULL else Text(counted.start, separator - counted.start)


cdef inline Text spelt_form(Text counted) noexcept:
    """Return a counted word as a dictionary has it."""
    cdef Text written = written_form(counted)
    if counted.size <= written.size + 1:
        return written
    return Text(counted.start + written.size + 1, counted.size - written.size - 1)


cdef int sort_counts(bytes counts, Buffer* out) except -1:
    """Append the lines of some counts, in the order of their spelt forms."""
    cdef Text unread = as_text(counts)
    cdef Buffer storage
    cdef CountedWord word
    cdef const CountedWord* words
    cdef Py_ssize_t position
    cdef Order order
    init_buffer(&storage)
    try:
        while unread.size > 0:
            word = read_counted_word(&unread)
            append(&storage, &word, sizeof(CountedWord))
        words = <const CountedWord*>storage.data
        order = Order(storage.size // sizeof(CountedWord))
        sort_words(order, words, has_pairs=PAIR_SEPARATOR in counts)
        reserve(out, len(counts))
        for position in range(order.count):
            if position + WORD_PREFETCH < order.count:
                prefetch(words[order.items[position + WORD_PREFETCH].index].text.start)
            word = words[order.items[position].index]
            append_counted_word(out, word.text, word.count)
    finally:
        free_buffer(&storage)
    return 0


cdef int sort_words(Order order, const CountedWord* words, bint has_pairs) except -1:
    """Sort words by their spelt forms. Of those that are spelt alike, the commonest is first."""
    cdef Py_ssize_t index
    cdef Text* texts = order.new_texts()
    for index in range(order.count):
        texts[index] = words[index].text
    order.sort_by_text()
    if has_pairs:
        for index in range(order.count):
            order.items[index].key = ~words[order.items[index].index].count
            texts[index] = spelt_form(words[index].text)
        order.sort_by_key()
        order.sort_by_text()
    return 0
