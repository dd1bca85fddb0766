// The functions of OVRLipSync.h, which C and C++ programs link to.

#include "handles.h"

enum { LOWEST_RATE = 1000, HIGHEST_RATE = 768000, LIVE_DELAY_MS = 40, RECORDING_DELAY_MS = 100 };

extern const unsigned char EMBEDDED_MODEL[];
extern const size_t EMBEDDED_MODEL_SIZE;

// All under the library's lock. Unity's baking tool initializes and shuts down while a scene's contexts are alive, so
// users are counted.
static VisemesModel *model;
static uint64_t users;
static Settings defaults;

static bool is_rate(int rate) { return rate >= LOWEST_RATE && rate <= HIGHEST_RATE; }

ovrLipSyncResult ovrLipSync_Initialize(int sampleRate, int bufferSize) {
    if (!is_rate(sampleRate)) return ovrLipSyncError_BadSampleRate;
    if (bufferSize < 0) return ovrLipSyncError_InvalidParam;
    lock_library();
    bool ready = model || visemes_model_create(EMBEDDED_MODEL, EMBEDDED_MODEL_SIZE, &model) == VISEMES_OK;
    users += ready;
    defaults = (Settings){.sample_rate = sampleRate, .buffer_size = bufferSize};
    unlock_library();
    return ready ? ovrLipSyncSuccess : ovrLipSyncError_Unknown;
}

ovrLipSyncResult ovrLipSync_InitializeEx(int sampleRate, int bufferSize, const char *folder) {
    (void)folder;
    return ovrLipSync_Initialize(sampleRate, bufferSize);
}

ovrLipSyncResult ovrLipSync_Shutdown(void) {
    lock_library();
    if (users && !--users) {
        remove_all_contexts();
        visemes_model_destroy(model);
        model = NULL;
    }
    unlock_library();
    return ovrLipSyncSuccess;
}

const char *ovrLipSync_GetVersion(int *major, int *minor, int *patch) {
    if (major) *major = OVR_LIPSYNC_MAJOR_VERSION;
    if (minor) *minor = OVR_LIPSYNC_MINOR_VERSION;
    if (patch) *patch = OVR_LIPSYNC_PATCH_VERSION;
    return "talking-avatar's stand-in for OVRLipSync";
}

static ovrLipSyncResult create(ovrLipSyncContext *handle, ovrLipSyncContextProvider provider, int rate, int delay_ms) {
    if (!handle || (unsigned)provider > ovrLipSyncContextProvider_EnhancedWithLaughter)
        return ovrLipSyncError_InvalidParam;
    if (rate && !is_rate(rate)) return ovrLipSyncError_BadSampleRate;
    lock_library();
    Settings settings = defaults;
    if (rate) settings.sample_rate = rate;
    settings.delay_ms = delay_ms;
    settings.hears_laughter = provider == ovrLipSyncContextProvider_EnhancedWithLaughter;
    Context *context = model ? create_context(model, settings) : NULL;
    *handle = context ? add_context(context) : 0;
    if (!*handle) destroy_context(context);
    unlock_library();
    return *handle ? ovrLipSyncSuccess : ovrLipSyncError_CannotCreateContext;
}

ovrLipSyncResult ovrLipSync_CreateContext(ovrLipSyncContext *context, ovrLipSyncContextProvider provider) {
    return create(context, provider, 0, LIVE_DELAY_MS);
}

ovrLipSyncResult ovrLipSync_CreateContextEx(ovrLipSyncContext *context, ovrLipSyncContextProvider provider,
                                            int sampleRate, bool enableAcceleration) {
    (void)enableAcceleration;
    return create(context, provider, sampleRate, LIVE_DELAY_MS);
}

ovrLipSyncResult ovrLipSync_CreateContextWithModelFile(ovrLipSyncContext *context, ovrLipSyncContextProvider provider,
                                                       const char *modelPath, int sampleRate, bool enableAcceleration) {
    (void)modelPath, (void)enableAcceleration;
    return create(context, provider, sampleRate, RECORDING_DELAY_MS);
}

ovrLipSyncResult ovrLipSync_DestroyContext(ovrLipSyncContext context) {
    lock_library();
    bool removed = remove_context(context);
    unlock_library();
    return removed ? ovrLipSyncSuccess : ovrLipSyncError_InvalidParam;
}

// The new context is made before the old one is locked again, so the audio thread never waits for an allocation.
static ovrLipSyncResult reset(ovrLipSyncContext handle) {
    Context *old = lock_context(handle);
    if (!old) return ovrLipSyncError_InvalidParam;
    unlock_context(handle);
    Context *fresh = create_context(model, context_settings(old));
    if (!fresh) return ovrLipSyncError_Unknown;
    copy_smoothing(fresh, lock_context(handle));
    replace_context(handle, fresh);
    unlock_context(handle);
    destroy_context(old);
    return ovrLipSyncSuccess;
}

