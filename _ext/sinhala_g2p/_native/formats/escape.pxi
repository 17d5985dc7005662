"""Writes text so that a format can hold it."""

cimport cython
from libc.stdint cimport uint32_t
from libc.string cimport memchr

from sinhala_g2p._native.arrays cimport buffer_address
from sinhala_g2p._native.buffer cimport append_byte, reserve
from sinhala_g2p._native.platform cimport is_white_space
from sinhala_g2p._native.utf8 cimport as_str, text_from, decode_utf8, append_text
from sinhala_g2p._native.words cimport encode_utf8, trie_find

from unicodedata import normalize

cdef enum:
    BMP_SIZE = 0x10000
    KEPT = 1
    STARTS_PAIR = 2

WHITE_SPACE = "\t\n\v\f\r\x1c\x1d\x1e\x1f \x85\u1680\u2000\u3000"  # One for each first byte.


@cython.final
cdef class Escape:
    """`replacements` has what to write for each character that cannot stand as it is.

    If it `flattens`, each run of white space is one space. If it `is_quoted`, a field with a double
    quote is quoted as in CSV. Given `composed`, fields are put in NFC: it lists the characters that
    NFC keeps and the pairs of those that it does not, which shows that most fields need nothing.

    `guard` is a function that rewrites a field before it is quoted. Calling it takes the GIL, so it
    is given only the fields that start with one of `guarded_starts`.
    """

    def __cinit__(
        self, dict replacements not None, *, bint flattens=False, bint is_quoted=False,
        composed=None, guard=None, str guarded_starts not None="",
    ):
        if len(replacements) > MOST_REPLACEMENTS:
            raise ValueError("there are too many replacements")
        self.encoded = [text.encode() for text in replacements.values()]
        for index, text in enumerate(self.encoded):
            self.replacements[index] = Text(<bytes>text, len(text))
        self.characters = Trie({key: n for n, key in enumerate(replacements, 1)}, {})
        for character in [*replacements, *WHITE_SPACE * flattens]:
            self.is_suspect[character.encode()[0]] = True
        self.flattens, self.is_quoted = flattens, is_quoted
        if guarded_starts and not is_quoted:
            raise ValueError("only fields that can be quoted can be guarded")
        self.guard = guard
        for character in guarded_starts:
            first_byte = character.encode()[0]
            self.may_be_guarded[first_byte] = True
            self.is_guarded_alone[first_byte] = guard(character) != character
        if composed is not None:
            self.standing = bytearray(BMP_SIZE)
            self.pairs = Trie({pair: 1 for pair in composed if pair[1:]}, {})
            for text in composed:
                if max(text) < chr(BMP_SIZE):
                    self.standing[ord(text[0])] |= KEPT if len(text) == 1 else STARTS_PAIR
            self.standings = <const uint8_t*>buffer_address(self.standing, 1)

    cdef int write(self, Text text, Buffer* out) except -1 nogil:
        """One piece of a field. Three bytes past its end must be readable."""
        cdef const char* end = text.start + text.size
        cdef const char* at = text.start
        cdef const char* done = at
        cdef const char* space_end = NULL
        cdef const char* following
        cdef uint32_t point, replacement
        cdef const uint8_t* is_suspect = self.is_suspect
        while at < end:
            if end - at > 2 and not (
                is_suspect[<uint8_t>at[0]] | is_suspect[<uint8_t>at[1]] | is_suspect[<uint8_t>at[2]]
            ):
                at += 3
                continue
            if not is_suspect[<uint8_t>at[0]]:
                at += 1
                continue
            following = decode_utf8(at, &point)
            if self.flattens and is_white_space(point):
                append_text(out, Text(done, at - done))
                if at != space_end:
                    append_byte(out, c" ")
                done = space_end = following
            else:
                replacement = trie_find(self.characters, &point, 1).value
                if replacement:
                    append_text(out, Text(done, at - done))
                    append_text(out, self.replacements[replacement - 1])
                    done = following
            at = following
        return append_text(out, Text(done, end - done))

    cdef int finish(self, Buffer* out, Py_ssize_t start) except -1 nogil:
        """Guard, quote or compose the field that starts here, once its pieces are written."""
        if may_need_guard(self, text_from(out, start)):
            apply_guard(self, out, start)
        if self.is_quoted and memchr(out.data + start, c'"', out.size - start) != NULL:
            quote(out, start)
        if self.standings != NULL and not is_composed(self, text_from(out, start)):
            compose(out, start)
        return 0


cdef inline bint may_need_guard(Escape escape, Text field) noexcept nogil:
    if field.size == 0 or not escape.may_be_guarded[<uint8_t>field.start[0]]:
        return False
    return field.size > 1 or escape.is_guarded_alone[<uint8_t>field.start[0]]


cdef int apply_guard(Escape escape, Buffer* out, Py_ssize_t start) except -1 with gil:
    field = escape.guard(as_str(text_from(out, start)))
    out.size = start
    return encode_utf8(field, out)


cdef int compose(Buffer* out, Py_ssize_t start) except -1 with gil:
    field = normalize("NFC", as_str(text_from(out, start)))
    out.size = start
    return encode_utf8(field, out)


cdef int quote(Buffer* out, Py_ssize_t start) except -1 nogil:
    cdef Py_ssize_t at, added = 2
    for at in range(start, out.size):
        added += out.data[at] == c'"'
    cdef char* end = reserve(out, added) + added - 1
    end[0] = c'"'
    for at in range(out.size - 1, start - 1, -1):
        end -= 1
        end[0] = out.data[at]
        if end[0] == c'"':
            end -= 1
            end[0] = c'"'
    out.data[start] = c'"'
    out.size += added
    return 0


cdef bint is_composed(Escape escape, Text text) noexcept nogil:
    """Whether the text is surely in NFC."""
    cdef const uint8_t* standings = escape.standings
    cdef const char* at = text.start
    cdef uint32_t[2] pair
    cdef uint32_t point = 0
    cdef uint8_t standing = KEPT
    while at < text.start + text.size:
        pair[0] = point
        at = decode_utf8(at, &point)
        if standing & STARTS_PAIR:
            pair[1] = point
            if trie_find(escape.pairs, pair, 2).value:
                return False
        standing = standings[point] if point < BMP_SIZE else 0
        if not standing & KEPT:
            return False
    return True
