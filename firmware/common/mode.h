/*
 * A picture's layout in memory, and its timing on the monitor
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef COMMON_MODE_H
#define COMMON_MODE_H

#include "platform.h"

#define PLANAR_DEPTH 4

typedef struct Mode {
    u16 width, height;
    u16 pitch; /* in bytes, and at 4 bpp those of one plane */
    u8 depth;  /* 4, 8, 15, 16, 24 or 32 */
} Mode;

/* These are the bits of VBE's timing block. */
enum {
    TIMING_DOUBLE_SCAN = 0x01,
    TIMING_INTERLACED = 0x02,
    TIMING_HSYNC_NEGATIVE = 0x04,
    TIMING_VSYNC_NEGATIVE = 0x08,
};

/* In pixels, and in scan lines of a whole frame, from the first shown */
typedef struct Timing {
    u32 clock_hz;
    u16 hsync_start, hsync_end, htotal;
    u16 vsync_start, vsync_end, vtotal;
    u8 flags;
} Timing;

static inline u32 pixel_bytes(int depth)
{
    return DIV_ROUND_UP(depth, 8);
}

#endif
