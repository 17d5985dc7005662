"""Writes the fields that have a value for each spoken word: its spelling, phonemes and so on.

Finding a word's syllables and escaping its phonemes costs far more than copying the result, and
most words come many times. So all the word fields of a format are made together, the first time
that a word is written, and kept beside its entry in the cache. That is the word's rendering:

    WordRendering(offsets=[0, 6, 14])  මම  m a m ə

Uses these names from the other fragments:
    escaper.pxi: Escaper, has_double_quote
    segments.pxi: TemplateSegment, append_padded, WORD_PRONUNCIATION, WORD_SYLLABLES
    writer.pxi: TemplateWriter
"""

from libc.stdint cimport uint8_t, uint32_t
from libc.string cimport memcpy

from sinhala_g2p._native.buffer cimport Buffer, append
from sinhala_g2p._native.text cimport (
    HAS_PHONEMES,
    CacheEntry,
    Row,
    Table,
    cache_rendering,
    find_rendering,
    spoken_of,
)
from sinhala_g2p._native.utf8 cimport Text, append_text, text_from
from sinhala_g2p._native.words cimport Phoneme, next_phoneme

cdef enum:
    MAX_WORD_FIELDS = 6  # In all the templates of one format.
    MAX_SIMPLE_RENDERING_SIZE = 512  # In bytes.

# The header of a rendering. The texts of the fields follow it, end to end.
cdef struct WordRendering:
    uint32_t output_id  # The ID of the writer that made it. `find_rendering` expects this first.
    bint is_simple  # Whether it is short, and none of its fields needs quotes or a guard.
    uint32_t offsets[MAX_WORD_FIELDS + 1]  # Where each field starts, and where the last one ends.


cdef inline Text word_field_of(
    const WordRendering* rendering, const TemplateSegment* segment
) noexcept nogil:
    """Return the text that a rendering has for a segment's field."""
    cdef const char* texts = <const char*>(rendering + 1)
    cdef uint32_t start = rendering.offsets[segment.word_field_index]
    return Text(texts + start, rendering.offsets[segment.word_field_index + 1] - start)


cdef inline const WordRendering* find_word_rendering(
    TemplateWriter writer, Table table, const CacheEntry* entry
) noexcept nogil:
    """Return the writer's rendering of a word, or NULL if the cache has none."""
    return <const WordRendering*>find_rendering(table, entry, writer.output_id)


cdef inline const WordRendering* find_simple_rendering(
    TemplateWriter writer, Table table, const CacheEntry* entry
) noexcept nogil:
    """Return the writer's rendering of a word, or NULL unless the cache has a simple one."""
    cdef const WordRendering* rendering = find_word_rendering(writer, table, entry)
    if rendering != NULL and rendering.is_simple:
        return rendering
    return NULL


cdef inline int append_word_field(
    TemplateWriter writer, Table table, const TemplateSegment* segment, Row* row, Row* item_end
) except -1 nogil:
    """Append a word field for all the spoken words of the item that starts at `row`."""
    cdef Buffer* out = &table.out
    cdef Py_ssize_t start = out.size
    cdef const WordRendering* rendering
    cdef bint is_first = True
    while row < item_end:
        if row.flags & HAS_PHONEMES:
            rendering = find_word_rendering(writer, table, row.entry)
            if rendering == NULL:
                rendering = render_word(writer, table, row.entry)
            if not is_first:
                append_padded(out, segment.between_words)
            append_padded(out, word_field_of(rendering, segment))
            is_first = False
        row += 1
    # Quotes go around all the words together. Any other escaper has finished each word by itself.
    if (<Escaper>segment.escaper).quotes_as_csv:
        (<Escaper>segment.escaper).finish(out, start)
    return 0


cdef const WordRendering* render_word(
    TemplateWriter writer, Table table, CacheEntry* entry
) except NULL nogil:
    """Make a word's rendering, and cache it if there is room. It is valid until the next call."""
    cdef Py_ssize_t marked_size
    writer.syllabifier.write(table, entry, &marked_size)

    cdef WordRendering header
    header.output_id = writer.output_id
    header.is_simple = True
    header.offsets[0] = 0
    cdef Buffer* out = &table.field
    out.size = 0
    append(out, &header, sizeof(WordRendering))

    cdef const TemplateSegment* segment
    cdef Py_ssize_t index, start
    for index in range(writer.word_field_count):
        segment = writer.word_fields[index]
        start = out.size
        append_word_value(table, segment, entry, marked_size, out)
        if not (<Escaper>segment.escaper).quotes_as_csv:
            (<Escaper>segment.escaper).finish(out, start)
        elif may_need_quotes_or_guard(<Escaper>segment.escaper, text_from(out, start)):
            header.is_simple = False
        header.offsets[index + 1] = out.size - sizeof(WordRendering)
    if out.size > MAX_SIMPLE_RENDERING_SIZE:
        header.is_simple = False
    memcpy(out.data, &header, sizeof(WordRendering))
    return <const WordRendering*>cache_rendering(table, entry)


cdef inline bint may_need_quotes_or_guard(Escaper escaper, Text field) noexcept nogil:
    """Return whether `Escaper.finish` may have to quote or guard a field."""
    if field.size == 0:
        return False
    return has_double_quote(field) or escaper.may_be_guarded[<uint8_t>field.start[0]]


cdef inline int append_word_value(
    Table table,
    const TemplateSegment* segment,
    const CacheEntry* entry,
    Py_ssize_t marked_size,
    Buffer* out,
) except -1 nogil:
    """Append one word's value for a word field.

    `table.phonemes` has what the syllabifier wrote: `marked_size` bytes of phonemes with marks for
    syllables and stress, and then the pronunciation as the options ask for it.
    """
    append_text(out, segment.before_word)
    if segment.source == WORD_SYLLABLES:
        append_syllables(segment, Text(table.phonemes.data, marked_size), out)
    elif segment.source == WORD_PRONUNCIATION:
        (<Escaper>segment.escaper).write(text_from(&table.phonemes, marked_size), out)
    else:
        (<Escaper>segment.escaper).write(spoken_of(entry), out)
    return append_text(out, segment.after_word)


cdef int append_syllables(const TemplateSegment* segment, Text marked, Buffer* out) except -1 nogil:
    """Append a word's phonemes with the segment's separators and stress marks."""
    cdef Phoneme phoneme = Phoneme(marked.start, 0, False, 0)
    cdef bint is_first = True
    while next_phoneme(&phoneme, marked.start + marked.size):
        if phoneme.opens_syllable:
            if not is_first:
                append_padded(out, segment.between_syllables)
            append_padded(out, segment.stress_marks[phoneme.stress])
        elif not is_first:
            append_padded(out, segment.between_phonemes)
        if segment.has_phonemes:
            (<Escaper>segment.escaper).write(Text(phoneme.start, phoneme.size), out)
        is_first = False
    return 0
