// Names one phone and one viseme for each frame. The mouth does not use these, since it keeps the probabilities.

#include "../maths.h"
#include "recognizer.h"

// The viseme is chosen first, so that phones that look alike do not split its vote.
void decide(Decision *decision, const VisemesModel *model, const Posterior *row) {
    const Tables *tables = &model->tables;
    const Kernels *kernels = model->kernels;
    int width = model->phone_width;
    float smoothed[MAX_PHONES] = {0}, votes[VISEMES], kinds[3];
    kernels->mix(row[-DECISION_REACH].phones, sizeof *row / sizeof(float), 2 * DECISION_REACH + 1,
                 tables->decision_neighbours, width, smoothed);

    kernels->dots((const float *)tables->decision_kinds, MAX_PHONES, 3, smoothed, width, kinds);
    decision->speech = kinds[0];
    decision->vowel = kinds[1];
    decision->breath = kinds[2];

    kernels->dots((const float *)tables->decision_votes, MAX_PHONES, VISEMES, smoothed, width, votes);
    votes[decision->viseme] *= tables->decision_viseme_hysteresis;
    decision->viseme = argmax(votes, VISEMES);

    const float *carriers = tables->decision_carriers[decision->viseme];
    for (int phone = 0; phone < width; phone++) smoothed[phone] = carriers[phone] > 0 ? smoothed[phone] : -1;
    smoothed[decision->phone] *= tables->decision_phone_hysteresis;
    decision->phone = kernels->argmax(smoothed, width);
}
