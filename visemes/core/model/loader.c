// Reads and checks a model file. docs/reference/c-library.md describes the format. Nothing in the file is trusted.

#include <string.h>

#include "../memory.h"
#include "../recognizer/recognizer.h"
#include "model.h"

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "Model files are little-endian, and so must the processor be."
#endif

enum { FORMAT_VERSION = 1, FLOATS = 0, BYTES = 1, TEXT = 2, AXES = 3 };
static const char MAGIC[8] = "VISEMES";
static const float LARGEST_WEIGHT = 1000, NEVER_LIKELY = -1e6f;

// The checksum is of all that follows it.
typedef struct {
    char magic[sizeof MAGIC];
    uint32_t version, size, checksum;
} FileHeader;

// An array's contents follow its header, padded to four bytes. A shape with fewer axes starts with ones.
typedef struct {
    char name[NAME_SIZE];
    uint32_t type, shape[AXES];
} ArrayHeader;

typedef struct {
    const uint8_t *start, *end;  // of the arrays
    char *wanted;                // the name that was looked up last
    VisemesModel *model;
    uint8_t *spare;  // memory for the layers
} Reader;

typedef struct {
    const char *name;
    size_t offset;
    int shape[AXES];
    float low, high;
} TableSpec;

static const TableSpec TABLE_SPECS[] = {
#define CUBE(name, a, b, c, low, high) {#name, offsetof(Tables, name), {a, b, c}, low, high},
#define MATRIX(name, a, b, low, high) CUBE(name, 1, a, b, low, high)
#define VECTOR(name, a, low, high) CUBE(name, 1, 1, a, low, high)
#define SCALAR(name, low, high) CUBE(name, 1, 1, 1, low, high)
#include "tables.h"
};

uint32_t checksum(const uint8_t *bytes, size_t size) {
    uint32_t table[256], crc = 0xffffffff;
    for (uint32_t byte = 0; byte < 256; byte++) {
        table[byte] = byte;
        for (int bit = 0; bit < 8; bit++) table[byte] = table[byte] >> 1 ^ (table[byte] & 1 ? 0xedb88320 : 0);
    }
    for (size_t i = 0; i < size; i++) crc = crc >> 8 ^ table[(crc ^ bytes[i]) & 0xff];
    return ~crc;
}

// Returns the contents of the array, or NULL.
static const uint8_t *find_array(Reader *reader, const char *name, const char *suffix, uint32_t type,
                                 ArrayHeader *header) {
    memset(reader->wanted, 0, NAME_SIZE);
    strncat(strncat(reader->wanted, name, NAME_SIZE - 1), suffix, NAME_SIZE - 1 - strlen(reader->wanted));
    for (const uint8_t *at = reader->start; (size_t)(reader->end - at) >= sizeof *header;) {
        memcpy(header, at, sizeof *header);
        at += sizeof *header;
        uint64_t size = header->type == FLOATS ? sizeof(float) : 1, left = (uint64_t)(reader->end - at);
        for (int axis = 0; axis < AXES && size <= left; axis++) size *= header->shape[axis];
        if (size > left || (size = (size + 3) / 4 * 4) > left) return NULL;
        if (!memcmp(header->name, reader->wanted, NAME_SIZE)) return header->type == type ? at : NULL;
        at += size;
    }
    return NULL;
}

static const uint8_t *find_shaped(Reader *reader, const char *name, const char *suffix, uint32_t type, int a, int b,
                                  int c) {
    ArrayHeader header;
    const uint8_t *contents = find_array(reader, name, suffix, type, &header);
    uint32_t shape[AXES] = {(uint32_t)a, (uint32_t)b, (uint32_t)c};
    return contents && !memcmp(header.shape, shape, sizeof shape) ? contents : NULL;
}

static int copy_floats(float *to, const uint8_t *from, int count, float low, float high) {
    memcpy(to, from, (size_t)count * sizeof(float));
    for (int i = 0; i < count; i++)
        if (!(to[i] >= low && to[i] <= high)) return 0;
    return 1;
}

static int read_names(Reader *reader, const char *name, uint32_t fewest, uint32_t most, Names *list) {
    ArrayHeader header;
    const uint8_t *contents = find_array(reader, name, "", TEXT, &header);
    if (!contents || header.shape[0] != 1 || header.shape[2] != NAME_SIZE) return 0;
    if (header.shape[1] < fewest || header.shape[1] > most) return 0;
    list->count = (int)header.shape[1];
    memcpy(list->names, contents, (size_t)list->count * NAME_SIZE);
    for (int i = 0; i < list->count; i++)
        if (list->names[i][NAME_SIZE - 1]) return 0;
    return 1;
}

