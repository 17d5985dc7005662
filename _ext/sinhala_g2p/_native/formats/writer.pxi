"""Fills a format's templates with the lines, sentences and items of the engine's table.

`TemplateWriter.consume` walks the table a line at a time, and `write_line` an item at a time. A
`LineCursor` holds the values of the fields as they go, and `write_template` copies them out.

Uses these names from the other fragments:
    escaper.pxi: Escaper
    segments.pxi: TemplateSegment, copy_padded, write_decimal, and its constants
    word_fields.pxi: WordRendering, append_word_field, find_simple_rendering, word_field_of,
        MAX_SIMPLE_RENDERING_SIZE, MAX_WORD_FIELDS
"""

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free
from cpython.object cimport PyObject
from libc.stdint cimport uint32_t
from libc.string cimport memset

from sinhala_g2p._native.buffer cimport Buffer, reserve
from sinhala_g2p._native.platform cimport CACHE_LINE, prefetch
from sinhala_g2p._native.text cimport (
    FOREIGN_ITEM,
    HAS_PHONEMES,
    LINE_BREAK,
    NO_SPACE,
    PUNCTUATION_ITEM,
    SENTENCE,
    Output,
    Row,
    RunningText,
    Syllabifier,
    Table,
    check_signals,
    end_of_item,
    first_row,
    last_row,
    new_output_id,
    output_of,
    section_text,
)
from sinhala_g2p._native.utf8 cimport Text, count_code_points, text_from

cdef enum:
    RENDERING_PREFETCH_ROWS = 8  # How many rows ahead a rendering is prefetched.
    ITEMS_PER_SIGNAL_CHECK = 1 << 14  # So that Ctrl-C can interrupt a very long line.

# How far the writing of a line has come.
cdef struct LineCursor:
    Row* line_start
    Row* line_end  # The line break after the line.
    Row* item_start
    Row* item_end  # The row after the item.
    # The rendering of the item's only word, if it can be copied as it is. Otherwise NULL.
    const WordRendering* simple_word
    Py_ssize_t space_start  # The byte offset of the white space that has not been written yet.
    Py_ssize_t values[LAST_CHOICE_SOURCE + 1]  # Indexed by source: a number, or a choice's index.


@cython.final
cdef class TemplateWriter(Output):
    """Writes a table by filling templates.

    `templates` maps each `TemplateSection` to its segments, as `Templates.compile` makes them.
    """

    cdef TemplateSegment* segments  # The segments of all the templates, one after another.
    cdef Py_ssize_t first_segments[TEMPLATE_COUNT + 1]  # Indexed by `TemplateSection`.
    # A segment for each distinct word field.
    cdef const TemplateSegment* word_fields[MAX_WORD_FIELDS]
    cdef int word_field_count
    # A bound on what a template writes besides its texts and its word fields that are not simple.
    cdef Py_ssize_t max_fixed_size
    cdef uint32_t output_id  # Marks the renderings in the cache that this writer has made.
    cdef RunningText running_text
    cdef Syllabifier syllabifier
    cdef list owners  # The objects that the segments point to.

    def __cinit__(
        self,
        dict templates not None,
        RunningText running_text not None,
        Syllabifier syllabifier not None,
    ):
        self.needs_boundaries = True
        self.needs_syllables = True
        self.output_id = new_output_id()
        self.running_text = running_text
        self.syllabifier = syllabifier
        self.owners = []

        cdef Py_ssize_t total = sum(map(len, templates.values()))
        self.segments = <TemplateSegment*>PyMem_Calloc(total + 1, sizeof(TemplateSegment))
        if self.segments == NULL:
            raise MemoryError
        cdef Py_ssize_t count = 0
        cdef dict word_field_indices = {}
        for section in range(TEMPLATE_COUNT):
            for segment in templates[section]:
                self.fill_segment(&self.segments[count], segment.literal, segment.field)
                if self.segments[count].source in (ITEM_START, ITEM_END):
                    self.needs_source = True
                if self.segments[count].source >= FIRST_WORD_SOURCE:
                    self.add_word_field(&self.segments[count], segment.field, word_field_indices)
                count += 1
            self.first_segments[section + 1] = count

    def __dealloc__(self):
        PyMem_Free(self.segments)

    cdef int fill_segment(self, TemplateSegment* segment, str literal, field) except -1:
        """Copy a literal text and a `TemplateField` into a segment."""
        if len(field.choices) > MAX_CHOICES:
            raise ValueError(f"a field has more than {MAX_CHOICES} choices")
        self.owners.append(field)
        segment.literal = self.store_padded(literal)
        segment.source = field.source
        segment.escaper = <PyObject*><Escaper?>field.escaper
        self.max_fixed_size += segment.literal.size + MAX_SIMPLE_RENDERING_SIZE

        cdef Text empty = self.store_padded("")
        for index in range(MAX_CHOICES):
            segment.choices[index] = empty
        for index, choice in enumerate(field.choices):
            segment.choices[index] = self.store_padded(choice)
            self.max_fixed_size += segment.choices[index].size

        segment.between_words = self.store_padded(field.between_words)
        segment.before_word = self.store_padded(field.before_word)
        segment.after_word = self.store_padded(field.after_word)
        segment.between_syllables = self.store_padded(field.between_syllables)
        segment.between_phonemes = self.store_padded(field.between_phonemes)
        for index in range(STRESS_LEVELS):
            segment.stress_marks[index] = self.store_padded(field.stress_marks[index])
        segment.has_phonemes = field.has_phonemes
        return 0

    cdef int add_word_field(self, TemplateSegment* segment, field, dict indices) except -1:
        """Give a segment's word field its index in a rendering. Equal fields share an index."""
        if field not in indices:
            if self.word_field_count == MAX_WORD_FIELDS:
                raise ValueError(f"the templates have more than {MAX_WORD_FIELDS} word fields")
            indices[field] = self.word_field_count
            self.word_fields[self.word_field_count] = segment
            self.word_field_count += 1
        segment.word_field_index = indices[field]
        return 0

    cdef Text store_padded(self, str text) except *:
        """Return a text as UTF-8 that lives as long as the writer and suits `copy_padded`."""
        cdef bytes padded = text.encode() + bytes(FIXED_COPY_SIZE)
        self.owners.append(padded)
        return Text(padded, len(padded) - FIXED_COPY_SIZE)

    cdef int consume(self, Table table) except -1 nogil:
        """Write each line of a table. A table of one text is one line, whatever breaks it has."""
        cdef Row* table_end = last_row(&table.rows)
        cdef Row* line_start = first_row(&table.rows)
        cdef Row* line_end
        if table.is_one_text:
            return write_line(self, table, line_start, table_end)
        while line_start < table_end:
            line_end = line_start
            while line_end.kind != LINE_BREAK:
                line_end += 1
            write_line(self, table, line_start, line_end)
            line_start = line_end + 1
        return 0


