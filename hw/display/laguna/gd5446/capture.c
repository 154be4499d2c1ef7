/*
 * Storing a field of video, as the GD5446 does
 *
 * Each line is packed down in the buffer that it arrived in.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/bswap.h"
#include "../core/layer.h"
#include "capture.h"

#define ACCUPAK_PIXELS 4

static uint32_t keep_luma(uint8_t *line, uint32_t pixels)
{
    for (uint32_t x = 0; x < pixels; x++) {
        line[x] = line[CL_BUS_PIXEL_BYTES * x + CL_UYVY_Y0];
    }
    return pixels;
}

/* A pair keeps the chroma of its first pixel. */
static uint32_t reduce_yuv(uint8_t *line, uint32_t pixels, unsigned shift)
{
    uint32_t pairs = DIV_ROUND_UP(pixels, 1 << shift) / 2;

    for (uint32_t i = 0; i < pairs; i++) {
        const uint8_t *first = line + (CL_UYVY_PAIR * i << shift);
        uint8_t *out = line + CL_UYVY_PAIR * i;
        uint8_t y1 = first[(CL_BUS_PIXEL_BYTES << shift) + CL_UYVY_Y0];

        memmove(out, first, CL_UYVY_Y1);
        out[CL_UYVY_Y1] = y1;
    }
    return pairs * CL_UYVY_PAIR;
}

static uint32_t reduce_rgb(uint8_t *line, uint32_t pixels, unsigned shift)
{
    uint32_t kept = DIV_ROUND_UP(pixels, 1 << shift);

    for (uint32_t x = 0; x < kept; x++) {
        memmove(line + CL_BUS_PIXEL_BYTES * x,
                line + (CL_BUS_PIXEL_BYTES * x << shift), CL_BUS_PIXEL_BYTES);
    }
    return kept * CL_BUS_PIXEL_BYTES;
}

static uint32_t compress(uint8_t *line, uint32_t pixels)
{
    pixels = QEMU_ALIGN_DOWN(pixels, ACCUPAK_PIXELS);
    for (uint32_t x = 0; x < pixels; x += ACCUPAK_PIXELS) {
        stl_le_p(line + x, cl_accupak_from_uyvy(line + CL_BUS_PIXEL_BYTES * x));
    }
    return pixels;
}

/* Returns the bytes that are left. */
static uint32_t pack(GD5446CaptureFormat format, unsigned shift, uint8_t *line,
                     uint32_t bytes)
{
    uint32_t pixels = bytes / CL_BUS_PIXEL_BYTES;

    switch (format) {
    case GD5446_CAPTURE_YUV:
        return shift ? reduce_yuv(line, pixels, shift) : bytes;
    case GD5446_CAPTURE_RGB:
        return shift ? reduce_rgb(line, pixels, shift) : bytes;
    case GD5446_CAPTURE_ACCUPAK:
        return bytes;
    case GD5446_CAPTURE_TO_ACCUPAK:
        return compress(line, pixels);
    case GD5446_CAPTURE_LUMA:
        return keep_luma(line, pixels);
    default:
        return 0;
    }
}

void gd5446_capture_field(const GD5446Capture *c, const CLVideoField *field,
                          CLVram *vram)
{
    uint8_t bus[CL_PICTURE_MAX_SIZE * CL_BUS_PIXEL_BYTES];
    uint32_t pairs = DIV_ROUND_UP(field->picture->format.width, 2);
    uint32_t skipped = MIN(c->skipped_bytes, pairs * CL_UYVY_PAIR);
    uint32_t line = c->first_line;

    for (uint32_t n = 0; n < c->max_lines && line < cl_video_field_lines(field);
         n++) {
        bool is_video = line >= c->video_line;
        uint32_t bytes;

        cl_picture_read(field->picture, cl_video_field_line(field, line), 0,
                        pairs, bus);
        bytes = pack(is_video ? c->format : GD5446_CAPTURE_LUMA, c->shift_x,
                     bus + skipped, pairs * CL_UYVY_PAIR - skipped);
        cl_vram_write_around(vram, c->address + n * c->line_step, bus + skipped,
                             bytes);
        line += is_video ? 1 << c->shift_y : 1;
    }
    cl_vram_commit(vram);
}
