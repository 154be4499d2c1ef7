/*
 * The registers beyond the VGA's: turning them off, saving and restoring them
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "laguna/laguna.h"

typedef struct MmioReg {
    u16 offset;
    u8 size;
    u8 chips;
    u16 off;
} MmioReg;

static const VgaSetting indexed_regs[] ROM_DATA = {
    SET(SR_EXTENDED_MODE, 0),
    SET(CR_TIMING_OVERFLOW, 0),
    COMMON_EXTENSIONS_OFF,
};

/* These make up the picture, and are part of a saved state. */
static const MmioReg picture_regs[] ROM_DATA = {
    { FORMAT, 2, ANY_CHIP, 0 },
    { MISC_CONTROL, 2, ANY_CHIP, 0 },
    { CURSOR_X, 2, ANY_CHIP, 0 },
    { CURSOR_Y, 2, ANY_CHIP, 0 },
    { CURSOR_PRESET, 2, ANY_CHIP, 0 },
    { CURSOR_ADDRESS, 2, ANY_CHIP, 0 },
    { OVERLAY, 1, ANY_CHIP, 0 },
    { COLOR_KEY, 1, ANY_CHIP, 0 },
    { COLOR_KEY_MASK, 1, ANY_CHIP, 0 },
    { X_START_2, 2, ANY_CHIP, 0 },
    { Y_START_2, 2, ANY_CHIP, 0 },
    { X_END_2, 2, ANY_CHIP, 0 },
    { Y_END_2, 2, ANY_CHIP, 0 },
    { START_BLT_2, 1, ANY_CHIP, 0 },
    { DISPLAY_TILING, 2, ANY_CHIP, DISPLAY_TILING_RESET },
    { TILE_CONTROL_5465, 2, GD5465, 0 },
    { CONTROL, 2, ANY_CHIP, CONTROL_LINEAR },
    { TILE_CTRL, 1, ANY_CHIP, 0 },
};

/* These are only ever stopped: most do not read back what was written. */
static const MmioReg activity_regs[] ROM_DATA = {
    { PALETTE_STATE, 1, ANY_CHIP, 0 },
    { MISC_TEST, 2, ANY_CHIP, 0 },
    { START_BLT_1, 1, ANY_CHIP, 0 },
    { START_BLT_3, 1, ANY_CHIP, 0 },
    { MULTI_BUFFER, 1, GD5464 | GD5465, 0 },
    { VPORT_CONTROL, 2, GD5462, VPORT_CONTROL_RESET },
    { VPORT_MODE, 4, GD5464 | GD5465, VPORT_MODE_RESET },
};

typedef struct Saved {
    u16 mmio[ARRAY_SIZE(picture_regs)];
    u8 indexed[ARRAY_SIZE(indexed_regs)];
    u8 extended_display;
} Saved;

_Static_assert(sizeof(Saved) <= sizeof(ChipState), "the state must fit");

static u16 mmio_reg_read(const MmioReg *reg)
{
    if (!laguna_is(ROM_READ(reg->chips))) {
        return 0;
    }
    return mmio_read(ROM_READ(reg->offset), ROM_READ(reg->size));
}

static void mmio_reg_write(const MmioReg *reg, u16 value)
{
    if (laguna_is(ROM_READ(reg->chips))) {
        mmio_write(ROM_READ(reg->offset), ROM_READ(reg->size), value);
    }
}

static void mmio_regs_off(const MmioReg *regs, int count)
{
    for (int i = 0; i < count; i++) {
        mmio_reg_write(&regs[i], ROM_READ(regs[i].off));
    }
}

void chip_reset_extensions(void)
{
    MmioWindow window;

    vga_use_colour_ports();
    vga_set_attribute_index(0);
    vga_apply(indexed_regs, ARRAY_SIZE(indexed_regs));
    laguna_set_extended_display(0);
    laguna_mmio_open(&window);
    mmio_regs_off(activity_regs, ARRAY_SIZE(activity_regs));
    mmio_regs_off(picture_regs, ARRAY_SIZE(picture_regs));
    mmio_close(&window);
}

void chip_save(ChipState *state)
{
    Saved *saved = (Saved *)state;
    MmioWindow window;

    saved->extended_display = !!(config_read(VS_CONTROL) & VS_CONTROL_EXT_DISP);
    vga_save(indexed_regs, ARRAY_SIZE(indexed_regs), saved->indexed);
    laguna_mmio_open(&window);
    for (u32 i = 0; i < ARRAY_SIZE(picture_regs); i++) {
        saved->mmio[i] = mmio_reg_read(&picture_regs[i]);
    }
    mmio_close(&window);
}

/* MMIO goes first, since FORMAT can change only while SR7 is 0. */
void chip_restore(const ChipState *state)
{
    const Saved *saved = (const Saved *)state;
    MmioWindow window;

    laguna_mmio_open(&window);
    for (u32 i = 0; i < ARRAY_SIZE(picture_regs); i++) {
        mmio_reg_write(&picture_regs[i], saved->mmio[i]);
    }
    mmio_close(&window);
    laguna_set_extended_display(saved->extended_display);
    vga_restore(indexed_regs, ARRAY_SIZE(indexed_regs), saved->indexed);
}
