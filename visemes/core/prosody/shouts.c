// Hears a shout from its first vowel. The cues are pitch and the tilt of the spectrum. Level is not one, since a calm
// voice may be recorded loud, and neither is the speaker's own mean, since a line may be shouted throughout.

#include "../maths.h"
#include "prosody.h"

void start_shout_detector(ShoutDetector *detector, int delay) {
    *detector = (ShoutDetector){.lag = delay > STEP_FRAMES ? delay - STEP_FRAMES : 0};
}

// Stores the newest frame's tilt, and returns that of the frame that is being animated.
static float delayed_tilt(ShoutDetector *detector, const VisemesModel *model, const float *features, int frame) {
    float parts[STEP_FRAMES + 1];
    model->kernels->dots(features, BANDS, STEP_FRAMES + 1, model->tables.shout_band_weights, BANDS, parts);
    detector->newest = (detector->newest + 1) % OFFLINE_DELAY;
    detector->tilts[detector->newest] = parts[frame] + parts[STEP_FRAMES];
    return detector->tilts[(detector->newest + OFFLINE_DELAY - detector->lag) % OFFLINE_DELAY];
}

float detect_shout(ShoutDetector *detector, const VisemesModel *model, const float features[STEP_FEATURES], int frame,
                   Prosody prosody, float vowel, ProsodicEvent event) {
    const Tables *tables = &model->tables;
    float tilt = delayed_tilt(detector, model, features, frame);
    // Each phrase is judged afresh, from where the last one left off.
    if (event == PAUSE_BEGINS) detector->frames = 0;
    if (vowel > 0.5f && prosody.pitch > 0) {
        float strength = tilt + tables->shout_pitch_weight * semitones(prosody.pitch) + tables->shout_bias;
        detector->frames = minimum(detector->frames + 1, tables->shout_memory_frames);
        detector->strength += (clamp(strength, -1, 2) - detector->strength) / (detector->frames + 1);
    }
    return clamp(detector->strength, 0, 1);
}
