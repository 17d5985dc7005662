"""Builds a `RenderedText`, which rendered.pxd.pxi describes.

A renderer gets its source a chunk at a time. What it adds is never taken back, and must not depend
on where the chunks are cut. So it leaves unsettled whatever more source could change.

Uses these names from the other fragments:
    rendered_parts.pxi: drop_text_before, excerpt_of, pause_at, split_into_records, take_records
"""

cimport cython
from libc.stdint cimport uint8_t, uint32_t

from sinhala_g2p._native.buffer cimport append, append_byte, free_buffer, init_buffer
from sinhala_g2p._native.utf8 cimport Text, append_text, as_str, as_text, text_from

from sinhala_g2p.errors import G2PError

# In bytes of source. These two limits end a line of text, so that a stream never holds much.
cdef enum:
    MAX_MARKUP_IN_LINE = 1 << 14  # The markup between two pieces of text.
    MAX_WRAPPED_LINE_SIZE = 1 << 16  # After so much, the next soft break is a hard one.

cdef enum:
    MAX_HELD_SIZE = 1 << 30  # A segment's offsets have 32 bits.
    MILLISECONDS_PER_SECOND = 1000


@cython.final
cdef class RenderedText:
    """The visible text of a marked-up document, or of a part of one, with its source map."""

    def __cinit__(self):
        init_buffer(&self.source)
        init_buffer(&self.text)
        init_buffer(&self.segments)

    def __dealloc__(self):
        free_buffer(&self.source)
        free_buffer(&self.text)
        free_buffer(&self.segments)

    # For renderers in Cython.

    cdef Text unsettled_source(self) noexcept nogil:
        """Return the source that is not settled. It moves when source is added or dropped."""
        return text_from(&self.source, self.settled)

    cdef int settle_at(self, const char* position) except -1 nogil:
        """Promise to add nothing more that starts before a position in the source."""
        self.settled = position - self.source.data
        return end_line_after_long_markup(self, position)

    cdef int add_copy(self, Text source) except -1 nogil:
        """Add some source as it is, but for its white space, in which a line feed is soft."""
        cdef const char* cursor = source.start
        cdef const char* end = source.start + source.size
        cdef const char* run_end
        while cursor < end:
            if cursor[0] == c"\n":
                self.add_soft_break(cursor)
                cursor += 1
            elif is_collapsible(cursor[0]):
                self.add_space()
                cursor += 1
            else:
                run_end = end_of_collapsed_run(cursor, end)
                add_copied_run(self, Text(cursor, run_end - cursor))
                cursor = run_end
        return 0

    cdef int add_replacement(self, Text source, Text text) except -1 nogil:
        """Add text that stands for some source, which must not be empty."""
        return add_whole_segment(self, REPLACED_SEGMENT, source, text)

    cdef int add_unsaid(self, Text source, Text text) except -1 nogil:
        """Add text that is one foreign item. It must be no more than a few kilobytes."""
        return add_whole_segment(self, UNSAID_SEGMENT, source, text)

    cdef void add_space(self) noexcept nogil:
        """Keep the text so far apart from any more on the same line."""
        self.has_pending_space = self.is_line_open

    cdef int add_soft_break(self, const char* position) except -1 nogil:
        """Add a line break of the source that is no more than a space in the text."""
        if document_offset(self, position) - self.line_source_start > MAX_WRAPPED_LINE_SIZE:
            return self.end_line()
        self.add_space()
        return 0

    cdef int end_line(self) except -1 nogil:
        """End the line of text, unless it is empty."""
        return break_line(self, c"\n")

    # For renderers in Python. Offsets are in bytes from the start of the document.

    def copy(self, Py_ssize_t start, Py_ssize_t end):
        """Add the source between two offsets as it is, but for its white space."""
        self.add_copy(unsettled_between(self, start, end))

    def replace(self, Py_ssize_t start, Py_ssize_t end, bytes text not None):
        """Add text that stands for the source between two offsets."""
        self.add_replacement(unsettled_between(self, start, end), as_text(text))

    def leave_unsaid(self, Py_ssize_t start, Py_ssize_t end, bytes text not None):
        """Add text that is one foreign item, for the source between two offsets."""
        self.add_unsaid(unsettled_between(self, start, end), as_text(text))

    def pronounce(self, Py_ssize_t start, Py_ssize_t end, bytes text not None, str symbols):
        """Add a word whose phonemes are given, as symbols of the reader's pronouncer."""
        cdef Py_ssize_t size_before = self.segments.size
        add_whole_segment(self, PHONEME_SEGMENT, unsettled_between(self, start, end), as_text(text))
        if self.segments.size == size_before:
            return
        cdef MapSegment segment = (segments_end(self) - 1)[0]
        self.segments.size = size_before
        for symbol in symbols:
            segment.value = ord(symbol)
            append(&self.segments, &segment, sizeof(MapSegment))

    def separate(self):
        """Keep the text so far apart from any more on the same line."""
        self.add_space()

    def end_block(self):
        """End the line of text, and so the sentence."""
        self.end_line()

    def pause(self, double seconds, *, bint ends_block):
        """Ask for silence after the text so far. At the start of a line this does nothing."""
        if not self.is_line_open:
            return
        cdef uint32_t source_end = max(0, self.line_source_end - self.source_bytes_before)
        cdef MapSegment segment = MapSegment(
            text_start=self.text.size,
            text_end=self.text.size,
            source_start=source_end,
            source_end=source_end,
            role=PAUSE_SEGMENT,
            value=round(seconds * MILLISECONDS_PER_SECOND),
        )
        append(&self.segments, &segment, sizeof(MapSegment))
        break_line(self, c"\n" if ends_block else c"\r")

    def settle(self, Py_ssize_t offset):
        """Promise to add nothing more that starts before an offset."""
        self.settle_at(unsettled_between(self, offset, offset).start)

    def source_between(self, Py_ssize_t start, Py_ssize_t end):
        """Return the source between two offsets, which must not be settled."""
        cdef Text source = unsettled_between(self, start, end)
        return source.start[:source.size]

    def add_source(self, bytes chunk not None):
        """Add the next chunk of the source, in UTF-8. It must not end inside a character."""
        if self.source.size + len(chunk) > MAX_HELD_SIZE:
            raise G2PError("the marked-up text is over the limit of 1 GiB")
        append_text(&self.source, as_text(chunk))

    # For what reads it.

    def finish(self):
        """End a whole document's text with a line feed if its source does, and otherwise not."""
        if self.text.size > 0 and not self.is_line_open:
            self.text.size -= 1
            self.is_line_open = True
        if self.source.size > 0 and self.source.data[self.source.size - 1] == c"\n":
            self.end_line()
        self.settled = self.source.size

    @property
    def source_bytes(self):
        return self.source.data[:self.source.size]

    @property
    def text_bytes(self):
        return self.text.data[:self.text.size]

    @property
    def source_size(self):
        return self.source.size

    @property
    def source_str(self):
        return as_str(text_from(&self.source, 0))

    @property
    def text_str(self):
        return as_str(text_from(&self.text, 0))

    def excerpt(self, Py_ssize_t start, Py_ssize_t end):
        """Return the text between two characters of the whole text, with no markup around it.

        It goes on to the end of any segment that can only be read as a whole.
        """
        return excerpt_of(self, start, end)

    def pause_after(self, Py_ssize_t end):
        """Return the seconds of any pause that is asked for at a character of the whole text."""
        cdef const MapSegment* segment = pause_at(self, end)
        return None if segment == NULL else segment.value / <double>MILLISECONDS_PER_SECOND

    def drop_before(self, Py_ssize_t start):
        """Let go of the text before a character of the whole text, and of its source."""
        drop_text_before(self, start)

    def take_records(self):
        """Remove and return the records that are finished, which may be none.

        A record is as few whole lines of the source as make whole lines of the text.
        """
        return take_records(self)

    def split_records(self):
        """Return an iterator over the records of what `take_records` has returned."""
        return split_into_records(self)

    def __reduce__(self):
        segments = self.segments.data[:self.segments.size]
        return RenderedText, (), (self.source_bytes, self.text_bytes, segments)

    def __setstate__(self, tuple state):
        source, text, segments = state
        append_text(&self.source, as_text(source))
        append_text(&self.text, as_text(text))
        append_text(&self.segments, as_text(segments))
        self.settled = self.source.size


