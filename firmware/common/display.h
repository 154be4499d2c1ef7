/*
 * Setting an extended mode
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef COMMON_DISPLAY_H
#define COMMON_DISPLAY_H

#include "common/chip.h"

u32 display_max_clock(const Mode *mode);
/* The pixel clock nearest to @hz that the chip can give @mode */
u32 display_nearest_clock(const Mode *mode, u32 hz);
int display_can_show(const Mode *mode, const Timing *timing);

/*
 * This follows chip_reset_extensions(), and sets all other registers but the
 * DAC's. It turns the display on.
 */
void display_set_mode(const Mode *mode, const Timing *timing);

/* The same in two steps, for a caller that changes some of the VGA's values */
void display_defaults(const Mode *mode, VgaRegisters *regs);
void display_load(const Mode *mode, const Timing *timing, VgaRegisters *regs);

#endif
