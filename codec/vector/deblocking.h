/* Twins of the filters in hevc/recon/edge_filters.py, for up to 11 bits. A vector has a lane for
   each line across an edge: eight of one piece, then eight of another. */
#pragma once
#include "lanes.h"

typedef struct {  /* eight luma samples' length of an edge, on the 8x8 grid */
    int x, y;     /* of the first sample in block Q, in the plane's samples */
    int beta;
    int tc[2];  /* for each half in luma; for Cb and Cr in chroma */
    int filters_p, filters_q;
} Piece;

#if HAS_TWINS
PART Lanes both(Lanes a, Lanes b) { return _mm256_and_si256(a, b); }
PART Lanes below(Lanes a, Lanes b) { return _mm256_cmpgt_epi16(b, a); }
PART Lanes distance(Lanes a, Lanes b) { return _mm256_abs_epi16(sub(a, b)); }
PART Lanes twice(Lanes a) { return add(a, a); }
PART Lanes within(Lanes limit, Lanes value) { return clip(sub(all(0), limit), limit, value); }
PART Lanes first_line(Lanes a) { return _mm256_shufflehi_epi16(_mm256_shufflelo_epi16(a, 0), 0); }
PART Lanes last_line(Lanes a) { return _mm256_shufflehi_epi16(_mm256_shufflelo_epi16(a, 0xFF), 0xFF); }
PART Lanes by_piece(int a, int b) { return join(_mm_set1_epi16((short)a), _mm_set1_epi16((short)b)); }

PART Lanes load_two(const uint8_t* a, const uint8_t* b, int wide) {
    if (wide) return join(load_half(a), load_half(b));
    return _mm256_cvtepu8_epi16(_mm_unpacklo_epi64(load_quarter(a), load_quarter(b)));
}

PART void store_two(uint8_t* a, uint8_t* b, int wide, Lanes value, Lanes peak, int count) {
    value = wide ? clip(all(0), peak, value) : _mm256_packus_epi16(value, value);
    store_bytes(a, low_half(value), count << wide);
    store_bytes(b, high_half(value), count << wide);
}

/* `s` runs away from the edge in steps of `step`; `far` likewise on the other side. */
PART void strong_side(const Lanes* s, const Lanes* far, int step, Lanes limit, Lanes* change) {
    Lanes inner = add(add(s[step], s[0]), far[0]), sum = add(inner, s[2 * step]);
    Lanes filtered[3] = {
        _mm256_srli_epi16(add(add(sum, inner), add(far[-step], all(4))), 3),
        _mm256_srli_epi16(add(sum, all(2)), 2),
        _mm256_srli_epi16(add(add(sum, all(4)), twice(add(s[3 * step], s[2 * step]))), 3),
    };
    for (int i = 0; i < 3; i++) change[i] = within(limit, sub(filtered[i], s[i * step]));
}

PART void filter_side(const Lanes* s, const Lanes* far, int step, Lanes tc, Lanes delta,
                      Lanes strong, Lanes normal, Lanes smooth, Lanes allowed, Lanes* out) {
    Lanes change[3], second = sub(_mm256_avg_epu16(s[2 * step], s[0]), s[step]);
    second = within(_mm256_srai_epi16(tc, 1), _mm256_srai_epi16(add(second, delta), 1));
    Lanes normal_change[3] = {both(delta, normal), both(second, both(normal, smooth)), all(0)};
    strong_side(s, far, step, twice(tc), change);
    for (int i = 0; i < 3; i++)
        out[i * step] = add(s[i * step], both(allowed, _mm256_blendv_epi8(normal_change[i], change[i], strong)));
}

/* `v` holds p3 to p0, then q0 to q3. False if no line is filtered. */
PART int filter_luma_lines(Lanes* v, const Piece* a, const Piece* b) {
    Lanes beta = by_piece(a->beta, b->beta);
    Lanes tc = _mm256_unpacklo_epi64(by_piece(a->tc[0], b->tc[0]), by_piece(a->tc[1], b->tc[1]));
    Lanes dp = distance(add(v[1], v[3]), twice(v[2])), dq = distance(add(v[4], v[6]), twice(v[5]));
    Lanes p_sum = add(first_line(dp), last_line(dp)), q_sum = add(first_line(dq), last_line(dq));
    Lanes filtered = below(add(p_sum, q_sum), beta);
    if (_mm256_testz_si256(filtered, tc)) return 0;

    Lanes flat = below(twice(add(dp, dq)), _mm256_srai_epi16(beta, 2));
    flat = both(flat, below(add(distance(v[0], v[3]), distance(v[4], v[7])), _mm256_srai_epi16(beta, 3)));
    flat = both(flat, below(distance(v[3], v[4]), _mm256_avg_epu16(_mm256_mullo_epi16(tc, all(5)), all(0))));
    Lanes strong = both(filtered, both(first_line(flat), last_line(flat)));
    Lanes delta = sub(_mm256_mullo_epi16(sub(v[4], v[3]), all(9)), _mm256_mullo_epi16(sub(v[5], v[2]), all(3)));
    delta = _mm256_srai_epi16(add(delta, all(8)), 4);
    Lanes normal = both(filtered, below(_mm256_abs_epi16(delta), _mm256_mullo_epi16(tc, all(10))));
    Lanes smooth = _mm256_srai_epi16(add(beta, _mm256_srai_epi16(beta, 1)), 3), out[8];
    delta = within(tc, delta);
    filter_side(v + 3, v + 4, -1, tc, delta, strong, normal, below(p_sum, smooth),
                by_piece(-a->filters_p, -b->filters_p), out + 3);
    filter_side(v + 4, v + 3, 1, tc, sub(all(0), delta), strong, normal, below(q_sum, smooth),
                by_piece(-a->filters_q, -b->filters_q), out + 4);
    for (int i = 1; i < 7; i++) v[i] = out[i];
    return 1;
}

