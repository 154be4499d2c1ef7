/*
 * Convert parts of lines from any pixel format
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/bswap.h"
#include "hw/registerfields.h"
#include "layer.h"

FIELD(ACCUPAK, V, 0, 6)
FIELD(ACCUPAK, U, 6, 6)
FIELD(ACCUPAK, Y0, 12, 5)

static const struct {
    const char *name;
    uint8_t bits;
    uint8_t group; /* pixels that are converted together: a power of two */
} formats[] = {
    [CL_FORMAT_NONE] = { "none", 8, 1 },
    [CL_FORMAT_INDEX8] = { "8 bpp indexed", 8, 1 },
    [CL_FORMAT_MIX555] = { "RGB 5:5:5 mixed with indexed", 16, 1 },
    [CL_FORMAT_RGB555] = { "RGB 5:5:5", 16, 1 },
    [CL_FORMAT_RGB565] = { "RGB 5:6:5", 16, 1 },
    [CL_FORMAT_RGB888] = { "RGB 24 bpp", 24, 1 },
    [CL_FORMAT_XRGB8888] = { "RGB 32 bpp", 32, 1 },
    [CL_FORMAT_UYVY] = { "YUV 4:2:2", 16, 2 },
    [CL_FORMAT_UVYY] = { "YUV 4:2:2 from planes", 16, 2 },
    [CL_FORMAT_VUY888] = { "YUV 4:4:4 24 bpp", 24, 1 },
    [CL_FORMAT_XVUY8888] = { "YUV 4:4:4 32 bpp", 32, 1 },
    [CL_FORMAT_ACCUPAK] = { "AccuPak", 8, 4 },
};

const char *cl_format_name(CLPixelFormat format)
{
    return formats[format].name;
}

unsigned cl_format_bits(CLPixelFormat format)
{
    return formats[format].bits;
}

/* Whole groups of a layer's own pixels */
typedef struct Groups {
    const uint8_t *src;
    uint32_t x;
    uint32_t y;
    uint32_t pixels;
    bool more; /* another group follows, to take chroma from */
} Groups;

static void mix555(uint32_t *dst, const Groups *g, const uint32_t *palette,
                   const CLKernels *kernels)
{
    kernels->rgb555(dst, g->src, g->pixels);
    for (uint32_t i = 0; i < g->pixels; i++) {
        if (g->src[2 * i + 1] & 0x80) {
            dst[i] = palette[g->src[2 * i]];
        }
    }
}

static void yuv444(uint32_t *dst, const Groups *g, unsigned step)
{
    const uint8_t *src = g->src;

    for (uint32_t i = 0; i < g->pixels; i++, src += step) {
        dst[i] = cl_yuv_to_rgb(src[2], src[1], src[0]);
    }
}

static void uyvy(uint32_t *dst, const Groups *g, bool smooth,
                 const CLKernels *kernels)
{
    uint32_t pairs = g->pixels / 2;
    uint32_t smoothed = smooth ? pairs - !g->more : 0;

    if (smoothed) {
        kernels->uyvy_smooth(dst, g->src, smoothed);
    }
    if (smoothed < pairs) {
        kernels->uyvy(dst + 2 * smoothed, g->src + CL_UYVY_PAIR * smoothed,
                      pairs - smoothed);
    }
}

static uint8_t accupak_luma(const CLLayer *layer, uint32_t packet, uint32_t x,
                            uint32_t y)
{
    const unsigned bits = R_ACCUPAK_Y0_LENGTH;
    uint32_t luma = extract32(packet, R_ACCUPAK_Y0_SHIFT + x % 4 * bits, bits);

    if (layer->dither) {
        return luma << (8 - bits) | cl_noise(x, y) >> (24 + bits);
    }
    return cl_widen(luma, bits);
}

/* Chroma is only shifted, so that its middle value stays colourless. */
static uint8_t accupak_chroma(uint32_t packet, unsigned shift)
{
    return extract32(packet, shift, R_ACCUPAK_U_LENGTH) << 2;
}

static void accupak_to_uyvy(uint8_t *dst, const CLLayer *layer, const Groups *g)
{
    uint32_t packets = g->pixels / 4 + g->more;

    for (uint32_t pair = 0; pair < g->pixels / 2 + g->more; pair++) {
        uint32_t next = pair / 2 + (pair % 2 && layer->smooth_chroma);
        uint32_t own = ldl_le_p(g->src + pair / 2 * 4);
        uint32_t other = ldl_le_p(g->src + MIN(next, packets - 1) * 4);
        uint32_t x = g->x + 2 * pair;

        dst[CL_UYVY_U] = cl_mean(accupak_chroma(own, R_ACCUPAK_U_SHIFT),
                                 accupak_chroma(other, R_ACCUPAK_U_SHIFT));
        dst[CL_UYVY_V] = cl_mean(accupak_chroma(own, R_ACCUPAK_V_SHIFT),
                                 accupak_chroma(other, R_ACCUPAK_V_SHIFT));
        dst[CL_UYVY_Y0] = accupak_luma(layer, own, x, g->y);
        dst[CL_UYVY_Y1] = accupak_luma(layer, own, x + 1, g->y);
        dst += CL_UYVY_PAIR;
    }
}

