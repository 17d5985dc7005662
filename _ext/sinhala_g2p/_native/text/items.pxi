"""The output that is Python objects: an `Item` for each item, and a `Pronunciation` for each word.

Both are frozen dataclasses with slots, whose own `__init__` takes ten times as long as this does.
"""

cimport cython
from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_New, PyTuple_SET_ITEM
from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from sinhala_g2p._native.buffer cimport Buffer, free_buffer, init_buffer
from sinhala_g2p._native.utf8 cimport Text, as_str, text_from, count_code_points, append_text
from sinhala_g2p._native.words cimport JOIN_BITS, Phoneme, encode_utf8, next_phoneme

from types import MemberDescriptorType


cdef extern from "structmember.h":
    """
    #define allocate(type) ((PyTypeObject *)(type))->tp_alloc((PyTypeObject *)(type), 0)
    #define slot_offset(slot) ((PyMemberDescrObject *)(slot))->d_member->offset
    """
    object allocate(object kind)
    Py_ssize_t slot_offset(object slot)
    void untrack "PyObject_GC_UnTrack"(void* made)


cdef enum:
    ATTRIBUTES = 7  # Of either class.
    ITEM_PATIENCE = 1 << 12  # The items between looks for Ctrl-C.
    SHARED = 1 << 13


@cython.final
cdef class Maker:
    """Makes instances of one class, given a value for each of its slots.

    They hold only what cannot change, so the garbage collector need not look at them.
    """

    cdef type kind
    cdef Py_ssize_t offsets[ATTRIBUTES]

    def __cinit__(self, type kind not None):
        slots = [getattr(kind, name) for name in kind.__slots__]
        if list(map(type, slots)) != [MemberDescriptorType] * ATTRIBUTES:
            raise TypeError(f"{kind.__name__} must have {ATTRIBUTES} slots")
        self.kind = kind
        self.offsets = [slot_offset(slot) for slot in slots]

    cdef inline make(self, first, second, third, fourth, fifth, sixth, seventh):
        made = allocate(self.kind)
        untrack(<void*>made)
        set_slot(made, self.offsets[0], first)
        set_slot(made, self.offsets[1], second)
        set_slot(made, self.offsets[2], third)
        set_slot(made, self.offsets[3], fourth)
        set_slot(made, self.offsets[4], fifth)
        set_slot(made, self.offsets[5], sixth)
        set_slot(made, self.offsets[6], seventh)
        return made


cdef inline void set_slot(made, Py_ssize_t offset, value) noexcept:
    Py_INCREF(value)
    (<void**>(<char*><void*>made + offset))[0] = <void*>value


cdef inline tuple new_tuple(Py_ssize_t size):
    """The garbage collector does not look at these either."""
    made = PyTuple_New(size)
    if size:
        untrack(<void*>made)
    return made


cdef inline void set_item(tuple made, Py_ssize_t index, value) noexcept:
    Py_INCREF(value)
    PyTuple_SET_ITEM(made, index, value)


cdef inline tuple only(value):
    cdef tuple made = new_tuple(1)
    set_item(made, 0, value)
    return made


@cython.final
cdef class Pronunciations:
    """Makes instances of `kind`, which is `Pronunciation`, from the marked notation."""

    cdef Maker maker
    # Short strings that were made lately, each with its bytes. They are found by a hash of those.
    cdef list strings
    cdef uint64_t keys[SHARED]

    def __cinit__(self, type kind not None):
        self.maker = Maker(kind)
        self.strings = [""] * SHARED

    def __call__(self, str marked not None, str text not None, source, confidence=None):
        cdef Buffer data
        init_buffer(&data)
        try:
            encode_utf8(marked, &data)
            return self.make(text_from(&data, 0), marked, text, source, confidence)
        finally:
            free_buffer(&data)

    cdef make(self, Text marked, str notation, str text, source, confidence):
        cdef const char* end = marked.start + marked.size
        cdef Phoneme phoneme = Phoneme(marked.start, 0, False, 0)
        cdef Py_ssize_t count = 0, syllable_count = 0
        cdef Buffer syllable
        while next_phoneme(&phoneme, end):
            count, syllable_count = count + 1, syllable_count + phoneme.opens_syllable
        cdef tuple phonemes = new_tuple(count), syllables = new_tuple(syllable_count)
        cdef tuple stress = new_tuple(syllable_count)
        phoneme, count, syllable_count = Phoneme(marked.start, 0, False, 0), 0, 0
        cdef bint has_more = next_phoneme(&phoneme, end)
        init_buffer(&syllable)
        try:
            while has_more:
                if phoneme.opens_syllable:
                    set_item(stress, syllable_count, phoneme.stress)
                append_text(&syllable, Text(phoneme.start, phoneme.size))
                set_item(phonemes, count, self.shared(Text(phoneme.start, phoneme.size)))
                has_more, count = next_phoneme(&phoneme, end), count + 1
                if phoneme.opens_syllable or not has_more:
                    set_item(syllables, syllable_count, self.shared(text_from(&syllable, 0)))
                    syllable_count, syllable.size = syllable_count + 1, 0
        finally:
            free_buffer(&syllable)
        return self.maker.make(phonemes, syllables, stress, source, confidence, text, notation)

    cdef inline shared(self, Text text):
        """The text is in a buffer, and is not empty."""
        cdef uint64_t key
        if text.size > 7:
            return as_str(text)
        memcpy(&key, text.start, 8)
        key = key << 8 * (8 - text.size) | text.size
        cdef Py_ssize_t slot = (key ^ key >> 32) * 0x9E3779B97F4A7C15ULL >> 51
        if self.keys[slot] != key:
            self.strings[slot] = as_str(text)
            self.keys[slot] = key
        return self.strings[slot]


