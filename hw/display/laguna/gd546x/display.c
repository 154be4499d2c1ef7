/*
 * The video pipeline: pixel formats, the palette's controls and blanking
 *
 * See Video Pipeline Registers 5.1, 5.5, 5.19 and 5.22, Extended I/O Registers
 * 4.29 and 4.37, and System Operation 5.5.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "qobject/qlist.h"
#include "state.h"

enum { DEPTH_8, DEPTH_16, DEPTH_24, DEPTH_32 };

enum {
    PALETTIZED, GREYSCALE, RGB, RGB555, ACCUPAK, YUV422, YUV444, RESERVED,
    FORMATS
};

LagunaPixels laguna_graphics_pixels(const Laguna *l)
{
    uint16_t format = l->display.format;
    bool gamma = FIELD_EX16(format, FORMAT, GRAPHICS_GAMMA);

    if (!laguna_extended_display(l)) {
        return (LagunaPixels) { DEPTH_8, PALETTIZED, gamma };
    }
    return (LagunaPixels) {
        FIELD_EX16(format, FORMAT, GRAPHICS_DEPTH),
        FIELD_EX16(format, FORMAT, GRAPHICS_FORMAT), gamma,
    };
}

LagunaPixels laguna_video_pixels(const Laguna *l)
{
    return (LagunaPixels) {
        FIELD_EX16(l->display.format, FORMAT, VIDEO_DEPTH),
        FIELD_EX16(l->display.format, FORMAT, VIDEO_FORMAT),
        FIELD_EX16(l->display.format, FORMAT, VIDEO_GAMMA),
    };
}

CLPixelFormat laguna_pixel_format(LagunaPixels pixels)
{
    static const CLPixelFormat formats[FORMATS][LAGUNA_DEPTHS] = {
        [PALETTIZED][DEPTH_8] = CL_FORMAT_INDEX8,
        [GREYSCALE][DEPTH_8] = CL_FORMAT_INDEX8,
        [RGB][DEPTH_16] = CL_FORMAT_RGB565,
        [RGB][DEPTH_24] = CL_FORMAT_RGB888,
        [RGB][DEPTH_32] = CL_FORMAT_XRGB8888,
        [RGB555][DEPTH_16] = CL_FORMAT_RGB555,
        [ACCUPAK][DEPTH_8] = CL_FORMAT_ACCUPAK,
        [YUV422][DEPTH_16] = CL_FORMAT_UYVY,
        [YUV444][DEPTH_24] = CL_FORMAT_VUY888,
        [YUV444][DEPTH_32] = CL_FORMAT_XVUY8888,
    };

    return formats[pixels.format][pixels.depth];
}

LagunaPixels laguna_bus_pixels(const Laguna *l)
{
    return (LagunaPixels) {
        DEPTH_16, l->parent_obj.video.bus == CL_BUS_UYVY ? YUV422 : RGB,
        laguna_video_pixels(l).gamma,
    };
}

void laguna_decode_layer(const Laguna *l, LagunaPixels pixels, CLLayer *layer)
{
    const CLDac *dac = &l->parent_obj.dac;
    uint16_t test = l->display.test;

    layer->format = laguna_pixel_format(pixels);
    layer->smooth_chroma = !FIELD_EX16(test, MISC_TEST, NO_INTERPOLATION);
    layer->dither = !FIELD_EX16(test, MISC_TEST, NO_DIFFUSION);
    if (!layer->format) {
        return;
    }
    if (pixels.format == PALETTIZED) {
        cl_dac_decode_palette(dac, pixels.gamma, layer->palette);
    } else if (pixels.gamma) {
        /* For grey, the three tables are a palette as they are. */
        cl_dac_decode_gamma(dac, layer->palette);
        layer->gamma = pixels.format != GREYSCALE;
    } else if (pixels.format == GREYSCALE) {
        for (unsigned i = 0; i < CL_PALETTE_SIZE; i++) {
            layer->palette[i] = cl_rgb(i, i, i);
        }
    }
}

