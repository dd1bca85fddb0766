// Pitch and energy, and the accents, pauses and effort that they show.

#pragma once

#include "../model/model.h"

// voicing.c

typedef struct {
    float pitch, correlation, comb;
    float centre_power, window_power;  // of the band that carries pitch
    float full_power;
} Periodicity;

typedef struct {
    float voice, background, clear_pitch, last_correlation, last_level;
    int filling;
} Voicing;

void start_voicing(Voicing *voicing);
int is_voiced(Voicing *voicing, const Periodicity *periodicity);

// pitch.c

typedef struct {
    float pitch, energy;  // Hz or 0, and dB full scale from -100
} Prosody;

enum { LONGEST_PITCH_INPUT = ENERGY_WINDOW / 2 + LOOKAHEADS * HOP };

typedef struct {
    float input[LONGEST_PITCH_INPUT + LANES], segment[SEGMENT];
    int started, windows, input_length, segment_length;
    float anchor;
    int anchor_frames, anchor_age;
    Voicing voicing;
    Prosody waiting[OFFLINE_DELAY];
    int wait, next;
} PitchTracker;

// The tracker describes the moment `lookahead` hops before the end of each hop, from -1 to OFFLINE_DELAY.
// With a lookahead under 3 its windows are lopsided. Under 2 the moment is the freshest there is, 12.5 ms back.
void start_pitch_tracker(PitchTracker *tracker, int lookahead);
Prosody track_pitch(PitchTracker *tracker, const VisemesModel *model, const float samples[HOP]);

// speaker.c

// A running mean and range (standard deviation), which weigh all values alike at first and then forget slowly.
typedef struct {
    float mean, range, least_range, most_range;
    int count;
} Spread;

// What is usual for a speaker's vowels: pitch in semitones above 100 Hz, and energy in dB.
typedef struct {
    Spread pitch, energy;
} Speaker;

// How many ranges above the speaker's mean a frame is. A frame without pitch, as in a whisper, has height 0.
typedef struct {
    float height, loudness;
} Stress;

void start_speaker(Speaker *speaker);
Stress observe_vowel(Speaker *speaker, Prosody prosody);

// accents.c

typedef enum { NO_EVENT, PHRASE_BEGINS, ACCENT_BEGINS, PAUSE_BEGINS } ProsodicEvent;

typedef struct {
    int speaking;            // from a phrase's first vowel until a pause
    float emphasis;          // of the last accent, from 0 to 1
    float effort, loudness;  // from -1 to 1. The first follows phrases, and the second syllables
    Speaker speaker;
    float drive, baseline, prominence, threshold;
    int silent_frames, vowel_frames, accent_wait, accented;
} AccentDetector;

void start_accent_detector(AccentDetector *detector);
// `speech` and `vowel` are the probabilities that the frame is one.
ProsodicEvent detect_accents(AccentDetector *detector, const Tables *tables, Prosody prosody, float speech,
                             float vowel);

// shouts.c

typedef struct {
    float tilts[OFFLINE_DELAY];  // of the latest frames' spectra
    int newest, lag;
    float strength, frames;  // a running mean over the phrase's vowels, and how many frames it weighs
} ShoutDetector;

void start_shout_detector(ShoutDetector *detector, int delay);
// Returns how much the voice shouts, from 0 to 1. `frame` is one of the step that has these features.
float detect_shout(ShoutDetector *detector, const VisemesModel *model, const float features[STEP_FEATURES], int frame,
                   Prosody prosody, float vowel, ProsodicEvent event);
