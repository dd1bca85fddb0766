// Log-mel frames, relative to their running mean.

#include "../maths.h"
#include "recognizer.h"

void start_filter_bank(FilterBank *bank, const float *window, const float *filters, int stride) {
    memset(bank, 0, sizeof *bank);
    memcpy(bank->window, window, sizeof bank->window);
    float *weights = bank->weights;
    for (int band = 0; band < BANDS; band++, filters += stride) {
        int first = 0, end = BINS;
        while (first < end && filters[first] == 0) first++;
        while (first < end && filters[end - 1] == 0) end--;
        memcpy(weights, filters + first, (size_t)(end - first) * sizeof(float));
        bank->first[band] = first;
        weights += bank->length[band] = PADDED(end - first);
    }
}

// A first difference comes before the window. It removes DC and levels the spectrum.
void band_amplitudes(const Kernels *kernels, const Fft *fft, const FilterBank *bank, float floor,
                     const float samples[WINDOW + 1], float amplitudes[BANDS]) {
    float differences[WINDOW], power[BINS + LANES];
    for (int i = 0; i < WINDOW; i++) differences[i] = samples[i + 1] - samples[i];
    kernels->power_spectrum(fft, differences, bank->window, WINDOW, power);
    memset(power + BINS, 0, LANES * sizeof(float));
    kernels->filter_bands(bank, power, floor, amplitudes);
}

// The mean is of amplitudes, so that speech outweighs the pauses between it.
void normalize(const Kernels *kernels, float keep, float mean[BANDS], float features[STEP_FEATURES]) {
    float *last = features + (STEP_FRAMES - 1) * BANDS;
    for (int band = 0; band < BANDS; band++) last[BANDS + band] = mean[band] += (1 - keep) * (last[band] - mean[band]);
    for (int frame = 0; frame < STEP_FRAMES; frame++)
        for (int band = 0; band < BANDS; band++) features[frame * BANDS + band] /= last[BANDS + band];
    kernels->logarithms(features, STEP_FEATURES);
}

void extract_features(FrontEnd *front_end, const VisemesModel *model, const float samples[STEP],
                      float features[STEP_FEATURES]) {
    enum { KEPT = WINDOW + 1 - HOP };
    for (int frame = 0; frame < STEP_FRAMES; frame++) {
        memmove(front_end->samples, front_end->samples + HOP, KEPT * sizeof(float));
        memcpy(front_end->samples + KEPT, samples + frame * HOP, HOP * sizeof(float));
        band_amplitudes(model->kernels, &model->fft, &model->filter_bank, model->tables.feature_floor,
                        front_end->samples, features + frame * BANDS);
    }
    normalize(model->kernels, model->tables.feature_keep, front_end->mean, features);
}
