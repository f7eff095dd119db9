/* Twin of the filters in hevc/recon/interpolation.py, for up to 12 bits.
   It works on 16 columns at a time, so it reads up to 32 bytes beyond a row's last sample. */
#pragma once
#include "lanes.h"

#if HAS_TWINS
enum { PREDICTION_STRIDE = 64, PREDICTION_BIAS = 8192 };

PART void load_taps(const int16_t* taps, int count, int as_bytes, Lanes* pairs) {
    for (int k = 0; k < count / 2; k++) {
        pairs[k] = pair_at(taps + 2 * k);
        if (as_bytes) pairs[k] = _mm256_packs_epi16(pairs[k], pairs[k]);
    }
}

PART Lanes across_bytes(const uint8_t* from, const Lanes* pairs, int count) {
    Lanes row = join(load_half(from), load_half(from + 8)), sum = all(-PREDICTION_BIAS);
    Lanes order = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 8));
    for (int k = 0; k < count / 2; k++) {
        Lanes neighbours = _mm256_shuffle_epi8(row, add(order, all(0x0202 * k)));
        sum = add(sum, _mm256_maddubs_epi16(neighbours, pairs[k]));
    }
    return sum;
}

PART Lanes across_words(const uint8_t* from, const Lanes* pairs, int count, int shift) {
    Lanes even = all(0), odd = all(0);
    for (int k = 0; k < count / 2; k++) {
        even = _mm256_add_epi32(even, _mm256_madd_epi16(load(from + 4 * k), pairs[k]));
        odd = _mm256_add_epi32(odd, _mm256_madd_epi16(load(from + 4 * k + 2), pairs[k]));
    }
    even = _mm256_srai_epi32(even, shift);
    odd = _mm256_slli_epi32(odd, 16 - shift);
    return sub(_mm256_blend_epi16(even, odd, 0xAA), all(PREDICTION_BIAS));
}

PART void filter_across(const uint8_t* from, ptrdiff_t stride, int wide, int shift,
                        const int16_t* taps, int count, int height, int16_t* out) {
    Lanes pairs[4];
    load_taps(taps, count, !wide, pairs);
    for (int y = 0; y < height; y++, from += stride, out += PREDICTION_STRIDE)
        store(out, wide ? across_words(from, pairs, count, shift) : across_bytes(from, pairs, count));
}

PART Lanes spread_bytes(const uint8_t* from) {
    return _mm256_permute4x64_epi64(_mm256_castsi128_si256(load_half(from)), 0x10);
}

/* Both vertical filters keep the interleaved rows, each of which serves several outputs. */
PART void down_bytes(const uint8_t* from, ptrdiff_t stride, const int16_t* taps, int count,
                     int height, int16_t* out) {
    Lanes pairs[4], rows[7], above = spread_bytes(from);
    load_taps(taps, count, 1, pairs);
    for (int k = 0; k < count - 2; k++) {
        Lanes row = spread_bytes(from += stride);
        rows[k] = _mm256_unpacklo_epi8(above, row);
        above = row;
    }
    for (int y = 0; y < height; y++, out += PREDICTION_STRIDE) {
        Lanes row = spread_bytes(from += stride), sum = all(-PREDICTION_BIAS);
        rows[count - 2] = _mm256_unpacklo_epi8(above, row);
        above = row;
        for (int k = 0; k < count / 2; k++) sum = add(sum, _mm256_maddubs_epi16(rows[2 * k], pairs[k]));
        for (int k = 0; k < count - 2; k++) rows[k] = rows[k + 1];
        store(out, sum);
    }
}

/* Every second row, as the rows between would need registers of their own. */
PART void down_words(const uint8_t* from, ptrdiff_t stride, int shift, int bias,
                     const int16_t* taps, int count, int height, int16_t* out) {
    Lanes pairs[4], low[4], high[4];
    load_taps(taps, count, 0, pairs);
    for (int k = 0; k < count / 2 - 1; k++, from += 2 * stride) {
        low[k] = _mm256_unpacklo_epi16(load(from), load(from + stride));
        high[k] = _mm256_unpackhi_epi16(load(from), load(from + stride));
    }
    for (int y = 0; y < height; y += 2, from += 2 * stride, out += 2 * PREDICTION_STRIDE) {
        Lanes first = all(0), second = all(0);
        low[count / 2 - 1] = _mm256_unpacklo_epi16(load(from), load(from + stride));
        high[count / 2 - 1] = _mm256_unpackhi_epi16(load(from), load(from + stride));
        for (int k = 0; k < count / 2; k++) {
            first = _mm256_add_epi32(first, _mm256_madd_epi16(low[k], pairs[k]));
            second = _mm256_add_epi32(second, _mm256_madd_epi16(high[k], pairs[k]));
        }
        for (int k = 0; k < count / 2 - 1; k++) low[k] = low[k + 1], high[k] = high[k + 1];
        first = _mm256_packs_epi32(_mm256_srai_epi32(first, shift), _mm256_srai_epi32(second, shift));
        store(out, sub(first, all(bias)));
    }
}

PART void interpolate_columns(const uint8_t* from, ptrdiff_t stride, int wide, int shift,
                              const int16_t* taps_x, const int16_t* taps_y, int count, int height,
                              int16_t* out) {
    if (taps_x && taps_y) {
        _Alignas(32) int16_t rows[(64 + 7) * PREDICTION_STRIDE];
        filter_across(from, stride, wide, shift, taps_x, count, height + count - 1, rows);
        for (int odd = 0; odd < 2; odd++)
            down_words((uint8_t*)(rows + odd * PREDICTION_STRIDE), 2 * PREDICTION_STRIDE, 6, 0,
                       taps_y, count, height, out + odd * PREDICTION_STRIDE);
    } else if (taps_x) {
        filter_across(from, stride, wide, shift, taps_x, count, height, out);
    } else if (taps_y && wide) {
        for (int odd = 0; odd < 2; odd++)
            down_words(from + odd * stride, stride, shift, PREDICTION_BIAS, taps_y, count, height,
                       out + odd * PREDICTION_STRIDE);
    } else if (taps_y) {
        down_bytes(from, stride, taps_y, count, height, out);
    } else {
        for (int y = 0; y < height; y++, from += stride, out += PREDICTION_STRIDE)
            store(out, sub(_mm256_slli_epi16(load_samples(from, wide), 6 - shift), all(PREDICTION_BIAS)));
    }
}

/* Taps are NULL where the vector has no fraction. `stride` counts samples. */
TWIN void twin_interpolate(const void* source, int stride, int wide, int shift,
                           const int16_t* taps_x, const int16_t* taps_y, int count, int width,
                           int height, int16_t* out) {
    for (int x = 0; x < width; x += 16) {
        const uint8_t* from = (const uint8_t*)source + (x << wide);
        if (wide && count == 8) interpolate_columns(from, 2 * stride, 1, shift, taps_x, taps_y, 8, height, out + x);
        else if (wide) interpolate_columns(from, 2 * stride, 1, shift, taps_x, taps_y, 4, height, out + x);
        else if (count == 8) interpolate_columns(from, stride, 0, 0, taps_x, taps_y, 8, height, out + x);
        else interpolate_columns(from, stride, 0, 0, taps_x, taps_y, 4, height, out + x);
    }
}
#else
#define twin_interpolate(...) ((void)0)
#endif
