/* Memory in huge pages. platform.pxd says what each function does.
 *
 * A huge page is 2 MiB, where an ordinary one is 4 KiB. For a large table that is read at random,
 * that spares hundreds of page faults and most TLB misses. Only Linux is asked for huge pages. */
#pragma once
#include <stdlib.h>

/* AddressSanitizer guards only what malloc gave. GCC and Clang announce it in different ways. */
#if defined(__has_feature) && !defined(__SANITIZE_ADDRESS__)
#if __has_feature(address_sanitizer)
#define __SANITIZE_ADDRESS__ 1
#endif
#endif

#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__)
#include <sys/mman.h>

#define HUGE_PAGE_SIZE ((size_t)1 << 21)
/* A smaller allocation would waste most of its huge page. */
#define MIN_HUGE_ALLOCATION (HUGE_PAGE_SIZE / 4)

static inline size_t round_up_to_huge_page(size_t size) {
    return (size + HUGE_PAGE_SIZE - 1) & ~(HUGE_PAGE_SIZE - 1);
}

static inline void *allocate_pages(size_t size) {
    if (size < MIN_HUGE_ALLOCATION) return calloc(size, 1);
    size = round_up_to_huge_page(size);
    /* Huge pages must be aligned, so map one page too many and give back both ragged ends. */
    char *mapped = mmap(NULL, size + HUGE_PAGE_SIZE, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped == MAP_FAILED) return NULL;
    char *aligned = (char *)round_up_to_huge_page((size_t)mapped);
    size_t skipped = aligned - mapped;
    if (skipped > 0) munmap(mapped, skipped);
    munmap(aligned + size, HUGE_PAGE_SIZE - skipped);
    madvise(aligned, size, MADV_HUGEPAGE);
    return aligned;
}

static inline void free_pages(void *memory, size_t size) {
    if (size < MIN_HUGE_ALLOCATION) {
        free(memory);
    } else if (memory != NULL) {
        munmap(memory, round_up_to_huge_page(size));
    }
}

#else
#define allocate_pages(size) calloc((size), 1)
#define free_pages(memory, size) free(memory)
#endif

#if defined(HUGE_PAGE_SIZE) && defined(__GLIBC__)

static inline void reserve_heap(size_t size) {
    /* Freeing so large a block raises glibc's dynamic mmap threshold. From then on it takes smaller
     * blocks from the heap, and keeps them when they are freed. Without `volatile`, the compiler
     * would remove the pair of calls. */
    char *volatile block = malloc(size + HUGE_PAGE_SIZE);
    free(block);

    /* Grow the heap, and ask for huge pages in the new part. */
    block = malloc(size);
    if (block == NULL) return;
    size_t skipped = round_up_to_huge_page((size_t)block) - (size_t)block;
    madvise(block + skipped, size - HUGE_PAGE_SIZE, MADV_HUGEPAGE);

    /* Free all but the part before the first huge page, so that later blocks start in that page.
     * Nothing touches the part that stays allocated, so it takes no physical memory. */
    block = realloc(block, skipped + 1);
}

#else
#define reserve_heap(size) ((void)0)
#endif
