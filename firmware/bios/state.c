/*
 * Saving and restoring the registers, the data area and the colours
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "bios/palette.h"
#include "bios/state.h"
#include "common/chip.h"

#define STATE_BLOCK_BYTES 64

typedef struct Registers {
    ChipState chip;
    VgaRegisters vga;
    u8 sr_index, gr_index, cr_index, ar_index;
    u8 colour_select;
    u8 feature;
} Registers;

typedef struct Range {
    Far first;
    u8 bytes;
} PACKED Range;

#define BDA_RANGE(first, last) \
    { IN_BDA(first), IN_BDA(last) + BDA_SIZE(last) - IN_BDA(first) }

static const Range variables[] ROM_DATA = {
    BDA_RANGE(video_mode, video_pal),
    BDA_RANGE(video_rows, dcc_index),
    BDA_RANGE(video_savetable, video_savetable),
    { BDA_VBE_FLAGS, sizeof(u16) },
    { VECTOR_UPPER_FONT, sizeof(Far) },
    { VECTOR_FONT, sizeof(Far) },
};

static void put_back_indices(const Registers *regs)
{
    outb(regs->sr_index, SR_PORT);
    outb(regs->gr_index, GR_PORT);
    outb(regs->cr_index, vga_crtc_port());
    vga_set_attribute_index(regs->ar_index);
}

static void save_registers(Far to)
{
    Registers regs;

    regs.sr_index = inb(SR_PORT);
    regs.gr_index = inb(GR_PORT);
    regs.cr_index = inb(vga_crtc_port());
    regs.ar_index = vga_attribute_index();
    regs.colour_select = vga_attribute(AR_COLOUR_SELECT);
    regs.feature = inb(FEATURE_READ_PORT);
    vga_store(&regs.vga);
    chip_save(&regs.chip);
    put_back_indices(&regs);
    far_store(to, &regs, sizeof(regs));
}

static void restore_registers(Far from)
{
    Registers regs;

    far_load(&regs, from, sizeof(regs));
    chip_reset_extensions();
    vga_load(&regs.vga);
    chip_restore(&regs.chip);
    /* A latched start needs this write, after all its other bits. */
    vga_write(CR_START_LOW, CR_IN(&regs.vga, CR_START_LOW));
    vga_change_attribute(AR_COLOUR_SELECT, 0xff, regs.colour_select);
    outb(regs.feature, vga_crtc_port() + STATUS1_PORT - CR_PORT);
    put_back_indices(&regs);
}

/* These three return their part's size. */
static u32 transfer_registers(int action, Far buffer)
{
    if (action == STATE_SAVE) {
        save_registers(buffer);
    } else if (action == STATE_RESTORE) {
        restore_registers(buffer);
    }
    return sizeof(Registers);
}

static u32 transfer_data_area(int action, Far buffer)
{
    u32 bytes = 0;

    for (u32 i = 0; i < ARRAY_SIZE(variables); i++) {
        Range range;

        rom_copy(&range, &variables[i], sizeof(range));
        if (action == STATE_SAVE) {
            far_copy(buffer + bytes, range.first, range.bytes);
        } else if (action == STATE_RESTORE) {
            far_copy(range.first, buffer + bytes, range.bytes);
        }
        bytes += range.bytes;
    }
    if (action == STATE_RESTORE) {
        far_change8(IN_BDA(equipment_list_flags), EQUIPMENT_MONO,
                    BDA(video_ctl) & CTL_MONOCHROME ? EQUIPMENT_MONO
                                                    : EQUIPMENT_COLOUR);
    }
    return bytes;
}

/* The write index and the mask come first. */
static u32 transfer_colours(int action, Far buffer)
{
    Far colours = buffer + 2;

    if (action == STATE_SAVE) {
        far_write8(buffer, inb(DAC_INDEX_PORT));
        far_write8(buffer + 1, inb(DAC_MASK_PORT));
        outb(0, DAC_READ_INDEX_PORT);
        for (int i = 0; i < 3 * DAC_ENTRIES; i++) {
            far_write8(colours + i, inb(DAC_DATA_PORT));
        }
    } else if (action == STATE_RESTORE) {
        outb(0, DAC_INDEX_PORT);
        outb(far_read8(buffer + 1), DAC_MASK_PORT);
        for (int i = 0; i < 3 * DAC_ENTRIES; i++) {
            outb(far_read8(colours + i), DAC_DATA_PORT);
        }
    }
    if (action != STATE_SIZE) {
        outb(far_read8(buffer), DAC_INDEX_PORT);
    }
    return 2 + 3 * DAC_ENTRIES;
}

/*
 * The VGA's registers and the extensions make sense only together, so asking
 * for either gets both.
 */
u32 state_transfer(int action, u32 parts, Far buffer)
{
    u32 bytes = 0;

    if (parts & (STATE_VGA | STATE_EXTENSIONS)) {
        bytes += transfer_registers(action, buffer);
    }
    if (parts & STATE_DATA_AREA) {
        bytes += transfer_data_area(action, buffer + bytes);
    }
    if (parts & STATE_COLOURS) {
        bytes += transfer_colours(action, buffer + bytes);
    }
    return DIV_ROUND_UP(bytes, STATE_BLOCK_BYTES);
}
