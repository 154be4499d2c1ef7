/*
 * Inner loops for SSE2
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/bswap.h"
#include "kernels.h"
#include <emmintrin.h>

typedef __m128i Vec;

#define KERNELS      cl_kernels_sse2
#define KERNELS_NAME "sse2"
#define TARGET
#define OP(name)     _mm_##name
#define BITS(name)   _mm_##name##_si128

static inline Vec for_unpacking(Vec v)
{
    return v;
}

static inline Vec load_bytes_as_words(const uint8_t *p)
{
    return _mm_unpacklo_epi8(_mm_set_epi64x(0, ldq_le_p(p)),
                             _mm_setzero_si128());
}

static inline Vec each_byte_eight_times(uint32_t bytes)
{
    const uint64_t eight_times = 0x0101010101010101;

    return _mm_set_epi64x((uint8_t)(bytes >> 8) * eight_times,
                          (uint8_t)bytes * eight_times);
}

/* Both pixels of each UYVY pair get its U and V. */
static inline Vec pair_chroma(Vec pairs)
{
    Vec apart = pairs & _mm_set1_epi16(UINT8_MAX);
    Vec u_then_v = apart | _mm_srli_epi32(apart, 8);

    return (u_then_v & _mm_set1_epi32(UINT16_MAX)) |
           _mm_slli_epi32(u_then_v, 16);
}

static inline Vec odd_words(Vec even, Vec odd)
{
    return even ^ ((even ^ odd) & _mm_set1_epi32(0xffff0000));
}

/* The weighted sum of the two signed bytes of each word */
static inline Vec weigh(Vec v, int low, int high)
{
    Vec lows = _mm_srai_epi16(_mm_slli_epi16(v, 8), 8);

    return _mm_add_epi16(_mm_mullo_epi16(lows, _mm_set1_epi16(low)),
                         _mm_mullo_epi16(_mm_srai_epi16(v, 8),
                                         _mm_set1_epi16(high)));
}

static inline Vec look_up(const uint8_t *index, const uint32_t *table)
{
    return _mm_setr_epi32(table[index[0]], table[index[1]], table[index[2]],
                          table[index[3]]);
}

static inline Vec pick(const uint32_t *dwords, Vec index)
{
    return _mm_setr_epi32(dwords[_mm_extract_epi16(index, 0)],
                          dwords[_mm_extract_epi16(index, 2)],
                          dwords[_mm_extract_epi16(index, 4)],
                          dwords[_mm_extract_epi16(index, 6)]);
}

/* SSE2 cannot shuffle bytes. */
static void rgb888(uint32_t *dst, const uint8_t *src, size_t pixels)
{
    cl_kernels_portable.rgb888(dst, src, pixels);
}

#include "kernels-x86.c.inc"
