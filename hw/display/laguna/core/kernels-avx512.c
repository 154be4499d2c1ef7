/*
 * Inner loops for AVX-512
 *
 * Only YUV has enough arithmetic to gain from it. The other loops are AVX2's.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "kernels.h"
#include <immintrin.h>

typedef __m512i Vec;

#define TARGET     __attribute__((target("avx512bw")))
#define OP(name)   _mm512_##name
#define BITS(name) _mm512_##name##_si512

/*
 * Unpacking works on each quarter alone: this puts its results in order. GCC 12
 * gives a false warning for the form without a mask.
 */
static inline TARGET Vec for_unpacking(Vec v)
{
    return _mm512_maskz_permutexvar_epi64(
        UINT8_MAX, _mm512_setr_epi64(0, 4, 1, 5, 2, 6, 3, 7), v);
}

/* Both pixels of each UYVY pair get its U and V. */
static inline TARGET Vec pair_chroma(Vec pairs)
{
    return _mm512_shuffle_epi8(pairs, _mm512_setr4_epi32(
        0x02000200, 0x06040604, 0x0a080a08, 0x0e0c0e0c));
}

static inline TARGET Vec odd_words(Vec even, Vec odd)
{
    return _mm512_mask_blend_epi16(0xaaaaaaaa, even, odd);
}

/* The weighted sum of the two signed bytes of each word */
static inline TARGET Vec weigh(Vec v, int low, int high)
{
    return _mm512_maddubs_epi16(_mm512_set1_epi16(high << 8 | low), v);
}

#include "kernels-yuv.c.inc"

CLKernels cl_kernels_avx512;

static void __attribute__((constructor)) fill_in_avx512(void)
{
    cl_kernels_avx512 = cl_kernels_avx2;
    cl_kernels_avx512.name = "avx512";
    cl_kernels_avx512.uyvy = uyvy;
    cl_kernels_avx512.uyvy_smooth = uyvy_smooth;
}
