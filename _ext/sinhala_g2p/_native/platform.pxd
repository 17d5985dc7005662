from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t


cdef extern from "platform.h" nogil:
    int lowest_bit(uint64_t bits)
    uint64_t gap_bits8(const uint8_t* at)
    uint64_t gap_bits16(const uint16_t* at)
    uint32_t load_acquire(const uint32_t* at)
    uint32_t fetch_add(uint32_t* at, uint32_t amount)
    bint fill_if_zero(uint32_t* at, uint32_t value)
    void prefetch(const void* at)
    void* allocate_table(size_t size)
    void free_table(void* table, size_t size)
