/* Twin of the band and edge offsets in hevc/recon/sao.py, for up to 14 bits and 16 columns or more. */
#pragma once
#include "lanes.h"

#if HAS_TWINS
PART Lanes sign_of(Lanes a, Lanes b) { return sub(_mm256_cmpgt_epi16(b, a), _mm256_cmpgt_epi16(a, b)); }

PART void offset_rows(const uint8_t* from, uint8_t* out, ptrdiff_t stride, int wide, int bit_depth,
                      int width, int height, ptrdiff_t reach, int position, __m128i offsets) {
    Lanes table = join(offsets, offsets), peak = all((1 << bit_depth) - 1);
    for (int y = 0; y < height; y++, from += stride, out += stride)
        for (int next = 0; next < width; next += 16) {
            int x = (next + 16 > width ? width - 16 : next) << wide;  /* the last step overlaps */
            Lanes samples = load_samples(from + x, wide), entry;
            if (reach) {
                entry = add(sign_of(samples, load_samples(from + x - reach, wide)), all(2));
                entry = add(sign_of(samples, load_samples(from + x + reach, wide)), entry);
            } else {
                entry = sub(_mm256_srli_epi16(samples, bit_depth - 5), all(position));
                entry = _mm256_min_epi16(_mm256_and_si256(entry, all(31)), all(4));
            }
            Lanes bytes = add(_mm256_mullo_epi16(entry, all(0x0202)), all(0x0100));
            store_samples(out + x, wide, add(samples, _mm256_shuffle_epi8(table, bytes)), peak, 16);
        }
}

/* `reach` leads to an edge class's neighbour, and is 0 for the bands from `position`. */
TWIN void twin_sao(const void* from, void* out, int stride, int wide, int bit_depth, int width,
                   int height, int reach, int position, const int16_t* o) {
    __m128i offsets = reach ? _mm_setr_epi16(o[0], o[1], 0, o[2], o[3], 0, 0, 0) : load_quarter(o);
    if (wide) offset_rows(from, out, 2 * stride, 1, bit_depth, width, height, 2 * reach, position, offsets);
    else offset_rows(from, out, stride, 0, 8, width, height, reach, position, offsets);
}
#else
#define twin_sao(...) ((void)0)
#endif
