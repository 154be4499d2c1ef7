/*
 * The overlay plane: video from a buffer of its own, zoomed and keyed
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CORE_OVERLAY_H
#define LAGUNA_CORE_OVERLAY_H

#include "layer.h"
#include "vram.h"

typedef struct CLOverlayScratch {
    /* The last even and odd source line, since zooming shows each often */
    uint32_t numbers[2];
    uint32_t lines[2][CL_MAX_WIDTH + CL_GAP];

    uint8_t bytes[2 * CL_MAX_WIDTH + CL_GAP];
    uint8_t uyvy[2 * CL_MAX_WIDTH + CL_GAP];
    uint32_t between[CL_MAX_WIDTH + CL_GAP];
    uint32_t zoomed[CL_MAX_WIDTH + CL_GAP];
    CLLayerScratch layer;
} CLOverlayScratch;

static inline void cl_overlay_poison_gaps(CLOverlayScratch *scratch)
{
    CL_POISON_GAPS(scratch->lines);
    CL_POISON_GAP(scratch->bytes);
    CL_POISON_GAP(scratch->uyvy);
    CL_POISON_GAP(scratch->between);
    CL_POISON_GAP(scratch->zoomed);
    cl_layer_poison_gaps(&scratch->layer);
}

/* Call this before drawing, whenever the frame or the memory may be new. */
static inline void cl_overlay_forget(CLOverlayScratch *scratch)
{
    scratch->numbers[0] = scratch->numbers[1] = UINT32_MAX;
}

/* From the first byte that the overlay reads to the last */
uint64_t cl_overlay_extent(const CLOverlay *overlay);

/* The columns of @span in which the overlay hides all the graphics */
CLRange cl_overlay_hidden(const CLOverlay *overlay, const CLSpan *span);

/* Draw over the graphics of @span. @dst is column 0 of their line. */
void cl_overlay_draw(const CLFrame *frame, const CLVram *vram,
                     const CLSpan *span, uint32_t *dst,
                     const CLKernels *kernels, CLOverlayScratch *scratch);

#endif
