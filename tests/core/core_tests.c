// core_tests MODEL SPEECH, where SPEECH is at least a second of float32 at 16 kHz.
// It prints a checksum of frames, which must be the same on every platform.

#include "support.h"

enum { SAMPLES = 16000, MOST_FRAMES = 1700 };

static VisemesModel *model;
static const float *speech;
static VisemesFrame wanted[MOST_FRAMES], got[MOST_FRAMES];

static VisemesOptions options_of(int sample_rate, int delay_ms) {
    VisemesOptions options;
    visemes_default_options(&options);
    options.sample_rate = sample_rate;
    options.delay_ms = delay_ms;
    return options;
}

static VisemesVoice *voice_of(VisemesOptions options) {
    VisemesVoice *voice;
    CHECK(visemes_voice_create(model, &options, &voice) == VISEMES_OK);
    return voice;
}

static int refusal(VisemesOptions options) {
    VisemesVoice *voice = (VisemesVoice *)model;
    int error = visemes_voice_create(model, &options, &voice);
    CHECK(!voice && strchr(visemes_error_message(error), ';'));
    return error;
}

// Pushes chunks of random size, or all at once, with no more capacity than the header promises. Destroys the voice.
static int run(VisemesVoice *voice, const float *samples, int count, Random *random, VisemesFrame *frames) {
    int made = 0, rate = voice->resampler.rate;
    for (int at = 0, size; at < count; at += size) {
        size = random ? below(random, 1 << below(random, 13)) : count;
        size = size < count - at ? size : count - at;
        int written = visemes_voice_push(voice, samples + at, size, frames + made, size * 100 / rate + 2);
        CHECK(written >= 0);
        made += written;
    }
    made +=
        visemes_voice_flush(voice, frames + made, voice->style_lookahead ? VISEMES_MAX_HELD_FRAMES : voice->delay + 1);
    CHECK(made == count * 100 / rate + 1);
    for (int i = 0; i < made; i++) CHECK(frames[i].time == i / 100.0);
    check_frames(model, frames, made);
    visemes_voice_destroy(voice);
    return made;
}

static int same(int count) { return !memcmp(wanted, got, (size_t)count * sizeof *got); }

static uint32_t test_chunking_changes_nothing(void) {
    static const int SETTINGS[][2] = {{16000, 40},
                                      {16000, 0},
                                      {44100, 200},
                                      {44101, 35},
                                      {8000, VISEMES_OFFLINE},
                                      {768000, 10},
                                      {22050, VISEMES_OFFLINE},
                                      {1001, 70}};
    Random random = {1};
    uint32_t digest = 0;
    for (int i = 0; i < COUNT(SETTINGS); i++) {
        VisemesOptions options = options_of(SETTINGS[i][0], SETTINGS[i][1]);
        int samples = 3 * options.sample_rate < SAMPLES ? 3 * options.sample_rate : SAMPLES;
        int count = run(voice_of(options), speech, samples, NULL, wanted);
        CHECK(run(voice_of(options), speech, samples, &random, got) == count && same(count));
        digest = digest * 31 + checksum((const uint8_t *)got, (size_t)count * sizeof *got);
    }
    return digest;
}

static void test_all_kernels_agree(void) {
    const Kernels *fastest = model->kernels;
    int count = run(voice_of(options_of(22050, 100)), speech, SAMPLES, NULL, wanted);
    for (int i = 1; (model->kernels = usable_kernels(i)); i++)
        CHECK(run(voice_of(options_of(22050, 100)), speech, SAMPLES, NULL, got) == count && same(count));
    model->kernels = fastest;
}

