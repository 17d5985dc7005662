"""Declares `Script` and the categories of characters.

Uses nothing from the other fragments.
"""

from libc.stdint cimport uint16_t, uint32_t

from sinhala_g2p._native.buffer cimport Buffer, WordBuffer
from sinhala_g2p._native.rules cimport Stage
from sinhala_g2p._native.utf8 cimport Text

# What a character is. Each up to `BREAK` is also a category of atom, which the grammar can test.
cdef enum Category:
    FOREIGN  # An atom is a run of characters that are nothing else.
    WORD  # An atom is a run of the language's letters, and of invisible characters among them.
    DIGIT_RUN  # An atom is a run of decimal digits, of any script.
    LATIN  # An atom is a run of Latin letters, with an ending such as 's.
    PUNCTUATION  # An atom is one mark.
    SIGN  # An atom is one character that a language or a user has a name for.
    INVISIBLE  # An atom is a run of invisible characters that touches no letter.
    BREAK  # An atom is one line feed or carriage return.
    BLANK  # Any other white space. It lies between atoms.
    SEPARATOR  # White space that some programs take for the end of a line. It is cut as a blank.
    ACCENT  # A combining mark, which is foreign unless it follows a Latin letter.

cpdef enum:
    BMP_SIZE = 0x10000  # The code points of Unicode's Basic Multilingual Plane.

cdef enum:
    NO_LETTER = 0xFFF0  # It is above every symbol.


cdef class Script:
    # [code point]: the symbol of a letter, or `NO_LETTER` plus the category of another character,
    # or 0 for a character that is a digit or foreign
    cdef const uint16_t* characters
    cdef const uint32_t* code_points  # [symbol]: the code point of its letter
    cdef Py_ssize_t alphabet_size
    cdef Stage repair  # Brings all the ways to type a word to one spelling.
    cdef bint has_ascii_letters  # Whether any of the language's own letters is ASCII.
    cdef object tables  # Keeps alive what the pointers point into.

    cdef const char* scan_atom(self, const char* start, Category* category) noexcept nogil
    cdef int load_letters(self, Text text, WordBuffer* word) except -1 nogil
    cdef int load_if_word(self, Text text, Buffer* letters, Py_ssize_t start) except -1 nogil
    cdef int spell(self, Text text, Buffer* spelling) except -1 nogil


cdef inline bint is_separator(Script script, uint32_t code_point) noexcept nogil:
    return code_point < BMP_SIZE and script.characters[code_point] == NO_LETTER + <int>SEPARATOR
