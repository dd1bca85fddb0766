// Calls the stand-in as its public callers do, on real speech. It prints the weights of every 10 ms, as text.
//
// The ovrLipSyncDll functions are declared here as those callers declare them, since no header has them.

#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "OVRLipSync.h"

#ifdef _WIN32
#include <windows.h>
#else
#include <pthread.h>
#endif

int ovrLipSyncDll_Initialize(int rate, int size);
void ovrLipSyncDll_Shutdown(void);
const char *ovrLipSyncDll_GetVersion(int *major, int *minor, int *patch);
int ovrLipSyncDll_CreateContext(unsigned *context, int provider);
int ovrLipSyncDll_CreateContextEx(unsigned *context, int provider, int rate, bool accelerate);
int ovrLipSyncDll_CreateContextWithModelFile(unsigned *context, int provider, const char *, int rate, bool accelerate);
int ovrLipSyncDll_DestroyContext(unsigned context);
int ovrLipSyncDll_ResetContext(unsigned context);
int ovrLipSyncDll_SendSignal(unsigned context, int signal, int arg1, int arg2);
int ovrLipSyncDll_ProcessFrameEx(unsigned context, const void *audio, unsigned count, int type, int *number, int *delay,
                                 float *visemes, int visemes_length, float *laughter, float *, int);
// One of each generation.
int ovrLipSyncDll_ProcessFrame(unsigned context, float *audio, int *number, int *delay, float *visemes, int length);
int ovrLipSyncDll_ProcessFrameInterleaved(unsigned context, float *audio, int flags, int *number, int *delay,
                                          float *visemes, int length);

