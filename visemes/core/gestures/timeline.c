// The movements that have begun.

#include "gestures.h"

static int frames_in(float seconds, int least) { return (int)clamp(seconds * FPS + 0.5f, (float)least, 60 * FPS); }

int add_stroke(Timeline *timeline, Stroke stroke) {
    int rise = frames_in(stroke.rise, 1), hold = frames_in(stroke.hold, 0), fall = frames_in(stroke.fall, 1);
    if (timeline->count < MAX_STROKES) {
        int i = timeline->count++;
        timeline->strokes[i].channel = stroke.channel;
        memcpy(timeline->strokes[i].sizes, stroke.sizes, sizeof stroke.sizes);
        timeline->strokes[i].age = -frames_in(stroke.after, 0);
        timeline->strokes[i].rise = rise;
        timeline->strokes[i].hold = hold;
        timeline->strokes[i].fall = fall;
    }
    return rise + hold + fall;
}

// From 0 to 1 with the least jerk, as muscles move.
static float ease(int frame, int frames) {
    float time = clamp((float)frame / (float)frames, 0, 1);
    return time * time * time * (10 + time * (6 * time - 15));
}

void play_timeline(Timeline *timeline, float channels[GESTURE_CHANNELS][3]) {
    memset(channels, 0, GESTURE_CHANNELS * sizeof *channels);
    int kept = 0;
    for (int i = 0; i < timeline->count; i++) {
        int age = ++timeline->strokes[i].age, rise = timeline->strokes[i].rise, fall = timeline->strokes[i].fall;
        int falling = age - rise - timeline->strokes[i].hold;
        float extent = falling > 0 ? 1 - ease(falling, fall) : ease(age, rise);
        add_scaled(channels[timeline->strokes[i].channel], timeline->strokes[i].sizes, extent, 3);
        if (falling < fall) timeline->strokes[kept++] = timeline->strokes[i];
    }
    timeline->count = kept;
}
