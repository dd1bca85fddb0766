// The intensity of each style in a voice, and the expressions that show them. docs/reference/emotion.md has the model.

#pragma once

#include "../gestures/gestures.h"
#include "../recognizer/recognizer.h"

// cues.c

// Weighted sums of each cue.
typedef struct {
    double sums[CUES], weights[CUES];
} CueTotals;

typedef struct {
    CueTotals recent, overall;
    float bands[BANDS], spectra[OFFLINE_DELAY][CEPSTRA + 1];
    float semitones;
    int lag, newest, sound_class, run;
} CueTracker;

// `delay` is in frames.
void start_cue_tracker(CueTracker *tracker, int delay);
// Takes `frame` of the newest step's features, and the frame that is being animated. Returns how much of it is speech.
float track_cues(CueTracker *tracker, const VisemesModel *model, const float features[STEP_FEATURES], int frame,
                 const Posterior *row, Prosody prosody);
// Takes a frame without counting it. The spectra are delayed, so they must be stored for when counting resumes.
void skip_cues(CueTracker *tracker, const VisemesModel *model, const float features[STEP_FEATURES], int frame);
// Returns the frames of speech in the totals. A cue that they lack has its `usual` value.
float measure_cues(const CueTotals *totals, const float usual[CUES], float cues[CUES]);

// estimator.c

typedef struct {
    int styles, adapts;
    float neutral[CUES], weights[2][MAX_STYLES][CUES];  // for a new voice, and for a familiar one
    float calm_frames,
        new_frames;  // of speech: those that `neutral` was learned from, and those since the last estimate
    int frame;
    float arousal;  // its recent peak
    // The face shows `intensities`. `gesture_intensities` set the vigour of gestures, and still include a smile that
    // the face withholds.
    float intensities[MAX_STYLES], gesture_intensities[MAX_STYLES];
} StyleEstimator;

// Without a profile, it has the model's general styles and learns the voice's neutral as it goes.
void start_style_estimator(StyleEstimator *estimator, const Tables *tables, const VisemesProfile *profile);
// Call it once a frame, with what track_cues returned.
void estimate_styles(StyleEstimator *estimator, const Tables *tables, const CueTotals *recent, float speech);
void overall_styles(const StyleEstimator *estimator, const Tables *tables, const CueTotals *overall,
                    float *intensities);

// expression.c

typedef struct {
    int styles;
    float blends[MAX_STYLES][EXPRESSIONS];
    float eased[2][MAX_STYLES];
} Face;

void start_face(Face *face, const VisemesProfile *profile);
// Shows these intensities without easing toward them.
void jump_to_styles(Face *face, const float *intensities, float strength);
// Eases toward the `wanted` intensities, writes those that it shows, and adds their expressions to the curves.
void show_styles(Face *face, const Tables *tables, const float *wanted, float strength, VisemesFrame *frame);
Vigour vigour_of(const Face *face, const Tables *tables, const float *intensities, float strength);