// Each group of weights is at the limit, and each activation at an end of its range.
static void test_the_largest_products_do_not_overflow(void) {
    enum { OPERANDS = 7 };
    static _Alignas(64) int8_t weights[MAX_INPUTS / QUAD][PANEL][QUAD];
    static Operand operands[OPERANDS];
    int32_t sums[PANEL] = {0};
    float scales[PANEL], biases[PANEL] = {0}, inputs[OPERANDS][MAX_INPUTS], outputs[OPERANDS][PANEL];
    for (int output = 0; output < PANEL; output++) {
        scales[output] = 1;
        for (int i = 0; i < MAX_INPUTS; i++) {
            int weight = output % 3 == 0 ? 16 : output % 3 == 1 ? -16 : i % 2 ? 32 : -32;
            sums[output] += weights[i / QUAD][output][i % QUAD] = (int8_t)weight;
        }
    }
    Layer layer = {MAX_INPUTS, PANEL, (const int8_t *)weights, sums, scales, biases};
    const Kernels *kernels;
    for (int k = 0; (kernels = usable_kernels(k)); k++) {
        Operand *pointers[OPERANDS];
        for (int n = 0; n < OPERANDS; n++) {
            for (int i = 0; i < MAX_INPUTS; i++) inputs[n][i] = i % (n + 1) ? 0 : n % 3 == 2 ? -255 : 255;
            kernels->quantize(inputs[n], MAX_INPUTS, pointers[n] = operands + n);
            operands[n].output = outputs[n];
        }
        kernels->multiply(&layer, pointers, OPERANDS);
        for (int n = 0; n < OPERANDS; n++)
            for (int output = 0; output < PANEL; output++) {
                float exact = 0;
                for (int i = 0; i < MAX_INPUTS; i++) exact += inputs[n][i] * weights[i / QUAD][output][i % QUAD];
                CHECK(outputs[n][output] == exact);
            }
    }
}

static void test_many_voices_give_what_one_does(void) {
    enum { VOICES = BATCH_VOICES + 3, LENGTH = 3600, ROOM = 30 };
    static VisemesFrame frames[VOICES][ROOM];
    VisemesPush pushes[VOICES + 1];
    for (int i = 0; i < VOICES; i++)
        pushes[i] =
            (VisemesPush){voice_of(options_of(16000, 10 * i)), speech + 500 * i, frames[i], LENGTH - i, ROOM, 0};
    pushes[VOICES] = pushes[1];
    visemes_push_many(pushes, VOICES + 1);
    CHECK(pushes[VOICES].result == VISEMES_ERROR_ARGUMENT);
    for (int i = 0; i < VOICES; i++) {
        VisemesVoice *alone = voice_of(options_of(16000, 10 * i));
        CHECK(visemes_voice_push(alone, pushes[i].samples, pushes[i].count, wanted, ROOM) == pushes[i].result);
        CHECK(pushes[i].result > 0 && !memcmp(wanted, frames[i], (size_t)pushes[i].result * sizeof *wanted));
        visemes_voice_destroy(alone);
        visemes_voice_destroy(pushes[i].voice);
    }
}

static void test_any_bits_are_safe_as_samples_and_posteriors(void) {
    static float noise[SAMPLES];
    Random random = {2};
    for (int i = 0; i < SAMPLES; i++) noise[i] = from_bits((uint32_t)random_bits(&random));
    VisemesOptions options = options_of(22050, 40);
    run(voice_of(options), noise, SAMPLES, &random, got);
    options.external_phones = 1;
    VisemesVoice *voice = voice_of(options);
    CHECK(visemes_voice_set_posteriors(voice, noise, -3, 50) == VISEMES_OK);
    run(voice, noise, SAMPLES, &random, got);
}

static void test_timed_phones_shut_and_open_the_mouth(void) {
    int a = visemes_model_find(model, VISEMES_PHONE_NAMES, "a"),
        p = visemes_model_find(model, VISEMES_PHONE_NAMES, "p");
    VisemesPhone phones[] = {{a, 10, 40}, {p, 40, 50}, {a, 50, INT32_MAX}};
    VisemesPhone overlapping[] = {{a, 10, 40}, {p, 39, 50}}, unknown[] = {{model->phones, 0, 1}};
    VisemesOptions options = options_of(16000, VISEMES_OFFLINE);
    VisemesVoice *voice = voice_of(options);
    CHECK(visemes_voice_set_phones(voice, phones, 3) == VISEMES_ERROR_PHONES);
    visemes_voice_destroy(voice);
    options.external_phones = 1;
    voice = voice_of(options);
    CHECK(visemes_voice_set_phones(voice, phones, 3) == VISEMES_OK);
    CHECK(visemes_voice_set_phones(voice, overlapping, 2) == VISEMES_ERROR_PHONES);
    CHECK(visemes_voice_set_phones(voice, unknown, 1) == VISEMES_ERROR_PHONES);
    run(voice, speech, SAMPLES, NULL, got);
    CHECK(got[25].phone == a && got[25].curves[visemes_model_find(model, VISEMES_CURVE_NAMES, "jawOpen")] > 0.2f);
    CHECK(got[44].phone == p && got[44].curves[visemes_model_find(model, VISEMES_CURVE_NAMES, "viseme_PP")] > 0.95f);
}

