/*
 * Inner loops for AVX2
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/bswap.h"
#include "kernels.h"
#include <immintrin.h>

typedef __m256i Vec;

#define KERNELS      cl_kernels_avx2
#define KERNELS_NAME "avx2"
#define TARGET       __attribute__((target("avx2")))
#define OP(name)     _mm256_##name
#define BITS(name)   _mm256_##name##_si256

#define IN_EACH_HALF(...) _mm256_setr_epi8(__VA_ARGS__, __VA_ARGS__)

/* Unpacking works on each half alone: this puts its results in order. */
static inline TARGET Vec for_unpacking(Vec v)
{
    return _mm256_permute4x64_epi64(v, _MM_SHUFFLE(3, 1, 2, 0));
}

static inline TARGET Vec load_bytes_as_words(const void *p)
{
    return _mm256_cvtepu8_epi16(_mm_loadu_si128(p));
}

static inline TARGET Vec each_byte_eight_times(uint32_t bytes)
{
    const uint64_t eight_times = 0x0101010101010101;

    return _mm256_shuffle_epi8(_mm256_set1_epi32(bytes),
                               _mm256_setr_epi64x(0, eight_times,
                                                  2 * eight_times,
                                                  3 * eight_times));
}

/* Both pixels of each UYVY pair get its U and V. */
static inline TARGET Vec pair_chroma(Vec pairs)
{
    return _mm256_shuffle_epi8(pairs, IN_EACH_HALF(0, 2, 0, 2, 4, 6, 4, 6, 8,
                                                   10, 8, 10, 12, 14, 12, 14));
}

static inline TARGET Vec odd_words(Vec even, Vec odd)
{
    return _mm256_blend_epi16(even, odd, 0xaa);
}

/* The weighted sum of the two signed bytes of each word */
static inline TARGET Vec weigh(Vec v, int low, int high)
{
    return _mm256_maddubs_epi16(_mm256_set1_epi16(high << 8 | low), v);
}

static inline TARGET Vec look_up(const uint8_t *index, const uint32_t *table)
{
    return _mm256_setr_epi32(table[index[0]], table[index[1]], table[index[2]],
                             table[index[3]], table[index[4]], table[index[5]],
                             table[index[6]], table[index[7]]);
}

/* Each index is one of the vector's own lanes. */
static inline TARGET Vec pick(const uint32_t *dwords, Vec index)
{
    return _mm256_permutevar8x32_epi32(_mm256_loadu_si256((void *)dwords),
                                       index);
}

/* The upper half is loaded early, so as not to read past the eighth pixel. */
static TARGET void rgb888(uint32_t *dst, const uint8_t *src, size_t pixels)
{
    const Vec spread = _mm256_setr_epi8(
        0, 1, 2, -1, 3, 4, 5, -1, 6, 7, 8, -1, 9, 10, 11, -1,
        4, 5, 6, -1, 7, 8, 9, -1, 10, 11, 12, -1, 13, 14, 15, -1);

    for (; pixels >= 8; pixels -= 8, src += 24, dst += 8) {
        Vec v = _mm256_loadu2_m128i((const void *)(src + 8), (const void *)src);

        _mm256_storeu_si256((void *)dst, _mm256_shuffle_epi8(v, spread));
    }
    cl_kernels_portable.rgb888(dst, src, pixels);
}

#include "kernels-x86.c.inc"
