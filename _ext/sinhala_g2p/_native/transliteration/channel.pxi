"""The channel model: how each unit is typed, and how it is spelt in the language's own letters.

A unit is typed as one letter, as two, or not at all. Each such way is a keying. Its cost depends on
the unit before, so that the second t of ත්ත can be free to leave out where a lone t is not.

Uses these names from the other fragments:
    ngrams.pxi: MAX_UNITS, WORD_EDGE
"""

cimport cython
from libc.stdint cimport uint8_t

from sinhala_g2p._native.buffer cimport Buffer
from sinhala_g2p._native.utf8 cimport Text, append_text, as_text

cdef enum:
    MAX_KEYING_LENGTH = 2
    LETTER_COUNT = 26
    # Typed letters are numbered as numerals in base 27, whose digits a to z count from 1.
    TYPED_COUNT = (LETTER_COUNT + 1) * (LETTER_COUNT + 1)
    NOT_TYPED = 0  # The number of no letters.
    IMPOSSIBLE = 255  # The cost of a unit that is not typed so, or cannot follow the unit before.

IMPOSSIBLE_COST = IMPOSSIBLE


@cython.final
cdef class Channel:
    """Takes each unit's `TypedUnit`, from `WORD_EDGE` on, and a table of the keyings' costs."""

    cdef Py_ssize_t unit_count
    cdef Text spellings[MAX_UNITS]
    cdef bint is_consonant[MAX_UNITS]
    cdef bint is_vowel_sign[MAX_UNITS]  # The inherent vowel is one too, and is spelt as nothing.
    cdef Text virama  # It follows a consonant that has no vowel.
    # [typed letters][unit before * MAX_UNITS + unit]. It is NULL for two letters of no keying.
    cdef uint8_t* costs[TYPED_COUNT]
    cdef list owners  # Keeps alive what the pointers above point into.

    def __cinit__(self, list units not None, str virama not None, bytes costs not None):
        self.unit_count = len(units)
        if self.unit_count > MAX_UNITS:
            raise ValueError(f"there are over {MAX_UNITS} units")
        self.owners = [virama.encode()]
        self.virama = as_text(self.owners[0])
        for number, unit in enumerate(units):
            spelling = unit.spelling.encode()
            self.owners.append(spelling)
            self.spellings[number] = as_text(spelling)
            self.is_consonant[number] = unit.is_consonant
            self.is_vowel_sign[number] = unit.is_vowel_sign
        keyings = [
            (number, checked_number_of(typed.encode()))
            for number, unit in enumerate(units)
            for typed in unit.keyings
        ]
        if len(costs) != self.unit_count * len(keyings):
            raise ValueError("the costs do not fit the keyings")
        self.unpack_costs(keyings, costs)

    cdef int unpack_costs(self, list keyings, const uint8_t* packed) except -1:
        """Fill `costs` from a table with a row for each unit before, and a column for each keying.

        A keying is given as its unit and the number of its letters.
        """
        cdef int typed, unit
        cdef Py_ssize_t column, before
        for typed in {*range(LETTER_COUNT + 1), *(letters for _, letters in keyings)}:
            table = bytearray([IMPOSSIBLE]) * (self.unit_count * MAX_UNITS)
            self.owners.append(table)
            self.costs[typed] = table
        for column, (unit, typed) in enumerate(keyings):
            for before in range(self.unit_count):
                cost = packed[before * len(keyings) + column]
                self.costs[typed][before * MAX_UNITS + unit] = cost
        return 0


cdef inline int number_of_typed(const char* letters, Py_ssize_t length) noexcept nogil:
    """Return the number of up to MAX_KEYING_LENGTH small letters."""
    cdef int number = 0
    cdef Py_ssize_t index
    for index in range(length):
        number = number * (LETTER_COUNT + 1) + letters[index] - c"a" + 1
    return number


cdef int checked_number_of(bytes typed) except -1:
    if len(typed) > MAX_KEYING_LENGTH or (typed and not (typed.isalpha() and typed.islower())):
        raise ValueError(f"{typed.decode()!r} is not one or two small letters")
    return number_of_typed(typed, len(typed))


cdef int spell_units(Channel channel, Text units, Buffer* out) except -1 nogil:
    """Append a word in the language's letters, given a byte for each of its units."""
    cdef const uint8_t* numbers = <const uint8_t*>units.start
    cdef Py_ssize_t index
    cdef int following
    for index in range(units.size):
        append_text(out, channel.spellings[numbers[index]])
        following = numbers[index + 1] if index + 1 < units.size else WORD_EDGE
        if channel.is_consonant[numbers[index]] and not channel.is_vowel_sign[following]:
            append_text(out, channel.virama)
    return 0
