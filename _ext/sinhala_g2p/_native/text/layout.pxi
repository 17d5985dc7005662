"""Rewrites what stands between words, for output that does not keep the input's spacing.

The input is running text in which each word's phonemes are bracketed. With < and > for the
brackets, and "|" as the word separator:

    <mamə>  (<pot>), hello      mamə|(pot),|hello        if punctuation is kept
                                mamə|(|pot|)|,|hello     if it is separated
                                mamə|pot|hello           if it is dropped

A piece is whatever separators stand between: a word, foreign text, or a mark that stands apart.

Uses these names from the other fragments:
    table.pxd.pxi: NO_BOUNDARY, PHRASE, SENTENCE
"""

cimport cython
from libc.stdint cimport uint32_t

from sinhala_g2p._native.buffer cimport Buffer, append_byte, free_buffer, init_buffer, reserve
from sinhala_g2p._native.platform cimport is_white_space
from sinhala_g2p._native.utf8 cimport (
    Text,
    append_text,
    as_str,
    as_text,
    decode_utf8,
    text_equals,
    text_from,
    write_code_point,
)
from sinhala_g2p._native.words cimport Trie, encode_utf8, trie_find

# These are noncharacters, which Unicode sets aside for a program's own use.
cdef enum:
    OPENING_BRACKET = 0xFDD0
    CLOSING_BRACKET = 0xFDD1
    JOIN_MARKER = 0xFDD2  # Inside the brackets, it says that the word is joined to the next.

WORD_OPENS = chr(OPENING_BRACKET)
WORD_CLOSES = chr(CLOSING_BRACKET)
WORDS_JOIN = chr(JOIN_MARKER)

cdef enum MarkType:
    NOT_A_MARK
    PLAIN_MARK
    PHRASE_MARK  # It ends a phrase, as a comma does.
    SENTENCE_MARK

# The state of the line that is being written.
cdef struct LayoutLine:
    Py_ssize_t start  # Its offset in the output.
    Py_ssize_t body_start  # The offset after its prefix.
    bint has_piece  # Whether it has a piece yet, so that the next one needs a separator.
    bint awaits_mark  # Whether there is a piece, and no mark has been attached to it.
    bint touches_piece  # Whether no white space has come since the last piece.
    bint clings_to_next  # Whether the last piece, such as "(", stays with a word that comes next.
    bint joins_next  # Whether the last word is joined to the next word.
    int boundary  # The strongest boundary since the last piece.


@cython.final
cdef class Layout:
    """Lays words out with separators and a punctuation policy. See `words.layout.make_layout`.

    `marks` has every character that counts as punctuation, and `phrase_marks` and `sentence_marks`
    those that end a phrase or a sentence. `replacements` says what is written for each mark that is
    written at all, or is None if each is written as itself. If the layout `attaches_marks`, only
    the first mark after a piece is written, with no separator before it.
    """

    def __cinit__(
        self,
        tuple settings not None,
        *,
        str word_separator not None,
        str phoneme_separator not None,
        str line_prefix not None,
        str line_suffix not None,
        str phrase_break not None,
        str sentence_break not None,
        str punctuation not None,
        marks,
        phrase_marks,
        sentence_marks,
        dict replacements,
        bint attaches_marks,
    ):
        self.settings = settings
        self.encoded_texts = []
        self.word_separator = encode_and_keep(self, word_separator)
        self.phoneme_separator = encode_and_keep(self, phoneme_separator)
        self.line_prefix = encode_and_keep(self, line_prefix)
        self.line_suffix = encode_and_keep(self, line_suffix)
        self.phrase_break = encode_and_keep(self, phrase_break)
        self.sentence_break = encode_and_keep(self, sentence_break)
        self.policy = policy_named(punctuation)
        self.writes_breaks = phrase_break != "" or sentence_break != ""
        self.attaches_marks = attaches_marks
        self.copies_marks = (
            self.policy == KEEP_MARKS and replacements is None and not self.writes_breaks
        )

        mark_types = dict.fromkeys(marks, <int>PLAIN_MARK)
        mark_types.update(dict.fromkeys(phrase_marks, <int>PHRASE_MARK))
        mark_types.update(dict.fromkeys(sentence_marks, <int>SENTENCE_MARK))
        self.mark_types = Trie(mark_types, {})
        if replacements is None:
            replacements = {mark: mark for mark in mark_types}
        self.replacements = Trie({mark: ord(new) for mark, new in replacements.items()}, {})

    def apply(self, str bracketed not None):
        """Return a text with bracketed words in this layout."""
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
        """Write a text with bracketed words to `out` in this layout. It must be in a buffer."""
        cdef const char* end = text.start + text.size
        cdef const char* cursor = text.start
        cdef const char* following
        cdef uint32_t code_point
        cdef LayoutLine line
        open_line(self, &line, out)
        while cursor < end:
            following = decode_utf8(cursor, &code_point)
            if code_point in (c"\n", c"\r"):
                close_line(self, &line, out)
                append_byte(out, code_point)
                open_line(self, &line, out)
            elif code_point == OPENING_BRACKET:
                following = lay_out_word(self, &line, following, end, out)
            elif is_white_space(code_point):
                line.touches_piece = False
                line.clings_to_next = False
            elif line.joins_next:
                pass  # Nothing is written between joined words.
            elif mark_type_of(self, code_point) != NOT_A_MARK:
                lay_out_mark(self, &line, code_point, out)
            else:
                following = lay_out_other_text(self, &line, cursor, end, out)
            cursor = following
        return close_line(self, &line, out)


