// From the timeline's channels to curves.

#include "gestures.h"

float pose_gestures(Timeline *timeline, const VisemesModel *model, const VisemesGestures *strengths,
                    const AccentDetector *detector, float curves[PADDED(CURVES)]) {
    const Tables *tables = &model->tables;
    float channels[GESTURE_CHANNELS][3], controls[CONTROLS];
    play_timeline(timeline, channels);
    for (int i = 0; i < 3; i++) {
        controls[HEAD_YAW + i] =
            strengths->nods * channels[NOD_CHANNEL][i] + strengths->idle * channels[IDLE_CHANNEL][i];
        controls[BROW_INNER + i] = strengths->brows * channels[BROW_CHANNEL][i];
    }
    // The eyes turn against the head to stay on the camera.
    float steadiness = minimum(2 * strengths->gaze, 1);
    for (int i = 0; i < 2; i++)
        controls[EYES_LEFT + i] = strengths->gaze * channels[GAZE_CHANNEL][i] - steadiness * controls[HEAD_YAW + i];
    controls[BLINK] = channels[BLINK_CHANNEL][0];
    controls[EFFORT] = strengths->effort * detector->effort;

    // Curves are linear in the controls and then clipped, which also splits gaze into its opposed shapes.
    memset(curves, 0, PADDED(CURVES) * sizeof(float));
    model->kernels->mix((const float *)tables->gesture_rig, PADDED(CURVES), CONTROLS, controls, PADDED(CURVES), curves);
    for (int i = 0; i < PADDED(CURVES); i++) curves[i] = clamp(curves[i], tables->curve_minimums[i], 1);
    return 1 + strengths->effort *
                   (tables->jaw_opening[0] * detector->effort + tables->jaw_opening[1] * detector->loudness);
}
