"""The output that fills a format's templates. `formats.templates` says what they can hold."""

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free
from cpython.object cimport PyObject
from libc.stdint cimport uint8_t, uint32_t
from libc.string cimport memchr, memcpy, memset

from sinhala_g2p._native.buffer cimport Buffer, append, reserve
from sinhala_g2p._native.platform cimport prefetch
from sinhala_g2p._native.text cimport (
    FOREIGN_ITEM,
    NO_SPACE,
    HAS_PHONEMES,
    LINE_BREAK,
    PUNCTUATION_ITEM,
    SENTENCE,
    CacheEntry,
    Output,
    Row,
    RunningText,
    Syllabifier,
    Table,
    source_text,
    check_signals,
    end_of_item,
    first_row,
    keep_rendering,
    key_of,
    output_of,
    last_row,
    new_output_id,
    rendering_of,
)
from sinhala_g2p._native.utf8 cimport Text, text_from, count_code_points, append_text
from sinhala_g2p._native.words cimport Phoneme, next_phoneme

# As in `formats.templates.Source`.
cdef enum:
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
    MARK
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
    SHORT = 48  # Bytes that are copied at a fixed size.
    SIMPLE = 512  # The most bytes in a simple rendering.
    AHEAD = 8  # Rows whose renderings are on their way from memory.
    PATIENCE = 1 << 14  # The items between looks for Ctrl-C.

# Some fixed text, and then a field.
cdef struct Part:
    Text literal
    int source
    PyObject* escape
    int place  # Of a word's field in its rendering.
    # For a choice, its values. For a word's field: what is between words, before and after each,
    # between syllables, between phonemes, and for each level of stress.
    Text texts[MOST_CHOICES]
    bint has_phonemes

# What the word's fields make of one entry. Their texts follow it.
cdef struct Rendering:
    uint32_t owner  # The number of the writer.
    bint is_simple  # Whether its fields are short, and need no quotes and no guard.
    uint32_t ends[MOST_WORD_FIELDS + 1]  # After a first 0.

# How far the writing of a line has come.
cdef struct Place:
    Row* line_start
    Row* line_end
    Row* row
    Row* end  # Of the item.
    const Rendering* only  # That of the item's one word, if it is simple. Else NULL.
    Py_ssize_t done  # In bytes: the end of the last item or gap.
    Py_ssize_t numbers[TIGHT + 1]  # [source]


