/*
 * Converting a row of RGB pixels with pixman, which knows each host's vectors
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "pixman-row.h"

/* A shorter row is done by the time that pixman has made its two images. */
#define FEWEST_PIXELS 128

typedef uint32_t Quad __attribute__((vector_size(16), aligned(4), may_alias));
#define QUAD_PIXELS (sizeof(Quad) / sizeof(uint32_t))

/* Pixman leaves anything in a byte that its format does not use. */
static void clear_top_bytes(uint32_t *pixels, size_t count)
{
    for (size_t i = 0; i < count; i += QUAD_PIXELS) {
        *(Quad *)(pixels + i) &= CL_WHITE;
    }
}

static void convert(uint32_t *dst, const uint8_t *src, size_t pixels,
                    pixman_format_code_t format)
{
    pixman_image_t *from = pixman_image_create_bits(
        format, pixels, 1, (uint32_t *)src,
        pixels * PIXMAN_FORMAT_BPP(format) / 8);
    pixman_image_t *to = pixman_image_create_bits(
        PIXMAN_x8r8g8b8, pixels, 1, dst, pixels * sizeof(*dst));

    pixman_image_composite32(PIXMAN_OP_SRC, from, NULL, to, 0, 0, 0, 0, 0, 0,
                             pixels, 1);
    pixman_image_unref(from);
    pixman_image_unref(to);
    clear_top_bytes(dst, pixels);
}

void cl_pixman_convert(uint32_t *dst, const uint8_t *src, size_t pixels,
                       pixman_format_code_t format, CLConvertFn *plain)
{
    unsigned bytes = PIXMAN_FORMAT_BPP(format) / 8;
    size_t first = 0, end;

    /* Pixman wants whole dwords, in the host's byte order. */
    while (first < QUAD_PIXELS &&
           !QEMU_PTR_IS_ALIGNED(src + first * bytes, sizeof(uint32_t))) {
        first++;
    }
    if (HOST_BIG_ENDIAN || first == QUAD_PIXELS || pixels < FEWEST_PIXELS) {
        plain(dst, src, pixels);
        return;
    }
    end = first + QEMU_ALIGN_DOWN(pixels - first, QUAD_PIXELS);
    plain(dst, src, first);
    convert(dst + first, src + first * bytes, end - first, format);
    plain(dst + end, src + end * bytes, pixels - end);
}
