// The mouth's passes, in order: coarticulation, smoothing, closures, shapes.

#include "mouth.h"

#include "../maths.h"

static const float BREATH_KEEP = 0.85f;

void start_mouth(Mouth *mouth) { *mouth = (Mouth){.channels[ARTICULATORS + SILENCE] = 1}; }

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
            wanted = maximum(wanted, tables->closure_easing[i] * sureness[i] * (i > EASING_BEHIND + 1 ? anticipation : 1));
        mouth->closures[closure] = approach(mouth->closures[closure], wanted, tables->closure_keep);
    }
}

static void add_shape(const Mouth *mouth, const VisemesModel *model, int shape, float share, float opening,
                      float *curves) {
    if (share <= 0) return;
    float weights[CHANNELS + 1];
    for (int i = 0; i < CHANNELS; i++) weights[i] = share * mouth->channels[i];
    weights[JAW] *= opening;
    weights[CHANNELS] = share;
    model->kernels->mix((const float *)model->tables.mouth_shapes[shape], PADDED(CURVES), CHANNELS + 1, weights,
                        PADDED(CURVES), curves);
}

// Each closure takes its share of what those before it left, so a p beside an f is still shut.
static void add_shapes(const Mouth *mouth, const VisemesModel *model, float opening, float *curves) {
    float left = 1;
    for (int closure = 0; closure < CLOSURES; closure++) {
        float share = left * minimum(mouth->closures[closure] * model->tables.closure_overdrive, 1);
        add_shape(mouth, model, 1 + closure, share, opening, curves);
        left -= share;
    }
    add_shape(mouth, model, 0, left, opening, curves);
    for (int i = 0; i < PADDED(CURVES); i++) curves[i] = clamp(curves[i], model->tables.curve_minimums[i], 1);
}

float breath_opening(Mouth *mouth, const Tables *tables, const Decision *decision, float energy) {
    const float *levels = tables->breath_levels;
    float audible = clamp((energy - levels[0]) / maximum(levels[1] - levels[0], 1), 0, 1);
    mouth->audible = approach(mouth->audible, audible, BREATH_KEEP);
    // The jaw starts before a breath does and ends after it, so a little probability counts as a whole breath.
    mouth->breathing = maximum(minimum(4 * decision->breath, 1), approach(mouth->breathing, 0, BREATH_KEEP));
    float faintness = mouth->breathing * (1 - mouth->audible) * clamp(1 - decision->speech, 0, 1);
    return 1 - faintness * (1 - tables->breath_faint_opening);
}

void move_mouth(Mouth *mouth, const VisemesModel *model, const PosteriorWindow *window, int frame, float opening,
                float curves[PADDED(CURVES)]) {
    const Tables *tables = &model->tables;
    // Smoothing hides each step's revisions, and reading ahead makes up for its lag.
    int first = CONTEXT + (int)tables->articulation_lead;
    if (frame == 0) coarticulate(model, window->rows + window->first, window->length, first, mouth->targets);
    for (int i = 0; i < CHANNELS; i++)
        mouth->channels[i] = approach(mouth->channels[i], mouth->targets[frame][i], tables->articulation_keep);
    follow_closures(mouth, tables, current_row(window) + frame);
    add_shapes(mouth, model, opening, curves);
}
