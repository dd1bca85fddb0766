// fuzz_model MODEL SPEECH ROUNDS SEED
//
// Damages a model file and then mends its size and checksum, so that the damage reaches the parser. A model that is
// accepted must animate speech within range. It prints how many were accepted and how many refused.

#include "support.h"

enum { FILE_HEADER = 20, SIZE_AT = 12, ARRAY_HEADER = 48, MOST_ARRAYS = 256, SAMPLES = 6400 };

// Where each array starts, and then the end of the file.
static size_t starts[MOST_ARRAYS + 1];
static int arrays;

static void find_arrays(const uint8_t *file, size_t size) {
    for (starts[0] = FILE_HEADER; starts[arrays] < size; arrays++) {
        uint32_t fields[4];
        memcpy(fields, file + starts[arrays] + NAME_SIZE, sizeof fields);
        size_t bytes = (size_t)fields[1] * fields[2] * fields[3] * (fields[0] ? 1 : sizeof(float));
        CHECK(arrays < MOST_ARRAYS);
        starts[arrays + 1] = starts[arrays] + ARRAY_HEADER + (bytes + 3) / 4 * 4;
    }
}

static uint32_t odd_word(Random *random, uint32_t was) {
    static const float FLOATS[] = {0, 1, -1, 1e-40f, 1e-20f, 0.5f, 8, 69, 95, 100, -100, 1000, 1e4f, INFINITY, NAN};
    uint32_t words[] = {was + 1, was - 1, was * 2, 0x10000, 0x7fffffff, 0xffffffff, (uint32_t)random_bits(random)};
    return chance(random, 0.6f) ? bits_of(FLOATS[below(random, COUNT(FLOATS))]) : words[below(random, COUNT(words))];
}

// Most of the file is weights, so the array is chosen first. Returns the new size.
static size_t damage(uint8_t *file, size_t size, Random *random) {
    int array = below(random, arrays), kind = below(random, 10);
    size_t header = starts[array], contents = header + ARRAY_HEADER, end = starts[array + 1];
    if (kind == 0) return chance(random, 0.5f) && header < size ? header + (size_t)below(random, ARRAY_HEADER) : size;
    if (kind == 1) {
        file[header + (size_t)below(random, (int)(end - header))] = (uint8_t)random_bits(random);
        return size;
    }
    // One field of the array's header, one word of its contents, or all of them.
    size_t at = kind == 2 ? header + NAME_SIZE + 4 * (size_t)below(random, 4)
                          : contents + (kind < 5 ? 4 * (size_t)below(random, (int)(end - contents) / 4) : 0);
    uint32_t word;
    memcpy(&word, file + at, sizeof word);
    word = odd_word(random, word);
    do memcpy(file + at, &word, sizeof word);
    while (kind >= 5 && (at += sizeof word) < end);
    return size;
}

static void animate(const VisemesModel *model, const float *speech, Random *random) {
    static VisemesFrame frames[VISEMES_MAX_HELD_FRAMES];
    VisemesOptions options;
    VisemesVoice *voice;
    visemes_default_options(&options);
    options.delay_ms = chance(random, 0.1f) ? VISEMES_OFFLINE : below(random, 80);
    options.style = chance(random, 0.3f) ? (float[EXPRESSIONS]){3, 0, 1} : NULL;
    CHECK(visemes_voice_create(model, &options, &voice) == VISEMES_OK);
    check_frames(model, frames, visemes_voice_push(voice, speech, SAMPLES, frames, COUNT(frames)));
    check_frames(model, frames, visemes_voice_flush(voice, frames, COUNT(frames)));
    visemes_voice_destroy(voice);
}

int main(int argc, char **argv) {
    CHECK(argc == 5);
    size_t whole, speech_bytes;
    uint8_t *original = read_file(argv[1], &whole);
    float *speech = read_file(argv[2], &speech_bytes);
    int rounds = atoi(argv[3]), accepted = 0, offsets = (int)(speech_bytes / sizeof(float)) - SAMPLES;
    Random random = {(uint64_t)atoi(argv[4])};
    find_arrays(original, whole);
    for (int round = 0; round < rounds; round++) {
        uint8_t *file = memcpy(malloc(whole), original, whole);
        size_t size = whole;
        for (int times = 1 + below(&random, 2); times > 0; times--) size = damage(file, size, &random);
        file = realloc(file, size);
        uint32_t fields[] = {(uint32_t)size, checksum(file + FILE_HEADER, size - FILE_HEADER)};
        memcpy(file + SIZE_AT, fields, sizeof fields);

        VisemesModel *model;
        int error = visemes_model_create(file, size, &model);
        free(file);
        CHECK(error ? error == VISEMES_ERROR_MODEL_TABLE && !model : model != NULL);
        if (model) animate(model, speech + below(&random, offsets), &random);
        accepted += !error;
        visemes_model_destroy(model);
    }
    printf("%d %d\n", accepted, rounds - accepted);
    free(original);
    free(speech);
    return 0;
}
