"""Reads Python's arrays in place. Cython's memoryviews would add 10,000 lines to each module."""

from cpython.buffer cimport PyBUF_ND, PyBuffer_Release, PyObject_GetBuffer


cdef inline const void* buffer_address(object values, Py_ssize_t item_size) except? NULL:
    """Where the items are. The caller keeps `values` alive, and nothing resizes it."""
    cdef Py_buffer view
    PyObject_GetBuffer(values, &view, PyBUF_ND)
    cdef const void* start = view.buf
    cdef bint fits = view.itemsize == item_size
    PyBuffer_Release(&view)
    if not fits:
        raise TypeError(f"expected items of {item_size} bytes")
    return start
