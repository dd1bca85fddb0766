// Single stages of the core, for Python's aligner, recipes and tests. They are not in the SDK.
// cffi reads this file too, so it holds only declarations. Arrays are row-major, with time first.

#pragma once

#include "../visemes.h"

// The digest of the sources that the library was built from.
VISEMES_API const char *stage_source_digest(void);
// One of the constants in sizes.h that Python's tables depend on, or -1.
VISEMES_API int stage_size(const char *name);
// Frees what any stage_create function returned. Those return NULL when memory is short.
VISEMES_API void stage_free(void *stage);

// visemes_model_create, with the name of a table that it refuses, and a choice of kernels (NULL for the fastest).
VISEMES_API int stage_read_model(const void *data, size_t size, const char *kernels, VisemesModel **model,
                                 char *bad_table);
// The kernels that this processor can run, fastest first, and then NULL.
VISEMES_API const char *stage_kernels(int index);
// Only the 8-bit products of a voice's network, for `steps` steps. They set the limit of the engine's speed.
VISEMES_API void stage_bare_products(const VisemesModel *model, int offline, int steps);

typedef struct ResamplerStage ResamplerStage;
VISEMES_API ResamplerStage *stage_create_resampler(int rate);
VISEMES_API int64_t stage_resampler_needs(const ResamplerStage *stage, int steps);
VISEMES_API void stage_resample(ResamplerStage *stage, const float *samples, int steps, float *output);

// These need no model, so a recipe can train before there is one.
typedef struct FilterBankStage FilterBankStage;
VISEMES_API FilterBankStage *stage_create_filter_bank(const float *window, const float *filters, float floor);
VISEMES_API void stage_band_amplitudes(const FilterBankStage *stage, const float *frames, int count, float *amplitudes);
VISEMES_API void stage_normalize(float keep, float *mean, const float *amplitudes, int steps, float *features);

// `moments` is a Moments of recognizer.h.
typedef struct RecognizerStage RecognizerStage;
VISEMES_API RecognizerStage *stage_create_recognizer(const VisemesModel *model, int moments, const char *language);
VISEMES_API void stage_recognize(RecognizerStage *stage, const float *samples, int steps, float *posteriors);

VISEMES_API void stage_syllabify(const float *usual_roles, const float *clusters, int inventory, const int *phones,
                                 int count, int *roles, int *syllables);

// The dominance of one phone of `length` frames at each of `times`, in frames from its start. It writes the share of
// the peak for each pair of `rates`, which are per frame before and after the peak, and how far a diphthong has glided.
VISEMES_API void stage_dominance(const VisemesModel *model, int role, float length, const float *times, int count,
                                 const float *rates, int channels, float *reaches, float *glides);

// The mouth alone, from stored posteriors of all moments. `delay` is in frames, or VISEMES_OFFLINE. It writes two
// frames a step, which trail the posteriors by the delay. Returns 0 when memory is short.
VISEMES_API int stage_move_mouth(const VisemesModel *model, int delay, const float *posteriors, int steps,
                                 const float *openings, const float *energies, float *curves, int *phones,
                                 int *visemes);

typedef struct PitchStage PitchStage;
VISEMES_API PitchStage *stage_create_pitch(const VisemesModel *model, int lookahead);
VISEMES_API void stage_track_pitch(PitchStage *stage, const float *samples, int frames, float *pitch, float *energy);

// Accents and gestures. Each frame's `prosody` is its pitch, its energy, and the probabilities of speech and of a
// vowel.
typedef struct GestureStage GestureStage;
VISEMES_API GestureStage *stage_create_gestures(const VisemesModel *model, uint64_t seed);
VISEMES_API void stage_gesture(GestureStage *stage, const VisemesGestures *strengths, const float *prosody, int frames,
                               float *curves, float *openings);

// Accents alone. The caller holds their state, of ACCENT_STATE words, so that it can be copied to another process.
VISEMES_API void stage_start_accents(float *state);
// Returns the emphasis of an accent that begins in this frame, or -1.
VISEMES_API float stage_detect_accent(const VisemesModel *model, float *state, float pitch, float energy, float speech,
                                      float vowel);
VISEMES_API int stage_is_speaking(const float *state);

// `totals` are the sums of each cue of style, then their weights.
VISEMES_API void stage_cue_totals(const VisemesVoice *voice, double *totals);
VISEMES_API void stage_measure_cues(const double *totals, const float *usual, float *cues);
