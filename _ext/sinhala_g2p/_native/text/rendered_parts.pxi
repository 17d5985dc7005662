"""Cuts a `RenderedText` into parts: excerpts for a stream of sentences, and records for a corpus.

Uses these names from the other fragments:
    rendered.pxd.pxi: MapSegment, RenderedText, segments_end, segments_of, and its constants
"""

from libc.stdint cimport uint32_t
from libc.string cimport memchr, memmove

from sinhala_g2p._native.buffer cimport Buffer, append
from sinhala_g2p._native.utf8 cimport count_code_points, is_continuation_byte

# A place between two parts, in bytes from the start of what is held.
cdef struct Cut:
    Py_ssize_t text
    Py_ssize_t source


cdef const MapSegment* segment_after(RenderedText rendered, Py_ssize_t offset) noexcept nogil:
    """Return the first segment that ends after an offset in the text, by binary search."""
    cdef const MapSegment* low = segments_of(rendered)
    cdef const MapSegment* high = segments_end(rendered)
    cdef const MapSegment* middle
    while low < high:
        middle = low + (high - low) // 2
        if middle.text_end > offset:
            high = middle
        else:
            low = middle + 1
    return low


cdef inline bint is_after_pause(
    RenderedText rendered, const MapSegment* segment, Py_ssize_t offset
) noexcept nogil:
    """Return whether the segment before this one is a pause at an offset in the text."""
    if segment == segments_of(rendered):
        return False
    return (segment - 1).role == PAUSE_SEGMENT and (segment - 1).text_end == offset


cdef inline uint32_t source_start_of(const MapSegment* segment, Py_ssize_t start) noexcept nogil:
    """Return where the source starts of the text that starts in a segment, or just before it."""
    if segment.role == COPIED_SEGMENT and start > segment.text_start:
        return segment.source_start + (start - segment.text_start)
    return segment.source_start


cdef inline uint32_t source_end_of(const MapSegment* segment, Py_ssize_t end) noexcept nogil:
    """Return where the source ends of the text that ends in a segment, or just after it."""
    if segment.role == COPIED_SEGMENT and end < segment.text_end:
        return segment.source_end - (segment.text_end - end)
    return segment.source_end


cdef RenderedText part_between(RenderedText rendered, Cut start, Cut end):
    """Return a copy of what lies between two cuts."""
    cdef RenderedText part = RenderedText()
    append(&part.text, rendered.text.data + start.text, end.text - start.text)
    append(&part.source, rendered.source.data + start.source, end.source - start.source)
    part.settled = part.source.size
    cdef const MapSegment* segment = segment_after(rendered, start.text)
    cdef MapSegment clipped
    while segment < segments_end(rendered) and segment.text_start < end.text:
        clipped = clip_segment(segment, start, end)
        append(&part.segments, &clipped, sizeof(MapSegment))
        segment += 1
    return part


cdef inline MapSegment clip_segment(const MapSegment* segment, Cut start, Cut end) noexcept nogil:
    """Return what a segment has between two cuts, with its offsets counted from the first."""
    cdef MapSegment clipped = segment[0]
    clipped.text_start = max(<Py_ssize_t>segment.text_start, start.text) - start.text
    clipped.text_end = min(<Py_ssize_t>segment.text_end, end.text) - start.text
    clipped.source_start = max(<Py_ssize_t>segment.source_start, start.source) - start.source
    clipped.source_end = max(min(<Py_ssize_t>segment.source_end, end.source) - start.source, 0)
    return clipped


cdef void drop_before_cut(RenderedText rendered, Cut cut) noexcept nogil:
    """Let go of all that lies before a cut."""
    cdef Cut end = Cut(rendered.text.size, rendered.source.size)
    cdef const MapSegment* segment = segment_after(rendered, cut.text)
    cdef MapSegment* kept = segments_of(rendered)
    if is_after_pause(rendered, segment, cut.text):
        segment -= 1  # The pause's line break is kept.
    while segment < segments_end(rendered):
        kept[0] = clip_segment(segment, cut, end)
        kept += 1
        segment += 1
    rendered.segments.size = <char*>kept - rendered.segments.data
    rendered.text_characters_before += count_code_points(rendered.text.data, cut.text)
    rendered.source_characters_before += count_code_points(rendered.source.data, cut.source)
    rendered.source_bytes_before += cut.source
    rendered.settled -= cut.source
    drop_bytes(&rendered.text, cut.text)
    drop_bytes(&rendered.source, cut.source)


cdef inline void drop_bytes(Buffer* buffer, Py_ssize_t size) noexcept nogil:
    buffer.size -= size
    memmove(buffer.data, buffer.data + size, buffer.size)


# For a stream, which counts in characters of the whole text.

