// The mouth's passes, in order: coarticulation, smoothing, closures, breaths, shapes.

#include "mouth.h"

#include "../maths.h"

enum { AT_REST = ARTICULATORS + SILENCE };

// From 0 at the first end to 1 at the second.
static float ramp(float value, const float ends[2]) {
    return clamp((value - ends[0]) / maximum(ends[1] - ends[0], 0.01f), 0, 1);
}

void start_mouth(Mouth *mouth) { *mouth = (Mouth){.channels[AT_REST] = 1, .amplitude = 1}; }

// Smoothing hides each step's revisions. In a pause nothing drives the lips, so they relax more slowly.
static void follow_targets(Mouth *mouth, const Tables *tables, const float *targets) {
    for (int i = 0; i < CHANNELS; i++) {
        float speaking = tables->articulation_keeps[0][i], resting = tables->articulation_keeps[1][i];
        float pause = targets[i] < mouth->channels[i] ? targets[AT_REST] : 0;
        mouth->channels[i] = approach(mouth->channels[i], targets[i], speaking + pause * (resting - speaking));
    }
}

// The recognizer also detects breaths that are too faint to hear. Those open the jaw only a little.
static void follow_breath(Mouth *mouth, const Tables *tables, const MouthCues *cues) {
    float likely = ramp(cues->decision->breath, tables->breath_probabilities) * clamp(1 - cues->decision->speech, 0, 1);
    float audible = ramp(cues->energy, tables->breath_levels);
    float jaw = tables->breath_jaws[0] + audible * (tables->breath_jaws[1] - tables->breath_jaws[0]);
    mouth->breath_jaw = approach(mouth->breath_jaw, likely * jaw, tables->breath_keep);
}

// `row` is the frame's own.
static void follow_closures(Mouth *mouth, const Tables *tables, const Posterior *row) {
    for (int closure = 0; closure < CLOSURES; closure++) {
        float doubtful = tables->closure_doubtful[closure], gain = 1 / (tables->closure_sure[closure] - doubtful);
        float sureness[EASING], before = 0, wanted = 0;
        for (int i = 0; i < EASING; i++)
            sureness[i] = clamp((row[i - EASING_BEHIND].closures[closure] - doubtful) * gain, 0, 1);
        for (int i = 0; i < EASING_BEHIND; i++) before = maximum(before, sureness[i]);
        // Lips that have just parted wait for the last moment to shut again, or a short vowel would never show.
        float anticipation = 1 - tables->closure_release * maximum(before - sureness[EASING_BEHIND], 0);
        for (int i = 0; i < EASING; i++)
            wanted =
                maximum(wanted, tables->closure_easing[i] * sureness[i] * (i > EASING_BEHIND + 1 ? anticipation : 1));
        mouth->closures[closure] = approach(mouth->closures[closure], wanted, tables->closure_keep);
    }
}

// The channels as far as this voice moves them.
static void scale_channels(const Mouth *mouth, float opening, float *channels) {
    memcpy(channels, mouth->channels, sizeof mouth->channels);
    channels[JAW] = maximum(channels[JAW] * opening, mouth->breath_jaw);
    for (int i = 0; i < LIP_ARTICULATORS; i++) channels[i] *= mouth->amplitude;
    // The closures' visemes follow silence, and keep their weights. Silence takes up what the others lose.
    for (int i = AT_REST + 1 + CLOSURES; i < CHANNELS; i++) {
        channels[AT_REST] = maximum(channels[AT_REST] + (1 - mouth->amplitude) * channels[i], 0);
        channels[i] *= mouth->amplitude;
    }
}

static void add_shape(const VisemesModel *model, const float *channels, int shape, float share, float *curves) {
    if (share <= 0) return;
    float weights[CHANNELS + 1];
    for (int i = 0; i < CHANNELS; i++) weights[i] = share * channels[i];
    weights[CHANNELS] = share;
    model->kernels->mix((const float *)model->tables.mouth_shapes[shape], PADDED(CURVES), CHANNELS + 1, weights,
                        PADDED(CURVES), curves);
}

// Each closure takes its share of what those before it left, so a p beside an f is still shut.
static void add_shapes(const Mouth *mouth, const VisemesModel *model, float opening, float *curves) {
    float channels[CHANNELS], left = 1;
    scale_channels(mouth, opening, channels);
    for (int closure = 0; closure < CLOSURES; closure++) {
        float share = left * minimum(mouth->closures[closure] * model->tables.closure_overdrive, 1);
        add_shape(model, channels, 1 + closure, share, curves);
        left -= share;
    }
    add_shape(model, channels, 0, left, curves);
    for (int i = 0; i < PADDED(CURVES); i++) curves[i] = clamp(curves[i], model->tables.curve_minimums[i], 1);
}

void move_mouth(Mouth *mouth, const VisemesModel *model, const PosteriorWindow *window, int frame,
                const MouthCues *cues, float curves[PADDED(CURVES)]) {
    const Tables *tables = &model->tables;
    // Reading ahead makes up for the lag of smoothing.
    int first = CONTEXT + (int)tables->articulation_lead;
    if (frame == 0) coarticulate(model, window->rows + window->first, window->length, first, mouth->targets);
    follow_targets(mouth, tables, mouth->targets[frame]);
    follow_closures(mouth, tables, current_row(window) + frame);
    follow_breath(mouth, tables, cues);
    add_shapes(mouth, model, cues->opening, curves);
}
