// Chooses the kernels at run time, and makes the tables that they share.

#include "kernels.h"

#include "../maths.h"

extern const Kernels PLAIN_KERNELS, AVX2_KERNELS, AVX512_KERNELS, NEON_KERNELS, WASM_KERNELS;

#if defined(__x86_64__)
#include <cpuid.h>

// The operating system must also save the registers: `saved` has their bits in XCR0.
static int x86_has(unsigned in_ebx, unsigned in_ecx, unsigned saved) {
    unsigned a, b, c, d;
    if (!__get_cpuid(1, &a, &b, &c, &d) || !(c & bit_OSXSAVE) || !(c & bit_AVX)) return 0;
    __asm__ volatile("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
    if ((a & saved) != saved || !__get_cpuid_count(7, 0, &a, &b, &c, &d)) return 0;
    return (b & in_ebx) == in_ebx && (c & in_ecx) == in_ecx;
}
#endif

const Kernels *usable_kernels(int index) {
#if defined(__x86_64__)
    unsigned avx512 = bit_AVX2 | bit_AVX512F | bit_AVX512BW | bit_AVX512VL;
    if (x86_has(avx512, bit_AVX512VNNI, 0xe6) && index-- == 0) return &AVX512_KERNELS;
    if (x86_has(bit_AVX2, 0, 0x6) && index-- == 0) return &AVX2_KERNELS;
#elif defined(__aarch64__)
    if (index-- == 0) return &NEON_KERNELS;
#elif defined(__wasm_simd128__)
    if (index-- == 0) return &WASM_KERNELS;
#endif
    return index == 0 ? &PLAIN_KERNELS : NULL;
}

void start_fft(Fft *fft) {
    for (int j = 0; j < BINS; j++) {
        fft->cosines[j] = (float)cosine((double)j / FFT_SIZE);
        fft->sines[j] = (float)sine((double)j / FFT_SIZE);
    }
    for (int half = 1; half < FFT_SIZE / 2; half *= 2)
        for (int j = 0; j < half; j++) {
            fft->pass_cosines[half + j] = fft->cosines[j * (FFT_SIZE / 2 / half)];
            fft->pass_sines[half + j] = fft->sines[j * (FFT_SIZE / 2 / half)];
        }
}
