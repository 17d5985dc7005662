"""The words and stems that are known by name: lexicon entries and the normaliser's cues."""

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free

from sinhala_g2p._native.buffer cimport length_of, symbols_of

from array import array


@cython.final
cdef class Vocabulary:
    """Each argument is keyed by a word's letters, as symbols."""

    def __cinit__(self, dict words, dict stems, dict cues, dict stem_cues):
        cdef Py_ssize_t slots = 16
        cdef Py_ssize_t nodes = count_nodes(sorted({*words, *stems, *cues, *stem_cues}))
        while slots < 3 * nodes:
            slots *= 2
        self.mask = slots - 1
        self.nodes = <Node*>PyMem_Calloc(slots, sizeof(Node))
        if self.nodes == NULL:
            raise MemoryError
        self.nodes[0].symbol = 0xFFFF  # The root, which no search finds and none overwrites.

        readings = array("H", [0])
        for letters, phonemes in words.items():
            self.insert(letters).reading = store(readings, phonemes)
        for letters, (old, new) in stems.items():
            self.insert(letters).stem = store(readings, old)
            store(readings, new)
        for letters, flags in cues.items():
            self.insert(letters).cues = flags
        for letters, flags in stem_cues.items():
            self.insert(letters).stem_cues = flags
        self.readings = readings

    def __dealloc__(self):
        PyMem_Free(self.nodes)

    cdef Node* insert(self, str letters) except NULL:
        cdef uint32_t node = 0, parent
        cdef Py_UCS4 letter
        for letter in letters:
            parent, node = node, locate(self.nodes, self.mask, node, <symbol_t>letter)
            self.nodes[node].parent = parent
            self.nodes[node].symbol = <symbol_t>letter
        return &self.nodes[node]

    cdef Found find(self, const Word* word) noexcept nogil:
        cdef Found found = Found(NULL, NULL, 0)
        cdef const symbol_t* letters = symbols_of(word)
        cdef const Node* node = self.nodes
        cdef Py_ssize_t at
        for at in range(length_of(word)):
            node = self.nodes + locate(self.nodes, self.mask, node - self.nodes, letters[at])
            if node.symbol == 0:
                return found
            found.cues |= node.stem_cues
            if node.stem:
                found.stem = &self.readings[node.stem]
        found.cues |= node.cues
        if node.reading:
            found.reading = &self.readings[node.reading]
        return found


cdef inline uint32_t locate(
    const Node* nodes, uint32_t mask, uint32_t parent, symbol_t symbol
) noexcept nogil:
    """The slot that holds this child, or else the empty one where it belongs."""
    cdef uint32_t slot = (parent * 0x9E3779B1U + symbol * 0x85EBCA6BU) >> 7 & mask
    while nodes[slot].symbol and (nodes[slot].symbol != symbol or nodes[slot].parent != parent):
        slot = (slot + 1) & mask
    return slot


cdef Py_ssize_t count_nodes(list keys) except -1:
    cdef Py_ssize_t count = 1, shared
    cdef str key, previous = ""
    for key in keys:
        shared = 0
        while shared < min(len(key), len(previous)) and key[shared] == previous[shared]:
            shared += 1
        count += len(key) - shared
        previous = key
    return count


cdef Py_ssize_t store(readings, str symbols) except -1:
    cdef Py_ssize_t start = len(readings)
    readings.append(len(symbols))
    readings.frombytes(symbols.encode("utf-16-le"))
    return start
