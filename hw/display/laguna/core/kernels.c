/*
 * Inner loops in portable C, and the same set with pixman's conversions
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/bswap.h"
#include "qemu/host-utils.h"
#include "kernels.h"
#include "pixman-row.h"

static void index8(uint32_t *restrict dst, const uint8_t *restrict src,
                   size_t pixels, const uint32_t *restrict palette)
{
    for (size_t i = 0; i < pixels; i++) {
        dst[i] = palette[src[i]];
    }
}

static void rgb555(uint32_t *dst, const uint8_t *src, size_t pixels)
{
    for (size_t i = 0; i < pixels; i++) {
        uint16_t p = lduw_le_p(src + 2 * i);

        dst[i] = cl_rgb(cl_widen(p >> 10, 5), cl_widen(p >> 5, 5),
                        cl_widen(p, 5));
    }
}

static void rgb565(uint32_t *dst, const uint8_t *src, size_t pixels)
{
    for (size_t i = 0; i < pixels; i++) {
        uint16_t p = lduw_le_p(src + 2 * i);

        dst[i] = cl_rgb(cl_widen(p >> 11, 5), cl_widen(p >> 5, 6),
                        cl_widen(p, 5));
    }
}

static void rgb888(uint32_t *dst, const uint8_t *src, size_t pixels)
{
    for (size_t i = 0; i < pixels; i++, src += 3) {
        dst[i] = cl_rgb(src[2], src[1], src[0]);
    }
}

static void xrgb8888(uint32_t *dst, const uint8_t *src, size_t pixels)
{
    for (size_t i = 0; i < pixels; i++) {
        dst[i] = ldl_le_p(src + 4 * i) & CL_WHITE;
    }
}

/* The second pixel's chroma lies half-way to that of the pair at @next. */
static inline void uyvy_pairs(uint32_t *dst, const uint8_t *src, size_t pairs,
                              size_t next)
{
    for (; pairs; pairs--, src += CL_UYVY_PAIR) {
        uint8_t u = src[CL_UYVY_U], v = src[CL_UYVY_V];

        *dst++ = cl_yuv_to_rgb(src[CL_UYVY_Y0], u, v);
        *dst++ = cl_yuv_to_rgb(src[CL_UYVY_Y1],
                               cl_mean(u, src[next + CL_UYVY_U]),
                               cl_mean(v, src[next + CL_UYVY_V]));
    }
}

static void uyvy(uint32_t *dst, const uint8_t *src, size_t pairs)
{
    uyvy_pairs(dst, src, pairs, 0);
}

static void uyvy_smooth(uint32_t *dst, const uint8_t *src, size_t pairs)
{
    uyvy_pairs(dst, src, pairs, CL_UYVY_PAIR);
}

static void pack_uyvy(uint8_t *dst, const uint8_t *y, const uint8_t *u,
                      const uint8_t *v, size_t pairs)
{
    for (size_t i = 0; i < pairs; i++, dst += CL_UYVY_PAIR) {
        dst[CL_UYVY_U] = u[i];
        dst[CL_UYVY_Y0] = y[2 * i];
        dst[CL_UYVY_V] = v[i];
        dst[CL_UYVY_Y1] = y[2 * i + 1];
    }
}

static inline uint32_t mix_pixel(uint32_t a, uint32_t b, unsigned weight)
{
    const uint32_t outer = 0xff00ff, green = 0x00ff00, half = 0x020202;
    unsigned rest = CL_WEIGHTS - weight;
    uint32_t red_blue = (a & outer) * rest + (b & outer) * weight;
    uint32_t middle = (a & green) * rest + (b & green) * weight;

    return ((red_blue + (half & outer)) / CL_WEIGHTS & outer) |
           ((middle + (half & green)) / CL_WEIGHTS & green) | (a & ~CL_WHITE);
}

