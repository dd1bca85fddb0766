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

// Returns the frames of speech in the totals. `changes` are the cues less the neutral.
static float regress(const StyleEstimator *estimator, const Tables *tables, const CueTotals *totals, float *changes,
                     float *intensities) {
    float frames = measure_cues(totals, estimator->neutral, changes);
    float familiar = estimator->known / (estimator->known + tables->style_stranger_frames);
    add_scaled(changes, estimator->neutral, -1, CUES);
    for (int style = 0; style < estimator->styles; style++) {
        float first = dot(estimator->weights[0][style], changes, CUES);
        float later = dot(estimator->weights[1][style], changes, CUES);
        intensities[style] = first + familiar * familiar * (later - first);
    }
    return frames;
}

// Firm thresholding: an intensity that a calm voice could give is shrunk toward 0, and a clear one is left as it is.
static float without_doubt(const StyleEstimator *estimator, const Tables *tables, int style, float intensity) {
    float limit = estimator->adapts ? tables->style_calm_limits[style] : tables->style_threshold;
    float clear = clamp((intensity - limit) / tables->style_doubt_width, 0, 1);
    return intensity * (1 - (1 - clear) * (1 - tables->style_doubtful_share));
}

// In a stranger's raised voice, joy cannot be told from anger. So only a mild voice keeps its share of a smile.
static float smile_share(const Tables *tables, float arousal) {
    return clamp((tables->style_smile_limit - arousal) / tables->style_doubt_width, 0, 1);
}

static float arousal_of(const Tables *tables, const float *intensities) {
    float arousal = 0;
    for (int style = 0; style < GENERAL_STYLES; style++) arousal += tables->style_arousal[style] * intensities[style];
    return arousal;
}

void estimate_styles(StyleEstimator *estimator, const Tables *tables, const CueTotals *recent, float speech) {
    estimator->unread += speech;
    if ((estimator->frame = (estimator->frame + 1) % ESTIMATE_EVERY)) return;
    float changes[CUES], found[MAX_STYLES] = {0}, threshold = tables->style_threshold;
    float frames = regress(estimator, tables, recent, changes, found), unsure = tables->style_unsure_frames;
    float sure = frames * frames / (frames * frames + unsure * unsure);
    float top = sure * maximum(found[argmax(found, estimator->styles)], 0), total = 0;
    for (int style = 0; style < estimator->styles; style++) {
        float own = sure * found[style] - tables->style_rivalry * (top - sure * found[style]);
        own = without_doubt(estimator, tables, style, own);
        total += maximum(sure * found[style], 0);
        estimator->intensities[style] = clamp((own - threshold) / (1 - threshold), 0, MAX_INTENSITY);
    }
    // The neutral is learned from calm speech, so that a long outburst does not become it.
    float calm = tables->style_least_learning + 1 / (1 + 16 * total * total * total * total);
    float learned = estimator->unread * sure * calm;
    memcpy(estimator->energies, estimator->intensities, sizeof estimator->energies);
    if (estimator->adapts) {
        float arousal = arousal_of(tables, found);
        estimator->arousal = maximum(estimator->arousal * tables->style_arousal_keep, sure * arousal);
        estimator->intensities[HAPPY] *= smile_share(tables, maximum(estimator->arousal, arousal));
        estimator->known = minimum(estimator->known + learned, tables->style_remembered_frames);
        add_scaled(estimator->neutral, changes, learned / (estimator->known + tables->style_stranger_frames), CUES);
    }
    estimator->unread = 0;
}

void overall_styles(const StyleEstimator *estimator, const Tables *tables, const CueTotals *overall,
                    float *intensities) {
    float changes[CUES], frames = regress(estimator, tables, overall, changes, intensities);
    // A syllable or a cough says little.
    float sure = minimum(frames / (2 * tables->style_unsure_frames), 1);
    float smile = estimator->adapts ? smile_share(tables, arousal_of(tables, intensities)) : 1;
    for (int style = 0; style < estimator->styles; style++)
        intensities[style] =
            clamp(without_doubt(estimator, tables, style, sure * intensities[style]), 0, MAX_INTENSITY);
    intensities[HAPPY] *= smile;
}
