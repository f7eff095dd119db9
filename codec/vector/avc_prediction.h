/* Twins of H.264's interpolation and weighting, for 8-bit samples. They load up to 15 bytes past
   those that they need. */
#pragma once
#include "codec/vector/lanes.h"

#if HAS_TWINS

/* The lanes are one row of 16 samples, or two rows of 8. `second` is where the upper half starts. */
PART Lanes avc_whole(const uint8_t* at, ptrdiff_t second, int is_wide) {
    if (is_wide) return _mm256_cvtepu8_epi16(load_half(at));
    return _mm256_cvtepu8_epi16(_mm_unpacklo_epi64(load_quarter(at), load_quarter(at + second)));
}

PART Lanes avc_taps(int first, int second) { return all((first & 255) | second * 256); }

PART Lanes avc_pairs(void) {
    __m128i pairs = _mm_setr_epi8(0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 8);
    return join(pairs, pairs);
}

/* The six taps along a row, before rounding. */
PART Lanes avc_across(const uint8_t* at, ptrdiff_t second) {
    Lanes bytes = join(load_half(at - 2), load_half(at - 2 + second)), pairs = avc_pairs();
    Lanes left = _mm256_shuffle_epi8(bytes, pairs);
    Lanes middle = _mm256_shuffle_epi8(bytes, add(pairs, all(0x0202)));
    Lanes right = _mm256_shuffle_epi8(bytes, add(pairs, all(0x0404)));
    return add(
        add(_mm256_maddubs_epi16(left, avc_taps(1, -5)), _mm256_maddubs_epi16(right, avc_taps(-5, 1))),
        _mm256_maddubs_epi16(middle, avc_taps(20, 20)));
}

PART Lanes avc_down(const uint8_t* at, ptrdiff_t stride, int is_wide) {
    Lanes rows[6];
    for (int i = 0; i < 6; i++) rows[i] = avc_whole(at + (i - 2) * stride, stride, is_wide);
    Lanes inner = sub(_mm256_slli_epi16(add(rows[2], rows[3]), 2), add(rows[1], rows[4]));
    return add(add(rows[0], rows[5]), _mm256_mullo_epi16(inner, all(5)));
}

PART Lanes avc_rounded(Lanes sum) { return clip(all(0), all(255), _mm256_mulhrs_epi16(sum, all(1024))); }

/* The six taps down the results of `avc_across`, whose rows are `step` apart. */
PART Lanes avc_centre(const int16_t* sums, int step) {
    Lanes outer = add(load(sums), load(sums + 5 * step));
    Lanes middle = add(load(sums + step), load(sums + 4 * step));
    Lanes inner = add(load(sums + 2 * step), load(sums + 3 * step));
    Lanes first = _mm256_set1_epi32(1 - 5 * 65536), second = _mm256_set1_epi32(20 + 512 * 65536);
    Lanes low = _mm256_add_epi32(
        _mm256_madd_epi16(_mm256_unpacklo_epi16(outer, middle), first),
        _mm256_madd_epi16(_mm256_unpacklo_epi16(inner, all(1)), second));
    Lanes high = _mm256_add_epi32(
        _mm256_madd_epi16(_mm256_unpackhi_epi16(outer, middle), first),
        _mm256_madd_epi16(_mm256_unpackhi_epi16(inner, all(1)), second));
    Lanes both = _mm256_packus_epi32(_mm256_srai_epi32(low, 10), _mm256_srai_epi32(high, 10));
    return _mm256_min_epi16(both, all(255));
}

/* Reads no more than it writes, so that it can do so at a plane's very end. */
PART void avc_put(uint8_t* out, __m128i bytes, int width, int averages) {
    if (averages) {
        __m128i old = _mm_setzero_si128();
        if (width >= 8) {
            old = width == 16 ? load_half(out) : load_quarter(out);
        } else {
            old = width == 4 ? _mm_loadu_si32(out) : _mm_loadu_si16(out);
        }
        bytes = _mm_avg_epu8(bytes, old);
    }
    store_bytes(out, bytes, width);
}

/* The halves of the lanes go to two places, unless they are one row of 16. */
PART void avc_put_lanes(uint8_t* out, uint8_t* other, Lanes value, int width, int averages) {
    __m128i bytes = _mm_packus_epi16(low_half(value), high_half(value));
    avc_put(out, bytes, width, averages);
    if (width < 16) avc_put(other, _mm_srli_si128(bytes, 8), width, averages);
}