static void test_a_laugh_has_its_probability_after_the_delay(void) {
    int laugh = visemes_model_find(model, VISEMES_PHONE_NAMES, "laugh");
    VisemesPhone phones[] = {{laugh, 20, 40}};
    VisemesOptions options = options_of(16000, 40);
    options.external_phones = 1;
    VisemesVoice *voice = voice_of(options);
    CHECK(visemes_voice_set_phones(voice, phones, 1) == VISEMES_OK);
    for (int end = 2; end <= 60; end += 2) {
        CHECK(visemes_voice_push(voice, speech + (end - 2) * 160, 320, got, 4) >= 0);
        CHECK(visemes_voice_probability(voice, laugh) == (end - 4 >= 20 && end - 4 < 40));
    }
    CHECK(!visemes_voice_probability(voice, -1) && !visemes_voice_probability(voice, model->phones));
    visemes_voice_destroy(voice);
}

static void test_bad_options_are_refused(void) {
    CHECK(refusal(options_of(999, 40)) == VISEMES_ERROR_SAMPLE_RATE);
    CHECK(refusal(options_of(INT32_MAX, 40)) == VISEMES_ERROR_SAMPLE_RATE);
    CHECK(refusal(options_of(16000, 201)) == VISEMES_ERROR_DELAY);
    CHECK(refusal(options_of(16000, -2)) == VISEMES_ERROR_DELAY);
    VisemesOptions options = options_of(16000, 40);
    options.gestures.idle = NAN;
    CHECK(refusal(options) == VISEMES_ERROR_GESTURES);
    options = options_of(16000, 40);
    options.style = (float[EXPRESSIONS]){[EXPRESSIONS - 1] = 3.5f};
    CHECK(refusal(options) == VISEMES_ERROR_STYLE);
    options.profile = &(VisemesProfile){.styles = 1, .heard = 1};
    CHECK(refusal(options) == VISEMES_ERROR_PROFILE);
    options.language = "klingon";
    CHECK(refusal(options) == VISEMES_ERROR_LANGUAGE);

    VisemesModel *other = model;
    CHECK(visemes_model_load("no such file", &other) == VISEMES_ERROR_FILE && !other);
    CHECK(visemes_model_create(speech, 100, &other) == VISEMES_ERROR_NOT_A_MODEL);
    CHECK(visemes_model_create(NULL, 100, &other) == VISEMES_ERROR_ARGUMENT);
    CHECK(!visemes_model_name(model, VISEMES_CURVE_NAMES, CURVES) && !visemes_model_name(model, 99, 0));
}

static void test_a_refused_push_changes_nothing(void) {
    int count = run(voice_of(options_of(16000, 40)), speech, 4000, NULL, wanted);
    VisemesVoice *voice = voice_of(options_of(16000, 40));
    CHECK(visemes_voice_push(voice, speech, SAMPLES, got, 10) == VISEMES_ERROR_CAPACITY);
    CHECK(visemes_voice_push(voice, NULL, 1, got, 10) == VISEMES_ERROR_ARGUMENT);
    CHECK(visemes_voice_push(voice, speech, -1, got, 10) == VISEMES_ERROR_ARGUMENT);
    CHECK(visemes_voice_push(voice, speech, SAMPLES, NULL, 200) == VISEMES_ERROR_ARGUMENT);
    CHECK(visemes_voice_push(NULL, speech, 1, got, 10) == VISEMES_ERROR_ARGUMENT);
    CHECK(visemes_voice_flush(voice, got, 0) == VISEMES_ERROR_CAPACITY);
    CHECK(run(voice, speech, 4000, NULL, got) == count && same(count));

    CHECK(visemes_voice_create(model, NULL, &voice) == VISEMES_OK);
    CHECK(visemes_voice_flush(voice, got, 1) == 1 && visemes_voice_flush(voice, got, 1) == 0);
    CHECK(visemes_voice_push(voice, speech, 1, got, 10) == VISEMES_ERROR_ENDED);
    visemes_voice_destroy(voice);
}

