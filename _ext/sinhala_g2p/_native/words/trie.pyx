"""A map from strings to numbers that can be walked a symbol at a time, without the GIL."""

cimport cython
from libc.string cimport memcpy

cdef enum:
    RESERVED = 0x7FFFFFFF  # The parent of the two fixed nodes, so that no search takes their slots.


@cython.final
cdef class Trie:
    """The values are numbers from 1 up. A stem's value holds for every key that starts with it."""

    def __cinit__(self, dict values not None, dict stems not None):
        cdef Py_ssize_t slots = 16, nodes = count_nodes(sorted([*values, *stems]))
        while slots < 2 * nodes:
            slots *= 2
        self.adopt(bytes(slots * sizeof(Node)))
        self.is_empty = not (values or stems)
        self.nodes[0].parent = self.nodes[ROOT].parent = RESERVED
        for key, value in values.items():
            self.insert(key, False).value = value
        for key, value in stems.items():
            self.insert(key, True).stem = value

    def __reduce__(self):
        """The build stores the languages' own, which would take long to fill at each start."""
        openings = (<char*>self.openings)[:sizeof(self.openings)]
        return Trie, ({}, {}), (self.storage, openings, self.is_empty)

    def __setstate__(self, tuple state not None):
        cdef bytes openings
        storage, openings, self.is_empty = state
        self.adopt(storage)
        memcpy(self.openings, <char*>openings, sizeof(self.openings))

    cdef int adopt(self, bytes storage) except -1:
        self.storage, self.nodes = storage, <Node*><char*>storage
        self.mask = len(storage) // sizeof(Node) - 1
        return 0

    cdef Node* insert(self, str key, bint is_stem) except NULL:
        cdef uint32_t node = ROOT, parent, hashed = 0
        cdef Py_UCS4 symbol
        if is_stem or len(key) >= OPENING:
            for symbol in key[:OPENING]:
                hashed = extend(hashed, symbol)
            hashed >>= 32 - OPENING_BITS
            self.openings[hashed >> 3] |= 1 << (hashed & 7)
        for symbol in key:
            parent, node = node, locate(self, node, symbol)
            self.nodes[node].parent = parent
            self.nodes[node].symbol = symbol
        return &self.nodes[node]


cdef Py_ssize_t count_nodes(list keys) except -1:
    cdef Py_ssize_t count = 2, shared
    cdef str key, previous = ""
    for key in keys:
        shared = 0
        while shared < min(len(key), len(previous)) and key[shared] == previous[shared]:
            shared += 1
        count += len(key) - shared
        previous = key
    return count
