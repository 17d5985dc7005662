"""The operations that depend on the compiler, the processor, the system or CPython."""

from libc.stdint cimport uint16_t, uint32_t, uint64_t


cdef extern from "platform/intrinsics.h" nogil:
    # Return the index of the lowest set bit. At least one must be set.
    int lowest_bit(uint64_t bits)
    # Return the XOR of the two halves of the 128-bit product, which mixes bits well for a hash.
    uint64_t folded_multiply(uint64_t one, uint64_t other)

    # Atomic operations. A thread that loads a value with `load_acquire` also sees all that was
    # written before that value was stored with `store_release`.
    uint32_t load_acquire(const uint32_t* address)
    void store_release(uint32_t* address, uint32_t value)
    # Add to a value, and return what it was before.
    uint32_t fetch_add(uint32_t* address, uint32_t amount)
    # Store a value if the address holds 0 (compare-and-swap), and return whether it was stored.
    bint set_if_zero(uint32_t* address, uint32_t value)

    # Start to load memory into the processor's cache. The address need not be valid.
    void prefetch(const void* address)
    # Return the condition, and have the compiler lay out the code for its being false.
    bint UNLIKELY(bint condition)


cdef enum:
    CACHE_LINE = 64  # The bytes that one `prefetch` loads.


cdef extern from "platform/simd.h" nogil:
    # Each of these tests 16 bytes or symbols, and sets bit n of its result if the n-th passes.
    uint64_t non_ascii_mask(const char* text)
    uint64_t ascii_above_mask(const char* text, char limit)
    uint64_t equal_bytes_mask(const char* text, const char* other)
    uint64_t equal_symbols_mask(const uint16_t* symbols, uint16_t wanted)
    # AND 48 bytes with a mask, and read them as six integers. Write the sum of the first, third
    # and fifth to `sums[0]`, and the sum of the others to `sums[1]`.
    void sum_masked_bytes(const char* text, const char* mask, uint64_t* sums)


cdef extern from "platform/pages.h" nogil:
    # Return zeroed memory that costs nothing until it is touched, or NULL if there is none. A large
    # allocation gets huge pages where the system has them.
    void* allocate_pages(size_t size)
    # Free what `allocate_pages` returned for this size, which may be NULL.
    void free_pages(void* memory, size_t size)
    # Have `malloc` keep this much memory for reuse, in huge pages. It affects the whole process.
    void reserve_heap(size_t size)


# These only read CPython's copy of the Unicode database, so they need no GIL.
cdef extern from "Python.h" nogil:
    # Each of these two returns -1 if the character has no such value.
    int decimal_value "Py_UNICODE_TODECIMAL"(Py_UCS4 code_point)
    double numeric_value "Py_UNICODE_TONUMERIC"(Py_UCS4 code_point)
    uint32_t to_lowercase "Py_UNICODE_TOLOWER"(Py_UCS4 code_point)
    bint is_white_space "Py_UNICODE_ISSPACE"(Py_UCS4 code_point)
