// What the C tests share.

#pragma once

#include <stdio.h>
#include <stdlib.h>

#include "../../visemes/core/voice.h"

#define CHECK(condition) \
    ((condition) ? (void)0 : (fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition), exit(1)))
#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

// The block has exactly the file's size, so that a sanitizer sees any read past it.
static inline void *read_file(const char *path, size_t *size) {
    FILE *file = fopen(path, "rb");
    CHECK(file && !fseek(file, 0, SEEK_END));
    *size = (size_t)ftell(file);
    rewind(file);
    void *data = malloc(*size);
    CHECK(fread(data, 1, *size, file) == *size);
    fclose(file);
    return data;
}

static inline int below(Random *random, int limit) { return (int)(random_bits(random) % (uint64_t)limit); }

static inline void check_frames(const VisemesModel *model, const VisemesFrame *frames, int count) {
    for (const VisemesFrame *frame = frames; frame < frames + count; frame++) {
        CHECK(visemes_model_name(model, VISEMES_PHONE_NAMES, frame->phone));
        CHECK(visemes_model_name(model, VISEMES_VISEME_NAMES, frame->viseme));
        CHECK(isfinite(frame->pitch) && isfinite(frame->energy));
        for (int i = 0; i < CURVES; i++) CHECK(fabsf(frame->curves[i]) <= 1);
        for (int i = 0; i < MAX_STYLES; i++) CHECK(frame->styles[i] >= 0 && frame->styles[i] <= 2 * MAX_INTENSITY);
    }
}
