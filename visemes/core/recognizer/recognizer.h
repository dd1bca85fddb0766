// Samples to the probability of each phone, and the choice of one phone and viseme for each frame.

#pragma once

#include "../model/model.h"

// features.c

typedef struct {
    float samples[WINDOW + 1];
    float mean[BANDS];
} FrontEnd;

// `filters` has a row of BINS weights for each band, `stride` apart.
void start_filter_bank(FilterBank *bank, const float *window, const float *filters, int stride);
void band_amplitudes(const Kernels *kernels, const Fft *fft, const FilterBank *bank, float floor,
                     const float samples[WINDOW + 1], float amplitudes[BANDS]);
// Turns the amplitudes of a step's frames, at the start of `features`, into the step's features.
void normalize(const Kernels *kernels, float keep, float mean[BANDS], float features[STEP_FEATURES]);
void extract_features(FrontEnd *front_end, const VisemesModel *model, const float samples[STEP],
                      float features[STEP_FEATURES]);

// network.c

// A moment is a frame near the end of the audio so far, which the network estimates or predicts at each step. These are
// the sets of moments that it can report.
typedef enum {
    NEAR_MOMENTS,   // the newest two steps and the frames ahead, which is all that a short delay waits for
    ALL_MOMENTS,    // also the steps further back
    FINAL_MOMENTS,  // only the step that is furthest back, which is all that a recording needs
} Moments;

typedef struct {
    _Alignas(64) float outputs[DEPTH][WIDTH];
    float cells[DEPTH][WIDTH];
    float past_views[LOOK_BACK_STEPS][WIDTH];
    float last_features[STEP_FEATURES];
    Moments moments;
    int language;
    unsigned steps;
} NetworkState;

// One step of one voice: its input, its work space and its output.
typedef struct {
    _Alignas(64) float features[STEP_FEATURES];
    float hidden[WIDTH], gates[4 * WIDTH], views[VIEWS][WIDTH];
    float view_logits[VIEWS][STEP_FRAMES * MAX_PHONES], ahead_logits[FRAMES_AHEAD * MAX_PHONES];
    Operand operands[2];
    NetworkState *state;
    unsigned number;
} NetworkStep;

enum { BLOCK_STEPS = 8, BATCH_VOICES = 16, MAX_BATCH = BLOCK_STEPS * BATCH_VOICES };

// Runs up to MAX_BATCH steps, which share each pass over the weights. Steps of one voice are in order of time.
// Recurrent weights are shared only by neighbours from different voices. The results do not depend on the batch.
void run_network(const VisemesModel *model, NetworkStep *const *steps, int count);

// The logits of a moment, or NULL if it is not reported. Moments run from the furthest back to the furthest ahead.
const float *moment_logits(const VisemesModel *model, const NetworkStep *step, int moment);
// The frame of a moment, counted from the end of the audio: -1 is the last frame heard, and 0 the first to come.
int moment_frame(int moment);
int moment_is_reported(Moments moments, int moment);

// posteriors.c

typedef struct {
    _Alignas(32) float phones[MAX_PHONES];
    float closures[CLOSURES];  // the evidence for each
    int likeliest;
} Posterior;

enum { WINDOW_ROWS = 2 * CONTEXT + STEP_FRAMES, WINDOW_CAPACITY = 2 * WINDOW_ROWS };

// The latest estimate of each frame, from CONTEXT frames before the step that is being animated.
typedef struct {
    Posterior rows[WINDOW_CAPACITY];
    int first, length;
    int delay;  // in frames
} PosteriorWindow;

// Phones that the caller supplies. At most one of the two arrays is set.
typedef struct {
    const VisemesPhone *phones;
    const float *posteriors;
    int count, first_frame;
    int replaced;  // since the last step
} ExternalPhones;

Moments moments_at(int delay);
void start_window(PosteriorWindow *window, const VisemesModel *model, int delay, int external);
// Moves on by a step. The new rows at the end are then written by one of the three functions below.
void advance_window(PosteriorWindow *window);
// `voiced_frames` is how long the sound has had a pitch without a break.
void revise_from_network(PosteriorWindow *window, const VisemesModel *model, const NetworkStep *step,
                         int voiced_frames);
void revise_moment(PosteriorWindow *window, const VisemesModel *model, int moment, const float *probabilities);
// `frame` is the first of the step that is being animated.
void revise_from_external(PosteriorWindow *window, const VisemesModel *model, ExternalPhones *external, int64_t frame);

// The row of the step's first frame.
static inline const Posterior *current_row(const PosteriorWindow *window) {
    return window->rows + window->first + CONTEXT;
}

// decision.c

typedef struct {
    int phone, viseme;
    float speech, vowel, breath;  // probabilities
} Decision;

// Replaces the last frame's decision. It reads DECISION_REACH rows on each side.
void decide(Decision *decision, const VisemesModel *model, const Posterior *row);
