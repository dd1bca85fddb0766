// The inner loops of forced alignment. They are not in the SDK. cffi reads this file too.

#pragma once

#include "../visemes.h"

// Each sound lasts at least SHORTEST frames.
enum { MAX_SOUNDS = 128, SHORTEST = 3, KEPT_ROWS = 4, MOST_ARCS = 255 };

// A path runs from the first node to the last. A junction has sound -1, takes no time, and follows its sources.
typedef struct {
    int nodes, sounds;
    const int *sound;
    const int *first_arc;  // the arcs into node n are first_arc[n] to first_arc[n + 1]
    const int *source;
    const float *cost;
} Graph;

// `scores` is (frames, sounds), and the work space `totals` (KEPT_ROWS, nodes) and `choices` (frames + 1, nodes).
// Writes the sounding nodes of the best path and their first frames, last first. Returns how many, or 0 if none fits.
VISEMES_API int best_path(const Graph *graph, const float *scores, int frames, float *totals, unsigned char *choices,
                          int *nodes, int *starts);

// A boundary has PLACES places to choose from, so the phone between two of them has STRETCHES lengths.
enum { PLACES = 13, STRETCHES = 25 };

// Forward-backward. Positive `likelihoods` (boundaries, PLACES) and `lengths` (boundaries - 1, STRETCHES) to the
// probabilities `chances` (boundaries, PLACES).
VISEMES_API void weigh_places(const double *likelihoods, const double *lengths, int boundaries, double *chances);