@cython.final
cdef class Items(Output):
    """`kinds` and `boundaries` have the names of those of a row, and `source` is the model's."""

    cdef Maker maker
    cdef Pronunciations pronunciations
    cdef Syllabifier sounds
    cdef tuple kinds
    cdef tuple boundaries
    cdef str source

    def __cinit__(
        self,
        type kind not None,
        Pronunciations pronunciations not None,
        Syllabifier sounds not None,
        tuple kinds not None,
        tuple boundaries not None,
        str source not None,
    ):
        self.needs_boundaries = self.needs_syllables = True
        self.maker = Maker(kind)
        self.pronunciations = pronunciations
        self.sounds = sounds
        self.kinds, self.boundaries, self.source = kinds, boundaries, source

    cdef int take(self, Table table) except -1 nogil:
        with gil:
            table.objects = self.make_items(table)
        return 0

    cdef object result(self, Table table):
        return table.objects

    cdef list make_items(self, Table table):
        cdef Row* row = first_row(&table.rows)
        cdef Row* end
        cdef Py_ssize_t index, start, offset = 0, done = 0
        cdef Text written
        cdef tuple words, said
        cdef list items = [], known = table.cache.objects
        while row < last_row(&table.rows):
            end, written = end_of_item(row), source_text(table, row.start, row.end)
            start = offset + count_code_points(table.text + done, row.start - done)
            if end == row + 1 and is_as_written(table, row):
                index = self.index_of(table, row.entry)
                text, words, said = known[index], <tuple>known[index + 1], <tuple>known[index + 2]
            else:
                text = as_str(written)
                words, said = self.gather_words(table, row, end)
                row = end - 1
            offset, done = start + len(<str>text), row.end
            if row.kind != LINE_BREAK:
                kind, boundary = self.kinds[row.kind], self.boundaries[row.boundary]
                items.append(self.maker.make(start, offset, text, kind, words, said, boundary))
                if len(items) % ITEM_PATIENCE == 0:
                    check_signals()
            row = end
        return items

    cdef tuple gather_words(self, Table table, const Row* start, const Row* end):
        """Return the spoken words of an item's rows, and their pronunciations."""
        cdef const Row* row = start
        cdef Py_ssize_t index, count = 0
        cdef list known = table.cache.objects
        while row < end:
            if row.entry.flags & HAS_PHONEMES:
                count += 1
            row += 1
        cdef tuple words = new_tuple(count), said = new_tuple(count)
        row, count = start, 0
        while row < end:
            if row.entry.flags & HAS_PHONEMES:
                index = self.index_of(table, row.entry)
                set_item(words, count, (<tuple>known[index + 1])[0])
                set_item(said, count, (<tuple>known[index + 2])[0])
                count += 1
            row += 1
        return words, said

    cdef inline Py_ssize_t index_of(self, Table table, CacheEntry* entry) except -1:
        """Where the cache has an entry's text, and then its words and its pronunciations."""
        if not entry.objects:
            self.make_objects(table, entry)
        return entry.objects - 3

    cdef int make_objects(self, Table table, CacheEntry* entry) except -1:
        cdef Py_ssize_t seam
        cdef Text marked
        cdef list known = table.cache.objects
        text, words, said = as_str(key_of(entry)), (), ()
        if entry.flags & HAS_PHONEMES:
            source = "lexicon" if self.sounds.write(table, entry, &seam) else self.source
            source = "model" if entry.kind == ENGLISH_ITEM else source
            marked, alone = Text(table.sounds.data, seam), as_str(text_from(&table.sounds, seam))
            words = only(text)
            said = only(self.pronunciations.make(marked, as_str(marked), alone, source, None))
        known.append(text)
        known.append(words)
        known.append(said)
        entry.objects = len(known)
        return 0
