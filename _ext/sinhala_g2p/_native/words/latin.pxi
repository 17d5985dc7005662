"""Says a word in Latin letters, a part at a time: `SLTMobitel's` is SLT, Mobitel and an ending."""

cimport cython
from libc.stdint cimport uint8_t, uint32_t

from sinhala_g2p._native.arrays cimport buffer_address
from sinhala_g2p._native.buffer cimport (
    Buffer,
    WordBuffer,
    append,
    begin_rewrite,
    free_buffer,
    free_word,
    end_rewrite,
    length_of,
    init_buffer,
    init_word,
    symbol_t,
    symbols_of,
)
from sinhala_g2p._native.utf8 cimport Text, text_from, decode_utf8

cdef enum:
    MAX_ACRONYM_LENGTH = 7  # Of those that have a vowel. As in `words/latin.py`.
    SURELY = 4 * 256  # The lean at which even small letters are an acronym, as in `slbfe`.


@cython.final
cdef class Latin:
    def __cinit__(
        self,
        *,
        plain,
        symbols,
        symbol_t ending,
        Trie lexicon not None,
        Trie exceptions not None,
        readings,
        Classifier capitals not None,
        Classifier origin not None,
        Classifier english not None,
        Classifier names not None,
        Stage finish not None,
    ):
        if len(plain) != LATIN_POINTS or len(symbols) != 0x80:
            raise ValueError("the tables do not fit")
        self.tables = plain, symbols, readings
        self.plain = <const uint8_t*>buffer_address(plain, 1)
        self.symbols = <const symbol_t*>buffer_address(symbols, 2)
        self.readings = <const symbol_t*>buffer_address(readings, 2)
        self.ending, self.lexicon, self.exceptions = ending, lexicon, exceptions
        self.capitals, self.origin = capitals, origin
        self.english, self.names, self.finish = english, names, finish

    def parts(self, str text not None):
        """For each: its small letters, its way, its listed reading, and the origin's lean."""
        cdef Buffer data
        cdef WordBuffer word
        cdef Letters letters
        cdef LatinPart part = LatinPart(0, 0, AS_LISTED, 0)
        found = []
        init_buffer(&data)
        init_word(&word)
        try:
            encode_utf8(text, &data)
            read_letters(self, text_from(&data, 0), &letters)
            while next_part(self, &letters, &part, &word):
                small = "".join([chr(letters.small[at]) for at in range(part.start, part.end)])
                found.append((small, part.way, part.reading, self.origin.lean(&word)))
            return found
        finally:
            free_buffer(&data)
            free_word(&word)

    cdef int say(self, Text text, WordBuffer* word) except -1 nogil:
        """Leave the phonemes in `word`, or none. Returns whether it was all said as letters."""
        cdef Letters letters
        cdef LatinPart part = LatinPart(0, 0, AS_LISTED, 0)
        cdef Buffer said
        cdef bint is_spelt = True
        read_letters(self, text, &letters)
        init_buffer(&said)
        try:
            while next_part(self, &letters, &part, word):
                say_part(self, &letters, &part, word, &said)
                is_spelt &= part.way in (AS_LETTERS, AS_ENDING)
            word.now.size = 0
            append(word.now, said.data, said.size)
        finally:
            free_buffer(&said)
        if word.now.size:
            self.finish.apply(word)
        return is_spelt


cdef void read_letters(Latin latin, Text text, Letters* letters) noexcept nogil:
    """There are none unless the text is a word, with any accents and apostrophes."""
    cdef const char* at = text.start
    cdef uint32_t point
    cdef Py_ssize_t length = 0
    cdef bint has_ascii = False  # With none it is likelier to be a damaged PDF's stand-in glyphs.
    letters.length = 0
    while at < text.start + text.size:
        at = decode_utf8(at, &point)
        if length and 0x300 <= point < 0x370:
            continue
        if length and point in (c"'", APOSTROPHE):
            point = c"'"
        elif point < LATIN_POINTS and latin.plain[point]:
            point, has_ascii = latin.plain[point], has_ascii or point < 0x80
        else:
            return
        if length == LONGEST_LATIN:
            return
        letters.typed[length], letters.small[length] = point, point | 0x20
        length += 1
    letters.length, letters.typed[length], letters.small[length] = length * has_ascii, 0, 0


cdef inline bint is_capital(uint32_t letter) noexcept nogil:
    return c"A" <= letter <= c"Z"


cdef inline bint is_ending(const Letters* letters, Py_ssize_t at) noexcept nogil:
    cdef const uint32_t* typed = letters.typed
    if typed[at] == c"s" and at + 1 == letters.length:
        return at > 1 and is_capital(typed[at - 1]) and is_capital(typed[at - 2])
    return typed[at] == c"'" and letters.small[at + 1] == c"s" and at + 2 == letters.length


