// visemes: speech in, face animation out. The manual is docs/reference/c-library.md. MIT licence.
//
// Load one model, create a voice for each speaker, and push mono samples to get 100 frames a second.
//
// A model never changes, so voices on any threads may share it. Each voice is used by one thread at a time.
// Only the create, load and destroy functions allocate or touch a file, and no function locks. All the others
// are safe in an audio callback.

#ifndef VISEMES_H
#define VISEMES_H

#include <stddef.h>
#include <stdint.h>

#if defined(VISEMES_BUILD) && defined(_WIN32)
#define VISEMES_API __declspec(dllexport)
#elif defined(VISEMES_BUILD)
#define VISEMES_API __attribute__((visibility("default")))
#else
#define VISEMES_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

enum {
    VISEMES_ABI_VERSION = 1,
    VISEMES_FPS = 100,
    VISEMES_CURVES = 70,  // 52 ARKit shapes, 15 viseme weights, then the head's yaw, pitch and roll
    VISEMES_VISEMES = 15,
    VISEMES_EXPRESSIONS = 6,
    VISEMES_MAX_STYLES = 24,
    VISEMES_STYLE_CUES = 64,
    VISEMES_MAX_DELAY_MS = 200,
    VISEMES_OFFLINE = -1  // a delay_ms for recordings. It is more accurate, and frames trail by 1.64 s
};

// A function that can fail returns one of these. All errors are negative.
enum {
    VISEMES_OK = 0,
    VISEMES_ERROR_ARGUMENT = -1,
    VISEMES_ERROR_MEMORY = -2,
    VISEMES_ERROR_FILE = -3,
    VISEMES_ERROR_NOT_A_MODEL = -4,
    VISEMES_ERROR_MODEL_VERSION = -5,
    VISEMES_ERROR_MODEL_DAMAGED = -6,
    VISEMES_ERROR_MODEL_TABLE = -7,
    VISEMES_ERROR_SAMPLE_RATE = -8,
    VISEMES_ERROR_DELAY = -9,
    VISEMES_ERROR_LANGUAGE = -10,
    VISEMES_ERROR_GESTURES = -11,
    VISEMES_ERROR_STYLE = -12,
    VISEMES_ERROR_PROFILE = -13,
    VISEMES_ERROR_PHONES = -14,
    VISEMES_ERROR_CAPACITY = -15,
    VISEMES_ERROR_ENDED = -16,
    VISEMES_ERROR_ARTICULATION = -17
};

typedef struct VisemesModel VisemesModel;
typedef struct VisemesVoice VisemesVoice;

// The face at one moment.
typedef struct {
    double time;                       // seconds from the voice's first sample
    int32_t phone, viseme;             // numbers in VISEMES_PHONE_NAMES and VISEMES_VISEME_NAMES
    float pitch, energy;               // Hz, or 0 where unvoiced; dB full scale
    float curves[VISEMES_CURVES];      // in the order of VISEMES_CURVE_NAMES: weights from 0 to 1, and radians
    float styles[VISEMES_MAX_STYLES];  // the intensity that the face shows of each style
} VisemesFrame;

// The strength of each kind of gesture: 0 is off, 1 is a calm presenter and 2 is the most.
typedef struct {
    float nods, brows, effort, blinks, gaze, idle, emotion;
} VisemesGestures;

// One speaker's styles, as `avatar calibrate` fits them. Without a profile, the styles are the expressions.
typedef struct {
    int32_t styles;        // up to VISEMES_MAX_STYLES
    int32_t heard;         // the first so many are recognized in the voice. The others can only be set
    const float *neutral;  // [VISEMES_STYLE_CUES]
    const float *weights;  // [heard][VISEMES_STYLE_CUES]
    const float *faces;    // [styles][VISEMES_EXPRESSIONS]: how much of each expression a style shows
} VisemesProfile;

// Start from visemes_default_options. A voice copies what it needs, so none of this has to outlive its creation.
typedef struct {
    int32_t sample_rate;            // 1000 to 768000 Hz. The default is 16000
    int32_t delay_ms;               // 0 to 200, rounded down to tens, or VISEMES_OFFLINE. The default is 40
    uint64_t seed;                  // of the gestures' random choices
    const char *language;           // a hint from VISEMES_LANGUAGE_NAMES, such as "es", or NULL
    const VisemesProfile *profile;  // or NULL
    const float *style;             // as for visemes_voice_set_style, but shown from the first frame
    VisemesGestures gestures;
    int32_t external_phones;  // 1 turns the recognizer off: see visemes_voice_set_phones
} VisemesOptions;

// The library's VISEMES_ABI_VERSION. A program that finds another than it was built with must not go on.
VISEMES_API int visemes_abi_version(void);

// The cause of an error and its fix, as one line of English. It is never NULL.
VISEMES_API const char *visemes_error_message(int error);

