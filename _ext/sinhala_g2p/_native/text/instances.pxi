"""Makes instances of frozen dataclasses, and tuples, faster than Python's own ways do.

The `__init__` of a frozen dataclass takes ten times as long as writing straight to its slots. And
these objects hold only immutable values, so they can be in no reference cycle. They are untracked,
which spares the garbage collector from walking millions of them again and again.

Uses nothing from the other fragments.
"""

cimport cython
from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_New, PyTuple_SET_ITEM

from types import MemberDescriptorType


cdef extern from "structmember.h":
    """
    #define allocate_instance(type) ((PyTypeObject *)(type))->tp_alloc((PyTypeObject *)(type), 0)
    #define slot_offset(descriptor) ((PyMemberDescrObject *)(descriptor))->d_member->offset
    """
    # Return an instance whose slots are all empty.
    object allocate_instance(object instance_type)
    # Return the offset in bytes at which an instance holds the value of a slot.
    Py_ssize_t slot_offset(object descriptor)
    void gc_untrack "PyObject_GC_UnTrack"(void* instance)


cdef enum:
    SLOT_COUNT = 7  # Both `Item` and `Pronunciation` have this many.


@cython.final
cdef class InstanceFactory:
    """Makes instances of a class. `names` lists all its slots, in the order that `make` wants."""

    cdef type instance_type
    cdef Py_ssize_t offsets[SLOT_COUNT]

    def __cinit__(self, type instance_type not None, tuple names not None):
        if len(names) != SLOT_COUNT or set(names) != set(instance_type.__slots__):
            raise TypeError(f"{instance_type.__name__} must have just the slots {names}")
        self.instance_type = instance_type
        for index, name in enumerate(names):
            descriptor = getattr(instance_type, name)
            if type(descriptor) is not MemberDescriptorType:
                raise TypeError(f"{instance_type.__name__}.{name} must be a slot")
            self.offsets[index] = slot_offset(descriptor)

    cdef inline make(self, first, second, third, fourth, fifth, sixth, seventh):
        """Return an instance with these values in its slots."""
        instance = allocate_instance(self.instance_type)
        gc_untrack(<void*>instance)
        set_slot(instance, self.offsets[0], first)
        set_slot(instance, self.offsets[1], second)
        set_slot(instance, self.offsets[2], third)
        set_slot(instance, self.offsets[3], fourth)
        set_slot(instance, self.offsets[4], fifth)
        set_slot(instance, self.offsets[5], sixth)
        set_slot(instance, self.offsets[6], seventh)
        return instance


cdef inline void set_slot(instance, Py_ssize_t offset, value) noexcept:
    """Store a value in an empty slot."""
    Py_INCREF(value)
    (<void**>(<char*><void*>instance + offset))[0] = <void*>value


cdef inline tuple new_tuple(Py_ssize_t size):
    """Return an untracked tuple, which the caller must fill with `set_tuple_item`."""
    cdef tuple values = PyTuple_New(size)
    if size > 0:  # The empty tuple is shared, and is never tracked.
        gc_untrack(<void*>values)
    return values


cdef inline void set_tuple_item(tuple values, Py_ssize_t index, value) noexcept:
    """Store a value at an index of a new tuple that is still empty there."""
    Py_INCREF(value)
    PyTuple_SET_ITEM(values, index, value)


cdef inline tuple tuple_of_one(value):
    cdef tuple values = new_tuple(1)
    set_tuple_item(values, 0, value)
    return values
