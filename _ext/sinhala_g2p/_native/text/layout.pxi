"""Rewrites what stands between words, for output that does not keep the input's spacing."""

cimport cython
from libc.stdint cimport uint32_t

from sinhala_g2p._native.buffer cimport append_byte, free_buffer, init_buffer, reserve
from sinhala_g2p._native.platform cimport is_white_space
from sinhala_g2p._native.utf8 cimport as_str, as_text, text_from, decode_utf8, text_equals, append_text, write_code_point
from sinhala_g2p._native.words cimport encode_utf8, trie_find

# As in `words.layout`.
cdef enum:
    WORD_OPENS = 0xFDD0
    WORD_CLOSES = 0xFDD1
    WORDS_JOIN = 0xFDD2

cdef enum:
    KEEP
    SEPARATE
    DROP

# One line as it is being written.
cdef struct Progress:
    Py_ssize_t start  # Of the line in the output.
    Py_ssize_t body  # Of what follows its opening.
    bint has_piece  # Whether the next piece needs a separator.
    bint is_clinging  # Whether the next word needs none after all.
    bint is_joined
    bint is_touching  # Whether no white space has come since the last piece.
    int boundary  # The strongest since the last piece.


@cython.final
cdef class Layout:
    """`settings` starts with the six texts, in the order of the `.pxd`."""

    def __cinit__(self, tuple settings not None, int policy, dict marks not None, written):
        self.settings, self.policy = settings, policy
        self.is_choosy = written is not None
        self.written = Trie(written or {mark: ord(mark) for mark in marks}, {})
        self.encoded = [text.encode() for text in settings[:6]]
        words, joined, start, end, phrase, sentence = self.encoded
        self.words, self.joined, self.start = as_text(words), as_text(joined), as_text(start)
        self.end, self.phrase, self.sentence = as_text(end), as_text(phrase), as_text(sentence)
        self.marks = Trie(marks, {})

    def apply(self, str bracketed not None):
        cdef Buffer text, out
        init_buffer(&text)
        init_buffer(&out)
        try:
            encode_utf8(bracketed, &text)
            self.rewrite(text_from(&text, 0), &out)
            return as_str(text_from(&out, 0))
        finally:
            free_buffer(&text)
            free_buffer(&out)

    cdef int rewrite(self, Text text, Buffer* out) except -1 nogil:
        """The text is in a buffer, and has each word between WORD_OPENS and WORD_CLOSES."""
        cdef const char* end = text.start + text.size
        cdef const char* at = text.start
        cdef const char* following
        cdef uint32_t point
        cdef Progress line
        open_line(self, &line, out)
        while at < end:
            following = decode_utf8(at, &point)
            if point in (c"\n", c"\r"):
                close_line(self, &line, out)
                append_byte(out, point)
                open_line(self, &line, out)
            elif point == WORD_OPENS:
                following = put_word(self, &line, following, end, out)
            elif is_white_space(point):
                line.is_clinging = line.is_touching = False
            elif not line.is_joined:
                following = put_other(self, &line, at, end, out)
            at = following
        return close_line(self, &line, out)


cdef inline int open_line(Layout layout, Progress* line, Buffer* out) except -1 nogil:
    line[0] = Progress(out.size, out.size + layout.start.size, False, False, False, False, 0)
    return append_text(out, layout.start)


cdef inline int close_line(Layout layout, const Progress* line, Buffer* out) except -1 nogil:
    if out.size > line.body:
        return append_text(out, layout.end)
    out.size = line.start
    return 0


cdef inline int separate(Layout layout, Progress* line, Buffer* out) except -1 nogil:
    if line.has_piece:
        if line.boundary:
            append_text(out, layout.sentence if line.boundary == SENTENCE else layout.phrase)
        append_text(out, layout.words)
    line.has_piece, line.boundary = True, 0
    return 0


cdef const char* put_word(
    Layout layout, Progress* line, const char* start, const char* end, Buffer* out
) except NULL nogil:
    cdef const char* at = start
    cdef const char* following = start
    cdef uint32_t point = 0
    if line.is_joined:
        append_text(out, layout.joined)
    elif not line.is_clinging:
        separate(layout, line, out)
    line.is_joined, line.is_clinging, line.is_touching = False, False, True
    while following < end and point != WORD_CLOSES:
        following = decode_utf8(following, &point)
        line.is_joined |= point == WORDS_JOIN
        at = at if line.is_joined or point == WORD_CLOSES else following
    cdef Py_ssize_t size = layout.joined.size
    if line.is_joined and at - start >= size and text_equals(Text(at - size, size), layout.joined):
        at -= size
    append_text(out, Text(start, at - start))
    return following


cdef const char* put_other(
    Layout layout, Progress* line, const char* start, const char* end, Buffer* out
) except NULL nogil:
    """A mark, or a run of foreign text. If marks need nothing done, they are part of the run."""
    cdef bint has_marks = layout.phrase.size or layout.sentence.size
    cdef bint looks = has_marks or layout.policy != KEEP or layout.is_choosy
    cdef const char* at = start
    cdef const char* following = start
    cdef uint32_t point, mark = 0
    while at < end:
        following = decode_utf8(at, &point)
        mark = trie_find(layout.marks, &point, 1).value if looks else 0
        if mark or point == WORD_OPENS or is_white_space(point):
            break
        at = following
    if at > start:
        open_piece(layout, line, not has_marks and layout.policy == KEEP, out)
        append_text(out, Text(start, at - start))
        return at
    point = trie_find(layout.written, &point, 1).value
    if layout.policy != DROP and has_marks:
        if mark == 1 + <int>SENTENCE or (mark == 1 + <int>PHRASE and not line.boundary):
            line.boundary = mark - 1
    elif layout.policy != DROP and point:
        open_piece(layout, line, layout.policy == KEEP, out)
        at = write_code_point(reserve(out, 4), point)
        out.size = at - out.data
    return following


cdef inline int open_piece(Layout layout, Progress* line, bint clings, Buffer* out) except -1 nogil:
    """If it `clings`, it stays with a word that it touches."""
    if not (clings and line.is_touching):
        separate(layout, line, out)
        line.is_clinging = clings
    line.is_touching = True
    return 0
