#include "context.h"

#include <stdlib.h>
#include <string.h>

enum { VISEMES = ovrLipSyncViseme_Count, MAX_AMOUNT = 100, MAX_CHANNELS = 2 };
// Audio is converted in pieces. The core's lowest rate, 1000 Hz, gives the most frames for one.
enum { PIECE = 256, CAPACITY = PIECE * VISEMES_FPS / 1000 + 2 };

// A laugh comes in bursts, and its score should stay up between them.
static const float LAUGHTER_SECONDS = 0.2f;

static const char *const CURVE_NAMES[VISEMES] = {"viseme_sil", "viseme_PP", "viseme_FF", "viseme_TH", "viseme_DD",
                                                 "viseme_kk",  "viseme_CH", "viseme_SS", "viseme_nn", "viseme_RR",
                                                 "viseme_aa",  "viseme_E",  "viseme_I",  "viseme_O",  "viseme_U"};

struct Context {
    Settings settings;
    VisemesVoice *voice;
    int curves[VISEMES], laugh;
    unsigned buffers;
    float keep;  // the share of a weight that smoothing carries over to the next frame
    float heard[VISEMES], held[VISEMES], heard_laughter, held_laughter;
    int piece_position;
    float mono[PIECE];
    VisemesFrame frames[CAPACITY];
    int line_length, line_position;
    float delay_line[][MAX_CHANNELS];
};

Context *create_context(const VisemesModel *model, Settings settings) {
    int line_length = settings.sample_rate * settings.delay_ms / 1000;
    Context *context = calloc(1, sizeof *context + (size_t)line_length * sizeof *context->delay_line);
    if (!context) return NULL;
    context->settings = settings;
    context->line_length = line_length;
    context->heard[ovrLipSyncViseme_sil] = 1;
    for (int i = 0; i < VISEMES; i++)
        context->curves[i] = visemes_model_find(model, VISEMES_CURVE_NAMES, CURVE_NAMES[i]);
    context->laugh = settings.hears_laughter ? visemes_model_find(model, VISEMES_PHONE_NAMES, "laugh") : -1;

    // Only the visemes are read, so there are no gestures, and a fixed style saves the work of hearing one.
    static const float neutral[VISEMES_MAX_STYLES];
    VisemesOptions options = {.sample_rate = settings.sample_rate, .delay_ms = settings.delay_ms, .style = neutral};
    if (visemes_voice_create(model, &options, &context->voice) == VISEMES_OK) return context;
    free(context);
    return NULL;
}

void destroy_context(Context *context) {
    if (context) visemes_voice_destroy(context->voice);
    free(context);
}

Settings context_settings(const Context *context) { return context->settings; }

void copy_smoothing(Context *to, const Context *from) { to->keep = from->keep; }

static ovrLipSyncResult set_amount(float *share, int amount) {
    if (amount < 0 || amount > MAX_AMOUNT) return ovrLipSyncError_InvalidParam;
    *share = (float)amount / MAX_AMOUNT;
    return ovrLipSyncSuccess;
}

static ovrLipSyncResult hold_viseme(Context *context, int viseme, int amount) {
    return viseme < 0 || viseme >= VISEMES ? ovrLipSyncError_InvalidParam : set_amount(context->held + viseme, amount);
}

// Most programs ask for 70. The core's weights are smooth already, so the cube keeps 70 light enough to close a p.
static ovrLipSyncResult set_smoothing(Context *context, int amount) {
    float share;
    ovrLipSyncResult result = set_amount(&share, amount);
    if (result == ovrLipSyncSuccess) context->keep = 0.9f * share * share * share;
    return result;
}

ovrLipSyncResult take_signal(Context *context, ovrLipSyncSignals signal, int arg1, int arg2) {
    switch (signal) {
        case ovrLipSyncSignals_VisemeOn:
            return hold_viseme(context, arg1, MAX_AMOUNT);
        case ovrLipSyncSignals_VisemeOff:
            return hold_viseme(context, arg1, 0);
        case ovrLipSyncSignals_VisemeAmount:
            return hold_viseme(context, arg1, arg2);
        case ovrLipSyncSignals_VisemeSmoothing:
            return set_smoothing(context, arg1);
        case ovrLipSyncSignals_LaughterAmount:
            return set_amount(&context->held_laughter, arg1);
        default:
            return ovrLipSyncError_InvalidParam;
    }
}

static float mono_sample(Audio audio, size_t i) {
    const int16_t *pcm = audio.samples;
    const float *floats = audio.samples;
    switch (audio.type) {
        case ovrLipSyncAudioDataType_S16_Mono:
            return pcm[i] / 32768.0f;
        case ovrLipSyncAudioDataType_S16_Stereo:
            return (float)(pcm[2 * i] + pcm[2 * i + 1]) / 65536.0f;
        case ovrLipSyncAudioDataType_F32_Mono:
            return floats[i];
        default:
            return (floats[2 * i] + floats[2 * i + 1]) / 2;
    }
}

static void approach(float *value, float target, float keep) {
    *value = keep * *value + (1 - keep) * target;
    // A value that fades for long would become subnormal, which is slow.
    if (*value < 1e-20f) *value = 0;
}

// Weights are smoothed at each frame and laughter at each whole piece, so the caller's buffer size changes neither.
static void hear(Context *context, int count) {
    int frames = visemes_voice_push(context->voice, context->mono, count, context->frames, CAPACITY);
    for (const VisemesFrame *frame = context->frames; frame < context->frames + frames; frame++)
        for (int i = 0; i < VISEMES; i++)
            approach(context->heard + i, frame->curves[context->curves[i]], context->keep);
    context->piece_position = (context->piece_position + count) % PIECE;
    if (context->piece_position) return;
    float keep = 1 / (1 + PIECE / (LAUGHTER_SECONDS * (float)context->settings.sample_rate));
    approach(&context->heard_laughter, visemes_voice_probability(context->voice, context->laugh), keep);
}

static void write_frame(const Context *context, ovrLipSyncFrame *frame) {
    float left = 1;
    for (int i = 0; i < VISEMES; i++) left = left > context->held[i] ? left - context->held[i] : 0;
    for (unsigned i = 0; i < VISEMES && i < frame->visemesLength; i++) {
        float weight = context->held[i] + left * context->heard[i];
        frame->visemes[i] = weight < 1 ? weight : 1;
    }
    frame->frameNumber = (int)(context->buffers & INT32_MAX);
    frame->frameDelay = context->settings.delay_ms;
    frame->laughterScore = context->held_laughter + (1 - context->held_laughter) * context->heard_laughter;
}

void process_audio(Context *context, Audio audio, ovrLipSyncFrame *frame) {
    for (int done = 0, count; done < audio.count; done += count) {
        count = PIECE - context->piece_position;
        if (count > audio.count - done) count = audio.count - done;
        for (int i = 0; i < count; i++) context->mono[i] = mono_sample(audio, (size_t)(done + i));
        hear(context, count);
    }
    context->buffers++;
    write_frame(context, frame);
}

void delay_audio(Context *context, float *samples, int channels) {
    size_t size = (size_t)channels * sizeof *samples;
    for (int i = 0; i < context->settings.buffer_size; i++, samples += channels) {
        float earlier[MAX_CHANNELS], *place = context->delay_line[context->line_position];
        memcpy(earlier, place, size);
        memcpy(place, samples, size);
        memcpy(samples, earlier, size);
        context->line_position = (context->line_position + 1) % context->line_length;
    }
}
