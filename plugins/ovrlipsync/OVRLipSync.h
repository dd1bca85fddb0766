// The interface of the OVRLipSync stand-in. The manual is docs/reference/c-library.md. MIT licence.
//
// The names, numbers and layouts are those that existing programs use. Any function may be called from any thread.

#ifndef VISEMES_OVRLIPSYNC_H
#define VISEMES_OVRLIPSYNC_H

#include <stdbool.h>
#include <stdint.h>

#if defined(OVR_LIPSYNC_BUILD) && defined(_WIN32)
#define OVR_LIPSYNC_API __declspec(dllexport)
#elif defined(OVR_LIPSYNC_BUILD)
#define OVR_LIPSYNC_API __attribute__((visibility("default")))
#else
#define OVR_LIPSYNC_API
#endif

// The release of the interface that this library follows.
#define OVR_LIPSYNC_MAJOR_VERSION 1
#define OVR_LIPSYNC_MINOR_VERSION 61
#define OVR_LIPSYNC_PATCH_VERSION 0

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    ovrLipSyncSuccess = 0,
    ovrLipSyncError_Unknown = -2200,
    ovrLipSyncError_CannotCreateContext = -2201,
    ovrLipSyncError_InvalidParam = -2202,
    ovrLipSyncError_BadSampleRate = -2203,
    // The stand-in never returns these three.
    ovrLipSyncError_MissingDLL = -2204,
    ovrLipSyncError_BadVersion = -2205,
    ovrLipSyncError_UndefinedFunction = -2206
} ovrLipSyncResult;

// Stereo samples are interleaved.
typedef enum {
    ovrLipSyncAudioDataType_S16_Mono,
    ovrLipSyncAudioDataType_S16_Stereo,
    ovrLipSyncAudioDataType_F32_Mono,
    ovrLipSyncAudioDataType_F32_Stereo
} ovrLipSyncAudioDataType;

typedef enum {
    ovrLipSyncViseme_sil,
    ovrLipSyncViseme_PP,
    ovrLipSyncViseme_FF,
    ovrLipSyncViseme_TH,
    ovrLipSyncViseme_DD,
    ovrLipSyncViseme_kk,
    ovrLipSyncViseme_CH,
    ovrLipSyncViseme_SS,
    ovrLipSyncViseme_nn,
    ovrLipSyncViseme_RR,
    ovrLipSyncViseme_aa,
    ovrLipSyncViseme_E,
    ovrLipSyncViseme_ih,
    ovrLipSyncViseme_oh,
    ovrLipSyncViseme_ou,
    ovrLipSyncViseme_Count
} ovrLipSyncViseme;

typedef enum { ovrLipSyncLaughterCategory_Count } ovrLipSyncLaughterCategory;

// Amounts run from 0 to 100. A viseme or a laugh that a signal sets is held until its amount is set to 0.
typedef enum {
    ovrLipSyncSignals_VisemeOn,         // (viseme): an amount of 100
    ovrLipSyncSignals_VisemeOff,        // (viseme): an amount of 0
    ovrLipSyncSignals_VisemeAmount,     // (viseme, amount)
    ovrLipSyncSignals_VisemeSmoothing,  // (amount)
    ovrLipSyncSignals_LaughterAmount,   // (amount)
    ovrLipSyncSignals_Count
} ovrLipSyncSignals;

// All give the same visemes. Only the last listens for laughter.
typedef enum {
    ovrLipSyncContextProvider_Original,
    ovrLipSyncContextProvider_Enhanced,
    ovrLipSyncContextProvider_EnhancedWithLaughter
} ovrLipSyncContextProvider;

// The caller supplies the arrays and their lengths.
typedef struct {
    int frameNumber;  // buffers processed since the context was created or reset
    int frameDelay;   // milliseconds by which the weights trail the end of the buffer
    float *visemes;
    unsigned int visemesLength;
    float laughterScore;
    float *laughterCategories;
    unsigned int laughterCategoriesLength;
} ovrLipSyncFrame;

// 0 is never a context.
typedef unsigned int ovrLipSyncContext;

typedef void (*ovrLipSyncCallback)(void *opaque, const ovrLipSyncFrame *frame, ovrLipSyncResult result);

// Sets the rate and buffer size of contexts that are created later. The folder is not needed.
OVR_LIPSYNC_API ovrLipSyncResult ovrLipSync_Initialize(int sampleRate, int bufferSize);
OVR_LIPSYNC_API ovrLipSyncResult ovrLipSync_InitializeEx(int sampleRate, int bufferSize, const char *folder);

// Undoes one Initialize. Undoing the last one destroys every context.
OVR_LIPSYNC_API ovrLipSyncResult ovrLipSync_Shutdown(void);

OVR_LIPSYNC_API const char *ovrLipSync_GetVersion(int *major, int *minor, int *patch);

// A rate of 0 is the one given to Initialize. Acceleration is ignored.
OVR_LIPSYNC_API ovrLipSyncResult ovrLipSync_CreateContext(ovrLipSyncContext *context,
                                                          ovrLipSyncContextProvider provider);
OVR_LIPSYNC_API ovrLipSyncResult ovrLipSync_CreateContextEx(ovrLipSyncContext *context,
                                                            ovrLipSyncContextProvider provider, int sampleRate,
                                                            bool enableAcceleration);

// For recordings: the context has a longer delay, and is more accurate. The file is not read.
OVR_LIPSYNC_API ovrLipSyncResult ovrLipSync_CreateContextWithModelFile(ovrLipSyncContext *context,
                                                                       ovrLipSyncContextProvider provider,
                                                                       const char *modelPath, int sampleRate,
                                                                       bool enableAcceleration);

OVR_LIPSYNC_API ovrLipSyncResult ovrLipSync_DestroyContext(ovrLipSyncContext context);

// Forgets the audio and the held amounts, and keeps the smoothing.
OVR_LIPSYNC_API ovrLipSyncResult ovrLipSync_ResetContext(ovrLipSyncContext context);

OVR_LIPSYNC_API ovrLipSyncResult ovrLipSync_SendSignal(ovrLipSyncContext context, ovrLipSyncSignals signal, int arg1,
                                                       int arg2);

// These read the buffer size that was given to Initialize, of mono or of stereo samples.
OVR_LIPSYNC_API ovrLipSyncResult ovrLipSync_ProcessFrame(ovrLipSyncContext context, const float *audio,
                                                         ovrLipSyncFrame *frame);
OVR_LIPSYNC_API ovrLipSyncResult ovrLipSync_ProcessFrameInterleaved(ovrLipSyncContext context, const float *audio,
                                                                    ovrLipSyncFrame *frame);

// The count is of each channel's samples, and may be any number.
OVR_LIPSYNC_API ovrLipSyncResult ovrLipSync_ProcessFrameEx(ovrLipSyncContext context, const void *audio,
                                                           int sampleCount, ovrLipSyncAudioDataType dataType,
                                                           ovrLipSyncFrame *frame);

// Calls back before it returns, unless it returns an error. The frame lasts only for the callback.
OVR_LIPSYNC_API ovrLipSyncResult ovrLipSync_ProcessFrameAsync(ovrLipSyncContext context, const void *audio,
                                                              int sampleCount, ovrLipSyncAudioDataType dataType,
                                                              ovrLipSyncCallback callback, void *opaque);

#ifdef __cplusplus
}
#endif

#endif