cdef inline bint starts_part(const Letters* letters, Py_ssize_t at) noexcept nogil:
    cdef const uint32_t* typed = letters.typed
    if not is_capital(typed[at]) or typed[at - 1] == c"'":
        return is_ending(letters, at)
    if is_capital(typed[at - 1]):
        return typed[at + 1] >= c"a" and not is_ending(letters, at + 1)
    return not (at > 1 and typed[at - 2] == c"M" and typed[at - 1] == c"c")


cdef int next_part(
    Latin latin, const Letters* letters, LatinPart* part, WordBuffer* word
) except -1 nogil:
    """Returns whether there is one, and leaves the symbols of its letters in `word`."""
    cdef Py_ssize_t at, start = part.end, end = start + 1
    if start >= letters.length:
        return False
    while end < letters.length and (is_ending(letters, start) or not starts_part(letters, end)):
        end += 1
    cdef symbol_t* out = begin_rewrite(word, end - start)
    for at in range(start, end):
        out[at - start] = latin.symbols[letters.small[at]]
    end_rewrite(word, out + end - start)
    cdef uint32_t reading = trie_find(latin.lexicon, letters.typed + start, end - start).value
    reading = reading or trie_find(latin.lexicon, letters.small + start, end - start).value
    if not reading and end > start + 1:
        reading = trie_find(latin.exceptions, letters.small + start, end - start).value
    part[0] = LatinPart(start, end, AS_LISTED, reading)
    if is_ending(letters, start):
        part.way = AS_ENDING
    elif not reading and is_acronym(latin, letters, part, word):
        part.way = AS_LETTERS
    elif not reading:
        part.way = AS_NAME if is_name(latin, word) else AS_ENGLISH
    return True


cdef int is_name(Latin latin, WordBuffer* word) except -1 nogil:
    cdef Py_ssize_t at
    for at in range(length_of(word)):
        if latin.names.units[symbols_of(word)[at]].count == 0:
            return False
    return latin.origin.lean(word) > 0


cdef int is_acronym(
    Latin latin, const Letters* letters, const LatinPart* part, WordBuffer* word
) except -1 nogil:
    cdef Py_ssize_t at, vowels = 0, capitals = 0, length = part.end - part.start
    for at in range(part.start, part.end):
        if letters.small[at] == c"'":
            return False
        vowels += letters.small[at] in b"aeiouy"
        capitals += is_capital(letters.typed[at])
    if length == 1 or vowels == 0:
        return True
    if length > MAX_ACRONYM_LENGTH or 0 < capitals < length:
        return False
    return latin.capitals.lean(word) > (0 if capitals else SURELY)


cdef int say_part(
    Latin latin, const Letters* letters, const LatinPart* part, WordBuffer* word, Buffer* said
) except -1 nogil:
    cdef Py_ssize_t at
    if part.way == AS_ENDING:
        return append(said, &latin.ending, sizeof(symbol_t))
    if part.way == AS_LISTED:
        return put_reading(latin.readings + part.reading, said)
    if part.way == AS_LETTERS:
        for at in range(part.start, part.end):
            put_reading(latin.readings + trie_find(latin.exceptions, letters.small + at, 1).value, said)
        return 0
    if part.way == AS_NAME:
        latin.names.apply(word)
    else:
        latin.english.apply(word)
    return append(said, word.now.data, word.now.size)


cdef inline int put_reading(const symbol_t* reading, Buffer* said) except -1 nogil:
    return append(said, reading + 1, reading[0] * sizeof(symbol_t))


cdef bint is_emoji(Text text) noexcept nogil:
    """Whether it has only pictures, and the characters that join or vary them."""
    cdef const char* at = text.start
    cdef uint32_t point
    while at < text.start + text.size:
        at = decode_utf8(at, &point)
        if not (
            0x1F000 <= point < 0x1FB00
            or 0x2194 <= point < 0x2200  # Arrows.
            or 0x231A <= point < 0x2400  # Clocks and buttons.
            or 0x25A0 <= point < 0x27C0  # Shapes, symbols and dingbats.
            or 0x2B00 <= point < 0x2B60
            or 0xE0020 <= point < 0xE0080  # The letters in a flag.
            or point in (0xA9, 0xAE, 0x2122, 0x2139, 0x24C2, 0x2934, 0x2935)
            or point in (0x3030, 0x303D, 0x3297, 0x3299)
            or point in (JOINER, 0x20E3, 0xFE0E, 0xFE0F)
        ):
            return False
    return True
