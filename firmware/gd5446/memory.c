/*
 * Sizing the GD5446's memory, and filling it
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "gd5446/gd5446.h"

#define MAX_DOUBLINGS 2 /* of 1 MB */
#define BLIT_POLLS    0x1000000
#define BANK_BYTES    (1 << CHIP_BANK_SHIFT)

static void write_bytes(u32 first, int count, u32 value)
{
    for (int i = 0; i < count; i++) {
        vga_write(first + i, value >> 8 * i);
    }
}

/* These raster operations ignore the source, and need no colour. */
static void fill_with_blitter(u32 first_unit, u32 units, int ones)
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

/* Returns where @address then is in the window. */
static u32 select_bank(u32 address)
{
    vga_write(GR_EXTENSIONS, CHIP_ONE_BANK);
    vga_write(GR_OFFSET_0, address / BANK_BYTES);
    return address % BANK_BYTES;
}

static void fill_through_banks(u32 first_unit, u32 units, int ones)
{
    VgaProbe probe;

    vga_probe_begin(&probe);
    for (u32 unit = first_unit; unit < first_unit + units; unit++) {
        probe_fill(select_bank(unit * FILL_UNIT), FILL_UNIT, ones);
    }
    vga_probe_end(&probe);
}

void chip_fill(u32 first_unit, u32 units, int ones)
{
    if (vga_read(GR_NO_BLITTER)) {
        fill_through_banks(first_unit, units, ones);
    } else {
        fill_with_blitter(first_unit, units, ones);
    }
}

/* Memory repeats at its size, so a mark put there shows at address 0. */
static int count_doublings(void)
{
    int doublings;

    for (doublings = 0; doublings < MAX_DOUBLINGS; doublings++) {
        probe_write(select_bank(0), 0);
        probe_write(select_bank(MEGABYTE << doublings), 1);
        if (probe_read(select_bank(0))) {
            break;
        }
    }
    return doublings;
}

/* QEMU can be told to leave the blitter out. */
static int has_blitter(void)
{
    probe_write(select_bank(0), 1);
    fill_with_blitter(0, 1, 0);
    return !probe_read(0);
}

/* Drivers take the size from SR15, SRF or SRA. */
u32 chip_setup(void)
{
    VgaProbe probe;
    int doublings;
    u8 width;

    chip_reset_extensions();
    vga_write(SR_DRAM, SR_DRAM_64_BITS | SR_DRAM_TWO_BANKS);
    vga_probe_begin(&probe);
    doublings = count_doublings();
    vga_write(GR_NO_BLITTER, !has_blitter());
    vga_probe_end(&probe);

    width = doublings ? SR_DRAM_64_BITS : SR_DRAM_32_BITS;
    vga_write(SR_DRAM,
              doublings == MAX_DOUBLINGS ? width | SR_DRAM_TWO_BANKS : width);
    vga_write(SR_OLD_MEMORY_SIZE, width);
    vga_write(SR_MEMORY_SIZE, SR_MEMORY_SIZE_1MB + doublings);
    return MEGABYTE << doublings;
}