/* The corner of the 8x8 samples around a piece. */
PART uint8_t* around(uint8_t* samples, ptrdiff_t stride, int wide, int vertical, const Piece* piece) {
    return samples + (piece->y - 4 * !vertical) * stride + ((piece->x - 4 * vertical) << wide);
}

PART void luma_pieces(uint8_t* samples, ptrdiff_t stride, int wide, Lanes peak, int vertical,
                      const Piece* pieces, int count) {
    for (int n = 0; n < count; n += 2) {
        const Piece *a = pieces + n, *b = a + (n + 1 < count);
        uint8_t* first = around(samples, stride, wide, vertical, a);
        uint8_t* second = around(samples, stride, wide, vertical, b);
        Lanes v[8];
        for (int i = 0; i < 8; i++) v[i] = load_two(first + i * stride, second + i * stride, wide);
        if (vertical) transpose(v);
        if (!filter_luma_lines(v, a, b)) continue;
        if (vertical) transpose(v);
        for (int i = !vertical; i < 7 + vertical; i++)
            store_two(first + i * stride, second + i * stride, wide, v[i], peak, 8);
    }
}

TWIN void twin_filter_luma(void* samples, int stride, int wide, int peak, int vertical,
                           const Piece* pieces, int count) {
    if (wide && vertical) luma_pieces(samples, 2 * stride, 1, all(peak), 1, pieces, count);
    else if (wide) luma_pieces(samples, 2 * stride, 1, all(peak), 0, pieces, count);
    else if (vertical) luma_pieces(samples, stride, 0, all(peak), 1, pieces, count);
    else luma_pieces(samples, stride, 0, all(peak), 0, pieces, count);
}

/* Four lines of Cb beside four of Cr: each row holds four samples of both. */
PART void chroma_lines(uint8_t* cb, uint8_t* cr, ptrdiff_t stride, int wide, Lanes peak,
                       int vertical, const Piece* piece) {
    Lanes v[4];
    for (int i = 0; i < 4; i++) {
        int64_t a = 0, b = 0;
        memcpy(&a, cb + i * stride, 4 << wide);
        memcpy(&b, cr + i * stride, 4 << wide);
        v[i] = _mm256_set_epi64x(0, b, 0, a);
        if (!wide) v[i] = _mm256_unpacklo_epi8(v[i], all(0));
    }
    Lanes p1 = v[0], p0 = v[1], q0 = v[2], q1 = v[3];
    if (vertical) {
        Lanes upper = _mm256_unpacklo_epi16(v[0], v[1]), lower = _mm256_unpacklo_epi16(v[2], v[3]);
        p1 = _mm256_unpacklo_epi32(upper, lower), p0 = _mm256_srli_si256(p1, 8);
        q0 = _mm256_unpackhi_epi32(upper, lower), q1 = _mm256_srli_si256(q0, 8);
    }
    Lanes delta = add(_mm256_slli_epi16(sub(q0, p0), 2), add(sub(p1, q1), all(4)));
    delta = within(by_piece(piece->tc[0], piece->tc[1]), _mm256_srai_epi16(delta, 3));
    v[1] = p0 = add(p0, both(delta, all(-piece->filters_p)));
    v[2] = q0 = sub(q0, both(delta, all(-piece->filters_q)));
    if (vertical) {
        Lanes p = _mm256_unpacklo_epi16(p1, p0), q = _mm256_unpacklo_epi16(q0, q1);
        v[0] = _mm256_unpacklo_epi32(p, q), v[1] = _mm256_srli_si256(v[0], 8);
        v[2] = _mm256_unpackhi_epi32(p, q), v[3] = _mm256_srli_si256(v[2], 8);
    }
    for (int i = !vertical; i < 3 + vertical; i++)
        store_two(cb + i * stride, cr + i * stride, wide, v[i], peak, 4);
}

PART void chroma_pieces(uint8_t* cb, uint8_t* cr, ptrdiff_t stride, int wide, Lanes peak,
                        int vertical, int lines, const Piece* pieces, int count) {
    for (const Piece* piece = pieces; piece < pieces + count; piece++)
        for (int line = 0; line < lines; line += 4) {
            ptrdiff_t at = vertical ? (piece->y + line) * stride + ((piece->x - 2) << wide)
                                    : (piece->y - 2) * stride + ((piece->x + line) << wide);
            chroma_lines(cb + at, cr + at, stride, wide, peak, vertical, piece);
        }
}

TWIN void twin_filter_chroma(void* cb, void* cr, int stride, int wide, int peak, int vertical,
                             int lines, const Piece* pieces, int count) {
    if (wide && vertical) chroma_pieces(cb, cr, 2 * stride, 1, all(peak), 1, lines, pieces, count);
    else if (wide) chroma_pieces(cb, cr, 2 * stride, 1, all(peak), 0, lines, pieces, count);
    else if (vertical) chroma_pieces(cb, cr, stride, 0, all(peak), 1, lines, pieces, count);
    else chroma_pieces(cb, cr, stride, 0, all(peak), 0, lines, pieces, count);
}
#else
#define twin_filter_luma(...) ((void)0)
#define twin_filter_chroma(...) ((void)0)
#endif
