/*
 * A frame of video, and the bytes that a decoder would send for it
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/bswap.h"
#include "picture.h"

/* The steps from black to white, and between the extremes of chroma */
#define LUMA_STEPS   219
#define CHROMA_STEPS 224

#define PADDED_ROW 4

static size_t row_bytes(const CLVideoFormat *f, unsigned shift)
{
    return ROUND_UP(DIV_ROUND_UP(f->width, 1u << shift) << !!f->extra_bits,
                    f->padded ? PADDED_ROW : 1);
}

static uint32_t chroma_height(const CLVideoFormat *f)
{
    return DIV_ROUND_UP(f->height, 1u << f->chroma_shift_y);
}

/* Padded 4:2:0 has whole pairs of lines, and of its fields' chroma rows. */
static size_t luma_bytes(const CLVideoFormat *f)
{
    bool pairs = f->padded && f->chroma_shift_y;

    return row_bytes(f, 0) * ROUND_UP(f->height, pairs ? 2 : 1);
}

static size_t chroma_bytes(const CLVideoFormat *f)
{
    bool pairs = f->padded && f->chroma_shift_y && f->order != CL_PROGRESSIVE;

    return row_bytes(f, f->chroma_shift_x) *
           ROUND_UP(chroma_height(f), pairs ? 2 : 1);
}

size_t cl_video_frame_bytes(const CLVideoFormat *f)
{
    return luma_bytes(f) + chroma_bytes(f) * (f->planes - 1);
}

void cl_picture_reshape(CLPicture *picture, const CLVideoFormat *format)
{
    size_t bytes = cl_video_frame_bytes(format);

    if (bytes != picture->allocated) {
        g_free(picture->samples);
        picture->samples = g_malloc(bytes);
        picture->allocated = bytes;
    }
    picture->format = *format;
    picture->kernels = cl_kernels_best();
}

void cl_picture_free(CLPicture *picture)
{
    g_clear_pointer(&picture->samples, g_free);
    picture->allocated = 0;
}

void cl_picture_make_grey(CLPicture *picture)
{
    unsigned extra_bits = picture->format.extra_bits;

    memset(picture->samples, CL_CHROMA_ZERO, picture->allocated);
    for (size_t i = 0; extra_bits && i < picture->allocated; i += 2) {
        stw_le_p(picture->samples + i, CL_CHROMA_ZERO << extra_bits);
    }
}

/* In interlaced 4:2:0 the chroma rows alternate between the fields too. */
static uint32_t chroma_row(const CLVideoFormat *f, uint32_t y)
{
    if (f->chroma_shift_y && f->order != CL_PROGRESSIVE) {
        uint32_t row = y / 4 * 2 + y % 2;

        return row < chroma_height(f) ? row : row - MIN(row, 2);
    }
    return y >> f->chroma_shift_y;
}

/* A line's samples in each plane. A mono picture has no U or V. */
typedef struct Rows {
    const uint8_t *y;
    const uint8_t *u;
    const uint8_t *v;
} Rows;

static Rows find_rows(const CLPicture *p, uint32_t y)
{
    const CLVideoFormat *f = &p->format;
    Rows rows = { .y = p->samples + y * row_bytes(f, 0) };

    if (f->planes > 1) {
        rows.u = p->samples + luma_bytes(f) +
                 chroma_row(f, y) * row_bytes(f, f->chroma_shift_x);
        rows.v = rows.u + chroma_bytes(f);
    }
    return rows;
}

static uint8_t chroma_of_pair(const CLVideoFormat *f, const uint8_t *row,
                              uint32_t left, uint32_t right)
{
    return row ? cl_mean(row[left >> f->chroma_shift_x],
                         row[right >> f->chroma_shift_x])
               : CL_CHROMA_ZERO;
}

