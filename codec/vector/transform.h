/* Twin of hevc/recon/transform.py for 16-bit coefficients: two matrix products, each over just
   the rows and columns that hold coefficients. */
#pragma once
#include "lanes.h"

#if HAS_TWINS
/* Adds `pairs` pairs of basis functions, whose weights lie `step` values apart. */
PART void combine(const int16_t* basis, int size, const int16_t* weights, int step, int pairs,
                  int shift, Lanes* sums) {
    for (int i = 0; i < size; i += 8) sums[i / 8] = _mm256_set1_epi32(1 << (shift - 1));
    for (int k = 0; k < pairs; k++, basis += 64, weights += step)
        for (int i = 0; i < size; i += 8)
            sums[i / 8] = _mm256_add_epi32(sums[i / 8], _mm256_madd_epi16(pair_at(weights), load(basis + 2 * i)));
    for (int i = 0; i < size; i += 8) sums[i / 8] = _mm256_srai_epi32(sums[i / 8], shift);
}

PART void transform_block(const int16_t* levels, int size, int width, int height,
                          const int16_t* basis, int shift, int32_t* out) {
    _Alignas(32) int16_t columns[16 * 64];  /* pairs of columns, interleaved */
    Lanes even[4], odd[4];
    for (int x = 0; x < width; x += 2) {
        combine(basis, size, levels + x * size, 2, height / 2, 7, even);
        combine(basis, size, levels + (x + 1) * size, 2, height / 2, 7, odd);
        for (int i = 0; i < size; i += 8) {
            Lanes low = _mm256_unpacklo_epi32(even[i / 8], odd[i / 8]);
            Lanes high = _mm256_unpackhi_epi32(even[i / 8], odd[i / 8]);
            store(columns + 32 * x + 2 * i, _mm256_packs_epi32(low, high));
        }
    }
    for (int y = 0; y < size; y++, out += size) {
        combine(basis, size, columns + 2 * y, 64, width / 2, shift, even);
        if (size == 4) store_half(out, low_half(even[0]));
        else for (int i = 0; i < size; i += 8) store(out + i, even[i / 8]);
    }
}

/* `levels` lie column after column; all outside `width` by `height`, even numbers, are zero.
   `basis` has 64 values for each pair of basis functions, interleaved. */
TWIN void twin_transform(const int16_t* levels, int size, int width, int height,
                         const int16_t* basis, int shift, int32_t* out) {
    if (size == 4) transform_block(levels, 4, 4, 4, basis, shift, out);
    else if (size == 8 && width <= 4) transform_block(levels, 8, 4, 8, basis, shift, out);
    else if (size == 8) transform_block(levels, 8, 8, 8, basis, shift, out);
    else if (size == 16) transform_block(levels, 16, width, height, basis, shift, out);
    else transform_block(levels, 32, width, height, basis, shift, out);
}
#else
#define twin_transform(...) ((void)0)
#endif
