#include "stages.h"

#include "../memory.h"
#include "../mouth/dominance.h"
#include "../voice.h"

// scripts/build_core.py defines it.
extern const char SOURCE_DIGEST[];

const char *stage_source_digest(void) { return SOURCE_DIGEST; }

enum { ACCENT_STATE = sizeof(AccentDetector) / sizeof(float) };

int stage_size(const char *name) {
#define SIZE(size) \
    if (!strcmp(name, #size)) return size
    SIZE(FFT_SIZE);
    SIZE(WINDOW);
    SIZE(BANDS);
    SIZE(OFFLINE_DELAY);
    SIZE(GROUP_LIMIT);
    SIZE(NAME_SIZE);
    SIZE(BAND_HOP);
    SIZE(BAND_DELAY);
    SIZE(SEGMENT);
    SIZE(ENERGY_WINDOW);
    SIZE(LOOKAHEADS);
    SIZE(FIRST_PITCH_BIN);
    SIZE(PITCH_BIN_STEP);
    SIZE(PITCH_BINS);
    SIZE(CANDIDATES);
    SIZE(CEPSTRA);
    SIZE(CLASS_CUES);
    SIZE(MAX_INTENSITY);
    SIZE(ALL_MOMENTS);
    SIZE(FINAL_MOMENTS);
    SIZE(ONSET);
    SIZE(NUCLEUS);
    SIZE(CODA);
    SIZE(PAUSE);
    SIZE(ACCENT_STATE);
    return -1;
}

void stage_free(void *stage) { release(stage); }

int stage_read_model(const void *data, size_t size, const char *kernels, VisemesModel **model, char *bad_table) {
    int index = 0;
    while (kernels && stage_kernels(index) && strcmp(stage_kernels(index), kernels)) index++;
    int error = stage_kernels(index) ? read_model(data, size, model, bad_table) : VISEMES_ERROR_ARGUMENT;
    if (!error) (*model)->kernels = usable_kernels(index);
    return error;
}

const char *stage_kernels(int index) {
    const Kernels *kernels = usable_kernels(index);
    return kernels ? kernels->name : NULL;
}

void stage_bare_products(const VisemesModel *model, int offline, int steps) {
    const Layers *layers = &model->layers;
    float output[4 * WIDTH] = {0};
    Operand operand = {.output = output}, *operands[BLOCK_STEPS];
    for (int i = 0; i < BLOCK_STEPS; i++) operands[i] = &operand;
    int block = offline ? BLOCK_STEPS : 1;
    for (; steps > 0; steps -= block) {
        model->kernels->multiply(&layers->entry, operands, block);
        for (int i = 0; i < DEPTH; i++) {
            model->kernels->multiply(&layers->lstm_input[i], operands, block);
            for (int step = 0; step < block; step++) model->kernels->multiply(&layers->lstm_recurrent[i], operands, 1);
        }
        for (int i = 0; i < (offline ? REVISIONS : 1); i++)
            model->kernels->multiply(&layers->revisions[i], operands, block);
        model->kernels->multiply(&layers->classify, operands, offline ? block : 2);
        if (offline) continue;
        model->kernels->multiply(&layers->ahead_hidden, operands, 1);
        model->kernels->multiply(&layers->ahead, operands, 1);
    }
}

// Asking the processor is slow in a virtual machine, and recipes ask often. Threads that race store the same value.
static const Kernels *fastest_kernels(void) {
    static const Kernels *_Atomic fastest;
    if (!fastest) fastest = usable_kernels(0);
    return fastest;
}

struct ResamplerStage {
    Resampler resampler;
    float memory[];
};

ResamplerStage *stage_create_resampler(int rate) {
    ResamplerStage *stage = allocate(sizeof *stage + resampler_floats(rate) * sizeof(float));
    if (stage) start_resampler(&stage->resampler, rate, stage->memory);
    return stage;
}

int64_t stage_resampler_needs(const ResamplerStage *stage, int steps) {
    return (stage->resampler.remainder + (int64_t)steps * STEP * stage->resampler.rate) / SAMPLE_RATE;
}

void stage_resample(ResamplerStage *stage, const float *samples, int steps, float *output) {
    for (; steps > 0; steps--, output += STEP) {
        int needed = resampler_needs(&stage->resampler);
        memcpy(resampler_input(&stage->resampler), samples, (size_t)needed * sizeof(float));
        resample_step(&stage->resampler, fastest_kernels(), output);
        samples += needed;
    }
}

struct FilterBankStage {
    Fft fft;
    FilterBank bank;
    float floor;
};

FilterBankStage *stage_create_filter_bank(const float *window, const float *filters, float floor) {
    FilterBankStage *stage = allocate(sizeof *stage);
    if (!stage) return NULL;
    start_fft(&stage->fft);
    start_filter_bank(&stage->bank, window, filters, BINS);
    stage->floor = floor;
    return stage;
}

void stage_band_amplitudes(const FilterBankStage *stage, const float *frames, int count, float *amplitudes) {
    for (; count > 0; count--, frames += WINDOW + 1, amplitudes += BANDS)
        band_amplitudes(fastest_kernels(), &stage->fft, &stage->bank, stage->floor, frames, amplitudes);
}

void stage_normalize(float keep, float *mean, const float *amplitudes, int steps, float *features) {
    for (; steps > 0; steps--, amplitudes += STEP_FRAMES * BANDS, features += STEP_FEATURES) {
        memcpy(features, amplitudes, STEP_FRAMES * BANDS * sizeof(float));
        normalize(fastest_kernels(), keep, mean, features);
    }
}

struct RecognizerStage {
    const VisemesModel *model;
    FrontEnd front_end;
    NetworkState state;
    NetworkStep steps[BLOCK_STEPS];
};

RecognizerStage *stage_create_recognizer(const VisemesModel *model, int moments, const char *language) {
    RecognizerStage *stage = allocate(sizeof *stage);
    if (!stage) return NULL;
    stage->model = model;
    stage->state.moments = (Moments)moments;
    stage->state.language = visemes_model_find(model, VISEMES_LANGUAGE_NAMES, language) + 1;
    return stage;
}

// Returns the end of what it wrote.
static float *write_posteriors(const VisemesModel *model, const NetworkStep *step, float *posteriors) {
    for (int moment = 0; moment < MOMENTS; moment++) {
        const float *logits = moment_logits(model, step, moment);
        if (!logits) continue;
        float padded[MAX_PHONES];
        model->kernels->softmax(logits, model->phone_width, padded);
        memcpy(posteriors, padded, (size_t)model->phones * sizeof(float));
        posteriors += model->phones;
    }
    return posteriors;
}

void stage_recognize(RecognizerStage *stage, const float *samples, int steps, float *posteriors) {
    for (int count; (count = steps < BLOCK_STEPS ? steps : BLOCK_STEPS) > 0; steps -= count) {
        NetworkStep *batch[BLOCK_STEPS];
        for (int i = 0; i < count; i++, samples += STEP) {
            batch[i] = stage->steps + i;
            batch[i]->state = &stage->state;
            extract_features(&stage->front_end, stage->model, samples, batch[i]->features);
        }
        run_network(stage->model, batch, count);
        for (int i = 0; i < count; i++) posteriors = write_posteriors(stage->model, batch[i], posteriors);
    }
}

void stage_syllabify(const float *usual_roles, const float *clusters, int inventory, const int *phones, int count,
                     int *roles, int *syllables) {
    syllabify(usual_roles, clusters, inventory, phones, count, roles, syllables);
}

void stage_dominance(const VisemesModel *model, int role, float length, const float *times, int count,
                     const float *rates, int channels, float *reaches, float *glides) {
    for (int n = 0; n < count; n++) {
        Timing timing = phone_timing(&model->tables, role, length, times[n]);
        for (int i = 0; i < channels; i++) *reaches++ = phone_reach(timing, rates[2 * i], rates[2 * i + 1]);
        glides[n] = timing.glide;
    }
}

int stage_move_mouth(const VisemesModel *model, int delay, const float *posteriors, int steps, const float *openings,
                     const float *energies, float *curves, int *phones, int *visemes) {
    PosteriorWindow *window = allocate(sizeof *window);
    if (!window) return 0;
    Mouth mouth;
    Decision decision = {0};
    start_mouth(&mouth);
    start_window(window, model, delay == VISEMES_OFFLINE ? OFFLINE_DELAY : delay, 0);
    for (; steps > 0; steps--) {
        advance_window(window);
        for (int moment = 0; moment < MOMENTS; moment++, posteriors += model->phones)
            if (moment_is_reported(moments_at(window->delay), moment)) revise_moment(window, model, moment, posteriors);
        for (int frame = 0; frame < STEP_FRAMES; frame++, curves += CURVES) {
            float padded[PADDED(CURVES)] = {0};
            decide(&decision, model, current_row(window) + frame);
            move_mouth(&mouth, model, window, frame, &(MouthCues){&decision, *openings++, *energies++}, padded);
            memcpy(curves, padded, CURVES * sizeof(float));
            *phones++ = (int)model->tables.decision_labels[decision.phone];
            *visemes++ = decision.viseme;
        }
    }
    release(window);
    return 1;
}

struct PitchStage {
    const VisemesModel *model;
    PitchTracker tracker;
};

PitchStage *stage_create_pitch(const VisemesModel *model, int lookahead) {
    PitchStage *stage = allocate(sizeof *stage);
    if (!stage) return NULL;
    stage->model = model;
    start_pitch_tracker(&stage->tracker, lookahead);
    return stage;
}

void stage_track_pitch(PitchStage *stage, const float *samples, int frames, float *pitch, float *energy) {
    for (int frame = 0; frame < frames; frame++, samples += HOP) {
        Prosody prosody = track_pitch(&stage->tracker, stage->model, samples);
        pitch[frame] = prosody.pitch;
        energy[frame] = prosody.energy;
    }
}

struct GestureStage {
    const VisemesModel *model;
    AccentDetector detector;
    Movements movements;
};

GestureStage *stage_create_gestures(const VisemesModel *model, uint64_t seed) {
    GestureStage *stage = allocate(sizeof *stage);
    if (!stage) return NULL;
    stage->model = model;
    start_accent_detector(&stage->detector);
    start_movements(&stage->movements, seed);
    return stage;
}

void stage_gesture(GestureStage *stage, const VisemesGestures *strengths, const float *prosody, int frames,
                   float *curves, float *openings) {
    for (; frames > 0; frames--, prosody += 4, curves += CURVES) {
        float padded[PADDED(CURVES)];
        ProsodicEvent event = detect_accents(&stage->detector, &stage->model->tables, (Prosody){prosody[0], prosody[1]},
                                             prosody[2], prosody[3]);
        plan_movements(&stage->movements, &stage->detector, event, (Vigour){1, 1, 1}, strengths->blinks);
        *openings++ = pose_gestures(&stage->movements.timeline, stage->model, strengths, &stage->detector, padded);
        memcpy(curves, padded, CURVES * sizeof(float));
    }
}

void stage_start_accents(float *state) { start_accent_detector((AccentDetector *)state); }

float stage_detect_accent(const VisemesModel *model, float *state, float pitch, float energy, float speech,
                          float vowel) {
    AccentDetector *detector = (AccentDetector *)state;
    ProsodicEvent event = detect_accents(detector, &model->tables, (Prosody){pitch, energy}, speech, vowel);
    return event == ACCENT_BEGINS ? detector->emphasis : -1;
}

int stage_is_speaking(const float *state) { return ((const AccentDetector *)state)->speaking; }

void stage_cue_totals(const VisemesVoice *voice, double *totals) {
    memcpy(totals, &voice->cues.overall, sizeof(CueTotals));
}

void stage_measure_cues(const double *totals, const float *usual, float *cues) {
    CueTotals copy;
    memcpy(&copy, totals, sizeof copy);
    measure_cues(&copy, usual, cues);
}
