// The kernels for WebAssembly with 128-bit SIMD.

#include "kernels.h"

#if defined(__wasm_simd128__)
#include <wasm_simd128.h>

#define KERNELS WASM_KERNELS
#define KERNELS_NAME "wasm"
enum { BYTE_OFFSET = 0, TILE = 1, VECTORS = PANEL / 4 };

// There is no product of bytes. Shifts widen the even and the odd weights, which keeps each output in its own lane.
static ALWAYS_INLINE void panel_sums(const int8_t *panel, int inputs, Operand *const *operands, int count,
                                     int32_t sums[][PANEL]) {
    (void)count;
    v128_t wide[VECTORS] = {0};
    for (int input = 0; input < inputs; input += QUAD, panel += QUAD * PANEL) {
        v128_t quads = wasm_v128_load32_splat(operands[0]->bytes + input);
        v128_t even = wasm_v128_and(quads, wasm_i16x8_splat(0xff)), odd = wasm_u16x8_shr(quads, 8);
#pragma GCC unroll 8
        for (int v = 0; v < VECTORS; v++) {
            v128_t weights = wasm_v128_load(panel + 16 * v);
            v128_t first = wasm_i32x4_dot_i16x8(wasm_i16x8_shr(wasm_i16x8_shl(weights, 8), 8), even);
            v128_t second = wasm_i32x4_dot_i16x8(wasm_i16x8_shr(weights, 8), odd);
            wide[v] = wasm_i32x4_add(wide[v], wasm_i32x4_add(first, second));
        }
    }
    for (int v = 0; v < VECTORS; v++) wasm_v128_store(sums[0] + 4 * v, wide[v]);
}

#include "portable.h"
#endif