@cython.final
cdef class Writer(Output):
    """`sections` has a list of parts for each template. A part is a string and a `Field`."""

    cdef Part* parts
    cdef Py_ssize_t starts[SECTIONS + 1]  # [section]: its first part
    cdef const Part* word_fields[MOST_WORD_FIELDS]
    cdef int word_field_count
    cdef Py_ssize_t fixed_size  # The most that is written between one long field and the next.
    cdef uint32_t number
    cdef RunningText running
    cdef Syllabifier sounds
    cdef list kept  # Keeps alive what the parts point to.

    def __cinit__(self, list sections not None, RunningText running not None, Syllabifier sounds not None):
        cdef Part* part
        cdef dict places = {}
        if len(sections) != SECTIONS:
            raise ValueError("each template needs a section")
        self.needs_boundaries = self.needs_syllables = True
        self.number, self.running, self.sounds = new_output_id(), running, sounds
        self.kept = [sections]
        self.parts = part = <Part*>PyMem_Calloc(sum(map(len, sections)) + 1, sizeof(Part))
        if self.parts == NULL:
            raise MemoryError
        for number, section in enumerate(sections, 1):
            for literal, field in section:
                known = len(self.kept)
                part.literal, part.source = self.keep(literal), field.source
                part.escape = <PyObject*><Escape?>field.escape
                part.has_phonemes = field.has_phonemes
                for index, text in enumerate(field.texts[:MOST_CHOICES]):
                    part.texts[index] = self.keep(text)
                self.fixed_size += SIMPLE + sum(map(len, self.kept[known:]))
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
    cdef Place place
    cdef Py_ssize_t* numbers = place.numbers
    cdef Py_ssize_t count = 0
    cdef const char* text = table.text
    cdef const char* arena = table.cache.store.arena
    cdef bint has_ended = True  # Whether the last sentence has.
    memset(&place, 0, sizeof(Place))
    place.line_start = place.row = place.end = row
    place.line_end, place.done, numbers[LINE] = last, (row - 1).end, table.line
    write_section(writer, table, LINE_START, &place)
    while row < last:
        if row.kind == LINE_BREAK:
            row += 1
            continue
        if row + AHEAD < last_row(&table.rows):
            prefetch(arena + row[AHEAD].entry.rendering)
            prefetch(arena + row[AHEAD].entry.rendering + 64)
            prefetch(arena + row[AHEAD].entry.rendering + 128)
        if count:
            write_section(writer, table, BETWEEN_ITEMS, &place)
        place.row, place.end = row, end_of_item(row)
        numbers[START] = numbers[END] + count_code_points(text + place.done, row.start - place.done)
        numbers[END] = numbers[START] + count_code_points(text + row.start, row.end - row.start)
        if has_ended:
            numbers[SENTENCE_NUMBER] += 1
            numbers[INDEX] = 0
            write_section(writer, table, SENTENCE_START, &place)
        numbers[INDEX] += 1
        numbers[KIND], numbers[BOUNDARY] = row.kind, (place.end - 1).boundary
        numbers[TIGHT] = place.end.gap == NO_SPACE and place.end.kind != LINE_BREAK
        if place.end == row + 1 and row.flags & HAS_PHONEMES:
            place.only = <const Rendering*>rendering_of(table, row.entry, writer.number)
            place.only = place.only if place.only != NULL and place.only.is_simple else NULL
        write_section(writer, table, section_of(row, place.end), &place)
        has_ended, place.only = (place.end - 1).boundary == SENTENCE, NULL
        if has_ended:
            write_section(writer, table, SENTENCE_END, &place)
        place.done, row, count = row.end, place.end, count + 1
        if count % PATIENCE == 0:
            check_signals()
    if not has_ended:
        write_section(writer, table, SENTENCE_END, &place)
    place.row = place.end = last
    return write_section(writer, table, LINE_END, &place)


cdef inline int section_of(const Row* row, const Row* end) noexcept nogil:
    if row.kind == FOREIGN_ITEM:
        return FOREIGN
    while row < end and not row.flags & HAS_PHONEMES:
        row += 1
    return SAID_ITEM if row < end else OTHER_ITEM


cdef inline int put_short(Buffer* out, Text text) except -1 nogil:
    """For text after which SHORT bytes can be read."""
    cdef char* end = reserve(out, text.size)
    out.size += text.size
    copy_short(end, text)
    return 0


cdef inline char* copy_short(char* end, Text text) noexcept nogil:
    memcpy(end, text.start, SHORT)
    if text.size > SHORT:
        memcpy(end, text.start, text.size)
    return end + text.size


cdef inline char* copy_number(char* end, size_t number) noexcept nogil:
    cdef size_t rest = number // 1000
    cdef int count = 1 + (number > 9) + (number > 99)
    if rest:
        end, count, number = copy_number(end, rest), 3, number % 1000
    cdef uint32_t digits = 0x303030 + number // 100 + (number // 10 % 10 << 8) + (number % 10 << 16)
    digits >>= 8 * (3 - count)
    memcpy(end, &digits, 4)
    return end + count


cdef int write_section(Writer writer, Table table, int section, Place* place) except -1 nogil:
    cdef Buffer* out = &table.out
    cdef const Part* part = writer.parts + writer.starts[section]
    cdef const Part* last = writer.parts + writer.starts[section + 1]
    cdef char* end = reserve(out, writer.fixed_size)
    cdef int source
    while part < last:
        end, source = copy_short(end, part.literal), part.source
        if source <= END:
            end = copy_number(end, place.numbers[source]) if source != NOTHING else end
        elif source <= TIGHT:
            end = copy_short(end, part.texts[place.numbers[source]])
        elif source >= SPELLING and place.only != NULL:
            end = copy_short(end, field_of(place.only, part))
        else:
            out.size = end - out.data
            write_field(writer, table, part, place)
            end = reserve(out, writer.fixed_size)
        part += 1
    out.size = end - out.data
    return 0


