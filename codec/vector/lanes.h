/* What all twins share: the test for AVX2, and samples as sixteen 16-bit lanes. */
#pragma once
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if defined(__x86_64__) && defined(__GNUC__)
#define HAS_TWINS 1
#include <immintrin.h>

#define TWIN static __attribute__((target("avx2"), unused))
/* Inlined, so that arguments which are constant at the call make a loop of their own. */
#define PART static inline __attribute__((target("avx2"), always_inline))
#define cpu_runs_twins() __builtin_cpu_supports("avx2")

typedef __m256i Lanes;

PART Lanes load(const void* from) { return _mm256_loadu_si256((const Lanes*)from); }
PART void store(void* to, Lanes value) { _mm256_storeu_si256((Lanes*)to, value); }
PART __m128i load_half(const void* from) { return _mm_loadu_si128((const __m128i*)from); }
PART void store_half(void* to, __m128i value) { _mm_storeu_si128((__m128i*)to, value); }
PART __m128i load_quarter(const void* from) { return _mm_loadl_epi64((const __m128i*)from); }
PART void store_quarter(void* to, __m128i value) { _mm_storel_epi64((__m128i*)to, value); }
PART __m128i low_half(Lanes value) { return _mm256_castsi256_si128(value); }
PART __m128i high_half(Lanes value) { return _mm256_extracti128_si256(value, 1); }
PART Lanes join(__m128i low, __m128i high) { return _mm256_set_m128i(high, low); }
PART Lanes all(int value) { return _mm256_set1_epi16((short)value); }
PART Lanes add(Lanes a, Lanes b) { return _mm256_add_epi16(a, b); }
PART Lanes sub(Lanes a, Lanes b) { return _mm256_sub_epi16(a, b); }

PART Lanes clip(Lanes low, Lanes high, Lanes value) {
    return _mm256_min_epi16(_mm256_max_epi16(value, low), high);
}

/* Two 16-bit factors in every 32-bit lane, for _mm256_madd_epi16. */
PART Lanes pair_at(const void* factors) {
    int32_t pair;
    memcpy(&pair, factors, 4);
    return _mm256_set1_epi32(pair);
}

/* The first 2 to 16 bytes, an even number. */
PART void store_bytes(uint8_t* to, __m128i value, int count) {
    if (count == 16) {
        store_half(to, value);
        return;
    }
    if (count & 8) {
        store_quarter(to, value);
        value = _mm_srli_si128(value, 8);
        to += 8;
    }
    uint64_t rest = (uint64_t)_mm_cvtsi128_si64(value);
    if (count & 4) {
        memcpy(to, &rest, 4);
        rest >>= 32;
        to += 4;
    }
    if (count & 2) memcpy(to, &rest, 2);
}

/* `wide` is 1 where a sample takes two bytes. */
PART Lanes load_samples(const uint8_t* from, int wide) {
    return wide ? load(from) : _mm256_cvtepu8_epi16(load_half(from));
}

/* Clips to the sample range, and stores the first `count` lanes, an even number. */
PART void store_samples(uint8_t* to, int wide, Lanes value, Lanes peak, int count) {
    if (!wide) {
        store_bytes(to, _mm_packus_epi16(low_half(value), high_half(value)), count);
        return;
    }
    value = clip(all(0), peak, value);
    if (count == 16) {
        store(to, value);
    } else if (count > 8) {
        store_half(to, low_half(value));
        store_bytes(to + 16, high_half(value), 2 * count - 16);
    } else {
        store_bytes(to, low_half(value), 2 * count);
    }
}

/* Transposes the 8x8 values in the low halves of eight rows, and those in the high halves. */
PART void transpose(Lanes* rows) {
    Lanes twos[8], fours[8];
    for (int i = 0; i < 4; i++) {
        twos[i] = _mm256_unpacklo_epi16(rows[2 * i], rows[2 * i + 1]);
        twos[4 + i] = _mm256_unpackhi_epi16(rows[2 * i], rows[2 * i + 1]);
    }
    for (int i = 0; i < 4; i++) {
        int to = (i & 2) * 2 + (i & 1);
        fours[to] = _mm256_unpacklo_epi32(twos[2 * i], twos[2 * i + 1]);
        fours[to + 2] = _mm256_unpackhi_epi32(twos[2 * i], twos[2 * i + 1]);
    }
    for (int i = 0; i < 4; i++) {
        rows[2 * i] = _mm256_unpacklo_epi64(fours[2 * i], fours[2 * i + 1]);
        rows[2 * i + 1] = _mm256_unpackhi_epi64(fours[2 * i], fours[2 * i + 1]);
    }
}

#else
#define HAS_TWINS 0
#define cpu_runs_twins() 0
#endif