static int read_lists(Reader *reader) {
    VisemesModel *model = reader->model;
    Names *lists = model->lists;
    int read = read_names(reader, "id", 1, 1, &model->id) &&
               read_names(reader, "curves", CURVES, CURVES, &lists[VISEMES_CURVE_NAMES]) &&
               read_names(reader, "visemes", VISEMES, VISEMES, &lists[VISEMES_VISEME_NAMES]) &&
               read_names(reader, "phones", 1, MAX_PHONES, &lists[VISEMES_PHONE_NAMES]) &&
               read_names(reader, "expressions", EXPRESSIONS, EXPRESSIONS, &lists[VISEMES_EXPRESSION_NAMES]) &&
               read_names(reader, "languages", 0, MAX_LANGUAGES, &lists[VISEMES_LANGUAGE_NAMES]);
    model->phones = lists[VISEMES_PHONE_NAMES].count;
    model->phone_width = PADDED(model->phones);
    return read;
}

static int read_table(Reader *reader, const TableSpec *spec) {
    VisemesModel *model = reader->model;
    int shape[AXES], languages = model->lists[VISEMES_LANGUAGE_NAMES].count + 1;
    for (int axis = 0; axis < AXES; axis++) {
        int length = spec->shape[axis];
        shape[axis] = length == PHONE_AXIS ? model->phones : length == LANGUAGE_AXIS ? languages : length;
    }
    const uint8_t *from = find_shaped(reader, spec->name, "", FLOATS, shape[0], shape[1], shape[2]);
    if (!from) return 0;
    float *table = (float *)((char *)&model->tables + spec->offset);
    float high = spec->offset == offsetof(Tables, decision_labels) ? (float)(model->phones - 1) : spec->high;
    for (int a = 0; a < shape[0]; a++)
        for (int b = 0; b < shape[1]; b++, from += (size_t)shape[2] * sizeof(float)) {
            float *row = table + (a * CAPACITY(spec->shape[1]) + b) * PADDED(CAPACITY(spec->shape[2]));
            if (!copy_floats(row, from, shape[2], spec->low, high)) return 0;
        }
    return 1;
}

// Copies one output's weights into its panel. Returns 0 if a group of them could overflow a kernel's 16-bit sums.
static int pack_weights(const int8_t *row, int inputs, int8_t *panel, int32_t *sum) {
    for (int run = 0; run < inputs; run += RUN) {
        int positive[2] = {0}, negative[2] = {0};
        for (int i = 0; i < RUN; i++) {
            int weight = row[run + i];
            positive[i / 2 % 2] += weight > 0 ? weight : 0;
            negative[i / 2 % 2] -= weight < 0 ? weight : 0;
        }
        for (int group = 0; group < 2; group++) {
            if (positive[group] > GROUP_LIMIT || negative[group] > GROUP_LIMIT) return 0;
            *sum += positive[group] - negative[group];
        }
        for (int i = run; i < run + RUN; i += QUAD) memcpy(panel + i * PANEL, row + i, QUAD);
    }
    return 1;
}

static void *take(Reader *reader, size_t size) { return (reader->spare += size) - size; }

// In the file, a layer has `frames` times `each` outputs. In memory, each frame's are padded.
static int read_layer(Reader *reader, const char *name, int inputs, int frames, int each, int biased, Layer *layer) {
    size_t outputs = (size_t)(frames * PADDED(each) + PANEL - 1) / PANEL * PANEL;
    int8_t *weights = take(reader, outputs * (size_t)inputs);
    int32_t *sums = take(reader, outputs * sizeof *sums);
    float *scales = take(reader, outputs * sizeof *scales), *biases = take(reader, outputs * sizeof *biases);
    *layer = (Layer){inputs, (int)outputs, weights, sums, scales, biased ? biases : NULL};
    for (size_t i = 0; i < outputs; i++) biases[i] = NEVER_LIKELY;

    for (int part = 0; part < 1 + biased; part++) {
        const uint8_t *from = find_shaped(reader, name, part ? ".bias" : ".scale", FLOATS, 1, 1, frames * each);
        for (int frame = 0; frame < frames; frame++, from += (size_t)each * sizeof(float)) {
            float *to = (part ? biases : scales) + frame * PADDED(each);
            if (!from || !copy_floats(to, from, each, -LARGEST_WEIGHT, LARGEST_WEIGHT)) return 0;
        }
    }
    const int8_t *rows = (const int8_t *)find_shaped(reader, name, ".weight", BYTES, 1, frames * each, inputs);
    for (int row = 0; row < frames * each; row++) {
        int output = row / each * PADDED(each) + row % each;
        int8_t *panel = weights + output / PANEL * PANEL * inputs + output % PANEL * QUAD;
        if (!rows || !pack_weights(rows + row * inputs, inputs, panel, sums + output)) return 0;
    }
    return 1;
}

