// Styles to expressions, on top of speech and gestures.

#include "style.h"

void start_face(Face *face, const VisemesProfile *profile) {
    *face = (Face){.styles = profile ? profile->styles : EXPRESSIONS};
    if (profile) memcpy(face->blends, profile->faces, (size_t)face->styles * sizeof face->blends[0]);
    for (int i = 0; !profile && i < EXPRESSIONS; i++) face->blends[i][i] = 1;
}

void jump_to_styles(Face *face, const float *intensities, float strength) {
    for (int style = 0; style < face->styles; style++)
        face->eased[0][style] = face->eased[1][style] = strength * intensities[style];
}

// Writes the intensity of each expression, which together stay within a limit. Returns 0 for a neutral face.
static int blend_expressions(const Face *face, const Tables *tables, const float *styles, float strength,
                             float expressions[EXPRESSIONS]) {
    float total = 0;
    memset(expressions, 0, EXPRESSIONS * sizeof(float));
    for (int style = 0; style < face->styles; style++)
        add_scaled(expressions, face->blends[style], strength * styles[style], EXPRESSIONS);
    for (int i = 0; i < EXPRESSIONS; i++) total += expressions[i];
    if (total > tables->expression_most_shown)
        for (int i = 0; i < EXPRESSIONS; i++) expressions[i] *= tables->expression_most_shown / total;
    return total > 0;
}

static void add_expressions(const Tables *tables, const float *expressions, float *curves) {
    float added[CURVES] = {0};
    for (int i = 0; i < EXPRESSIONS; i++) {
        float intensity = expressions[i];
        if (intensity <= 0) continue;
        // Past 1, the mild pose grows at half the pace, since most shapes look wrong near their end.
        add_scaled(added, tables->expression_poses[i][0], minimum(intensity, (1 + intensity) / 2), CURVES);
        add_scaled(added, tables->expression_poses[i][1], maximum(intensity - tables->expression_strong_from, 0),
                   CURVES);
    }
    for (int yield = 0; yield < YIELDS; yield++) {
        float share = curves[(int)tables->expression_yields_to[yield]];
        for (int i = 0; i < CURVES; i++) added[i] *= 1 - share * tables->expression_yields[yield][i];
    }
    // An expression takes its share of the room that is left, so speech still shows within a broad smile.
    for (int i = 0; i < CURVES; i++) {
        float lowest = tables->curve_minimums[i], room = lowest < 0 ? 1 : 1 - curves[i];
        curves[i] = clamp(curves[i] + room * added[i], lowest, 1);
    }
}

// Two low-pass filters in a row make an expression start gently.
void show_styles(Face *face, const Tables *tables, const float *wanted, float strength, VisemesFrame *frame) {
    for (int style = 0; style < face->styles; style++) {
        face->eased[0][style] = approach(face->eased[0][style], strength * wanted[style], tables->expression_keep);
        face->eased[1][style] = approach(face->eased[1][style], face->eased[0][style], tables->expression_keep);
    }
    memcpy(frame->styles, face->eased[1], sizeof frame->styles);
    float expressions[EXPRESSIONS];
    if (blend_expressions(face, tables, frame->styles, 1, expressions))
        add_expressions(tables, expressions, frame->curves);
}

Vigour vigour_of(const Face *face, const Tables *tables, const float *intensities, float strength) {
    float expressions[EXPRESSIONS], logs[3] = {0};
    blend_expressions(face, tables, intensities, strength, expressions);
    for (int i = 0; i < EXPRESSIONS; i++) add_scaled(logs, tables->expression_log_vigours[i], expressions[i], 3);
    return (Vigour){exponential(logs[0]), exponential(logs[1]), exponential(logs[2])};
}
