"""Writes text so that a format can hold it."""

cimport cython
from libc.stdint cimport uint32_t
from libc.string cimport memchr

from sinhala_g2p._native.buffer cimport append_byte, room
from sinhala_g2p._native.platform cimport is_white_space
from sinhala_g2p._native.trie cimport ROOT, child, find
from sinhala_g2p._native.utf8 cimport as_str, contents, decode, encode, put

from unicodedata import normalize

WHITE_SPACE = "\t\n\v\f\r\x1c\x1d\x1e\x1f \x85\u1680\u2000\u3000"  # One for each first byte.


@cython.final
cdef class Escape:
    """`replacements` has what to write for each character that cannot stand as it is.

    If it `flattens`, each run of white space is one space. If it `is_quoted`, a field with a double
    quote is quoted as in CSV. Given `composed`, fields are in NFC.
    """

    def __cinit__(
        self, dict replacements not None, *, bint flattens=False, bint is_quoted=False,
        composed=None,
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
        self.composed = None if composed is None else Trie(dict.fromkeys(composed, 1), {})

    cdef int write(self, Text text, Buffer* out) except -1 nogil:
        """One piece of a field. Three bytes past its end must be readable."""
        cdef const char* end = text.start + text.size
        cdef const char* at = text.start
        cdef const char* done = at
        cdef const char* space_end = NULL
        cdef const char* following
        cdef uint32_t point, replacement
        while at < end:
            if not self.is_suspect[<uint8_t>at[0]]:
                at += 1
                continue
            following = decode(at, &point)
            if self.flattens and is_white_space(point):
                put(out, Text(done, at - done))
                if at != space_end:
                    append_byte(out, c" ")
                done = space_end = following
            else:
                replacement = find(self.characters, &point, 1).value
                if replacement:
                    put(out, Text(done, at - done))
                    put(out, self.replacements[replacement - 1])
                    done = following
            at = following
        return put(out, Text(done, end - done))

    cdef int finish(self, Buffer* out, Py_ssize_t start) except -1 nogil:
        """Quote or compose the field that starts here, once all its pieces are written."""
        if self.is_quoted and memchr(out.data + start, c'"', out.size - start) != NULL:
            quote(out, start)
        if self.composed is not None and not is_composed(self.composed, contents(out, start)):
            with gil:
                field = normalize("NFC", as_str(contents(out, start)))
                out.size = start
                encode(field, out)
        return 0


cdef int quote(Buffer* out, Py_ssize_t start) except -1 nogil:
    cdef Py_ssize_t at, added = 2
    for at in range(start, out.size):
        added += out.data[at] == c'"'
    cdef char* end = room(out, added) + added - 1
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


cdef bint is_composed(Trie composed, Text text) noexcept nogil:
    """Whether the text is surely in NFC."""
    cdef const char* at = text.start
    cdef uint32_t point, previous = 0
    while at < text.start + text.size:
        at = decode(at, &point)
        if previous and child(composed, previous, point):
            return False
        previous = child(composed, ROOT, point) if point >= 0x80 else 0
        if point >= 0x80 and not previous:
            return False
    return True
