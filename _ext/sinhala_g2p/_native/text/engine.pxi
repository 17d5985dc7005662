"""The one pass: scan, match, verbalise and fill the table, a stretch at a time."""

cimport cython
from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport uint8_t, uint32_t
from libc.string cimport memchr, memcpy

from sinhala_g2p._native.buffer cimport PADDING, Buffer, append, append_byte, reserve
from sinhala_g2p._native.utf8 cimport Text, as_text, text_from, append_text
from sinhala_g2p._native.words cimport encode_utf8

from sinhala_g2p.errors import G2PError

cdef enum:
    STRETCH = 1 << 17  # In bytes. A table of so much text about fills the processor's own cache.
    LONGEST_STRETCH = 1 << 30
    SHORT_TEXT = 1 << 11  # Giving up the GIL would cost more than the work.
    LARGEST_SPARE = 1 << 24  # A table that has grown past this is not kept.
    COUNTED_TOGETHER = 240  # A byte can hold the count, so the compiler does 16 bytes in a step.


@cython.final
cdef class Engine:
    """Threads can share it. Each reads into a table of its own, and all use one cache."""

    def __cinit__(self, Scanner scanner not None, Grammar grammar not None):
        self.scanner = scanner
        self.classes = scanner.classes
        self.grammar = grammar
        self.matcher = Matcher(grammar, scanner)
        self.verbalizer = Verbalizer(grammar)
        self.cache = Cache()
        self.spare_tables = []
        self.window = 2 * STRETCH
        scanner.joins = joining_lines(grammar)

    def read(self, Output output not None, str text not None):
        """What the output makes of one text."""
        cdef Table table = self.borrow(1, True)
        table.has_limits = False
        encode_utf8(text, &table.input)
        self.fill(table, output, text_from(&table.input, 0))
        return self.give_back(table, output.result(table))

    def read_counting(self, Output output not None, str text not None, Py_ssize_t line):
        """The same, with the words, the things unsaid, the bytes of any overlong atom, and the
        number of any legacy font. Raises G2PError at a word of over 64 KiB."""
        cdef Table table = self.borrow(line, True)
        encode_utf8(text, &table.input)
        self.fill(table, output, text_from(&table.input, 0))
        return self.give_back(table, (output.result(table), *table.counts()))

    def read_lines(self, Output output not None, bytes data not None, Py_ssize_t line):
        """The same for UTF-8 in whole lines, each a text of its own. The result is UTF-8 too.

        Raises UnicodeDecodeError if the data is not valid.
        """
        cdef Table table = self.borrow(line, False)
        self.fill(table, output, as_text(data))
        if table.is_malformed:
            data.decode()
        return self.give_back(table, (copy_out(table), *table.counts()))

    cdef Table borrow(self, Py_ssize_t line, bint is_one_text):
        cdef Table table = self.spare_tables.pop() if self.spare_tables else Table()
        table.line, table.is_one_text = line, is_one_text
        table.words = table.unsaid = table.longest = table.legacy = table.is_malformed = 0
        table.input.size = table.out.size = 0
        table.has_limits = True
        return table

    cdef give_back(self, Table table, result):
        table.cache = table.objects = None
        cdef Py_ssize_t size = table.input.capacity + table.rows.capacity + table.out.capacity
        if size + table.atoms.capacity < LARGEST_SPARE:
            self.spare_tables.append(table)
        return result

    cdef int lend_cache(self, Table table) except -1:
        if cache_is_full(&self.cache.store) or len(self.cache.objects) > MOST_OBJECTS:
            self.cache, self.generation = Cache(), self.generation + 1
        if table.generation != self.generation:
            table.chunk, table.generation = ArenaChunk(NULL, NULL, 0), self.generation
        table.cache = self.cache
        return 0

    cdef int fill(self, Table table, Output output, Text text) except -1:
        """Read each stretch, and give its table to the output."""
        cdef const char* end = text.start + text.size
        cdef const char* line_end
        cdef Text stretch = Text(text.start, 0)
        # Whether a line break ends a sentence depends on what follows it.
        cdef bint is_whole = table.is_one_text and (
            output.needs_boundaries or output.needs_whole_text
        )
        table.keeps_symbols = output.needs_syllables
        while True:
            stretch.start += stretch.size
            stretch.size = end - stretch.start
            if stretch.size > STRETCH and not is_whole:
                line_end = <const char*>memchr(
                    stretch.start + STRETCH, c"\n", stretch.size - STRETCH
                )
                stretch.size = stretch.size if line_end == NULL else line_end + 1 - stretch.start
            if stretch.size > LONGEST_STRETCH:
                raise G2PError("the text is over the limit of 1 GiB; give it a line at a time")
            self.lend_cache(table)
            if stretch.size < SHORT_TEXT:
                read_stretch(self, table, output, stretch, end)
            else:
                with nogil:
                    read_stretch(self, table, output, stretch, end)
                check_signals()
            if stretch.start + stretch.size == end:
                return 0

    cdef int fill_again(self, Table table, Output output, Text text) except -1 nogil:
        """The same for a further text. A short one goes on with the cache that the table has."""
        if text.size <= STRETCH and table.cache is not None:
            return read_stretch(self, table, output, text, text.start + text.size)
        with gil:
            return self.fill(table, output, text)


