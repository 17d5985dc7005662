"""Builds a `Trie` from millions of keys, in a fraction of the memory that a dict of them takes.

The keys are appended to one buffer. Sorting pointers to them brings together the values of each
key, and shows how many nodes the trie needs, so that it can be allocated once.

Uses these names from the other fragments:
    strings.pxi: is_continuation_byte
    trie.pxd.pxi: Trie
    trie.pxi: count_trie_nodes
"""

cimport cython
from cpython.bytearray cimport PyByteArray_AS_STRING
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from cpython.unicode cimport PyUnicode_DecodeUTF8
from libc.stdlib cimport qsort
from libc.string cimport memcmp

# What the buffer holds for each key. The key follows it, as UTF-8 that is padded to four bytes.
cdef struct KeyRecord:
    uint32_t value
    uint32_t size  # The key's size in bytes, without its padding.


@cython.final
cdef class TrieBuilder:
    """Collects the keys and values of a trie."""

    cdef bytearray records  # A `KeyRecord` for each key, in the order in which they were added.
    cdef Py_ssize_t count

    def __init__(self, bytes records not None = b"", Py_ssize_t count=0):
        self.records = bytearray(records)
        self.count = count

    def __reduce__(self):
        return TrieBuilder, (bytes(self.records), self.count)

    def add(self, str key not None, uint32_t value):
        """Add a value for a key, which may have others already."""
        cdef bytes encoded = key.encode("utf-8", "surrogatepass")
        cdef KeyRecord record = KeyRecord(value=value, size=len(encoded))
        self.records += (<char*>&record)[:sizeof(KeyRecord)]
        self.records += encoded.ljust(padded_key_size(record.size))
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
        self.records = bytearray()
        self.count = 0
        try:
            node_count = count_trie_nodes(sorted(stems)) + count_record_nodes(ordered, count)
            trie.allocate(node_count, count + len(stems))
            while index < count:
                first = ordered[index]
                values = []
                while index < count and compare_keys(first, ordered[index]) == 0:
                    values.append(ordered[index].value)
                    index += 1
                key = PyUnicode_DecodeUTF8(record_key(first), first.size, "surrogatepass")
                value = merge(key, values) if len(values) > 1 else first.value
                trie.insert(key, is_stem=False).value = value
        finally:
            PyMem_Free(ordered)
        for key, value in stems.items():
            trie.insert(key, is_stem=True).stem = value
        return trie


cdef inline Py_ssize_t padded_key_size(Py_ssize_t size) noexcept:
    """Round a size up so that the next record is aligned."""
    return (size + 3) // 4 * 4


cdef inline char* record_key(const KeyRecord* record) noexcept nogil:
    return <char*>(record + 1)


cdef KeyRecord** sort_records(bytearray records, Py_ssize_t count) except NULL:
    """Return pointers to the records in the order of their keys. The caller frees the array."""
    cdef KeyRecord** ordered = <KeyRecord**>PyMem_Malloc(count * sizeof(KeyRecord*))
    cdef char* position = PyByteArray_AS_STRING(records)
    cdef Py_ssize_t index
    if ordered == NULL:
        raise MemoryError
    for index in range(count):
        ordered[index] = <KeyRecord*>position
        position += sizeof(KeyRecord) + padded_key_size(ordered[index].size)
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
    """Order two records by the bytes of their keys, which is also the order of code points."""
    cdef int order = memcmp(record_key(one), record_key(other), min(one.size, other.size))
    if order != 0 or one.size == other.size:
        return order
    return -1 if one.size < other.size else 1


cdef Py_ssize_t count_record_nodes(KeyRecord** ordered, Py_ssize_t count) noexcept:
    """Return how many characters the sorted keys have after what each shares with the last."""
    cdef Py_ssize_t index, position, shared, size
    cdef Py_ssize_t node_count = 0, previous_size = 0
    cdef const char* previous = NULL
    cdef const char* key
    for index in range(count):
        key = record_key(ordered[index])
        size = ordered[index].size
        shared = 0
        while shared < min(size, previous_size) and key[shared] == previous[shared]:
            shared += 1
        for position in range(shared, size):
            # A character is counted at its last byte, because its first ones may be shared.
            if position + 1 == size or not is_continuation_byte(key[position + 1]):
                node_count += 1
        previous = key
        previous_size = size
    return node_count
