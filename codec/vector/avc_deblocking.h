/* Twins of H.264's edge filters, for 8-bit samples. A lane is a line across the edge. */
#pragma once
#include "codec/vector/lanes.h"

#if HAS_TWINS

PART Lanes avc_near(Lanes a, Lanes b, Lanes limit) {
    return _mm256_cmpgt_epi16(limit, _mm256_abs_epi16(sub(a, b)));
}
PART Lanes avc_and(Lanes a, Lanes b) { return _mm256_and_si256(a, b); }
PART Lanes avc_within(Lanes limit, Lanes value) { return clip(sub(all(0), limit), limit, value); }
PART Lanes avc_shifted(Lanes sum, int bits) { return _mm256_mulhrs_epi16(sum, all(32768 >> bits)); }

/* The lines that are filtered; `s` points at q0, with p0 before it. */
PART Lanes avc_passing(const Lanes* s, Lanes alpha, Lanes beta, Lanes tc0) {
    Lanes flat = avc_and(avc_near(s[-2], s[-1], beta), avc_near(s[1], s[0], beta));
    return avc_and(avc_and(avc_near(s[-1], s[0], alpha), flat), _mm256_cmpgt_epi16(tc0, all(-1)));
}

PART void avc_move_edge(Lanes* s, Lanes tc, Lanes passing) {
    Lanes sum = add(_mm256_slli_epi16(sub(s[0], s[-1]), 2), sub(s[-2], s[1]));
    Lanes delta = avc_and(avc_within(tc, avc_shifted(sum, 3)), passing);
    s[-1] = clip(all(0), all(255), add(s[-1], delta));
    s[0] = clip(all(0), all(255), sub(s[0], delta));
}

PART Lanes avc_blurred(Lanes own0, Lanes own1, Lanes other1) {
    return avc_shifted(add(add(own1, own1), add(own0, other1)), 2);
}

PART void avc_smooth_side(Lanes* p, int step, Lanes other0, Lanes other1, Lanes passing, Lanes far) {
    Lanes p0 = p[0], p1 = p[step], p2 = p[2 * step], inner = add(add(p1, p0), other0);
    Lanes middle = add(p2, inner), outer = add(p[3 * step], p2);
    p0 = _mm256_blendv_epi8(p0, avc_blurred(p0, p1, other1), passing);
    p[0] = _mm256_blendv_epi8(p0, avc_shifted(add(middle, add(inner, other1)), 3), far);
    p[step] = _mm256_blendv_epi8(p1, avc_shifted(middle, 2), far);
    p[2 * step] = _mm256_blendv_epi8(p2, avc_shifted(add(add(outer, outer), middle), 3), far);
}

PART Lanes avc_second_sample(Lanes own1, Lanes own2, Lanes middle, Lanes tc0, Lanes flat) {
    Lanes change = _mm256_srai_epi16(sub(add(own2, middle), add(own1, own1)), 1);
    return add(own1, avc_and(avc_within(tc0, change), flat));
}

/* From 16 rows of 8 bytes to 8 columns of lanes, and back. */
PART void avc_load_columns(const uint8_t* at, ptrdiff_t stride, Lanes* columns) {
    Lanes twos[4], fours[4];
    for (int i = 0; i < 4; i++, at += 2 * stride)
        twos[i] = _mm256_unpacklo_epi8(
            join(load_quarter(at), load_quarter(at + 8 * stride)),
            join(load_quarter(at + stride), load_quarter(at + 9 * stride)));
    for (int i = 0; i < 2; i++) {
        fours[i] = _mm256_unpacklo_epi16(twos[2 * i], twos[2 * i + 1]);
        fours[2 + i] = _mm256_unpackhi_epi16(twos[2 * i], twos[2 * i + 1]);
    }
    for (int i = 0; i < 4; i++) {
        Lanes a = fours[i & 2], b = fours[(i & 2) + 1];
        Lanes pair = i & 1 ? _mm256_unpackhi_epi32(a, b) : _mm256_unpacklo_epi32(a, b);
        columns[2 * i] = _mm256_unpacklo_epi8(pair, all(0));
        columns[2 * i + 1] = _mm256_unpackhi_epi8(pair, all(0));
    }
}

PART void avc_store_two_rows(uint8_t* at, ptrdiff_t stride, __m128i rows) {
    store_quarter(at, rows);
    store_quarter(at + stride, _mm_srli_si128(rows, 8));
}

PART void avc_store_columns(uint8_t* at, ptrdiff_t stride, const Lanes* columns) {
    Lanes twos[4];
    for (int i = 0; i < 4; i++) twos[i] = add(columns[2 * i], _mm256_slli_epi16(columns[2 * i + 1], 8));
    for (int i = 0; i < 4; i++, at += 2 * stride) {
        Lanes left = i & 2 ? _mm256_unpackhi_epi16(twos[0], twos[1]) : _mm256_unpacklo_epi16(twos[0], twos[1]);
        Lanes right = i & 2 ? _mm256_unpackhi_epi16(twos[2], twos[3]) : _mm256_unpacklo_epi16(twos[2], twos[3]);
        Lanes rows = i & 1 ? _mm256_unpackhi_epi32(left, right) : _mm256_unpacklo_epi32(left, right);
        avc_store_two_rows(at, stride, low_half(rows));
        avc_store_two_rows(at + 8 * stride, stride, high_half(rows));
    }
}

