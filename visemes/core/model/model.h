// A model in memory.

#pragma once

#include "../kernels/kernels.h"

// The lengths of these axes are the model's own. Row 0 of the languages is for no hint.
enum { PHONE_AXIS = -1, LANGUAGE_AXIS = -2 };
#define CAPACITY(axis) \
    ((int)(axis) == PHONE_AXIS ? (int)MAX_PHONES : (int)(axis) == LANGUAGE_AXIS ? MAX_LANGUAGES + 1 : (int)(axis))

typedef struct {
#define SCALAR(name, low, high) float name;
#define VECTOR(name, a, low, high) _Alignas(32) float name[PADDED(CAPACITY(a))];
#define MATRIX(name, a, b, low, high) _Alignas(32) float name[CAPACITY(a)][PADDED(CAPACITY(b))];
#define CUBE(name, a, b, c, low, high) _Alignas(32) float name[CAPACITY(a)][CAPACITY(b)][PADDED(CAPACITY(c))];
#include "tables.h"
#undef SCALAR
#undef VECTOR
#undef MATRIX
#undef CUBE
} Tables;

// The two classifiers have `phone_width` outputs for each frame. Those past the last phone are never likely.
typedef struct {
    Layer entry, lstm_input[DEPTH], lstm_recurrent[DEPTH], ahead_hidden, ahead, revisions[REVISIONS], classify;
} Layers;

enum { NAME_LISTS = VISEMES_LANGUAGE_NAMES + 1 };

typedef struct {
    int count;
    char names[MAX_PHONES][NAME_SIZE];
} Names;

struct VisemesModel {
    Tables tables;
    Layers layers;
    Fft fft;
    FilterBank filter_bank;
    const Kernels *kernels;
    int phones, phone_width;  // the width is padded to whole groups of lanes
    Names id, lists[NAME_LISTS];
};

// visemes_model_create, which also names the table of a VISEMES_ERROR_MODEL_TABLE.
int read_model(const void *data, size_t size, VisemesModel **model, char bad_table[NAME_SIZE]);

// The CRC-32 of zlib.
uint32_t checksum(const uint8_t *bytes, size_t size);
