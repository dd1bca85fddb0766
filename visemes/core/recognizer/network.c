// The network of assets/recipes/recognizer/fast/network.py: a causal LSTM trunk, a head that predicts the frames to
// come, and revisions that look again at earlier steps, knowing what followed them.

#include "../maths.h"
#include "recognizer.h"

// The operands that wait for one layer.
typedef struct {
    const Kernels *kernels;
    Operand *operands[2 * MAX_BATCH];
    int count;
} Batch;

static void add_operand(Batch *batch, Operand *operand, const float *values, int count, float *output) {
    batch->kernels->quantize(values, count, operand);
    operand->output = output;
    batch->operands[batch->count++] = operand;
}

static void apply(Batch *batch, const Layer *layer) {
    if (batch->count) batch->kernels->multiply(layer, batch->operands, batch->count);
    batch->count = 0;
}

// A view is the hidden state that describes one step. View 0 is of the newest step, and the others are of the steps 1,
// 2, 4 and 8 back.
static int steps_back(int view) { return (1 << view) / 2; }

static int has_view(Moments moments, int view) {
    return moments == ALL_MOMENTS || (moments == NEAR_MOMENTS ? view < 2 : view == VIEWS - 1);
}

static void run_entry(const VisemesModel *model, Batch *batch, NetworkStep *const *steps, int count) {
    for (int n = 0; n < count; n++) {
        NetworkStep *step = steps[n];
        NetworkState *state = step->state;
        float pair[2 * STEP_FEATURES];
        for (int i = 0; i < STEP_FEATURES; i++) {
            pair[i] = state->last_features[i];
            pair[STEP_FEATURES + i] = state->last_features[i] = step->features[i] - model->tables.network_centre[i];
        }
        step->number = state->steps++;
        add_operand(batch, step->operands, pair, 2 * STEP_FEATURES, step->hidden);
    }
    apply(batch, &model->layers.entry);
    for (int n = 0; n < count; n++) {
        const float *language = model->tables.network_languages[steps[n]->state->language];
        for (int i = 0; i < WIDTH; i++) steps[n]->hidden[i] = maximum(steps[n]->hidden[i] + language[i], 0);
    }
}

static void norm(const VisemesModel *model, int index, NetworkStep *step) {
    const Tables *tables = &model->tables;
    model->kernels->layer_norm(step->hidden, tables->network_norm_gains[index], tables->network_norm_biases[index],
                               step->views[0]);
}

// How many steps from the first are all of different voices.
static int independent_steps(NetworkStep *const *steps, int count) {
    for (int n = 1; n < count; n++)
        for (int earlier = 0; earlier < n; earlier++)
            if (steps[earlier]->state == steps[n]->state) return n;
    return count;
}

static void run_lstm(const VisemesModel *model, int depth, Batch *batch, NetworkStep *const *steps, int count) {
    for (int n = 0; n < count; n++) {
        norm(model, depth, steps[n]);
        add_operand(batch, steps[n]->operands, steps[n]->views[0], WIDTH, steps[n]->gates);
    }
    apply(batch, &model->layers.lstm_input[depth]);
    for (int together; count > 0; steps += together, count -= together) {
        together = independent_steps(steps, count);
        for (int n = 0; n < together; n++)
            add_operand(batch, steps[n]->operands, steps[n]->state->outputs[depth], WIDTH, steps[n]->gates);
        apply(batch, &model->layers.lstm_recurrent[depth]);
        for (int n = 0; n < together; n++) {
            NetworkState *state = steps[n]->state;
            model->kernels->lstm_cell(steps[n]->gates, state->cells[depth], state->outputs[depth], steps[n]->hidden);
        }
    }
}

