"""The output that fills a format's templates. `formats.templates` says what they can hold."""

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free
from cpython.object cimport PyObject
from libc.stdint cimport uint32_t
from libc.string cimport memcpy

from sinhala_g2p._native.buffer cimport Buffer, append, room
from sinhala_g2p._native.cache cimport IS_SAID, Entry, key_of
from sinhala_g2p._native.escape cimport Escape
from sinhala_g2p._native.notation cimport Phoneme, next_phoneme
from sinhala_g2p._native.platform cimport prefetch
from sinhala_g2p._native.running cimport Running
from sinhala_g2p._native.scanner cimport check_signals
from sinhala_g2p._native.sounds cimport Sounds, keep_rendering, rendering_of
from sinhala_g2p._native.table cimport (
    FOREIGN_ITEM,
    GLUED,
    LINE_BREAK,
    SENTENCE,
    Output,
    Row,
    Table,
    between,
    end_of_item,
    first_row,
    last_row,
)
from sinhala_g2p._native.utf8 cimport Text, contents, count_points, put

# As in `formats.templates.Source`.
cdef enum Source:
    NOTHING
    LINE
    SENTENCE_NUMBER
    INDEX
    START
    END
    KIND
    BOUNDARY
    TIGHT
    TEXT
    GAP
    SENTENCE_TEXT
    LINE_TEXT
    RUNNING
    SPELLING  # From here on, a field has something for each spoken word.
    ALONE
    SYLLABLES

# As in `formats.templates.Templates`.
cdef enum:
    LINE_START
    SENTENCE_START
    SAID_ITEM
    OTHER_ITEM
    FOREIGN
    BETWEEN_ITEMS
    SENTENCE_END
    LINE_END
    SECTIONS

cdef enum:
    MOST_CHOICES = 24
    MOST_WORD_FIELDS = 6
    SHORT = 32  # Bytes that are copied at a fixed size.
    AHEAD = 8  # Rows whose renderings are on their way from memory.
    PATIENCE = 1 << 14  # The items between looks for Ctrl-C.

# Some fixed text, and then a field.
cdef struct Part:
    Text literal
    Source source
    PyObject* escape
    int place  # Of a word's field in its rendering.
    # For a choice, its values. For a word's field: what is between words, before and after each,
    # between syllables, between phonemes, and for each level of stress.
    Text texts[MOST_CHOICES]
    bint has_phonemes

# What the word's fields make of one entry. Their texts follow it.
cdef struct Rendering:
    uint32_t owner  # The number of the writer.
    uint32_t ends[MOST_WORD_FIELDS + 1]  # After a first 0.

# How far the writing of a line has come.
cdef struct Place:
    Row* line_start
    Row* line_end
    Row* row
    Row* end  # Of the item.
    Py_ssize_t sentence
    Py_ssize_t index
    Py_ssize_t done  # In bytes: the end of the last item or gap.
    Py_ssize_t start  # In characters.
    Py_ssize_t stop
    int boundary


@cython.final
cdef class Writer(Output):
    """`sections` has a list of parts for each template. A part is a string and a `Field`."""

    cdef Part* parts
    cdef Py_ssize_t starts[SECTIONS + 1]  # [section]: its first part
    cdef const Part* word_fields[MOST_WORD_FIELDS]
    cdef int word_field_count
    cdef uint32_t number
    cdef Running running
    cdef Sounds sounds
    cdef list kept  # Keeps alive what the parts point to.

    def __cinit__(self, list sections not None, Running running not None, Sounds sounds not None):
        cdef Part* part
        cdef dict places = {}
        if len(sections) != SECTIONS:
            raise ValueError("each template needs a section")
        self.needs_boundaries = self.needs_syllables = True
        self.number, self.running, self.sounds = sounds.new_owner(), running, sounds
        self.kept = [sections]
        self.parts = part = <Part*>PyMem_Calloc(sum(map(len, sections)) + 1, sizeof(Part))
        if self.parts == NULL:
            raise MemoryError
        for number, section in enumerate(sections, 1):
            for literal, field in section:
                part.literal, part.source = self.keep(literal), field.source
                part.escape = <PyObject*><Escape?>field.escape
                part.has_phonemes = field.has_phonemes
                for index, text in enumerate(field.texts[:MOST_CHOICES]):
                    part.texts[index] = self.keep(text)
                if part.source >= SPELLING:
                    part.place = places.setdefault(field, len(places))
                    if part.place == MOST_WORD_FIELDS:
                        raise ValueError("there are too many fields for each word")
                    self.word_fields[part.place] = part
                part += 1
            self.starts[number] = part - self.parts
        self.word_field_count = len(places)

    def __dealloc__(self):
        PyMem_Free(self.parts)

    cdef Text keep(self, str text) except *:
        cdef bytes data = text.encode() + bytes(SHORT)
        self.kept.append(data)
        return Text(data, len(data) - SHORT)

    cdef int take(self, Table table) except -1 nogil:
        cdef Row* last = last_row(&table.rows)
        cdef Row* row = first_row(&table.rows)
        cdef Row* end = last
        while row < last or (table.is_one_text and row == last):
            if not table.is_one_text:
                end = row
                while end.kind != LINE_BREAK:
                    end += 1
            write_line(self, table, row, end)
            table.line += 1
            row = end + 1
        return 0


