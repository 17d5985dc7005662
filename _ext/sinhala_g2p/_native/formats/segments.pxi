"""Defines the compiled form of a format's templates, and the quick copies that fill them.

A template is compiled to a list of segments. Each is some literal text and the field that follows
it, so `<w id="$index">$text</w>` has three: `<w id="` with `$index`, `">` with `$text`, and `</w>`
with no field.

Python imports `FieldSource` and `TemplateSection` from here. `sinhala_g2p/formats/fields.py` and
`templates.py` describe their members.

Uses nothing from the other fragments.
"""

from cpython.object cimport PyObject
from libc.stdint cimport uint32_t
from libc.string cimport memcpy

from sinhala_g2p._native.buffer cimport Buffer, reserve
from sinhala_g2p._native.utf8 cimport Text

# The writer tells the four groups apart by comparing with their first or last members.
cpdef enum FieldSource:
    NO_FIELD
    # Numbers
    LINE_NUMBER
    SENTENCE_NUMBER
    ITEM_NUMBER
    ITEM_START
    ITEM_END
    # Choices among fixed texts
    ITEM_KIND
    ITEM_BOUNDARY
    TOUCHES_NEXT_ITEM
    # Texts
    ITEM_TEXT
    ITEM_MARK
    SPACE_BEFORE_ITEM
    SENTENCE_TEXT
    LINE_TEXT
    LINE_PHONEMES
    # Word fields, which have a value for each of an item's spoken words
    WORD_SPELLING
    WORD_PRONUNCIATION
    WORD_SYLLABLES

cdef enum:
    LAST_NUMBER_SOURCE = ITEM_END
    LAST_CHOICE_SOURCE = TOUCHES_NEXT_ITEM
    FIRST_WORD_SOURCE = WORD_SPELLING

# Each name is that of an attribute of `Templates`, in capitals, with `_TEMPLATE` after it.
cpdef enum TemplateSection:
    LINE_START_TEMPLATE
    SENTENCE_START_TEMPLATE
    SAID_ITEM_TEMPLATE
    PUNCTUATION_TEMPLATE
    FOREIGN_ITEM_TEMPLATE
    BETWEEN_ITEMS_TEMPLATE
    BETWEEN_SENTENCES_TEMPLATE
    SENTENCE_END_TEMPLATE
    LINE_END_TEMPLATE

cdef enum:
    TEMPLATE_COUNT = LINE_END_TEMPLATE + 1
    MAX_CHOICES = 32
    STRESS_LEVELS = 3  # None, primary and secondary.
    FIXED_COPY_SIZE = 48  # See `copy_padded`.
    THREE_ASCII_ZEROS = 0x303030

# The attributes from `choices` on are those of `TemplateField`, where they are described. Every
# text here can be given to `copy_padded`.
cdef struct TemplateSegment:
    Text literal
    int source  # A `FieldSource`.
    int word_field_index  # For a word field, its index in a `WordRendering`.
    PyObject* escaper
    Text choices[MAX_CHOICES]
    Text between_words
    Text before_word
    Text after_word
    Text between_syllables
    Text between_phonemes
    Text stress_marks[STRESS_LEVELS]
    bint has_phonemes


cdef inline char* copy_padded(char* target, Text text) noexcept nogil:
    """Copy a text, and return where the copy ends.

    FIXED_COPY_SIZE bytes must be readable at the text and writable at the target. Nearly every text
    in a template is shorter than that. A copy of a fixed size compiles to three vector moves, where
    one of the exact size would be a call with branches on the size.
    """
    memcpy(target, text.start, FIXED_COPY_SIZE)
    if text.size > FIXED_COPY_SIZE:
        memcpy(target, text.start, text.size)
    return target + text.size


cdef inline int append_padded(Buffer* out, Text text) except -1 nogil:
    """Append a text at which FIXED_COPY_SIZE bytes are readable."""
    cdef char* target = reserve(out, text.size)
    out.size += text.size
    copy_padded(target, text)
    return 0


cdef inline char* write_decimal(char* target, size_t number) noexcept nogil:
    """Write a number in decimal digits, and return where it ends. Three more bytes may be written.

    Three digits at a time are put together in a little-endian integer, and the leading zeros are
    shifted out. The digits are counted without a branch, because a row has several numbers whose
    lengths the processor cannot predict.
    """
    cdef size_t thousands = number // 1000
    cdef int digit_count = 1 + (number > 9) + (number > 99)
    if thousands:
        target = write_decimal(target, thousands)
        number %= 1000
        digit_count = 3
    cdef uint32_t digits = THREE_ASCII_ZEROS
    digits += number // 100
    digits += (number // 10 % 10) << 8
    digits += (number % 10) << 16
    digits >>= 8 * (3 - digit_count)
    memcpy(target, &digits, sizeof(digits))
    return target + digit_count
