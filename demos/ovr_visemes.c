// A program written for OVRLipSync. It reads 16 kHz s16le mono, and prints the strongest viseme of every 10 ms.
//
//   make sdk
//   SDK=dist/sdk/linux-x86_64
//   cc demos/ovr_visemes.c -I dist/sdk/include -L $SDK -lOVRLipSync -Wl,-rpath,$SDK -o ovr_visemes
//   ffmpeg -i speech.mp3 -ac 1 -ar 16000 -f s16le - | ./ovr_visemes

#include <stdio.h>

#include "OVRLipSync.h"

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

enum { RATE = 16000, BUFFER = 160 };

static const char *const NAMES[] = {"sil", "PP", "FF", "TH", "DD", "kk", "CH", "SS",
                                    "nn",  "RR", "aa", "E",  "ih", "oh", "ou"};

int main(void) {
#ifdef _WIN32
    _setmode(_fileno(stdin), _O_BINARY);
#endif
    int16_t pcm[BUFFER];
    float weights[ovrLipSyncViseme_Count];
    ovrLipSyncFrame frame = {0, 0, weights, ovrLipSyncViseme_Count, 0, NULL, 0};
    ovrLipSyncContext context;

    ovrLipSyncResult error = ovrLipSync_Initialize(RATE, BUFFER);
    if (!error) error = ovrLipSync_CreateContext(&context, ovrLipSyncContextProvider_Enhanced);
    while (!error && fread(pcm, sizeof pcm, 1, stdin)) {
        if ((error = ovrLipSync_ProcessFrameEx(context, pcm, BUFFER, ovrLipSyncAudioDataType_S16_Mono, &frame))) break;
        int best = 0;
        for (int i = 1; i < ovrLipSyncViseme_Count; i++)
            if (weights[i] > weights[best]) best = i;
        printf("%s %.2f\n", NAMES[best], weights[best]);
    }
    if (error) fprintf(stderr, "ovr_visemes: OVRLipSync error %d\n", error);
    ovrLipSync_Shutdown();
    return error ? 1 : 0;
}