cdef int write_line(Writer writer, Table table, Row* row, Row* last) except -1 nogil:
    cdef Place place = Place(row, last, row, row, 0, 0, (row - 1).end, 0, 0, SENTENCE)
    cdef Py_ssize_t count = 0
    cdef const char* text = table.text.data
    cdef const char* arena = table.cache.store.arena
    write_section(writer, table, LINE_START, &place)
    while row < last:
        if row.kind == LINE_BREAK:
            row += 1
            continue
        if row + AHEAD < last:
            prefetch(arena + row[AHEAD].entry.rendering)
            prefetch(arena + row[AHEAD].entry.rendering + 64)
        if count:
            write_section(writer, table, BETWEEN_ITEMS, &place)
        place.row, place.end = row, end_of_item(row)
        place.start = place.stop + count_points(text + place.done, row.start - place.done)
        place.stop = place.start + count_points(text + row.start, row.end - row.start)
        if place.boundary == SENTENCE:
            place.sentence, place.index = place.sentence + 1, 0
            write_section(writer, table, SENTENCE_START, &place)
        place.index += 1
        place.boundary = (place.end - 1).boundary
        write_section(writer, table, section_of(row, place.end), &place)
        if place.boundary == SENTENCE:
            write_section(writer, table, SENTENCE_END, &place)
        place.done, row, count = row.end, place.end, count + 1
        if count % PATIENCE == 0:
            with gil:
                check_signals()
    if place.boundary != SENTENCE:
        write_section(writer, table, SENTENCE_END, &place)
    place.row = last
    return write_section(writer, table, LINE_END, &place)


cdef inline int section_of(const Row* row, const Row* end) noexcept nogil:
    if row.kind == FOREIGN_ITEM:
        return FOREIGN
    while row < end and not row.flags & IS_SAID:
        row += 1
    return SAID_ITEM if row < end else OTHER_ITEM


cdef inline int put_short(Buffer* out, Text text) except -1 nogil:
    """For text after which SHORT bytes can be read."""
    if text.size > SHORT:
        return put(out, text)
    memcpy(room(out, text.size), text.start, SHORT)
    out.size += text.size
    return 0


cdef inline int put_number(Buffer* out, size_t number) except -1 nogil:
    cdef char[24 + SHORT] digits
    cdef char* start = &digits[24]
    while number or start == &digits[24]:
        start -= 1
        start[0], number = c"0" + number % 10, number // 10
    return put_short(out, Text(start, &digits[24] - start))


