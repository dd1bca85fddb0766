// Cues to the intensity of each style. Intensities are linear in the cues' distance from the voice's neutral.

#include "style.h"

enum { ESTIMATE_EVERY = 5, HAPPY = 0 };

void start_style_estimator(StyleEstimator *estimator, const Tables *tables, const VisemesProfile *profile) {
    memset(estimator, 0, sizeof *estimator);
    estimator->styles = profile ? profile->heard : GENERAL_STYLES;
    estimator->adapts = !profile;
    memcpy(estimator->neutral, profile ? profile->neutral : tables->style_neutral, sizeof estimator->neutral);
    for (int familiar = 0; familiar < 2; familiar++)
        memcpy(estimator->weights[familiar],
               profile ? profile->weights : (const float *)tables->style_weights[familiar],
               (size_t)estimator->styles * CUES * sizeof(float));
}

// Writes the raw intensities, and `changes`, which are the cues less the neutral ones. Returns the frames of speech in
// the totals. The weights move from those for a new voice to those for a familiar one as calm speech is heard.
static float regress(const StyleEstimator *estimator, const Tables *tables, const CueTotals *totals, float *changes,
                     float *intensities) {
    float frames = measure_cues(totals, estimator->neutral, changes);
    float familiar = estimator->calm_frames / (estimator->calm_frames + tables->style_stranger_frames);
    add_scaled(changes, estimator->neutral, -1, CUES);
    for (int style = 0; style < estimator->styles; style++) {
        float first = dot(estimator->weights[0][style], changes, CUES);
        float later = dot(estimator->weights[1][style], changes, CUES);
        intensities[style] = first + familiar * familiar * (later - first);
    }
    return frames;
}

// Firm thresholding: an intensity that a calm voice could give is shrunk toward 0, and a clear one is left as it is.
static float firm_threshold(const StyleEstimator *estimator, const Tables *tables, int style, float intensity) {
    float limit = estimator->adapts ? tables->style_calm_limits[style] : tables->style_threshold;
    float clear = clamp((intensity - limit) / tables->style_doubt_width, 0, 1);
    return intensity * (1 - (1 - clear) * (1 - tables->style_doubtful_share));
}

// Without a profile, a raised voice that is happy cannot be told from one that is angry. So the smile is scaled down to
// 0 as the arousal nears its limit.
static float smile_share(const Tables *tables, float arousal) {
    return clamp((tables->style_smile_limit - arousal) / tables->style_doubt_width, 0, 1);
}

static float arousal_of(const Tables *tables, const float *intensities) {
    float arousal = 0;
    for (int style = 0; style < GENERAL_STYLES; style++) arousal += tables->style_arousal[style] * intensities[style];
    return arousal;
}

void estimate_styles(StyleEstimator *estimator, const Tables *tables, const CueTotals *recent, float speech) {
    estimator->new_frames += speech;
    if ((estimator->frame = (estimator->frame + 1) % ESTIMATE_EVERY)) return;
    float changes[CUES], found[MAX_STYLES] = {0}, threshold = tables->style_threshold;
    float frames = regress(estimator, tables, recent, changes, found), half_confident = tables->style_unsure_frames;
    float confidence = frames * frames / (frames * frames + half_confident * half_confident);
    // Each style is lowered by its distance from the strongest, so that the face shows one clear style.
    float top = confidence * maximum(found[argmax(found, estimator->styles)], 0), total = 0;
    for (int style = 0; style < estimator->styles; style++) {
        float own = confidence * found[style] - tables->style_rivalry * (top - confidence * found[style]);
        own = firm_threshold(estimator, tables, style, own);
        total += maximum(confidence * found[style], 0);
        estimator->intensities[style] = clamp((own - threshold) / (1 - threshold), 0, MAX_INTENSITY);
    }
    // The neutral cues are learned mostly from calm speech, so that a long outburst is not taken for the speaker's
    // usual voice.
    float calm = tables->style_least_learning + 1 / (1 + 16 * total * total * total * total);
    float learned = estimator->new_frames * confidence * calm;
    memcpy(estimator->gesture_intensities, estimator->intensities, sizeof estimator->gesture_intensities);
    if (estimator->adapts) {
        float arousal = arousal_of(tables, found);
        estimator->arousal = maximum(estimator->arousal * tables->style_arousal_keep, confidence * arousal);
        estimator->intensities[HAPPY] *= smile_share(tables, maximum(estimator->arousal, arousal));
        estimator->calm_frames = minimum(estimator->calm_frames + learned, tables->style_remembered_frames);
        add_scaled(estimator->neutral, changes, learned / (estimator->calm_frames + tables->style_stranger_frames),
                   CUES);
    }
    estimator->new_frames = 0;
}

void overall_styles(const StyleEstimator *estimator, const Tables *tables, const CueTotals *overall,
                    float *intensities) {
    float changes[CUES], frames = regress(estimator, tables, overall, changes, intensities);
    // A syllable or a cough is too short to show a style, so the intensities are scaled down for little speech.
    float confidence = minimum(frames / (2 * tables->style_unsure_frames), 1);
    float smile = estimator->adapts ? smile_share(tables, arousal_of(tables, intensities)) : 1;
    for (int style = 0; style < estimator->styles; style++)
        intensities[style] =
            clamp(firm_threshold(estimator, tables, style, confidence * intensities[style]), 0, MAX_INTENSITY);
    intensities[HAPPY] *= smile;
}
