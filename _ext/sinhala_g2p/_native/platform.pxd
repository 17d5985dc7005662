from libc.stdint cimport uint16_t, uint32_t, uint64_t


cdef extern from "platform.h" nogil:
    int lowest_bit(uint64_t bits)
    uint64_t fold_product(uint64_t one, uint64_t other)
    uint64_t high_bits(const char* at)
    uint64_t bits_above(const char* at, char byte)
    uint64_t equal_bits(const char* at, const char* other)
    uint64_t equal_symbols(const uint16_t* at, uint16_t symbol)
    void add_up(const char* at, const char* mask, uint64_t* halves)
    uint32_t load_acquire(const uint32_t* at)
    void store_release(uint32_t* at, uint32_t value)
    uint32_t fetch_add(uint32_t* at, uint32_t amount)
    bint fill_if_zero(uint32_t* at, uint32_t value)
    void prefetch(const void* at)
    bint UNLIKELY(bint condition)  # So that the common way through a loop has no jump.
    void* allocate_table(size_t size)
    void free_table(void* table, size_t size)
    void keep_heap(size_t size)


# These only read CPython's copy of the Unicode database, so they need no GIL.
cdef extern from "Python.h" nogil:
    int decimal_value "Py_UNICODE_TODECIMAL"(Py_UCS4 point)
    double numeric_value "Py_UNICODE_TONUMERIC"(Py_UCS4 point)
    uint32_t to_lowercase "Py_UNICODE_TOLOWER"(Py_UCS4 point)
    bint is_white_space "Py_UNICODE_ISSPACE"(Py_UCS4 point)
