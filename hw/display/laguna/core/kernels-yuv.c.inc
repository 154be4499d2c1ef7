/*
 * From YUV to RGB on x86 vector units, written once for all three widths
 *
 * The including file defines Vec, OP() and BITS() for its intrinsics, TARGET,
 * and the helpers whose form depends on the unit.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#define WORDS  (sizeof(Vec) / sizeof(uint16_t))
#define DWORDS (sizeof(Vec) / sizeof(uint32_t))

#define CACHE_LINE  64
#define FETCH_AHEAD 1024

static inline TARGET Vec load(const void *p)
{
    return BITS(loadu)(p);
}

static inline TARGET void store(void *p, Vec v)
{
    BITS(storeu)(p, v);
}

static inline TARGET Vec words(int value)
{
    return OP(set1_epi16)(value);
}

/* The words come from for_unpacking(). */
static inline TARGET void store_rgb(uint32_t *dst, Vec green_blue, Vec red)
{
    store(dst, OP(unpacklo_epi16)(green_blue, red));
    store(dst + DWORDS, OP(unpackhi_epi16)(green_blue, red));
}

/* Levels in words, not yet limited to a byte */
typedef struct Levels {
    Vec red;
    Vec green;
    Vec blue;
} Levels;

static inline TARGET Levels uyvy_levels(const uint8_t *src, bool smooth)
{
    Vec pairs = for_unpacking(load(src));
    Vec uv = pair_chroma(pairs);
    Vec y = OP(add_epi16)(OP(mulhi_epu16)(pairs & words(0xff00),
                                          words(CL_YUV_Y_GAIN)),
                          words(CL_YUV_Y_BIAS));
    Vec r, g, b;

    if (smooth) {
        Vec next = pair_chroma(for_unpacking(load(src + CL_UYVY_PAIR)));

        uv = OP(avg_epu8)(uv, odd_words(uv, next));
    }
    uv ^= OP(set1_epi8)((char)CL_CHROMA_ZERO);
    r = OP(adds_epi16)(y, weigh(uv, 0, CL_YUV_V_TO_R));
    g = OP(subs_epi16)(y, weigh(uv, CL_YUV_U_TO_G, CL_YUV_V_TO_G));
    b = OP(adds_epi16)(y, weigh(uv, CL_YUV_U_TO_B, 0));
    return (Levels) {
        OP(srai_epi16)(r, CL_YUV_SHIFT), OP(srai_epi16)(g, CL_YUV_SHIFT),
        OP(srai_epi16)(b, CL_YUV_SHIFT),
    };
}

/* Two vectors at once, so that packing wastes no half. */
static inline TARGET QEMU_ALWAYS_INLINE
void uyvy_step(uint32_t *dst, const uint8_t *src, bool smooth)
{
    Levels left = uyvy_levels(src, smooth);
    Levels right = uyvy_levels(src + sizeof(Vec), smooth);
    Vec r = OP(packus_epi16)(left.red, right.red);
    Vec g = OP(packus_epi16)(left.green, right.green);
    Vec b = OP(packus_epi16)(left.blue, right.blue);

    store_rgb(dst, OP(unpacklo_epi8)(b, g), OP(unpacklo_epi8)(r, words(0)));
    store_rgb(dst + WORDS, OP(unpackhi_epi8)(b, g),
              OP(unpackhi_epi8)(r, words(0)));
}

/* A whole screen is larger than the cache, and memory is the slowest part. */
static inline QEMU_ALWAYS_INLINE void fetch_ahead(const void *p, size_t bytes)
{
    for (size_t i = 0; i < bytes; i += CACHE_LINE) {
        __builtin_prefetch((const uint8_t *)p + FETCH_AHEAD + i);
    }
}

/* The last step overlaps the one before, rather than leave a slow tail. */
static inline TARGET QEMU_ALWAYS_INLINE
void uyvy_row(uint32_t *dst, const uint8_t *src, size_t pairs, bool smooth)
{
    size_t last = pairs - WORDS;

    for (size_t i = 0; i < last; i += WORDS) {
        fetch_ahead(dst + 2 * i, 4 * sizeof(Vec));
        fetch_ahead(src + CL_UYVY_PAIR * i, 2 * sizeof(Vec));
        uyvy_step(dst + 2 * i, src + CL_UYVY_PAIR * i, smooth);
    }
    uyvy_step(dst + 2 * last, src + CL_UYVY_PAIR * last, smooth);
}

static TARGET void uyvy(uint32_t *dst, const uint8_t *src, size_t pairs)
{
    if (pairs < WORDS) {
        cl_kernels_portable.uyvy(dst, src, pairs);
    } else {
        uyvy_row(dst, src, pairs, false);
    }
}

static TARGET void uyvy_smooth(uint32_t *dst, const uint8_t *src, size_t pairs)
{
    if (pairs < WORDS) {
        cl_kernels_portable.uyvy_smooth(dst, src, pairs);
    } else {
        uyvy_row(dst, src, pairs, true);
    }
}