static void test_the_maths_agrees_with_libm(void) {
    for (float x = -39; x < 39; x += 0.013f) {
        CHECK(fabs(exponential(x) / exp(x) - 1) < 1e-5);
        CHECK(fabs(logarithm(expf(x)) - x) < 1e-5);
        CHECK(fabs(hyperbolic_tangent(x) - tanh(x)) < 1e-4);
        CHECK(fabs(sine(x) - sin(2 * PI * x)) < 1e-12);
    }
}

// Vowels with ranges of 2 semitones and 4 dB.
static void speak(Speaker *speaker, int seconds, float hz, float level) {
    Random random = {3};
    for (int frame = 0; frame < seconds * FPS; frame++) {
        float pitch = hz * exp2f(normal(&random, 0, 2) / 12);
        observe_vowel(speaker, (Prosody){pitch, normal(&random, level, 4)});
    }
}

static void test_a_speaker_is_learned_in_two_seconds_and_replaced_in_forty(void) {
    Speaker speaker;
    start_speaker(&speaker);
    speak(&speaker, 2, 400, -12);
    CHECK(fabsf(speaker.pitch.mean - 24) < 0.6f && fabsf(speaker.pitch.range - 2) < 0.5f);
    CHECK(fabsf(speaker.energy.mean + 12) < 1 && fabsf(speaker.energy.range - 4) < 0.7f);
    speak(&speaker, 120, 100, -40);
    speak(&speaker, 40, 200, -20);
    CHECK(fabsf(speaker.pitch.mean - 12) < 0.6f && fabsf(speaker.energy.mean + 20) < 1);
}

static void test_odd_vowels_teach_a_speaker_little(void) {
    Speaker speaker;
    start_speaker(&speaker);
    speak(&speaker, 2, 0, -50);
    CHECK(speaker.pitch.count == 0 && fabsf(speaker.energy.mean + 50) < 1);

    speak(&speaker, 2, 100, -50);
    float before = speaker.pitch.mean;
    Stress wild = observe_vowel(&speaker, (Prosody){1100, 0});
    CHECK(wild.height == 3 && wild.loudness == 3 && fabsf(speaker.pitch.mean - before) < 0.05f);

    for (int frame = 0; frame < 90 * FPS; frame++) observe_vowel(&speaker, (Prosody){100, -30});
    Stress wobble = observe_vowel(&speaker, (Prosody){101, -29.5f});
    CHECK(fabsf(wobble.height) < 0.2f && fabsf(wobble.loudness) < 0.2f);
}

int main(int argc, char **argv) {
    size_t size;
    CHECK(argc == 3 && visemes_model_load(argv[1], &model) == VISEMES_OK);
    float *samples = read_file(argv[2], &size);
    CHECK(size >= SAMPLES * sizeof(float));
    speech = samples;

    uint32_t digest = test_chunking_changes_nothing();
    test_all_kernels_agree();
    test_the_largest_products_do_not_overflow();
    test_many_voices_give_what_one_does();
    test_any_bits_are_safe_as_samples_and_posteriors();
    test_timed_phones_shut_and_open_the_mouth();
    test_a_laugh_has_its_probability_after_the_delay();
    test_bad_options_are_refused();
    test_a_refused_push_changes_nothing();
    test_the_maths_agrees_with_libm();
    test_a_speaker_is_learned_in_two_seconds_and_replaced_in_forty();
    test_odd_vowels_teach_a_speaker_little();

    printf("%s %08x\n", model->kernels->name, (unsigned)digest);
    visemes_model_destroy(model);
    free(samples);
    return 0;
}
