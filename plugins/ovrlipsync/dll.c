// The ovrLipSyncDll functions, which C# and programs that load the library by name call. They pass a frame's fields
// one by one.

#include "handles.h"

OVR_LIPSYNC_API int ovrLipSyncDll_Initialize(int rate, int buffer_size) {
    return ovrLipSync_Initialize(rate, buffer_size);
}

OVR_LIPSYNC_API int ovrLipSyncDll_InitializeEx(int rate, int buffer_size, const char *folder) {
    return ovrLipSync_InitializeEx(rate, buffer_size, folder);
}

OVR_LIPSYNC_API int ovrLipSyncDll_Shutdown(void) { return ovrLipSync_Shutdown(); }

OVR_LIPSYNC_API const char *ovrLipSyncDll_GetVersion(int *major, int *minor, int *patch) {
    return ovrLipSync_GetVersion(major, minor, patch);
}

OVR_LIPSYNC_API int ovrLipSyncDll_CreateContext(unsigned *context, int provider) {
    return ovrLipSync_CreateContext(context, provider);
}

OVR_LIPSYNC_API int ovrLipSyncDll_CreateContextEx(unsigned *context, int provider, int rate, bool accelerate) {
    return ovrLipSync_CreateContextEx(context, provider, rate, accelerate);
}

OVR_LIPSYNC_API int ovrLipSyncDll_CreateContextWithModelFile(unsigned *context, int provider, const char *path,
                                                             int rate, bool accelerate) {
    return ovrLipSync_CreateContextWithModelFile(context, provider, path, rate, accelerate);
}

OVR_LIPSYNC_API int ovrLipSyncDll_DestroyContext(unsigned context) { return ovrLipSync_DestroyContext(context); }

OVR_LIPSYNC_API int ovrLipSyncDll_ResetContext(unsigned context) { return ovrLipSync_ResetContext(context); }

OVR_LIPSYNC_API int ovrLipSyncDll_SendSignal(unsigned context, int signal, int arg1, int arg2) {
    return ovrLipSync_SendSignal(context, signal, arg1, arg2);
}

OVR_LIPSYNC_API int ovrLipSyncDll_ProcessFrameAsync(unsigned context, const void *audio, int count, int type,
                                                    ovrLipSyncCallback callback, void *opaque) {
    return ovrLipSync_ProcessFrameAsync(context, audio, count, type, callback, opaque);
}

static void pass_on(const ovrLipSyncFrame *frame, int *number, int *delay) {
    if (number) *number = frame->frameNumber;
    if (delay) *delay = frame->frameDelay;
}

OVR_LIPSYNC_API int ovrLipSyncDll_ProcessFrameEx(unsigned context, const void *audio, int count, int type, int *number,
                                                 int *delay, float *visemes, int viseme_count, float *laughter,
                                                 float *categories, int category_count) {
    (void)categories, (void)category_count;
    if (viseme_count < 0) return ovrLipSyncError_InvalidParam;
    ovrLipSyncFrame frame = {.visemes = visemes, .visemesLength = (unsigned)viseme_count};
    ovrLipSyncResult result = ovrLipSync_ProcessFrameEx(context, audio, count, type, &frame);
    if (result != ovrLipSyncSuccess) return result;
    pass_on(&frame, number, delay);
    if (laughter) *laughter = frame.laughterScore;
    return result;
}

// The two older functions have had two lists of parameters:
//
//   context, audio, flags, &number, &delay, visemes, count
//   context, audio, &number, &delay, visemes, count
//
// Flags are 0 or 1, and an address is larger. On every 64-bit system each of these takes one word, of which an int
// fills only the low half, and reading a seventh word that was not passed is harmless.
enum { DELAY_COMPENSATE_AUDIO = 1 };

static int process_buffer(unsigned context, float *audio, int channels, const uintptr_t words[5]) {
    bool has_flags = (uint32_t)words[0] <= DELAY_COMPENSATE_AUDIO;
    const uintptr_t *fields = words + has_flags;
    if ((int)fields[3] < 0) return ovrLipSyncError_InvalidParam;
    ovrLipSyncFrame frame = {.visemes = (float *)fields[2], .visemesLength = (unsigned)fields[3]};
    int result = (channels == 1 ? ovrLipSync_ProcessFrame : ovrLipSync_ProcessFrameInterleaved)(context, audio, &frame);
    if (result != ovrLipSyncSuccess) return result;
    pass_on(&frame, (int *)fields[0], (int *)fields[1]);
    Context *locked = (uint32_t)words[0] == DELAY_COMPENSATE_AUDIO ? lock_context(context) : NULL;
    if (locked) {
        delay_audio(locked, audio, channels);
        unlock_context(context);
    }
    return result;
}

OVR_LIPSYNC_API int ovrLipSyncDll_ProcessFrame(unsigned context, float *audio, uintptr_t a, uintptr_t b, uintptr_t c,
                                               uintptr_t d, uintptr_t e) {
    return process_buffer(context, audio, 1, (uintptr_t[]){a, b, c, d, e});
}

OVR_LIPSYNC_API int ovrLipSyncDll_ProcessFrameInterleaved(unsigned context, float *audio, uintptr_t a, uintptr_t b,
                                                          uintptr_t c, uintptr_t d, uintptr_t e) {
    return process_buffer(context, audio, 2, (uintptr_t[]){a, b, c, d, e});
}
