"""Declares `Notation`, and reads the marked notation.

The marked notation is the form from which outputs take a word's phonemes, syllables and stress. It
has spaces between the phonemes, and a control byte for each mark. With those bytes shown as IPA's
marks, මම is `ˈm a .m ə`.

Uses nothing from the other fragments.
"""

from libc.stdint cimport uint8_t

from sinhala_g2p._native.buffer cimport Buffer, WordBuffer
from sinhala_g2p._native.rules cimport Stage

cpdef enum:
    MAX_SPELLING_BYTES = 30  # It makes a `Spelling` 32 bytes, which is one or two moves to copy.

# The control bytes of the marked notation.
cdef enum:
    SYLLABLE_MARK = 1
    PRIMARY_MARK = 2
    SECONDARY_MARK = 3

# The values of `Pronunciation.stress`.
cdef enum:
    UNSTRESSED = 0
    PRIMARY_STRESS = 1
    SECONDARY_STRESS = 2

# How one symbol is written.
cdef struct Spelling:
    char text[MAX_SPELLING_BYTES]  # The symbol's text, and then its separator.
    uint8_t size  # The bytes of the text and the separator together.
    uint8_t separator_size

# One phoneme of the marked notation.
cdef struct Phoneme:
    const char* start
    Py_ssize_t size
    bint opens_syllable
    int stress  # The stress of its syllable.


cdef class Notation:
    cdef Stage rules  # Finds the syllables and stress, and adapts the word to the phone set.
    cdef Spelling* spellings  # [symbol]
    cdef Py_ssize_t alphabet_size

    cdef int write(self, WordBuffer* word, Buffer* out) except -1 nogil


cdef inline bint is_mark(char byte) noexcept nogil:
    """Return whether a byte of the marked notation stands between phonemes."""
    return SYLLABLE_MARK <= byte <= SECONDARY_MARK or byte == c" "


cdef inline int syllable_stress(const char* position, const char* end) noexcept nogil:
    """Return the stress of the syllable that starts here."""
    cdef int stress = UNSTRESSED
    while position < end and position[0] != SYLLABLE_MARK:
        if position[0] == PRIMARY_MARK:
            return PRIMARY_STRESS
        if position[0] == SECONDARY_MARK:
            stress = SECONDARY_STRESS
        position += 1
    return stress


cdef inline bint next_phoneme(Phoneme* phoneme, const char* end) noexcept nogil:
    """Advance to the next phoneme of a word, and return whether there is one.

    Before the first call, `start` must be the start of the word and `size` must be 0.
    """
    cdef const char* position = phoneme.start + phoneme.size
    cdef const char* syllable_start = position
    phoneme.opens_syllable = phoneme.size == 0
    while position < end and is_mark(position[0]):
        if position[0] == SYLLABLE_MARK:
            phoneme.opens_syllable = True
            syllable_start = position + 1
        position += 1
    phoneme.start = position
    while position < end and not is_mark(position[0]):
        position += 1
    phoneme.size = position - phoneme.start
    if phoneme.opens_syllable:
        phoneme.stress = syllable_stress(syllable_start, end)
    return phoneme.size > 0
