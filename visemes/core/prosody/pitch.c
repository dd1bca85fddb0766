// Pitch and energy. visemes/engine/stages/pitch.py explains the method and its tables.

#include "../maths.h"
#include "prosody.h"

enum { DECIMATION = HOP / BAND_HOP, BAND_RATE = SAMPLE_RATE / DECIMATION, ANCHOR_FRAMES = 8, FORGETTING_FRAMES = 100 };
static const float SURE_CORRELATION = 0.8f, SILENT_DB = -100;

void start_pitch_tracker(PitchTracker *tracker, int lookahead) {
    int used = lookahead < 1 ? 1 : lookahead > LOOKAHEADS ? LOOKAHEADS : lookahead;
    int band_ahead = used == 1 ? BAND_HOP : (used * HOP - BAND_DELAY) / DECIMATION;
    *tracker = (PitchTracker){
        .windows = used - 1,
        .input_length = ENERGY_WINDOW / 2 + band_ahead * DECIMATION + BAND_DELAY,
        .segment_length = SEGMENT / 2 + band_ahead,
        .wait = lookahead > used ? lookahead - used : 0,
    };
    for (int i = 0; i < tracker->wait; i++) tracker->waiting[i].energy = SILENT_DB;
    start_voicing(&tracker->voicing);
}

static void take_hop(PitchTracker *tracker, const VisemesModel *model, const float *samples) {
    // Starting from zeros would turn a DC offset into a thump.
    for (int i = 0; !tracker->started && i < tracker->input_length; i++) tracker->input[i] = samples[0];
    tracker->started = 1;
    int kept = tracker->input_length - HOP;
    memmove(tracker->input, tracker->input + HOP, (size_t)kept * sizeof(float));
    memcpy(tracker->input + kept, samples, HOP * sizeof(float));

    const float *oldest = tracker->input + kept + DECIMATION - BAND_TAPS;
    kept = tracker->segment_length - BAND_HOP;
    memmove(tracker->segment, tracker->segment + BAND_HOP, (size_t)kept * sizeof(float));
    model->kernels->dots(oldest, DECIMATION, BAND_HOP, model->tables.pitch_band_taps, PADDED(BAND_TAPS),
                         tracker->segment + kept);
}

static void measure_powers(const PitchTracker *tracker, const VisemesModel *model, Periodicity *periodicity) {
    const Tables *tables = &model->tables;
    const float *energy_window = tables->pitch_energy_windows[tracker->windows];
    float squares[ENERGY_WINDOW], offset;
    for (int i = 0; i < SEGMENT; i++) squares[i] = tracker->segment[i] * tracker->segment[i];
    model->kernels->dots(squares, 0, 1, tables->pitch_centre_window, SEGMENT, &periodicity->centre_power);
    model->kernels->dots(squares, 0, 1, tables->pitch_windows[tracker->windows], SEGMENT, &periodicity->window_power);
    model->kernels->dots(tracker->input, 0, 1, energy_window, ENERGY_WINDOW, &offset);
    for (int i = 0; i < ENERGY_WINDOW; i++) squares[i] = (tracker->input[i] - offset) * (tracker->input[i] - offset);
    model->kernels->dots(squares, 0, 1, energy_window, ENERGY_WINDOW, &periodicity->full_power);
}

