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
#define store_release(at, n) ((void)_InterlockedExchange((volatile long *)(at), (n)))
#define prefetch(at) ((void)0)
#define UNLIKELY(condition) (condition)
#define fold_product(a, b) ((a) * (b) ^ __umulh((a), (b)))
#else
#define lowest_bit(bits) __builtin_ctzll(bits)
#define load_acquire(at) __atomic_load_n((at), __ATOMIC_ACQUIRE)
#define fetch_add(at, n) __atomic_fetch_add((at), (n), __ATOMIC_RELAXED)
#define fill_if_zero(at, n) __sync_bool_compare_and_swap((at), 0, (n))
#define store_release(at, n) __atomic_store_n((at), (n), __ATOMIC_RELEASE)
#define prefetch(at) __builtin_prefetch(at)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
static inline uint64_t fold_product(uint64_t a, uint64_t b) {
#ifdef __SIZEOF_INT128__
    return a * b ^ (uint64_t)((__uint128_t)a * b >> 64);
#else
    return a * b ^ (a >> 32 | a << 32) * (b >> 32 | 1);
#endif
}
#endif

/* Facts about 16 bytes or symbols at once. Bit n of the result is about the n-th. `add_up` sums
 * three such stretches, less what a mask takes away. `bits_above` counts only ASCII. */
#if defined(__SSE2__) || defined(_M_X64)
#include <emmintrin.h>
#define LOAD(at) _mm_loadu_si128((const __m128i *)(at))
#define high_bits(at) (uint64_t) _mm_movemask_epi8(LOAD(at))
#define equal_bits(at, other) (uint64_t) _mm_movemask_epi8(_mm_cmpeq_epi8(LOAD(at), LOAD(other)))
#define bits_above(at, byte) \
    (uint64_t) _mm_movemask_epi8(_mm_cmpgt_epi8(LOAD(at), _mm_set1_epi8(byte)))
#define ARE(at, symbol) _mm_cmpeq_epi16(LOAD(at), _mm_set1_epi16(symbol))
#define equal_symbols(at, symbol) \
    (uint64_t) _mm_movemask_epi8(_mm_packs_epi16(ARE(at, symbol), ARE((at) + 8, symbol)))
#define MASKED(n) _mm_and_si128(LOAD(at + (n)), LOAD(mask + (n)))
static inline void add_up(const char *at, const char *mask, uint64_t *halves) {
    _mm_storeu_si128((__m128i *)halves,
                     _mm_add_epi64(_mm_add_epi64(MASKED(0), MASKED(16)), MASKED(32)));
}
#else
#include <string.h>
static inline uint64_t load8(const void *at) {
    uint64_t bytes;
    memcpy(&bytes, at, 8);
    return bytes;
}
#define TOPS 0x8080808080808080ULL
#define GATHER(tops) (((tops) & TOPS) * 0x0002040810204081ULL >> 56)
#define ZEROS(bytes) GATHER(~((((bytes) & ~TOPS) + ~TOPS) | (bytes)))
#define high_bits(at) (GATHER(load8(at)) | GATHER(load8((at) + 8)) << 8)
#define equal_bits(at, other) \
    (ZEROS(load8(at) ^ load8(other)) | ZEROS(load8((at) + 8) ^ load8((other) + 8)) << 8)
#define ABOVE(bytes, byte) GATHER((((bytes) & ~TOPS) + (TOPS >> 7) * (0x7F - (byte))) & ~(bytes))
#define bits_above(at, byte) (ABOVE(load8(at), byte) | ABOVE(load8((at) + 8), byte) << 8)
static inline uint64_t equal_symbols(const uint16_t *at, uint16_t symbol) {
    uint64_t bits = 0;
    for (int n = 0; n < 16; n++) bits |= (uint64_t)(at[n] == symbol) << n;
    return bits;
}
#define MASKED(n) (load8(at + (n)) & load8(mask + (n)))
static inline void add_up(const char *at, const char *mask, uint64_t *halves) {
    halves[0] = MASKED(0) + MASKED(16) + MASKED(32);
    halves[1] = MASKED(8) + MASKED(24) + MASKED(40);
}
#endif

/* Zeroed memory that costs nothing until it is touched. Tables read at random get huge pages
 * where they can, which spares hundreds of page faults and most TLB misses. */
#if defined(__has_feature) && !defined(__SANITIZE_ADDRESS__)
#if __has_feature(address_sanitizer)
#define __SANITIZE_ADDRESS__ 1
#endif
#endif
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

/* Have malloc keep this much memory for reuse, in huge pages. It affects the whole process. */
#if defined(HUGE_PAGE) && defined(__GLIBC__)
static inline void keep_heap(size_t size) {
    /* Once glibc has freed so large a block, it takes smaller ones from the heap and keeps them. */
    char *volatile start = malloc(size + HUGE_PAGE);
    free(start);
    if (!(start = malloc(size))) return;
    size_t skipped = whole_pages((size_t)start) - (size_t)start;
    madvise(start + skipped, size - HUGE_PAGE, MADV_HUGEPAGE);
    /* The part before the first whole page stays taken. Nothing touches it, so it costs nothing. */
    start = realloc(start, skipped + 1);
}
#else
#define keep_heap(size) ((void)0)
#endif
