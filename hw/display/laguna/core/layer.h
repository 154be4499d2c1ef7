/*
 * Convert parts of lines from any pixel format
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CORE_LAYER_H
#define LAGUNA_CORE_LAYER_H

#include "frame.h"
#include "poison.h"

/* The most pixels that share their bytes: an AccuPak packet */
#define CL_MAX_GROUP 4

enum { CL_UVYY_U, CL_UVYY_V, CL_UVYY_Y1, CL_UVYY_Y0 };

typedef struct CLLayerScratch {
    uint32_t pixels[CL_MAX_WIDTH + CL_MAX_GROUP + CL_GAP];
    uint8_t uyvy[2 * (CL_MAX_WIDTH + CL_MAX_GROUP) + CL_GAP];
} CLLayerScratch;

static inline void cl_layer_poison_gaps(CLLayerScratch *scratch)
{
    CL_POISON_GAP(scratch->pixels);
    CL_POISON_GAP(scratch->uyvy);
}

/* Columns x0 up to x1 of a line, and of any lines below it */
typedef struct CLSpan {
    const uint8_t *line; /* the bytes of column 0 */
    uint32_t y;
    uint32_t x0;
    uint32_t x1;
    uint32_t edge;       /* the layer's data ends at this column */

    uint32_t lines_below;
    uint32_t pitch;      /* bytes from each line to the next */
    size_t stride;       /* pixels from each result to the next */
} CLSpan;

const char *cl_format_name(CLPixelFormat format);
unsigned cl_format_bits(CLPixelFormat format);

/*
 * Write the span's pixels to @dst. The result is the same however a line is
 * cut into spans. The line must be whole groups of pixels.
 */
void cl_layer_draw(const CLLayer *layer, const CLSpan *span, uint32_t *dst,
                   const CLKernels *kernels, CLLayerScratch *scratch);

bool cl_format_is_subsampled(CLPixelFormat format);

/* Rewrite the first @pixels of line @y of such a layer as UYVY. */
void cl_layer_to_uyvy(const CLLayer *layer, const uint8_t *line, uint32_t y,
                      uint32_t pixels, uint8_t *uyvy);

/* Compress two pairs of UYVY pixels into one packet. */
uint32_t cl_accupak_from_uyvy(const uint8_t *uyvy);

/* Repeatable noise for a place */
static inline uint32_t cl_noise(uint32_t x, uint32_t y)
{
    uint32_t n = (x + (y << 16)) * 0x9e3779b1;

    return (n ^ n >> 15) * 0x85ebca77;
}

#endif
