"""The engine, which runs the one pass from text to a table, and gives the table to an output.

    text -> scan -> atoms -> match and verbalise -> rows -> change words -> find boundaries

A long text is read a section at a time. A section is about 128 KiB of whole lines, so that its
table stays in the processor's cache. A section that is much longer, such as one huge line, is read
in windows; see windows.pxi. Marked-up text is rendered first; see marked_up.pxi.

Uses these names from the other fragments:
    cache.pxd.pxi: ArenaChunk, Cache, cache_is_full, MAX_CACHE_OBJECTS
    grammar.pxd.pxi: Grammar
    marked_up.pxi: read_rendered_section
    matcher.pxd.pxi: Matcher
    output.pxd.pxi: Output
    rendered.pxd.pxi: RenderedText
    rendered_parts.pxi: Cut, part_between
    scanner.pxd.pxi: Scanner, check_signals
    stages.pxi: change_words, find_boundaries, find_items, joining_rules
    table.pxd.pxi: Row, Table, add_row, first_row, last_row, opening_row, PREFETCH_ROWS
    verbalizer.pxd.pxi: Verbalizer
    windows.pxi: read_in_windows
"""

cimport cython
from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport uint32_t
from libc.string cimport memchr, memcpy

from sinhala_g2p._native.buffer cimport PADDING, Buffer, append, append_byte, reserve
from sinhala_g2p._native.utf8 cimport Text, append_text, as_text, text_from
from sinhala_g2p._native.words cimport encode_utf8

from collections import namedtuple

from sinhala_g2p.errors import G2PError

# Sizes in bytes.
cdef enum:
    SECTION_SIZE = 1 << 17  # A section ends at the first line feed after so much text.
    MAX_SECTION_SIZE = 1 << 30  # A row's offsets have 32 bits.
    MIN_SIZE_WITHOUT_GIL = 1 << 11  # For less text, releasing the GIL costs more than the work.
    MAX_SPARE_TABLE_SIZE = 1 << 24  # A table that has grown past this is not kept for reuse.

CountedOutput = namedtuple(
    "CountedOutput",
    [
        "output",  # What the output made of the text.
        "words",  # The number of words that were pronounced.
        "unsaid",  # The number of foreign items.
        "legacy_font",  # The number, from 1, of the first legacy font that was found, or 0.
        "certain_fonts",  # A bit for the number of each font that a passage is certainly in.
    ],
    module=__name__,
)


