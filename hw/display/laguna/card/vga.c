/*
 * The VGA's sequencer, graphics controller and attribute controller
 *
 * See sections 4.5, 4.6, 4.14 to 4.19 and 4.46 to 4.65 of the GD5446's manual.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "card.h"

#define READ_PLANE_MASK 3

static uint32_t latch_get(CLCard *card, const CLReg *reg)
{
    return extract32(card->vga.latch, 8 * card->vga.gr[VGA_GFX_PLANE_READ], 8);
}

static uint32_t toggle_get(CLCard *card, const CLReg *reg)
{
    return FIELD_DP32(0, CR24, DATA_NEXT, card->vga.ar_flip_flop);
}

static uint32_t attribute_index_get(CLCard *card, const CLReg *reg)
{
    return card->vga.ar_index;
}

/* An asynchronous reset of the sequencer forgets the choice of fonts. */
static void reset_written(CLCard *card, const CLRegWrite *write)
{
    if (!FIELD_EX8(write->value, SR00, ASYNCHRONOUS)) {
        card->vga.sr[VGA_SEQ_CHARACTER_MAP] = 0;
    }
}

#define INDEX(name, port, member) \
    name, CL_PORT, port, CL_STORAGE(CLCard, vga.member), .writable = UINT8_MAX
#define SR(digits, bits) CL_VGA_REG(sr, SR, digits, bits)
#define GR(digits, bits) CL_VGA_REG(gr, GR, digits, bits)
#define AR(digits, bits) CL_VGA_REG(ar, AR, digits, bits), .changes = CL_PICTURE
#define COLOUR(digits)   AR(digits, 0x3f)

static const CLReg vga_regs[] = {
    { "MISC", CL_PORT, VGA_MIS_W, .read_offset = VGA_MIS_R,
      CL_STORAGE(CLCard, vga.msr), .any_bits = true,
      .changes = CL_PICTURE | CL_TIMING | CL_MAP,
      CL_FIELDS(CL_FIELD(MISC, COLOUR_PORTS), CL_FIELD(MISC, MEMORY_ENABLE),
                CL_FIELD(MISC, CLOCK), CL_FIELD(MISC, PAGE),
                CL_FIELD_QUIET(MISC, SYNC_POLARITY)) },
    { "FEATURE", CL_PORT, VGA_IS1_RC, .read_offset = VGA_FTC_R,
      CL_STORAGE(CLCard, vga.fcr), .writable = 0x08, .any_bits = true,
      .support = CL_STORED },
    { INDEX("SRX", VGA_SEQ_I, sr_index) },
    { INDEX("GRX", VGA_GFX_I, gr_index) },
    { INDEX("CRX", VGA_CRT_IC, cr_index) },
    { "ARX", CL_PORT, VGA_ATT_IW, CL_STORAGE(CLCard, vga.ar_index),
      .any_bits = true, .changes = CL_PICTURE,
      .picture_bits = R_ARX_DISPLAY_ON_MASK,
      CL_FIELDS(CL_FIELD(ARX, INDEX), CL_FIELD(ARX, DISPLAY_ON)) },

    { SR(00, 0x03), .reset = 0x03, .changes = CL_PICTURE,
      .after_write = reset_written },
    { SR(01, 0), .changes = CL_PICTURE | CL_TIMING,
      CL_FIELDS(CL_FIELD(SR01, EIGHT_DOTS), CL_FIELD(SR01, SHIFT_LOAD),
                CL_FIELD(SR01, HALF_CLOCK), CL_FIELD(SR01, SHIFT_FOUR),
                CL_FIELD(SR01, SCREEN_OFF)) },
    { SR(02, 0x0f), .changes = CL_DATA_PATH },
    { SR(03, 0x3f), .changes = CL_PICTURE },
    { SR(04, 0), .changes = CL_PICTURE | CL_MAP,
      .picture_bits = R_SR04_LARGE_PLANES_MASK,
      CL_FIELDS(CL_FIELD(SR04, LARGE_PLANES), CL_FIELD(SR04, SEQUENTIAL),
                CL_FIELD(SR04, CHAIN_4)) },

    { GR(00, 0x0f) },
    { GR(01, 0x0f), .changes = CL_DATA_PATH },
    { GR(02, 0x0f) },
    { GR(03, 0), .changes = CL_DATA_PATH,
      CL_FIELDS(CL_FIELD(GR03, ROTATE), CL_FIELD(GR03, FUNCTION)) },
    { GR(04, READ_PLANE_MASK) },
    { GR(05, 0), .changes = CL_PICTURE | CL_DATA_PATH,
      .picture_bits = R_GR05_SHIFT_MODE_MASK,
      CL_FIELDS(CL_FIELD(GR05, WRITE_MODE), CL_FIELD(GR05, READ_COMPARE),
                CL_FIELD(GR05, ODD_EVEN), CL_FIELD(GR05, SHIFT_MODE)) },
    { GR(06, 0), .changes = CL_PICTURE | CL_MAP,
      .picture_bits = R_GR06_GRAPHICS_MASK,
      CL_FIELDS(CL_FIELD(GR06, GRAPHICS), CL_FIELD(GR06, CHAIN_ODD_EVEN),
                CL_FIELD(GR06, MEMORY_MAP)) },
    { GR(07, 0x0f) },
    { GR(08, 0xff), .changes = CL_DATA_PATH },

    { COLOUR(00) }, { COLOUR(01) }, { COLOUR(02) }, { COLOUR(03) },
    { COLOUR(04) }, { COLOUR(05) }, { COLOUR(06) }, { COLOUR(07) },
    { COLOUR(08) }, { COLOUR(09) }, { COLOUR(0A) }, { COLOUR(0B) },
    { COLOUR(0C) }, { COLOUR(0D) }, { COLOUR(0E) }, { COLOUR(0F) },
    { AR(10, 0),
      CL_FIELDS(CL_FIELD_QUIET(AR10, GRAPHICS), CL_FIELD(AR10, MONOCHROME),
                CL_FIELD(AR10, LINE_GRAPHICS), CL_FIELD(AR10, BLINK),
                CL_FIELD(AR10, PAN_STOPS_AT_SPLIT), CL_FIELD(AR10, PAIRED_DOTS),
                CL_FIELD(AR10, P54_FROM_AR14)) },
    { AR(11, 0xff) },
    { AR(12, 0),
      CL_FIELDS(CL_FIELD(AR12, PLANES), CL_FIELD(AR12, STATUS_MUX)) },
    { AR(13, 0x0f) },
    { AR(14, 0), CL_FIELDS(CL_FIELD(AR14, P54), CL_FIELD(AR14, P76)) },

    { CL_REG(CL_CR, CR22), .size = 1, .get = latch_get },
    { CL_REG(CL_CR, CR24), .size = 1, .get = toggle_get,
      CL_FIELDS(CL_FIELD_RO(CR24, DATA_NEXT)) },
    { CL_REG(CL_CR, CR26), .size = 1, .get = attribute_index_get },
    {}
};

