// The kernels in plain C, which each instruction set's file includes and so compiles for itself.
//
// That file first defines:
//   KERNELS, KERNELS_NAME  the table to define, and its name
//   BYTE_OFFSET            128 if it wants activations as signed bytes, otherwise 0
//   TILE                   how many operands it takes at once: 1, 2 or 4
//   panel_sums(panel, inputs, operands, count, sums)
//                          the integer products of one panel with `count` operands, a power of 2 up to TILE

#include "../maths.h"
#include "fft.h"

// Floats as integers of the same order, since compilers vectorize the maximum of integers but not that of floats.
static inline int32_t ordered(float value) {
    uint32_t bits = bits_of(value);
    return (int32_t)(bits ^ ((0 - (bits >> 31)) >> 1));
}

static inline float from_ordered(int32_t order) { return from_bits((uint32_t)ordered(from_bits((uint32_t)order))); }

static inline int32_t top_order(const float *values, int count) {
    int32_t top = INT32_MIN;
    for (int i = 0; i < count; i++) top = ordered(values[i]) > top ? ordered(values[i]) : top;
    return top;
}

// The bytes span the values and 0, as in ONNX's DynamicQuantizeLinear.
static void quantize(const float *restrict values, int count, Operand *restrict operand) {
    int32_t least = 0, most = 0;
    for (int i = 0; i < count; i++) {
        int32_t order = ordered(values[i]);
        least = order < least ? order : least;
        most = order > most ? order : most;
    }
    float low = from_ordered(least), range = maximum(from_ordered(most) - low, 1e-10f), gain = 255 / range;
    float zero = (clamp(-low * gain, 0, 255) + ROUNDER) - ROUNDER;
    for (int i = 0; i < count; i++)
        operand->bytes[i] = (uint8_t)(bits_of(clamp(values[i] * gain + zero, 0, 255) + ROUNDER) - BYTE_OFFSET);
    operand->scale = range / 255;
    operand->zero = (int32_t)zero - BYTE_OFFSET;
}

static ALWAYS_INLINE void multiply_tile(const Layer *layer, int first, Operand *const *operands, int count) {
    _Alignas(64) int32_t sums[TILE][PANEL];
    panel_sums(layer->weights + (size_t)first * (size_t)layer->inputs, layer->inputs, operands, count, sums);
    for (int n = 0; n < count; n++) {
        _Alignas(64) float results[PANEL];
        float *output = operands[n]->output + first, scale = operands[n]->scale;
        const float *added = layer->biases ? layer->biases + first : output, *scales = layer->scales + first;
        const int32_t *weight_sums = layer->sums + first, zero = operands[n]->zero;
        for (int i = 0; i < PANEL; i++)
            results[i] = added[i] + (float)(sums[n][i] - zero * weight_sums[i]) * (scale * scales[i]);
        memcpy(output, results, sizeof results);
    }
}

static void multiply(const Layer *layer, Operand *const *operands, int count) {
    for (int first = 0; first < layer->outputs; first += PANEL) {
        int n = 0;
        for (; n + TILE <= count; n += TILE) multiply_tile(layer, first, operands + n, TILE);
        for (; TILE > 2 && n + 2 <= count; n += 2) multiply_tile(layer, first, operands + n, 2);
        if (n < count) multiply_tile(layer, first, operands + n, 1);
    }
}

static inline float sum_of(const float *values, int count) {
    float lanes[LANES] = {0};
    for (int i = 0; i < count; i += LANES)
        VECTORIZED for (int lane = 0; lane < LANES; lane++) lanes[lane] += values[i + lane];
    return sum_lanes(lanes);
}

static void layer_norm(const float *restrict values, const float *restrict gains, const float *restrict biases,
                       float *restrict normed) {
    float mean = sum_of(values, WIDTH) / WIDTH;
    for (int i = 0; i < WIDTH; i++) normed[i] = values[i] - mean;
    float scale = 1 / sqrtf(dot(normed, normed, WIDTH) / WIDTH + 1e-5f);
    for (int i = 0; i < WIDTH; i++) normed[i] = normed[i] * scale * gains[i] + biases[i];
}

