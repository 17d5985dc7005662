"""The output that is Python objects: an `Item` for each item, and a `Pronunciation` for each word.

Both are frozen dataclasses with slots, whose own `__init__` takes ten times as long as this does.
"""

cimport cython

from sinhala_g2p._native.buffer cimport Buffer, close_buffer, open_buffer
from sinhala_g2p._native.cache cimport IS_SAID, Entry, key_of
from sinhala_g2p._native.notation cimport Phoneme, next_phoneme
from sinhala_g2p._native.pronouncer cimport JOIN_BITS
from sinhala_g2p._native.scanner cimport check_signals
from sinhala_g2p._native.sounds cimport Sounds
from sinhala_g2p._native.table cimport (
    LINE_BREAK,
    Output,
    Row,
    Table,
    between,
    boundary_of,
    end_of_item,
    first_row,
    last_row,
)
from sinhala_g2p._native.utf8 cimport (
    Text,
    as_str,
    contents,
    count_points,
    encode,
    is_equal,
    put,
)


cdef extern from *:
    """
    #define allocate(type) ((PyTypeObject *)(type))->tp_alloc((PyTypeObject *)(type), 0)
    #define set_slot(slot, owner, value) Py_TYPE(slot)->tp_descr_set((slot), (owner), (value))
    """
    object allocate(object kind)
    int set_slot(object slot, object owner, object value) except -1


cdef enum:
    MOST_STRINGS = 1 << 15


@cython.final
cdef class Maker:
    """Makes instances of one class, given a value for each of its slots."""

    cdef type kind
    cdef tuple slots

    def __cinit__(self, type kind not None):
        self.kind = kind
        self.slots = tuple([getattr(kind, name) for name in kind.__slots__])

    cdef make(self, first, second, third, fourth, fifth, sixth, seventh):
        made = allocate(self.kind)
        set_slot(self.slots[0], made, first)
        set_slot(self.slots[1], made, second)
        set_slot(self.slots[2], made, third)
        set_slot(self.slots[3], made, fourth)
        set_slot(self.slots[4], made, fifth)
        set_slot(self.slots[5], made, sixth)
        set_slot(self.slots[6], made, seventh)
        return made


@cython.final
cdef class Pronunciations:
    """Makes instances of `kind`, which is `Pronunciation`, from the marked notation."""

    cdef Maker maker
    cdef dict strings  # One copy of each phoneme and syllable, and of each pattern of stress.

    def __cinit__(self, type kind not None):
        self.maker = Maker(kind)
        self.strings = {}

    def __call__(self, str marked not None, str text not None, source, confidence=None):
        cdef Buffer data
        open_buffer(&data)
        try:
            encode(marked, &data)
            return self.make(contents(&data, 0), text, source, confidence)
        finally:
            close_buffer(&data)

    cdef make(self, Text marked, str text, source, confidence):
        cdef Phoneme phoneme = Phoneme(marked.start, 0, False, 0)
        cdef Buffer syllable
        cdef list phonemes = [], syllables = [], stress = []
        if len(self.strings) > MOST_STRINGS:
            self.strings.clear()
        open_buffer(&syllable)
        try:
            while next_phoneme(&phoneme, marked.start + marked.size):
                if phoneme.opens_syllable:
                    if syllable.size:
                        syllables.append(self.shared(as_str(contents(&syllable, 0))))
                    syllable.size = 0
                    stress.append(phoneme.stress)
                put(&syllable, Text(phoneme.start, phoneme.size))
                phonemes.append(self.shared(as_str(Text(phoneme.start, phoneme.size))))
            if syllable.size:
                syllables.append(self.shared(as_str(contents(&syllable, 0))))
        finally:
            close_buffer(&syllable)
        return self.maker.make(
            tuple(phonemes), tuple(syllables), self.shared(tuple(stress)), source, confidence,
            text, as_str(marked),
        )

    cdef inline shared(self, value):
        return self.strings.setdefault(value, value)


@cython.final
cdef class Items(Output):
    """`kinds` and `boundaries` have the names of those of a row, and `source` is the model's."""

    cdef Maker maker
    cdef Pronunciations pronunciations
    cdef Sounds sounds
    cdef tuple kinds
    cdef tuple boundaries
    cdef str source

    def __cinit__(
        self,
        type kind not None,
        Pronunciations pronunciations not None,
        Sounds sounds not None,
        tuple kinds not None,
        tuple boundaries not None,
        str source not None,
    ):
        self.needs_boundaries = True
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
        cdef Py_ssize_t start, offset = 0, done = 0
        cdef Text written
        cdef tuple own
        cdef list items = []
        while row < last_row(&table.rows):
            end, written = end_of_item(row), between(table, row.start, row.end)
            start = offset + count_points(table.text.data + done, row.start - done)
            if end == row + 1 and is_equal(written, key_of(row.entry)):
                own = self.objects_of(table, row.entry)
                text, words, said = own[0], own[1], own[2]
            else:
                text, words, said = as_str(written), [], []
                for index in range(end - row):
                    own = self.objects_of(table, row[index].entry)
                    words += own[1]
                    said += own[2]
                words, said = tuple(words), tuple(said)
            offset, done = start + len(<str>text), row.end
            if row.kind != LINE_BREAK:
                kind, boundary = self.kinds[row.kind], self.boundaries[boundary_of(row, end)]
                items.append(self.maker.make(start, offset, text, kind, words, said, boundary))
                check_signals()
            row = end
        return items

    cdef tuple objects_of(self, Table table, Entry* entry):
        """An entry's text, and its words and pronunciations, of which it has one or none."""
        cdef Py_ssize_t seam
        if entry.objects:
            return <tuple>table.cache.objects[entry.objects - 1]
        text = as_str(key_of(entry))
        own = text, (), ()
        if entry.flags & IS_SAID:
            source = "lexicon" if self.sounds.write(table, entry, &seam) else self.source
            said = self.pronunciations.make(
                Text(table.sounds.data, seam), as_str(contents(&table.sounds, seam)), source, None
            )
            own = text, (text,), (said,)
        table.cache.objects.append(own)
        entry.objects = len(table.cache.objects)
        return own


@cython.final
cdef class Trace(Output):
    """How each row was read: its start, kind, text and variant, and the line that made it."""

    def __cinit__(self):
        self.needs_boundaries = True

    cdef int take(self, Table table) except -1 nogil:
        cdef const Row* row = first_row(&table.rows)
        cdef Py_ssize_t offset = 0, done = 0
        with gil:
            table.objects = []
            while row < last_row(&table.rows):
                offset += count_points(table.text.data + done, row.start - done)
                done = row.start
                table.objects.append((
                    offset, row.kind, as_str(key_of(row.entry)), bool(row.flags & IS_SAID),
                    row.entry.variant >> JOIN_BITS, row.line,
                ))
                row += 1
        return 0

    cdef object result(self, Table table):
        return table.objects
