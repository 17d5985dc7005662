"""The outputs that are running text: phonemes, normalised text, and the spoken words alone."""

cimport cython
from libc.stdint cimport uint32_t
from libc.string cimport memcpy

from sinhala_g2p._native.buffer cimport append_byte, reserve
from sinhala_g2p._native.platform cimport prefetch
from sinhala_g2p._native.utf8 cimport Text, text_from, decode_utf8, append_text
from sinhala_g2p._native.words cimport is_separator

cdef enum:
    SHORT = 48  # Bytes that are copied at a fixed size.
    WRITTEN_AHEAD = 512  # The output's memory is fetched so many bytes before it is written.
    ROWS_AT_ONCE = 1 << 12  # Room is made in the output for so many short texts at a time.


@cython.final
cdef class RunningText(Output):
    """The text with its punctuation and white space in place.

    White space that some readers take for a line's end is a space.
    """

    def __cinit__(
        self, Script script not None, Layout layout, *, bint has_phonemes, bint drops_foreign
    ):
        self.takes_windows = True
        self.script = script
        self.layout = layout
        self.has_phonemes = has_phonemes
        self.drops_foreign = drops_foreign

    cdef int take(self, Table table) except -1 nogil:
        cdef const Row* first = first_row(&table.rows)
        if self.layout is None:
            return write_rows(self, table, first, last_row(&table.rows), &table.out)
        # A layout rewrites whole lines, so the text of each window waits for the last.
        if not table.is_resumed:
            table.field.size = 0
        write_rows(self, table, first, last_row(&table.rows), &table.field)
        if not table.is_unfinished:
            self.layout.rewrite(text_from(&table.field, 0), &table.out)
        return 0

    cdef int write(self, Table table, const Row* row, const Row* last, Buffer* out) except -1 nogil:
        """From this row up to a line break, with the white space before that."""
        if self.layout is None:
            return write_rows(self, table, row, last, out)
        table.sounds.size = 0
        write_rows(self, table, row, last, &table.sounds)
        return self.layout.rewrite(text_from(&table.sounds, 0), out)


cdef int write_rows(
    RunningText running, Table table, const Row* row, const Row* last, Buffer* out
) except -1 nogil:
    cdef bint has_phonemes = running.has_phonemes
    cdef int dropped = FOREIGN_ITEM if running.drops_foreign else -1
    while True:
        if has_phonemes:  # Each call is compiled to a loop of its own.
            row = write_short(row, last, True, dropped, out)
        else:
            row = write_short(row, last, False, dropped, out)
        if row.flags & NEEDS_SPACE or row.gap == ONE_SPACE:
            append_byte(out, c" ")
        elif row.gap:
            put_gap(running, source_text(table, (row - 1).end, row.start), out)
        if row == last:
            return 0
        if row.kind != dropped:
            append_text(out, output_of(row.entry) if has_phonemes else key_of(row.entry))
        row += 1


cdef inline const Row* write_short(
    const Row* row, const Row* last, bint has_phonemes, int dropped, Buffer* out
) except NULL nogil:
    """The common case, for as long as it lasts: a short text after one space or none."""
    last = row + min(last - row, <Py_ssize_t>ROWS_AT_ONCE)
    cdef char* end = reserve(out, (last - row) * (SHORT + 1))
    cdef Text text
    while row < last:
        fetch_ahead(row + FETCHED_AHEAD)
        text = output_of(row.entry) if has_phonemes else key_of(row.entry)
        if text.size > SHORT or row.gap > ONE_SPACE or row.flags & NEEDS_SPACE or row.kind == dropped:
            break
        prefetch(end + WRITTEN_AHEAD)
        end[0] = c" "
        end += row.gap
        memcpy(end, text.start, SHORT - 16)
        if not has_phonemes or text.size > SHORT - 16:
            memcpy(end, text.start, SHORT)
        end, row = end + text.size, row + 1
    out.size = end - out.data
    return row


cdef inline void fetch_ahead(const Row* row) noexcept nogil:
    """The scanner has fetched only as much of an entry as holds most keys."""
    prefetch(row.entry)
    prefetch(<char*>row.entry + 64)
    prefetch(<char*>row.entry + 128)


cdef int put_gap(RunningText running, Text gap, Buffer* out) except -1 nogil:
    cdef const char* at = gap.start
    cdef const char* following
    cdef uint32_t point
    while at < gap.start + gap.size:
        following = decode_utf8(at, &point)
        if is_separator(running.script, point):
            append_byte(out, c" ")
        else:
            append_text(out, Text(at, following - at))
        at = following
    return 0


@cython.final
cdef class Words(Output):
    """The spoken words of each line, with one space between them.

    If it `ends_texts`, a line feed follows each, which keeps those of several records apart.
    If it `keeps_unsaid`, foreign text counts as words.
    """

    cdef bint ends_texts
    cdef int wanted  # The flags of the rows to write.

    def __cinit__(self, *, bint ends_texts=False, bint keeps_unsaid=False):
        self.takes_windows = True
        self.ends_texts = ends_texts
        self.wanted = HAS_PHONEMES | IS_FOREIGN * keeps_unsaid

    cdef int take(self, Table table) except -1 nogil:
        cdef const Row* row = first_row(&table.rows)
        cdef const Row* last = last_row(&table.rows)
        cdef bint has_word = table.is_resumed and table.has_word
        while row < last:
            if row.flags & self.wanted:
                if has_word:
                    append_byte(&table.out, c" ")
                append_text(&table.out, key_of(row.entry))
                has_word = True
            elif row.kind == LINE_BREAK and key_of(row.entry).start[0] == c"\n":
                append_byte(&table.out, c"\n")
                has_word = False
            row += 1
        table.has_word = has_word
        if self.ends_texts and not table.is_unfinished:
            append_byte(&table.out, c"\n")
        return 0
