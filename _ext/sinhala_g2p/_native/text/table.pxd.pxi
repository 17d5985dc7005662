"""The table: the reading of a section of text, as one flat array of rows in text order.

An item is one row, and any rows after it that have the flag CONTINUES_ITEM. A word or a mark has
one row. An expression has a row for each word and mark that it is read as, all with the offsets of
the whole expression. A line break has a row too. So "අද 25." is:

    Bytes   Kind          Entry   Flags
    0-0     line break    \\n                       (the opening row)
    0-6     word          අද
    7-9     number        විසි
    7-9     number        පහ      CONTINUES_ITEM
    9-10    punctuation   .
    10-11   line break    \\n                       (the closing row)

The line breaks at both ends are sentinels: code can look at any row's neighbours without testing
for an end. The scanner's atoms are rows too, in an array of the same form.

Uses these names from the other fragments:
    cache.pxd.pxi: ArenaChunk, Cache, CacheEntry, key_of
"""

from libc.stdint cimport uint8_t, uint16_t, uint32_t

from sinhala_g2p._native.buffer cimport Buffer, WordBuffer, reserve
from sinhala_g2p._native.utf8 cimport Text, text_equals

# The kinds of item, as indices into `text.kinds.KINDS`. `check_kind_numbers` compares them.
cdef enum:
    NO_KIND
    LINE_BREAK
    WORD_ITEM  # A word of the language.
    PUNCTUATION_ITEM
    FOREIGN_ITEM  # Text that cannot be pronounced.
    LISTED_ITEM  # Text that is not a word of the language, but that a lexicon has.
    ENGLISH_ITEM  # A word in Latin letters that is pronounced.
    MARKUP_ITEM  # The markup of a document. A grammar rule of this kind makes silent punctuation.
    FIRST_EXPRESSION_KIND  # From here on, an item is read as other words.
    FIRST_NUMBER_KIND = 12  # From here on, an item has a number in it.

# The gap before a row: in the text, or among the spoken words if the row continues an item.
cdef enum:
    NO_SPACE = 0
    ONE_SPACE = 1  # Exactly one U+0020. This and NO_SPACE are also the gap's size in bytes.
    OTHER_SPACE = 3  # Any other white space. `gap & ONE_SPACE` is true of both kinds of space.

# A row's flags, beside those that it copies from its entry.
cdef enum:
    CONTINUES_ITEM = 1
    NEEDS_SPACE = 2  # The text has no space before the row, but the spoken words need one.

# The boundaries, as indices into `text.kinds.BOUNDARIES`. `check_kind_numbers` compares them.
cdef enum:
    NO_BOUNDARY
    PHRASE
    SENTENCE

cdef enum:
    PREFETCH_ROWS = 48  # So many rows past a table's end are readable, for outputs that prefetch.
    SPILL_SLOTS = 1 << 10

cdef struct Row:
    CacheEntry* entry
    uint32_t start  # In bytes from the start of the section.
    uint32_t end
    # These three start as copies of the entry's, so that most loops need not read the entry.
    uint16_t class_id
    uint8_t kind
    uint8_t flags
    uint8_t gap
    uint8_t boundary  # The boundary after the item, in the item's last row.
    uint16_t rule  # One more than the index of the grammar rule that made or changed it, or 0.