#define CHECK(condition) \
    if (!(condition)) exit(fprintf(stderr, "line %d: %s\n", __LINE__, #condition) > 0)

enum { RATE = 16000, HOP = 160, FRAMES = 200, SAMPLES = HOP * FRAMES, VISEMES = 15, DELAY = 4 };
enum { S16_MONO, S16_STEREO, F32_MONO, F32_STEREO };
enum { ON, OFF, AMOUNT, SMOOTHING, LAUGHTER };
enum { CANNOT_CREATE = -2201, INVALID = -2202, BAD_RATE = -2203 };

typedef struct {
    int number, delay;
    float visemes[VISEMES], laughter;
} Frame;

static int16_t pcm[SAMPLES], stereo_pcm[SAMPLES][2];
static float speech[SAMPLES], stereo[SAMPLES][2];
static Frame wanted[FRAMES];

static unsigned created(void) {
    unsigned context = 0;
    CHECK(!ovrLipSyncDll_CreateContextEx(&context, 2, 0, true) && context);
    return context;
}

static int process(unsigned context, const void *audio, int count, int type, Frame *frame) {
    return ovrLipSyncDll_ProcessFrameEx(context, audio, count, type, &frame->number, &frame->delay, frame->visemes,
                                        VISEMES, &frame->laughter, NULL, 0);
}

static void run(unsigned context, Frame frames[FRAMES]) {
    for (int i = 0; i < FRAMES; i++) CHECK(!process(context, speech + i * HOP, HOP, F32_MONO, frames + i));
}

static bool is_wanted(const float *visemes, int frame) {
    return !memcmp(visemes, wanted[frame].visemes, sizeof wanted->visemes);
}

static void read_speech(const char *path) {
    FILE *file = fopen(path, "rb");
    CHECK(file && fread(pcm, sizeof pcm, 1, file));
    fclose(file);
    for (int i = 0; i < SAMPLES; i++) {
        // The channels differ, and their mean is the speech.
        int side = abs(pcm[i]) < 30000 ? i % 1000 : 0;
        stereo_pcm[i][0] = (int16_t)(pcm[i] + side);
        stereo_pcm[i][1] = (int16_t)(pcm[i] - side);
        speech[i] = pcm[i] / 32768.0f;
        for (int channel = 0; channel < 2; channel++) stereo[i][channel] = stereo_pcm[i][channel] / 32768.0f;
    }
}

static void test_frames(void) {
    run(created(), wanted);
    CHECK(wanted[0].visemes[0] == 1);
    for (int i = 0; i < FRAMES; i++) {
        float sum = 0;
        for (int viseme = 0; viseme < VISEMES; viseme++) sum += wanted[i].visemes[viseme];
        CHECK(fabsf(sum - 1) < 0.02f && wanted[i].number == i + 1 && wanted[i].delay == 10 * DELAY);
        CHECK(wanted[i].laughter >= 0 && wanted[i].laughter < 0.3f);
    }
}

static void test_every_format_and_buffer_size_gives_the_same_weights(void) {
    const struct {
        const void *samples;
        int bytes;
    } formats[] = {{pcm, 2}, {stereo_pcm, 4}, {speech, 4}, {stereo, 8}};
    const int sizes[] = {1, 512, 1024, SAMPLES};
    for (int type = 0; type < 4; type++) {
        unsigned context = created();
        int size = sizes[type];
        Frame frame;
        for (int end = size; end <= SAMPLES; end += size) {
            const char *audio = (const char *)formats[type].samples + (end - size) * formats[type].bytes;
            CHECK(!process(context, audio, size, type, &frame));
            CHECK(end < HOP || is_wanted(frame.visemes, end / HOP - 1));
        }
    }
}

static void test_the_older_functions(void) {
    unsigned mono, plain = created(), delaying = created();
    CHECK(!ovrLipSyncDll_CreateContext(&mono, 0));
    Frame frame;
    for (int i = 0; i < FRAMES; i++) {
        float buffer[HOP][2], silence[HOP][2] = {{0}};
        CHECK(!ovrLipSyncDll_ProcessFrame(mono, speech + i * HOP, &frame.number, &frame.delay, frame.visemes, VISEMES));
        CHECK(is_wanted(frame.visemes, i) && frame.number == i + 1 && frame.delay == 10 * DELAY);
        for (int flags = 0; flags < 2; flags++) {
            memcpy(buffer, stereo + i * HOP, sizeof buffer);
            frame = (Frame){0};
            CHECK(!ovrLipSyncDll_ProcessFrameInterleaved(flags ? delaying : plain, *buffer, flags, &frame.number,
                                                         &frame.delay, frame.visemes, VISEMES));
            CHECK(is_wanted(frame.visemes, i) && frame.number == i + 1 && frame.delay == 10 * DELAY);
            int played = i - flags * DELAY;
            CHECK(!memcmp(buffer, played < 0 ? silence : stereo + played * HOP, sizeof buffer));
        }
    }
}

static void count_if_wanted(void *count, const ovrLipSyncFrame *frame, ovrLipSyncResult result) {
    CHECK(!result && frame->visemesLength == VISEMES && is_wanted(frame->visemes, (*(int *)count)++));
}

static void test_the_functions_of_the_header(void) {
    unsigned godot = created(), unreal = created();
    float visemes[VISEMES + 1] = {[VISEMES] = -1};
    ovrLipSyncFrame frame = {.visemes = visemes, .visemesLength = VISEMES + 1};
    int count = 0;
    for (int i = 0; i < FRAMES; i++) {
        CHECK(!ovrLipSync_ProcessFrameEx(godot, stereo + i * HOP, HOP, ovrLipSyncAudioDataType_F32_Stereo, &frame));
        CHECK(is_wanted(visemes, i) && visemes[VISEMES] == -1);
        CHECK(!ovrLipSync_ProcessFrameAsync(unreal, pcm + i * HOP, HOP, 0, count_if_wanted, &count));
    }
    CHECK(count == FRAMES);
}

// A baking tool reads the delay from a first buffer, and moves all frames back by it.
static void test_a_baked_recording_is_in_step(void) {
    static Frame frames[FRAMES];
    unsigned context;
    CHECK(!ovrLipSyncDll_CreateContextWithModelFile(&context, 1, "ovrlipsync_offline_model.pb", RATE, false));
    run(context, frames);
    int best = 0;
    float errors[20] = {0};
    for (int shift = 0; shift < 20; shift++) {
        for (int i = 0; i < FRAMES - 20; i++)
            for (int v = 0; v < VISEMES; v++)
                errors[shift] += fabsf(frames[i + shift].visemes[v] - wanted[i].visemes[v]);
        if (errors[shift] < errors[best]) best = shift;
    }
    // With a longer delay the lips can anticipate more, so they move up to two frames sooner.
    int sooner = frames[0].delay / 10 - DELAY - best;
    CHECK(frames[0].delay > 10 * DELAY && sooner >= -1 && sooner <= 2);
}

static float travel(const Frame frames[FRAMES]) {
    float sum = 0;
    for (int i = 1; i < FRAMES; i++)
        for (int v = 0; v < VISEMES; v++) sum += fabsf(frames[i].visemes[v] - frames[i - 1].visemes[v]);
    return sum;
}

static float most_closed(const Frame frames[FRAMES]) {
    float most = 0;
    for (int i = 0; i < FRAMES; i++) most = fmaxf(most, frames[i].visemes[ovrLipSyncViseme_PP]);
    return most;
}

static void test_smoothing_and_reset(void) {
    static Frame usual[FRAMES], most[FRAMES], again[FRAMES];
    unsigned context = created();
    CHECK(!ovrLipSyncDll_SendSignal(context, SMOOTHING, 70, 0));
    run(context, usual);
    CHECK(!ovrLipSyncDll_SendSignal(context, ON, 3, 0) && !ovrLipSyncDll_ResetContext(context));
    run(context, again);
    CHECK(!memcmp(usual, again, sizeof usual));
    CHECK(!ovrLipSyncDll_ResetContext(context) && !ovrLipSyncDll_SendSignal(context, SMOOTHING, 100, 0));
    run(context, most);
    CHECK(travel(usual) < travel(wanted) && travel(most) < 0.6f * travel(wanted) && most_closed(usual) > 0.95f);
}

static void test_signals_hold_a_viseme_and_a_laugh(void) {
    unsigned context = created();
    Frame frame;
    CHECK(!ovrLipSyncDll_SendSignal(context, ON, 13, 0) && !ovrLipSyncDll_SendSignal(context, LAUGHTER, 100, 0));
    CHECK(!process(context, speech, HOP, F32_MONO, &frame));
    CHECK(frame.visemes[13] == 1 && frame.visemes[0] == 0 && frame.laughter == 1);
    CHECK(!ovrLipSyncDll_SendSignal(context, AMOUNT, 13, 25) && !process(context, NULL, 0, F32_MONO, &frame));
    CHECK(frame.visemes[13] == 0.25f && frame.visemes[0] == 0.75f);
    CHECK(!ovrLipSyncDll_SendSignal(context, OFF, 13, 0) && !ovrLipSyncDll_SendSignal(context, LAUGHTER, 0, 0));
    CHECK(!process(context, speech + HOP, 99 * HOP, F32_MONO, &frame));
    CHECK(is_wanted(frame.visemes, 99) && frame.laughter == wanted[99].laughter);
}

static void test_errors(void) {
    unsigned context = created(), other;
    Frame frame;
    CHECK(ovrLipSyncDll_Initialize(0, 512) == BAD_RATE && ovrLipSyncDll_Initialize(RATE, -1) == INVALID);
    CHECK(ovrLipSyncDll_CreateContextEx(&other, 1, -1, false) == BAD_RATE);
    CHECK(ovrLipSyncDll_CreateContext(&other, 3) == INVALID && ovrLipSyncDll_CreateContext(NULL, 1) == INVALID);
    CHECK(process(context, NULL, HOP, F32_MONO, &frame) == INVALID && process(context, pcm, -1, 0, &frame) == INVALID);
    CHECK(process(context, pcm, HOP, 4, &frame) == INVALID && process(0, pcm, HOP, 0, &frame) == INVALID);
    CHECK(ovrLipSyncDll_ProcessFrameEx(context, pcm, HOP, 0, NULL, NULL, NULL, VISEMES, NULL, NULL, 0) == INVALID);
    const int signals[][3] = {{ON, 15, 0}, {OFF, -1, 0}, {AMOUNT, 1, 101}, {SMOOTHING, 101, 0}, {5, 0, 0}};
    for (int i = 0; i < 5; i++)
        CHECK(ovrLipSyncDll_SendSignal(context, signals[i][0], signals[i][1], signals[i][2]) == INVALID);

    // A short array and missing outputs are no error.
    float five[5];
    CHECK(!ovrLipSyncDll_ProcessFrameEx(context, pcm, HOP, 0, NULL, NULL, five, 5, NULL, NULL, 0) && five[0] == 1);
    CHECK(!ovrLipSyncDll_DestroyContext(context) && created() != context);
    CHECK(ovrLipSyncDll_DestroyContext(context) == INVALID && ovrLipSyncDll_ResetContext(context) == INVALID);
    CHECK(process(context, pcm, HOP, 0, &frame) == INVALID);
}

static atomic_int buffers_done;

static void *audio_thread(void *context) {
    Frame frame;
    int result;
    for (int i = 0; !(result = process(*(unsigned *)context, stereo + i % FRAMES * HOP, HOP, F32_STEREO, &frame)); i++)
        buffers_done++;
    CHECK(result == INVALID);
    return NULL;
}

static void test_the_main_thread_may_reset_and_destroy_during_a_buffer(void) {
    unsigned context = created();
#ifdef _WIN32
    HANDLE thread = CreateThread(NULL, 0, (LPTHREAD_START_ROUTINE)(void (*)(void))audio_thread, &context, 0, NULL);
#else
    pthread_t thread;
    CHECK(!pthread_create(&thread, NULL, audio_thread, &context));
#endif
    while (buffers_done < 300)
        CHECK(!ovrLipSyncDll_ResetContext(context) && !ovrLipSyncDll_SendSignal(context, ON, 1, 0));
    CHECK(!ovrLipSyncDll_DestroyContext(context));
#ifdef _WIN32
    WaitForSingleObject(thread, INFINITE);
#else
    pthread_join(thread, NULL);
#endif
}

static void test_only_the_last_shutdown_ends_the_contexts(void) {
    unsigned context = created();
    Frame frame;
    CHECK(!ovrLipSyncDll_Initialize(44100, 512));
    ovrLipSyncDll_Shutdown();
    CHECK(!process(context, speech, SAMPLES, F32_MONO, &frame) && is_wanted(frame.visemes, FRAMES - 1));
    ovrLipSyncDll_Shutdown();
    ovrLipSyncDll_Shutdown();
    CHECK(process(context, speech, HOP, F32_MONO, &frame) == INVALID);
    CHECK(ovrLipSyncDll_CreateContext(&context, 1) == CANNOT_CREATE);
    CHECK(!ovrLipSyncDll_Initialize(48000, 1024) && !ovrLipSyncDll_CreateContextEx(&context, 1, RATE, false));
    CHECK(!process(context, speech, SAMPLES, F32_MONO, &frame) && is_wanted(frame.visemes, FRAMES - 1));
    ovrLipSyncDll_Shutdown();
}

int main(int argc, char **argv) {
    int major, minor, patch;
    CHECK(argc == 2 && *ovrLipSyncDll_GetVersion(&major, &minor, &patch) && major == 1);
    read_speech(argv[1]);
    CHECK(!ovrLipSyncDll_Initialize(RATE, HOP));
    test_frames();
    test_every_format_and_buffer_size_gives_the_same_weights();
    test_the_older_functions();
    test_the_functions_of_the_header();
    test_a_baked_recording_is_in_step();
    test_smoothing_and_reset();
    test_signals_hold_a_viseme_and_a_laugh();
    test_errors();
    test_the_main_thread_may_reset_and_destroy_during_a_buffer();
    test_only_the_last_shutdown_ends_the_contexts();
    for (int i = 0; i < FRAMES; i++)
        for (int viseme = 0; viseme < VISEMES; viseme++) printf("%.6f\n", wanted[i].visemes[viseme]);
    return 0;
}
