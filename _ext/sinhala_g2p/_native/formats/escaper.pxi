"""Escapes the text of a field, so that an output format can hold it.

A field is written in two steps. `Escaper.write` appends a piece of it, replacing single characters.
`Escaper.finish` then does what depends on the whole field: the guard against spreadsheet formulas,
CSV's quotes, and Unicode normalisation.

Uses nothing from the other fragments.
"""

cimport cython
from libc.stdint cimport uint8_t, uint32_t
from libc.string cimport memchr

from sinhala_g2p._native.arrays cimport buffer_address
from sinhala_g2p._native.buffer cimport Buffer, append_byte, reserve
from sinhala_g2p._native.platform cimport is_white_space
from sinhala_g2p._native.utf8 cimport Text, append_text, as_str, decode_utf8, text_from
from sinhala_g2p._native.words cimport BMP_SIZE, Trie, encode_utf8, trie_find

from unicodedata import normalize

cdef enum:
    MAX_REPLACEMENTS = 256

# The flags that `Escaper.nfc_flags` has for a code point.
cdef enum:
    STABLE_IN_NFC = 1  # NFC leaves the character as it is.
    STARTS_UNSTABLE_PAIR = 2  # NFC may join it to the next character.

# In UTF-8, every white space character starts with the same byte as one of these.
WHITE_SPACE_SAMPLES = "\t\n\v\f\r\x1c\x1d\x1e\x1f \x85\u1680\u2000\u3000"


@cython.final
cdef class Escaper:
    """Writes fields with the escapes that one format needs.

    replacements     What to write for each character that cannot stand as it is.
    collapses_spaces Whether each run of white space becomes one space. If so, any replacements
                     for white space are ignored.
    quotes_as_csv    Whether a field that has a double quote is quoted as in CSV.
    guard            A function that rewrites a field before it is quoted. Calling it takes the GIL,
    guarded_starts   so it is given only the fields that start with one of these characters.
    nfc_hints        If given, fields are put in NFC. This lists characters that NFC leaves alone,
                     and the pairs of those characters that it changes. Normalising takes the GIL,
                     and the hints show that most fields do not need it.
    """

    cdef uint8_t may_need_escape[256]  # Indexed by the first byte of a character.
    cdef Trie replacement_numbers  # Maps a character to one more than its index in `replacements`.
    cdef Text replacements[MAX_REPLACEMENTS]
    cdef list encoded_replacements  # Owns the bytes that `replacements` points into.
    cdef bint collapses_spaces
    cdef bint quotes_as_csv

    cdef object guard
    cdef uint8_t may_be_guarded[256]  # Indexed by the first byte of a field.
    cdef uint8_t is_guarded_alone[256]  # Whether `guard` changes a field of only this byte.

    cdef const uint8_t* nfc_flags  # Indexed by code point. NULL if fields are not normalised.
    cdef bytearray nfc_flag_storage
    cdef Trie unstable_pairs

    def __cinit__(
        self,
        dict replacements not None,
        *,
        bint collapses_spaces=False,
        bint quotes_as_csv=False,
        guard=None,
        str guarded_starts not None="",
        nfc_hints=None,
    ):
        self.collapses_spaces = collapses_spaces
        self.quotes_as_csv = quotes_as_csv
        self.set_replacements(replacements)
        if collapses_spaces:
            for character in WHITE_SPACE_SAMPLES:
                self.may_need_escape[first_byte_of(character)] = True
        self.guard = guard
        for character in guarded_starts:
            self.may_be_guarded[first_byte_of(character)] = True
            self.is_guarded_alone[first_byte_of(character)] = guard(character) != character
        if nfc_hints is not None:
            self.set_nfc_hints(list(nfc_hints))

    cdef int set_replacements(self, dict replacements) except -1:
        """Store what is written for each character that must be replaced."""
        if len(replacements) > MAX_REPLACEMENTS:
            raise ValueError(f"there are more than {MAX_REPLACEMENTS} replacements")
        self.encoded_replacements = []
        numbers = {}
        for index, (character, replacement) in enumerate(replacements.items()):
            if len(character) != 1:
                raise ValueError(f"only single characters can be replaced, not {character!r}")
            encoded = replacement.encode()
            self.encoded_replacements.append(encoded)
            self.replacements[index] = Text(<bytes>encoded, len(encoded))
            self.may_need_escape[first_byte_of(character)] = True
            numbers[character] = index + 1
        self.replacement_numbers = Trie(numbers, {})
        return 0

    cdef int set_nfc_hints(self, list hints) except -1:
        """Store the characters that NFC leaves alone, and the pairs of them that it changes."""
        self.nfc_flag_storage = bytearray(BMP_SIZE)
        self.unstable_pairs = Trie({hint: 1 for hint in hints if len(hint) > 1}, {})
        for hint in hints:
            if ord(max(hint)) < BMP_SIZE:
                flag = STABLE_IN_NFC if len(hint) == 1 else STARTS_UNSTABLE_PAIR
                self.nfc_flag_storage[ord(hint[0])] |= flag
        self.nfc_flags = <const uint8_t*>buffer_address(self.nfc_flag_storage, 1)
        return 0

    cdef int write(self, Text text, Buffer* out) except -1 nogil:
        """Append one piece of a field, escaped. Three bytes past its end must be readable."""
        cdef const uint8_t* may_need_escape = self.may_need_escape
        cdef const char* end = text.start + text.size
        cdef const char* position = text.start
        cdef const char* unwritten = position  # The text before this has been appended.
        cdef const char* last_space_end = NULL
        cdef const char* following
        cdef uint32_t code_point, number
        while position < end:
            # Few bytes need an escape, so three are tested with one branch.
            if end - position > 2 and not (
                may_need_escape[<uint8_t>position[0]]
                | may_need_escape[<uint8_t>position[1]]
                | may_need_escape[<uint8_t>position[2]]
            ):
                position += 3
                continue
            if not may_need_escape[<uint8_t>position[0]]:
                position += 1
                continue
            following = decode_utf8(position, &code_point)
            if self.collapses_spaces and is_white_space(code_point):
                append_text(out, Text(unwritten, position - unwritten))
                if position != last_space_end:
                    append_byte(out, c" ")
                unwritten = last_space_end = following
            else:
                number = trie_find(self.replacement_numbers, &code_point, 1).value
                if number:
                    append_text(out, Text(unwritten, position - unwritten))
                    append_text(out, self.replacements[number - 1])
                    unwritten = following
            position = following
        return append_text(out, Text(unwritten, end - unwritten))

    cdef int finish(self, Buffer* out, Py_ssize_t start) except -1 nogil:
        """Guard, quote and normalise the field that runs from `start` to the end of the buffer."""
        if may_need_guard(self, text_from(out, start)):
            apply_guard(self, out, start)
        if self.quotes_as_csv and has_double_quote(text_from(out, start)):
            quote_as_csv(out, start)
        if self.nfc_flags != NULL and not is_surely_nfc(self, text_from(out, start)):
            normalize_to_nfc(out, start)
        return 0


