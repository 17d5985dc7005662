/* Operations that each compiler spells in its own way. platform.pxd says what each one does. */
#pragma once
#include <stdint.h>

#ifdef _MSC_VER
#include <intrin.h>

static inline int lowest_bit(uint64_t bits) {
    unsigned long index;
    _BitScanForward64(&index, bits);
    return (int)index;
}

static inline uint64_t folded_multiply(uint64_t one, uint64_t other) {
    return (one * other) ^ __umulh(one, other);
}

#define AS_ATOMIC(address) ((volatile long *)(address))
#define store_release(address, value) ((void)_InterlockedExchange(AS_ATOMIC(address), (value)))
#define fetch_add(address, amount) ((uint32_t)_InterlockedExchangeAdd(AS_ATOMIC(address), (amount)))
#define set_if_zero(address, value) \
    (_InterlockedCompareExchange(AS_ATOMIC(address), (value), 0) == 0)

#if defined(_M_X64) && !defined(_M_ARM64EC)
/* On x86 every load has acquire ordering, so only the compiler must be kept from reordering. An
 * interlocked operation would write to the cache line, and stall each lookup in the cache. */
static inline uint32_t load_acquire(const uint32_t *address) {
    uint32_t value = *(const volatile uint32_t *)address;
    _ReadWriteBarrier();
    return value;
}

#define prefetch(address) _mm_prefetch((const char *)(address), _MM_HINT_T0)
#else
#define load_acquire(address) ((uint32_t)_InterlockedOr(AS_ATOMIC(address), 0))
#define prefetch(address) ((void)0)
#endif

#define UNLIKELY(condition) (condition)

#else /* GCC and Clang */

#define lowest_bit(bits) __builtin_ctzll(bits)

static inline uint64_t folded_multiply(uint64_t one, uint64_t other) {
#ifdef __SIZEOF_INT128__
    uint64_t high_half = (uint64_t)((__uint128_t)one * other >> 64);
#else
    /* This is not the true high half, but it mixes the high bits in, which is all a hash needs. */
    uint64_t high_half = (one >> 32 | one << 32) * (other >> 32 | 1);
#endif
    return (one * other) ^ high_half;
}

#define load_acquire(address) __atomic_load_n((address), __ATOMIC_ACQUIRE)
#define store_release(address, value) __atomic_store_n((address), (value), __ATOMIC_RELEASE)
#define fetch_add(address, amount) __atomic_fetch_add((address), (amount), __ATOMIC_RELAXED)
#define set_if_zero(address, value) __sync_bool_compare_and_swap((address), 0, (value))

#define prefetch(address) __builtin_prefetch(address)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)

#endif