static void run_ahead(const VisemesModel *model, Batch *batch, NetworkStep *const *steps, int count) {
    for (int n = 0; n < count; n++)
        if (steps[n]->state->moments != FINAL_MOMENTS)
            add_operand(batch, steps[n]->operands, steps[n]->views[0], WIDTH, steps[n]->hidden);
    apply(batch, &model->layers.ahead_hidden);
    for (int n = 0; n < count; n++) {
        if (steps[n]->state->moments == FINAL_MOMENTS) continue;
        for (int i = 0; i < WIDTH; i++) steps[n]->hidden[i] = maximum(steps[n]->hidden[i], 0);
        add_operand(batch, steps[n]->operands, steps[n]->hidden, WIDTH, steps[n]->ahead_logits);
    }
    apply(batch, &model->layers.ahead);
}

// Makes view + 1 from the view as it is now, and as it was some steps ago.
static void run_revision(const VisemesModel *model, int view, Batch *batch, NetworkStep *const *steps, int count) {
    unsigned hop = (unsigned)(steps_back(view + 1) - steps_back(view));
    for (int n = 0; n < count; n++) {
        NetworkStep *step = steps[n];
        if (step->state->moments == NEAR_MOMENTS && !has_view(NEAR_MOMENTS, view + 1)) continue;
        float pair[2][WIDTH], *past = step->state->past_views[(unsigned)steps_back(view) + step->number % hop];
        memcpy(pair[0], past, sizeof pair[0]);
        memcpy(pair[1], step->views[view], sizeof pair[1]);
        memcpy(step->views[view + 1], past, sizeof pair[0]);
        memcpy(past, step->views[view], sizeof pair[1]);
        add_operand(batch, step->operands, (const float *)pair, 2 * WIDTH, step->hidden);
    }
    apply(batch, &model->layers.revisions[view]);
    for (int n = 0; n < count; n++) {
        NetworkStep *step = steps[n];
        if (step->state->moments == NEAR_MOMENTS && !has_view(NEAR_MOMENTS, view + 1)) continue;
        for (int i = 0; i < WIDTH; i++) step->views[view + 1][i] += maximum(step->hidden[i], 0);
    }
}

// A step has two operands, so the views go through in pairs.
static void run_classifier(const VisemesModel *model, Batch *batch, NetworkStep *const *steps, int count) {
    for (int view = 0; view < VIEWS; view++) {
        for (int n = 0; n < count; n++)
            if (has_view(steps[n]->state->moments, view))
                add_operand(batch, steps[n]->operands + view % 2, steps[n]->views[view], WIDTH,
                            steps[n]->view_logits[view]);
        if (view % 2 || view == VIEWS - 1) apply(batch, &model->layers.classify);
    }
}

void run_network(const VisemesModel *model, NetworkStep *const *steps, int count) {
    Batch batch;
    batch.kernels = model->kernels;
    batch.count = 0;
    run_entry(model, &batch, steps, count);
    for (int depth = 0; depth < DEPTH; depth++) run_lstm(model, depth, &batch, steps, count);
    for (int n = 0; n < count; n++) norm(model, DEPTH, steps[n]);
    run_ahead(model, &batch, steps, count);
    for (int view = 0; view < REVISIONS; view++) run_revision(model, view, &batch, steps, count);
    run_classifier(model, &batch, steps, count);
}

enum { PAST_MOMENTS = VIEWS * STEP_FRAMES };

static int view_of(int moment) { return VIEWS - 1 - moment / STEP_FRAMES; }

int moment_frame(int moment) {
    if (moment >= PAST_MOMENTS) return moment - PAST_MOMENTS;
    return moment % STEP_FRAMES - (steps_back(view_of(moment)) + 1) * STEP_FRAMES;
}

int moment_is_reported(Moments moments, int moment) {
    return moment >= PAST_MOMENTS ? moments != FINAL_MOMENTS : has_view(moments, view_of(moment));
}

const float *moment_logits(const VisemesModel *model, const NetworkStep *step, int moment) {
    if (!moment_is_reported(step->state->moments, moment)) return NULL;
    if (moment >= PAST_MOMENTS) return step->ahead_logits + (moment - PAST_MOMENTS) * model->phone_width;
    return step->view_logits[view_of(moment)] + moment % STEP_FRAMES * model->phone_width;
}
