"""Cuts text into atoms, and gives each the spelling by which the tables know it.

A spelling is an array of code points. That of a word has its repaired letters and nothing
invisible, and that of a number has ASCII digits.

Uses these names from the other fragments:
    strings.pxd.pxi: encode_utf8
"""

cimport cython
from cpython.unicode cimport PyUnicode_4BYTE_KIND, PyUnicode_FromKindAndData
from libc.string cimport memcpy

from sinhala_g2p._native.arrays cimport buffer_address
from sinhala_g2p._native.buffer cimport (
    BOUNDARY,
    append_byte,
    begin_rewrite,
    end_rewrite,
    free_buffer,
    free_word,
    init_buffer,
    init_word,
    reserve,
    symbol_t,
)
from sinhala_g2p._native.platform cimport UNLIKELY, decimal_value
from sinhala_g2p._native.rules cimport dump_word
from sinhala_g2p._native.utf8 cimport MALFORMED, as_str, decode_utf8, text_from

cdef enum:
    ASCII_SIZE = 0x80
    ZERO_WIDTH_NON_JOINER = 0x200C
    ZERO_WIDTH_JOINER = 0x200D
    CURLY_APOSTROPHE = 0x2019
    # Three bytes of UTF-8, read as a little-endian number, encode a character from U+0800 to
    # U+0FFF if the bits of this mask have this pattern. The Indic scripts are in that range.
    INDIC_MASK = 0xC0E0FF
    INDIC_PATTERN = 0x80A0E0

# What the table of characters holds for each category that is not a letter.
CATEGORY_CODES = {
    "foreign": 0,
    "latin": NO_LETTER + <int>LATIN,
    "punctuation": NO_LETTER + <int>PUNCTUATION,
    "sign": NO_LETTER + <int>SIGN,
    "invisible": NO_LETTER + <int>INVISIBLE,
    "break": NO_LETTER + <int>BREAK,
    "blank": NO_LETTER + <int>BLANK,
    "separator": NO_LETTER + <int>SEPARATOR,
    "accent": NO_LETTER + <int>ACCENT,
}


@cython.final
cdef class Script:
    """A language's table of characters, which `words/script.py` makes, and its repair rules."""

    def __cinit__(self, characters, code_points, Stage repair not None):
        cdef uint32_t code_point
        if len(characters) != BMP_SIZE:
            raise ValueError("the table of characters has the wrong size")
        self.tables = characters, code_points
        self.characters = <const uint16_t*>buffer_address(characters, sizeof(uint16_t))
        self.code_points = <const uint32_t*>buffer_address(code_points, sizeof(uint32_t))
        self.alphabet_size = len(code_points)
        self.repair = repair
        for code_point in range(ASCII_SIZE):
            if category_of(self, code_point) == WORD:
                self.has_ascii_letters = True

    def fold(self, str word not None):
        """Return the symbols of a word's repaired letters, which all the ways to type it share."""
        cdef WordBuffer letters
        init_word(&letters)
        try:
            encode_utf8(word, &letters.scratch)
            self.load_letters(text_from(&letters.scratch, 0), &letters)
            self.repair.apply(&letters)
            return dump_word(&letters)
        finally:
            free_word(&letters)

    def atoms(self, str text not None):
        """Return the category, the text and the spelling of each atom of a text."""
        cdef Buffer data, scratch
        cdef Category category
        cdef Text atom
        cdef const char* position
        cdef const char* end
        atoms = []
        init_buffer(&data)
        init_buffer(&scratch)
        try:
            encode_utf8(text, &data)
            append_byte(&data, c"\n")
            position = data.data
            end = data.data + data.size - 1
            while position < end:
                atom = Text(position, self.scan_atom(position, &category) - position)
                position += atom.size
                if category != BLANK:
                    spelling = spelling_as_str(self, atom, category, &scratch)
                    atoms.append((category, as_str(atom), spelling))
            return atoms
        finally:
            free_buffer(&data)
            free_buffer(&scratch)

    cdef const char* scan_atom(self, const char* start, Category* category) noexcept nogil:
        """Return the end of the atom or the blank that starts here, and set its category.

        The text must end in a line feed, which stops every run.
        """
        cdef uint32_t code_point
        cdef const char* second = decode_utf8(start, &code_point)
        cdef Category first = category_of(self, code_point)
        category[0] = first
        if first == WORD:
            return skip_run(self, second, WORD, INVISIBLE)
        if first == INVISIBLE:
            return skip_invisible(self, second, category)
        if first == DIGIT_RUN:
            return skip_run(self, second, DIGIT_RUN, DIGIT_RUN)
        if first == LATIN:
            return skip_latin_ending(self, skip_run(self, second, LATIN, ACCENT))
        if first in (FOREIGN, ACCENT):
            category[0] = FOREIGN
            return skip_foreign(self, second)
        if first == SEPARATOR:
            category[0] = BLANK
        return second

    cdef int load_letters(self, Text text, WordBuffer* word) except -1 nogil:
        """Put the symbols of a text's letters in `word`, unrepaired, and skip all else."""
        cdef symbol_t* out = begin_rewrite(word, text.size)
        cdef const char* position = text.start
        cdef uint32_t code_point
        cdef uint16_t value
        while position < text.start + text.size:
            position = decode_utf8(position, &code_point)
            value = character_value(self.characters, code_point)
            if is_letter_value(value):
                out[0] = value
                out += 1
        end_rewrite(word, out)
        return 0

    cdef int load_if_word(self, Text text, Buffer* letters, Py_ssize_t start) except -1 nogil:
        """Load the symbols of a text if it is one word, and return whether it is.

        A word has a letter, and nothing else that is visible. The symbols go `start` bytes into
        the buffer: at 0, or after the words that are there and a `BOUNDARY`, which this writes.
        """
        (<symbol_t*>reserve(letters, (text.size + 1) * sizeof(symbol_t)))[0] = BOUNDARY
        cdef symbol_t* first = <symbol_t*>(letters.data + start)
        cdef symbol_t* out = first
        cdef const uint16_t* characters = self.characters
        cdef const char* position = text.start
        cdef uint32_t next_bytes, code_point
        cdef uint16_t value
        while position < text.start + text.size:
            # This loop sees every letter of every new word. An Indic letter takes one test and no
            # check of bounds, where the general decoder needs several.
            memcpy(&next_bytes, position, sizeof(next_bytes))
            if UNLIKELY(next_bytes & INDIC_MASK != INDIC_PATTERN):
                position = decode_utf8(position, &code_point)
                value = character_value(characters, code_point)
            else:
                position += 3
                value = characters[(next_bytes & 0x3F00) >> 2 | next_bytes >> 16 & 0x3F]
            if UNLIKELY(not is_letter_value(value)):
                if value != NO_LETTER + <int>INVISIBLE:
                    return False
            else:
                out[0] = value
                out += 1
        if out == first:
            return False
        letters.size = <char*>out - letters.data
        return True

    cdef int spell(self, Text text, Buffer* spelling) except -1 nogil:
        """Replace a buffer's contents with the spelling of an atom that is not a word."""
        cdef const char* position = text.start
        cdef uint32_t code_point
        spelling.size = 0
        cdef uint32_t* out = <uint32_t*>reserve(spelling, text.size * sizeof(uint32_t))
        while position < text.start + text.size:
            position = decode_utf8(position, &code_point)
            if code_point >= ASCII_SIZE and category_of(self, code_point) == DIGIT_RUN:
                code_point = c"0" + decimal_value(code_point)
            out[0] = code_point
            out += 1
        spelling.size = <char*>out - spelling.data
        return 0