static void lstm_cell(const float *restrict gates, float *restrict cell, float *restrict output,
                      float *restrict residual) {
    for (int i = 0; i < WIDTH; i++)
        cell[i] =
            sigmoid(gates[2 * WIDTH + i]) * cell[i] + sigmoid(gates[i]) * hyperbolic_tangent(gates[3 * WIDTH + i]);
    for (int i = 0; i < WIDTH; i++) {
        output[i] = sigmoid(gates[WIDTH + i]) * hyperbolic_tangent(cell[i]);
        residual[i] += output[i];
    }
}

static void softmax(const float *restrict logits, int count, float *restrict probabilities) {
    float top = from_ordered(top_order(logits, count));
    for (int i = 0; i < count; i++) probabilities[i] = exponential(logits[i] - top);
    float scale = 1 / sum_of(probabilities, count);
    for (int i = 0; i < count; i++) probabilities[i] *= scale;
}

static void filter_bands(const FilterBank *restrict bank, const float *restrict power, float floor,
                         float *restrict amplitudes) {
    const float *weights = bank->weights;
    for (int band = 0; band < BANDS; weights += bank->length[band++])
        amplitudes[band] = dot(power + bank->first[band], weights, bank->length[band]);
    for (int band = 0; band < BANDS; band++) amplitudes[band] = sqrtf(amplitudes[band] + floor);
}

static void logarithms(float *values, int count) {
    for (int i = 0; i < count; i++) values[i] = logarithm(values[i]);
}

static void resample(const float *input, const float *filters, int taps, int start, int rate, float *output) {
    for (unsigned n = 0, position = (unsigned)start; n < STEP; n++, position += (unsigned)rate) {
        int phase = (int)(position % SAMPLE_RATE * PHASES / SAMPLE_RATE);
        output[n] = dot(input + position / SAMPLE_RATE, filters + phase * taps, taps);
    }
}

static void dots(const float *rows, int stride, int count, const float *vector, int width, float *products) {
    for (int i = 0; i < count; i++) products[i] = dot(rows + i * stride, vector, width);
}

// A fixed `width` keeps the sum in registers.
static ALWAYS_INLINE void mix_columns(const float *rows, int stride, int count, const float *weights, int width,
                                      float *sum) {
    float held[8 * LANES];
    for (int column = 0; column < width; column++) held[column] = sum[column];
    for (int i = 0; i < count; i++, rows += stride) {
        if (!bits_of(weights[i])) continue;
        for (int column = 0; column < width; column++) held[column] += weights[i] * rows[column];
    }
    for (int column = 0; column < width; column++) sum[column] = held[column];
}

static void mix(const float *rows, int stride, int count, const float *weights, int width, float *sum) {
    int at = 0;
    for (; at + 8 * LANES <= width; at += 8 * LANES)
        mix_columns(rows + at, stride, count, weights, 8 * LANES, sum + at);
    for (; at + 4 * LANES <= width; at += 4 * LANES)
        mix_columns(rows + at, stride, count, weights, 4 * LANES, sum + at);
    for (; at < width; at += LANES) mix_columns(rows + at, stride, count, weights, LANES, sum + at);
}

static int first_maximum(const float *values, int count) {
    int32_t top = top_order(values, count), first = count;
    for (int i = 0; i < count; i++) {
        int32_t index = ordered(values[i]) == top ? i : count;
        first = index < first ? index : first;
    }
    return first;
}

const Kernels KERNELS = {
    .name = KERNELS_NAME,
    .quantize = quantize,
    .multiply = multiply,
    .layer_norm = layer_norm,
    .lstm_cell = lstm_cell,
    .softmax = softmax,
    .power_spectrum = power_spectrum,
    .filter_bands = filter_bands,
    .logarithms = logarithms,
    .resample = resample,
    .dots = dots,
    .mix = mix,
    .argmax = first_maximum,
};