# All that one thread needs while it reads one text. The engine reuses tables and their buffers.
cdef class Table:
    # The section that is being read.
    cdef const char* text  # It is in `padded_text`, or in the input if enough input follows it.
    cdef Buffer atoms  # The scanner's rows, from which the matcher makes `rows`.
    cdef Buffer rows
    cdef bint has_source_offsets  # Whether `text` is now a marked-up source; see source_map.pxi.
    cdef Py_ssize_t fonts_checked_to  # The offset up to which legacy fonts need no more checking.

    # Where the entries of the rows are.
    cdef Cache cache
    cdef ArenaChunk chunk
    cdef Py_ssize_t generation  # The `Engine.generation` of the cache that `chunk` is in.
    # Entries for which the cache has no room are spilled to blocks that last for one section.
    cdef void* spill_blocks  # A linked list. Each block starts with a pointer to the next.
    cdef char* spill_start  # The start of the free part of the newest block.
    cdef Py_ssize_t spill_room  # The size of that free part.
    cdef CacheEntry* recent_spills[SPILL_SLOTS]  # [hash % SPILL_SLOTS]: a spilled entry, or NULL

    # How the whole text is to be read.
    cdef bint is_one_text  # If not, each line is a text of its own.
    cdef bint keeps_symbols  # Whether new entries store symbols, since the output will want them.
    cdef bint has_limits  # Whether the command's limits on a word and on a line's rows apply.
    cdef Py_ssize_t line  # The number of the section's first line, for outputs that write it.

    # What has been found in the whole text so far. `CountedOutput` describes the first three.
    cdef Py_ssize_t words
    cdef Py_ssize_t unsaid
    cdef int legacy_font
    cdef unsigned long long certain_fonts
    cdef bint is_malformed  # Whether some of the text is not valid UTF-8.

    # What the output has made of the whole text so far: either text or Python objects.
    cdef Buffer out
    cdef object objects

    # For an output that `accepts_windows`; see windows.pxi.
    cdef bint is_resumed  # Whether the output has had earlier rows of this section.
    cdef bint is_unfinished  # Whether more rows of this section are to come.
    cdef bint line_has_word  # Whether the line that the output was writing has a word yet.

    # Working space. The comments give each buffer's main use, and outputs reuse them freely.
    cdef Buffer input  # The whole text as UTF-8, if it came as a `str` or as tokens.
    cdef Buffer padded_text  # A copy of the section, with a line feed after it.
    cdef Buffer spans  # Where the input's tokens are, or where the results of its texts end.
    cdef Buffer spoken  # The words that an expression is read as.
    cdef Buffer spelling  # The code points of an atom.
    cdef Buffer draft  # The cache entry that is being made.
    cdef Buffer phonemes  # A word's phonemes, as `Syllabifier.write` writes them.
    cdef Buffer field  # A piece of output that is not yet in its final form.
    cdef Buffer attempt  # The matcher's state.
    cdef WordBuffer word  # The word that is being pronounced.
    cdef WordBuffer letters  # The word that is being written in another spelling.
    cdef WordBuffer new_words  # The batch of words that is being pronounced; see new_words.pxi.

    cdef tuple counts(self)
    cdef void clear(self) noexcept nogil
    cdef CacheEntry* spill(self, Py_ssize_t size) except NULL nogil
    cdef void* detach_spills(self) noexcept nogil


cdef inline Row* opening_row(const Buffer* rows) noexcept nogil:
    """Return the line break that opens a table."""
    return <Row*>rows.data


cdef inline Row* first_row(const Buffer* rows) noexcept nogil:
    """Return the row after the line break that opens a table."""
    return opening_row(rows) + 1


cdef inline Row* last_row(const Buffer* rows) noexcept nogil:
    """Return the last row so far, which in a finished table is the line break that closes it."""
    return <Row*>(rows.data + rows.size) - 1


cdef inline Row* add_row(Buffer* rows) except NULL nogil:
    """Add an uninitialised row, and return it. The earlier rows may move."""
    reserve(rows, sizeof(Row))
    rows.size += sizeof(Row)
    return last_row(rows)


cdef inline Row* end_of_item(Row* row) noexcept nogil:
    """Return the first row after the item that this row is in."""
    row += 1
    while row.flags & CONTINUES_ITEM:
        row += 1
    return row


cdef inline Text section_text(Table table, Py_ssize_t start, Py_ssize_t end) noexcept nogil:
    """Return the section's text between two byte offsets."""
    return Text(table.text + start, end - start)


cdef inline bint is_as_written(Table table, const Row* row) noexcept nogil:
    """Return whether the key of a row's entry is just what the text has at the row's offsets.

    The two can differ if the grammar made the row, if foreign text has a line separator in it, or
    if the text is marked up.
    """
    if row.rule == 0 and row.kind != FOREIGN_ITEM and not table.has_source_offsets:
        return True
    return text_equals(key_of(row.entry), section_text(table, row.start, row.end))