static void vga_reset(CLCard *card)
{
    /* Without the VGA's ports, no documented register turns the display on. */
    if (!card->is_vga) {
        card->vga.ar_index = R_ARX_DISPLAY_ON_MASK;
    }
}

static bool vga_loaded(CLCard *card, Error **errp)
{
    /* Release 1.0 showed a picture whatever SR0 held. */
    if (card->migration.version == 1) {
        card->vga.sr[VGA_SEQ_RESET] = R_SR00_RUNNING_MASK;
    }
    if (card->vga.ar_flip_flop & ~1) {
        error_setg(errp, "the attribute toggle is neither 0 nor 1");
        return false;
    }
    return true;
}

static const VMStateField vga_state[] = {
    VMSTATE_UINT8(vga.msr, CLCard),
    VMSTATE_UINT8(vga.fcr, CLCard),
    VMSTATE_UINT8(vga.sr_index, CLCard),
    VMSTATE_BUFFER(vga.sr, CLCard),
    VMSTATE_UINT8(vga.gr_index, CLCard),
    VMSTATE_BUFFER(vga.gr, CLCard),
    VMSTATE_UINT8(vga.cr_index, CLCard),
    VMSTATE_BUFFER(vga.cr, CLCard),
    VMSTATE_UINT8(vga.ar_index, CLCard),
    VMSTATE_BUFFER(vga.ar, CLCard),
    VMSTATE_INT32(vga.ar_flip_flop, CLCard),
    VMSTATE_UINT32(vga.latch, CLCard),
    VMSTATE_END_OF_LIST()
};

const CLUnit cl_vga_unit = {
    .name = "vga",
    .regs = vga_regs,
    .state = vga_state,
    .reset = vga_reset,
    .loaded = vga_loaded,
};
