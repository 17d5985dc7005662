"""Declares `RenderedText`: what a reader of a marked-up document sees, with a source map.

A renderer parses one kind of markup, and adds what is visible. The engine then reads that text as
it reads any other, and the source map takes each row back to the source:

    source:    <p><b>10</b>ක් &amp; අද</p>
    text:      10ක් & අද⏎
    segments:  "10" is copied, "ක්" is copied, "&" replaces "&amp;", and "අද" is copied

White space is collapsed, as a browser does it. A line feed in the text ends a block, and so a
sentence. A carriage return is a pause within a sentence. Source that is in no segment is markup.

Uses nothing from the other fragments.
"""

from libc.stdint cimport uint32_t

from sinhala_g2p._native.buffer cimport Buffer
from sinhala_g2p._native.utf8 cimport Text

cdef enum SegmentRole:
    COPIED_SEGMENT  # The text is the source, byte for byte.
    REPLACED_SEGMENT  # The text stands for the source as a whole, as "&" does for "&amp;".
    UNSAID_SEGMENT  # The text is one foreign item, such as a line of code.
    # The text is one word, and the value is one of its phonemes, as a symbol. The word has such a
    # segment for each phoneme, all with the same offsets.
    PHONEME_SEGMENT
    PAUSE_SEGMENT  # It is empty, and comes before a line break. The value is in milliseconds.

# A part of the text, and the part of the source that it comes from. The offsets are in bytes, from
# the start of what is held. Segments are in order, in the text and in the source.
cdef struct MapSegment:
    uint32_t text_start
    uint32_t text_end
    uint32_t source_start
    uint32_t source_end
    uint32_t role
    uint32_t value


cdef class RenderedText:
    # What is held. A stream drops the start of all three once it has read that.
    cdef Buffer source
    cdef Buffer text
    cdef Buffer segments
    cdef Py_ssize_t settled  # The renderer will add nothing that starts before this in `source`.

    # How much has been dropped, or for an excerpt how much of the document comes before it.
    cdef readonly Py_ssize_t source_bytes_before
    cdef readonly Py_ssize_t source_characters_before
    cdef readonly Py_ssize_t text_characters_before

    # The line that is being added to. The offsets are in bytes from the start of the document.
    cdef bint is_line_open  # Whether it has any text yet.
    cdef bint has_pending_space  # Whether a space is due before any more text.
    cdef Py_ssize_t line_source_start
    cdef Py_ssize_t line_source_end

    # For renderers. Each `source` is a view of the held source, and they must come in order.
    cdef Text unsettled_source(self) noexcept nogil
    cdef int settle_at(self, const char* position) except -1 nogil
    cdef int add_copy(self, Text source) except -1 nogil
    cdef int add_replacement(self, Text source, Text text) except -1 nogil
    cdef int add_unsaid(self, Text source, Text text) except -1 nogil
    cdef void add_space(self) noexcept nogil
    cdef int add_soft_break(self, const char* position) except -1 nogil
    cdef int end_line(self) except -1 nogil


cdef inline MapSegment* segments_of(RenderedText rendered) noexcept nogil:
    return <MapSegment*>rendered.segments.data


cdef inline MapSegment* segments_end(RenderedText rendered) noexcept nogil:
    return <MapSegment*>(rendered.segments.data + rendered.segments.size)
