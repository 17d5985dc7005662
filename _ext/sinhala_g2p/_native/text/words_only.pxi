"""The output of `normalize --words-only`: the spoken words of each line, without punctuation.

Uses these names from the other fragments:
    cache.pxd.pxi: key_of, spoken_of, HAS_PHONEMES, IS_FOREIGN
    output.pxd.pxi: Output
    running_text.pxi: prefetch_output, LONG_COPY
    table.pxd.pxi: Row, Table, first_row, last_row, LINE_BREAK, PREFETCH_ROWS
"""

cimport cython
from libc.string cimport memcpy

from sinhala_g2p._native.buffer cimport Buffer, append_byte, reserve
from sinhala_g2p._native.utf8 cimport Text, append_text

cpdef enum:
    SPELLING_SEPARATOR = 1  # It is a control character, which no word has.


@cython.final
cdef class WordsOnly(Output):
    """Writes the spoken words of each line, with one space between them.

    With `ends_texts`, a line feed follows each text, which keeps the words of two records apart.
    With `keeps_unsaid`, foreign text is written as if it were words. With `pairs_spellings`, a word
    that the spelling changes is written as it stands, then as SPELLING_SEPARATOR, then in that
    spelling.
    """

    cdef bint ends_texts
    cdef bint pairs_spellings
    cdef int wanted_flags  # A row is written if it has one of these.

    def __cinit__(
        self, *, bint ends_texts=False, bint keeps_unsaid=False, bint pairs_spellings=False
    ):
        self.pairs_spellings = pairs_spellings
        self.accepts_windows = True
        self.ends_texts = ends_texts
        self.wanted_flags = HAS_PHONEMES
        if keeps_unsaid:
            self.wanted_flags |= IS_FOREIGN

    cdef int consume(self, Table table) except -1 nogil:
        cdef const Row* row = first_row(&table.rows)
        cdef const Row* last = last_row(&table.rows)
        cdef bint line_has_word = table.is_resumed and table.line_has_word
        while row < last:
            prefetch_output(row + PREFETCH_ROWS)
            if row.flags & self.wanted_flags:
                if line_has_word:
                    append_byte(&table.out, c" ")
                if self.pairs_spellings and row.entry.spoken_end:
                    append_text(&table.out, key_of(row.entry))
                    append_byte(&table.out, SPELLING_SEPARATOR)
                append_word(&table.out, spoken_of(row.entry))
                line_has_word = True
            elif row.kind == LINE_BREAK and key_of(row.entry).start[0] == c"\n":
                append_byte(&table.out, c"\n")
                line_has_word = False
            row += 1
        table.line_has_word = line_has_word
        if self.ends_texts and not table.is_unfinished:
            append_byte(&table.out, c"\n")
        return 0


cdef inline int append_word(Buffer* out, Text word) except -1 nogil:
    """Append an entry's text. A copy of a fixed size needs no call, and no branch on the size."""
    if word.size > LONG_COPY:
        return append_text(out, word)
    memcpy(reserve(out, word.size), word.start, LONG_COPY)
    out.size += word.size
    return 0