ovrLipSyncResult ovrLipSync_ResetContext(ovrLipSyncContext context) {
    lock_library();
    ovrLipSyncResult result = reset(context);
    unlock_library();
    return result;
}

ovrLipSyncResult ovrLipSync_SendSignal(ovrLipSyncContext context, ovrLipSyncSignals signal, int arg1, int arg2) {
    Context *locked = lock_context(context);
    if (!locked) return ovrLipSyncError_InvalidParam;
    ovrLipSyncResult result = take_signal(locked, signal, arg1, arg2);
    unlock_context(context);
    return result;
}

ovrLipSyncResult ovrLipSync_ProcessFrameEx(ovrLipSyncContext context, const void *audio, int sampleCount,
                                           ovrLipSyncAudioDataType dataType, ovrLipSyncFrame *frame) {
    bool has_audio = sampleCount == 0 || (sampleCount > 0 && audio);
    bool has_frame = frame && (frame->visemes || !frame->visemesLength);
    if (!has_audio || !has_frame || (unsigned)dataType > ovrLipSyncAudioDataType_F32_Stereo)
        return ovrLipSyncError_InvalidParam;
    Context *locked = lock_context(context);
    if (!locked) return ovrLipSyncError_InvalidParam;
    process_audio(locked, (Audio){audio, sampleCount, dataType}, frame);
    unlock_context(context);
    return ovrLipSyncSuccess;
}

static int buffer_size(ovrLipSyncContext handle) {
    Context *context = lock_context(handle);
    if (!context) return 0;
    int size = context_settings(context).buffer_size;
    unlock_context(handle);
    return size;
}

ovrLipSyncResult ovrLipSync_ProcessFrame(ovrLipSyncContext context, const float *audio, ovrLipSyncFrame *frame) {
    return ovrLipSync_ProcessFrameEx(context, audio, buffer_size(context), ovrLipSyncAudioDataType_F32_Mono, frame);
}

ovrLipSyncResult ovrLipSync_ProcessFrameInterleaved(ovrLipSyncContext context, const float *audio,
                                                    ovrLipSyncFrame *frame) {
    return ovrLipSync_ProcessFrameEx(context, audio, buffer_size(context), ovrLipSyncAudioDataType_F32_Stereo, frame);
}

// This runs in the caller's thread. A buffer is quick to process, and no callback can then outlive its owner.
ovrLipSyncResult ovrLipSync_ProcessFrameAsync(ovrLipSyncContext context, const void *audio, int sampleCount,
                                              ovrLipSyncAudioDataType dataType, ovrLipSyncCallback callback,
                                              void *opaque) {
    if (!callback) return ovrLipSyncError_InvalidParam;
    float visemes[ovrLipSyncViseme_Count];
    ovrLipSyncFrame frame = {.visemes = visemes, .visemesLength = ovrLipSyncViseme_Count};
    ovrLipSyncResult result = ovrLipSync_ProcessFrameEx(context, audio, sampleCount, dataType, &frame);
    if (result == ovrLipSyncSuccess) callback(opaque, &frame, result);
    return result;
}

// Meta's header has no extern "C", so a C++ program that keeps it links to mangled names. Other systems have Meta's
// own static library for those.
#ifdef __linux__
#define MANGLED(length, name, parameters) \
    OVR_LIPSYNC_API extern __typeof__(name) _Z##length##name##parameters __attribute__((alias(#name)))

MANGLED(21, ovrLipSync_Initialize, ii);
MANGLED(23, ovrLipSync_InitializeEx, iiPKc);
MANGLED(19, ovrLipSync_Shutdown, v);
MANGLED(21, ovrLipSync_GetVersion, PiS_S_);
MANGLED(24, ovrLipSync_CreateContext, Pj25ovrLipSyncContextProvider);
MANGLED(26, ovrLipSync_CreateContextEx, Pj25ovrLipSyncContextProviderib);
MANGLED(37, ovrLipSync_CreateContextWithModelFile, Pj25ovrLipSyncContextProviderPKcib);
MANGLED(25, ovrLipSync_DestroyContext, j);
MANGLED(23, ovrLipSync_ResetContext, j);
MANGLED(21, ovrLipSync_SendSignal, j17ovrLipSyncSignalsii);
MANGLED(23, ovrLipSync_ProcessFrame, jPKfP15ovrLipSyncFrame);
MANGLED(34, ovrLipSync_ProcessFrameInterleaved, jPKfP15ovrLipSyncFrame);
MANGLED(25, ovrLipSync_ProcessFrameEx, jPKvi23ovrLipSyncAudioDataTypeP15ovrLipSyncFrame);
MANGLED(28, ovrLipSync_ProcessFrameAsync, jPKvi23ovrLipSyncAudioDataTypePFvPvPK15ovrLipSyncFrame16ovrLipSyncResultES2_);
#endif
