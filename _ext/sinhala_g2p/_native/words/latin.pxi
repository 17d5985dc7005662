"""Pronounces a word in Latin letters, a part at a time.

A word is cut where its case changes, and before a final 's: `SLTMobitel's` is `SLT`, `Mobitel` and
an ending. A part that no lexicon has is classified as an acronym, a Sri Lankan name or English, and
is then spelt out or given to the model for its kind. Last, the language's rules adapt the phonemes.

Uses these names from the other fragments:
    classifier.pxd.pxi: Classifier, SCORE_PER_NAT
    pronouncer.pxd.pxi: NO_READING
    pronouncer.pxi: StoredString, stored_string
    script.pxi: ASCII_SIZE, CURLY_APOSTROPHE
    strings.pxd.pxi: encode_utf8
    trie.pxd.pxi: Trie, trie_find
"""

cimport cython
from libc.stdint cimport uint8_t, uint32_t

from sinhala_g2p._native.arrays cimport buffer_address
from sinhala_g2p._native.buffer cimport (
    Buffer,
    WordBuffer,
    append,
    begin_rewrite,
    end_rewrite,
    free_buffer,
    free_word,
    init_buffer,
    init_word,
    length_of,
    symbol_t,
    symbols_of,
)
from sinhala_g2p._native.utf8 cimport Text, decode_utf8, text_from

cpdef enum:
    LATIN_TABLE_SIZE = 0x250  # It reaches the end of the block Latin Extended-B.
    MAX_ACRONYM_LENGTH = 7  # A longer part is an acronym only if it has no vowel.

cdef enum:
    MAX_LATIN_LENGTH = 64  # A longer run of letters is no word, and is left unsaid.
    # The score above which even small letters are an acronym, as in `slbfe`. It is 4 nats.
    MIN_SMALL_ACRONYM_SCORE = 4 * SCORE_PER_NAT
    LOWERCASE_BIT = 0x20  # The apostrophe has it too, and so stays as it is.
    FIRST_COMBINING_ACCENT = 0x300
    LAST_COMBINING_ACCENT = 0x36F

cdef enum LatinPartKind:
    LISTED_PART
    ACRONYM_PART
    ENGLISH_PART
    NAME_PART
    ENDING_PART  # The s of a possessive, or of an acronym's plural.

cdef dict LATIN_PART_KINDS = {
    LISTED_PART: "listed",
    ACRONYM_PART: "acronym",
    ENGLISH_PART: "english",
    NAME_PART: "name",
    ENDING_PART: "ending",
}

# A word in ASCII letters and apostrophes. A 0 follows it, so that a test can look one letter ahead.
cdef struct AsciiWord:
    Py_ssize_t length
    uint32_t typed[MAX_LATIN_LENGTH + 1]  # In the case in which it was typed.
    uint32_t small[MAX_LATIN_LENGTH + 1]

cdef struct LatinPart:
    Py_ssize_t start  # An index in the `AsciiWord`, as is the end.
    Py_ssize_t end
    LatinPartKind kind
    uint32_t reading  # If it is listed, an offset in the array of readings.