PART void avc_luma(
    uint8_t* out, ptrdiff_t out_stride, const uint8_t* source, ptrdiff_t stride, int width,
    int height, int fx, int fy, int averages
) {
    const int is_wide = width == 16, rows = is_wide ? 1 : 2, step = is_wide ? 16 : 8;
    const ptrdiff_t second = is_wide ? 8 : stride;
#define AVC_EACH_ROW(value)                                                                   \
    for (int y = 0; y < height; y += rows, source += rows * stride, out += rows * out_stride) \
        avc_put_lanes(out, out + out_stride, value, width, averages)
#define AVC_WHOLE(offset) avc_whole(source + (offset), stride, is_wide)
#define AVC_ACROSS avc_rounded(avc_across(source + (fy == 3) * stride, second))
#define AVC_DOWN avc_rounded(avc_down(source + (fx == 3), stride, is_wide))
#define AVC_CENTRE avc_centre(sums + y * step, step)
    if (!fx && !fy) {
        for (int y = 0; y < height; y++)
            avc_put(out + y * out_stride, load_half(source + y * stride), width, averages);
    } else if (!fy) {
        if (fx == 2) AVC_EACH_ROW(AVC_ACROSS);
        else AVC_EACH_ROW(_mm256_avg_epu16(AVC_ACROSS, AVC_WHOLE(fx >> 1)));
    } else if (!fx) {
        if (fy == 2) AVC_EACH_ROW(AVC_DOWN);
        else AVC_EACH_ROW(_mm256_avg_epu16(AVC_DOWN, AVC_WHOLE((fy >> 1) * stride)));
    } else if (fx & fy & 1) {
        AVC_EACH_ROW(_mm256_avg_epu16(AVC_ACROSS, AVC_DOWN));
    } else {
        int16_t sums[22 * 16];
        for (int y = 0; y < height + 5; y += rows) {
            int is_last_alone = !is_wide && y == height + 4;
            store(sums + y * step, avc_across(source + (y - 2) * stride, is_last_alone ? 0 : second));
        }
        if (fx & 1) AVC_EACH_ROW(_mm256_avg_epu16(AVC_CENTRE, AVC_DOWN));
        else if (fy == 2) AVC_EACH_ROW(AVC_CENTRE);
        else AVC_EACH_ROW(_mm256_avg_epu16(AVC_CENTRE, avc_rounded(load(sums + (y + 2 + (fy >> 1)) * step))));
    }
}

TWIN void twin_avc_luma(
    uint8_t* out, int out_stride, const uint8_t* source, int stride, int width, int height,
    int fx, int fy, int averages
) {
    if (width == 16) avc_luma(out, out_stride, source, stride, 16, height, fx, fy, averages);
    else if (width == 8) avc_luma(out, out_stride, source, stride, 8, height, fx, fy, averages);
    else avc_luma(out, out_stride, source, stride, 4, height, fx, fy, averages);
}

PART Lanes avc_chroma_row(const uint8_t* cb, const uint8_t* cr, Lanes taps) {
    return _mm256_maddubs_epi16(_mm256_shuffle_epi8(join(load_half(cb), load_half(cr)), avc_pairs()), taps);
}

/* Cb in the lower half of the lanes, and Cr in the upper. */
PART void avc_chroma(
    uint8_t* const* out, ptrdiff_t out_stride, uint8_t* const* source, ptrdiff_t stride, int width,
    int height, int fx, int fy, int averages
) {
    const uint8_t *cb = source[0], *cr = source[1];
    uint8_t *cb_out = out[0], *cr_out = out[1];
    const Lanes taps = avc_taps(8 - fx, fx), upper_weight = all(8 - fy), lower_weight = all(fy);
    Lanes upper = avc_chroma_row(cb, cr, taps);
    for (int y = 0; y < height; y++, cb_out += out_stride, cr_out += out_stride) {
        if (fy || y + 1 < height) cb += stride, cr += stride;
        Lanes lower = avc_chroma_row(cb, cr, taps);
        Lanes sum = add(_mm256_mullo_epi16(upper, upper_weight), _mm256_mullo_epi16(lower, lower_weight));
        avc_put_lanes(cb_out, cr_out, _mm256_mulhrs_epi16(sum, all(512)), width, averages);
        upper = lower;
    }
}

TWIN void twin_avc_chroma(
    uint8_t* const* out, int out_stride, uint8_t* const* source, int stride, int width, int height,
    int fx, int fy, int averages
) {
    if (width == 8) avc_chroma(out, out_stride, source, stride, 8, height, fx, fy, averages);
    else if (width == 4) avc_chroma(out, out_stride, source, stride, 4, height, fx, fy, averages);
    else avc_chroma(out, out_stride, source, stride, 2, height, fx, fy, averages);
}

/* `second` has rows of 32 bytes. */
TWIN void twin_avc_weigh(
    uint8_t* out, int stride, const uint8_t* second, int width, int height, int first_weight,
    int second_weight, int shift, int offset
) {
    const Lanes weights = _mm256_set1_epi32((first_weight & 0xFFFF) | second_weight * 65536);
    const Lanes constant = _mm256_set1_epi32((1 << shift >> 1) + offset * (1 << shift));
    const Lanes count = _mm256_set1_epi32(shift);
    for (int y = 0; y < height; y++, out += stride, second += 32) {
        __m128i bytes = width == 16 ? load_half(out) : width == 8 ? load_quarter(out)
            : width == 4 ? _mm_loadu_si32(out) : _mm_loadu_si16(out);
        Lanes a = _mm256_cvtepu8_epi16(bytes), b = _mm256_cvtepu8_epi16(load_half(second));
        Lanes low = _mm256_add_epi32(_mm256_madd_epi16(_mm256_unpacklo_epi16(a, b), weights), constant);
        Lanes high = _mm256_add_epi32(_mm256_madd_epi16(_mm256_unpackhi_epi16(a, b), weights), constant);
        Lanes both = _mm256_packs_epi32(_mm256_srav_epi32(low, count), _mm256_srav_epi32(high, count));
        store_samples(out, 0, both, both, width);
    }
}

#else
#define twin_avc_luma(...)
#define twin_avc_chroma(...)
#define twin_avc_weigh(...)
#endif
