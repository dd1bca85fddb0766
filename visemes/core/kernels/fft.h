// The power spectrum. It is part of portable.h.

enum { HALF = FFT_SIZE / 2, SIDE = 16 };

typedef struct {
    float re[HALF], im[HALF];
} Complex;

// The twiddle factors are `stride` apart, so 0 gives all butterflies the same one.
static ALWAYS_INLINE void butterflies(const Complex *restrict from, int a, int b, Complex *restrict to, int sum,
                                      int difference, const float *restrict cosines, const float *restrict sines,
                                      int stride, int count) {
    const float *a_re = from->re + a, *a_im = from->im + a, *b_re = from->re + b, *b_im = from->im + b;
    // In one loop, a compiler could not tell that the sums and the differences do not overlap.
    VECTORIZED for (int i = 0; i < count; i++) {
        to->re[sum + i] = a_re[i] + b_re[i];
        to->im[sum + i] = a_im[i] + b_im[i];
    }
    VECTORIZED for (int i = 0; i < count; i++) {
        float re = a_re[i] - b_re[i], im = a_im[i] - b_im[i], c = cosines[i * stride], s = sines[i * stride];
        to->re[difference + i] = re * c + im * s;
        to->im[difference + i] = im * c - re * s;
    }
}

// A pass of decimation in frequency.
static ALWAYS_INLINE void early_pass(const Fft *fft, const Complex *from, Complex *to, int half) {
    for (int at = 0; at < HALF; at += 2 * half)
        butterflies(from, at, at + half, to, at, at + half, fft->pass_cosines + half, fft->pass_sines + half, 1, half);
}

// A pass of Stockham's transform, which needs no reordering at the end.
static ALWAYS_INLINE void late_pass(const Fft *fft, const Complex *from, Complex *to, int span) {
    for (int at = 0; at < HALF; at += 2 * span)
        butterflies(from, at / 2, at / 2 + HALF / 2, to, at, at + span, fft->cosines + at, fft->sines + at, 0, span);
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
    early_pass(fft, &other, &z, 8 * SIDE);
    early_pass(fft, &z, &other, 4 * SIDE);
    early_pass(fft, &other, &z, 2 * SIDE);
    early_pass(fft, &z, &other, SIDE);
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