@cython.final
cdef class Engine:
    """Reads texts with one scanner and one grammar.

    Threads can share an engine. Each reads into a table of its own, and all use one cache.
    """

    def __cinit__(self, Scanner scanner not None, Grammar grammar not None):
        self.scanner = scanner
        self.classes = scanner.classes
        self.grammar = grammar
        self.matcher = Matcher(grammar, scanner)
        self.verbalizer = Verbalizer(grammar)
        self.cache = Cache()
        self.spare_tables = []
        self.window_size = 2 * SECTION_SIZE
        scanner.join_rules = joining_rules(grammar)

    def read(self, Output output not None, str text not None):
        """Return what the output makes of one text. The command's limits do not apply."""
        cdef Table table = self.acquire_table(line=1, is_one_text=True)
        table.has_limits = False
        encode_utf8(text, &table.input)
        self.read_text(table, output, text_from(&table.input, 0))
        return self.release_table(table, output.result(table))

    def read_counting(self, Output output not None, str text not None, Py_ssize_t line):
        """Return a `CountedOutput` for one text, to which the output gives the number `line`.

        Raises G2PError if a word or a line is over the command's limit.
        """
        cdef Table table = self.acquire_table(line, is_one_text=True)
        encode_utf8(text, &table.input)
        self.read_text(table, output, text_from(&table.input, 0))
        return self.release_table(table, CountedOutput(output.result(table), *table.counts()))

    def read_lines(self, Output output not None, bytes data not None, Py_ssize_t line):
        """Return a `CountedOutput` in UTF-8 for whole lines of UTF-8, numbered from `line`.

        Each line is a text of its own. Raises UnicodeDecodeError if the data is not valid, and
        G2PError if a word or a line is over the command's limit.
        """
        cdef Table table = self.acquire_table(line, is_one_text=False)
        self.read_text(table, output, as_text(data))
        if table.is_malformed:
            data.decode()  # Raises the error, with the position of the first bad byte.
        return self.release_table(table, CountedOutput(copy_to_bytes(&table.out), *table.counts()))

    def read_rendered(self, Output output not None, RenderedText rendered not None):
        """Return what the output makes of one rendered text, as `read` does for a plain one."""
        cdef Table table = self.acquire_table(line=1, is_one_text=True)
        table.has_limits = False
        self.read_rendered_text(table, output, rendered)
        return self.release_table(table, output.result(table))

    def read_rendered_counting(
        self, Output output not None, RenderedText rendered not None, Py_ssize_t line
    ):
        """Return a `CountedOutput` for one rendered text, as `read_counting` does but in UTF-8."""
        cdef Table table = self.acquire_table(line, is_one_text=True)
        self.read_rendered_text(table, output, rendered)
        return self.release_table(table, CountedOutput(copy_to_bytes(&table.out), *table.counts()))

    cdef Table acquire_table(self, Py_ssize_t line, bint is_one_text):
        """Return a table that no other thread is using, ready for a new text."""
        cdef Table table = self.spare_tables.pop() if self.spare_tables else Table()
        table.line = line
        table.is_one_text = is_one_text
        table.has_limits = True
        table.words = 0
        table.unsaid = 0
        table.legacy_font = 0
        table.certain_fonts = 0
        table.is_malformed = False
        table.input.size = 0
        table.out.size = 0
        return table

    cdef release_table(self, Table table, result):
        """Keep a table for reuse, and return `result`, which the caller has just made from it.

        After an error the table need not be released. It is then freed like any other object.
        """
        table.cache = None
        table.objects = None
        cdef Py_ssize_t size = (
            table.input.capacity + table.atoms.capacity + table.rows.capacity + table.out.capacity
        )
        if size < MAX_SPARE_TABLE_SIZE:
            self.spare_tables.append(table)
        return result

    cdef int attach_cache(self, Table table) except -1:
        """Give a table the engine's cache, after replacing that with an empty one if it is full.

        The full cache lives on until the other threads' tables have let go of it.
        """
        if cache_is_full(&self.cache.storage) or len(self.cache.objects) > MAX_CACHE_OBJECTS:
            self.cache = Cache()
            self.generation += 1
        if table.generation != self.generation:
            table.chunk = ArenaChunk(start=NULL, end=NULL, entries=0)
            table.generation = self.generation
        table.cache = self.cache
        return 0

    cdef int read_text(self, Table table, Output output, Text text) except -1:
        """Read a text a section at a time, and give each section's table to the output."""
        cdef const char* text_end = text.start + text.size
        cdef Text rest = text
        cdef Text section
        cdef bint is_one_section = needs_one_section(table, output)
        table.keeps_symbols = output.needs_syllables
        while True:  # An empty text has one section too.
            section = rest if is_one_section else first_section(rest)
            if section.size > MAX_SECTION_SIZE:
                raise G2PError("the text is over the limit of 1 GiB; give it a line at a time")
            self.attach_cache(table)
            if section.size < MIN_SIZE_WITHOUT_GIL:
                read_section(self, table, output, section, text_end)
            else:
                with nogil:
                    read_section(self, table, output, section, text_end)
                check_signals()
            rest = Text(rest.start + section.size, rest.size - section.size)
            if rest.size == 0:
                return 0

    cdef int read_rendered_text(self, Table table, Output output, RenderedText rendered) except -1:
        """Read a rendered text a section at a time, and give each section's table to the output."""
        cdef RenderedText section = rendered
        cdef Py_ssize_t start = 0
        cdef Py_ssize_t end = rendered.text.size
        cdef bint is_one_section = end <= SECTION_SIZE or needs_one_section(table, output)
        table.keeps_symbols = output.needs_syllables
        while True:
            if not is_one_section:
                end = start + first_section(text_from(&rendered.text, start)).size
                section = part_between(rendered, Cut(start, 0), Cut(end, 0))
            self.attach_cache(table)
            if section.text.size < MIN_SIZE_WITHOUT_GIL:
                read_rendered_section(self, table, output, section)
            else:
                with nogil:
                    read_rendered_section(self, table, output, section)
                check_signals()
            start = end
            if start == rendered.text.size:
                return 0

    cdef int read_next_text(self, Table table, Output output, Text text) except -1 nogil:
        """Read one of many texts into the same table, for a caller that has released the GIL.

        A short text goes on with the cache that the table has, and so does not need the GIL.
        """
        if text.size <= SECTION_SIZE and table.cache is not None:
            return read_section(self, table, output, text, text.start + text.size)
        with gil:
            return self.read_text(table, output, text)


