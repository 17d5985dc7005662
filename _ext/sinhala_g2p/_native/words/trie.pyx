"""A map from strings to numbers that can be walked a symbol at a time, without the GIL."""

cimport cython

cdef enum:
    RESERVED = 0x7FFFFFFF  # The parent of the two fixed nodes, so that no search takes their slots.
    FEWEST_BLOCKS = 1 << 10  # A small filter is repeated to fill a sieve, so it must be sparse.


@cython.final
cdef class Trie:
    """The values are numbers from 1 up. A stem's value holds for every key that starts with it."""

    def __cinit__(self, dict values not None, dict stems not None):
        cdef list keys = sorted([*values, *stems])
        self.adopt(
            bytes(power_of_two(2 * count_nodes(keys)) * sizeof(Node)),
            bytes(power_of_two(max(len(keys), FEWEST_BLOCKS)) * sizeof(uint64_t)),
        )
        self.nodes[0].parent = self.nodes[ROOT].parent = RESERVED
        for key, value in values.items():
            self.insert(key, False).value = value
        for key, value in stems.items():
            self.insert(key, True).stem = value

    def __reduce__(self):
        """The build stores the languages' own, which would take long to fill at each start."""
        return Trie, ({}, {}), self.storage

    def __setstate__(self, tuple state not None):
        nodes, openings = state
        self.adopt(nodes, openings)

    cdef int adopt(self, bytes nodes, bytes openings) except -1:
        self.storage = nodes, openings
        self.nodes, self.mask = <Node*><char*>nodes, len(nodes) // sizeof(Node) - 1
        self.openings = <uint64_t*><char*>openings
        self.blocks = len(openings) // sizeof(uint64_t) - 1
        return 0

    cdef Node* insert(self, str key, bint is_stem) except NULL:
        cdef uint32_t node = ROOT, parent
        cdef uint64_t hashed = 0
        cdef Py_UCS4 symbol
        cdef Py_ssize_t at, length = len(key)
        for at in range(OPENING if length and not is_stem else min(length, OPENING)):
            hashed = extend(hashed, <Py_UCS4>key[min(at, length - 1)])
        add_opening(self, hashed)
        for symbol in key:
            parent, node = node, locate(self, node, symbol)
            self.nodes[node].parent = parent
            self.nodes[node].symbol = symbol
        return &self.nodes[node]


cdef Py_ssize_t power_of_two(Py_ssize_t least) noexcept:
    cdef Py_ssize_t power = 16
    while power < least:
        power *= 2
    return power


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
