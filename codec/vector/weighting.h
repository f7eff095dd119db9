/* Twins of the kernels in hevc/recon/weighting.py, for up to 12 bits. */
#pragma once
#include "interpolation.h"

#if HAS_TWINS
/* A sum that saturates lies outside the sample range anyway. */
PART Lanes average_at(const int16_t* first, const int16_t* second, int bit_depth) {
    Lanes sum = _mm256_adds_epi16(load(first), load(second));
    return add(_mm256_mulhrs_epi16(sum, all(1 << bit_depth)), all(1 << (bit_depth - 1)));
}

PART void average_rows(uint8_t* out, ptrdiff_t stride, int wide, int bit_depth, int width,
                       int height, const int16_t* first, const int16_t* second) {
    Lanes peak = all((1 << bit_depth) - 1);
    for (int y = 0; y < height; y++, out += stride, first += PREDICTION_STRIDE, second += PREDICTION_STRIDE) {
        int x = 0;
        for (; x + 16 <= width; x += 16)
            store_samples(out + (x << wide), wide, average_at(first + x, second + x, bit_depth), peak, 16);
        if (x < width)
            store_samples(out + (x << wide), wide, average_at(first + x, second + x, bit_depth), peak, width - x);
    }
}

TWIN void twin_average(void* out, int stride, int wide, int bit_depth, int width, int height,
                       const int16_t* first, const int16_t* second) {
    if (wide) average_rows(out, 2 * stride, 1, bit_depth, width, height, first, second);
    else average_rows(out, stride, 0, 8, width, height, first, second);
}

TWIN void twin_weight(void* samples, int stride, int wide, int bit_depth, int width, int height,
                      const int16_t* first, const int16_t* second, const int16_t* weights,
                      int constant, int shift) {
    Lanes pair = pair_at(weights), offset = _mm256_set1_epi32(constant), peak = all((1 << bit_depth) - 1);
    uint8_t* out = samples;
    for (int y = 0; y < height; y++, out += stride << wide, first += PREDICTION_STRIDE, second += PREDICTION_STRIDE)
        for (int x = 0; x < width; x += 16) {
            Lanes a = load(first + x), b = load(second + x);
            Lanes low = _mm256_add_epi32(_mm256_madd_epi16(_mm256_unpacklo_epi16(a, b), pair), offset);
            Lanes high = _mm256_add_epi32(_mm256_madd_epi16(_mm256_unpackhi_epi16(a, b), pair), offset);
            Lanes value = _mm256_packs_epi32(_mm256_srai_epi32(low, shift), _mm256_srai_epi32(high, shift));
            store_samples(out + (x << wide), wide, value, peak, width - x < 16 ? width - x : 16);
        }
}
#else
#define twin_average(...) ((void)0)
#define twin_weight(...) ((void)0)
#endif