cdef int write_line(TemplateWriter writer, Table table, Row* row, Row* line_end) except -1 nogil:
    """Write the line that starts at `row`, and advance the table's line number."""
    cdef const char* arena = table.cache.storage.arena
    cdef Py_ssize_t previous_end = (row - 1).end  # The byte offset at which the last item ended.
    cdef Py_ssize_t item_count = 0
    cdef bint starts_sentence = True
    cdef LineCursor cursor
    memset(&cursor, 0, sizeof(LineCursor))
    cursor.line_start = cursor.item_start = cursor.item_end = row
    cursor.line_end = line_end
    cursor.space_start = previous_end
    cursor.values[<int>LINE_NUMBER] = table.line

    write_template(writer, table, LINE_START_TEMPLATE, &cursor)
    while row < line_end:
        if row.kind == LINE_BREAK:
            row += 1
            continue
        if row + RENDERING_PREFETCH_ROWS < last_row(&table.rows):
            prefetch_rendering(arena + row[RENDERING_PREFETCH_ROWS].entry.rendering)
        move_to_item(&cursor, table, row, previous_end, starts_sentence)
        if not starts_sentence:
            write_template(writer, table, BETWEEN_ITEMS_TEMPLATE, &cursor)
        else:
            if item_count > 0:
                write_template(writer, table, BETWEEN_SENTENCES_TEMPLATE, &cursor)
            write_template(writer, table, SENTENCE_START_TEMPLATE, &cursor)
        write_item(writer, table, &cursor)
        starts_sentence = cursor.values[<int>ITEM_BOUNDARY] == SENTENCE
        if starts_sentence:
            write_template(writer, table, SENTENCE_END_TEMPLATE, &cursor)

        cursor.space_start = previous_end = row.end
        row = cursor.item_end
        item_count += 1
        if item_count % ITEMS_PER_SIGNAL_CHECK == 0:
            check_signals()
    if not starts_sentence:
        write_template(writer, table, SENTENCE_END_TEMPLATE, &cursor)
    cursor.item_start = cursor.item_end = line_end
    write_template(writer, table, LINE_END_TEMPLATE, &cursor)
    table.line += 1
    return 0


cdef inline void prefetch_rendering(const char* rendering) noexcept nogil:
    """Start loading a rendering from memory, so that it has arrived when its word is written."""
    prefetch(rendering)
    prefetch(rendering + CACHE_LINE)
    prefetch(rendering + 2 * CACHE_LINE)


cdef inline void move_to_item(
    LineCursor* cursor, Table table, Row* row, Py_ssize_t previous_end, bint starts_sentence
) noexcept nogil:
    """Set the cursor's numbers and choices to those of the item that starts at `row`."""
    cdef Py_ssize_t* values = cursor.values
    cdef Row* item_end = end_of_item(row)
    cursor.item_start = row
    cursor.item_end = item_end

    # Rows count bytes, but the fields count code points.
    cdef Py_ssize_t start = values[<int>ITEM_END]
    start += count_code_points(table.text + previous_end, row.start - previous_end)
    values[<int>ITEM_START] = start
    values[<int>ITEM_END] = start + count_code_points(table.text + row.start, row.end - row.start)

    if starts_sentence:
        values[<int>SENTENCE_NUMBER] += 1
        values[<int>ITEM_NUMBER] = 0
    values[<int>ITEM_NUMBER] += 1
    values[<int>ITEM_KIND] = row.kind
    values[<int>ITEM_BOUNDARY] = (item_end - 1).boundary
    values[<int>TOUCHES_NEXT_ITEM] = item_end.gap == NO_SPACE and item_end.kind != LINE_BREAK


