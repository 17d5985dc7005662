"""Reads tokens' values straight from the string that `tokens` wrote, without unpacking it.

Programs read every token of every Doc, and nearly every Doc has just one such string.
"""

from cpython.dict cimport PyDict_GetItem, PyDict_Next
from cpython.object cimport PyObject
from cpython.unicode cimport PyUnicode_2BYTE_KIND, PyUnicode_DATA, PyUnicode_KIND
from libc.stdint cimport uint16_t

from sinhala_g2p._native.buffer cimport Buffer, append, free_buffer, init_buffer

cdef enum:
    MOST_KNOWN = 1 << 16

# One token's record. The last two are places in the string.
cdef struct Record:
    Py_ssize_t offset
    Py_ssize_t length
    Py_ssize_t marked
    Py_ssize_t marked_end


cdef class Finder:
    """Finds one attribute of `Pronunciation`, in the records of any of `stores`.

    A subclass has `find_again`, for a token that the open string does not have.
    """

    cdef readonly str name
    cdef public list stores
    cdef object make  # It makes a pronunciation from the marked notation.
    cdef object start  # What a key ends in if its Doc is as the component left it.
    cdef dict known
    cdef object data  # The mapping that has the string, and its size then.
    cdef Py_ssize_t size
    cdef object key
    cdef str packed
    cdef Buffer records
    cdef Py_ssize_t next  # The record after the last one that was found.

    def __cinit__(self):
        init_buffer(&self.records)
        self.known = {}

    def __init__(self, str name not None, make, start):
        self.name, self.stores, self.make, self.start = name, [], make, start

    def __dealloc__(self):
        free_buffer(&self.records)

    cpdef open(self, dict data, key):
        """Read the string under this key from now on."""
        cdef str packed = data[key]
        self.data, self.records.size, self.next = None, 0, 0
        if PyUnicode_KIND(packed) != PyUnicode_2BYTE_KIND:
            return
        cdef const uint16_t* units = <const uint16_t*>PyUnicode_DATA(packed)
        cdef Py_ssize_t text, end = len(packed), offset = 0
        cdef Py_ssize_t at = skip(units, skip(units, 0, end, NEXT_PART) + 1, end, NEXT_PART)
        cdef Record record = Record(0, 0, 0, 0)
        while at < end:
            record.offset, text = offset, at + 1
            at = skip(units, at + 1, end, NEXT_PART)
            if at >= end:
                return
            offset += at - text
            record.length = at - text - (units[at - 1] == SPACE_AFTER)
            record.marked, record.marked_end = at + 1, skip(units, at + 1, end, NEXT_FIELD)
            at = skip(units, record.marked_end, end, NEXT_PART)
            append(&self.records, &record, sizeof(Record))
        if self.records.size:
            self.data, self.size, self.key, self.packed = data, len(data), key, packed

    def value_of(self, token):
        data = token.doc.user_data
        if data is not self.data and type(data) is dict and len(<dict>data) == 1:
            self.open_if_untouched(data)
        value = self.find(data, token.idx, len(token))
        return self.find_again(token) if value is None else value

    def find_here(self, token):
        """The value of a token that is as it was, or else None."""
        return self.find(token.doc.user_data, token.idx, len(token))

    cdef open_if_untouched(self, dict data):
        for key in data:
            if type(key) is tuple and len(key) == 4 and key[3] is self.start:
                if key[1].rpartition(":")[0] in self.stores:
                    self.open(data, key)

    cdef trie_find(self, data, Py_ssize_t offset, Py_ssize_t length):
        if not self.holds(data):
            return None
        cdef const Record* records = <const Record*>self.records.data
        cdef Py_ssize_t middle, low = 0, high = self.records.size // sizeof(Record)
        if self.next < high and records[self.next].offset == offset:
            low, high = self.next, self.next + 1
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if records[middle].offset <= offset else (low, middle)
        cdef Record record = records[low]
        if record.offset != offset or record.length != length:
            return None
        self.next = low + 1
        marked = self.packed[record.marked:record.marked_end]
        value = self.known.get(marked)
        if value is None:
            if len(self.known) > MOST_KNOWN:
                self.known.clear()
            value = self.known[marked] = getattr(self.make(marked, "", ""), self.name)
        return value

    cdef inline bint holds(self, data) except -1:
        cdef Py_ssize_t position = 0
        cdef PyObject* key
        cdef PyObject* value
        if data is not self.data or data is None or len(<dict>data) != self.size:
            return False
        if self.size > 1:
            return PyDict_GetItem(data, self.key) == <PyObject*>self.packed
        PyDict_Next(data, &position, &key, &value)
        return key == <PyObject*>self.key and value == <PyObject*>self.packed


cdef inline Py_ssize_t skip(
    const uint16_t* units, Py_ssize_t at, Py_ssize_t end, uint16_t lowest
) noexcept:
    """To the next separator from the lowest up to NEXT_PART, or to the end."""
    while at < end and <uint16_t>(units[at] - lowest) > NEXT_PART - lowest:
        at += 1
    return at
