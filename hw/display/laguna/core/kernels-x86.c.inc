/*
 * Inner loops for SSE2 and AVX2, written once for both
 *
 * The including file defines what kernels-yuv.c.inc needs, and a few helpers
 * more. What is left of a row after the whole vectors goes to the portable
 * loop.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "kernels-yuv.c.inc"

#define LONG_FILL 256

static inline TARGET Vec choose(Vec mask, Vec one, Vec zero)
{
    return zero ^ (mask & (one ^ zero));
}

/* Widen the field at the top of each word, by a product that repeats it. */
static inline TARGET Vec widen_top(Vec v, unsigned bits)
{
    return OP(mulhi_epu16)(v & words(0xffff << (16 - bits) & 0xffff),
                           words(0x100 + (0x100 >> bits)));
}

static inline TARGET size_t rgb16(uint32_t *dst, const uint8_t *src,
                                  size_t pixels, unsigned green_bits)
{
    size_t i = 0;

    for (; i + WORDS <= pixels; i += WORDS) {
        Vec p = for_unpacking(load(src + 2 * i));
        Vec red = widen_top(OP(slli_epi16)(p, 6 - green_bits), 5);
        Vec green = widen_top(OP(slli_epi16)(p, 11 - green_bits), green_bits);
        Vec blue = widen_top(OP(slli_epi16)(p, 11), 5);

        store_rgb(dst + i, OP(slli_epi16)(green, 8) | blue, red);
    }
    return i;
}

static TARGET void rgb555(uint32_t *dst, const uint8_t *src, size_t pixels)
{
    size_t i = rgb16(dst, src, pixels, 5);

    if (i < pixels) {
        cl_kernels_portable.rgb555(dst + i, src + 2 * i, pixels - i);
    }
}

static TARGET void rgb565(uint32_t *dst, const uint8_t *src, size_t pixels)
{
    size_t i = rgb16(dst, src, pixels, 6);

    if (i < pixels) {
        cl_kernels_portable.rgb565(dst + i, src + 2 * i, pixels - i);
    }
}

static TARGET void xrgb8888(uint32_t *dst, const uint8_t *src, size_t pixels)
{
    size_t i = 0;

    for (; i + DWORDS <= pixels; i += DWORDS) {
        store(dst + i, load(src + 4 * i) & OP(set1_epi32)(CL_WHITE));
    }
    cl_kernels_portable.xrgb8888(dst + i, src + 4 * i, pixels - i);
}

/* Each word holds one level, and @weight has the weight of @b in each. */
static inline TARGET Vec mix_levels(Vec a, Vec b, Vec weight)
{
    Vec change = OP(mullo_epi16)(OP(sub_epi16)(b, a), weight);

    change = OP(add_epi16)(change, words(CL_WEIGHTS / 2));
    return OP(add_epi16)(a, OP(srai_epi16)(change, CL_WEIGHT_BITS));
}

/* Green shares its half with the top byte, whose weight is made 0. */
static inline TARGET Vec mix_pixels(Vec a, Vec b, Vec weight)
{
    Vec low = words(UINT8_MAX);
    Vec red_blue = mix_levels(a & low, b & low,
                              weight | OP(slli_epi32)(weight, 16));
    Vec green = mix_levels(OP(srli_epi16)(a, 8), OP(srli_epi16)(b, 8), weight);

    return red_blue | OP(slli_epi16)(green, 8);
}

/* @mixed, with the top byte of @a */
static inline TARGET Vec top_from(Vec a, Vec mixed)
{
    return choose(OP(set1_epi32)(CL_WHITE), mixed, a);
}

static inline TARGET Vec half_way(Vec a, Vec b)
{
    return top_from(a, OP(avg_epu8)(a, b));
}

static TARGET void mix(uint32_t *dst, const uint32_t *a, const uint32_t *b,
                       size_t pixels, unsigned weight)
{
    size_t i = 0;

    for (; weight == CL_WEIGHTS / 2 && i + DWORDS <= pixels; i += DWORDS) {
        store(dst + i, half_way(load(a + i), load(b + i)));
    }
    for (; i + DWORDS <= pixels; i += DWORDS) {
        store(dst + i,
              mix_pixels(load(a + i), load(b + i), OP(set1_epi32)(weight)));
    }
    cl_kernels_portable.mix(dst + i, a + i, b + i, pixels - i, weight);
}

