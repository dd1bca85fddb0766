// The kernels for 64-bit ARM, which always has NEON.

#include "kernels.h"

#if defined(__aarch64__)
#include <arm_neon.h>

#define KERNELS NEON_KERNELS
#define KERNELS_NAME "neon"
enum { BYTE_OFFSET = 128, TILE = 1, VECTORS = PANEL / 4 };

static ALWAYS_INLINE void panel_sums(const int8_t *panel, int inputs, Operand *const *operands, int count,
                                     int32_t sums[][PANEL]) {
    (void)count;
    // Each holds two halves of the sums of two outputs.
    int32x4_t low[VECTORS], high[VECTORS];
    for (int v = 0; v < VECTORS; v++) low[v] = high[v] = vdupq_n_s32(0);
    for (int run = 0; run < inputs; run += RUN, panel += RUN * PANEL) {
        uint32x4_t all = vreinterpretq_u32_u8(vld1q_u8(operands[0]->bytes + run));
        int8x16_t quads[] = {
            vreinterpretq_s8_u32(vdupq_laneq_u32(all, 0)),
            vreinterpretq_s8_u32(vdupq_laneq_u32(all, 1)),
            vreinterpretq_s8_u32(vdupq_laneq_u32(all, 2)),
            vreinterpretq_s8_u32(vdupq_laneq_u32(all, 3)),
        };
#pragma GCC unroll 8
        for (int v = 0; v < VECTORS; v++) {
            int16x8_t first = vdupq_n_s16(0), second = first;
            for (int q = 0; q < RUN / QUAD; q++) {
                int8x16_t weights = vld1q_s8(panel + q * QUAD * PANEL + 16 * v);
                first = vmlal_s8(first, vget_low_s8(weights), vget_low_s8(quads[q]));
                second = vmlal_high_s8(second, weights, quads[q]);
            }
            low[v] = vpadalq_s16(low[v], first);
            high[v] = vpadalq_s16(high[v], second);
        }
    }
    for (int v = 0; v < VECTORS; v++) vst1q_s32(sums[0] + 4 * v, vpaddq_s32(low[v], high[v]));
}

#include "portable.h"
#endif
