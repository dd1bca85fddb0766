// The kernels for any processor.

#include "../maths.h"
#include "kernels.h"

#define KERNELS PLAIN_KERNELS
#define KERNELS_NAME "plain"
enum { BYTE_OFFSET = 0, TILE = 1 };

static ALWAYS_INLINE void panel_sums(const int8_t *panel, int inputs, Operand *const *operands, int count,
                                     int32_t sums[][PANEL]) {
    (void)count;
    int32_t wide[PANEL * QUAD] = {0};
    for (int run = 0; run < inputs; run += RUN, panel += RUN * PANEL) {
        // Repeating each quad of activations lets a compiler use 16-bit vectors.
        int16_t quads[RUN / QUAD][PANEL];
        for (int q = 0; q < RUN / QUAD; q++) {
            const uint8_t *bytes = operands[0]->bytes + run + q * QUAD;
            int16_t quad[QUAD] = {bytes[0], bytes[1], bytes[2], bytes[3]};
            for (int i = 0; i < PANEL; i += QUAD) memcpy(quads[q] + i, quad, sizeof quad);
        }
        for (int at = 0; at < PANEL * QUAD; at += PANEL) VECTORIZED for (int i = 0; i < PANEL; i++) {
                const int8_t *weight = panel + at + i;
                wide[at + i] +=
                    (int16_t)(weight[0] * quads[0][i] + weight[PANEL * QUAD] * quads[1][i] +
                              weight[2 * PANEL * QUAD] * quads[2][i] + weight[3 * PANEL * QUAD] * quads[3][i]);
            }
    }
    for (int i = 0; i < PANEL; i++) sums[0][i] = wide[4 * i] + wide[4 * i + 1] + wide[4 * i + 2] + wide[4 * i + 3];
}

#include "portable.h"