static void score_candidates(const PitchTracker *tracker, const VisemesModel *model, float *correlations,
                             float *combs) {
    const Tables *tables = &model->tables;
    float power[BINS], amplitudes[PADDED(PITCH_BINS)] = {0}, shares[PITCH_BINS], lanes[LANES] = {0};
    model->kernels->power_spectrum(&model->fft, tracker->segment, tables->pitch_windows[tracker->windows], SEGMENT,
                                   power);
    for (int i = 0; i < PITCH_BINS; i++)
        amplitudes[i] = sqrtf(power[FIRST_PITCH_BIN + PITCH_BIN_STEP * i]) * tables->pitch_gains[i] + 1e-10f;
    for (int i = 0; i < PADDED(PITCH_BINS); i += LANES) add_scaled(lanes, amplitudes + i, 1, LANES);
    float total = sum_lanes(lanes), total_power = dot(amplitudes, amplitudes, PADDED(PITCH_BINS));

    for (int i = 0; i < PITCH_BINS; i++) shares[i] = amplitudes[i] * amplitudes[i] / total_power;
    model->kernels->mix((const float *)tables->pitch_cosines, CANDIDATES, PITCH_BINS, shares, CANDIDATES, correlations);
    for (int i = 0; i < CANDIDATES; i++) correlations[i] /= tables->pitch_tapers[tracker->windows][i];
    for (int i = 0; i < PITCH_BINS; i++) shares[i] = sqrtf(amplitudes[i] / total);
    model->kernels->mix((const float *)tables->pitch_combs, CANDIDATES, PITCH_BINS, shares, CANDIDATES, combs);
}

// The top of a parabola through the candidate and its neighbours, if it is near.
static void refine(const float *periods, const float *correlations, int chosen, Periodicity *periodicity) {
    float period = periods[chosen], height = correlations[chosen];
    if (chosen > 0 && chosen < CANDIDATES - 1) {
        float slope = correlations[chosen + 1] - correlations[chosen - 1];
        float bend = 2 * height - correlations[chosen - 1] - correlations[chosen + 1];
        if (fabsf(slope) < 3 * bend) {
            float shift = slope / (2 * bend);
            period += shift * (periods[chosen + 1] - periods[chosen - 1]) / 2;
            height += shift * slope / 4;
        }
    }
    periodicity->pitch = BAND_RATE / maximum(period, 1);
    periodicity->correlation = minimum(height, 1);
}

// Favours candidates near an anchor, which is the mean of recent clear frames. The anchor is updated from each frame's
// best candidate before that bias, so that an octave error does not persist.
static float choose_pitch(PitchTracker *tracker, const VisemesModel *model, Periodicity *periodicity) {
    const Tables *tables = &model->tables;
    float correlations[CANDIDATES] = {0}, combs[CANDIDATES] = {0}, scores[CANDIDATES];
    score_candidates(tracker, model, correlations, combs);
    for (int i = 0; i < CANDIDATES; i++) scores[i] = combs[i] + tables->pitch_correlation_weight * correlations[i];
    int best = model->kernels->argmax(scores, CANDIDATES);
    // After this long without a clear frame, the next voice may be someone else's.
    if (tracker->anchor_frames && ++tracker->anchor_age == FORGETTING_FRAMES) tracker->anchor_frames = 0;
    if (tracker->anchor_frames)
        add_scaled(scores, tables->pitch_leap_costs[(int)(tracker->anchor + 0.5f)], -1, CANDIDATES);
    int chosen = model->kernels->argmax(scores, CANDIDATES);
    refine(tables->pitch_periods, correlations, chosen, periodicity);
    periodicity->comb = combs[chosen];
    // The highest candidate wins only where the true peak lies above the range, so that frame counts as unvoiced.
    if (!is_voiced(&tracker->voicing, periodicity) || chosen == 0) return 0;
    if (correlations[best] > SURE_CORRELATION) {
        tracker->anchor_age = 0;
        tracker->anchor_frames += tracker->anchor_frames < ANCHOR_FRAMES;
        tracker->anchor += ((float)best - tracker->anchor) / (float)tracker->anchor_frames;
    }
    return periodicity->pitch;
}

Prosody track_pitch(PitchTracker *tracker, const VisemesModel *model, const float samples[HOP]) {
    Periodicity periodicity;
    take_hop(tracker, model, samples);
    measure_powers(tracker, model, &periodicity);
    Prosody newest = {choose_pitch(tracker, model, &periodicity), maximum(decibels(periodicity.full_power), SILENT_DB)};
    if (!tracker->wait) return newest;
    // The windows gain nothing from a longer lookahead, so the result waits for the rest of it.
    Prosody due = tracker->waiting[tracker->next];
    tracker->waiting[tracker->next] = newest;
    tracker->next = (tracker->next + 1) % tracker->wait;
    return due;
}
