// The kernels for any processor.

#include "kernels.h"

#define KERNELS PLAIN_KERNELS
#define KERNELS_NAME "plain"
enum { BYTE_OFFSET = 0, TILE = 1 };

static ALWAYS_INLINE void panel_sums(const int8_t *panel, int inputs, Operand *const *operands, int count,
                                     int32_t sums[][PANEL]) {
    (void)count;
    int32_t wide[PANEL * QUAD] = {0};
    for (int run = 0; run < inputs; run += RUN) {
        int16_t narrow[PANEL * QUAD] = {0};
        for (int input = run; input < run + RUN; input += QUAD, panel += PANEL * QUAD) {
            // Repeating the quad lets a compiler use 16-bit vectors.
            int16_t quads[RUN];
            for (int i = 0; i < RUN; i++) quads[i] = operands[0]->bytes[input + i % QUAD];
            for (int at = 0; at < PANEL * QUAD; at += RUN)
                for (int i = 0; i < RUN; i++) narrow[at + i] = (int16_t)(narrow[at + i] + panel[at + i] * quads[i]);
        }
        for (int i = 0; i < PANEL * QUAD; i++) wide[i] += narrow[i];
    }
    for (int i = 0; i < PANEL; i++) sums[0][i] = wide[4 * i] + wide[4 * i + 1] + wide[4 * i + 2] + wide[4 * i + 3];
}

#include "portable.h"
