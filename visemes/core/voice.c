// Creates and destroys a voice, and changes its settings.

#include "voice.h"

#include "memory.h"

enum { LOWEST_RATE = 1000, HIGHEST_RATE = 768000, MAX_STRENGTH = 2, MAX_FACE_SHARE = 2, LARGEST_CUE = 10000 };
// A frame may be made up to a step before it is due.
enum { SPARE_FRAMES = 3 * STEP_FRAMES };
// With this slope, the lips move about twice as far at an articulation of 1.5 as at 0.5.
static const float AMPLITUDE_SLOPE = 0.7f;

void visemes_default_options(VisemesOptions *options) {
    if (options)
        *options = (VisemesOptions){.sample_rate = SAMPLE_RATE, .delay_ms = 40, .gestures = {1, 1, 1, 1, 1, 1, 1}};
}

static int all_within(const float *values, int count, float low, float high) {
    for (int i = 0; i < count; i++)
        if (!values || !(values[i] >= low && values[i] <= high)) return 0;
    return 1;
}

static int is_valid_profile(const VisemesProfile *profile) {
    return profile->heard >= 1 && profile->heard <= profile->styles && profile->styles <= MAX_STYLES &&
           all_within(profile->neutral, CUES, -LARGEST_CUE, LARGEST_CUE) &&
           all_within(profile->weights, profile->heard * CUES, -LARGEST_CUE, LARGEST_CUE) &&
           all_within(profile->faces, profile->styles * EXPRESSIONS, 0, MAX_FACE_SHARE);
}

static int check_options(const VisemesModel *model, const VisemesOptions *options) {
    if (options->sample_rate < LOWEST_RATE || options->sample_rate > HIGHEST_RATE) return VISEMES_ERROR_SAMPLE_RATE;
    if (options->delay_ms < VISEMES_OFFLINE || options->delay_ms > VISEMES_MAX_DELAY_MS) return VISEMES_ERROR_DELAY;
    if (options->language && visemes_model_find(model, VISEMES_LANGUAGE_NAMES, options->language) < 0)
        return VISEMES_ERROR_LANGUAGE;
    return options->profile && !is_valid_profile(options->profile) ? VISEMES_ERROR_PROFILE : VISEMES_OK;
}

static void start_stages(VisemesVoice *voice, const VisemesOptions *options) {
    const VisemesModel *model = voice->model;
    voice->network.moments = moments_at(voice->delay);
    voice->network.language = visemes_model_find(model, VISEMES_LANGUAGE_NAMES, options->language) + 1;
    start_window(&voice->window, model, voice->delay, voice->external_phones);
    start_pitch_tracker(&voice->pitch, voice->delay - 1);
    start_accent_detector(&voice->accents);
    start_shout_detector(&voice->shouts, voice->delay);
    start_movements(&voice->movements, options->seed);
    start_mouth(&voice->mouth);
    start_cue_tracker(&voice->cues, voice->delay);
    start_style_estimator(&voice->estimator, &model->tables, options->profile);
    start_face(&voice->face, options->profile);
}

int visemes_voice_create(const VisemesModel *model, const VisemesOptions *options, VisemesVoice **result) {
    if (result) *result = NULL;
    if (!model || !result) return VISEMES_ERROR_ARGUMENT;
    VisemesOptions defaults;
    visemes_default_options(&defaults);
    if (!options) options = &defaults;
    int error = check_options(model, options);
    if (error) return error;

    int offline = options->delay_ms == VISEMES_OFFLINE, style_lookahead = offline ? STYLE_LOOKAHEAD : 0;
    size_t queue_bytes = (size_t)(style_lookahead + SPARE_FRAMES) * sizeof(VisemesFrame);
    VisemesVoice *voice =
        allocate(sizeof *voice + queue_bytes + resampler_floats(options->sample_rate) * sizeof(float));
    if (!voice) return VISEMES_ERROR_MEMORY;
    voice->model = model;
    voice->delay = offline ? OFFLINE_DELAY : options->delay_ms / (1000 / FPS);
    voice->style_lookahead = style_lookahead;
    voice->external_phones = options->external_phones != 0;
    voice->next_frame = -voice->delay;
    voice->queue = (VisemesFrame *)(voice + 1);
    voice->queue_size = style_lookahead + SPARE_FRAMES;
    start_resampler(&voice->resampler, options->sample_rate, (float *)(voice->queue + voice->queue_size));
    start_stages(voice, options);

    if ((error = visemes_voice_set_gestures(voice, &options->gestures)) ||
        (error = visemes_voice_set_style(voice, options->style))) {
        release(voice);
        return error;
    }
    jump_to_styles(&voice->face, voice->set_style, voice->strengths.emotion);
    *result = voice;
    return VISEMES_OK;
}

