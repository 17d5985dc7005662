/* The few operations that each compiler or system spells in its own way. */
#pragma once
#include <stdint.h>
#include <stdlib.h>

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "The scanner reads several characters at once, and needs a little-endian machine."
#endif

#ifdef _MSC_VER
#include <intrin.h>
static inline int lowest_bit(uint64_t bits) {
    unsigned long index;
    _BitScanForward64(&index, bits);
    return (int)index;
}
#define load_acquire(at) ((uint32_t)_InterlockedOr((volatile long *)(at), 0))
#define fetch_add(at, n) ((uint32_t)_InterlockedExchangeAdd((volatile long *)(at), (n)))
#define fill_if_zero(at, n) (_InterlockedCompareExchange((volatile long *)(at), (n), 0) == 0)
#define prefetch(at) ((void)0)
#else
#define lowest_bit(bits) __builtin_ctzll(bits)
#define load_acquire(at) __atomic_load_n((at), __ATOMIC_ACQUIRE)
#define fetch_add(at, n) __atomic_fetch_add((at), (n), __ATOMIC_RELAXED)
#define fill_if_zero(at, n) __sync_bool_compare_and_swap((at), 0, (n))
#define prefetch(at) __builtin_prefetch(at)
#endif

/* Bit n is set if the n-th of 64 units is a space, a tab, a line feed or a carriage return. */
#if defined(__SSE2__) || defined(_M_X64)
#include <emmintrin.h>
static inline uint64_t gaps_among(__m128i bytes) {
#define IS(c) _mm_cmpeq_epi8(bytes, _mm_set1_epi8(c))
    __m128i gaps = _mm_or_si128(_mm_or_si128(IS(' '), IS('\t')), _mm_or_si128(IS('\n'), IS('\r')));
#undef IS
    return (uint64_t)_mm_movemask_epi8(gaps);
}
#define LOAD(at) _mm_loadu_si128((const __m128i *)(at))
#define GAPS8(at) gaps_among(LOAD(at))
#define GAPS16(at) gaps_among(_mm_packus_epi16(LOAD(at), LOAD((at) + 8)))
#define GAP_STEP 16
#else
#define GAPS8(at) (uint64_t)((*(at) == ' ') | (*(at) == '\t') | (*(at) == '\n') | (*(at) == '\r'))
#define GAPS16 GAPS8
#define GAP_STEP 1
#endif
static inline uint64_t gap_bits8(const uint8_t *at) {
    uint64_t bits = 0;
    for (int n = 0; n < 64; n += GAP_STEP) bits |= GAPS8(at + n) << n;
    return bits;
}
static inline uint64_t gap_bits16(const uint16_t *at) {
    uint64_t bits = 0;
    for (int n = 0; n < 64; n += GAP_STEP) bits |= GAPS16(at + n) << n;
    return bits;
}

/* Zeroed memory that costs nothing until it is touched. Tables read at random get huge pages
 * where they can, which spares hundreds of page faults and most TLB misses. */
#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__)
#include <sys/mman.h>
#define HUGE_PAGE ((size_t)1 << 21)
static inline size_t whole_pages(size_t size) {
    return (size + HUGE_PAGE - 1) & ~(HUGE_PAGE - 1);
}
static inline void *allocate_table(size_t size) {
    if (size < HUGE_PAGE / 4) return calloc(size, 1);
    size = whole_pages(size);
    char *start = mmap(NULL, size + HUGE_PAGE, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED) return NULL;
    char *table = (char *)whole_pages((size_t)start);
    if (table > start) munmap(start, table - start);
    munmap(table + size, start + HUGE_PAGE - table);
    madvise(table, size, MADV_HUGEPAGE);
    return table;
}
static inline void free_table(void *table, size_t size) {
    if (size < HUGE_PAGE / 4) free(table);
    else if (table) munmap(table, whole_pages(size));
}
#else
#define allocate_table(size) calloc((size), 1)
#define free_table(table, size) free(table)
#endif