/* Each pixel of @line, then the mean of it and the next. Returns how many. */
static inline TARGET size_t zoom_twice(uint32_t *dst, const uint32_t *line,
                                       size_t pairs)
{
    size_t i = 0;

    for (; i + DWORDS <= pairs; i += DWORDS) {
        Vec own = for_unpacking(load(line + i));
        Vec between = half_way(own, for_unpacking(load(line + i + 1)));

        fetch_ahead(dst + 2 * i, 2 * sizeof(Vec));
        store(dst + 2 * i, OP(unpacklo_epi32)(own, between));
        store(dst + 2 * i + DWORDS, OP(unpackhi_epi32)(own, between));
    }
    return 2 * i;
}

static TARGET void zoom(uint32_t *dst, const uint32_t *line, uint32_t last,
                        uint32_t place, uint32_t step, size_t pixels)
{
    static const uint32_t lane[] = { 0, 1, 2, 3, 4, 5, 6, 7 };
    Vec steps = OP(mullo_epi16)(load(lane), words(step));
    uint32_t start = place / CL_ZOOM_ONE;

    if (step == CL_ZOOM_ONE / 2 && place % CL_ZOOM_ONE == 0 && start < last) {
        size_t done = zoom_twice(dst, line + start,
                                 MIN(pixels / 2, last - start));

        dst += done;
        place += done * step;
        pixels -= done;
    }
    for (; pixels >= DWORDS && place / CL_ZOOM_ONE + DWORDS <= last;
         pixels -= DWORDS, dst += DWORDS, place += DWORDS * step) {
        const uint32_t *first = line + place / CL_ZOOM_ONE;
        Vec places = OP(add_epi32)(steps, OP(set1_epi32)(place % CL_ZOOM_ONE));
        Vec left = OP(srli_epi32)(places, CL_ZOOM_BITS);
        Vec rounded = OP(add_epi32)(places & OP(set1_epi32)(CL_ZOOM_ONE - 1),
                                    OP(set1_epi32)(CL_WEIGHT_STEP / 2));

        store(dst, mix_pixels(pick(first, left), pick(first + 1, left),
                              OP(srli_epi32)(rounded, CL_ZOOM_BITS -
                                             CL_WEIGHT_BITS)));
    }
    cl_kernels_portable.zoom(dst, line, last, place, step, pixels);
}

static TARGET void pack_uyvy(uint8_t *dst, const uint8_t *y, const uint8_t *u,
                             const uint8_t *v, size_t pairs)
{
    if (pairs < WORDS) {
        cl_kernels_portable.pack_uyvy(dst, y, u, v, pairs);
        return;
    }
    for (size_t done = 0; done < pairs; done += WORDS) {
        size_t i = MIN(done, pairs - WORDS);
        Vec chroma = for_unpacking(load_bytes_as_words(u + i) |
                                   OP(slli_epi16)(load_bytes_as_words(v + i),
                                                  8));
        Vec luma = for_unpacking(load(y + 2 * i));
        uint8_t *out = dst + CL_UYVY_PAIR * i;

        store(out, OP(unpacklo_epi8)(chroma, luma));
        store(out + sizeof(Vec), OP(unpackhi_epi8)(chroma, luma));
    }
}

/* All ones in each element whose bit is set in @bits */
static inline TARGET Vec dword_mask(Vec bits)
{
    static const uint32_t weight[] = { 1, 2, 4, 8, 16, 32, 64, 128 };

    return OP(cmpeq_epi32)(bits & load(weight), load(weight));
}

static inline TARGET Vec word_mask(uint32_t bits)
{
    static const uint16_t weight[] = {
        0x1, 0x2, 0x4, 0x8, 0x10, 0x20, 0x40, 0x80,
        0x100, 0x200, 0x400, 0x800, 0x1000, 0x2000, 0x4000, 0x8000,
    };

    return OP(cmpeq_epi16)(words(bits) & load(weight), load(weight));
}

static inline TARGET Vec byte_mask(uint32_t bits)
{
    Vec weight = OP(set1_epi64x)(0x8040201008040201);

    return OP(cmpeq_epi8)(each_byte_eight_times(bits) & weight, weight);
}

static inline TARGET void cursor_32(uint32_t *dst, Vec solid, Vec select,
                                    const uint32_t colour[2])
{
    Vec zero = OP(set1_epi32)(colour[0]), one = OP(set1_epi32)(colour[1]);

#pragma GCC unroll 8
    for (unsigned i = 0; i < 32; i += DWORDS) {
        Vec selected = dword_mask(OP(srli_epi32)(select, i));
        Vec under = load(dst + i) ^ OP(srli_epi32)(selected, 8);

        store(dst + i, choose(dword_mask(OP(srli_epi32)(solid, i)),
                              choose(selected, one, zero), under));
    }
}

