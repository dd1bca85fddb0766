// Follows speech frame by frame, relative to its speaker, and finds phrases, accents, pauses and effort.

#include "../maths.h"
#include "prosody.h"

// A vowel's first frames carry the consonant's pitch and a rising level, so it is given time to settle.
enum { PAUSE_FRAMES = FPS / 5, SETTLING_FRAMES = 3, ACCENT_SPACING_FRAMES = 3 * FPS / 10 };
// The prominence that makes an accent. It sinks with each frame of vowel, since even flat speech has accents.
static const float HIGHEST_THRESHOLD = 0.75f, LOWEST_THRESHOLD = 0.3f, THRESHOLD_SINKING = 0.008f;
// A phrase opens above the speaker's mean even on a weak syllable.
static const float OPENING_BASELINE = 0.4f;
// Shares of the way to their target that running values go in one frame.
static const float BASELINE_RATE = 1 / (0.25f * FPS), PROMINENCE_RATE = 1 / (0.025f * FPS);

void start_accent_detector(AccentDetector *detector) {
    *detector = (AccentDetector){.threshold = LOWEST_THRESHOLD};
    start_speaker(&detector->speaker);
}

// Pitch and level sink over a phrase, so a late accent is judged partly against the syllables before it.
static int begins_accent(AccentDetector *detector, float stress) {
    detector->baseline += BASELINE_RATE * (stress - detector->baseline);
    detector->prominence += PROMINENCE_RATE * (stress - 0.8f * detector->baseline - detector->prominence);
    if (detector->threshold > LOWEST_THRESHOLD) detector->threshold -= THRESHOLD_SINKING;
    if (detector->prominence < 0.1f) detector->accented = 0;
    if (detector->prominence <= detector->threshold || detector->accented || detector->accent_wait) return 0;
    detector->accented = 1;
    detector->accent_wait = ACCENT_SPACING_FRAMES;
    detector->threshold = HIGHEST_THRESHOLD;
    detector->emphasis = clamp((stress - 0.5f * detector->baseline) / 2, 0, 1);
    return 1;
}

static ProsodicEvent follow_vowel(AccentDetector *detector, const Tables *tables, Prosody prosody) {
    if (detector->vowel_frames < SETTLING_FRAMES - 1) {
        detector->vowel_frames++;
        detector->prominence = 0;
        detector->accented = 0;
        return NO_EVENT;
    }
    Stress stress = observe_vowel(&detector->speaker, prosody);
    float drive = tables->effort_weights[0] * stress.height + tables->effort_weights[1] * stress.loudness;
    detector->drive += tables->effort_drive_rate * (clamp(drive, -1, 1) - detector->drive);
    if (!detector->speaking) {
        detector->speaking = 1;
        detector->baseline = OPENING_BASELINE;
        return PHRASE_BEGINS;
    }
    return begins_accent(detector, 0.7f * stress.height + 0.6f * stress.loudness) ? ACCENT_BEGINS : NO_EVENT;
}

static void follow_effort(AccentDetector *detector, const Tables *tables, float energy) {
    if (!detector->speaking) {
        detector->drive -= tables->effort_relaxing_rate * detector->drive;
        if (fabsf(detector->drive) + fabsf(detector->effort) < 1e-4f) detector->drive = detector->effort = 0;
    }
    detector->effort += tables->effort_rate * (detector->drive - detector->effort);
    float above = detector->speaking ? (energy - detector->speaker.energy.mean) / tables->loudness_reach : 0;
    float change = clamp(above, -1, 1) - detector->loudness;
    detector->loudness += fabsf(change) > 1e-4f ? tables->loudness_rate * change : change;
}

ProsodicEvent detect_accents(AccentDetector *detector, const Tables *tables, Prosody prosody, float speech,
                             float vowel) {
    ProsodicEvent event = NO_EVENT;
    if (detector->accent_wait) detector->accent_wait--;
    if (speech > 0.5f) {
        detector->silent_frames = 0;
        if (vowel > 0.5f)
            event = follow_vowel(detector, tables, prosody);
        else
            detector->vowel_frames = 0;
    } else if (detector->speaking) {
        detector->vowel_frames = 0;
        if (++detector->silent_frames == PAUSE_FRAMES) {
            detector->speaking = 0;
            event = PAUSE_BEGINS;
        }
    }
    follow_effort(detector, tables, prosody.energy);
    return event;
}
