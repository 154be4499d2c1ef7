/*
 * The CRT controller: timing, pitch and start address
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef COMMON_CRTC_H
#define COMMON_CRTC_H

#include "common/mode.h"
#include "common/vga.h"

/* A timing as the registers count it, each value with all its bits */
typedef struct Counts {
    u32 htotal, hlast, hblank_end, hsync_start, hsync_end;
    u32 vtotal, vlast, vblank_end, vsync_start, vsync_end;
    u8 flags;
    u8 line_pairs;
} Counts;

/* @character is the number of pixels in one horizontal count. */
int crtc_can_count(const Mode *mode, const Timing *timing, u32 character);
void crtc_count(const Mode *mode, const Timing *timing, u32 character,
                Counts *counts);
void crtc_encode(const Counts *counts, VgaRegisters *regs);
void crtc_extend(const Counts *counts);

/* The start is in the CRTC's addresses, and the offset in pairs of them. */
u32 crtc_offset(void);
void crtc_set_offset(u32 offset);
u32 crtc_start(void);
void crtc_set_start(u32 start);

#endif
