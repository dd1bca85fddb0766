// The kernels for x86-64 with AVX2.

#include "kernels.h"

#if defined(__x86_64__)
#include <immintrin.h>
#include <math.h>
#include <string.h>

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2"))), apply_to = function)
#else
#pragma GCC target("avx2")
#endif

#define KERNELS AVX2_KERNELS
#define KERNELS_NAME "avx2"
enum { BYTE_OFFSET = 0, TILE = 2, VECTORS = PANEL / 8 };

static ALWAYS_INLINE void panel_sums(const int8_t *panel, int inputs, Operand *const *operands, int count,
                                     int32_t sums[][PANEL]) {
    const __m256i *weights = (const __m256i *)panel, ones = _mm256_set1_epi16(1);
    __m256i wide[TILE][VECTORS] = {{{0}}};
    for (int run = 0; run < inputs; run += RUN) {
        __m256i narrow[TILE][VECTORS] = {{{0}}};
#pragma GCC unroll 4
        for (int input = run; input < run + RUN; input += QUAD, weights += VECTORS)
            for (int n = 0; n < count; n++) {
                int32_t quad;
                memcpy(&quad, operands[n]->bytes + input, QUAD);
                __m256i quads = _mm256_set1_epi32(quad);
                for (int v = 0; v < VECTORS; v++)
                    narrow[n][v] = _mm256_add_epi16(narrow[n][v], _mm256_maddubs_epi16(quads, weights[v]));
            }
        for (int n = 0; n < count; n++)
            for (int v = 0; v < VECTORS; v++)
                wide[n][v] = _mm256_add_epi32(wide[n][v], _mm256_madd_epi16(narrow[n][v], ones));
    }
    for (int n = 0; n < count; n++)
        for (int v = 0; v < VECTORS; v++) _mm256_store_si256((__m256i *)sums[n] + v, wide[n][v]);
}

#include "portable.h"

#ifdef __clang__
#pragma clang attribute pop
#endif
#endif
