// Speech to the cues of its style.
//
// For each class of phones the cues are its cepstra, energy, voicing, spectral flux and log duration. Then come the
// mean, spread and movement of pitch, and the spread of energy. Profiles store them in this order.

#include "style.h"

enum { ENERGY = CEPSTRA, VOICING, FLUX, DURATION };
enum { PITCH = SOUND_CLASSES * CLASS_CUES, PITCH_SPREAD, PITCH_MOVE, ENERGY_SPREAD };
// A phone's duration weighs as much as this many frames. A leap of more semitones in one frame is a tracking error.
enum { TYPICAL_RUN = 8, LARGEST_MOVE = 3, LONGEST_RUN = 100 * FPS, NOT_SPEECH = -1 };

void start_cue_tracker(CueTracker *tracker, int delay) {
    memset(tracker, 0, sizeof *tracker);
    tracker->lag = delay > STEP_FRAMES ? delay - STEP_FRAMES : 0;
}

static void count_cues(CueTracker *restrict tracker, int first, const float *restrict values, int count, float weight) {
    for (int i = 0; i < count; i++) {
        tracker->recent.sums[first + i] += weight * values[i];
        tracker->recent.weights[first + i] += weight;
        tracker->overall.sums[first + i] += weight * values[i];
        tracker->overall.weights[first + i] += weight;
    }
}

static void count_cue(CueTracker *tracker, int cue, float value, float weight) {
    count_cues(tracker, cue, &value, 1, weight);
}

static void fade(CueTotals *totals, double keep) {
    if (totals->weights[ENERGY_SPREAD] < 0.01) keep = 0;
    for (int cue = 0; cue < CUES; cue++) {
        totals->sums[cue] *= keep;
        totals->weights[cue] *= keep;
    }
}

// Stores the newest frame's cepstra and flux, and returns those of the frame that is being animated.
static const float *delayed_spectrum(CueTracker *tracker, const VisemesModel *model,
                                     const float features[STEP_FEATURES], int frame) {
    const float *relative = features + frame * BANDS, *mean = features + STEP_FRAMES * BANDS;
    tracker->newest = (tracker->newest + 1) % OFFLINE_DELAY;
    float *newest = tracker->spectra[tracker->newest], flux[LANES] = {0};
    for (int first = 0; first < BANDS; first += LANES)
        for (int lane = 0; lane < LANES; lane++) {
            float level = relative[first + lane] + mean[first + lane];
            flux[lane] += fabsf(level - tracker->bands[first + lane]);
            tracker->bands[first + lane] = level;
        }
    model->kernels->dots((const float *)model->tables.style_cosines, BANDS, CEPSTRA, tracker->bands, BANDS, newest);
    newest[CEPSTRA] = minimum(sum_lanes(flux) / BANDS, 1);
    return tracker->spectra[(tracker->newest + OFFLINE_DELAY - tracker->lag) % OFFLINE_DELAY];
}

static void count_duration(CueTracker *tracker, int sound_class) {
    if (sound_class != tracker->sound_class) {
        if (tracker->run > 1 && tracker->sound_class != NOT_SPEECH)
            count_cue(tracker, tracker->sound_class * CLASS_CUES + DURATION, logarithm((float)tracker->run),
                      TYPICAL_RUN);
        tracker->sound_class = sound_class;
        tracker->run = 0;
    }
    tracker->run += tracker->run < LONGEST_RUN;
}

float track_cues(CueTracker *tracker, const VisemesModel *model, const float features[STEP_FEATURES], int frame,
                 const Posterior *row, Prosody prosody) {
    const Tables *tables = &model->tables;
    const float *spectrum = delayed_spectrum(tracker, model, features, frame);
    float shares[SOUND_CLASSES], speech = 0;
    model->kernels->dots((const float *)tables->style_classes, MAX_PHONES, SOUND_CLASSES, row->phones,
                         model->phone_width, shares);
    for (int i = 0; i < SOUND_CLASSES; i++) speech += shares[i];
    int speaking = speech > 0.5f && prosody.energy > tables->style_quietest, voiced = prosody.pitch > 0;
    float tone = voiced ? semitones(prosody.pitch) : NAN, move = fabsf(tone - tracker->semitones);
    tracker->semitones = tone;
    count_duration(tracker, speaking ? argmax(shares, SOUND_CLASSES) : NOT_SPEECH);
    if (!speaking) {
        if ((float)tracker->run > tables->style_held_frames) fade(&tracker->recent, tables->style_fading);
        return 0;
    }
    fade(&tracker->recent, tables->style_keep);
    float values[DURATION] = {[ENERGY] = prosody.energy, [VOICING] = (float)voiced, [FLUX] = spectrum[CEPSTRA]};
    memcpy(values, spectrum, CEPSTRA * sizeof(float));
    for (int i = 0; i < SOUND_CLASSES; i++) count_cues(tracker, i * CLASS_CUES, values, DURATION, shares[i]);
    count_cue(tracker, ENERGY_SPREAD, prosody.energy * prosody.energy, speech);
    if (voiced) count_cues(tracker, PITCH, (float[]){tone, tone * tone}, 2, speech);
    if (move < LARGEST_MOVE) count_cue(tracker, PITCH_MOVE, move, speech);
    return speech;
}

void skip_cues(CueTracker *tracker, const VisemesModel *model, const float features[STEP_FEATURES], int frame) {
    delayed_spectrum(tracker, model, features, frame);
}

static double spread(const CueTotals *totals, int squares, double sum) {
    double weight = totals->weights[squares], mean = sum / weight;
    double variance = totals->sums[squares] / weight - mean * mean;
    return variance > 0 ? sqrt(variance) : 0;
}

float measure_cues(const CueTotals *totals, const float usual[CUES], float cues[CUES]) {
    double energy = 0;
    for (int i = 0; i < SOUND_CLASSES; i++) energy += totals->sums[i * CLASS_CUES + ENERGY];
    for (int cue = 0; cue < CUES; cue++) {
        double weight = totals->weights[cue], value = usual[cue];
        if (weight > 0.01)
            value = cue == PITCH_SPREAD    ? spread(totals, cue, totals->sums[PITCH])
                    : cue == ENERGY_SPREAD ? spread(totals, cue, energy)
                                           : totals->sums[cue] / weight;
        // A cue that was hardly heard, such as the pitch of a whisper, stays at its usual value.
        cues[cue] = (float)(usual[cue] + (value - usual[cue]) * weight * weight / (weight * weight + 1));
    }
    return (float)totals->weights[ENERGY_SPREAD];
}