cdef inline int write_item(TemplateWriter writer, Table table, LineCursor* cursor) except -1 nogil:
    """Write the cursor's item with the template for its kind."""
    cdef Row* row = cursor.item_start
    if cursor.item_end == row + 1 and row.flags & HAS_PHONEMES:
        cursor.simple_word = find_simple_rendering(writer, table, row.entry)
    write_template(writer, table, choose_item_template(row, cursor.item_end), cursor)
    cursor.simple_word = NULL
    return 0


cdef inline int choose_item_template(const Row* row, const Row* item_end) noexcept nogil:
    """Return the `TemplateSection` for an item. One with no spoken word counts as punctuation."""
    if row.kind == FOREIGN_ITEM:
        return FOREIGN_ITEM_TEMPLATE
    while row < item_end:
        if row.flags & HAS_PHONEMES:
            return SAID_ITEM_TEMPLATE
        row += 1
    return PUNCTUATION_TEMPLATE


cdef int write_template(
    TemplateWriter writer, Table table, int section, LineCursor* cursor
) except -1 nogil:
    """Append one template to the output, with its fields filled from the cursor.

    Room for all that has a bounded size is reserved at once. Literals, numbers, choices and simple
    words are then copied through a plain pointer, with no check of the buffer's capacity for each.
    """
    cdef Buffer* out = &table.out
    cdef const TemplateSegment* segment = writer.segments + writer.first_segments[section]
    cdef const TemplateSegment* segments_end = writer.segments + writer.first_segments[section + 1]
    cdef char* target = reserve(out, writer.max_fixed_size)
    cdef int source
    while segment < segments_end:
        target = copy_padded(target, segment.literal)
        source = segment.source
        if source <= LAST_NUMBER_SOURCE:
            if source != NO_FIELD:
                target = write_decimal(target, cursor.values[source])
        elif source <= LAST_CHOICE_SOURCE:
            target = copy_padded(target, segment.choices[cursor.values[source]])
        elif source >= FIRST_WORD_SOURCE and cursor.simple_word != NULL:
            target = copy_padded(target, word_field_of(cursor.simple_word, segment))
        else:
            out.size = target - out.data
            append_unbounded_field(writer, table, segment, cursor)
            target = reserve(out, writer.max_fixed_size)
        segment += 1
    out.size = target - out.data
    return 0


cdef int append_unbounded_field(
    TemplateWriter writer, Table table, const TemplateSegment* segment, LineCursor* cursor
) except -1 nogil:
    """Append a text field or a word field, escaped."""
    if segment.source >= FIRST_WORD_SOURCE:
        return append_word_field(writer, table, segment, cursor.item_start, cursor.item_end)
    cdef Py_ssize_t start = table.out.size
    cdef Text text
    if segment.source == LINE_PHONEMES:
        table.field.size = 0
        writer.running_text.write(table, cursor.line_start, cursor.line_end, &table.field)
        text = text_from(&table.field, 0)
    else:
        text = find_field_text(table, segment.source, cursor)
    (<Escaper>segment.escaper).write(text, &table.out)
    return (<Escaper>segment.escaper).finish(&table.out, start)


cdef inline Text find_field_text(Table table, int source, LineCursor* cursor) noexcept nogil:
    """Return the value of a text field that the input or the cache already holds."""
    cdef Row* row = cursor.item_start
    if source == ITEM_MARK and row.kind == PUNCTUATION_ITEM:
        return output_of(row.entry)
    if source == ITEM_TEXT or source == ITEM_MARK:
        return section_text(table, row.start, row.end)
    if source == SPACE_BEFORE_ITEM:
        return take_space_before_item(table, cursor)
    if source == LINE_TEXT:
        return section_text(table, (cursor.line_start - 1).end, cursor.line_end.start)
    return section_text(table, row.start, last_row_of_sentence(row, cursor.line_end).end)


cdef inline Text take_space_before_item(Table table, LineCursor* cursor) noexcept nogil:
    """Return the white space before the item, or nothing if another template has written it."""
    cdef Py_ssize_t start = cursor.space_start
    cursor.space_start = max(start, <Py_ssize_t>cursor.item_start.start)
    return section_text(table, start, cursor.space_start)


cdef inline Row* last_row_of_sentence(Row* row, const Row* line_end) noexcept nogil:
    """Return the last row of the sentence that `row` is in, leaving out any line breaks."""
    cdef Row* last = row
    while row < line_end and last.boundary != SENTENCE:
        if row.kind != LINE_BREAK:
            last = row
        row += 1
    return last
