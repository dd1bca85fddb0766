// Forced alignment: the best path through a graph of phones, and the likely place of each boundary on it.

#include "alignment.h"

#define NEVER (-1e30f)

enum { STAYED = 255 };

// Row `time` of `totals` holds the best score of each node after that many frames. Only the last few rows are kept.
static float *row(const Graph *graph, float *totals, int time) {
    return totals + (time + KEPT_ROWS) % KEPT_ROWS * graph->nodes;
}

static void advance(const Graph *graph, const float *scores, int time, float *totals, unsigned char *choices) {
    float last[MAX_SOUNDS] = {0}, opening[MAX_SOUNDS] = {0};
    for (int back = 1; back <= SHORTEST && back <= time; back++)
        for (int sound = 0; sound < graph->sounds; sound++) {
            if (back == 1) last[sound] = scores[(time - 1) * graph->sounds + sound];
            opening[sound] += scores[(time - back) * graph->sounds + sound];
        }
    float *now = row(graph, totals, time);
    const float *before = row(graph, totals, time - 1), *entry = row(graph, totals, time - SHORTEST);
    for (int node = 0; node < graph->nodes; node++) {
        int sound = graph->sound[node], first = graph->first_arc[node], choice = 0;
        const float *from = sound < 0 ? now : entry;
        float best = node || time ? NEVER : 0;
        for (int arc = first; arc < graph->first_arc[node + 1]; arc++) {
            float total = from[graph->source[arc]] - graph->cost[arc];
            choice = total > best ? arc - first : choice;
            best = total > best ? total : best;
        }
        if (sound >= 0) {
            float entering = best + opening[sound], staying = before[node] + last[sound];
            choice = staying >= entering ? STAYED : choice;
            best = staying >= entering ? staying : entering;
        }
        now[node] = best;
        choices[node] = (unsigned char)choice;
    }
}

int best_path(const Graph *graph, const float *scores, int frames, float *totals, unsigned char *choices, int *nodes,
              int *starts) {
    for (int i = 0; i < KEPT_ROWS * graph->nodes; i++) totals[i] = NEVER;
    for (int time = 0; time <= frames; time++)
        advance(graph, scores, time, totals, choices + (long long)time * graph->nodes);

    int count = 0, node = graph->nodes - 1, time = frames;
    if (row(graph, totals, time)[node] < NEVER / 2) return 0;
    while (node) {
        int choice = choices[(long long)time * graph->nodes + node];
        if (choice == STAYED) {
            time--;
            continue;
        }
        if (graph->sound[node] >= 0) {
            time -= SHORTEST;
            nodes[count] = node;
            starts[count++] = time;
        }
        node = graph->source[graph->first_arc[node] + choice];
    }
    return count;
}

static void normalize_places(double *weights) {
    double sum = 0;
    for (int place = 0; place < PLACES; place++) sum += weights[place];
    for (int place = 0; place < PLACES; place++) weights[place] /= sum;
}

void weigh_places(const double *likelihoods, const double *lengths, int boundaries, double *chances) {
    for (int i = 0; i < boundaries; i++) {
        double *forward = chances + i * PLACES;
        for (int place = 0; place < PLACES; place++) {
            double reach = !i;
            for (int last = 0; i && last < PLACES; last++)
                reach += forward[last - PLACES] * lengths[(i - 1) * STRETCHES + place - last + PLACES - 1];
            forward[place] = reach * likelihoods[i * PLACES + place];
        }
        normalize_places(forward);
    }
    double backward[PLACES], ahead[PLACES];
    for (int i = boundaries - 1; i >= 0; i--) {
        for (int place = 0; place < PLACES; place++) {
            backward[place] = i == boundaries - 1;
            for (int next = 0; i < boundaries - 1 && next < PLACES; next++)
                backward[place] += ahead[next] * lengths[i * STRETCHES + next - place + PLACES - 1];
        }
        for (int place = 0; place < PLACES; place++) {
            ahead[place] = backward[place] * likelihoods[i * PLACES + place];
            chances[i * PLACES + place] *= backward[place];
        }
        normalize_places(ahead);
        normalize_places(chances + i * PLACES);
    }
}
