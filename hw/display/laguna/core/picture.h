/*
 * A frame of video, and the bytes that a decoder would send for it
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CORE_PICTURE_H
#define LAGUNA_CORE_PICTURE_H

#include "kernels.h"

#define CL_PICTURE_MAX_SIZE 4096
#define CL_BUS_PIXEL_BYTES  2

typedef enum CLFieldOrder {
    CL_PROGRESSIVE,
    CL_TOP_FIELD_FIRST,
    CL_BOTTOM_FIELD_FIRST,
} CLFieldOrder;

/* Planes of samples: Y; then U and V; then alpha, which is ignored */
typedef struct CLVideoFormat {
    uint32_t width;
    uint32_t height;
    uint32_t rate_num; /* frames in rate_den seconds; neither is 0 */
    uint32_t rate_den;
    bool false_rate;   /* the stream gave one that no video has */
    CLFieldOrder order;
    uint8_t planes;
    uint8_t extra_bits; /* past 8; with any, samples are little-endian words */
    uint8_t chroma_shift_x;
    uint8_t chroma_shift_y;
    bool full_range;
    bool padded;       /* the planes lie as in GStreamer's memory */
} CLVideoFormat;

typedef enum CLBusFormat {
    CL_BUS_UYVY,
    CL_BUS_RGB565,
} CLBusFormat;

typedef struct CLPicture {
    CLVideoFormat format;
    CLBusFormat bus;
    const CLKernels *kernels;
    uint8_t *samples;
    size_t allocated;
} CLPicture;

size_t cl_video_frame_bytes(const CLVideoFormat *format);

static inline unsigned cl_video_fields(const CLVideoFormat *format)
{
    return format->order == CL_PROGRESSIVE ? 1 : 2;
}

/* Make room for a frame of @format. The samples are then undefined. */
void cl_picture_reshape(CLPicture *picture, const CLVideoFormat *format);
void cl_picture_free(CLPicture *picture);

void cl_picture_make_grey(CLPicture *picture);

/*
 * Write pairs of pixels of line @y in the bus format. They must lie inside the
 * picture; an odd width counts as one more, and its last pixel comes twice.
 */
void cl_picture_read(const CLPicture *picture, uint32_t y, uint32_t first_pair,
                     uint32_t pairs, uint8_t *out);

#endif
