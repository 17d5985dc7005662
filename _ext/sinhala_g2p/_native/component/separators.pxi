"""The control characters that divide a packed string. `component.records` imports them from here.

Uses nothing from the other fragments.
"""

from sinhala_g2p._native.buffer cimport Buffer
from sinhala_g2p._native.utf8 cimport Text, append_text

# The first three are consecutive, so one range test finds any of them. All four are white space,
# so nothing that is said is lost when a text's own separator is replaced.
cdef enum:
    SPACE_AFTER_CODE = 0x1C  # Follows the text of a token that has a space after it.
    NEXT_FIELD_CODE = 0x1D
    NEXT_PART_CODE = 0x1E
    REPLACEMENT_CODE = 0x1F  # Stands for any of the three where the text itself has one.

SPACE_AFTER = chr(SPACE_AFTER_CODE)
NEXT_FIELD = chr(NEXT_FIELD_CODE)
NEXT_PART = chr(NEXT_PART_CODE)
REPLACEMENT = chr(REPLACEMENT_CODE)


cdef inline void replace_separators(Buffer* out, Py_ssize_t start) noexcept nogil:
    """Replace every separator in a buffer of UTF-8, from the byte `start` to its end."""
    cdef Py_ssize_t position
    cdef char* data = out.data
    for position in range(start, out.size):
        if SPACE_AFTER_CODE <= data[position] <= NEXT_PART_CODE:
            data[position] = REPLACEMENT_CODE


cdef inline int append_without_separators(Buffer* out, Text text) except -1 nogil:
    """Append UTF-8 text to a buffer, with a replacement for each separator in it."""
    append_text(out, text)
    replace_separators(out, out.size - text.size)
    return 0
