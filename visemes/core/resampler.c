#include "resampler.h"

#include "maths.h"

// The filter is a Kaiser-windowed sinc of 2 ms. It trails its input by half of that, which is not made up.
enum { FILTERS_A_SECOND = 500 };
static const double CUTOFF = 0.96, KAISER_BETA = 6;

static int taps_at(int rate) {
    return rate == SAMPLE_RATE ? 0 : PADDED((rate + FILTERS_A_SECOND - 1) / FILTERS_A_SECOND);
}

size_t resampler_floats(int rate) { return (size_t)((PHASES + 1) * taps_at(rate) + STEP * rate / SAMPLE_RATE + 1); }

// The Bessel function I0, from the square of its argument.
static double bessel(double square) {
    double term = 1, sum = 1;
    for (int k = 1; k < 18; k++) sum += term *= square / (4 * k * k);
    return sum;
}

static void design_filter(int rate, int taps, int phase, float *filter) {
    double band = CUTOFF * (rate > SAMPLE_RATE ? (double)SAMPLE_RATE / rate : 1), total = 0;
    for (int tap = 0; tap < taps; tap++) {
        double age = taps / 2 - 1 - tap + (double)phase / PHASES, edge = 2 * age / taps, x = age * band;
        double sinc = x == 0 ? 1 : sine(x / 2) / (PI * x);
        total += filter[tap] = (float)(sinc * bessel(KAISER_BETA * KAISER_BETA * (1 - edge * edge)));
    }
    for (int tap = 0; tap < taps; tap++) filter[tap] = (float)(filter[tap] / total);
}

void start_resampler(Resampler *resampler, int rate, float *memory) {
    int taps = taps_at(rate), spacing = SAMPLE_RATE;
    *resampler = (Resampler){.rate = rate, .taps = taps, .filters = memory, .input = memory + PHASES * taps};
    // Outputs fall only on multiples of the rates' greatest common divisor, so 48 kHz needs a single filter.
    for (int other = rate, rest; other; spacing = other, other = rest) rest = spacing % other;
    for (int part = 0, last = -1; part < SAMPLE_RATE; part += spacing) {
        int phase = part * PHASES / SAMPLE_RATE;
        if (phase != last) design_filter(rate, taps, phase, memory + phase * taps);
        last = phase;
    }
}

void resample_step(Resampler *resampler, const Kernels *kernels, float output[STEP]) {
    int taps = resampler->taps, rate = resampler->rate;
    if (!taps) {
        memcpy(output, resampler->input, STEP * sizeof(float));
        return;
    }
    // An output reads up to the last sample that is in by the output's end.
    kernels->resample(resampler->input, resampler->filters, taps, resampler->remainder + rate, rate, output);
    memmove(resampler->input, resampler->input + resampler_needs(resampler), (size_t)taps * sizeof(float));
    resampler->remainder = (resampler->remainder + STEP * rate) % SAMPLE_RATE;
}