static void mix(uint32_t *dst, const uint32_t *a, const uint32_t *b,
                size_t pixels, unsigned weight)
{
    for (size_t i = 0; i < pixels; i++) {
        dst[i] = mix_pixel(a[i], b[i], weight);
    }
}

static void zoom(uint32_t *dst, const uint32_t *line, uint32_t last,
                 uint32_t place, uint32_t step, size_t pixels)
{
    for (size_t i = 0; i < pixels; i++, place += step) {
        uint32_t left = place / CL_ZOOM_ONE;

        dst[i] = left < last
                 ? mix_pixel(line[left], line[left + 1], cl_weight_at(place))
                 : line[last];
    }
}

static void cursor(uint32_t *dst, uint64_t solid, uint64_t select,
                   size_t pixels, const uint32_t colour[2])
{
    for (uint64_t left = solid | select; left; left &= left - 1) {
        unsigned i = ctz64(left);

        if (i >= pixels) {
            break;
        }
        dst[i] = solid >> i & 1 ? colour[select >> i & 1] : dst[i] ^ CL_WHITE;
    }
}

static void expand(uint8_t *dst, const uint8_t *bits, size_t pixels,
                   unsigned depth, uint32_t one, uint32_t zero)
{
    for (size_t i = 0; i < pixels; i++) {
        uint32_t colour = bits[i / 8] >> (i % 8) & 1 ? one : zero;

        for (unsigned byte = 0; byte < depth; byte++, colour >>= 8) {
            *dst++ = colour;
        }
    }
}

static void fill(uint8_t *dst, size_t bytes, uint32_t dword)
{
    for (; bytes >= sizeof(dword); bytes -= sizeof(dword)) {
        stl_le_p(dst, dword);
        dst += sizeof(dword);
    }
    for (; bytes; bytes--, dword >>= 8) {
        *dst++ = dword;
    }
}

static void rop(uint8_t *dst, const uint8_t *source, const uint8_t *pattern,
                const uint8_t *mask, size_t bytes, const CLRopTerms *terms)
{
    size_t i = 0;

    for (; i + sizeof(uint64_t) <= bytes; i += sizeof(uint64_t)) {
        uint64_t d = ldq_he_p(dst + i);
        uint64_t change = d ^ CL_ROP_APPLY(terms->term, d, ldq_he_p(source + i),
                                           ldq_he_p(pattern + i));

        stq_he_p(dst + i, d ^ (mask ? change & ldq_he_p(mask + i) : change));
    }
    for (; i < bytes; i++) {
        uint8_t change = dst[i] ^ CL_ROP_APPLY(terms->term, dst[i], source[i],
                                               pattern[i]);

        dst[i] ^= mask ? change & mask[i] : change;
    }
}

static void rgb565_by_pixman(uint32_t *dst, const uint8_t *src, size_t pixels)
{
    cl_pixman_convert(dst, src, pixels, PIXMAN_r5g6b5, rgb565);
}

static void xrgb8888_by_pixman(uint32_t *dst, const uint8_t *src, size_t pixels)
{
    cl_pixman_convert(dst, src, pixels, PIXMAN_x8r8g8b8, xrgb8888);
}

/* For 5:5:5 and 24 bpp, pixman has only loops that are slower than these. */
#define PLAIN_LOOPS                                                     \
    .index8 = index8, .rgb555 = rgb555, .rgb888 = rgb888, .uyvy = uyvy, \
    .uyvy_smooth = uyvy_smooth, .pack_uyvy = pack_uyvy, .mix = mix,     \
    .zoom = zoom, .cursor = cursor, .expand = expand, .fill = fill,     \
    .rop = rop

const CLKernels cl_kernels_portable = {
    .name = "portable",
    .rgb565 = rgb565,
    .xrgb8888 = xrgb8888,
    PLAIN_LOOPS,
};

const CLKernels cl_kernels_pixman = {
    .name = "pixman",
    .rgb565 = rgb565_by_pixman,
    .xrgb8888 = xrgb8888_by_pixman,
    PLAIN_LOOPS,
};
