/* Twins of the planar and angular kernels in hevc/recon/intra.py, for up to 15 bits.
   They read up to 16 values beyond their reference samples. */
#pragma once
#include "lanes.h"

#if HAS_TWINS
PART Lanes angular_row(const uint16_t* ref, int displacement) {
    const uint16_t* from = ref + 1 + (displacement >> 5);
    Lanes near = load(from), slope = sub(load(from + 1), near);
    return add(near, _mm256_mulhrs_epi16(slope, all((displacement & 31) << 10)));
}

PART void angular_4x4(const uint16_t* ref, int angle, int transposed, uint16_t* out) {
    __m128i rows[4];
    for (int y = 0; y < 4; y++) rows[y] = low_half(angular_row(ref, (y + 1) * angle));
    if (transposed) {
        __m128i upper = _mm_unpacklo_epi16(rows[0], rows[1]), lower = _mm_unpacklo_epi16(rows[2], rows[3]);
        store(out, join(_mm_unpacklo_epi32(upper, lower), _mm_unpackhi_epi32(upper, lower)));
    } else {
        store(out, join(_mm_unpacklo_epi64(rows[0], rows[1]), _mm_unpacklo_epi64(rows[2], rows[3])));
    }
}

PART void angular_block(const uint16_t* ref, int size, int angle, int transposed, uint16_t* out) {
    for (int y = 0; y < size; y += 8)
        for (int x = 0; x < size; x += 16) {
            Lanes rows[8];
            for (int i = 0; i < 8; i++) rows[i] = angular_row(ref + x, (y + i + 1) * angle);
            if (transposed) {
                transpose(rows);
                for (int i = 0; i < 8; i++) {
                    store_half(out + (x + i) * size + y, low_half(rows[i]));
                    if (size > 8) store_half(out + (x + 8 + i) * size + y, high_half(rows[i]));
                }
            } else {
                for (int i = 0; i < 8; i++) {
                    if (size > 8) store(out + (y + i) * size + x, rows[i]);
                    else store_half(out + i * size, low_half(rows[i]));
                }
            }
        }
}

TWIN void twin_angular(const uint16_t* ref, int size, int angle, int transposed, uint16_t* out) {
    if (size == 4) angular_4x4(ref, angle, transposed, out);
    else if (size == 8) angular_block(ref, 8, angle, transposed, out);
    else angular_block(ref, size, angle, transposed, out);
}

/* For sizes from 8. */
TWIN void twin_planar(const uint16_t* corner, int size, int shift, uint16_t* out) {
    int right = corner[1 + size], below = corner[-1 - size];
    for (int x = 0; x < size; x += 8) {
        Lanes columns = _mm256_add_epi32(_mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7), _mm256_set1_epi32(x));
        Lanes above = _mm256_cvtepu16_epi32(load_half(corner + 1 + x));
        Lanes step = _mm256_sub_epi32(_mm256_set1_epi32(below), above);
        Lanes left_weight = _mm256_sub_epi32(_mm256_set1_epi32(size - 1), columns);
        Lanes sum = _mm256_add_epi32(_mm256_slli_epi32(above, shift - 1), _mm256_set1_epi32(size + right));
        sum = _mm256_add_epi32(sum, _mm256_madd_epi16(columns, _mm256_set1_epi32(right)));
        for (int y = 0; y < size; y++) {
            sum = _mm256_add_epi32(sum, step);
            Lanes row = _mm256_add_epi32(sum, _mm256_madd_epi16(left_weight, all(corner[-1 - y])));
            row = _mm256_srai_epi32(row, shift);
            store_half(out + y * size + x, _mm_packus_epi32(low_half(row), high_half(row)));
        }
    }
}
#else
#define twin_angular(...) ((void)0)
#define twin_planar(...) ((void)0)
#endif
