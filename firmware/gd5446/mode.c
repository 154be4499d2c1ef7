/*
 * The GD5446's own part of a mode: the pixel format and the banks' step
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "gd5446/gd5446.h"

static void set_pixel_format(u8 sequencer_depth, u8 hidden_dac)
{
    vga_write(SR_EXTENDED_MODE,
              SR_LINEAR | sequencer_depth | SR_EXTENDED_MODE_PACKED);
    hidden_dac_write(hidden_dac);
}

void chip_set_mode(int depth, int clock_doubled, const Counts *counts)
{
    vga_write(GR_EXTENSIONS, CHIP_ONE_BANK);
    switch (depth) {
    case 8:
        set_pixel_format(clock_doubled ? SR_DEPTH_16 : SR_DEPTH_8,
                         clock_doubled ? HIDDEN_DAC_DOUBLED
                                       : HIDDEN_DAC_PALETTE);
        break;
    case 15:
        set_pixel_format(SR_DEPTH_16, HIDDEN_DAC_555);
        break;
    case 16:
        set_pixel_format(SR_DEPTH_16, HIDDEN_DAC_565);
        break;
    case 24:
        set_pixel_format(SR_DEPTH_24, HIDDEN_DAC_888);
        break;
    case 32:
        set_pixel_format(SR_DEPTH_32, HIDDEN_DAC_888);
        break;
    }
}

int chip_dac_bits(void)
{
    return CHIP_MAX_DAC_BITS;
}

/* The palette has one width. */
void chip_widen_dac(int wide)
{
}
