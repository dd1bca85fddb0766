// Arithmetic that gives the same bits on every processor.
//
// The network rounds its activations to 8 bits, which can turn a difference in the last place into another phone.
// So sums have a fixed order, and these functions replace those of libm, whose rounding varies. The loops are
// written so that a compiler can vectorize them.

#pragma once

#include <math.h>
#include <stdint.h>
#include <string.h>

#include "sizes.h"

#define PI 3.14159265358979323846

// Clang would unroll a short loop first, and then vectorize only parts of it.
#if defined(__clang__) && defined(__OPTIMIZE__)
#define VECTORIZED _Pragma("clang loop unroll(disable)")
#else
#define VECTORIZED
#endif

static inline float minimum(float a, float b) { return a < b ? a : b; }
static inline float maximum(float a, float b) { return a > b ? a : b; }

// NaN becomes `low`.
static inline float clamp(float value, float low, float high) { return minimum(maximum(value, low), high); }

static inline float sum_lanes(const float *lanes) {
    return ((lanes[0] + lanes[4]) + (lanes[2] + lanes[6])) + ((lanes[1] + lanes[5]) + (lanes[3] + lanes[7]));
}

// `count` is a multiple of LANES.
static inline float dot(const float *a, const float *b, int count) {
    float lanes[LANES] = {0};
    for (int i = 0; i < count; i += LANES)
        VECTORIZED for (int lane = 0; lane < LANES; lane++) lanes[lane] += a[i + lane] * b[i + lane];
    return sum_lanes(lanes);
}

static inline void add_scaled(float *restrict sum, const float *restrict row, float scale, int count) {
    for (int i = 0; i < count; i++) sum[i] += scale * row[i];
}

static inline int argmax(const float *values, int count) {
    int best = 0;
    float top = values[0];
    for (int i = 1; i < count; i++)
        if (values[i] > top) top = values[best = i];
    return best;
}

// One step of a low-pass filter. It snaps to the target when close, since a value that decays toward 0 would become
// denormal, which is slow.
static inline float approach(float value, float target, float keep) {
    float gap = (value - target) * keep;
    return target + (fabsf(gap) > 1e-6f ? gap : 0);
}

static inline uint32_t bits_of(float value) {
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline float from_bits(uint32_t bits) {
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

// Adding this to a small float leaves the nearest whole number in the low bits of the sum.
#define ROUNDER 12582912.0f

// The relative error is under 1e-5. The argument stops at -40 and 40, so that products stay clear of denormals.
static inline float exponential(float x) {
    x = clamp(x, -40, 40);
    float rounded = x * 1.44269504f + ROUNDER, r = x - (rounded - ROUNDER) * 0.693147181f;
    float series = 1 + r * (1 + r * (1 / 2.0f + r * (1 / 6.0f + r * (1 / 24.0f + r * (1 / 120.0f)))));
    return series * from_bits((bits_of(rounded) + 127) << 23);
}

// Of a positive number, by the series of atanh on a mantissa between the square roots of 1/2 and 2.
static inline float logarithm(float x) {
    uint32_t root_half = 0x3f3504f3, shifted = bits_of(x) + (0x3f800000 - root_half);
    float mantissa = from_bits((shifted & 0x7fffff) + root_half), s = (mantissa - 1) / (mantissa + 1), s2 = s * s;
    float series = s * (2 + s2 * (2 / 3.0f + s2 * (2 / 5.0f + s2 * (2 / 7.0f))));
    return (float)((int32_t)(shifted >> 23) - 127) * 0.693147181f + series;
}

static inline float octaves(float ratio) { return logarithm(ratio) * 1.44269504f; }
static inline float semitones(float pitch) { return 12 * octaves(pitch / 100); }
static inline float decibels(float power) { return 4.34294482f * logarithm(power + 1e-10f); }

// Lambert's continued fraction. The error is under 1e-4, and the result stays inside -1 to 1.
static inline float hyperbolic_tangent(float x) {
    x = clamp(x, -4.8f, 4.8f);
    float x2 = x * x;
    return x * (135135 + x2 * (17325 + x2 * (378 + x2))) / (135135 + x2 * (62370 + x2 * (3150 + x2 * 28)));
}

static inline float sigmoid(float x) { return 0.5f + 0.5f * hyperbolic_tangent(0.5f * x); }

// The angle is in turns. This is slow, and meant for making tables.
static inline double sine(double turns) {
    double x = 2 * PI * (turns - floor(turns + 0.5)), term = x, sum = x;
    for (int n = 2; n < 26; n += 2) sum += term *= -x * x / (n * (n + 1));
    return sum;
}

static inline double cosine(double turns) { return sine(turns + 0.25); }