def count_lines(bytes data not None):
    """The line feeds, found several times as fast as by `bytes.count`."""
    cdef const char* at = data
    cdef const char* end = at + len(data)
    cdef Py_ssize_t index, count = 0
    cdef uint8_t some
    while end - at >= COUNTED_TOGETHER:
        some = 0
        for index in range(COUNTED_TOGETHER):
            some += at[index] == c"\n"
        at, count = at + COUNTED_TOGETHER, count + some
    for index in range(end - at):
        count += at[index] == c"\n"
    return count


cdef bytes copy_out(Table table):
    """It can be megabytes, and other threads need the GIL after each stretch."""
    cdef bytes copy = PyBytes_FromStringAndSize(NULL, table.out.size)
    cdef char* start = copy
    with nogil:
        memcpy(start, table.out.data, table.out.size)
    return copy


cdef int read_stretch(
    Engine engine, Table table, Output output, Text stretch, const char* end
) except -1 nogil:
    """`end` is that of the whole text."""
    table.clear()
    table.judged = 0
    if stretch.size > engine.window:
        return read_in_windows(engine, table, output, stretch)
    scan_stretch(engine.scanner, table, stretch, end)
    table.judged = LONGEST_STRETCH  # What expressions are read as is scanned too, and is no font.
    close_table(&table.atoms)
    append(&table.rows, table.atoms.data, sizeof(Row))
    find_items(engine, table, first_row(&table.atoms), last_row(&table.atoms))
    return finish_stretch(engine, table, output, 0)


cdef inline int finish_stretch(
    Engine engine, Table table, Output output, Py_ssize_t changed
) except -1 nogil:
    """Close the table, run the later stages, and give it to the output.

    The phrase Words has already been run over the first `changed` rows.
    """
    append(&table.rows, last_row(&table.atoms), sizeof(Row))
    reserve(&table.rows, FETCHED_AHEAD * sizeof(Row))
    cdef uint32_t written = (first_row(&table.rows) - 1).end  # By any earlier windows.
    close_table(&table.rows)
    (first_row(&table.rows) - 1).end = written
    change_words(engine, table, first_row(&table.rows) + changed, last_row(&table.rows))
    if output.needs_boundaries:
        find_boundaries(engine, table)
    return output.take(table)


cdef inline int scan_stretch(
    Scanner scanner, Table table, Text stretch, const char* end
) except -1 nogil:
    """Its atoms go after an empty row, and before a further line break.

    The scanner reads a little past a text, so only a stretch that more follows can stay in place.
    """
    cdef bint stays = end - stretch.start >= stretch.size + PADDING
    if not stays:
        append_text(&table.padded, stretch)
    append_byte(&table.padded, c"\n")
    table.text = stretch.start if stays else table.padded.data
    add_row(&table.atoms)
    if stays:
        scanner.scan(table, stretch, &table.atoms)
    scanner.scan(table, text_from(&table.padded, 0), &table.atoms)
    last_row(&table.atoms).start, last_row(&table.atoms).end = stretch.size, stretch.size + 1
    return 0


cdef inline void close_table(Buffer* rows) noexcept nogil:
    """Copy the last line break to the start, and past the end, where a look ahead may fall."""
    cdef Row* opening = first_row(rows) - 1
    opening[0] = last_row(rows)[1] = last_row(rows)[2] = last_row(rows)[0]
    opening.start = opening.end = 0