cdef Text unsettled_between(RenderedText rendered, Py_ssize_t start, Py_ssize_t end) except *:
    """Return the source between two offsets in the document, after checking that it is held."""
    start -= rendered.source_bytes_before
    end -= rendered.source_bytes_before
    if not rendered.settled <= start <= end <= rendered.source.size:
        raise ValueError("the offsets are outside the unsettled source")
    return Text(rendered.source.data + start, end - start)


cdef inline Py_ssize_t document_offset(RenderedText rendered, const char* position) noexcept nogil:
    return rendered.source_bytes_before + (position - rendered.source.data)


cdef inline bint is_collapsible(char byte) noexcept nogil:
    """Return whether a byte is white space, as HTML defines that."""
    return <uint8_t>byte <= c" " and byte in (c" ", c"\t", c"\n", c"\r", c"\f")


cdef inline const char* end_of_collapsed_run(const char* cursor, const char* end) noexcept nogil:
    """Return the end of the words that have just one space between them, and so need no change."""
    while cursor < end:
        if is_collapsible(cursor[0]):
            if cursor[0] != c" " or cursor + 1 == end or is_collapsible(cursor[1]):
                break
        cursor += 1
    return cursor


cdef inline int break_line(RenderedText rendered, char line_break) except -1 nogil:
    if rendered.is_line_open:
        append_byte(&rendered.text, line_break)
    rendered.is_line_open = False
    rendered.has_pending_space = False
    return 0


