// The state of one voice. It is one allocation, with the queue of frames and the resampler's memory at its end.

#pragma once

#include "mouth/mouth.h"
#include "resampler.h"
#include "style/style.h"

// Offline, the face shows a style this many frames early, which makes up for the lag of the sliding window and the
// easing.
enum { STYLE_LOOKAHEAD = VISEMES_MAX_HELD_FRAMES - OFFLINE_DELAY };

typedef struct {
    NetworkStep network;
    float samples[STEP];
} Step;

struct VisemesVoice {
    const VisemesModel *model;
    int delay, style_lookahead;  // in frames
    int external_phones, ended;
    VisemesGestures strengths;
    int style_is_set;
    float set_style[MAX_STYLES];

    // The input
    int64_t samples_in, steps_taken;
    float origin, last_sample;
    int waiting;  // samples of the next step
    Resampler resampler;

    // The output. Frame n waits at queue[n % queue_size], and frames before 0 are dropped.
    int64_t next_frame, frames_returned;
    VisemesFrame *queue;
    int queue_size;

    // The stages
    FrontEnd front_end;
    NetworkState network;
    ExternalPhones external;
    PosteriorWindow window;
    Decision decision;
    PitchTracker pitch;
    int voiced_frames;  // in a row
    AccentDetector accents;
    ShoutDetector shouts;
    Movements movements;
    Mouth mouth;
    CueTracker cues;
    StyleEstimator estimator;
    Face face;

    Step steps[BLOCK_STEPS];
};

// Runs every stage after the network, and queues the step's frames.
void animate_step(VisemesVoice *voice, const Step *step);
// Takes the oldest frame from the queue.
void take_frame(VisemesVoice *voice, VisemesFrame *frame);