cdef int write_field(Writer writer, Table table, const Part* part, Place* place) except -1 nogil:
    cdef Py_ssize_t start = table.out.size
    if part.source >= SPELLING:
        return put_words(writer, table, part, place)
    if part.source == RUNNING:
        table.field.size = 0
        writer.running.write(table, place.line_start, place.line_end, &table.field)
    (<Escape>part.escape).write(text_of(table, part.source, place), &table.out)
    return (<Escape>part.escape).finish(&table.out, start)


cdef inline Text field_of(const Rendering* rendering, const Part* part) noexcept nogil:
    cdef uint32_t start = rendering.ends[part.place]
    return Text(<const char*>(rendering + 1) + start, rendering.ends[part.place + 1] - start)


cdef inline Text text_of(Table table, int source, Place* place) noexcept nogil:
    cdef Row* row = place.row
    cdef Py_ssize_t start
    if source == MARK and row.kind == PUNCTUATION_ITEM:
        return output_of(row.entry)
    if source in (TEXT, MARK):
        return source_text(table, row.start, row.end)
    if source == GAP:
        # The gap before a sentence is written once, by whichever template asks first.
        start, place.done = place.done, row.start
        return source_text(table, start, row.start)
    if source == LINE_TEXT:
        return source_text(table, (place.line_start - 1).end, place.line_end.start)
    if source == RUNNING:
        return text_from(&table.field, 0)
    cdef Row* last = row
    while row < place.line_end and last.boundary != SENTENCE:
        last, row = row if row.kind != LINE_BREAK else last, row + 1
    return source_text(table, place.row.start, last.end)


cdef inline int put_words(
    Writer writer, Table table, const Part* part, const Place* place
) except -1 nogil:
    cdef Buffer* out = &table.out
    cdef Row* row = place.row
    cdef const Rendering* rendering
    cdef Py_ssize_t start = out.size
    cdef bint is_first = True
    while row < place.end:
        if row.flags & HAS_PHONEMES:
            rendering = rendered(writer, table, row.entry)
            if not is_first:
                put_short(out, part.texts[0])
            put_short(out, field_of(rendering, part))
            is_first = False
        row += 1
    if (<Escape>part.escape).is_quoted:
        (<Escape>part.escape).finish(out, start)
    return 0


cdef inline const Rendering* rendered(Writer writer, Table table, CacheEntry* entry) except NULL nogil:
    """It is valid until the next is asked for."""
    cdef const Rendering* kept = <const Rendering*>rendering_of(table, entry, writer.number)
    return kept if kept != NULL else render(writer, table, entry)


cdef const Rendering* render(Writer writer, Table table, CacheEntry* entry) except NULL nogil:
    cdef Buffer* out = &table.field
    cdef Rendering head
    cdef const Part* part
    cdef Py_ssize_t index, start, seam
    writer.sounds.write(table, entry, &seam)
    head.owner, head.is_simple, head.ends[0], out.size = writer.number, True, 0, 0
    append(out, &head, sizeof(Rendering))
    for index in range(writer.word_field_count):
        part, start = writer.word_fields[index], out.size
        append_text(out, part.texts[1])
        if part.source == SYLLABLES:
            put_syllables(part, Text(table.sounds.data, seam), out)
        else:
            (<Escape>part.escape).write(
                key_of(entry) if part.source == SPELLING else text_from(&table.sounds, seam), out
            )
        append_text(out, part.texts[2])
        if not (<Escape>part.escape).is_quoted:
            (<Escape>part.escape).finish(out, start)
        elif memchr(out.data + start, c'"', out.size - start) != NULL:
            head.is_simple = False
        elif out.size > start and (<Escape>part.escape).may_be_guarded[<uint8_t>out.data[start]]:
            head.is_simple = False
        head.ends[index + 1] = out.size - sizeof(Rendering)
    head.is_simple &= out.size <= SIMPLE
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
