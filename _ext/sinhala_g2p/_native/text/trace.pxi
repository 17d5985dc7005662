"""The output that shows Python the rows of a table, for `explain` and `alternatives`.

Uses these names from the other fragments:
    cache.pxd.pxi: key_of, HAS_PHONEMES
    output.pxd.pxi: Output
    syllabifier.pxi: find_phoneme_symbols
    table.pxd.pxi: Row, Table, first_row, last_row, section_text, CONTINUES_ITEM, LISTED_ITEM
"""

cimport cython

from sinhala_g2p._native.buffer cimport append
from sinhala_g2p._native.rules cimport dump_word
from sinhala_g2p._native.utf8 cimport Text, as_str
from sinhala_g2p._native.words cimport JOIN_BITS, JOINS_NEXT, JOINS_PREVIOUS, Pronouncer


@cython.final
cdef class RowView:
    """What one row of a table says about its word or mark."""

    cdef readonly str text  # For a row of an expression, one of the words that it is read as.
    cdef readonly str item_text  # The text of the item that the row opens, if any, or else None.
    cdef readonly unsigned int item_end  # In bytes from the start of the text.
    cdef readonly int kind  # An index into `text.kinds.KINDS`.
    cdef readonly bint has_phonemes
    cdef readonly str symbols  # Its phonemes, in the pronouncer's alphabet.
    cdef readonly bint is_given  # Whether markup gave those phonemes.
    cdef readonly unsigned int reading  # The offset of the reading that the grammar gave it, or 0.
    cdef readonly int rule  # One more than the index of the rule that made or changed it, or 0.
    cdef readonly bint joins_previous
    cdef readonly bint joins_next


@cython.final
cdef class RowViews(Output):
    """Lists a `RowView` for each row of a text."""

    cdef Pronouncer pronouncer

    def __cinit__(self, Pronouncer pronouncer not None):
        self.needs_whole_text = True
        self.pronouncer = pronouncer

    cdef int consume(self, Table table) except -1 nogil:
        cdef const Row* row = first_row(&table.rows)
        with gil:
            table.objects = []
            while row < last_row(&table.rows):
                table.objects.append(self.view_of_row(table, row))
                row += 1
        return 0

    cdef object result(self, Table table):
        return table.objects

    cdef RowView view_of_row(self, Table table, const Row* row):
        cdef RowView view = RowView()
        view.text = as_str(key_of(row.entry))
        if not row.flags & CONTINUES_ITEM:
            view.item_text = as_str(section_text(table, row.start, row.end))
        view.item_end = row.end
        view.kind = row.kind
        view.has_phonemes = row.flags & HAS_PHONEMES != 0
        view.symbols = self.symbols_of_row(table, row) if view.has_phonemes else ""
        # A lexicon's entry has this kind too, but a rule of the grammar makes its row.
        view.is_given = row.entry.kind == LISTED_ITEM and row.rule == 0
        view.reading = row.entry.variant >> JOIN_BITS
        view.rule = row.rule
        view.joins_previous = row.entry.variant & JOINS_PREVIOUS != 0
        view.joins_next = row.entry.variant & JOINS_NEXT != 0
        return view

    cdef str symbols_of_row(self, Table table, const Row* row):
        cdef Text symbols
        find_phoneme_symbols(self.pronouncer, table, row.entry, &symbols)
        table.word.current.size = 0
        append(table.word.current, symbols.start, symbols.size)
        return dump_word(&table.word)
