// Keeps the latest estimate of each frame, from the recent past to the predicted future.

#include "../maths.h"
#include "recognizer.h"

// From this delay on, a frame is due after the network has looked at it a third time.
enum { DELAY_FOR_ALL_MOMENTS = 3 * STEP_FRAMES };

// The mouth reads each row many times, so what it needs of one is worked out once.
static void summarize(Posterior *row, const VisemesModel *model) {
    int likeliest = model->kernels->argmax(row->phones, model->phone_width);
    row->likeliest = likeliest < model->phones ? likeliest : SILENCE;
    model->kernels->dots((const float *)model->tables.closure_members, MAX_PHONES, CLOSURES, row->phones,
                         model->phone_width, row->closures);
    // In noise no phone is likely, so a closure needs less of the probability. Beside a likely vowel it needs more.
    float vowel;
    model->kernels->dots(model->tables.decision_kinds[1], MAX_PHONES, 1, row->phones, model->phone_width, &vowel);
    float doubt = 1 - row->phones[row->likeliest];
    float gain = (1 + model->tables.closure_benefit_of_doubt * doubt) * (1 - vowel * vowel);
    for (int closure = 0; closure < CLOSURES; closure++) row->closures[closure] *= gain;
}

static void write_phone(Posterior *row, const VisemesModel *model, int phone) {
    memset(row->phones, 0, sizeof row->phones);
    row->phones[row->likeliest = phone] = 1;
    for (int closure = 0; closure < CLOSURES; closure++)
        row->closures[closure] = model->tables.closure_members[closure][phone];
}

// The numbers come from the caller, so they are clipped and scaled to sum to 1. A row of zeros is silence.
static void write_probabilities(Posterior *row, const VisemesModel *model, const float *probabilities) {
    float total = 0;
    for (int phone = 0; phone < model->phones; phone++)
        total += row->phones[phone] = probabilities[phone] > 1e-12f ? minimum(probabilities[phone], 1) : 0;
    if (total == 0) total = row->phones[SILENCE] = 1;
    for (int phone = 0; phone < model->phones; phone++) row->phones[phone] /= total;
    summarize(row, model);
}

Moments moments_at(int delay) {
    return delay == OFFLINE_DELAY ? FINAL_MOMENTS : delay >= DELAY_FOR_ALL_MOMENTS ? ALL_MOMENTS : NEAR_MOMENTS;
}

void start_window(PosteriorWindow *window, const VisemesModel *model, int delay, int external) {
    window->first = 0;
    window->delay = delay;
    window->length = external || delay == OFFLINE_DELAY ? WINDOW_ROWS : CONTEXT + delay + FRAMES_AHEAD;
    for (int row = 0; row < window->length; row++) write_phone(window->rows + row, model, SILENCE);
}

void advance_window(PosteriorWindow *window) {
    window->first += STEP_FRAMES;
    if (window->first + window->length <= WINDOW_CAPACITY) return;
    memmove(window->rows, window->rows + window->first, (size_t)(window->length - STEP_FRAMES) * sizeof(Posterior));
    window->first = 0;
}

static Posterior *row_of_moment(PosteriorWindow *window, int moment) {
    return window->rows + window->first + CONTEXT + window->delay + moment_frame(moment);
}

static void discount_silence(Posterior *row, const VisemesModel *model, float share_kept) {
    float total = 1 - (1 - share_kept) * row->phones[SILENCE];
    row->phones[SILENCE] *= share_kept;
    for (int phone = 0; phone < model->phones; phone++) row->phones[phone] /= total;
}

void revise_from_network(PosteriorWindow *window, const VisemesModel *model, const NetworkStep *step,
                         int voiced_frames) {
    // The network is unsure whether a long, steady note is a voice or an instrument. The mouth should then open.
    float held = clamp(((float)voiced_frames - model->tables.held_note_frames) / model->tables.held_note_frames, 0, 1);
    float silence_kept = 1 - held * (1 - model->tables.held_note_silence);
    for (int moment = 0; moment < MOMENTS; moment++) {
        const float *logits = moment_logits(model, step, moment);
        if (!logits) continue;
        Posterior *row = row_of_moment(window, moment);
        model->kernels->softmax(logits, model->phone_width, row->phones);
        if (held > 0) discount_silence(row, model, silence_kept);
        summarize(row, model);
    }
}

void revise_moment(PosteriorWindow *window, const VisemesModel *model, int moment, const float *probabilities) {
    write_probabilities(row_of_moment(window, moment), model, probabilities);
}

static int phone_at(const ExternalPhones *external, int64_t frame) {
    int low = 0, high = external->count;
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (external->phones[middle].end <= frame)
            low = middle + 1;
        else
            high = middle;
    }
    return low < external->count && external->phones[low].start <= frame ? external->phones[low].phone : SILENCE;
}

void revise_from_external(PosteriorWindow *window, const VisemesModel *model, ExternalPhones *external, int64_t frame) {
    for (int i = external->replaced ? 0 : window->length - STEP_FRAMES; i < window->length; i++) {
        Posterior *row = window->rows + window->first + i;
        int64_t at = frame - CONTEXT + i, index = at - external->first_frame;
        if (external->posteriors && index >= 0 && index < external->count)
            write_probabilities(row, model, external->posteriors + index * model->phones);
        else
            write_phone(row, model, external->phones ? phone_at(external, at) : SILENCE);
    }
    external->replaced = 0;
}
