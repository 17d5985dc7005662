"""Reads a token's phonemes, syllables or stress straight from its Doc's packed string.

Programs read every token of every Doc, and nearly every Doc has one packed string, made for just
its text. So a finder keeps the latest such string open, with an array that locates each record in
it. That avoids the Python objects of `component.index`, which is the slow path for all other Docs.

Uses these names from the other fragments:
    separators.pxi: NEXT_FIELD_CODE, NEXT_PART_CODE, SPACE_AFTER_CODE
"""

from cpython.dict cimport PyDict_GetItem, PyDict_Next
from cpython.object cimport PyObject
from cpython.unicode cimport PyUnicode_2BYTE_KIND, PyUnicode_DATA, PyUnicode_KIND
from libc.stdint cimport uint16_t

from sinhala_g2p._native.buffer cimport Buffer, append, free_buffer, init_buffer

cdef enum:
    MAX_CACHED_VALUES = 1 << 16

# Locates one token in its Doc, and its marked phonemes in the packed string. All count characters.
cdef struct RecordPosition:
    Py_ssize_t token_offset
    Py_ssize_t token_length
    Py_ssize_t marked_start
    Py_ssize_t marked_end


cdef class AttributeFinder:
    """Finds one attribute of a token's `Pronunciation`, in the records of any of `namespaces`.

    A subclass provides two methods. `open_if_untouched(data)` may open the string of a Doc that the
    finder has not met, and `find_slowly(token)` gives a value that the open string does not have.
    """

    cdef readonly str name  # The name of the attribute.
    cdef public list namespaces
    cdef object make_pronunciation
    cdef dict cached_values  # The attribute's value for each string of marked phonemes.

    # The open string, and what is needed to notice that its Doc has changed.
    cdef str packed
    cdef object data  # The Doc's `user_data`, or None if no string is open.
    cdef Py_ssize_t data_size  # The length of `data` when the string was opened.
    cdef object key  # The string's key in `data`.
    cdef Buffer positions  # A `RecordPosition` for each token, in order.
    cdef Py_ssize_t next_index  # The index of the token after the one that was found last.

    def __cinit__(self):
        init_buffer(&self.positions)
        self.cached_values = {}

    def __init__(self, str name not None, make_pronunciation):
        self.name = name
        self.namespaces = []
        self.make_pronunciation = make_pronunciation

    def __dealloc__(self):
        free_buffer(&self.positions)

    def open(self, dict data not None, key):
        """Read from the packed string under this key from now on.

        Only a string that Python holds in two bytes a character is opened. Any other, such as one
        with an emoji, is left to the slow path.
        """
        cdef str packed = data[key]
        self.data = None
        if PyUnicode_KIND(packed) != PyUnicode_2BYTE_KIND:
            return
        if locate_records(<const uint16_t*>PyUnicode_DATA(packed), len(packed), &self.positions):
            self.packed = packed
            self.data = data
            self.data_size = len(data)
            self.key = key
            self.next_index = 0

    def value_of(self, token):
        """Return the attribute of any token. Pickled getters name this method."""
        data = token.doc.user_data
        if data is not self.data and type(data) is dict and len(<dict>data) == 1:
            self.open_if_untouched(data)
        value = self.look_up(data, token.idx, len(token))
        if value is None:
            return self.find_slowly(token)
        return value

    def find_in_open_string(self, token):
        """Return the attribute of a token, or None unless the open string has just that token."""
        return self.look_up(token.doc.user_data, token.idx, len(token))

    cdef object look_up(self, data, Py_ssize_t offset, Py_ssize_t length):
        """Return the attribute of the token at this offset, or None if it has no record here."""
        if not self.is_open_in(data):
            return None
        cdef Py_ssize_t index = self.index_at(offset)
        cdef RecordPosition position = (<const RecordPosition*>self.positions.data)[index]
        if position.token_offset != offset or position.token_length != length:
            return None
        self.next_index = index + 1
        marked = self.packed[position.marked_start:position.marked_end]
        value = self.cached_values.get(marked)
        if value is None:
            if len(self.cached_values) > MAX_CACHED_VALUES:
                self.cached_values.clear()
            value = getattr(self.make_pronunciation(marked, "", ""), self.name)
            self.cached_values[marked] = value
        return value

    cdef inline Py_ssize_t index_at(self, Py_ssize_t offset) noexcept:
        """Return the index of the last token that starts at or before an offset.

        Programs mostly go through a Doc in order, so the next token is tried before any search.
        """
        cdef const RecordPosition* positions = <const RecordPosition*>self.positions.data
        cdef Py_ssize_t low = 0
        cdef Py_ssize_t high = self.positions.size // sizeof(RecordPosition)
        cdef Py_ssize_t middle
        if self.next_index < high and positions[self.next_index].token_offset == offset:
            return self.next_index
        while high - low > 1:
            middle = (low + high) // 2
            if positions[middle].token_offset <= offset:
                low = middle
            else:
                high = middle
        return low

    cdef inline bint is_open_in(self, data) except -1:
        """Return whether this is the `user_data` of the open string, and is still as it was."""
        cdef Py_ssize_t cursor = 0
        cdef PyObject* key
        cdef PyObject* value
        if data is not self.data or data is None or len(<dict>data) != self.data_size:
            return False
        if self.data_size > 1:
            return PyDict_GetItem(data, self.key) == <PyObject*>self.packed
        # Python hashes a tuple anew for each lookup, so taking the only item is faster.
        PyDict_Next(data, &cursor, &key, &value)
        return key == <PyObject*>self.key and value == <PyObject*>self.packed


cdef bint locate_records(const uint16_t* packed, Py_ssize_t end, Buffer* positions) except -1:
    """Fill `positions` from a packed string. Return False if it has no tokens or is cut short."""
    cdef RecordPosition record
    cdef Py_ssize_t text_start
    cdef Py_ssize_t token_offset = 0
    cdef Py_ssize_t version_end = find_part_end(packed, 0, end)
    cdef Py_ssize_t position = find_part_end(packed, version_end + 1, end)  # After the settings.
    positions.size = 0
    while position < end:
        text_start = position + 1
        position = find_part_end(packed, text_start, end)
        if position >= end:
            return False
        record.token_offset = token_offset
        record.token_length = position - text_start
        token_offset += record.token_length  # The mark of a space is as long as the space.
        if packed[position - 1] == SPACE_AFTER_CODE:
            record.token_length -= 1
        record.marked_start = position + 1
        record.marked_end = find_field_end(packed, record.marked_start, end)
        append(positions, &record, sizeof(RecordPosition))
        position = find_part_end(packed, record.marked_end, end)
    return positions.size > 0


cdef inline Py_ssize_t find_part_end(
    const uint16_t* packed, Py_ssize_t position, Py_ssize_t end
) noexcept:
    """Return the position of the next NEXT_PART, or the end of the string."""
    while position < end and packed[position] != NEXT_PART_CODE:
        position += 1
    return position


cdef inline Py_ssize_t find_field_end(
    const uint16_t* packed, Py_ssize_t position, Py_ssize_t end
) noexcept:
    """Return the position of the next NEXT_FIELD or NEXT_PART, or the end of the string."""
    while position < end and not NEXT_FIELD_CODE <= packed[position] <= NEXT_PART_CODE:
        position += 1
    return position
