/*
 * The Laguna's own part of a mode: timing overflow, pixel format and DAC width
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "laguna/laguna.h"

/* The chip takes a new FORMAT only while SR7 is 0. */
static void set_pixel_format(int depth, int clock_doubled)
{
    u16 code = pixel_bytes(depth) - 1;
    u16 kind = depth == 8 ? 0 : depth == 15 ? FORMAT_RGB555 : FORMAT_RGB;
    MmioWindow window;

    laguna_mmio_open(&window);
    mmio_write(FORMAT, sizeof(u16), code << FORMAT_DEPTH_SHIFT | kind |
                                    (clock_doubled ? FORMAT_DOUBLE_CLOCK : 0));
    mmio_write(DISPLAY_TILING, sizeof(u16), DISPLAY_TILING_PACKED);
    mmio_write(CONTROL, sizeof(u16),
               code << CONTROL_DEPTH_SHIFT | CONTROL_LINEAR);
    mmio_close(&window);
    laguna_set_extended_display(1);

    /* This makes the window at A0000h show plain bytes, at any depth. */
    vga_write(SR_EXTENDED_MODE, SR_EXTENDED_MODE_PACKED);
}

void chip_set_mode(int depth, int clock_doubled, const Counts *c)
{
    vga_write(CR_TIMING_OVERFLOW,
              move_bits(c->htotal, 8, 1, 7) | move_bits(c->hlast, 8, 1, 6) |
              move_bits(c->hlast, 8, 1, 5) |
              move_bits(c->hsync_start, 8, 1, 4) |
              move_bits(c->vtotal, 10, 1, 3) | move_bits(c->vlast, 10, 1, 2) |
              move_bits(c->vlast, 10, 1, 1) |
              move_bits(c->vsync_start, 10, 1, 0));
    if (depth != PLANAR_DEPTH) {
        set_pixel_format(depth, clock_doubled);
    }
}

int chip_dac_bits(void)
{
    MmioWindow window;
    u16 format;

    laguna_mmio_open(&window);
    format = mmio_read(FORMAT, sizeof(u16));
    mmio_close(&window);
    return format & FORMAT_WIDE_PALETTE ? CHIP_MAX_DAC_BITS : VGA_DAC_BITS;
}

void chip_widen_dac(int wide)
{
    MmioWindow window;

    vga_write(SR_EXTENDED_MODE, 0);
    laguna_mmio_open(&window);
    mmio_write(FORMAT, sizeof(u16),
               (mmio_read(FORMAT, sizeof(u16)) & ~FORMAT_WIDE_PALETTE) |
               (wide ? FORMAT_WIDE_PALETTE : 0));
    mmio_close(&window);
    vga_write(SR_EXTENDED_MODE, SR_EXTENDED_MODE_PACKED);
}