@cython.final
cdef class LatinPronouncer:
    """Pronounces words in Latin letters, with the tables and models that `words/latin.py` loads."""

    def __cinit__(
        self,
        *,
        ascii_letters,
        symbols,
        symbol_t ending,
        Trie lexicon not None,
        Trie exceptions not None,
        readings,
        Classifier capitals not None,
        Classifier origin not None,
        Classifier english not None,
        Classifier names not None,
        Stage adaptation not None,
    ):
        if len(ascii_letters) != LATIN_TABLE_SIZE or len(symbols) != ASCII_SIZE:
            raise ValueError("a table has the wrong size")
        self.owners = ascii_letters, symbols, readings
        self.ascii_letters = <const uint8_t*>buffer_address(ascii_letters, sizeof(uint8_t))
        self.symbols = <const symbol_t*>buffer_address(symbols, sizeof(symbol_t))
        self.readings = <const symbol_t*>buffer_address(readings, sizeof(symbol_t))
        self.ending = ending
        self.lexicon = lexicon
        self.exceptions = exceptions
        self.capitals = capitals
        self.origin = origin
        self.english = english
        self.names = names
        self.adaptation = adaptation

    def split(self, str text not None):
        """Return the fields of a `words.latin.LatinPart` for each part of a word."""
        cdef Buffer data
        cdef WordBuffer word
        cdef AsciiWord letters
        cdef LatinPart part
        parts = []
        init_buffer(&data)
        init_word(&word)
        try:
            encode_utf8(text, &data)
            read_ascii_word(self, text_from(&data, 0), &letters)
            part.end = 0
            while next_latin_part(self, &letters, &part, &word):
                small = "".join([chr(letter) for letter in letters.small[part.start:part.end]])
                name_score = self.origin.log_odds(&word)
                parts.append((small, LATIN_PART_KINDS[part.kind], part.reading, name_score))
            return parts
        finally:
            free_buffer(&data)
            free_word(&word)

    cdef int pronounce(self, Text text, WordBuffer* word) except -1 nogil:
        """Put the phonemes of a text in `word`, and return whether all of it was spelt out.

        A text that is not a word in Latin letters gets no phonemes.
        """
        cdef AsciiWord letters
        cdef LatinPart part
        cdef Buffer phonemes
        cdef bint is_spelt = True
        read_ascii_word(self, text, &letters)
        part.end = 0
        init_buffer(&phonemes)
        try:
            while next_latin_part(self, &letters, &part, word):
                pronounce_latin_part(self, &letters, &part, word, &phonemes)
                if part.kind not in (ACRONYM_PART, ENDING_PART):
                    is_spelt = False
            word.current.size = 0
            append(word.current, phonemes.data, phonemes.size)
        finally:
            free_buffer(&phonemes)
        if length_of(word) > 0:
            self.adaptation.apply(word)
        return is_spelt


cdef void read_ascii_word(LatinPronouncer latin, Text text, AsciiWord* letters) noexcept nogil:
    """Read a text without its accents. The result is empty unless it is one word in Latin letters.

    It is also empty if no letter is plain ASCII, because such a run is likelier to be the stand-in
    glyphs of a damaged PDF.
    """
    cdef const char* position = text.start
    cdef uint32_t code_point, letter
    cdef Py_ssize_t length = 0
    cdef bint has_plain_letter = False
    letters.length = 0
    while position < text.start + text.size:
        position = decode_utf8(position, &code_point)
        if length > 0 and FIRST_COMBINING_ACCENT <= code_point <= LAST_COMBINING_ACCENT:
            continue
        if length > 0 and code_point in (c"'", CURLY_APOSTROPHE):
            letter = c"'"
        elif code_point < LATIN_TABLE_SIZE and latin.ascii_letters[code_point]:
            letter = latin.ascii_letters[code_point]
            if letter == code_point:
                has_plain_letter = True
        else:
            return
        if length == MAX_LATIN_LENGTH:
            return
        letters.typed[length] = letter
        letters.small[length] = letter | LOWERCASE_BIT
        length += 1
    letters.typed[length] = 0
    letters.small[length] = 0
    if has_plain_letter:
        letters.length = length


cdef inline bint is_capital(uint32_t letter) noexcept nogil:
    return c"A" <= letter <= c"Z"


cdef inline bint starts_ending(const AsciiWord* letters, Py_ssize_t index) noexcept nogil:
    """Return whether the rest of a word is the s of `NGOs` or the 's of `John's`."""
    cdef const uint32_t* typed = letters.typed
    cdef Py_ssize_t remaining = letters.length - index
    if remaining == 1 and typed[index] == c"s":
        return index > 1 and is_capital(typed[index - 1]) and is_capital(typed[index - 2])
    return remaining == 2 and typed[index] == c"'" and letters.small[index + 1] == c"s"


cdef inline bint starts_latin_part(const AsciiWord* letters, Py_ssize_t index) noexcept nogil:
    """Return whether a new part starts at an index, which is not the word's first."""
    cdef const uint32_t* typed = letters.typed
    if not is_capital(typed[index]) or typed[index - 1] == c"'":
        return starts_ending(letters, index)
    if is_capital(typed[index - 1]):
        # The last capital of a run starts a word, as in `SLTMobitel`, unless an ending follows.
        return typed[index + 1] >= c"a" and not starts_ending(letters, index + 1)
    cdef bint follows_mc = index > 1 and typed[index - 2] == c"M" and typed[index - 1] == c"c"
    return not follows_mc  # `McDonald` is one part.


