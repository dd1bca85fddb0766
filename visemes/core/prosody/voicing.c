// Whether a frame is voiced, judged against the level of the voice and of the background. Levels are dBFS.

#include "../maths.h"
#include "prosody.h"

// Until a voice is heard it is taken to be a quiet one.
static const float FAINTEST_VOICE = -50, DIGITAL_SILENCE = -98;
// A steady tone above these levels is a held note and not background. Hum is given more room.
static const float LOUDEST_WHINE = -52, LOUDEST_HUM = -36;
// dB a frame.
static const float VOICE_DECAY = 0.02f, BACKGROUND_RISE = 0.03f;
static const float PERIODIC = 0.8f;
// After digital silence the window takes this long to fill, and reads too low meanwhile.
enum { FILLING_FRAMES = 6 };

void start_voicing(Voicing *voicing) {
    *voicing = (Voicing){
        .voice = FAINTEST_VOICE, .clear_pitch = INFINITY, .last_level = DIGITAL_SILENCE, .filling = FILLING_FRAMES};
}

static int is_mains(float pitch) {
    for (float harmonic = 1; harmonic <= 3; harmonic++)
        if (fabsf(pitch / (50 * harmonic) - 1) < 0.02f || fabsf(pitch / (60 * harmonic) - 1) < 0.02f) return 1;
    return 0;
}

// The voice is a slowly sinking maximum of periodic sound, and the background a slowly rising minimum.
static void follow_levels(Voicing *voicing, const Periodicity *periodicity, float level) {
    if (voicing->voice > FAINTEST_VOICE) voicing->voice -= VOICE_DECAY;
    if (level < DIGITAL_SILENCE) {
        // A muted input says nothing about the room.
        voicing->filling = FILLING_FRAMES;
        return;
    }
    if (periodicity->correlation > PERIODIC) {
        voicing->voice = maximum(voicing->voice, level);
        if (level < voicing->background + 10 && voicing->last_correlation > PERIODIC) {
            float loudest = is_mains(periodicity->pitch) ? LOUDEST_HUM : LOUDEST_WHINE;
            level = minimum(level, maximum(loudest, voicing->voice - 20));
        }
    }
    if (voicing->filling)
        voicing->filling--;
    else
        voicing->background = minimum(voicing->background + BACKGROUND_RISE, level);
}

// Log odds. The weights are a logistic regression on the votes of four pitch trackers, and on signals of known pitch.
int is_voiced(Voicing *voicing, const Periodicity *periodicity) {
    float level = decibels(periodicity->centre_power), window_level = decibels(periodicity->window_power);
    float pitch = periodicity->pitch;
    follow_levels(voicing, periodicity, window_level);

    float odds = 3.9f * periodicity->correlation + 1.9f * voicing->last_correlation + 1.6f * periodicity->comb - 5.2f;
    // Fricatives have their power above the band.
    float in_band = periodicity->centre_power, full = periodicity->full_power;
    odds += 3.6f * (in_band < full ? in_band / full : 1);
    odds -= 0.13f * maximum(voicing->voice - 10 - level, 0);
    odds -= 0.55f * maximum(voicing->background + 10 - window_level, 0);
    // The window sees a vowel coming before it has begun.
    odds -= 0.06f * clamp(level - voicing->last_level, 0, 6);
    // Rumble and a ringing formant look periodic at the two ends of the range. A true bass is heard clearly too.
    if (pitch < 70 && voicing->clear_pitch > 1.25f * pitch) odds -= 3.5f * octaves(70 / pitch);
    if (pitch > 300) odds -= 1.5f * minimum(octaves(pitch / 300), 1);

    if (odds > 1.5f) voicing->clear_pitch = pitch;
    voicing->last_correlation = periodicity->correlation;
    voicing->last_level = level;
    return odds > 0;
}
