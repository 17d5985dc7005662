from libc.stdint cimport uint16_t, uint32_t

from sinhala_g2p._native.buffer cimport Buffer, WordBuffer
from sinhala_g2p._native.rules cimport Stage
from sinhala_g2p._native.utf8 cimport Text

# What an atom is made of. `words.script.CATEGORIES` has the same order.
cdef enum Category:
    FOREIGN  # A run of characters that are nothing else.
    WORD  # A run of the language's letters, and of invisible characters among them.
    DIGIT_RUN  # A run of decimal digits, of any script.
    LATIN  # A run of Latin letters, with an ending such as 's.
    PUNCTUATION  # One mark.
    SIGN  # One character that a language or a user has a name for.
    INVISIBLE  # A run of invisible characters that touches no letter.
    BREAK  # A line feed or a carriage return.
    BLANK  # Any other white space. It lies between atoms.
    SEPARATOR  # White space that some readers take for the end of a line.
    ACCENT  # A combining mark, which is foreign unless it follows a Latin letter.

cdef enum:
    BMP_SIZE = 0x10000
    NO_LETTER = 0xFFF0  # `characters` has this plus a category for what is not a letter.


cdef class Script:
    cdef const uint16_t* characters  # [code point]: a letter's symbol, or as above; 0 is FOREIGN
    cdef const uint32_t* points  # [symbol]: the code point of its letter
    cdef Py_ssize_t alphabet_size
    cdef Stage repair
    cdef bint has_ascii_letters
    cdef object tables  # Keeps alive what the pointers point into.

    cdef const char* cut(self, const char* at, Category* category) noexcept nogil
    cdef int load(self, Text text, WordBuffer* word) except -1 nogil
    cdef int load_if_word(self, Text text, Buffer* letters, Py_ssize_t start) except -1 nogil
    cdef int spell(self, Text text, Buffer* spelling) except -1 nogil


cdef inline bint is_separator(Script script, uint32_t point) noexcept nogil:
    return point < BMP_SIZE and script.characters[point] == NO_LETTER + <int>SEPARATOR