cdef int next_latin_part(
    LatinPronouncer latin, const AsciiWord* letters, LatinPart* part, WordBuffer* word
) except -1 nogil:
    """Advance to the part that starts at `part.end`, and return whether there is one.

    The symbols of its letters are left in `word`.
    """
    cdef Py_ssize_t index, start = part.end, end = start + 1
    if start >= letters.length:
        return False
    cdef bint is_ending = starts_ending(letters, start)
    while end < letters.length and (is_ending or not starts_latin_part(letters, end)):
        end += 1
    part.start = start
    part.end = end

    cdef symbol_t* out = begin_rewrite(word, end - start)
    for index in range(start, end):
        out[index - start] = latin.symbols[letters.small[index]]
    end_rewrite(word, out + end - start)

    part.reading = look_up_latin_part(latin, letters, part)
    if is_ending:
        part.kind = ENDING_PART
    elif part.reading != NO_READING:
        part.kind = LISTED_PART
    elif is_acronym(latin, letters, part, word):
        part.kind = ACRONYM_PART
    elif is_sri_lankan_name(latin, word):
        part.kind = NAME_PART
    else:
        part.kind = ENGLISH_PART
    return True


cdef inline uint32_t look_up_latin_part(
    LatinPronouncer latin, const AsciiWord* letters, const LatinPart* part
) noexcept nogil:
    """Return the offset of a part's listed readings, or `NO_READING`."""
    cdef const uint32_t* typed = letters.typed + part.start
    cdef const uint32_t* small = letters.small + part.start
    cdef Py_ssize_t length = part.end - part.start
    cdef uint32_t reading = (
        trie_find(latin.lexicon, typed, length).value
        or trie_find(latin.lexicon, small, length).value
    )
    # The exceptions have each single letter too, but only so that acronyms can be spelt.
    if reading == NO_READING and length > 1:
        return trie_find(latin.exceptions, small, length).value
    return reading


cdef int is_sri_lankan_name(LatinPronouncer latin, WordBuffer* word) except -1 nogil:
    """Return whether a part looks like a name, and the model of names knows all its letters."""
    cdef Py_ssize_t index
    for index in range(length_of(word)):
        if latin.names.units[symbols_of(word)[index]].count == 0:
            return False
    return latin.origin.log_odds(word) > 0


cdef int is_acronym(
    LatinPronouncer latin, const AsciiWord* letters, const LatinPart* part, WordBuffer* word
) except -1 nogil:
    """Return whether a part is said as the names of its letters."""
    cdef Py_ssize_t index, capital_count = 0, length = part.end - part.start
    cdef bint has_vowel = False
    for index in range(part.start, part.end):
        if letters.small[index] == c"'":
            return False
        if letters.small[index] in b"aeiouy":
            has_vowel = True
        if is_capital(letters.typed[index]):
            capital_count += 1
    if length == 1 or not has_vowel:
        return True
    if length > MAX_ACRONYM_LENGTH or 0 < capital_count < length:
        return False
    cdef int threshold = 0 if capital_count == length else MIN_SMALL_ACRONYM_SCORE
    return latin.capitals.log_odds(word) > threshold


cdef int pronounce_latin_part(
    LatinPronouncer latin,
    const AsciiWord* letters,
    const LatinPart* part,
    WordBuffer* word,
    Buffer* phonemes,
) except -1 nogil:
    """Append a part's phonemes to a buffer. `word` has the symbols of its letters."""
    cdef Py_ssize_t index
    cdef uint32_t letter_name
    if part.kind == ENDING_PART:
        append(phonemes, &latin.ending, sizeof(symbol_t))
    elif part.kind == LISTED_PART:
        append_reading(latin, part.reading, phonemes)
    elif part.kind == ACRONYM_PART:
        for index in range(part.start, part.end):
            letter_name = trie_find(latin.exceptions, letters.small + index, 1).value
            append_reading(latin, letter_name, phonemes)
    else:
        if part.kind == NAME_PART:
            latin.names.apply(word)
        else:
            latin.english.apply(word)
        append(phonemes, word.current.data, word.current.size)
    return 0


cdef inline int append_reading(
    LatinPronouncer latin, uint32_t offset, Buffer* phonemes
) except -1 nogil:
    """Append the phonemes of the reading that is stored at an offset."""
    cdef StoredString reading = stored_string(latin.readings, offset)
    return append(phonemes, reading.symbols, reading.length * sizeof(symbol_t))