cdef str spelling_as_str(Script script, Text atom, Category category, Buffer* scratch):
    """Return the spelling of an atom of any category."""
    if category == WORD:
        _, code_points = script.tables
        return script.fold(as_str(atom)).translate(code_points)
    script.spell(atom, scratch)
    cdef Py_ssize_t length = scratch.size // sizeof(uint32_t)
    return PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, scratch.data, length)


cdef inline uint16_t character_value(
    const uint16_t* characters, uint32_t code_point
) noexcept nogil:
    """Return what a script's table holds for a character, or 0 if the table does not reach it."""
    return characters[code_point] if code_point < BMP_SIZE else 0


cdef inline bint is_letter_value(uint16_t value) noexcept nogil:
    """Return whether 0 < value < `NO_LETTER`. It takes one comparison, because 0 wraps round."""
    return <uint16_t>(value - 1) < NO_LETTER - 1


cdef inline Category category_of(Script script, uint32_t code_point) noexcept nogil:
    """Return the category of a character. Python's Unicode database tells which are digits."""
    cdef uint16_t value = character_value(script.characters, code_point)
    if value >= NO_LETTER:
        return <Category>(value - NO_LETTER)
    if value != 0:
        return WORD
    if code_point < MALFORMED and decimal_value(code_point) >= 0:
        return DIGIT_RUN
    return FOREIGN


cdef inline const char* skip_run(
    Script script, const char* position, Category one, Category other
) noexcept nogil:
    """Return the end of the run of characters that are in either of two categories."""
    cdef uint32_t code_point
    cdef const char* following = decode_utf8(position, &code_point)
    cdef Category category = category_of(script, code_point)
    while category in (one, other):
        position = following
        following = decode_utf8(position, &code_point)
        category = category_of(script, code_point)
    return position


cdef const char* skip_invisible(
    Script script, const char* position, Category* category
) noexcept nogil:
    """Return the end of an atom that starts invisibly. If a letter follows, the atom is a word."""
    cdef const char* invisible_end = skip_run(script, position, INVISIBLE, INVISIBLE)
    cdef const char* word_end = skip_run(script, invisible_end, WORD, INVISIBLE)
    if word_end > invisible_end:
        category[0] = WORD
    return word_end


cdef inline const char* skip_foreign(Script script, const char* position) noexcept nogil:
    """Return the end of a foreign run. It goes on over a joiner, as within an emoji sequence."""
    cdef const char* end
    cdef uint32_t code_point
    while True:
        end = skip_run(script, position, FOREIGN, ACCENT)
        position = decode_utf8(end, &code_point)
        if code_point not in (ZERO_WIDTH_JOINER, ZERO_WIDTH_NON_JOINER):
            return end
        position = decode_utf8(position, &code_point)
        if category_of(script, code_point) not in (FOREIGN, ACCENT):
            return end


cdef inline const char* skip_latin_ending(Script script, const char* position) noexcept nogil:
    """Return the end of any apostrophe and small letters, which belong to the word before them."""
    cdef uint32_t code_point
    cdef const char* first_letter = decode_utf8(position, &code_point)
    cdef const char* end = first_letter
    if code_point not in (c"'", CURLY_APOSTROPHE):
        return position
    while c"a" <= end[0] <= c"z" and category_of(script, end[0]) == LATIN:
        end += 1
    return end if end > first_letter else position
