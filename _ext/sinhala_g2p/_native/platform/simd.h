/* Operations on 16 bytes or symbols at once. platform.pxd says what each one does.
 *
 * x86 processors use SSE2. The others use plain 64-bit integers as vectors of 8 bytes (SWAR). */
#pragma once
#include <stdint.h>
#include <string.h>

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "The scanner reads several characters at once, and needs a little-endian machine."
#endif

#if defined(__SSE2__) || defined(_M_X64)
#include <emmintrin.h>

static inline __m128i load_16_bytes(const void *address) {
    return _mm_loadu_si128((const __m128i *)address);
}

static inline uint64_t non_ascii_mask(const char *bytes) {
    return (uint64_t)_mm_movemask_epi8(load_16_bytes(bytes));
}

static inline uint64_t ascii_above_mask(const char *bytes, char limit) {
    /* The comparison is signed, so bytes outside ASCII are below every limit. */
    return (uint64_t)_mm_movemask_epi8(_mm_cmpgt_epi8(load_16_bytes(bytes), _mm_set1_epi8(limit)));
}

static inline uint64_t equal_bytes_mask(const char *bytes, const char *others) {
    return (uint64_t)_mm_movemask_epi8(_mm_cmpeq_epi8(load_16_bytes(bytes), load_16_bytes(others)));
}

static inline uint64_t equal_symbols_mask(const uint16_t *symbols, uint16_t wanted) {
    __m128i first_eight = _mm_cmpeq_epi16(load_16_bytes(symbols), _mm_set1_epi16(wanted));
    __m128i last_eight = _mm_cmpeq_epi16(load_16_bytes(symbols + 8), _mm_set1_epi16(wanted));
    return (uint64_t)_mm_movemask_epi8(_mm_packs_epi16(first_eight, last_eight));
}

static inline void sum_masked_bytes(const char *bytes, const char *mask, uint64_t *sums) {
    __m128i first = _mm_and_si128(load_16_bytes(bytes), load_16_bytes(mask));
    __m128i second = _mm_and_si128(load_16_bytes(bytes + 16), load_16_bytes(mask + 16));
    __m128i third = _mm_and_si128(load_16_bytes(bytes + 32), load_16_bytes(mask + 32));
    _mm_storeu_si128((__m128i *)sums, _mm_add_epi64(_mm_add_epi64(first, second), third));
}

#else

#define ONE_IN_EACH_BYTE 0x0101010101010101ULL
#define TOP_BITS 0x8080808080808080ULL
#define LOW_SEVEN_BITS 0x7F7F7F7F7F7F7F7FULL

static inline uint64_t load_8_bytes(const void *address) {
    uint64_t bytes;
    memcpy(&bytes, address, 8);
    return bytes;
}

/* Return a mask of the top bit of each of 16 bytes. Multiplying gathers 8 bits in the top byte. */
static inline uint64_t gather_top_bits(uint64_t first_eight, uint64_t last_eight) {
    const uint64_t gather = 0x0002040810204081ULL;
    uint64_t low = (first_eight & TOP_BITS) * gather >> 56;
    uint64_t high = (last_eight & TOP_BITS) * gather >> 56;
    return low | high << 8;
}

/* Set the top bit of just the bytes that are 0. Adding 0x7F carries into it from any other bit. */
static inline uint64_t mark_zeros(uint64_t bytes) {
    return ~(((bytes & LOW_SEVEN_BITS) + LOW_SEVEN_BITS) | bytes);
}

/* Set the top bit of just the ASCII bytes above the limit, for which the sum carries into it. */
static inline uint64_t mark_ascii_above(uint64_t bytes, char limit) {
    return ((bytes & LOW_SEVEN_BITS) + ONE_IN_EACH_BYTE * (0x7F - limit)) & ~bytes;
}

static inline uint64_t non_ascii_mask(const char *bytes) {
    return gather_top_bits(load_8_bytes(bytes), load_8_bytes(bytes + 8));
}

static inline uint64_t ascii_above_mask(const char *bytes, char limit) {
    return gather_top_bits(mark_ascii_above(load_8_bytes(bytes), limit),
                           mark_ascii_above(load_8_bytes(bytes + 8), limit));
}

static inline uint64_t equal_bytes_mask(const char *bytes, const char *others) {
    return gather_top_bits(mark_zeros(load_8_bytes(bytes) ^ load_8_bytes(others)),
                           mark_zeros(load_8_bytes(bytes + 8) ^ load_8_bytes(others + 8)));
}

static inline uint64_t equal_symbols_mask(const uint16_t *symbols, uint16_t wanted) {
    uint64_t mask = 0;
    for (int index = 0; index < 16; index++) mask |= (uint64_t)(symbols[index] == wanted) << index;
    return mask;
}

static inline void sum_masked_bytes(const char *bytes, const char *mask, uint64_t *sums) {
    sums[0] = sums[1] = 0;
    for (int start = 0; start < 48; start += 16) {
        sums[0] += load_8_bytes(bytes + start) & load_8_bytes(mask + start);
        sums[1] += load_8_bytes(bytes + start + 8) & load_8_bytes(mask + start + 8);
    }
}

#endif