cdef uint8_t first_byte_of(str character) except? 0:
    return character.encode()[0]


cdef inline bint may_need_guard(Escaper escaper, Text field) noexcept nogil:
    """Return whether the guard has to be called for a field. A lone hyphen, say, never needs it."""
    if field.size == 0 or not escaper.may_be_guarded[<uint8_t>field.start[0]]:
        return False
    return field.size > 1 or escaper.is_guarded_alone[<uint8_t>field.start[0]]


cdef int apply_guard(Escaper escaper, Buffer* out, Py_ssize_t start) except -1 with gil:
    """Replace the field at the end of the buffer with what the guard makes of it."""
    field = escaper.guard(as_str(text_from(out, start)))
    out.size = start
    return encode_utf8(field, out)


cdef inline bint has_double_quote(Text field) noexcept nogil:
    return memchr(field.start, c'"', field.size) != NULL


cdef int quote_as_csv(Buffer* out, Py_ssize_t start) except -1 nogil:
    """Put quotes around the field at the end of the buffer, and double each quote inside it."""
    cdef Py_ssize_t index
    cdef Py_ssize_t added = 2
    for index in range(start, out.size):
        if out.data[index] == c'"':
            added += 1
    # The field grows in place, so it is copied from its last byte to its first.
    cdef char* target = reserve(out, added) + added - 1
    target[0] = c'"'
    for index in range(out.size - 1, start - 1, -1):
        target -= 1
        target[0] = out.data[index]
        if target[0] == c'"':
            target -= 1
            target[0] = c'"'
    out.data[start] = c'"'
    out.size += added
    return 0


cdef bint is_surely_nfc(Escaper escaper, Text text) noexcept nogil:
    """Return whether the escaper's hints prove that a text is in NFC."""
    cdef const uint8_t* nfc_flags = escaper.nfc_flags
    cdef const char* position = text.start
    cdef uint32_t[2] pair
    cdef uint32_t code_point = 0
    cdef uint8_t flags = STABLE_IN_NFC
    while position < text.start + text.size:
        pair[0] = code_point
        position = decode_utf8(position, &code_point)
        if flags & STARTS_UNSTABLE_PAIR:
            pair[1] = code_point
            if trie_find(escaper.unstable_pairs, pair, 2).value:
                return False
        flags = nfc_flags[code_point] if code_point < BMP_SIZE else 0
        if not flags & STABLE_IN_NFC:
            return False
    return True


cdef int normalize_to_nfc(Buffer* out, Py_ssize_t start) except -1 with gil:
    """Replace the field at the end of the buffer with its NFC form."""
    field = normalize("NFC", as_str(text_from(out, start)))
    out.size = start
    return encode_utf8(field, out)
