"""Reads the items of a Python array in place.

A typed memoryview would do the same, but adds 10,000 lines of C to each extension that uses one.
"""

from cpython.buffer cimport PyBUF_ND, PyBuffer_Release, PyObject_GetBuffer


cdef inline const void* buffer_address(object values, Py_ssize_t item_size) except? NULL:
    """Return the address of an array's first item, or raise TypeError if items have another size.

    The address is valid for as long as the caller keeps `values` alive and nothing resizes it.
    """
    cdef Py_buffer view
    PyObject_GetBuffer(values, &view, PyBUF_ND)
    cdef const void* address = view.buf
    cdef Py_ssize_t actual_size = view.itemsize
    PyBuffer_Release(&view)
    if actual_size != item_size:
        raise TypeError(f"expected items of {item_size} bytes")
    return address
