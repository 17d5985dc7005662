"""A map from strings to numbers that can be walked a symbol at a time, without the GIL."""

cimport cython
from cpython.bytearray cimport PyByteArray_AS_STRING
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from cpython.unicode cimport PyUnicode_DecodeUTF8
from libc.stdlib cimport qsort
from libc.string cimport memcmp

cdef enum:
    RESERVED = 0x7FFFFFFF  # The parent of the two fixed nodes, so that no search takes their slots.
    FEWEST_BLOCKS = 1 << 10  # A small filter is repeated to fill a sieve, so it must be sparse.
    MOST_SPARSE_NODES = 1 << 19  # A trie with more has a fuller table, to save memory.

# What a `TrieBuilder` holds for each key. The key follows it, as UTF-8 padded to four bytes.
cdef struct KeyRecord:
    uint32_t value
    uint32_t size


@cython.final
cdef class Trie:
    """The values are numbers from 1 up. A stem's value holds for every key that starts with it."""

    def __cinit__(self, dict values not None, dict stems not None):
        cdef list keys = sorted([*values, *stems])
        self.allocate(count_nodes(keys), len(keys))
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

    cdef int allocate(self, Py_ssize_t nodes, Py_ssize_t keys) except -1:
        """Make the trie empty, with room for so many nodes and keys."""
        cdef Py_ssize_t slots = power_of_two(2 * nodes)
        if nodes > MOST_SPARSE_NODES:
            slots = nodes + nodes // 3
        if slots >= RESERVED:
            raise MemoryError
        self.adopt(
            bytes(slots * sizeof(TrieNode)),
            bytes(power_of_two(max(keys, FEWEST_BLOCKS)) * sizeof(uint64_t)),
        )
        self.nodes[0].parent = self.nodes[TRIE_ROOT].parent = RESERVED
        return 0

    cdef int adopt(self, bytes nodes, bytes openings) except -1:
        self.storage = nodes, openings
        self.nodes, self.slots = <TrieNode*><char*>nodes, len(nodes) // sizeof(TrieNode)
        self.openings = <uint64_t*><char*>openings
        self.blocks = len(openings) // sizeof(uint64_t) - 1
        return 0

    cdef TrieNode* insert(self, str key, bint is_stem) except NULL:
        cdef uint32_t node = TRIE_ROOT, parent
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


@cython.final
cdef class TrieBuilder:
    """Collects the keys of a trie in one buffer, in a fraction of the memory that a dict takes."""

    cdef bytearray records  # A `KeyRecord` for each key, in the order in which they were added.
    cdef Py_ssize_t count

    def __init__(self, bytes records not None = b"", Py_ssize_t count=0):
        self.records = bytearray(records)
        self.count = count

    def __reduce__(self):
        return TrieBuilder, (bytes(self.records), self.count)

    def add(self, str key not None, uint32_t value):
        """Add a value for a key, which may have others already."""
        cdef bytes text = key.encode("utf-8", "surrogatepass")
        cdef KeyRecord record = KeyRecord(value, len(text))
        self.records += (<char*>&record)[:sizeof(KeyRecord)] + text.ljust(padded_size(record.size))
        self.count += 1

    def build(self, merge, dict stems not None):
        """Return the trie, and leave the builder empty.

        A key with several values gets the result of `merge(key, values)`, which is given them in
        the order in which they were added.
        """
        cdef Trie trie = Trie({}, {})
        cdef bytearray records = self.records
        cdef Py_ssize_t count = self.count, index = 0
        cdef KeyRecord* first
        cdef KeyRecord** ordered = sort_records(records, count)
        self.records, self.count = bytearray(), 0
        try:
            nodes = count_nodes(sorted(stems)) + count_record_nodes(ordered, count)
            trie.allocate(nodes, count + len(stems))
            while index < count:
                first, values = ordered[index], []
                while index < count and compare_keys(first, ordered[index]) == 0:
                    values.append(ordered[index].value)
                    index += 1
                key = PyUnicode_DecodeUTF8(key_of(first), first.size, "surrogatepass")
                value = merge(key, values) if len(values) > 1 else first.value
                trie.insert(key, False).value = value
        finally:
            PyMem_Free(ordered)
        for key, value in stems.items():
            trie.insert(key, True).stem = value
        return trie


cdef inline Py_ssize_t padded_size(Py_ssize_t size) noexcept:
    return (size + 3) // 4 * 4


cdef inline char* key_of(const KeyRecord* record) noexcept nogil:
    return <char*>(record + 1)


cdef KeyRecord** sort_records(bytearray records, Py_ssize_t count) except NULL:
    """Return pointers to the records in the order of their keys. The caller frees the array."""
    cdef KeyRecord** ordered = <KeyRecord**>PyMem_Malloc(count * sizeof(KeyRecord*))
    cdef char* at = PyByteArray_AS_STRING(records)
    cdef Py_ssize_t index
    if ordered == NULL:
        raise MemoryError
    for index in range(count):
        ordered[index] = <KeyRecord*>at
        at += sizeof(KeyRecord) + padded_size(ordered[index].size)
    qsort(ordered, count, sizeof(KeyRecord*), compare_records)
    return ordered


cdef int compare_records(const void* left, const void* right) noexcept nogil:
    """Order two pointers to records by key, and those with one key as they were added."""
    cdef const KeyRecord* one = (<KeyRecord**>left)[0]
    cdef const KeyRecord* other = (<KeyRecord**>right)[0]
    cdef int order = compare_keys(one, other)
    if order != 0 or one == other:
        return order
    return -1 if one < other else 1


cdef int compare_keys(const KeyRecord* one, const KeyRecord* other) noexcept nogil:
    cdef int order = memcmp(key_of(one), key_of(other), min(one.size, other.size))
    if order != 0 or one.size == other.size:
        return order
    return -1 if one.size < other.size else 1


cdef Py_ssize_t count_record_nodes(KeyRecord** ordered, Py_ssize_t count) noexcept:
    """Count the characters of each sorted key that follow what it shares with the one before."""
    cdef Py_ssize_t nodes = 0, previous_size = 0, index, shared, size, at
    cdef const char* previous = NULL
    cdef const char* key
    for index in range(count):
        key, size, shared = key_of(ordered[index]), ordered[index].size, 0
        while shared < min(size, previous_size) and key[shared] == previous[shared]:
            shared += 1
        for at in range(shared, size):
            # A character is counted at its last byte, because its first ones may be shared.
            if at + 1 == size or key[at + 1] & 0xC0 != 0x80:
                nodes += 1
        previous, previous_size = key, size
    return nodes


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