// Room for the layers below, with as many phones as there can be.
enum {
    LAYER_WEIGHTS = WIDTH * (2 * STEP_FEATURES + DEPTH * 8 * WIDTH + WIDTH + REVISIONS * 2 * WIDTH +
                             (FRAMES_AHEAD + STEP_FRAMES) * MAX_PHONES),
    LAYER_OUTPUTS = WIDTH * (2 + DEPTH * 8 + REVISIONS) + (FRAMES_AHEAD + STEP_FRAMES) * MAX_PHONES,
    LAYER_BYTES = LAYER_WEIGHTS + LAYER_OUTPUTS * (sizeof(int32_t) + 2 * sizeof(float)),
    MODEL_BYTES = (sizeof(VisemesModel) + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE,
};

static int read_layers(Reader *reader) {
    Layers *layers = &reader->model->layers;
    int phones = reader->model->phones;
    if (!read_layer(reader, "entry", 2 * STEP_FEATURES, 1, WIDTH, 1, &layers->entry)) return 0;
    for (int i = 0; i < DEPTH; i++) {
        char input[] = "lstm_input.0", recurrent[] = "lstm_recurrent.0";
        input[sizeof input - 2] = recurrent[sizeof recurrent - 2] = (char)('0' + i);
        if (!read_layer(reader, input, WIDTH, 1, 4 * WIDTH, 1, &layers->lstm_input[i])) return 0;
        if (!read_layer(reader, recurrent, WIDTH, 1, 4 * WIDTH, 0, &layers->lstm_recurrent[i])) return 0;
    }
    for (int i = 0; i < REVISIONS; i++) {
        char name[] = "revisions.0";
        name[sizeof name - 2] = (char)('0' + i);
        if (!read_layer(reader, name, 2 * WIDTH, 1, WIDTH, 1, &layers->revisions[i])) return 0;
    }
    return read_layer(reader, "ahead.0", WIDTH, 1, WIDTH, 1, &layers->ahead_hidden) &&
           read_layer(reader, "ahead.2", WIDTH, FRAMES_AHEAD, phones, 1, &layers->ahead) &&
           read_layer(reader, "classify", WIDTH, STEP_FRAMES, phones, 1, &layers->classify);
}

static int read_arrays(Reader *reader) {
    if (!read_lists(reader)) return 0;
    for (size_t i = 0; i < sizeof TABLE_SPECS / sizeof *TABLE_SPECS; i++)
        if (!read_table(reader, &TABLE_SPECS[i])) return 0;
    return read_layers(reader);
}

static int check_header(const uint8_t *bytes, size_t size) {
    FileHeader header;
    if (size < sizeof MAGIC || memcmp(bytes, MAGIC, sizeof MAGIC)) return VISEMES_ERROR_NOT_A_MODEL;
    if (size < sizeof header) return VISEMES_ERROR_MODEL_DAMAGED;
    memcpy(&header, bytes, sizeof header);
    if (header.version != FORMAT_VERSION) return VISEMES_ERROR_MODEL_VERSION;
    int whole = header.size == size && header.checksum == checksum(bytes + sizeof header, size - sizeof header);
    return whole ? VISEMES_OK : VISEMES_ERROR_MODEL_DAMAGED;
}

int read_model(const void *data, size_t size, VisemesModel **result, char bad_table[NAME_SIZE]) {
    if (result) *result = NULL;
    if (!data || !result) return VISEMES_ERROR_ARGUMENT;
    const uint8_t *bytes = data;
    int error = check_header(bytes, size);
    if (error) return error;
    VisemesModel *model = allocate((size_t)MODEL_BYTES + LAYER_BYTES);
    if (!model) return VISEMES_ERROR_MEMORY;
    Reader reader = {bytes + sizeof(FileHeader), bytes + size, bad_table, model, (uint8_t *)model + MODEL_BYTES};
    if (!read_arrays(&reader)) {
        release(model);
        return VISEMES_ERROR_MODEL_TABLE;
    }
    model->kernels = usable_kernels(0);
    start_fft(&model->fft);
    start_filter_bank(&model->filter_bank, model->tables.feature_window, (const float *)model->tables.feature_filters,
                      PADDED(BINS));
    *result = model;
    return VISEMES_OK;
}
