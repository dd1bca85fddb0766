// When the head, brows and eyes move, and how far.

#include "gestures.h"

enum { BLINK_TICK_FRAMES = 10, SACCADE_FRAMES = 4 };
static const float DEGREE = (float)(PI / 180);

void start_movements(Movements *movements, uint64_t seed) {
    Random seeds = {seed};
    *movements = (Movements){.last_nod = -10, .pose_end = -10, .brows_lowered = -5};
    movements->nod_random.state = random_bits(&seeds);
    movements->brow_random.state = random_bits(&seeds);
    movements->blink_random.state = random_bits(&seeds);
    movements->gaze_random.state = random_bits(&seeds);
    movements->idle_random.state = random_bits(&seeds);
    movements->side = either_sign(&movements->nod_random);
    movements->blink_limit = uniform(&movements->blink_random, 1, 2.5f);
}

static double now(const Movements *movements) { return (double)movements->frame / FPS; }

// A beat of the head on an accent.
static void nod(Movements *movements, float emphasis, Vigour vigour) {
    Random *random = &movements->nod_random;
    float rested = (float)(now(movements) - movements->last_nod);
    if (rested * vigour.pace < 0.45f || !chance(random, 0.25f + 0.5f * emphasis + 0.2f * rested)) return;
    movements->last_nod = now(movements);
    float size = vigour.size * DEGREE * (1.3f + 2.7f * emphasis) * uniform(random, 0.75f, 1.25f);
    float yaw = normal(random, 0, 0.25f), roll = normal(random, 0, 0.15f), kind = uniform(random, 0, 1);
    // Most go down. Some lift the chin, and some swing to one side.
    float pitch = kind < 0.7f ? 1 : -0.6f;
    if (kind >= 0.85f) {
        movements->side = -movements->side;
        yaw = 0.8f * movements->side;
        pitch = 0.4f;
        roll = -0.4f * movements->side;
    }
    float rise = uniform(random, 0.18f, 0.24f) / vigour.pace, fall = uniform(random, 0.35f, 0.55f) / vigour.pace;
    add_stroke(&movements->timeline,
               (Stroke){NOD_CHANNEL, {size * yaw, size * pitch, size * roll}, .rise = rise, .fall = fall});
    // The head comes back a little past where it began.
    float rebound = -size * pitch * uniform(random, 0.1f, 0.3f);
    add_stroke(&movements->timeline, (Stroke){NOD_CHANNEL, {0, rebound}, .after = rise, .rise = fall, .fall = 0.6f});
}

// Some phrases get a new pose of the head.
static void change_pose(Movements *movements) {
    Random *random = &movements->nod_random;
    if (now(movements) < movements->pose_end || !chance(random, 0.75f)) return;
    movements->side = -movements->side;
    Stroke pose = {.channel = NOD_CHANNEL};
    pose.rise = uniform(random, 0.5f, 0.8f);
    pose.hold = uniform(random, 0.5f, 1.8f);
    pose.fall = uniform(random, 1.2f, 1.8f);
    pose.sizes[0] = DEGREE * uniform(random, 0.8f, 2.6f) * movements->side;
    pose.sizes[1] = DEGREE * uniform(random, -1.2f, 0);
    pose.sizes[2] = DEGREE * uniform(random, -1.4f, 1.4f);
    movements->pose_end = now(movements) + pose.hold + 0.8;
    add_stroke(&movements->timeline, pose);
}

// Brow raises are rarer than nods, and kept for the stronger accents.
static void raise_brows(Movements *movements, float emphasis, Vigour vigour) {
    Random *random = &movements->brow_random;
    float rested = (float)(now(movements) - movements->brows_lowered);
    if (rested < 0 || !chance(random, 0.55f * emphasis + 0.06f * minimum(rested, 5) - 0.15f)) return;
    Stroke raise = {.channel = BROW_CHANNEL};
    // Most are a flash, and some stay up over the next words.
    raise.hold = chance(random, 0.75f) ? uniform(random, 0.05f, 0.2f) : uniform(random, 0.4f, 0.9f);
    raise.rise = uniform(random, 0.14f, 0.19f) / vigour.pace;
    raise.fall = uniform(random, 0.4f, 0.7f) / vigour.pace;
    movements->brows_lowered = now(movements) + raise.rise + raise.hold + raise.fall;
    float size = vigour.brows * (0.2f + 0.28f * emphasis) * uniform(random, 0.8f, 1.2f);
    // The inner brow alone looks worried, and two equal brows look mechanical.
    float inner = uniform(random, 0.6f, 0.95f), lopsided = uniform(random, -0.15f, 0.15f);
    raise.sizes[0] = size * inner;
    raise.sizes[1] = size * (1 + lopsided);
    raise.sizes[2] = size * (1 - lopsided);
    add_stroke(&movements->timeline, raise);
}

