/* Twin of `_mix` in rgb.py, for any bit depth. */
#pragma once
#include "lanes.h"

#if HAS_TWINS
/* The sum is taken in the Python kernel's order, so that it rounds alike. */
PART Lanes mix_channel(const float* weights, __m256 p, __m256 q, __m256 r, Lanes peak) {
    __m256 sum = _mm256_mul_ps(_mm256_set1_ps(weights[0]), p);
    sum = _mm256_add_ps(sum, _mm256_mul_ps(_mm256_set1_ps(weights[1]), q));
    sum = _mm256_add_ps(sum, _mm256_mul_ps(_mm256_set1_ps(weights[2]), r));
    Lanes whole = _mm256_cvttps_epi32(_mm256_add_ps(sum, _mm256_set1_ps(weights[3])));
    return _mm256_min_epi32(_mm256_max_epi32(whole, _mm256_setzero_si256()), peak);
}

/* Gives the number of pixels done, a multiple of eight. */
TWIN int twin_mix(const float* restrict matrix, const float* lines, int width, int bits, uint32_t* out) {
    Lanes peak = _mm256_set1_epi32((1 << bits) - 1);
    int x = 0;
    for (; x + 8 <= width; x += 8) {
        __m256 p = _mm256_loadu_ps(lines + x), q = _mm256_loadu_ps(lines + width + 1 + x);
        __m256 r = _mm256_loadu_ps(lines + 2 * (width + 1) + x);
        Lanes pixel = _mm256_set1_epi32(255);
        for (int row = 0; row < 12; row += 4)
            pixel = _mm256_or_si256(_mm256_slli_epi32(pixel, bits), mix_channel(matrix + row, p, q, r, peak));
        store(out + x, pixel);
    }
    return x;
}
#else
#define twin_mix(...) 0
#endif
