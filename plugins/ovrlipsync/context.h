// One context: a voice of the core, and the weights that a caller last got from it. It is for one thread at a time.

#pragma once

#define OVR_LIPSYNC_BUILD

#include "../../visemes/core/visemes.h"
#include "OVRLipSync.h"

typedef struct Context Context;

typedef struct {
    int sample_rate, buffer_size, delay_ms;
    bool hears_laughter;
} Settings;

// `count` is of each channel's samples.
typedef struct {
    const void *samples;
    int count;
    ovrLipSyncAudioDataType type;
} Audio;

// Returns NULL if there is no memory.
Context *create_context(const VisemesModel *model, Settings settings);
void destroy_context(Context *context);

Settings context_settings(const Context *context);
void copy_smoothing(Context *to, const Context *from);
ovrLipSyncResult take_signal(Context *context, ovrLipSyncSignals signal, int arg1, int arg2);
void process_audio(Context *context, Audio audio, ovrLipSyncFrame *frame);

// Replaces one buffer of samples with those from the context's delay earlier.
void delay_audio(Context *context, float *samples, int channels);