static TARGET void cursor(uint32_t *dst, uint64_t solid, uint64_t select,
                          size_t pixels, const uint32_t colour[2])
{
    for (; pixels >= 32 && (solid | select); pixels -= 32, dst += 32) {
        cursor_32(dst, OP(set1_epi32)(solid), OP(set1_epi32)(select), colour);
        solid >>= 32;
        select >>= 32;
    }
    if (solid | select) {
        cl_kernels_portable.cursor(dst, solid, select, pixels, colour);
    }
}

static TARGET void expand(uint8_t *dst, const uint8_t *bits, size_t pixels,
                          unsigned depth, uint32_t one, uint32_t zero)
{
    size_t i = 0;

    if (depth == 1) {
        for (; i + sizeof(Vec) <= pixels; i += sizeof(Vec)) {
            store(dst + i,
                  choose(byte_mask(ldn_le_p(bits + i / 8, sizeof(Vec) / 8)),
                         OP(set1_epi8)(one), OP(set1_epi8)(zero)));
        }
    } else if (depth == 2) {
        for (; i + WORDS <= pixels; i += WORDS) {
            store(dst + 2 * i,
                  choose(word_mask(ldn_le_p(bits + i / 8, WORDS / 8)),
                         words(one), words(zero)));
        }
    } else if (depth == 4) {
        for (; i < QEMU_ALIGN_DOWN(pixels, 8); i += DWORDS) {
            Vec mask = dword_mask(OP(set1_epi32)(bits[i / 8] >> (i % 8)));

            store(dst + 4 * i, choose(mask, OP(set1_epi32)(one),
                                      OP(set1_epi32)(zero)));
        }
    }
    if (i < pixels) {
        cl_kernels_portable.expand(dst + depth * i, bits + i / 8, pixels - i,
                                   depth, one, zero);
    }
}

/* As in memset(), the string instruction wins once it has got going. */
static void fill(uint8_t *dst, size_t bytes, uint32_t dword)
{
    size_t dwords = bytes >= LONG_FILL ? bytes / sizeof(dword) : 0;
    size_t rest = bytes - dwords * sizeof(dword);

    if (dwords) {
        asm volatile("rep stosl" : "+D"(dst), "+c"(dwords) : "a"(dword)
                     : "memory");
    }
    cl_kernels_portable.fill(dst, rest, dword);
}

static TARGET void rop(uint8_t *dst, const uint8_t *source,
                       const uint8_t *pattern, const uint8_t *mask,
                       size_t bytes, const CLRopTerms *terms)
{
    Vec term[ARRAY_SIZE(terms->term)];
    size_t i = 0;

    for (size_t n = 0; n < ARRAY_SIZE(term); n++) {
        term[n] = OP(set1_epi64x)(terms->term[n]);
    }
    for (; i + sizeof(Vec) <= bytes; i += sizeof(Vec)) {
        Vec d = load(dst + i);
        Vec result = CL_ROP_APPLY(term, d, load(source + i), load(pattern + i));

        store(dst + i, mask ? choose(load(mask + i), result, d) : result);
    }
    if (i < bytes) {
        cl_kernels_portable.rop(dst + i, source + i, pattern + i,
                                mask ? mask + i : NULL, bytes - i, terms);
    }
}

static TARGET void index8(uint32_t *dst, const uint8_t *src, size_t pixels,
                          const uint32_t *palette)
{
    size_t i = 0;

    for (; i + DWORDS <= pixels; i += DWORDS) {
        store(dst + i, look_up(src + i, palette));
    }
    cl_kernels_portable.index8(dst + i, src + i, pixels - i, palette);
}

const CLKernels KERNELS = {
    .name = KERNELS_NAME,
    .index8 = index8,
    .rgb555 = rgb555,
    .rgb565 = rgb565,
    .rgb888 = rgb888,
    .xrgb8888 = xrgb8888,
    .uyvy = uyvy,
    .uyvy_smooth = uyvy_smooth,
    .pack_uyvy = pack_uyvy,
    .mix = mix,
    .zoom = zoom,
    .cursor = cursor,
    .expand = expand,
    .fill = fill,
    .rop = rop,
};
