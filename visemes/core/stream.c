// Cuts audio of any length into steps, runs the steps of all voices together, and returns the frames that are due.

#include "voice.h"

// Far above full scale, and far below what overflows when squared.
static const float LOUDEST_SAMPLE = 1e5f;

// A push that is being processed. The voice's first `steps` steps are ready to run.
typedef struct {
    VisemesVoice *voice;
    const float *samples;
    int count, steps;
    VisemesFrame *frames;
    int64_t due;  // the number of frames that the voice will have returned
} Feed;

// Frames whose own time lies within this many samples.
static int64_t frames_within(const VisemesVoice *voice, int64_t samples) {
    return samples * FPS / voice->resampler.rate + 1;
}

static float repaired(float sample, float last) { return fabsf(sample) <= LOUDEST_SAMPLE ? sample : last; }

// The engine ignores a DC offset, but would hear a click where one begins or ends. So samples are measured from the
// first, and the silence after the end goes on from the last.
static void take_samples(VisemesVoice *voice, const float *restrict samples, int count) {
    float *restrict input = resampler_input(&voice->resampler) + voice->waiting;
    if (!voice->samples_in) voice->origin = repaired(samples[0], 0);
    float origin = voice->origin, last = samples[count - 1];
    int good = 0;
    for (int i = 0; i < count; i++) {
        input[i] = samples[i] - origin;
        good += fabsf(samples[i]) <= LOUDEST_SAMPLE;
    }
    if (good < count) {
        last = voice->last_sample;
        for (int i = 0; i < count; i++) input[i] = (last = repaired(samples[i], last)) - origin;
    }
    voice->last_sample = last;
    voice->samples_in += count;
    voice->waiting += count;
}

// Returns 0 if the feed has no further step.
static int next_samples(Feed *feed, float samples[STEP]) {
    VisemesVoice *voice = feed->voice;
    // A step of silence comes first, since with no delay the first frame is due before any audio.
    if (!voice->steps_taken) {
        memset(samples, 0, STEP * sizeof(float));
        return 1;
    }
    int needed = resampler_needs(&voice->resampler);
    if (voice->ended) {
        if (voice->steps_taken * STEP_FRAMES - voice->delay >= feed->due) return 0;
        float *input = resampler_input(&voice->resampler);
        while (voice->waiting < needed) input[voice->waiting++] = voice->last_sample - voice->origin;
    } else if (feed->count) {
        int count = feed->count < needed - voice->waiting ? feed->count : needed - voice->waiting;
        take_samples(voice, feed->samples, count);
        feed->samples += count;
        feed->count -= count;
    }
    if (voice->waiting < needed) return 0;
    resample_step(&voice->resampler, voice->model->kernels, samples);
    voice->waiting = 0;
    return 1;
}

static void prepare_steps(Feed *feed) {
    VisemesVoice *voice = feed->voice;
    for (feed->steps = 0; feed->steps < BLOCK_STEPS; feed->steps++, voice->steps_taken++) {
        Step *step = voice->steps + feed->steps;
        if (!next_samples(feed, step->samples)) return;
        step->network.state = &voice->network;
        extract_features(&voice->front_end, voice->model, step->samples, step->network.features);
    }
}

// Writes the frames that are due, except for the newest `held` of them.
static void return_frames(Feed *feed, int held) {
    VisemesVoice *voice = feed->voice;
    while (voice->frames_returned < feed->due && voice->frames_returned + held < voice->next_frame)
        take_frame(voice, feed->frames++);
}

// The voices are of one model.
static void run_feeds(Feed *feeds, int count) {
    for (int more = 1; more;) {
        NetworkStep *batch[MAX_BATCH];
        int size = 0;
        more = 0;
        for (Feed *feed = feeds; feed < feeds + count; feed++) {
            prepare_steps(feed);
            more |= feed->steps == BLOCK_STEPS;
        }
        for (int step = 0; step < BLOCK_STEPS; step++)
            for (Feed *feed = feeds; feed < feeds + count; feed++)
                if (step < feed->steps && !feed->voice->external_phones)
                    batch[size++] = &feed->voice->steps[step].network;
        if (size) run_network(feeds->voice->model, batch, size);
        for (Feed *feed = feeds; feed < feeds + count; feed++) {
            return_frames(feed, feed->voice->style_lookahead);
            for (int step = 0; step < feed->steps; step++) {
                animate_step(feed->voice, feed->voice->steps + step);
                return_frames(feed, feed->voice->style_lookahead);
            }
        }
    }
}

// Returns how many frames the feed will write, or an error.
static int frames_to_write(const Feed *feed, int capacity) {
    int64_t count = feed->due > feed->voice->frames_returned ? feed->due - feed->voice->frames_returned : 0;
    return count > capacity ? VISEMES_ERROR_CAPACITY : count && !feed->frames ? VISEMES_ERROR_ARGUMENT : (int)count;
}

static int start_feed(const VisemesPush *push, Feed *feed) {
    VisemesVoice *voice = push->voice;
    if (!voice || push->count < 0 || (push->count && !push->samples)) return VISEMES_ERROR_ARGUMENT;
    if (voice->ended) return VISEMES_ERROR_ENDED;
    int64_t due = frames_within(voice, voice->samples_in + push->count) - voice->delay - voice->style_lookahead;
    *feed = (Feed){.voice = voice, .samples = push->samples, .count = push->count, .frames = push->frames, .due = due};
    return frames_to_write(feed, push->capacity);
}

void visemes_push_many(VisemesPush *pushes, int count) {
    Feed feeds[BATCH_VOICES];
    int size = 0;
    for (int i = 0; pushes && i < count; i++) {
        Feed feed;
        int repeated = 0;
        for (int earlier = 0; earlier < i; earlier++) repeated |= pushes[earlier].voice == pushes[i].voice;
        pushes[i].result = repeated ? VISEMES_ERROR_ARGUMENT : start_feed(pushes + i, &feed);
        if (pushes[i].result < 0) continue;
        if (size == BATCH_VOICES || (size && feed.voice->model != feeds->voice->model)) {
            run_feeds(feeds, size);
            size = 0;
        }
        feeds[size++] = feed;
    }
    if (size) run_feeds(feeds, size);
}

int visemes_voice_push(VisemesVoice *voice, const float *samples, int count, VisemesFrame *frames, int capacity) {
    VisemesPush push = {.voice = voice, .samples = samples, .frames = frames, .count = count, .capacity = capacity};
    visemes_push_many(&push, 1);
    return push.result;
}

int visemes_voice_flush(VisemesVoice *voice, VisemesFrame *frames, int capacity) {
    if (!voice) return VISEMES_ERROR_ARGUMENT;
    Feed feed = {.voice = voice, .frames = frames, .due = frames_within(voice, voice->samples_in)};
    int count = frames_to_write(&feed, capacity);
    if (count < 0) return count;
    voice->ended = 1;
    run_feeds(&feed, 1);
    return_frames(&feed, 0);
    return count;
}
