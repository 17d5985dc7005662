"""Cuts text into atoms, and gives each the spelling by which tables know it.

A spelling is an array of code points. A word's has its repaired letters and nothing invisible,
and that of figures has ASCII digits.
"""

cimport cython
from cpython.unicode cimport PyUnicode_4BYTE_KIND, PyUnicode_FromKindAndData
from libc.string cimport memcpy

from sinhala_g2p._native.arrays cimport buffer_address
from sinhala_g2p._native.buffer cimport (
    BOUNDARY,
    append_byte,
    begin_rewrite,
    free_buffer,
    free_word,
    end_rewrite,
    init_buffer,
    init_word,
    reserve,
    symbol_t,
)
from sinhala_g2p._native.platform cimport decimal_value, UNLIKELY
from sinhala_g2p._native.rules cimport dump_word
from sinhala_g2p._native.utf8 cimport MALFORMED, as_str, text_from, decode_utf8

cdef enum:
    NON_JOINER = 0x200C
    JOINER = 0x200D
    APOSTROPHE = 0x2019


@cython.final
cdef class Script:
    def __cinit__(self, characters, points, Stage repair not None):
        cdef uint32_t point
        if len(characters) != BMP_SIZE:
            raise ValueError("the table of characters has the wrong size")
        self.tables = characters, points
        self.characters = <const uint16_t*>buffer_address(characters, 2)
        self.points = <const uint32_t*>buffer_address(points, 4)
        self.alphabet_size = len(points)
        self.repair = repair
        for point in range(0x80):
            self.has_ascii_letters |= category_of(self, point) == WORD

    def fold(self, str word not None):
        """The symbols of a word's repaired letters, which all ways to type it share."""
        cdef WordBuffer letters
        init_word(&letters)
        try:
            encode_utf8(word, &letters.scratch)
            self.load(text_from(&letters.scratch, 0), &letters)
            self.repair.apply(&letters)
            return dump_word(&letters)
        finally:
            free_word(&letters)

    def atoms(self, str text not None):
        """The category, the text and the spelling of each atom."""
        cdef Buffer data, spelling
        cdef Category category
        cdef Text atom
        cdef const char* at
        atoms = []
        init_buffer(&data)
        init_buffer(&spelling)
        try:
            encode_utf8(text, &data)
            append_byte(&data, c"\n")
            at = data.data
            while at < data.data + data.size - 1:
                atom = Text(at, self.cut(at, &category) - at)
                at += atom.size
                if category == WORD:
                    spelt = self.fold(as_str(atom)).translate(self.tables[1])
                else:
                    self.spell(atom, &spelling)
                    spelt = PyUnicode_FromKindAndData(
                        PyUnicode_4BYTE_KIND, spelling.data, spelling.size // sizeof(uint32_t)
                    )
                if category != BLANK:
                    atoms.append((category, as_str(atom), spelt))
            return atoms
        finally:
            free_buffer(&data)
            free_buffer(&spelling)

    cdef const char* cut(self, const char* at, Category* category) noexcept nogil:
        """The end of the atom or the blank that starts here. The text ends in a line feed."""
        cdef uint32_t point
        cdef const char* following = decode_utf8(at, &point)
        cdef Category first = category_of(self, point), next_category = first
        category[0] = FOREIGN if first == ACCENT else BLANK if first == SEPARATOR else first
        if first in (WORD, INVISIBLE):
            while next_category in (WORD, INVISIBLE):
                category[0] = WORD if next_category == WORD else category[0]
                at = following
                following = decode_utf8(at, &point)
                next_category = category_of(self, point)
            return at
        if first == DIGIT_RUN:
            return skip(self, following, DIGIT_RUN, DIGIT_RUN)
        if first == LATIN:
            return skip_ending(self, skip(self, following, LATIN, ACCENT))
        while category[0] == FOREIGN:
            at = skip(self, following, FOREIGN, ACCENT)
            following = decode_utf8(at, &point)
            if point not in (JOINER, NON_JOINER):
                return at
            following = decode_utf8(following, &point)
            if category_of(self, point) not in (FOREIGN, ACCENT):
                return at
        return following

    cdef int load(self, Text text, WordBuffer* word) except -1 nogil:
        """The symbols of the letters, as they were typed."""
        cdef symbol_t* out = begin_rewrite(word, text.size)
        cdef const char* at = text.start
        cdef uint32_t point
        while at < text.start + text.size:
            at = decode_utf8(at, &point)
            out[0] = self.characters[point] if point < BMP_SIZE else 0
            out += 0 < out[0] < NO_LETTER
        end_rewrite(word, out)
        return 0

    cdef int load_if_word(self, Text text, Buffer* letters, Py_ssize_t start) except -1 nogil:
        """The same, if the text has letters and nothing else that is visible. Says if it did.

        They go `start` bytes into the buffer: at 0, or after the words there and a boundary.
        """
        (<symbol_t*>reserve(letters, (text.size + 1) * sizeof(symbol_t)))[0] = BOUNDARY
        cdef symbol_t* first = <symbol_t*>(letters.data + start)
        cdef symbol_t* out = first
        cdef const uint16_t* characters = self.characters
        cdef const char* at = text.start
        cdef uint32_t point, rare
        cdef uint16_t held
        while at < text.start + text.size:
            memcpy(&point, at, 4)
            if UNLIKELY(point & 0xC0E0FF != 0x80A0E0):
                at = decode_utf8(at, &rare)
                held = characters[rare] if rare < BMP_SIZE else 0
            else:  # From U+0800 to U+0FFF, where the Indic scripts are.
                at, held = at + 3, characters[(point & 0x3F00) >> 2 | point >> 16 & 0x3F]
            if UNLIKELY(<uint16_t>(held - 1) >= NO_LETTER - 1):
                if held != NO_LETTER + <int>INVISIBLE:
                    return False
            else:
                out[0] = held
                out += 1
        if out > first:
            letters.size = <char*>out - letters.data
        return out > first

    cdef int spell(self, Text text, Buffer* spelling) except -1 nogil:
        """The spelling of an atom that is not a word."""
        cdef const char* at = text.start
        spelling.size = 0
        cdef uint32_t* out = <uint32_t*>reserve(spelling, text.size * sizeof(uint32_t))
        while at < text.start + text.size:
            at = decode_utf8(at, out)
            if out[0] >= 0x80 and category_of(self, out[0]) == DIGIT_RUN:
                out[0] = c"0" + decimal_value(out[0])
            out += 1
        spelling.size = <char*>out - spelling.data
        return 0


cdef inline Category category_of(Script script, uint32_t point) noexcept nogil:
    cdef uint16_t held = script.characters[point] if point < BMP_SIZE else 0
    if held:
        return WORD if held < NO_LETTER else <Category>(held - NO_LETTER)
    return DIGIT_RUN if point < MALFORMED and decimal_value(point) >= 0 else FOREIGN


cdef inline const char* skip(
    Script script, const char* at, Category one, Category other
) noexcept nogil:
    cdef uint32_t point
    cdef const char* following = decode_utf8(at, &point)
    cdef Category category = category_of(script, point)
    while category in (one, other):
        at = following
        following = decode_utf8(at, &point)
        category = category_of(script, point)
    return at


cdef inline const char* skip_ending(Script script, const char* at) noexcept nogil:
    """An apostrophe and small letters belong to the Latin word before them."""
    cdef uint32_t point
    cdef const char* end = decode_utf8(at, &point)
    if point in (c"'", APOSTROPHE):
        while c"a" <= end[0] <= c"z" and category_of(script, end[0]) == LATIN:
            at = end = end + 1
    return at
