/*
 * Sizing the GD5446's memory, and filling it
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "gd5446/gd5446.h"

#define MAX_DOUBLINGS 2 /* of 1 MB */
#define BLIT_POLLS    0x1000000

static void select_megabyte(u32 megabyte)
{
    vga_write(GR_OFFSET_0, megabyte * MEGABYTE >> CHIP_BANK_SHIFT);
}

/* Memory repeats at its size, so a mark put there shows at address 0. */
static int count_doublings(void)
{
    int doublings;

    vga_write(GR_EXTENSIONS, GR_EXTENSIONS_16KB);
    for (doublings = 0; doublings < MAX_DOUBLINGS; doublings++) {
        select_megabyte(0);
        probe_write(0, 0);
        select_megabyte(1 << doublings);
        probe_write(0, 1);
        select_megabyte(0);
        if (probe_read(0)) {
            break;
        }
    }
    return doublings;
}

/* Drivers take the size from SR15, SRF or SRA. */
u32 chip_setup(void)
{
    VgaProbe probe;
    int doublings;
    u8 width;

    vga_use_colour_ports();
    vga_write(SR_KEY, SR_KEY_OPEN);
    vga_write(SR_DRAM, SR_DRAM_64_BITS | SR_DRAM_TWO_BANKS);
    vga_probe_begin(&probe);
    doublings = count_doublings();
    vga_probe_end(&probe);

    width = doublings ? SR_DRAM_64_BITS : SR_DRAM_32_BITS;
    vga_write(SR_DRAM,
              doublings == MAX_DOUBLINGS ? width | SR_DRAM_TWO_BANKS : width);
    vga_write(SR_OLD_MEMORY_SIZE, width);
    vga_write(SR_MEMORY_SIZE, SR_MEMORY_SIZE_1MB + doublings);
    return MEGABYTE << doublings;
}

static void write_bytes(u32 first, int count, u32 value)
{
    for (int i = 0; i < count; i++) {
        vga_write(first + i, value >> 8 * i);
    }
}

/* These raster operations ignore the source, and need no colour. */
void chip_fill(u32 first_unit, u32 units, int ones)
{
    write_bytes(GR_BLIT_WIDTH, 2, FILL_UNIT - 1);
    write_bytes(GR_BLIT_HEIGHT, 2, units - 1);
    write_bytes(GR_BLIT_PITCH, 2, FILL_UNIT);
    write_bytes(GR_BLIT_SOURCE_PITCH, 2, FILL_UNIT);
    write_bytes(GR_BLIT_ADDRESS, 3, first_unit * FILL_UNIT);
    write_bytes(GR_BLIT_SOURCE, 3, first_unit * FILL_UNIT);
    vga_write(GR_BLIT_CLIP, 0);
    vga_write(GR_BLIT_MODE, 0);
    vga_write(GR_BLIT_ROP, ones ? GR_BLIT_ROP_ONES : GR_BLIT_ROP_ZEROS);
    vga_write(GR_BLIT_START, GR_BLIT_GO);
    for (int i = 0; i < BLIT_POLLS; i++) {
        if (!(vga_read(GR_BLIT_START) & GR_BLIT_BUSY)) {
            break;
        }
        allow_interrupts();
    }
}
