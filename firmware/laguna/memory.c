/*
 * Starting the Laguna's memory, and filling it
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "laguna/laguna.h"

#define TILE_BYTES   128
#define ENGINE_POLLS 0x100000

u32 chip_setup(void)
{
    MmioWindow window;
    VgaProbe probe;
    int megabytes;

    vga_use_colour_ports();
    vga_probe_begin(&probe);
    laguna_mmio_open(&window);
    rambus_reset();
    megabytes = rambus_enumerate();
    if (megabytes) {
        rambus_calibrate(megabytes);
        vga_write(SR_MEMORY_SIZE, megabytes - 1);
    }
    mmio_close(&window);
    vga_probe_end(&probe);
    return megabytes * MEGABYTE;
}

/* An idle engine is left with no pitch, which says that it is not set up. */
static int engine_has_finished(void)
{
    if (mmio_read(STATUS, sizeof(u8)) & STATUS_BUSY) {
        return 0;
    }
    mmio_write(TILE_CTRL, sizeof(u8), 0);
    return 1;
}

void chip_fill(u32 first_unit, u32 units, int ones)
{
    MmioWindow window;

    laguna_mmio_open(&window);
    mmio_write(TILE_CTRL, sizeof(u8), FILL_UNIT / TILE_BYTES);
    mmio_write(BITMASK, sizeof(u32), ~0u);
    mmio_write(BGCOLOR, sizeof(u32), ones ? ~0u : 0);
    mmio_write(DRAWDEF, sizeof(u16), DRAWDEF_COPY);
    mmio_write(BLTDEF, sizeof(u16), BLTDEF_SOLID_FILL);
    mmio_write(OP0_RDRAM, sizeof(u32), first_unit << 16);
    mmio_write(BLTEXT_EX, sizeof(u32), units << 16 | FILL_UNIT);
    for (int i = 0; i < ENGINE_POLLS && !engine_has_finished(); i++) {
        mmio_close(&window);
        allow_interrupts();
        laguna_mmio_open(&window);
    }
    mmio_close(&window);
}