uint32_t cl_accupak_from_uyvy(const uint8_t *uyvy)
{
    const unsigned bits = R_ACCUPAK_Y0_LENGTH, lost = 8 - R_ACCUPAK_U_LENGTH;
    const uint8_t *second = uyvy + CL_UYVY_PAIR;
    uint32_t packet = 0;

    packet = FIELD_DP32(packet, ACCUPAK, U,
                        cl_mean(uyvy[CL_UYVY_U], second[CL_UYVY_U]) >> lost);
    packet = FIELD_DP32(packet, ACCUPAK, V,
                        cl_mean(uyvy[CL_UYVY_V], second[CL_UYVY_V]) >> lost);
    for (unsigned x = 0; x < 4; x++) {
        packet = deposit32(packet, R_ACCUPAK_Y0_SHIFT + x * bits, bits,
                           uyvy[2 * x + CL_UYVY_Y0] >> (8 - bits));
    }
    return packet;
}

static void uvyy_to_uyvy(uint8_t *dst, const Groups *g)
{
    const uint8_t *src = g->src;

    for (uint32_t pair = 0; pair < g->pixels / 2 + g->more; pair++) {
        dst[CL_UYVY_U] = src[CL_UVYY_U];
        dst[CL_UYVY_V] = src[CL_UVYY_V];
        dst[CL_UYVY_Y0] = src[CL_UVYY_Y0];
        dst[CL_UYVY_Y1] = src[CL_UVYY_Y1];
        src += CL_UYVY_PAIR;
        dst += CL_UYVY_PAIR;
    }
}

static void to_uyvy(uint8_t *dst, const CLLayer *layer, const Groups *g)
{
    if (layer->format == CL_FORMAT_ACCUPAK) {
        accupak_to_uyvy(dst, layer, g);
    } else if (layer->format == CL_FORMAT_UVYY) {
        uvyy_to_uyvy(dst, g);
    } else {
        memcpy(dst, g->src, 2 * g->pixels);
    }
}

bool cl_format_is_subsampled(CLPixelFormat format)
{
    return format == CL_FORMAT_UYVY || format == CL_FORMAT_UVYY ||
           format == CL_FORMAT_ACCUPAK;
}

void cl_layer_to_uyvy(const CLLayer *layer, const uint8_t *line, uint32_t y,
                      uint32_t pixels, uint8_t *uyvy)
{
    to_uyvy(uyvy, layer, &(Groups) { .src = line, .y = y, .pixels = pixels });
}

static void convert(uint32_t *dst, const CLLayer *layer, Groups *g,
                    const CLKernels *kernels, CLLayerScratch *scratch)
{
    switch (layer->format) {
    case CL_FORMAT_NONE:
        memset(dst, 0, g->pixels * sizeof(*dst));
        break;
    case CL_FORMAT_INDEX8:
        kernels->index8(dst, g->src, g->pixels, layer->palette);
        break;
    case CL_FORMAT_MIX555:
        mix555(dst, g, layer->palette, kernels);
        break;
    case CL_FORMAT_RGB555:
        kernels->rgb555(dst, g->src, g->pixels);
        break;
    case CL_FORMAT_RGB565:
        kernels->rgb565(dst, g->src, g->pixels);
        break;
    case CL_FORMAT_RGB888:
        kernels->rgb888(dst, g->src, g->pixels);
        break;
    case CL_FORMAT_XRGB8888:
        kernels->xrgb8888(dst, g->src, g->pixels);
        break;
    case CL_FORMAT_VUY888:
    case CL_FORMAT_XVUY8888:
        yuv444(dst, g, formats[layer->format].bits / 8);
        break;
    case CL_FORMAT_ACCUPAK:
    case CL_FORMAT_UVYY:
        to_uyvy(scratch->uyvy, layer, g);
        g->src = scratch->uyvy;
        /* fall through */
    case CL_FORMAT_UYVY:
        uyvy(dst, g, layer->smooth_chroma, kernels);
        break;
    }
}

static void apply_gamma(uint32_t *pixels, uint32_t count, const uint32_t *table)
{
    for (uint32_t i = 0; i < count; i++) {
        uint32_t p = pixels[i];

        pixels[i] = cl_rgb(table[(uint8_t)(p >> 16)] >> 16,
                           table[(uint8_t)(p >> 8)] >> 8, table[(uint8_t)p]);
    }
}

void cl_layer_draw(const CLLayer *layer, const CLSpan *span, uint32_t *dst,
                   const CLKernels *kernels, CLLayerScratch *scratch)
{
    unsigned shift = layer->doubled;
    uint32_t in_group = formats[layer->format].group - 1;
    uint32_t first = span->x0 >> shift & ~in_group;
    uint32_t end = ((span->x1 - 1) >> shift | in_group) + 1;
    uint32_t count = span->x1 - span->x0;
    const uint8_t *src = span->line + first * formats[layer->format].bits / 8;
    Groups groups = {
        .x = first,
        .pixels = end - first,
        .more = end << shift < span->edge,
    };
    bool whole_groups = !shift && groups.pixels == count;

    for (uint32_t row = 0; row <= span->lines_below; row++) {
        uint32_t *out = dst + row * span->stride;

        groups.src = src + row * span->pitch;
        groups.y = span->y + row;
        convert(whole_groups ? out : scratch->pixels, layer, &groups, kernels,
                scratch);
        for (uint32_t i = 0; !whole_groups && i < count; i++) {
            out[i] = scratch->pixels[((span->x0 + i) >> shift) - first];
        }
        if (layer->gamma) {
            apply_gamma(out, count, layer->palette);
        }
    }
}
