// Nonverbal gestures from prosody: head, brows, lids and gaze. docs/reference/gestures.md describes them.

#pragma once

#include "../prosody/prosody.h"
#include "random.h"

// timeline.c

// What strokes move, at strength 1. Each has up to three axes. Angles are radians, with the signs of the head's curves.
typedef enum {
    NOD_CHANNEL,    // yaw, pitch, roll
    IDLE_CHANNEL,   // the same
    GAZE_CHANNEL,   // yaw, pitch
    BROW_CHANNEL,   // inner, left, right
    BLINK_CHANNEL,  // both lids
    GESTURE_CHANNELS,
} GestureChannel;

// A movement out to `sizes` and back. Times are seconds, and it starts `after` from now.
typedef struct {
    GestureChannel channel;
    float sizes[3];
    float after, rise, hold, fall;
} Stroke;

// Far more than can overlap at the shortest spacing of each gesture.
enum { MAX_STROKES = 64 };

typedef struct {
    struct {
        GestureChannel channel;
        float sizes[3];
        int age, rise, hold, fall;
    } strokes[MAX_STROKES];
    int count;
} Timeline;

// Returns the stroke's length in frames.
int add_stroke(Timeline *timeline, Stroke stroke);
// Sums the strokes for one frame, and moves on.
void play_timeline(Timeline *timeline, float channels[GESTURE_CHANNELS][3]);

// movements.c

// A style's factors for the size of nods, the pace of nods and brow raises, and the size of brow raises.
typedef struct {
    float size, pace, brows;
} Vigour;

// Each kind has random numbers of its own, so that turning one off does not change the others.
typedef struct {
    Timeline timeline;
    Random nod_random, brow_random, blink_random, gaze_random, idle_random;
    int64_t frame, lean_due, breath_due, gaze_due;
    double last_nod, pose_end, brows_lowered, last_glance;  // seconds
    float side, blink_urge, blink_limit;
} Movements;

void start_movements(Movements *movements, uint64_t seed);
// Starts the strokes that the event calls for, and those whose time has come. Call it once a frame.
void plan_movements(Movements *movements, const AccentDetector *detector, ProsodicEvent event, Vigour vigour,
                    float blink_strength);

// rig.c

// Writes one frame's gestures to the curves, and returns the factor for the jaw's opening.
float pose_gestures(Timeline *timeline, const VisemesModel *model, const VisemesGestures *strengths,
                    const AccentDetector *detector, float curves[PADDED(CURVES)]);
