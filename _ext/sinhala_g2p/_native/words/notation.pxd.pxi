from libc.stdint cimport uint8_t

from sinhala_g2p._native.buffer cimport Buffer, WordBuffer
from sinhala_g2p._native.rules cimport Stage

cdef enum:
    SPELLING_BYTES = 30

# What the marked notation writes among its phonemes, which have spaces between them.
cdef enum:
    SYLLABLE = 1
    PRIMARY = 2
    SECONDARY = 3

cdef struct Spelling:
    char text[SPELLING_BYTES]
    uint8_t size
    uint8_t trailing  # The bytes of separator that end the text.

# One phoneme of the marked notation.
cdef struct Phoneme:
    const char* start
    Py_ssize_t size
    bint opens_syllable
    int stress  # Of its syllable: 1 for primary, 2 for secondary and 0 for none.


cdef class Notation:
    cdef Stage finish
    cdef Spelling* spellings  # [symbol]
    cdef Py_ssize_t alphabet_size

    cdef int write(self, WordBuffer* word, Buffer* out) except -1 nogil


cdef inline bint is_mark(char byte) noexcept nogil:
    return SYLLABLE <= byte <= SECONDARY or byte == c" "


cdef inline bint next_phoneme(Phoneme* phoneme, const char* end) noexcept nogil:
    """Move on, and say if there was one. To begin, `size` is 0 and `start` is the word's."""
    cdef const char* at = phoneme.start + phoneme.size
    cdef const char* syllable = at
    phoneme.opens_syllable = phoneme.size == 0
    while at < end and is_mark(at[0]):
        if at[0] == SYLLABLE:
            phoneme.opens_syllable, syllable = True, at + 1
        at += 1
    phoneme.start = at
    while at < end and not is_mark(at[0]):
        at += 1
    phoneme.size = at - phoneme.start
    if phoneme.opens_syllable:
        phoneme.stress = 0
        while syllable < end and syllable[0] != SYLLABLE:
            if syllable[0] == PRIMARY or (syllable[0] == SECONDARY and not phoneme.stress):
                phoneme.stress = syllable[0] - 1
            syllable += 1
    return phoneme.size > 0
