"""Gives C pointers into the NumPy arrays that Python has built, once their type is checked.

Uses nothing from the other fragments.
"""

from sinhala_g2p._native.arrays cimport buffer_address

import numpy as np


cdef void* array_data(object array, object dtype) except? NULL:
    """Return the address of a C-contiguous array's items. The caller keeps the array alive."""
    if array.dtype != dtype:
        raise TypeError(f"expected an array of {np.dtype(dtype)}, not of {array.dtype}")
    return <void*>buffer_address(array, array.itemsize)
