/*
 * The registers beyond the VGA's: turning them off, saving and restoring them
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "gd5446/gd5446.h"

#define CURSOR_AXES 2

/* These are only ever stopped. Power comes first, and opens GR33. */
static const VgaSetting activity_regs[] ROM_DATA = {
    SET(GR_POWER, GR_POWER_UNLOCK_GR33),
    SET(SR_KEY, SR_KEY_OPEN),
    SET(GR_BLIT_START, GR_BLIT_RESET),
    SET(GR_BLIT_START, 0),
    SET(GR_BLIT_EXTENSIONS, 0),
    SET(CR_CAPTURE_FORMAT, 0),
    SET(CR_CAPTURE_CONTROL, 0),
    SET(CR_VIDEO_CONTROL, 0),
    SET(CR_DOUBLE_BUFFERS, 0),
};

/* These make up the picture, and are part of a saved state. */
static const VgaSetting picture_regs[] ROM_DATA = {
    SET(GR_POWER, 0),
    SET(SR_EXTENDED_MODE, 0),
    SET(SR_CURSOR, 0),
    ONLY_SAVE(SR_CURSOR_PATTERN),
    SET_BITS(SR_CONFIGURATION, SR_CONFIGURATION_MMIO, 0),
    SET_BITS(SR_MCLK, SR_MCLK_AS_VCLK, 0),
    SET_BITS(GR_DRAM, GR_DRAM_DOUBLE_CLOCK, 0),
    COMMON_EXTENSIONS_OFF,
    SET(CR_SYNC_ADJUST, 0),

    ONLY_SAVE(GR_COLOUR_KEY), ONLY_SAVE(GR_COLOUR_KEY_MASK),
    ONLY_SAVE(GR_CHROMA_KEY(0)), ONLY_SAVE(GR_CHROMA_KEY(1)),
    ONLY_SAVE(GR_CHROMA_KEY(2)), ONLY_SAVE(GR_CHROMA_KEY(3)),
    ONLY_SAVE(CR_WINDOW(0)), ONLY_SAVE(CR_WINDOW(1)), ONLY_SAVE(CR_WINDOW(2)),
    ONLY_SAVE(CR_WINDOW(3)), ONLY_SAVE(CR_WINDOW(4)), ONLY_SAVE(CR_WINDOW(5)),
    ONLY_SAVE(CR_WINDOW(6)), ONLY_SAVE(CR_WINDOW(7)), ONLY_SAVE(CR_WINDOW(8)),
    ONLY_SAVE(CR_WINDOW(9)), ONLY_SAVE(CR_WINDOW(10)),
    ONLY_SAVE(CR_WINDOW(11)), ONLY_SAVE(CR_WINDOW(12)),
    ONLY_SAVE(CR_WINDOW_BRIGHTNESS), ONLY_SAVE(CR_WINDOW_ALIGNMENT),
    SET(CR_WINDOW_CONTROL, 0),
};

typedef struct Saved {
    /* The low bits of a position travel in the index, so that is kept too. */
    u16 cursor[CURSOR_AXES];
    u8 indexed[ARRAY_SIZE(picture_regs)];
    u8 hidden_dac;
} Saved;

_Static_assert(sizeof(Saved) <= sizeof(ChipState), "the state must fit");

void chip_reset_extensions(void)
{
    vga_use_colour_ports();
    vga_set_attribute_index(0);
    vga_apply(activity_regs, ARRAY_SIZE(activity_regs));
    vga_apply(picture_regs, ARRAY_SIZE(picture_regs));
    hidden_dac_write(HIDDEN_DAC_PALETTE);
}

void chip_save(ChipState *state)
{
    Saved *saved = (Saved *)state;

    for (int axis = 0; axis < CURSOR_AXES; axis++) {
        u8 high = vga_read(SR_CURSOR_X + axis);

        saved->cursor[axis] = high << 8 | inb(SR_PORT);
    }
    vga_save(picture_regs, ARRAY_SIZE(picture_regs), saved->indexed);
    saved->hidden_dac = hidden_dac_read();
}

void chip_restore(const ChipState *state)
{
    const Saved *saved = (const Saved *)state;

    for (int axis = 0; axis < CURSOR_AXES; axis++) {
        outw(saved->cursor[axis], SR_PORT);
    }
    hidden_dac_write(saved->hidden_dac);
    vga_restore(picture_regs, ARRAY_SIZE(picture_regs), saved->indexed);
}
