"""Many texts as Arrow lays them out: their UTF-8 end to end, and one more offset than texts."""

from libc.stdint cimport int32_t

from sinhala_g2p._native.buffer cimport Buffer, append
from sinhala_g2p._native.utf8 cimport Text

cdef struct Texts:
    const char* data  # Where the first offset points.
    const int32_t* offsets
    Py_ssize_t count


cdef inline Texts as_texts(bytes data, bytes offsets) except *:
    """They are valid for as long as the arguments live."""
    cdef Texts texts = Texts(data, <const int32_t*><const char*>offsets, len(offsets) // 4 - 1)
    cdef Py_ssize_t index
    cdef bint is_valid = texts.count >= 0 and texts.offsets[0] >= 0
    for index in range(texts.count):
        is_valid &= texts.offsets[index] <= texts.offsets[index + 1]
    if not is_valid or texts.offsets[texts.count] - texts.offsets[0] != len(data):
        raise ValueError("the offsets do not fit the texts")
    return texts


cdef inline Text text_at(Texts texts, Py_ssize_t index) noexcept nogil:
    cdef const int32_t* offset = texts.offsets + index
    return Text(texts.data + (offset[0] - texts.offsets[0]), offset[1] - offset[0])


cdef inline int add_offset(Buffer* offsets, Py_ssize_t size) except -1 nogil:
    cdef int32_t offset = size
    if offset != size:
        with gil:
            raise MemoryError
    return append(offsets, &offset, 4)
