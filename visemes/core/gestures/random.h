// SplitMix64 (Steele, Lea and Flood, 2014). Call these one to a statement, since C leaves the order of operands open.

#pragma once

#include "../maths.h"

typedef struct {
    uint64_t state;
} Random;

static inline uint64_t random_bits(Random *random) {
    uint64_t bits = random->state += 0x9e3779b97f4a7c15u;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9u;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebu;
    return bits ^ bits >> 31;
}

static inline float uniform(Random *random, float low, float high) {
    return low + (high - low) * ((float)(random_bits(random) >> 40) / (1 << 24));
}

static inline int chance(Random *random, float probability) { return uniform(random, 0, 1) < probability; }

static inline float either_sign(Random *random) { return chance(random, 0.5f) ? -1 : 1; }

// By the method of Box and Muller.
static inline float normal(Random *random, float mean, float deviation) {
    float radius = sqrtf(-2 * minimum(logarithm(1 - uniform(random, 0, 1)), 0));
    return mean + deviation * radius * (float)cosine(uniform(random, 0, 1));
}
