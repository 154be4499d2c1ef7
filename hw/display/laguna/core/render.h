/*
 * Compose a frame's lines from video memory
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CORE_RENDER_H
#define LAGUNA_CORE_RENDER_H

#include "overlay.h"
#include "vga-render.h"

/* Every buffer has the largest size, so that drawing allocates nothing. */
typedef struct CLRenderer {
    const CLKernels *kernels;
    CLLayerScratch scratch;
    uint8_t line[CL_MAX_WIDTH * sizeof(uint32_t) + CL_GAP];
    uint8_t picture_line[CL_MAX_WIDTH * CL_BUS_PIXEL_BYTES + CL_GAP];
    uint32_t external[CL_MAX_WIDTH + CL_GAP];
    uint32_t undoubled[CL_MAX_WIDTH + CL_GAP];
    CLOverlayScratch overlay;
    CLVgaScratch vga;
} CLRenderer;

void cl_renderer_init(CLRenderer *renderer);

/*
 * Draw @rect, which counts the dots and lines of the active area. @image is
 * that area, with two pixels for a doubled dot. @stride counts pixels.
 */
void cl_render(CLRenderer *renderer, const CLFrame *frame, const CLVram *vram,
               const CLRect *rect, uint32_t *image, size_t stride);

/* The pixels of the whole picture that show @rect and the border beside it */
CLRect cl_render_place(const CLScan *scan, const CLRect *rect);

static inline CLRect cl_render_size(const CLScan *scan)
{
    return cl_render_place(scan, &(CLRect) { 0, 0, scan->width, scan->height });
}

/* Draw those pixels. @image is the whole picture. */
void cl_render_bordered(CLRenderer *renderer, const CLFrame *frame,
                        const CLVram *vram, const CLRect *rect, uint32_t *image,
                        size_t stride);

/*
 * The frame's first byte, if the frame is nothing but RGB pixels that lie in
 * memory as they are shown. Otherwise NULL.
 */
const uint8_t *cl_render_in_place(const CLFrame *frame, const CLVram *vram);

#endif
