// Groups phones into syllables, by the maximal onset principle.

#include "mouth.h"

void syllabify(const float *usual_roles, const float *clusters, int stride, const int *phones, int count, int *roles,
               int *syllables) {
    // From the end backward, a consonant joins the onset that follows it for as long as the language allows.
    for (int i = count - 1; i >= 0; i--) {
        roles[i] = (int)usual_roles[phones[i]];
        if (roles[i] != ONSET || i == count - 1 || roles[i + 1] == NUCLEUS) continue;
        if (roles[i + 1] != ONSET || clusters[phones[i] * stride + phones[i + 1]] == 0) roles[i] = CODA;
    }
    for (int i = 0, syllable = 0; i < count; i++) {
        if (i > 0) {
            int previous = roles[i - 1];
            // Consonants that follow a pause have no vowel to be the coda of.
            if (roles[i] == CODA && (previous == PAUSE || previous == ONSET)) roles[i] = ONSET;
            syllable += !(roles[i] == previous || roles[i] == CODA || (roles[i] == NUCLEUS && previous == ONSET));
        }
        syllables[i] = syllable;
    }
}
