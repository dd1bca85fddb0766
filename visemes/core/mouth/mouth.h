// From the probabilities of phones to the curves of the mouth.

#pragma once

#include "../recognizer/recognizer.h"

// syllables.c

// Writes each phone's role and the number of its syllable. `usual_roles` has ONSET for a consonant that can be one,
// and `clusters` is 1 where a pair of phones can begin a syllable, in rows that are `stride` apart.
void syllabify(const float *usual_roles, const float *clusters, int stride, const int *phones, int count, int *roles,
               int *syllables);

// coarticulation.c

// The channels of a step's frames, from row `first` of `count` rows.
void coarticulate(const VisemesModel *model, const Posterior *rows, int count, int first,
                  float channels[STEP_FRAMES][CHANNELS]);

// mouth.c

typedef struct {
    float targets[STEP_FRAMES][CHANNELS], channels[CHANNELS];
    float closures[CLOSURES];
    float breathing, audible;  // from 0 to 1
} Mouth;

void start_mouth(Mouth *mouth);
// A factor on the jaw's opening. The recognizer hears breaths that no listener would, and those hardly part the lips.
float breath_opening(Mouth *mouth, const Tables *tables, const Decision *decision, float energy);
// Adds the mouth to the curves. Call it for each `frame` of a step in turn. `opening` scales the jaw.
void move_mouth(Mouth *mouth, const VisemesModel *model, const PosteriorWindow *window, int frame, float opening,
                float curves[PADDED(CURVES)]);