cdef Py_ssize_t text_byte_of(RenderedText rendered, Py_ssize_t character) noexcept nogil:
    """Return the offset in the held text of a character, or the nearer end if it is not held."""
    cdef Py_ssize_t characters_left = character - rendered.text_characters_before
    cdef Py_ssize_t offset
    for offset in range(rendered.text.size):
        if not is_continuation_byte(rendered.text.data[offset]):
            if characters_left <= 0:
                return offset
            characters_left -= 1
    return rendered.text.size


cdef Cut cut_before_text(RenderedText rendered, Py_ssize_t offset) noexcept nogil:
    """Return the cut at an offset in the text that leaves any markup there before it."""
    cdef const MapSegment* segment = segment_after(rendered, offset)
    if segment == segments_end(rendered):
        return Cut(offset, rendered.settled)
    return Cut(offset, min(<Py_ssize_t>source_start_of(segment, offset), rendered.settled))


cdef RenderedText excerpt_of(RenderedText rendered, Py_ssize_t first, Py_ssize_t last):
    """Return the part between two characters, as `RenderedText.excerpt` describes."""
    cdef Cut start = cut_before_text(rendered, text_byte_of(rendered, first))
    cdef Cut end = Cut(text_byte_of(rendered, last), start.source)
    cdef const MapSegment* segment = segment_after(rendered, start.text)
    if segment < segments_end(rendered):
        start.source = end.source = source_start_of(segment, start.text)
    while segment < segments_end(rendered) and segment.text_start < end.text:
        if segment.role != COPIED_SEGMENT:
            end.text = max(end.text, <Py_ssize_t>segment.text_end)
        end.source = max(end.source, <Py_ssize_t>source_end_of(segment, end.text))
        segment += 1

    cdef RenderedText excerpt = part_between(rendered, start, end)
    excerpt.text_characters_before = first
    excerpt.source_characters_before = rendered.source_characters_before + count_code_points(
        rendered.source.data, start.source
    )
    return excerpt


cdef void drop_text_before(RenderedText rendered, Py_ssize_t character) noexcept nogil:
    drop_before_cut(rendered, cut_before_text(rendered, text_byte_of(rendered, character)))


cdef const MapSegment* pause_at(RenderedText rendered, Py_ssize_t character) noexcept nogil:
    """Return the segment of the pause at a character, or NULL if there is none."""
    cdef Py_ssize_t offset = text_byte_of(rendered, character)
    cdef const MapSegment* segment = segment_after(rendered, offset)
    return segment - 1 if is_after_pause(rendered, segment, offset) else NULL


# For a corpus, which needs whole lines.

cdef bint find_record_end(
    RenderedText rendered, const MapSegment** next_segment, Cut* cut
) noexcept nogil:
    """Move a cut to the end of the next record, and return whether that record is finished.

    That is the next line feed of the source at which the text is at the start of a line.
    `next_segment` follows along, at the first segment that starts after the line feed.
    """
    cdef const char* source = rendered.source.data
    cdef const char* line_feed
    cdef const MapSegment* last
    cdef Py_ssize_t line_end = cut.source
    while True:
        line_feed = <const char*>memchr(source + line_end, c"\n", rendered.settled - line_end)
        if line_feed == NULL:
            return False
        line_end = line_feed + 1 - source
        while next_segment[0] < segments_end(rendered) and next_segment[0].source_start < line_end:
            next_segment[0] += 1
        if next_segment[0] == segments_of(rendered):
            cut[0] = Cut(0, line_end)
            return True
        last = next_segment[0] - 1
        if last.source_end <= line_end and last.text_end < rendered.text.size:
            if rendered.text.data[last.text_end] == c"\n":
                cut[0] = Cut(last.text_end + 1, line_end)
                return True


cdef RenderedText take_records(RenderedText rendered):
    cdef const MapSegment* next_segment = segments_of(rendered)
    cdef Cut end = Cut(0, 0)
    while find_record_end(rendered, &next_segment, &end):
        pass
    cdef RenderedText records = part_between(rendered, Cut(0, 0), end)
    drop_before_cut(rendered, end)
    return records


def split_into_records(RenderedText rendered not None):
    """Yield the records one at a time, since even a short one takes 4 KiB for its buffers."""
    cdef const MapSegment* next_segment
    cdef Py_ssize_t segment_index = 0  # Unlike a pointer, this stays valid while the caller runs.
    cdef Cut start = Cut(0, 0)
    cdef Cut end = start
    while True:
        next_segment = segments_of(rendered) + segment_index
        if not find_record_end(rendered, &next_segment, &end):
            return
        segment_index = next_segment - segments_of(rendered)
        # As with a line of plain text, a record leaves out its last line feed.
        yield part_between(rendered, start, Cut(max(start.text, end.text - 1), end.source - 1))
        start = end