CLPixelFormat laguna_graphics_format(CLCard *card)
{
    return laguna_pixel_format(laguna_graphics_pixels(laguna_of(card)));
}

/* Byte 3 is the low one, and byte 0 is connected to nothing. */
unsigned laguna_signature_byte(CLCard *card)
{
    return 3 - FIELD_EX8(card->vga.sr[A_SR18], SR18, BYTE);
}

static const char *power_down_reason(CLCard *card)
{
    static const char *const dpms[2][2] = {
        { NULL, "DPMS suspend: CR1A[2] stops the vertical sync" },
        { "DPMS standby: CR1A[3] stops the horizontal sync",
          "DPMS off: CR1A[3:2] stop both syncs" },
    };
    uint8_t cr1a = card->vga.cr[A_CR1A];

    if (FIELD_EX8(laguna_of(card)->display.palette_state, PALETTE_STATE,
                  POWER_DOWN)) {
        return "PALETTE_STATE[7] powers the DAC down";
    }
    return dpms[FIELD_EX8(cr1a, CR1A, STATIC_HSYNC)]
               [FIELD_EX8(cr1a, CR1A, STATIC_VSYNC)];
}

const char *laguna_blank_reason(CLCard *card)
{
    return cl_vga_screen_off(&card->vga) ?: power_down_reason(card);
}

static void display_update(CLCard *card)
{
    const LagunaDisplay *p = &laguna_of(card)->display;
    CLDac *dac = &card->dac;

    dac->extra_for_host = dac->extra_for_display =
        FIELD_EX8(p->palette_state, PALETTE_STATE, CURSOR_COLOURS);
    dac->extra_chosen_by = "PALETTE_STATE[3] (B0h)";
    dac->eight_bit_border = FIELD_EX16(p->format, FORMAT, GRAPHICS_GAMMA);
    dac->powered_down_by = power_down_reason(card);
}

static uint32_t palette_state_get(CLCard *card, const CLReg *reg)
{
    uint8_t value = laguna_of(card)->display.palette_state;

    value = FIELD_DP8(value, PALETTE_STATE, COMPONENT,
                      card->dac.last_component);
    return FIELD_DP8(value, PALETTE_STATE, READ_MODE, card->dac.last_was_read);
}

static void format_written(CLCard *card, const CLRegWrite *write)
{
    Laguna *l = laguna_of(card);

    if (laguna_packed_vga(l)) {
        cl_log(card, LOG_GUEST_ERROR, &l->display.logged,
               "FORMAT: it may be written only while SR7[0] is 0");
    } else {
        l->display.logged = 0;
    }
}

static void tlut_written(CLCard *card, const CLRegWrite *write)
{
    if (cl_reg_write_completes(write)) {
        laguna_of(card)->display.tlut[FIELD_EX32(write->value, TLUT_LOAD,
                                                  INDEX)] =
            FIELD_EX32(write->value, TLUT_LOAD, COLOUR);
    }
}

