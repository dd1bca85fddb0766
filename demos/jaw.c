// Reads 16 kHz s16le mono from standard input, and prints jawOpen for each frame, at a delay of 40 ms.
//
//   make sdk
//   cc demos/jaw.c -I dist/sdk/include -L dist/sdk/linux-x86_64 -lvisemes -Wl,-rpath,dist/sdk/linux-x86_64 -o jaw
//   ffmpeg -i speech.mp3 -ac 1 -ar 16000 -f s16le - | ./jaw dist/sdk/visemes.model

#include <stdio.h>

#include "visemes.h"

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

enum { CHUNK = 160, CAPACITY = 8 };

// Prints the frames that a push or a flush wrote, or passes on its error.
static int print_jaw(const VisemesFrame *frames, int count, int jaw) {
    for (int i = 0; i < count; i++) printf("%.4f\n", frames[i].curves[jaw]);
    fflush(stdout);
    return count < 0 ? count : VISEMES_OK;
}

static int animate(VisemesVoice *voice, int jaw) {
    VisemesFrame frames[CAPACITY];
    int16_t pcm[CHUNK];
    float samples[CHUNK];
    for (int count; (count = (int)fread(pcm, sizeof *pcm, CHUNK, stdin)) > 0;) {
        for (int i = 0; i < count; i++) samples[i] = pcm[i] / 32768.0f;
        int error = print_jaw(frames, visemes_voice_push(voice, samples, count, frames, CAPACITY), jaw);
        if (error) return error;
    }
    return print_jaw(frames, visemes_voice_flush(voice, frames, CAPACITY), jaw);
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fputs("usage: jaw MODEL < speech.s16le\n", stderr);
        return 2;
    }
    if (visemes_abi_version() != VISEMES_ABI_VERSION) {
        fputs("jaw: the library is from another release than visemes.h; compile this again\n", stderr);
        return 1;
    }
#ifdef _WIN32
    _setmode(_fileno(stdin), _O_BINARY);
#endif

    VisemesOptions options;
    visemes_default_options(&options);
    options.sample_rate = 16000;
    options.delay_ms = 40;

    VisemesModel *model = NULL;
    VisemesVoice *voice = NULL;
    int error = visemes_model_load(argv[1], &model);
    if (!error) error = visemes_voice_create(model, &options, &voice);
    if (!error) error = animate(voice, visemes_model_find(model, VISEMES_CURVE_NAMES, "jawOpen"));
    if (error) fprintf(stderr, "jaw: %s: %s\n", argv[1], visemes_error_message(error));
    visemes_voice_destroy(voice);
    visemes_model_destroy(model);
    return error ? 1 : 0;
}
