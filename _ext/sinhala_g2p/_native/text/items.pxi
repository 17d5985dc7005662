"""The output of `analyze`: an `Item` for each item, with a `Pronunciation` for each spoken word.

The objects of a word are immutable, so they are made once for each entry and shared by all its
items. They are kept side by side in one list, `Cache.objects`, since an entry is plain C.

Uses these names from the other fragments:
    cache.pxd.pxi: CacheEntry, key_of, spoken_of, HAS_PHONEMES
    instances.pxi: InstanceFactory, new_tuple, set_tuple_item, tuple_of_one
    output.pxd.pxi: Output
    pronunciations.pxi: PronunciationFactory
    scanner.pxd.pxi: check_signals
    syllabifier.pxd.pxi: Syllabifier
    table.pxd.pxi: Row, Table, end_of_item, first_row, is_as_written, last_row, section_text,
        ENGLISH_ITEM, LINE_BREAK
"""

cimport cython

from sinhala_g2p._native.utf8 cimport Text, as_str, count_code_points, text_from

# An entry's objects in `Cache.objects`: the values for an item that is that entry alone.
cdef enum:
    TEXT_OBJECT  # Its key, as a `str`.
    WORDS_OBJECT  # A tuple of its spoken form, or an empty one if the entry has no phonemes.
    PRONUNCIATIONS_OBJECT  # A tuple of its `Pronunciation`, or an empty one.
    OBJECTS_PER_ENTRY

cdef enum:
    ITEMS_PER_SIGNAL_CHECK = 1 << 12


@cython.final
cdef class ItemOutput(Output):
    """Makes a list of instances of `Item`, a class that this extension cannot import."""

    cdef InstanceFactory instances
    cdef PronunciationFactory pronunciations
    cdef Syllabifier syllabifier
    cdef tuple kinds  # [Row.kind]: the name that users see
    cdef tuple boundaries  # [Row.boundary]: its name, or None
    cdef str source  # The `Pronunciation.source` of a word that the language's model pronounced.
    cdef public Py_ssize_t first_offset  # The offset that is given to the start of the text.

    def __cinit__(
        self,
        type item_type not None,
        PronunciationFactory pronunciations not None,
        Syllabifier syllabifier not None,
        tuple kinds not None,
        tuple boundaries not None,
        str source not None,
    ):
        self.needs_boundaries = True
        self.needs_syllables = True
        self.needs_source = True
        self.instances = InstanceFactory(
            item_type, ("start", "end", "text", "kind", "words", "pronunciations", "boundary")
        )
        self.pronunciations = pronunciations
        self.syllabifier = syllabifier
        self.kinds = kinds
        self.boundaries = boundaries
        self.source = source

    cdef int consume(self, Table table) except -1 nogil:
        with gil:
            table.objects = self.make_items(table)
        return 0

    cdef object result(self, Table table):
        return table.objects

    cdef list make_items(self, Table table):
        """Return the items of a table, with their offsets counted in code points."""
        cdef list items = []
        cdef Row* row = first_row(&table.rows)
        cdef Row* next_item
        cdef Py_ssize_t start  # In code points, as is `end`.
        cdef Py_ssize_t end = self.first_offset
        cdef Py_ssize_t end_byte = 0  # The byte offset that `end` stands for.
        while row < last_row(&table.rows):
            next_item = end_of_item(row)
            start = end + count_code_points(table.text + end_byte, row.start - end_byte)
            end = start + count_code_points(table.text + row.start, row.end - row.start)
            end_byte = row.end
            if row.kind != LINE_BREAK:
                items.append(self.make_item(table, row, next_item, start, end))
                if len(items) % ITEMS_PER_SIGNAL_CHECK == 0:
                    check_signals()
            row = next_item
        return items

    cdef inline make_item(
        self, Table table, const Row* row, const Row* next_item, Py_ssize_t start, Py_ssize_t end
    ):
        """Return the item for the rows from `row` up to `next_item`."""
        cdef list objects = table.cache.objects
        cdef const Row* last = next_item - 1
        cdef Py_ssize_t index
        if row == last and is_as_written(table, row):
            index = self.index_of_objects(table, row.entry)
            text = objects[index + TEXT_OBJECT]
            words = objects[index + WORDS_OBJECT]
            pronunciations = objects[index + PRONUNCIATIONS_OBJECT]
        else:
            text = as_str(section_text(table, row.start, row.end))
            words = self.gather(table, row, next_item, WORDS_OBJECT)
            pronunciations = self.gather(table, row, next_item, PRONUNCIATIONS_OBJECT)
        kind = self.kinds[last.kind]
        boundary = self.boundaries[last.boundary]
        return self.instances.make(start, end, text, kind, words, pronunciations, boundary)

    cdef tuple gather(self, Table table, const Row* start, const Row* end, int which):
        """Return the words of some rows for WORDS_OBJECT, or else their pronunciations."""
        cdef const Row* row = start
        cdef Py_ssize_t count = 0
        while row < end:
            if row.entry.flags & HAS_PHONEMES:
                count += 1
            row += 1

        cdef tuple gathered = new_tuple(count)
        cdef Py_ssize_t filled = 0
        cdef Py_ssize_t index
        row = start
        while row < end:
            if row.entry.flags & HAS_PHONEMES:
                index = self.index_of_objects(table, row.entry) + which
                set_tuple_item(gathered, filled, (<tuple>table.cache.objects[index])[0])
                filled += 1
            row += 1
        return gathered

    cdef inline Py_ssize_t index_of_objects(self, Table table, CacheEntry* entry) except -1:
        """Return the index of an entry's first object in the cache, and make them if need be."""
        if entry.objects_end == 0:
            self.make_objects(table, entry)
        return entry.objects_end - OBJECTS_PER_ENTRY

    cdef int make_objects(self, Table table, CacheEntry* entry) except -1:
        """Add an entry's objects to the cache."""
        cdef list objects = table.cache.objects
        text = as_str(key_of(entry))
        words = ()
        pronunciations = ()
        if entry.flags & HAS_PHONEMES:
            words = tuple_of_one(as_str(spoken_of(entry)) if entry.spoken_end else text)
            pronunciations = tuple_of_one(self.make_pronunciation(table, entry))
        # Nothing between these lines can release the GIL, so the three stay side by side.
        objects.append(text)
        objects.append(words)
        objects.append(pronunciations)
        entry.objects_end = len(objects)
        return 0

    cdef make_pronunciation(self, Table table, const CacheEntry* entry):
        """Return the `Pronunciation` of an entry that has phonemes."""
        cdef Py_ssize_t marked_size
        cdef bint is_listed = self.syllabifier.write(table, entry, &marked_size)
        cdef Text marked = Text(table.phonemes.data, marked_size)
        cdef str text = as_str(text_from(&table.phonemes, marked_size))
        if entry.kind == ENGLISH_ITEM:
            source = "model"
        elif is_listed:
            source = "lexicon"
        else:
            source = self.source
        return self.pronunciations.make(marked, as_str(marked), text, source, None)