void visemes_voice_destroy(VisemesVoice *voice) { release(voice); }

int visemes_voice_set_gestures(VisemesVoice *voice, const VisemesGestures *gestures) {
    if (!voice || !gestures) return VISEMES_ERROR_ARGUMENT;
    float strengths[sizeof *gestures / sizeof(float)];
    memcpy(strengths, gestures, sizeof strengths);
    if (!all_within(strengths, sizeof strengths / sizeof(float), 0, MAX_STRENGTH)) return VISEMES_ERROR_GESTURES;
    voice->strengths = *gestures;
    return VISEMES_OK;
}

int visemes_voice_set_articulation(VisemesVoice *voice, float articulation) {
    if (!voice) return VISEMES_ERROR_ARGUMENT;
    if (!all_within(&articulation, 1, 0, MAX_STRENGTH)) return VISEMES_ERROR_ARTICULATION;
    voice->mouth.amplitude = 1 + (articulation - 1) * AMPLITUDE_SLOPE;
    return VISEMES_OK;
}

int visemes_voice_set_style(VisemesVoice *voice, const float *intensities) {
    if (!voice) return VISEMES_ERROR_ARGUMENT;
    if (intensities && !all_within(intensities, voice->face.styles, 0, MAX_INTENSITY)) return VISEMES_ERROR_STYLE;
    if (intensities) memcpy(voice->set_style, intensities, (size_t)voice->face.styles * sizeof(float));
    voice->style_is_set = intensities != NULL;
    return VISEMES_OK;
}

int visemes_voice_overall_style(const VisemesVoice *voice, float intensities[VISEMES_MAX_STYLES]) {
    if (!voice || !intensities) return VISEMES_ERROR_ARGUMENT;
    memset(intensities, 0, MAX_STYLES * sizeof(float));
    overall_styles(&voice->estimator, &voice->model->tables, &voice->cues.overall, intensities);
    return voice->estimator.styles;
}

float visemes_voice_probability(const VisemesVoice *voice, int phone) {
    return voice && phone >= 0 && phone < voice->model->phones ? current_row(&voice->window)->phones[phone] : 0;
}

int visemes_voice_set_phones(VisemesVoice *voice, const VisemesPhone *phones, int count) {
    if (!voice || count < 0 || (count && !phones)) return VISEMES_ERROR_ARGUMENT;
    if (!voice->external_phones) return VISEMES_ERROR_PHONES;
    for (int i = 0; i < count; i++) {
        int in_order = phones[i].start <= phones[i].end && (i == 0 || phones[i - 1].end <= phones[i].start);
        if (!in_order || phones[i].phone < 0 || phones[i].phone >= voice->model->phones) return VISEMES_ERROR_PHONES;
    }
    voice->external = (ExternalPhones){.phones = phones, .count = count, .replaced = 1};
    return VISEMES_OK;
}

int visemes_voice_set_posteriors(VisemesVoice *voice, const float *posteriors, int first_frame, int frames) {
    if (!voice || frames < 0 || (frames && !posteriors)) return VISEMES_ERROR_ARGUMENT;
    if (!voice->external_phones) return VISEMES_ERROR_PHONES;
    voice->external =
        (ExternalPhones){.posteriors = posteriors, .count = frames, .first_frame = first_frame, .replaced = 1};
    return VISEMES_OK;
}