cdef Text encode_and_keep(Layout layout, str text) except *:
    """Return a text as UTF-8 that is valid for as long as the layout lives."""
    cdef bytes encoded = text.encode()
    layout.encoded_texts.append(encoded)
    return as_text(encoded)


cdef PunctuationPolicy policy_named(str name) except *:
    if name == "keep":
        return KEEP_MARKS
    if name == "separate":
        return SEPARATE_MARKS
    if name == "drop":
        return DROP_MARKS
    raise ValueError(f"{name!r} is not a policy for punctuation")


cdef inline MarkType mark_type_of(Layout layout, uint32_t code_point) noexcept nogil:
    """Return the type of a mark, or NOT_A_MARK for a character that is copied as other text."""
    if layout.copies_marks:
        return NOT_A_MARK
    return <MarkType>trie_find(layout.mark_types, &code_point, 1).value


cdef inline int open_line(Layout layout, LayoutLine* line, Buffer* out) except -1 nogil:
    """Reset the state for a new line, and write its prefix."""
    line[0] = LayoutLine(
        start=out.size,
        body_start=out.size + layout.line_prefix.size,
        has_piece=False,
        awaits_mark=False,
        touches_piece=False,
        clings_to_next=False,
        joins_next=False,
        boundary=NO_BOUNDARY,
    )
    return append_text(out, layout.line_prefix)


cdef inline int close_line(Layout layout, const LayoutLine* line, Buffer* out) except -1 nogil:
    """Write a line's suffix, or take back its prefix if the line is empty."""
    if out.size > line.body_start:
        return append_text(out, layout.line_suffix)
    out.size = line.start
    return 0


cdef inline int write_separator(Layout layout, LayoutLine* line, Buffer* out) except -1 nogil:
    """Write what goes before a new piece: any break that is due, and the word separator."""
    if line.has_piece:
        if line.boundary == SENTENCE:
            append_text(out, layout.sentence_break)
        elif line.boundary == PHRASE:
            append_text(out, layout.phrase_break)
        append_text(out, layout.word_separator)
    line.has_piece = True
    line.awaits_mark = True
    line.boundary = NO_BOUNDARY
    return 0


cdef const char* lay_out_word(
    Layout layout, LayoutLine* line, const char* start, const char* end, Buffer* out
) except NULL nogil:
    """Write the word whose phonemes begin at `start`, and return the end of its closing bracket."""
    if line.joins_next:
        append_text(out, layout.phoneme_separator)
    elif not line.clings_to_next:
        write_separator(layout, line, out)
    line.touches_piece = True
    line.clings_to_next = False
    line.joins_next = False

    cdef Text phonemes = Text(start, 0)
    cdef const char* cursor = start
    cdef uint32_t code_point
    while cursor < end:
        cursor = decode_utf8(cursor, &code_point)
        if code_point == CLOSING_BRACKET:
            break
        if code_point == JOIN_MARKER:
            line.joins_next = True
        elif not line.joins_next:
            phonemes.size = cursor - start
    if line.joins_next:  # The marker was written as one more phoneme, after a separator.
        phonemes = without_suffix(phonemes, layout.phoneme_separator)
    append_text(out, phonemes)
    return cursor


cdef inline Text without_suffix(Text text, Text suffix) noexcept nogil:
    """Return a text without a suffix, or all of it if it does not end in that suffix."""
    cdef Py_ssize_t size = text.size - suffix.size
    if size >= 0 and text_equals(Text(text.start + size, suffix.size), suffix):
        return Text(text.start, size)
    return text


cdef int lay_out_mark(Layout layout, LayoutLine* line, uint32_t mark, Buffer* out) except -1 nogil:
    """Drop a mark, note the break that replaces it, or write it, as the layout requires."""
    cdef MarkType mark_type
    if layout.policy == DROP_MARKS:
        return 0
    if layout.writes_breaks:
        mark_type = mark_type_of(layout, mark)
        if mark_type == SENTENCE_MARK:
            line.boundary = SENTENCE
        elif mark_type == PHRASE_MARK and line.boundary == NO_BOUNDARY:
            line.boundary = PHRASE
        return 0
    cdef uint32_t replacement = trie_find(layout.replacements, &mark, 1).value
    cdef char* end
    if replacement == 0:
        return 0
    if not layout.attaches_marks:
        open_piece(layout, line, out)
    elif line.awaits_mark:
        line.awaits_mark = False
        line.touches_piece = False
        line.clings_to_next = False
    else:
        return 0
    end = write_code_point(reserve(out, 4), replacement)
    out.size = end - out.data
    return 0


cdef const char* lay_out_other_text(
    Layout layout, LayoutLine* line, const char* start, const char* end, Buffer* out
) except NULL nogil:
    """Copy foreign text up to the next word, mark or white space, and return where it ends."""
    cdef const char* cursor = start
    cdef const char* following
    cdef uint32_t code_point
    while cursor < end:
        following = decode_utf8(cursor, &code_point)
        if code_point == OPENING_BRACKET or is_white_space(code_point):
            break
        if mark_type_of(layout, code_point) != NOT_A_MARK:
            break
        cursor = following
    open_piece(layout, line, out)
    append_text(out, Text(start, cursor - start))
    return cursor


cdef inline int open_piece(Layout layout, LayoutLine* line, Buffer* out) except -1 nogil:
    """Begin a piece that is not a word. Where marks are kept, it stays with what it touches."""
    cdef bint clings = layout.policy == KEEP_MARKS and not layout.writes_breaks
    if not (clings and line.touches_piece):
        write_separator(layout, line, out)
        line.clings_to_next = clings
    line.touches_piece = True
    return 0
