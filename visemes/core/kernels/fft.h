// The power spectrum. It is part of portable.h.

enum { HALF = FFT_SIZE / 2, SIDE = 16 };

typedef struct {
    float re[HALF], im[HALF];
} Complex;

// Decimation in frequency, in place.
static ALWAYS_INLINE void early_pass(const Fft *restrict fft, Complex *restrict z, int half) {
    for (int block = 0; block < HALF; block += 2 * half)
        for (int j = 0; j < half; j++) {
            int a = block + j, b = a + half;
            float c = fft->pass_cosines[half + j], s = fft->pass_sines[half + j];
            float re = z->re[a] - z->re[b], im = z->im[a] - z->im[b];
            z->re[a] += z->re[b];
            z->im[a] += z->im[b];
            z->re[b] = re * c + im * s;
            z->im[b] = im * c - re * s;
        }
}

// A pass of Stockham's transform, which needs no reordering at the end.
static ALWAYS_INLINE void late_pass(const Fft *fft, const Complex *restrict from, Complex *restrict to, int span) {
    for (int group = 0; group < HALF / 2; group += span) {
        float c = fft->cosines[2 * group], s = fft->sines[2 * group];
        for (int i = 0; i < span; i++) {
            int a = group + i, b = a + HALF / 2, out = 2 * group + i;
            float re = from->re[a] - from->re[b], im = from->im[a] - from->im[b];
            to->re[out] = from->re[a] + from->re[b];
            to->im[out] = from->im[a] + from->im[b];
            to->re[out + span] = re * c + im * s;
            to->im[out + span] = im * c - re * s;
        }
    }
}

// Even samples go in as real parts and odd ones as imaginary parts, so a transform of half the size is enough.
// Transposing it half way keeps every butterfly at least SIDE numbers apart, which suits vector instructions.
static void power_spectrum(const Fft *restrict fft, const float *restrict samples, const float *restrict window,
                           int count, float *restrict power) {
    static const int BIT_REVERSED[SIDE] = {0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15};
    _Alignas(64) Complex other = {{0}, {0}}, z;
    for (int i = 0; i < count / 2; i++) {
        other.re[i] = samples[2 * i] * window[2 * i];
        other.im[i] = samples[2 * i + 1] * window[2 * i + 1];
    }
    early_pass(fft, &other, 8 * SIDE);
    early_pass(fft, &other, 4 * SIDE);
    early_pass(fft, &other, 2 * SIDE);
    early_pass(fft, &other, SIDE);
    for (int column = 0; column < SIDE; column++)
        for (int row = 0; row < SIDE; row++) {
            z.re[column * SIDE + row] = other.re[BIT_REVERSED[row] * SIDE + column];
            z.im[column * SIDE + row] = other.im[BIT_REVERSED[row] * SIDE + column];
        }
    late_pass(fft, &z, &other, SIDE);
    late_pass(fft, &other, &z, 2 * SIDE);
    late_pass(fft, &z, &other, 4 * SIDE);
    late_pass(fft, &other, &z, 8 * SIDE);

    power[0] = (z.re[0] + z.im[0]) * (z.re[0] + z.im[0]) / FFT_SIZE;
    power[HALF] = (z.re[0] - z.im[0]) * (z.re[0] - z.im[0]) / FFT_SIZE;
    for (int up = 1; up < HALF; up++) {
        int down = HALF - up;
        float odd_re = z.im[up] + z.im[down], odd_im = z.re[down] - z.re[up];
        float re = z.re[up] + z.re[down] + odd_re * fft->cosines[up] + odd_im * fft->sines[up];
        float im = z.im[up] - z.im[down] + odd_im * fft->cosines[up] - odd_re * fft->sines[up];
        power[up] = (re * re + im * im) / (4 * FFT_SIZE);
    }
}
