/* Twins of store_block and add_block in planes.py, for sizes 4 to 32 and up to 15 bits. */
#pragma once
#include "lanes.h"

#if HAS_TWINS
/* Exactly the first `count` samples: 4, 8 or 16. */
PART Lanes load_some(const uint8_t* from, int wide, int count) {
    if (count == 16) return load_samples(from, wide);
    int32_t four;
    memcpy(&four, from, 4);
    int bytes = count << wide;
    __m128i value = bytes == 4 ? _mm_cvtsi32_si128(four) : bytes == 8 ? load_quarter(from) : load_half(from);
    return _mm256_castsi128_si256(wide ? value : _mm_cvtepu8_epi16(value));
}

PART Lanes load_residual(const int32_t* from, int count) {
    if (count == 16) return _mm256_permute4x64_epi64(_mm256_packs_epi32(load(from), load(from + 8)), 0xD8);
    return _mm256_castsi128_si256(_mm_packs_epi32(load_half(from), load_half(from + count - 4)));
}

/* With `residual` it adds; without, it stores `block`. */
PART void put_block(uint8_t* out, ptrdiff_t stride, int wide, int size, Lanes peak, int adds,
                    const uint16_t* block, const int32_t* residual) {
    int count = size < 16 ? size : 16;
    for (int y = 0; y < size; y++, out += stride)
        for (int x = 0; x < size; x += 16) {
            uint8_t* at = out + (x << wide);
            Lanes value = adds ? _mm256_adds_epi16(load_some(at, wide, count), load_residual(residual + y * size + x, count))
                               : load_some((const uint8_t*)(block + y * size + x), 1, count);
            store_samples(at, wide, value, peak, count);
        }
}

PART void put_sized(uint8_t* out, ptrdiff_t stride, int wide, int size, Lanes peak, int adds,
                    const uint16_t* block, const int32_t* residual) {
    if (size == 4) put_block(out, stride, wide, 4, peak, adds, block, residual);
    else if (size == 8) put_block(out, stride, wide, 8, peak, adds, block, residual);
    else if (size == 16) put_block(out, stride, wide, 16, peak, adds, block, residual);
    else put_block(out, stride, wide, 32, peak, adds, block, residual);
}

TWIN void twin_store_block(void* out, int stride, int wide, int size, const uint16_t* block) {
    if (wide) put_sized(out, 2 * stride, 1, size, all(INT16_MAX), 0, block, NULL);
    else put_sized(out, stride, 0, size, all(0), 0, block, NULL);
}

TWIN void twin_add_block(void* out, int stride, int wide, int size, const int32_t* residual, int peak) {
    if (wide) put_sized(out, 2 * stride, 1, size, all(peak), 1, NULL, residual);
    else put_sized(out, stride, 0, size, all(0), 1, NULL, residual);
}
#else
#define twin_store_block(...) ((void)0)
#define twin_add_block(...) ((void)0)
#endif
