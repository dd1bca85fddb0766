// How a phone's dominance rises and falls. The face and the section of the vocal tract share it.

#pragma once

#include "../maths.h"
#include "../model/model.h"

typedef struct {
    float early, late;  // frames before the peak begins, and after it ends
    float certainty;    // below 1 for a phone so short that it may be a slip
    float glide;        // from 0 at a diphthong's first target to 1 at its second
} Timing;

// For a phone of `length` frames, `time` frames after its start.
static inline Timing phone_timing(const Tables *tables, int role, float length, float time) {
    float unheld = minimum(length, tables->articulation_unheld_length),
          peak = tables->articulation_peaks[role] * unheld;
    return (Timing){
        .early = maximum(peak - time, 0),
        .late = maximum(time - (peak + length - unheld), 0),
        .certainty = minimum(length / tables->articulation_full_length, 1),
        // A diphthong holds its first target for a quarter of its length, then glides.
        .glide = clamp((time / length - 0.25f) * 1.5f, 0, 1),
    };
}

// The share of its full dominance that the phone has. The rates are per frame.
static inline float phone_reach(Timing timing, float rate_before, float rate_after) {
    return timing.certainty * exponential(-(timing.early * rate_before + timing.late * rate_after));
}
