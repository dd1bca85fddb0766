// The kernels for x86-64 with AVX-512 and its byte dot products (VNNI).

#include "kernels.h"

#if defined(__x86_64__)
#include <immintrin.h>
#include <math.h>
#include <string.h>

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,avx512f,avx512bw,avx512vl,avx512vnni"))), apply_to = function)
#else
#pragma GCC target("avx2,avx512f,avx512bw,avx512vl,avx512vnni")
#endif

#define KERNELS AVX512_KERNELS
#define KERNELS_NAME "avx512"
enum { BYTE_OFFSET = 0, TILE = 4, VECTORS = PANEL / 16 };

static ALWAYS_INLINE void panel_sums(const int8_t *panel, int inputs, Operand *const *operands, int count,
                                     int32_t sums[][PANEL]) {
    const __m512i *weights = (const __m512i *)panel;
    // Fewer operands split their sums over more registers, which hides the instruction's latency.
    int ways = TILE / count;
    __m512i parts[TILE][VECTORS] = {{{0}}};
    for (int run = 0; run < inputs; run += RUN)
#pragma GCC unroll 4
        for (int q = 0; q < RUN / QUAD; q++, weights += VECTORS)
            for (int n = 0; n < count; n++) {
                int32_t quad;
                memcpy(&quad, operands[n]->bytes + run + q * QUAD, QUAD);
                __m512i quads = _mm512_set1_epi32(quad), *part = parts[n * ways + q % ways];
                for (int v = 0; v < VECTORS; v++) part[v] = _mm512_dpbusd_epi32(part[v], quads, weights[v]);
            }
    for (int n = 0; n < count; n++)
        for (int v = 0; v < VECTORS; v++) {
            __m512i sum = parts[n * ways][v];
            for (int way = 1; way < ways; way++) sum = _mm512_add_epi32(sum, parts[n * ways + way][v]);
            _mm512_store_si512((__m512i *)sums[n] + v, sum);
        }
}

#include "portable.h"

#ifdef __clang__
#pragma clang attribute pop
#endif
#endif