// Reads visemes.model from a file, or from memory that may be freed afterwards. On an error, *model is NULL.
VISEMES_API int visemes_model_load(const char *path, VisemesModel **model);
VISEMES_API int visemes_model_create(const void *data, size_t size, VisemesModel **model);

// Destroy a model's voices first. NULL is ignored.
VISEMES_API void visemes_model_destroy(VisemesModel *model);

// Names the recognizer's weights. It lasts as long as the model, as all names do.
VISEMES_API const char *visemes_model_id(const VisemesModel *model);

// The lists of names in a model. Names are UTF-8, and phones are IPA.
enum {
    VISEMES_CURVE_NAMES,
    VISEMES_VISEME_NAMES,
    VISEMES_PHONE_NAMES,
    VISEMES_EXPRESSION_NAMES,
    VISEMES_LANGUAGE_NAMES
};

// The length of a list, the name at an index (NULL if there is none), and the index of a name (-1 if there is none).
VISEMES_API int visemes_model_count(const VisemesModel *model, int list);
VISEMES_API const char *visemes_model_name(const VisemesModel *model, int list, int index);
VISEMES_API int visemes_model_find(const VisemesModel *model, int list, const char *name);

VISEMES_API void visemes_default_options(VisemesOptions *options);

// NULL options are the defaults. On an error, *voice is NULL.
VISEMES_API int visemes_voice_create(const VisemesModel *model, const VisemesOptions *options, VisemesVoice **voice);

// NULL is ignored.
VISEMES_API void visemes_voice_destroy(VisemesVoice *voice);

// Takes any number of mono samples from -1 to 1, writes the frames that are now due, and returns how many.
//
// The frame at time t depends on no audio later than t + delay, and is returned as soon as that audio is in. How the
// audio is cut into pushes changes nothing. A NaN or infinite sample repeats the one before it.
// A capacity of count * 100 / sample_rate + 2 is always enough. With too little, no sample is taken.
VISEMES_API int visemes_voice_push(VisemesVoice *voice, const float *samples, int count, VisemesFrame *frames,
                                   int capacity);

// Ends the audio, writes the frames that the delay still held, and returns how many. Later pushes are refused.
// A capacity of VISEMES_MAX_HELD_FRAMES is always enough, and so is delay_ms / 10 + 1 for a live voice.
enum { VISEMES_MAX_HELD_FRAMES = 164 };
VISEMES_API int visemes_voice_flush(VisemesVoice *voice, VisemesFrame *frames, int capacity);

// The arguments of one visemes_voice_push, and its result.
typedef struct {
    VisemesVoice *voice;
    const float *samples;
    VisemesFrame *frames;
    int32_t count, capacity, result;
} VisemesPush;

// Pushes to several voices, with the same results as one by one. Voices of one model share each pass over its
// weights, which is faster. A voice may appear only once.
VISEMES_API void visemes_push_many(VisemesPush *pushes, int count);

VISEMES_API int visemes_voice_set_gestures(VisemesVoice *voice, const VisemesGestures *gestures);

// Scales the lips' movement, from 0 to 2: 0.5 mumbles, 1 is the default and 1.5 exaggerates. P, b and m always shut.
VISEMES_API int visemes_voice_set_articulation(VisemesVoice *voice, float articulation);

// Eases the face toward these intensities, one from 0 to 3 for each style. NULL follows the voice again.
VISEMES_API int visemes_voice_set_style(VisemesVoice *voice, const float *intensities);

// Writes the intensity of each style in all the speech so far, and returns how many styles can be heard.
VISEMES_API int visemes_voice_overall_style(const VisemesVoice *voice, float intensities[VISEMES_MAX_STYLES]);

// The probability of one of VISEMES_PHONE_NAMES, such as "laugh", as of the delay before the newest audio. It is
// renewed every 20 ms, and is 0 for a number that is no phone.
VISEMES_API float visemes_voice_probability(const VisemesVoice *voice, int phone);

// A phone that lasts from frame `start` up to frame `end`.
typedef struct {
    int32_t phone, start, end;
} VisemesPhone;

// These give a voice with external_phones its phones, in order of time, or their probabilities: a row for each frame
// from `first_frame`, with a column for each phone. Frames that are not covered are silent.
//
// The voice reads the array, without a copy, until the next such call. A frame looks VISEMES_CONTEXT_FRAMES to each
// side, so an array that replaces another should overlap it. The audio still gives pitch, gestures and style.
enum { VISEMES_CONTEXT_FRAMES = 28 };
VISEMES_API int visemes_voice_set_phones(VisemesVoice *voice, const VisemesPhone *phones, int count);
VISEMES_API int visemes_voice_set_posteriors(VisemesVoice *voice, const float *posteriors, int first_frame, int frames);

#ifdef __cplusplus
}
#endif

#endif