cdef int write_section(Writer writer, Table table, int section, Place* place) except -1 nogil:
    cdef Buffer* out = &table.out
    cdef const Part* part = writer.parts + writer.starts[section]
    cdef const Row* row = place.row
    cdef Py_ssize_t start
    cdef Source source
    while part < writer.parts + writer.starts[section + 1]:
        put_short(out, part.literal)
        source, start = part.source, out.size
        if source == LINE:
            put_number(out, table.line)
        elif source == SENTENCE_NUMBER:
            put_number(out, place.sentence)
        elif source == INDEX:
            put_number(out, place.index)
        elif source == START:
            put_number(out, place.start)
        elif source == END:
            put_number(out, place.stop)
        elif source == KIND:
            put_short(out, part.texts[row.kind])
        elif source == BOUNDARY:
            put_short(out, part.texts[place.boundary])
        elif source == TIGHT:
            put_short(out, part.texts[place.end.gap == GLUED and place.end.kind != LINE_BREAK])
        elif source >= SPELLING:
            put_words(writer, table, part, place)
        elif source != NOTHING:
            if source == RUNNING:
                table.field.size = 0
                writer.running.write(table, place.line_start, place.line_end, &table.field)
            (<Escape>part.escape).write(text_of(table, source, place), out)
            (<Escape>part.escape).finish(out, start)
        part += 1
    return 0


cdef inline Text text_of(Table table, Source source, Place* place) noexcept nogil:
    cdef Row* row = place.row
    cdef Py_ssize_t start
    if source == TEXT:
        return between(table, row.start, row.end)
    if source == GAP:
        # The gap before a sentence is written once, by whichever template asks first.
        start, place.done = place.done, row.start
        return between(table, start, row.start)
    if source == LINE_TEXT:
        return between(table, (place.line_start - 1).end, place.line_end.start)
    if source == RUNNING:
        return contents(&table.field, 0)
    cdef Row* last = row
    while row < place.line_end and last.boundary != SENTENCE:
        last, row = row if row.kind != LINE_BREAK else last, row + 1
    return between(table, place.row.start, last.end)


cdef inline int put_words(
    Writer writer, Table table, const Part* part, const Place* place
) except -1 nogil:
    cdef Buffer* out = &table.out
    cdef Row* row = place.row
    cdef const Rendering* rendering
    cdef Py_ssize_t start = out.size
    cdef uint32_t begin
    cdef bint is_first = True
    while row < place.end:
        if row.flags & IS_SAID:
            rendering = rendered(writer, table, row.entry)
            if not is_first:
                put_short(out, part.texts[0])
            begin, is_first = rendering.ends[part.place], False
            put_short(
                out,
                Text(<const char*>(rendering + 1) + begin, rendering.ends[part.place + 1] - begin),
            )
        row += 1
    if (<Escape>part.escape).is_quoted:
        (<Escape>part.escape).finish(out, start)
    return 0


cdef inline const Rendering* rendered(Writer writer, Table table, Entry* entry) except NULL nogil:
    """It is valid until the next is asked for."""
    cdef const Rendering* kept = <const Rendering*>rendering_of(table, entry, writer.number)
    return kept if kept != NULL else render(writer, table, entry)


cdef const Rendering* render(Writer writer, Table table, Entry* entry) except NULL nogil:
    cdef Buffer* out = &table.field
    cdef Rendering head
    cdef const Part* part
    cdef Py_ssize_t index, start, seam
    writer.sounds.write(table, entry, &seam)
    head.owner, head.ends[0], out.size = writer.number, 0, 0
    append(out, &head, sizeof(Rendering))
    for index in range(writer.word_field_count):
        part, start = writer.word_fields[index], out.size
        put(out, part.texts[1])
        if part.source == SYLLABLES:
            put_syllables(part, Text(table.sounds.data, seam), out)
        else:
            (<Escape>part.escape).write(
                key_of(entry) if part.source == SPELLING else contents(&table.sounds, seam), out
            )
        put(out, part.texts[2])
        if not (<Escape>part.escape).is_quoted:
            (<Escape>part.escape).finish(out, start)
        head.ends[index + 1] = out.size - sizeof(Rendering)
    memcpy(out.data, &head, sizeof(Rendering))
    return <const Rendering*>keep_rendering(table, entry)


cdef int put_syllables(const Part* part, Text marked, Buffer* out) except -1 nogil:
    cdef Phoneme phoneme = Phoneme(marked.start, 0, False, 0)
    cdef bint is_first = True
    while next_phoneme(&phoneme, marked.start + marked.size):
        if not is_first:
            put_short(out, part.texts[3 if phoneme.opens_syllable else 4])
        if phoneme.opens_syllable:
            put_short(out, part.texts[5 + phoneme.stress])
        if part.has_phonemes:
            (<Escape>part.escape).write(Text(phoneme.start, phoneme.size), out)
        is_first = False
    return 0