static const CLReg display_regs[] = {
    { LAGUNA_MMIO(TLUT_LOAD, display.tlut_load), .needs = LAGUNA_5464_UP,
      .support = CL_STORED, .after_write = tlut_written,
      CL_FIELDS(CL_FIELD(TLUT_LOAD, COLOUR), CL_FIELD(TLUT_LOAD, INDEX)) },
    { LAGUNA_MMIO(PALETTE_STATE, display.palette_state),
      .changes = CL_PICTURE | CL_DAC, .get = palette_state_get,
      CL_FIELDS(CL_FIELD_RO(PALETTE_STATE, COMPONENT),
                CL_FIELD_RO(PALETTE_STATE, READ_MODE),
                CL_FIELD(PALETTE_STATE, CURSOR_COLOURS),
                CL_FIELD_STORED(PALETTE_STATE, EXTERNAL_DAC),
                CL_FIELD(PALETTE_STATE, POWER_DOWN)) },
    { LAGUNA_MMIO(FORMAT, display.format), .after_write = format_written,
      .changes = CL_PICTURE | CL_TIMING | CL_DAC,
      CL_FIELDS(CL_FIELD(FORMAT, VIDEO_GAMMA), CL_FIELD(FORMAT, VIDEO_FORMAT),
                CL_FIELD(FORMAT, VIDEO_DEPTH), CL_FIELD(FORMAT, GRAPHICS_GAMMA),
                CL_FIELD(FORMAT, GRAPHICS_FORMAT),
                CL_FIELD(FORMAT, GRAPHICS_DEPTH),
                CL_FIELD(FORMAT, DOUBLE_CLOCK)) },
    { LAGUNA_MMIO(MISC_CONTROL, display.misc_control), .changes = CL_PICTURE,
      CL_FIELDS(CL_FIELD(MISC_CONTROL, CURSOR), CL_FIELD(MISC_CONTROL, STEREO),
                CL_FIELD_STORED(MISC_CONTROL, CSYNC)) },
    { LAGUNA_MMIO(MISC_TEST, display.test), .changes = CL_PICTURE | CL_TIMING,
      CL_FIELDS(CL_FIELD_STORED(MISC_TEST, BLOCK_TESTS),
                CL_FIELD_STORED(MISC_TEST, TEXTURE_WRITE),
                CL_FIELD_STORED(MISC_TEST, PC1_SOURCE),
                CL_FIELD(MISC_TEST, NO_LATCHING),
                CL_FIELD(MISC_TEST, NO_INTERPOLATION),
                CL_FIELD_STORED(MISC_TEST, DAC_LINEARITY),
                CL_FIELD(MISC_TEST, NO_DIFFUSION),
                CL_FIELD_STORED(MISC_TEST, CLOCK_TESTS)) },
    { CL_REFINE(SR18),
      CL_FIELDS(CL_SIGNATURE_FIELDS, CL_FIELD(SR18, BYTE)) },
    {}
};

static void display_reset(CLCard *card)
{
    LagunaDisplay *p = &laguna_of(card)->display;

    memset(p->tlut, 0, sizeof(p->tlut));
}

static bool display_loaded(CLCard *card, Error **errp)
{
    CLDac *dac = &card->dac;

    if (card->migration.version == 1) {
        dac->last_component = CLAMP(dac->component, 1, CL_DAC_COMPONENTS) - 1;
    }
    if (dac->last_component >= CL_DAC_COMPONENTS) {
        error_setg(errp, "the palette has no component %u",
                   dac->last_component);
        return false;
    }
    return true;
}

/* Only the 3D engine would read the table, so it shows only here. */
static void display_describe(CLCard *card, QDict *facts)
{
    const Laguna *l = laguna_of(card);
    QList *tlut;

    if (card->crtc.mode.packed &&
        laguna_graphics_pixels(l).format == GREYSCALE) {
        qdict_put_bool(facts, "greyscale", true);
    }
    if (cl_card_has(card, LAGUNA_5464_UP)) {
        tlut = qlist_new();
        for (unsigned i = 0; i < CL_PALETTE_SIZE; i++) {
            qlist_append_int(tlut, l->display.tlut[i]);
        }
        qdict_put(facts, "tlut", tlut);
    }
}

static const VMStateField display_state[] = {
    VMSTATE_UINT8(display.palette_state, Laguna),
    VMSTATE_UINT16(display.format, Laguna),
    VMSTATE_UINT16(display.misc_control, Laguna),
    VMSTATE_UINT16(display.test, Laguna),
    VMSTATE_UINT32(display.tlut_load, Laguna),
    VMSTATE_UINT32_ARRAY(display.tlut, Laguna, CL_PALETTE_SIZE),
    VMSTATE_UINT8_V(parent_obj.dac.last_component, Laguna, 2),
    VMSTATE_END_OF_LIST()
};

const CLUnit laguna_display_unit = {
    .name = "pipeline",
    .regs = display_regs,
    .state = display_state,
    .reset = display_reset,
    .loaded = display_loaded,
    .follows = CL_DAC,
    .update = display_update,
    .describe = display_describe,
    CL_LINES({ "greyscale" }, { "tlut", .hidden = true }),
};
