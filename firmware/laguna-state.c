/*
 * The registers beyond the VGA's: turning them off, saving and restoring them
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "laguna-internal.h"

#define STATE_BLOCK_BYTES 64

typedef struct MmioReg {
    u16 offset;
    u8 size;
    u8 chips;
    u16 off;
} MmioReg;

/* With the values that turn them off */
static IndexedReg laguna_indexed_regs[] VAR16 = {
    { SR_PORT, SR_EXTENDED_MODE, 0 },
    { SR_PORT, SR_SIGNATURE_CONTROL, 0 },
    /* The clocks as after a reset; the first two are the VGA's. */
    { SR_PORT, SR_NUMERATOR(0), 0x66 }, { SR_PORT, SR_DENOMINATOR(0), 0x3b },
    { SR_PORT, SR_NUMERATOR(1), 0x5b }, { SR_PORT, SR_DENOMINATOR(1), 0x2f },
    { SR_PORT, SR_NUMERATOR(2), 0x45 }, { SR_PORT, SR_DENOMINATOR(2), 0x30 },
    { SR_PORT, SR_NUMERATOR(3), 0x7e }, { SR_PORT, SR_DENOMINATOR(3), 0x33 },
    { GR_PORT, GR_OFFSET_0, 0 },
    { GR_PORT, GR_OFFSET_1, 0 },
    { GR_PORT, GR_EXTENSIONS, 0 },
    { CR_PORT, CR_INTERLACE_END, 0 },
    { CR_PORT, CR_MISC, 0 },
    { CR_PORT, CR_DISPLAY, 0 },
    { CR_PORT, CR_START_EXTENSION, 0 },
    { CR_PORT, CR_TIMING_OVERFLOW, 0 },
};

