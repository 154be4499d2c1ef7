/*
 * Registers that change on the beam: the frame as bands of lines
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_RASTER_H
#define LAGUNA_CARD_RASTER_H

#include "../core/frame.h"
#include "regs.h"

/* From the end of the band before, up to @end. It may have no lines. */
typedef struct CLBand {
    uint32_t end;
    CLFrame frame;
} CLBand;

typedef struct CLBands {
    CLBand *band;
    unsigned count;
    bool races; /* something has changed twice, on different lines */
} CLBands;

#define CL_FRAME_WORDS (sizeof(CLFrame) / sizeof(uint32_t))

/* The guest sees none of this, and a migration stream does not have it. */
typedef struct CLRaster {
    int64_t changed_at;
    bool changed_by_cpu;
    int64_t next_line; /* a change before this time needs no new band */

    CLBands drawing;
    CLBands drawn;
    bool changed[CL_FRAME_WORDS];
    unsigned racing_frames; /* those that raced, less those that did not */
} CLRaster;

extern const CLUnit cl_raster_unit;

/* Whether to show the last frame's bands, and not the @present registers */
bool cl_raster_is_in_force(CLCard *card, const CLFrame *present);

typedef void CLBandFn(void *opaque, const CLFrame *frame, const CLRect *rect);

/* Call @draw for each of those bands, from the top down. */
void cl_raster_replay(CLCard *card, const CLFrame *present, CLBandFn *draw,
                      void *opaque);

#endif
