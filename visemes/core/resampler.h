// A causal resampler, from any whole rate to SAMPLE_RATE. A step uses only input from before its end.

#pragma once

#include "kernels/kernels.h"

typedef struct {
    int rate, taps;
    int remainder;   // how far the next step starts past the last sample taken, in 1 / SAMPLE_RATE of a sample
    float *filters;  // [PHASES][taps]
    float *input;    // the `taps` samples before the step, then the step's own
} Resampler;

// The floats of zeroed memory that start_resampler needs.
size_t resampler_floats(int rate);
void start_resampler(Resampler *resampler, int rate, float *memory);

// The next step takes resampler_needs samples, which the caller writes to resampler_input.
static inline int resampler_needs(const Resampler *resampler) {
    return (resampler->remainder + STEP * resampler->rate) / SAMPLE_RATE;
}
static inline float *resampler_input(const Resampler *resampler) { return resampler->input + resampler->taps; }

void resample_step(Resampler *resampler, const Kernels *kernels, float output[STEP]);
