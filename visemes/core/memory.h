// Zeroed memory that starts on a cache line. C11's aligned_alloc is missing on Windows.

#pragma once

#include <stdint.h>
#include <stdlib.h>

enum { CACHE_LINE = 64 };

// The byte before the block holds its distance from the start of the allocation.
static inline void *allocate(size_t size) {
    uint8_t *start = calloc(size + CACHE_LINE, 1);
    if (!start) return NULL;
    uint8_t *block = start + (CACHE_LINE - (uintptr_t)start % CACHE_LINE);
    block[-1] = (uint8_t)(block - start);
    return block;
}

static inline void release(void *block) {
    if (block) free((uint8_t *)block - ((uint8_t *)block)[-1]);
}