/* These make up the picture, and are part of a saved state. */
static MmioReg laguna_picture_regs[] VAR16 = {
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
static MmioReg laguna_activity_regs[] VAR16 = {
    { PALETTE_STATE, 1, ANY_CHIP, 0 },
    { MISC_TEST, 2, ANY_CHIP, 0 },
    { START_BLT_1, 1, ANY_CHIP, 0 },
    { START_BLT_3, 1, ANY_CHIP, 0 },
    { MULTI_BUFFER, 1, GD5464 | GD5465, 0 },
    { VPORT_CONTROL, 2, GD5462, VPORT_CONTROL_RESET },
    { VPORT_MODE, 4, GD5464 | GD5465, VPORT_MODE_RESET },
};

typedef struct SavedExtensions {
    u16 mmio[ARRAY_SIZE(laguna_picture_regs)];
    u8 indexed[ARRAY_SIZE(laguna_indexed_regs)];
    u8 extended_display;
    u8 misc;
} SavedExtensions;

u8 laguna_indexed_read(IndexedReg *reg_g)
{
    u16 port = GET_GLOBAL(reg_g->port);

    outb(GET_GLOBAL(reg_g->index), port);
    return inb(port + 1);
}

void laguna_indexed_write(IndexedReg *reg_g, u8 value)
{
    outw(value << 8 | GET_GLOBAL(reg_g->index), GET_GLOBAL(reg_g->port));
}

static u16 mmio_reg_read(MmioReg *reg_g)
{
    if (!laguna_is(GET_GLOBAL(reg_g->chips))) {
        return 0;
    }
    return laguna_mmio_read(GET_GLOBAL(reg_g->offset), GET_GLOBAL(reg_g->size));
}

static void mmio_reg_write(MmioReg *reg_g, u16 value)
{
    if (laguna_is(GET_GLOBAL(reg_g->chips))) {
        laguna_mmio_write(GET_GLOBAL(reg_g->offset), GET_GLOBAL(reg_g->size),
                          value);
    }
}

static void mmio_regs_off(MmioReg *regs_g, int count)
{
    for (int i = 0; i < count; i++) {
        mmio_reg_write(&regs_g[i], GET_GLOBAL(regs_g[i].off));
    }
}

static u32 vs_control(void)
{
    return pci_config_readl(GET_GLOBAL(VgaBDF), VS_CONTROL);
}

void laguna_set_extended_display(int on)
{
    pci_config_writel(GET_GLOBAL(VgaBDF), VS_CONTROL,
                      (vs_control() & ~VS_CONTROL_EXT_DISP) |
                      (on ? VS_CONTROL_EXT_DISP : 0));
}

/*
 * Leaves a plain VGA, with the CRTC at its colour address. The display is off
 * until the attribute index is next written, which ends a mode set.
 */
void laguna_reset_extensions(void)
{
    MmioWindow window;

    stdvga_misc_mask(0, MISC_COLOUR_PORTS);
    stdvga_attrindex_write(0);
    for (int i = 0; i < ARRAY_SIZE(laguna_indexed_regs); i++) {
        laguna_indexed_write(&laguna_indexed_regs[i],
                             GET_GLOBAL(laguna_indexed_regs[i].value));
    }
    laguna_set_extended_display(0);
    laguna_mmio_open(&window);
    mmio_regs_off(laguna_activity_regs, ARRAY_SIZE(laguna_activity_regs));
    mmio_regs_off(laguna_picture_regs, ARRAY_SIZE(laguna_picture_regs));
    laguna_mmio_close(&window);
}

static void save_extensions(u16 seg, SavedExtensions *saved_far, u8 misc)
{
    u8 sr_index = inb(SR_PORT), gr_index = inb(GR_PORT);
    u8 cr_index = inb(CR_PORT);
    MmioWindow window;

    SET_FARVAR(seg, saved_far->misc, misc);
    SET_FARVAR(seg, saved_far->extended_display,
               !!(vs_control() & VS_CONTROL_EXT_DISP));
    for (int i = 0; i < ARRAY_SIZE(laguna_indexed_regs); i++) {
        SET_FARVAR(seg, saved_far->indexed[i],
                   laguna_indexed_read(&laguna_indexed_regs[i]));
    }
    laguna_mmio_open(&window);
    for (int i = 0; i < ARRAY_SIZE(laguna_picture_regs); i++) {
        SET_FARVAR(seg, saved_far->mmio[i],
                   mmio_reg_read(&laguna_picture_regs[i]));
    }
    laguna_mmio_close(&window);
    outb(sr_index, SR_PORT);
    outb(gr_index, GR_PORT);
    outb(cr_index, CR_PORT);
}

/* MMIO goes first, since FORMAT can change only while SR7 is 0. */
static void restore_extensions(u16 seg, SavedExtensions *saved_far)
{
    MmioWindow window;

    laguna_mmio_open(&window);
    for (int i = 0; i < ARRAY_SIZE(laguna_picture_regs); i++) {
        mmio_reg_write(&laguna_picture_regs[i],
                       GET_FARVAR(seg, saved_far->mmio[i]));
    }
    laguna_mmio_close(&window);
    laguna_set_extended_display(GET_FARVAR(seg, saved_far->extended_display));
    for (int i = 0; i < ARRAY_SIZE(laguna_indexed_regs); i++) {
        laguna_indexed_write(&laguna_indexed_regs[i],
                             GET_FARVAR(seg, saved_far->indexed[i]));
    }
    stdvga_misc_write(GET_FARVAR(seg, saved_far->misc) | MISC_COLOUR_PORTS);
}

/* Or the old start address would be shown with the new pitch for a frame. */
static void restore_vga_unlatched(int cmd, u16 seg, void *data)
{
    u8 cr_misc = stdvga_crtc_read(CR_PORT, CR_MISC);
    u8 cr_index;

    stdvga_crtc_write(CR_PORT, CR_MISC, cr_misc & ~CR_MISC_LATCH_START);
    stdvga_save_restore(cmd, seg, data);
    cr_index = inb(CR_PORT);
    stdvga_crtc_write(CR_PORT, CR_MISC, cr_misc);
    outb(cr_index, CR_PORT);
}

/*
 * The VGA's registers and the extensions make sense only together, so asking
 * for either gets both. The size is in whole blocks, as callers round down.
 */
int laguna_save_restore(int cmd, u16 seg, void *data)
{
    int has_registers = cmd & (SR_HARDWARE | SR_REGISTERS);
    u8 misc = stdvga_misc_read();
    SavedExtensions *saved_far = data;
    u8 *vga_far = (u8 *)(saved_far + 1);
    int size;

    if (has_registers) {
        cmd |= SR_HARDWARE;
    }
    size = stdvga_save_restore(cmd & ~(SR_SAVE | SR_RESTORE), seg, vga_far);

    /* SeaVGABIOS finds the attribute toggle only at the colour address. */
    stdvga_misc_write(misc | MISC_COLOUR_PORTS);
    if (has_registers && cmd & SR_RESTORE) {
        laguna_reset_extensions();
        restore_extensions(seg, saved_far);
        restore_vga_unlatched(cmd, seg, vga_far);
        misc = GET_FARVAR(seg, saved_far->misc);
    } else {
        if (has_registers && cmd & SR_SAVE) {
            save_extensions(seg, saved_far, misc);
        }
        stdvga_save_restore(cmd, seg, vga_far);
    }
    stdvga_misc_write(misc);
    return ALIGN(sizeof(*saved_far) + size, STATE_BLOCK_BYTES);
}