cdef inline bint needs_one_section(Table table, Output output) noexcept:
    """Return whether an output must get the whole text in one table, however long it is."""
    # Whether a line break ends a sentence depends on what follows it.
    return table.is_one_text and (output.needs_boundaries or output.needs_whole_text)


cdef inline Text first_section(Text text) noexcept nogil:
    """Return a text up to its first line feed after SECTION_SIZE bytes, or else all of it."""
    if text.size <= SECTION_SIZE:
        return text
    cdef const char* line_feed = <const char*>memchr(
        text.start + SECTION_SIZE, c"\n", text.size - SECTION_SIZE
    )
    if line_feed == NULL:
        return text
    return Text(text.start, line_feed + 1 - text.start)


cdef int read_section(
    Engine engine, Table table, Output output, Text section, const char* text_end
) except -1 nogil:
    """Fill the table from one section of a text that ends at `text_end`, and output it."""
    table.clear()
    if section.size > engine.window_size:
        return read_in_windows(engine, table, output, section)
    scan_section(engine.scanner, table, section, text_end)
    stop_checking_fonts(table)
    write_sentinels(&table.atoms)
    append(&table.rows, opening_row(&table.atoms), sizeof(Row))
    find_items(engine, table, first_row(&table.atoms), last_row(&table.atoms))
    return finish_section(engine, table, output, 0)


cdef inline int scan_section(
    Scanner scanner, Table table, Text section, const char* text_end
) except -1 nogil:
    """Fill `table.atoms` with room for the opening row, the section's atoms, and the closing row.

    The scanner reads a little past a text. So a section is scanned in place only if enough text
    follows it, and is otherwise copied. The closing row comes from scanning one more line feed.
    """
    add_row(&table.atoms)
    if text_end - (section.start + section.size) >= PADDING:
        table.text = section.start
        scanner.scan(table, section, &table.atoms)
        append_byte(&table.padded_text, c"\n")
        scanner.scan(table, text_from(&table.padded_text, 0), &table.atoms)
        last_row(&table.atoms).start = section.size
        last_row(&table.atoms).end = section.size + 1
    else:
        copy_section(table, section)
        scanner.scan(table, text_from(&table.padded_text, 0), &table.atoms)
    return 0


cdef inline int copy_section(Table table, Text section) except -1 nogil:
    """Make the table's text a copy of a section with a line feed after it."""
    append_text(&table.padded_text, section)
    append_byte(&table.padded_text, c"\n")
    table.text = table.padded_text.data
    return 0


cdef inline void stop_checking_fonts(Table table) noexcept nogil:
    """Keep the scanner from taking the spoken words of an expression for a legacy font."""
    table.fonts_checked_to = MAX_SECTION_SIZE


cdef inline int finish_section(
    Engine engine, Table table, Output output, Py_ssize_t changed_rows
) except -1 nogil:
    """Close the table, run the stages Words and Breaks, and give the table to the output.

    The stage Words has already been run over the first `changed_rows` rows.
    """
    close_table(engine, table, changed_rows)
    if output.needs_boundaries:
        find_boundaries(engine, table)
    return output.consume(table)


cdef inline int close_table(Engine engine, Table table, Py_ssize_t changed_rows) except -1 nogil:
    """Add the closing row, and run the stage Words over all but the first `changed_rows` rows."""
    append(&table.rows, last_row(&table.atoms), sizeof(Row))
    reserve(&table.rows, PREFETCH_ROWS * sizeof(Row))
    cdef uint32_t written_to = opening_row(&table.rows).end  # It is 0 unless there were windows.
    write_sentinels(&table.rows)
    opening_row(&table.rows).end = written_to
    return change_words(engine, table, first_row(&table.rows) + changed_rows, last_row(&table.rows))


cdef inline void write_sentinels(Buffer* rows) noexcept nogil:
    """Copy the closing line break to the opening row, and twice into the padding after itself.

    The matcher's prefilter looks two rows ahead, even from the last.
    """
    cdef Row* opening = opening_row(rows)
    cdef Row* closing = last_row(rows)
    closing[1] = closing[0]
    closing[2] = closing[0]
    opening[0] = closing[0]
    opening.start = 0
    opening.end = 0


cdef bytes copy_to_bytes(const Buffer* buffer):
    """Return a copy of a buffer. It can be megabytes, so the copying does not hold the GIL."""
    cdef bytes copy = PyBytes_FromStringAndSize(NULL, buffer.size)
    cdef char* destination = copy
    with nogil:
        memcpy(destination, buffer.data, buffer.size)
    return copy
