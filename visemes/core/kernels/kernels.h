// The inner loops, compiled once for each instruction set. Every set gives the same bits.

#pragma once

#include "../sizes.h"

#ifdef __GNUC__
#define ALWAYS_INLINE inline __attribute__((always_inline))
#else
#define ALWAYS_INLINE inline
#endif

// Weights are stored in panels of PANEL outputs, as [inputs / QUAD][PANEL][QUAD].
//
// A run of RUN inputs has two groups of eight weights for each output: the first two of each quad, and the last two.
// A group's positive weights sum to at most GROUP_LIMIT, and so do the magnitudes of its negative ones. Its products
// with unsigned bytes therefore fit in 16 bits, and kernels widen only once a run.
enum { PANEL = 32, QUAD = 4, RUN = 16, GROUP_LIMIT = 128, MAX_INPUTS = 2 * WIDTH };

typedef struct {
    int inputs, outputs;    // multiples of RUN and of PANEL
    const int8_t *weights;  // in panels
    const int32_t *sums;    // of each output's weights
    const float *scales;    // of each output's weights
    const float *biases;    // NULL where the product is added to what the output holds
} Layer;

// One vector on its way through a layer. Its numbers are scale * (bytes - zero).
typedef struct {
    _Alignas(64) uint8_t bytes[MAX_INPUTS];
    float scale;
    int32_t zero;
    float *output;
} Operand;

// Twiddle factors. The first table has exp(-pi i j / half) at half + j, and the second exp(-pi i j / (BINS - 1)) at j.
typedef struct {
    float pass_cosines[FFT_SIZE / 2], pass_sines[FFT_SIZE / 2];
    float cosines[PADDED(BINS)], sines[PADDED(BINS)];
} Fft;

// The weights of all bands lie end to end. Each band's start at bin `first`, and fill whole groups of lanes.
typedef struct {
    float window[WINDOW];
    int first[BANDS], length[BANDS];
    float weights[BANDS * PADDED(BINS)];
} FilterBank;

enum { PHASES = 256 };

// Counts and widths are multiples of LANES, except for the counts of rows.
typedef struct {
    const char *name;

    void (*quantize)(const float *values, int count, Operand *operand);
    // The operands share one pass over the weights.
    void (*multiply)(const Layer *layer, Operand *const *operands, int count);
    void (*layer_norm)(const float *values, const float *gains, const float *biases, float *normed);
    // The gates are input, output, forget and candidate, as in ONNX. The output is also added to `residual`.
    void (*lstm_cell)(const float *gates, float *cell, float *output, float *residual);
    void (*softmax)(const float *logits, int count, float *probabilities);

    // `count` is at most FFT_SIZE. Writes BINS numbers.
    void (*power_spectrum)(const Fft *fft, const float *samples, const float *window, int count, float *power);
    // `power` has LANES zeros after its BINS numbers.
    void (*filter_bands)(const FilterBank *bank, const float *power, float floor, float *amplitudes);
    void (*logarithms)(float *values, int count);
    // Output n of the STEP lies at input position (start + n * rate) / SAMPLE_RATE.
    void (*resample)(const float *input, const float *filters, int taps, int start, int rate, float *output);

    // products[i] = dot(rows + i * stride, vector)
    void (*dots)(const float *rows, int stride, int count, const float *vector, int width, float *products);
    // sum += weights[i] * (rows + i * stride), for each i
    void (*mix)(const float *rows, int stride, int count, const float *weights, int width, float *sum);
    int (*argmax)(const float *values, int count);
} Kernels;

// Those that this processor can run, fastest first, and then NULL.
const Kernels *usable_kernels(int index);

void start_fft(Fft *fft);
