// Coarticulation over three syllables, after Cohen and Massaro (1993).
//
// Each phone has a target T and a dominance D(t) = a * exp(-r * |t - peak|) for each articulator, which is then at
// sum(D * T) / sum(D). A phone's T, a and r are blended from all that the recognizer thinks it may be, so a doubtful
// mouth hedges between shapes and does not flicker.

#include <stdlib.h>

#include "dominance.h"
#include "mouth.h"

static const float NEGLIGIBLE = 0.004f;

// Runs of rows with the same likeliest phone.
typedef struct {
    int count;
    int starts[WINDOW_ROWS + 1], phones[WINDOW_ROWS], roles[WINDOW_ROWS], syllables[WINDOW_ROWS];
} Segments;

typedef struct {
    float pulls[2][PADDED(CHANNELS)];
    float influences[3][PADDED(DOMINANCES)];
} Blend;

// The sums of D * T and of D.
typedef struct {
    float pulls[PADDED(CHANNELS)], dominances[PADDED(DOMINANCES)];
} Sums;

static void find_segments(const Tables *tables, const Posterior *rows, int count, Segments *found) {
    found->count = 0;
    for (int row = 0; row < count; row++) {
        if (row > 0 && rows[row].likeliest == rows[row - 1].likeliest) continue;
        found->starts[found->count] = row;
        found->phones[found->count++] = rows[row].likeliest;
    }
    found->starts[found->count] = count;
    syllabify(tables->syllable_roles, (const float *)tables->syllable_clusters, MAX_PHONES, found->phones, found->count,
              found->roles, found->syllables);
}

static int syllable_of_row(const Segments *segments, int row) {
    int i = 0;
    while (segments->starts[i + 1] <= row) i++;
    return segments->syllables[i];
}

static void blend_phones(const VisemesModel *model, const Posterior *rows, int count, Blend *blend) {
    const Tables *tables = &model->tables;
    float shares[WINDOW_ROWS], mean[MAX_PHONES] = {0};
    for (int row = 0; row < count; row++) shares[row] = 1 / (float)count;
    model->kernels->mix(rows->phones, sizeof *rows / sizeof(float), count, shares, model->phone_width, mean);
    // The phones that matter are listed first, without a branch that would be hard to predict.
    int likely[MAX_PHONES], found = 0;
    for (int phone = 0; phone < model->phones; phone++) {
        likely[found] = phone;
        found += mean[phone] >= NEGLIGIBLE;
    }
    *blend = (Blend){{{0}}, {{0}}};
    for (int n = 0; n < found; n++) {
        int phone = likely[n];
        for (int i = 0; i < 2; i++)
            add_scaled(blend->pulls[i], tables->articulation_pulls[phone][i], mean[phone], PADDED(CHANNELS));
        for (int i = 0; i < 3; i++)
            add_scaled(blend->influences[i], tables->articulation_influences[phone][i], mean[phone],
                       PADDED(DOMINANCES));
    }
}

static inline int dominance_of(int channel) { return channel < ARTICULATORS ? channel : ARTICULATORS; }

// Adds one phone, `time` frames after its start.
static void add_phone(const Tables *tables, const Blend *restrict blend, int role, float length, float time,
                      Sums *restrict sums) {
    Timing timing = phone_timing(tables, role, length, time);
    float reach[PADDED(CHANNELS)];
    for (int i = 0; i < PADDED(DOMINANCES); i++) {
        reach[i] = phone_reach(timing, blend->influences[1][i], blend->influences[2][i]);
        sums->dominances[i] += reach[i] * blend->influences[0][i];
    }
    for (int i = DOMINANCES; i < PADDED(CHANNELS); i++) reach[i] = reach[ARTICULATORS];
    for (int i = 0; i < PADDED(CHANNELS); i++)
        sums->pulls[i] += reach[i] * (blend->pulls[0][i] + timing.glide * (blend->pulls[1][i] - blend->pulls[0][i]));
}

void coarticulate(const VisemesModel *model, const Posterior *rows, int count, int first,
                  float channels[STEP_FRAMES][CHANNELS]) {
    Segments segments;
    find_segments(&model->tables, rows, count < WINDOW_ROWS ? count : WINDOW_ROWS, &segments);
    int current[STEP_FRAMES];
    for (int frame = 0; frame < STEP_FRAMES; frame++) current[frame] = syllable_of_row(&segments, first + frame);
    Sums sums[STEP_FRAMES] = {{{0}, {0}}};
    for (int i = 0; i < segments.count; i++) {
        int start = segments.starts[i], length = segments.starts[i + 1] - start, syllable = segments.syllables[i];
        if (syllable < current[0] - 1 || syllable > current[STEP_FRAMES - 1] + 1) continue;
        Blend blend;
        blend_phones(model, rows + start, length, &blend);
        for (int frame = 0; frame < STEP_FRAMES; frame++)
            if (abs(syllable - current[frame]) <= 1)
                add_phone(&model->tables, &blend, segments.roles[i], (float)length, (float)(first + frame - start),
                          &sums[frame]);
    }
    for (int frame = 0; frame < STEP_FRAMES; frame++)
        for (int i = 0; i < CHANNELS; i++)
            channels[frame][i] = clamp(sums[frame].pulls[i] / sums[frame].dominances[dominance_of(i)], 0, 1);
}
