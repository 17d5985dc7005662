"""Runs the engine over many short texts in one call, such as a field of a block of records.

The texts are packed as `sinhala_g2p/corpus/packed_texts.py` describes.

Uses nothing from the other fragments.
"""

from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport int32_t
from libc.string cimport memcpy

from sinhala_g2p._native.buffer cimport Buffer, append
from sinhala_g2p._native.text cimport Engine, Output, Table
from sinhala_g2p._native.utf8 cimport Text

from sinhala_g2p._native.text import CountedOutput

cdef struct PackedView:
    const char* data  # The start of the first text.
    const int32_t* offsets  # Where each text starts, and where the last one ends.
    Py_ssize_t count


def read_texts(
    Engine engine not None,
    Output output not None,
    bytes data not None,
    bytes offsets not None,
    Py_ssize_t first_line,
    bytes lines_before=None,
):
    """Read packed texts. Return None if one is not valid UTF-8.

    Otherwise return a `CountedOutput` with the data of the packed results, and their offsets. Each
    text counts as one line, unless `lines_before` has its distance from `first_line`, in 32 bits.
    """
    cdef PackedView texts = view_packed_texts(data, offsets)
    cdef const int32_t* line_offsets = NULL
    if lines_before is not None:
        if <size_t>len(lines_before) != texts.count * sizeof(int32_t):
            raise ValueError("there is not one line for each text")
        line_offsets = <const int32_t*><const char*>lines_before
    cdef Table table = engine.acquire_table(first_line, True)
    cdef Buffer* result_offsets = &table.spans
    cdef Py_ssize_t index
    result_offsets.size = 0
    with nogil:
        append_offset(result_offsets, 0)
        for index in range(texts.count):
            table.line = first_line + (index if line_offsets == NULL else line_offsets[index])
            engine.read_next_text(table, output, packed_text_at(texts, index))
            append_offset(result_offsets, table.out.size)
    if table.is_malformed:
        return engine.release_table(table, None)
    counted = CountedOutput(copy_to_bytes(&table.out), *table.counts())
    return engine.release_table(table, (counted, copy_to_bytes(result_offsets)))


def join_texts(bytes data not None, bytes offsets not None):
    """Return packed texts with a line feed between each and the next."""
    cdef PackedView texts = view_packed_texts(data, offsets)
    cdef bytes joined = PyBytes_FromStringAndSize(NULL, max(len(data) + texts.count - 1, 0))
    cdef char* position = joined
    cdef Text text
    cdef Py_ssize_t index
    for index in range(texts.count):
        if index > 0:
            position[0] = c"\n"
            position += 1
        text = packed_text_at(texts, index)
        memcpy(position, text.start, text.size)
        position += text.size
    return joined


cdef PackedView view_packed_texts(bytes data, bytes offsets) except *:
    """Check that offsets fit their data, and return a view that is valid while both live."""
    cdef PackedView texts
    texts.data = data
    texts.offsets = <const int32_t*><const char*>offsets
    texts.count = len(offsets) // <Py_ssize_t>sizeof(int32_t) - 1
    if not offsets_fit(texts, len(data)):
        raise ValueError("the offsets do not fit the texts")
    return texts


cdef bint offsets_fit(PackedView texts, Py_ssize_t data_size) noexcept:
    """Return whether the offsets are in order and span exactly this many bytes."""
    cdef Py_ssize_t index
    if texts.count < 0 or texts.offsets[0] < 0:
        return False
    for index in range(texts.count):
        if texts.offsets[index] > texts.offsets[index + 1]:
            return False
    return texts.offsets[texts.count] - texts.offsets[0] == data_size


cdef inline Text packed_text_at(PackedView texts, Py_ssize_t index) noexcept nogil:
    cdef int32_t start = texts.offsets[index]
    return Text(texts.data + (start - texts.offsets[0]), texts.offsets[index + 1] - start)


cdef inline int append_offset(Buffer* offsets, Py_ssize_t offset) except -1 nogil:
    """Append an offset as 32 bits. Raise MemoryError if it needs more."""
    cdef int32_t narrow_offset = offset
    if narrow_offset != offset:
        with gil:
            raise MemoryError
    return append(offsets, &narrow_offset, sizeof(int32_t))


cdef inline bytes copy_to_bytes(const Buffer* buffer):
    return buffer.data[:buffer.size]
