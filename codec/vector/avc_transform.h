/* The twin of H.264's inverse transforms together with adding their result, for 8-bit samples. */
#pragma once
#include "codec/vector/lanes.h"

#if HAS_TWINS

typedef int32_t Words __attribute__((vector_size(32)));

PART void avc_four_points(Words* v, int step) {
    Words e = v[0] + v[2 * step], f = v[0] - v[2 * step];
    Words g = (v[step] >> 1) - v[3 * step], h = v[step] + (v[3 * step] >> 1);
    v[0] = e + h, v[step] = f + g, v[2 * step] = f - g, v[3 * step] = e - h;
}

PART void avc_eight_points(Words* v) {
    Words e1 = v[5] - v[3] - v[7] - (v[7] >> 1), e3 = v[1] + v[7] - v[3] - (v[3] >> 1);
    Words e5 = v[7] - v[1] + v[5] + (v[5] >> 1), e7 = v[3] + v[5] + v[1] + (v[1] >> 1);
    Words f1 = e1 + (e7 >> 2), f3 = e3 + (e5 >> 2), f5 = (e3 >> 2) - e5, f7 = e7 - (e1 >> 2);
    avc_four_points(v, 2);
    Words f0 = v[0], f2 = v[2], f4 = v[4], f6 = v[6];
    v[0] = f0 + f7, v[1] = f2 + f5, v[2] = f4 + f3, v[3] = f6 + f1;
    v[4] = f6 - f1, v[5] = f4 - f3, v[6] = f2 - f5, v[7] = f0 - f7;
}

/* The 4x4 values in each half of four rows. */
PART void avc_transpose_4(Words* v) {
    Lanes a = _mm256_unpacklo_epi32((Lanes)v[0], (Lanes)v[1]), b = _mm256_unpackhi_epi32((Lanes)v[0], (Lanes)v[1]);
    Lanes c = _mm256_unpacklo_epi32((Lanes)v[2], (Lanes)v[3]), d = _mm256_unpackhi_epi32((Lanes)v[2], (Lanes)v[3]);
    v[0] = (Words)_mm256_unpacklo_epi64(a, c), v[1] = (Words)_mm256_unpackhi_epi64(a, c);
    v[2] = (Words)_mm256_unpacklo_epi64(b, d), v[3] = (Words)_mm256_unpackhi_epi64(b, d);
}

PART void avc_transpose(Words* v, int size) {
    avc_transpose_4(v);
    if (size == 4) return;
    avc_transpose_4(v + 4);
    for (int i = 0; i < 4; i++) {
        Lanes upper = (Lanes)v[i], lower = (Lanes)v[4 + i];
        v[i] = (Words)_mm256_permute2x128_si256(upper, lower, 0x20);
        v[4 + i] = (Words)_mm256_permute2x128_si256(upper, lower, 0x31);
    }
}

PART void avc_transform_and_add(uint8_t* out, ptrdiff_t stride, int32_t* block, int size, int has_ac) {
    Words v[8];
    if (has_ac) {
        for (int y = 0; y < size; y++)
            v[y] = (Words)(size == 8 ? load(block + 8 * y) : _mm256_zextsi128_si256(load_half(block + 4 * y)));
        for (int pass = 0; pass < 2; pass++) {
            avc_transpose(v, size);
            if (size == 8) avc_eight_points(v);
            else avc_four_points(v, 1);
        }
        for (int i = 0; i < size * size; i += 8) store(block + i, all(0));
    } else {
        for (int y = 0; y < size; y++) v[y] = (Words)_mm256_set1_epi32(block[0]);
        block[0] = 0;
    }
    for (int y = 0; y < size; y++, out += stride) {
        Lanes residual = (Lanes)((v[y] + 32) >> 6);
        __m128i sum = _mm_adds_epi16(
            _mm_packs_epi32(low_half(residual), size == 8 ? high_half(residual) : low_half(residual)),
            _mm_cvtepu8_epi16(size == 8 ? load_quarter(out) : _mm_loadu_si32(out)));
        store_bytes(out, _mm_packus_epi16(sum, sum), size);
    }
}

/* Leaves `block` as zeros. */
TWIN void twin_avc_transform_and_add(uint8_t* out, int stride, int32_t* block, int size, int has_ac) {
    if (size == 8) avc_transform_and_add(out, stride, block, 8, has_ac);
    else avc_transform_and_add(out, stride, block, 4, has_ac);
}

#else
#define twin_avc_transform_and_add(...)
#endif
