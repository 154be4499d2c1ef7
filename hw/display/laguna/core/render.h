/*
 * Compose a frame's lines from video memory
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CORE_RENDER_H
#define LAGUNA_CORE_RENDER_H

#include "overlay.h"

typedef struct CLRect {
    uint32_t x0;
    uint32_t y0;
    uint32_t x1;
    uint32_t y1;
} CLRect;

/* Every buffer has the largest size, so that drawing allocates nothing. */
typedef struct CLRenderer {
    const CLKernels *kernels;
    CLLayerScratch scratch;
    uint8_t line[CL_MAX_WIDTH * sizeof(uint32_t)];
    uint8_t picture_line[CL_MAX_WIDTH * CL_BUS_PIXEL_BYTES];
    uint32_t external[CL_MAX_WIDTH];
    CLOverlayScratch overlay;
} CLRenderer;

/* Draw @rect, which lies inside the frame. @stride counts pixels. */
void cl_render(CLRenderer *renderer, const CLFrame *frame, const CLVram *vram,
               const CLRect *rect, uint32_t *image, size_t stride);

/*
 * The frame's first byte, if the frame is nothing but RGB pixels that lie in
 * memory as they are shown. Otherwise NULL.
 */
const uint8_t *cl_render_in_place(const CLFrame *frame, const CLVram *vram);

#endif