/* Sixteen lines. `across` is 1 for a vertical edge. */
TWIN void twin_avc_luma_edge(
    uint8_t* q, ptrdiff_t across, ptrdiff_t along, int alpha, int beta, const int16_t* limits, int strong
) {
    Lanes samples[8], *s = samples + 4;
    if (across == 1) {
        avc_load_columns(q - 4, along, samples);
    } else {
        for (int i = -4; i < 4; i++) s[i] = load_samples(q + i * across, 0);
    }
    __m128i twice = _mm_unpacklo_epi16(load_quarter(limits), load_quarter(limits));
    Lanes tc0 = join(_mm_unpacklo_epi32(twice, twice), _mm_unpackhi_epi32(twice, twice));
    Lanes passing = avc_passing(s, all(alpha), all(beta), tc0);
    if (_mm256_testz_si256(passing, passing)) return;
    Lanes p0 = s[-1], p1 = s[-2], q0 = s[0], q1 = s[1];
    Lanes p_flat = avc_and(passing, avc_near(s[-3], p0, all(beta)));
    Lanes q_flat = avc_and(passing, avc_near(s[2], q0, all(beta)));
    if (strong) {
        Lanes close = avc_near(p0, q0, all((alpha >> 2) + 2));
        avc_smooth_side(s - 1, -1, q0, q1, passing, avc_and(p_flat, close));
        avc_smooth_side(s, 1, p0, p1, passing, avc_and(q_flat, close));
    } else {
        Lanes middle = _mm256_avg_epu16(p0, q0);
        avc_move_edge(s, sub(sub(tc0, p_flat), q_flat), passing);
        s[-2] = avc_second_sample(p1, s[-3], middle, tc0, p_flat);
        s[1] = avc_second_sample(q1, s[2], middle, tc0, q_flat);
    }
    if (across == 1) {
        avc_store_columns(q - 4, along, samples);
    } else {
        for (int i = -3; i < 3; i++)
            if (strong || (i > -3 && i < 2)) store_samples(q + i * across, 0, s[i], s[i], 16);
    }
}

/* p1, p0, q0 and q1 of four lines, each four times. */
PART __m128i avc_four_lines(const uint8_t* at, ptrdiff_t stride) {
    __m128i upper = _mm_unpacklo_epi8(_mm_loadu_si32(at), _mm_loadu_si32(at + stride));
    __m128i lower = _mm_unpacklo_epi8(_mm_loadu_si32(at + 2 * stride), _mm_loadu_si32(at + 3 * stride));
    return _mm_unpacklo_epi16(upper, lower);
}

PART Lanes avc_of_planes(int cb, int cr) {
    return join(_mm_set1_epi16((short)cb), _mm_set1_epi16((short)cr));
}

/* Eight lines of Cb and of Cr. */
TWIN void twin_avc_chroma_edge(
    uint8_t* cb, uint8_t* cr, ptrdiff_t across, ptrdiff_t along, int cb_alpha, int cb_beta,
    const int16_t* cb_limits, int cr_alpha, int cr_beta, const int16_t* cr_limits, int strong
) {
    Lanes samples[4], *s = samples + 2;
    if (across == 1) {
        Lanes upper = join(avc_four_lines(cb - 2, along), avc_four_lines(cr - 2, along));
        Lanes lower = join(avc_four_lines(cb - 2 + 4 * along, along), avc_four_lines(cr - 2 + 4 * along, along));
        Lanes p = _mm256_unpacklo_epi32(upper, lower), q = _mm256_unpackhi_epi32(upper, lower);
        s[-2] = _mm256_unpacklo_epi8(p, all(0)), s[-1] = _mm256_unpackhi_epi8(p, all(0));
        s[0] = _mm256_unpacklo_epi8(q, all(0)), s[1] = _mm256_unpackhi_epi8(q, all(0));
    } else {
        for (int i = -2; i < 2; i++)
            s[i] = _mm256_cvtepu8_epi16(
                _mm_unpacklo_epi64(load_quarter(cb + i * across), load_quarter(cr + i * across)));
    }
    Lanes tc0 = join(load_quarter(cb_limits), load_quarter(cr_limits));
    tc0 = _mm256_unpacklo_epi16(tc0, tc0);
    Lanes passing = avc_passing(s, avc_of_planes(cb_alpha, cr_alpha), avc_of_planes(cb_beta, cr_beta), tc0);
    if (strong) {
        s[-1] = _mm256_blendv_epi8(s[-1], avc_blurred(s[-1], s[-2], s[1]), passing);
        s[0] = _mm256_blendv_epi8(s[0], avc_blurred(s[0], s[1], s[-2]), passing);
    } else {
        avc_move_edge(s, add(tc0, all(1)), passing);
    }
    if (across == 1) {
        uint16_t pairs[16];
        store(pairs, add(s[-1], _mm256_slli_epi16(s[0], 8)));
        for (int line = 0; line < 8; line++) {
            memcpy(cb - 1 + line * along, pairs + line, 2);
            memcpy(cr - 1 + line * along, pairs + 8 + line, 2);
        }
    } else {
        Lanes bytes = _mm256_packus_epi16(s[-1], s[0]);
        avc_store_two_rows(cb - across, across, low_half(bytes));
        avc_store_two_rows(cr - across, across, high_half(bytes));
    }
}

#else
#define twin_avc_luma_edge(...)
#define twin_avc_chroma_edge(...)
#endif