cdef inline int end_line_after_long_markup(
    RenderedText rendered, const char* position
) except -1 nogil:
    if document_offset(rendered, position) - rendered.line_source_end > MAX_MARKUP_IN_LINE:
        rendered.end_line()
    return 0


cdef MapSegment* open_segment(
    RenderedText rendered, SegmentRole role, Text source
) except NULL nogil:
    """Write any space that is due, and add a segment that has its source but no text yet."""
    end_line_after_long_markup(rendered, source.start)
    if rendered.has_pending_space:
        append_byte(&rendered.text, c" ")
    if not rendered.is_line_open:
        rendered.line_source_start = document_offset(rendered, source.start)
    rendered.line_source_end = document_offset(rendered, source.start + source.size)
    rendered.is_line_open = True
    rendered.has_pending_space = False
    if rendered.text.size > MAX_HELD_SIZE:
        with gil:
            raise G2PError("the marked-up text is over the limit of 1 GiB")

    cdef uint32_t source_start = source.start - rendered.source.data
    cdef MapSegment segment = MapSegment(
        text_start=rendered.text.size,
        text_end=rendered.text.size,
        source_start=source_start,
        source_end=source_start + source.size,
        role=role,
        value=0,
    )
    append(&rendered.segments, &segment, sizeof(MapSegment))
    return segments_end(rendered) - 1


cdef int add_copied_run(RenderedText rendered, Text source) except -1 nogil:
    """Add source that needs no change, as part of the last segment if it goes straight on from it.

    So the segments are the same wherever the chunks were cut.
    """
    cdef MapSegment* segment = open_segment(rendered, COPIED_SEGMENT, source)
    append_text(&rendered.text, source)
    segment.text_end = rendered.text.size
    if segment > segments_of(rendered) and continues_copy(rendered, segment - 1, segment):
        (segment - 1).text_end = segment.text_end
        (segment - 1).source_end = segment.source_end
        rendered.segments.size -= sizeof(MapSegment)
    return 0


cdef inline bint continues_copy(
    RenderedText rendered, const MapSegment* earlier, const MapSegment* later
) noexcept nogil:
    """Return whether two copies have nothing between them, or one space in both source and text."""
    cdef uint32_t gap = later.text_start - earlier.text_end
    if earlier.role != COPIED_SEGMENT or gap != later.source_start - earlier.source_end:
        return False
    return gap == 0 or (
        rendered.text.data[earlier.text_end] == c" "
        and rendered.source.data[earlier.source_end] == c" "
    )


cdef int add_whole_segment(
    RenderedText rendered, SegmentRole role, Text source, Text text
) except -1 nogil:
    """Add a segment with text of its own, unless that is only white space."""
    cdef const char* cursor = text.start
    cdef const char* end = text.start + text.size
    while cursor < end and is_collapsible(cursor[0]):
        rendered.add_space()
        cursor += 1
    if cursor == end:
        return 0
    cdef MapSegment* segment = open_segment(rendered, role, source)
    while cursor < end:
        if is_collapsible(cursor[0]):
            rendered.add_space()
        else:
            if rendered.has_pending_space:
                append_byte(&rendered.text, c" ")
            rendered.has_pending_space = False
            append_byte(&rendered.text, cursor[0])
        cursor += 1
    segment.text_end = rendered.text.size
    return 0