// Slow leans of random size and length overlap, so there is no period to notice. Returns the frames until the next.
static int lean(Movements *movements) {
    static const float MOST_DEGREES[3] = {1.5f, 0.8f, 0.9f};
    Random *random = &movements->idle_random;
    Stroke stroke = {.channel = IDLE_CHANNEL};
    stroke.rise = uniform(random, 1, 3);
    stroke.hold = uniform(random, 0, 1.5f);
    stroke.fall = uniform(random, 2, 4);
    for (int axis = 0; axis < 3; axis++) stroke.sizes[axis] = DEGREE * MOST_DEGREES[axis] * uniform(random, -1, 1);
    add_stroke(&movements->timeline, stroke);
    return (int)(uniform(random, 0.8f, 2.6f) * FPS);
}

// Returns the frames until the next breath.
static int breathe(Movements *movements) {
    Random *random = &movements->idle_random;
    float length = uniform(random, 3.2f, 5.2f), lift = -DEGREE * uniform(random, 0.2f, 0.45f);
    Stroke breath = {IDLE_CHANNEL, {0, lift}, .rise = 0.4f * length, .fall = 0.6f * length};
    return add_stroke(&movements->timeline, breath);
}

// The eyes hold the camera with small jumps, and now and then glance away. Returns the frames until the next jump.
static int fixate(Movements *movements, int speaking) {
    Random *random = &movements->gaze_random;
    Stroke gaze = {.channel = GAZE_CHANNEL, .rise = (float)SACCADE_FRAMES / FPS, .fall = (float)SACCADE_FRAMES / FPS};
    // People look away between phrases, to plan the next, far more than within one.
    if (now(movements) - movements->last_glance > 5 && chance(random, speaking ? 0.06f : 0.2f)) {
        movements->last_glance = now(movements);
        float side = either_sign(random);
        gaze.sizes[0] = DEGREE * side * uniform(random, 3.5f, 7);
        gaze.sizes[1] = DEGREE * uniform(random, -2, 4);
        gaze.hold = uniform(random, 0.35f, 0.8f);
    } else {
        float reach = DEGREE * uniform(random, 0.3f, 1.4f), direction = uniform(random, 0, 1);
        gaze.sizes[0] = reach * (float)cosine(direction);
        gaze.sizes[1] = 0.6f * reach * (float)sine(direction);
        gaze.hold = uniform(random, 0.5f, 2.2f);
    }
    // Each jump begins as the last point is let go, and takes as long, so the two make one straight saccade.
    return add_stroke(&movements->timeline, gaze) - SACCADE_FRAMES;
}

static void blink(Movements *movements) {
    Random *random = &movements->blink_random;
    movements->blink_urge = 0;
    movements->blink_limit = minimum(0.8f + exponential(normal(random, 0.85f, 0.6f)), 9);
    // The lids stay shut long enough for a picture at 25 frames a second. The last of the opening is slow.
    float rise = uniform(random, 0.07f, 0.09f), fall = uniform(random, 0.13f, 0.18f);
    add_stroke(&movements->timeline, (Stroke){BLINK_CHANNEL, {0.7f}, .rise = rise, .fall = fall});
    add_stroke(&movements->timeline, (Stroke){BLINK_CHANNEL, {0.3f}, .rise = rise, .fall = 2 * fall});
}

// The urge to blink grows with time. Speech delays a blink a little, and a pause triggers one early. People blink 17
// times a minute at rest and 26 in conversation (Bentivoglio et al., 1997).
static void plan_blinks(Movements *movements, int speaking, ProsodicEvent event, float strength) {
    if (event == PAUSE_BEGINS && movements->blink_urge > 1 && chance(&movements->blink_random, 0.85f)) blink(movements);
    if (movements->frame % BLINK_TICK_FRAMES) return;
    movements->blink_urge += strength * BLINK_TICK_FRAMES / FPS;
    if (movements->blink_urge > movements->blink_limit + (speaking ? 0.8f : 0)) blink(movements);
}

void plan_movements(Movements *movements, const AccentDetector *detector, ProsodicEvent event, Vigour vigour,
                    float blink_strength) {
    if (event == ACCENT_BEGINS) {
        nod(movements, detector->emphasis, vigour);
        raise_brows(movements, detector->emphasis, vigour);
    }
    if (event == PHRASE_BEGINS) change_pose(movements);
    if (movements->frame == movements->lean_due) movements->lean_due += lean(movements);
    if (movements->frame == movements->breath_due) movements->breath_due += breathe(movements);
    if (movements->frame == movements->gaze_due) movements->gaze_due += fixate(movements, detector->speaking);
    if (blink_strength > 0) plan_blinks(movements, detector->speaking, event, blink_strength);
    movements->frame++;
}
