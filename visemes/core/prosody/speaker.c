// What is usual for the voice that is speaking.

#include "../maths.h"
#include "prosody.h"

enum {
    // Counted in vowels, which fill about a third of speech: a new speaker takes over in about half a minute.
    MEMORY_FRAMES = 10 * FPS,
    // Until this much is heard, a typical range counts for more than the measured one.
    FORMING_FRAMES = FPS / 2,
    // The first guess at the mean weighs as much as two vowels.
    OPENING_FRAMES = FPS / 5,
};
// People begin high and loud, so the first guess at the mean is this many ranges lower.
static const float OPENING_SCORE = 0.5f;
// An octave error or a cough counts as no more than this many ranges from the mean.
static const float OUTLIER = 3;

// The limits keep a monotone's wobble from passing for accents, and one shout from flattening what follows.
void start_speaker(Speaker *speaker) {
    speaker->pitch = (Spread){.mean = semitones(150), .range = 3, .least_range = 1.5f, .most_range = 5};
    speaker->energy = (Spread){.mean = -26, .range = 5, .least_range = 3, .most_range = 8};
}

// Learns from a value, and returns how many ranges it lies above the mean.
static float observe(Spread *spread, float value) {
    if (!spread->count) spread->mean = value - OPENING_SCORE * spread->range;
    spread->count += spread->count < MEMORY_FRAMES;
    float score = clamp((value - spread->mean) / spread->range, -OUTLIER, OUTLIER);
    float deviation = score * spread->range, variance = spread->range * spread->range;
    spread->mean += deviation / (float)(spread->count + OPENING_FRAMES);
    float range = sqrtf(variance + (deviation * deviation - variance) / (float)(spread->count + FORMING_FRAMES));
    if (range > spread->least_range && range < spread->most_range) spread->range = range;
    return score;
}

Stress observe_vowel(Speaker *speaker, Prosody prosody) {
    float height = prosody.pitch > 0 ? observe(&speaker->pitch, semitones(prosody.pitch)) : 0;
    return (Stress){height, observe(&speaker->energy, prosody.energy)};
}
