"""The reading of a stretch of text, as one flat array of rows in text order.

An item is one row, and any rows after it that CONTINUE it. A word or a mark has one row. An
expression has a row for each word and mark that it is read as, all with the expression's offsets.
A line break has a row too, and there is one more at each end of the table.
"""

from libc.stdint cimport uint8_t, uint16_t, uint32_t

from sinhala_g2p._native.buffer cimport Buffer, WordBuffer, reserve
from sinhala_g2p._native.utf8 cimport Text, text_equals

# Places in `text.kinds.KINDS`.
cdef enum:
    NO_KIND
    LINE_BREAK
    WORD_ITEM
    PUNCTUATION_ITEM
    FOREIGN_ITEM
    LISTED_ITEM
    ENGLISH_ITEM
    MARKUP_ITEM  # Only the grammar has it. Its row is punctuation.
    FIRST_EXPRESSION_KIND  # From here on, an item is read as other words.
    FIRST_NUMBER_KIND = 12  # From here on, it has a number in it.

# What is before a row: in the text, or among the spoken words if the row continues an item.
cdef enum:
    NO_SPACE = 0
    ONE_SPACE = 1
    OTHER_SPACE = 3  # It has the bit of ONE_SPACE too.

# A row's flags, beside those that it has from its entry.
cdef enum:
    CONTINUES_ITEM = 1
    NEEDS_SPACE = 2  # It is glued to the row before, but their spoken words need a space between them.

cdef enum:
    NO_BOUNDARY
    PHRASE
    SENTENCE

cdef enum:
    FETCHED_AHEAD = 48  # So many rows can be read past a table, to fetch their entries early.
    RECENT_SPILLS = 1 << 10

cdef struct Row:
    CacheEntry* entry
    uint32_t start  # In bytes.
    uint32_t end
    uint16_t class_id  # Stands for the set of its classes.
    uint8_t kind
    uint8_t flags
    uint8_t gap
    uint8_t boundary  # What ends with it, if it is the last of its item.
    uint16_t line  # One more than the line of the grammar that made or changed it, or 0.


cdef class Table:
    cdef Cache cache  # It holds most of the entries.
    cdef ArenaChunk chunk
    cdef Py_ssize_t generation  # Of the cache that the plot is in.
    cdef void* spilled  # The blocks that hold the others. Each starts with a pointer to the next.
    cdef char* spill_start  # What is still free in the latest block.
    cdef Py_ssize_t spill_room
    cdef CacheEntry* recent_spills[RECENT_SPILLS]  # [hash]: an entry in those blocks, or NULL
    cdef const char* text  # The stretch, which is in `padded` unless enough text follows it.
    cdef Buffer atoms  # The scanner's rows, which the matcher turns into those of `rows`.
    cdef Buffer rows
    cdef Py_ssize_t judged  # How far the text is known to be in a legacy font or not.

    # About the whole text that the stretch is from.
    cdef bint is_one_text  # If not, each line is a text of its own.
    cdef bint keeps_symbols  # Whether new entries should, since the output will want them.
    cdef bint has_limits  # Whether the command's limits on a word and on a line's rows apply.
    cdef Py_ssize_t line  # The number of the stretch's first line.
    cdef Py_ssize_t words
    cdef Py_ssize_t unsaid
    cdef Py_ssize_t longest  # The size of the longest atom that the cache could not hold.
    cdef int legacy  # The number, from 1, of the first legacy font that was found in it, or 0.
    cdef bint is_malformed
    cdef Buffer out  # What the output has made of it so far, if that is text.
    cdef object objects  # Or else the objects.

    # For an output that `takes_windows`. See `windows.pxi`.
    cdef bint is_resumed  # Whether the output has had earlier rows of this stretch.
    cdef bint is_unfinished  # Whether it will have more.
    cdef bint has_word  # Whether the line that it was writing has a word yet.

    # Space to work in, which is kept from one text to the next.
    cdef Buffer input
    cdef Buffer padded  # Text that ends in a line feed, with slack after it.
    cdef Buffer cuts  # Where the input's tokens are, or where its texts' results end.
    cdef Buffer spoken
    cdef Buffer spelling
    cdef Buffer sounds
    cdef Buffer field
    cdef Buffer attempt
    cdef WordBuffer word
    cdef WordBuffer new_words

    cdef tuple counts(self)
    cdef void clear(self) noexcept nogil
    cdef CacheEntry* spill(self, Py_ssize_t size) except NULL nogil
    cdef void* detach_spills(self) noexcept nogil


cdef class Output:
    cdef bint needs_boundaries
    cdef bint needs_syllables
    cdef bint needs_whole_text  # In one stretch.
    cdef bint takes_windows  # Whether it can take a stretch in several tables, cut at any row.

    cdef int take(self, Table table) except -1 nogil
    cdef object result(self, Table table)


cdef inline Row* first_row(const Buffer* rows) noexcept nogil:
    return <Row*>rows.data + 1


cdef inline Row* last_row(const Buffer* rows) noexcept nogil:
    """Of a finished table, this is the line break that closes it."""
    return <Row*>(rows.data + rows.size) - 1


cdef inline Row* add_row(Buffer* rows) except NULL nogil:
    reserve(rows, sizeof(Row))
    rows.size += sizeof(Row)
    return last_row(rows)


cdef inline Row* end_of_item(Row* row) noexcept nogil:
    row += 1
    while row.flags & CONTINUES_ITEM:
        row += 1
    return row


cdef inline Text source_text(Table table, Py_ssize_t start, Py_ssize_t end) noexcept nogil:
    return Text(table.text + start, end - start)


cdef inline bint is_as_written(Table table, const Row* row) noexcept nogil:
    """Return whether the key of a row's entry is just what the text has in the row's place.

    It can differ if the grammar made the row, or if foreign text has a line separator in it.
    """
    if row.line == 0 and row.kind != FOREIGN_ITEM:
        return True
    return text_equals(key_of(row.entry), source_text(table, row.start, row.end))
