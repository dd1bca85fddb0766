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
    float breath_jaw;
    float amplitude;  // a factor on the lips' movement, from the voice's articulation
} Mouth;

// What the mouth knows of a frame besides its phones.
typedef struct {
    const Decision *decision;
    float opening;  // a factor on the jaw
    float energy;   // dB full scale
} MouthCues;

void start_mouth(Mouth *mouth);
// Adds the mouth to the curves. Call it for each `frame` of a step in turn.
void move_mouth(Mouth *mouth, const VisemesModel *model, const PosteriorWindow *window, int frame,
                const MouthCues *cues, float curves[PADDED(CURVES)]);
