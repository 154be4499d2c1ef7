/*
 * The GD5446's limits, and the ways to its hidden register and to the monitor
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "gd5446/gd5446.h"

#define DEVICE_ID       0x00b8
#define READS_TO_UNHIDE 4
#define MHZ             1000000

int chip_has_id(u16 device_id)
{
    return device_id == DEVICE_ID;
}

/*
 * These are the fastest clocks of the manual's table 3-2, rounded up. It lacks
 * 32 bpp, which gets as many bytes a second as 24 bpp.
 */
u32 chip_max_clock_hz(int depth)
{
    return MHZ * (depth == PLANAR_DEPTH ? 80 : depth == 8 ? 136 :
                  depth == 32 ? 71 : 95);
}

u32 chip_frame_buffer(void)
{
    return config_read(CONFIG_BAR_0) & ~CONFIG_BAR_FLAGS;
}

/* An access to another of the DAC's ports makes the count start again. */
static void unhide(void)
{
    inb(DAC_INDEX_PORT);
    for (int i = 0; i < READS_TO_UNHIDE; i++) {
        inb(DAC_MASK_PORT);
    }
}

u8 hidden_dac_read(void)
{
    unhide();
    return inb(DAC_MASK_PORT);
}

void hidden_dac_write(u8 value)
{
    unhide();
    outb(value, DAC_MASK_PORT);
}

/* The bus is in an indexed register, and needs no window. */
void chip_ddc_open(MmioWindow *window)
{
}

void chip_ddc_close(const MmioWindow *window)
{
}

/* The register has the two outputs in the order of @lines. */
void chip_ddc_drive(u8 lines)
{
    vga_write(SR_DDC, SR_DDC_ON | lines);
}

u8 chip_ddc_sense(void)
{
    u8 pins = vga_read(SR_DDC);

    return (pins & SR_DDC_CLOCK_IN ? DDC_CLOCK : 0) |
           (pins & SR_DDC_DATA_IN ? DDC_DATA : 0);
}