static void pack_rows(const CLPicture *p, const Rows *rows, uint32_t first,
                      uint32_t pairs, uint8_t *out)
{
    const CLVideoFormat *f = &p->format;
    uint32_t done = 0;

    if (rows->u && f->chroma_shift_x == 1) {
        done = MIN(pairs, f->width / 2 - first);
        p->kernels->pack_uyvy(out, rows->y + 2 * first, rows->u + first,
                              rows->v + first, done);
    }
    for (; done < pairs; done++) {
        uint32_t left = 2 * (first + done), right = MIN(left + 1, f->width - 1);
        uint8_t *pair = out + CL_UYVY_PAIR * done;

        pair[CL_UYVY_Y0] = rows->y[left];
        pair[CL_UYVY_Y1] = rows->y[right];
        pair[CL_UYVY_U] = chroma_of_pair(f, rows->u, left, right);
        pair[CL_UYVY_V] = chroma_of_pair(f, rows->v, left, right);
    }
}

/*
 * Round the samples of the first @pixels to bytes. Limited range adds its extra
 * bits as a fraction, while in full range the greatest value is white.
 */
static const uint8_t *narrow(const CLVideoFormat *f, const uint8_t *row,
                             uint32_t pixels, unsigned shift, uint8_t *out)
{
    const unsigned point = 24;
    uint64_t white = f->full_range ? (256u << f->extra_bits) - 1
                                   : 255u << f->extra_bits;
    uint64_t gain = ((uint64_t)UINT8_MAX << point) / white;

    if (!row) {
        return NULL;
    }
    for (uint32_t i = 0; i < DIV_ROUND_UP(pixels, 1u << shift); i++) {
        uint64_t level = lduw_le_p(row + 2 * i) * gain + (1 << point) / 2;

        out[i] = MIN(level >> point, UINT8_MAX);
    }
    return out;
}

static void pack_deep_rows(const CLPicture *p, const Rows *deep, uint32_t first,
                           uint32_t pairs, uint8_t *out)
{
    const CLVideoFormat *f = &p->format;
    uint8_t y[CL_PICTURE_MAX_SIZE], u[sizeof(y)], v[sizeof(y)];
    uint32_t pixels = MIN(2 * (first + pairs), f->width);
    Rows rows = {
        narrow(f, deep->y, pixels, 0, y),
        narrow(f, deep->u, pixels, f->chroma_shift_x, u),
        narrow(f, deep->v, pixels, f->chroma_shift_x, v),
    };

    pack_rows(p, &rows, first, pairs, out);
}

static void limit_range(uint8_t *uyvy, uint32_t pixels)
{
    const int chroma_base = CL_CHROMA_ZERO * (UINT8_MAX - CHROMA_STEPS);

    for (; pixels; pixels--, uyvy += CL_BUS_PIXEL_BYTES) {
        uyvy[CL_UYVY_U] = (uyvy[CL_UYVY_U] * CHROMA_STEPS + chroma_base +
                           UINT8_MAX / 2) / UINT8_MAX;
        uyvy[CL_UYVY_Y0] = (uyvy[CL_UYVY_Y0] * LUMA_STEPS + UINT8_MAX / 2) /
                           UINT8_MAX + CL_LUMA_BLACK;
    }
}

static uint16_t to_rgb565(uint32_t rgb)
{
    return (rgb >> 8 & 0xf800) | (rgb >> 5 & 0x07e0) | (rgb >> 3 & 0x001f);
}

void cl_picture_read(const CLPicture *picture, uint32_t y, uint32_t first_pair,
                     uint32_t pairs, uint8_t *out)
{
    Rows rows = find_rows(picture, y);

    if (picture->format.extra_bits) {
        pack_deep_rows(picture, &rows, first_pair, pairs, out);
    } else {
        pack_rows(picture, &rows, first_pair, pairs, out);
    }
    if (picture->format.full_range) {
        limit_range(out, 2 * pairs);
    }
    if (picture->bus == CL_BUS_RGB565) {
        for (; pairs; pairs--, out += CL_UYVY_PAIR) {
            uint32_t rgb[2];

            cl_kernels_portable.uyvy(rgb, out, 1);
            stw_le_p(out, to_rgb565(rgb[0]));
            stw_le_p(out + CL_BUS_PIXEL_BYTES, to_rgb565(rgb[1]));
        }
    }
}
