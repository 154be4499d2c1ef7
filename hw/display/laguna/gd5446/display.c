/*
 * The hidden DAC register, the graphics' format, and power management
 *
 * See sections 8.24, 8.37, 9.3 and 9.10 of the manual.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "state.h"

#define READS_TO_UNHIDE 4
#define COMPONENT_BITS  0x3f

typedef enum DacMode {
    DAC_555 = 0, /* these are the codes of HDR */
    DAC_565 = 1,
    DAC_888 = 5,
    DAC_OFF = 6,
    DAC_OFF_TOO = 7,
    DAC_GREY = 8,
    DAC_332 = 9,
    DAC_DOUBLED = 10,
    DAC_PALETTE = 16,
} DacMode;

/*
 * The manual gives the doubled clock both with bit 7 and without. X.Org leaves
 * HDR at 0 for it, and sets GR18[5].
 */
static DacMode dac_mode(CLCard *card)
{
    uint8_t hdr = gd5446_of(card)->display.hidden_dac;
    DacMode mode = FIELD_EX8(hdr, HDR, ALL_MODES) ? FIELD_EX8(hdr, HDR, MODE)
                                                  : DAC_555;

    if (FIELD_EX8(hdr, HDR, DIRECT) || mode == DAC_DOUBLED) {
        return mode;
    }
    return GR_FIELD(card, GR18, DOUBLE_CLOCK) &&
           SR_FIELD(card, SR07, DEPTH) == GD5446_DEPTH_16 ? DAC_DOUBLED
                                                          : DAC_PALETTE;
}

bool gd5446_clock_doubled(CLCard *card)
{
    return SR_FIELD(card, SR07, PACKED) && dac_mode(card) == DAC_DOUBLED &&
           SR_FIELD(card, SR07, DEPTH) == GD5446_DEPTH_16;
}

bool gd5446_dac_fits_depth(CLCard *card)
{
    unsigned depth = SR_FIELD(card, SR07, DEPTH);

    switch (dac_mode(card)) {
    case DAC_PALETTE:
    case DAC_GREY:
    case DAC_332:
        return depth == GD5446_DEPTH_8;
    case DAC_DOUBLED:
    case DAC_555:
    case DAC_565:
        return depth == GD5446_DEPTH_16;
    case DAC_888:
        return depth == GD5446_DEPTH_24 || depth == GD5446_DEPTH_32;
    default:
        return false;
    }
}

/*
 * SeaVGABIOS writes F0h for plain 5:5:5, and its guests take FFFFh for white.
 * The manual's value for the mix with the palette is D0h.
 */
static CLPixelFormat format_of_words(CLCard *card)
{
    uint8_t hdr = gd5446_of(card)->display.hidden_dac;

    if (dac_mode(card) != DAC_555) {
        return FIELD_EX8(hdr, HDR, MODE) == DAC_565 ? CL_FORMAT_RGB565
                                                    : CL_FORMAT_RGB555;
    }
    return FIELD_EX8(hdr, HDR, MIX) && !FIELD_EX8(hdr, HDR, CLOCKING)
           ? CL_FORMAT_MIX555 : CL_FORMAT_RGB555;
}

/* Where the two disagree, SR7 outranks HDR: OVMF leaves HDR at 0. */
CLPixelFormat gd5446_graphics_format(CLCard *card)
{
    switch (SR_FIELD(card, SR07, DEPTH)) {
    case GD5446_DEPTH_16:
    case GD5446_DEPTH_16_OLD:
        return gd5446_clock_doubled(card) ? CL_FORMAT_INDEX8
                                          : format_of_words(card);
    case GD5446_DEPTH_24:
        return CL_FORMAT_RGB888;
    case GD5446_DEPTH_32:
        return CL_FORMAT_XRGB8888;
    default:
        return CL_FORMAT_INDEX8;
    }
}

static uint32_t rgb332(uint8_t pixel)
{
    /* Repeating a field's bits is a product. */
    return cl_rgb(extract8(pixel, 5, 3) * 0x49 >> 1,
                  extract8(pixel, 2, 3) * 0x49 >> 1,
                  extract8(pixel, 0, 2) * 0x55);
}

static void decode_palette(CLCard *card, uint32_t *palette)
{
    DacMode mode = dac_mode(card);

    if (mode != DAC_GREY && mode != DAC_332) {
        cl_dac_decode_palette(&card->dac, false, palette);
        return;
    }
    for (unsigned i = 0; i < CL_PALETTE_SIZE; i++) {
        palette[i] = mode == DAC_GREY ? cl_rgb(i, i, i) : rgb332(i);
    }
}

void gd5446_decode_graphics(CLCard *card, CLScan *scan)
{
    CLPixelFormat format = gd5446_graphics_format(card);

    scan->graphics.format = format;
    scan->pixel_bits = cl_format_bits(format);
    /* Whatever CR1B[1] says: GRUB leaves it at 0. */
    scan->wrap = card->vram.size;
    if (format == CL_FORMAT_INDEX8 || format == CL_FORMAT_MIX555) {
        decode_palette(card, scan->graphics.palette);
    }
    if (gd5446_of(card)->buffers.graphics_at_0) {
        scan->start = 0;
    }
}

static const char *monitor_power(const CLCard *card)
{
    static const char *const states[2][2] = {
        { "on", "standby" }, { "suspend", "off" },
    };

    return states[GR_FIELD(card, GR0E, STATIC_VSYNC)]
                 [GR_FIELD(card, GR0E, STATIC_HSYNC)];
}

static bool is_powered_down(const CLCard *card)
{
    return GR_FIELD(card, GR0E, POWER_DOWN) ||
           GR_FIELD(card, GR0E, STATIC_CLOCK);
}

const char *gd5446_blank_reason(CLCard *card)
{
    if (cl_vga_screen_off(&card->vga) && !gd5446_of(card)->display.forced_on) {
        return cl_vga_screen_off(&card->vga);
    }
    if (is_powered_down(card)) {
        return "GRE[4:3] powers the chip down";
    }
    if (GR_FIELD(card, GR0E, STATIC_HSYNC) ||
        GR_FIELD(card, GR0E, STATIC_VSYNC)) {
        return "GRE[2:1] stops a sync, and the monitor saves power";
    }
    if (dac_mode(card) == DAC_OFF || dac_mode(card) == DAC_OFF_TOO) {
        return "HDR powers the DAC down";
    }
    return NULL;
}

static uint32_t mask_get(CLCard *card, const CLReg *reg)
{
    const GD5446Display *d = &gd5446_of(card)->display;

    return d->mask_reads == READS_TO_UNHIDE ? d->hidden_dac : card->dac.mask;
}

static void mask_read(CLCard *card, uint32_t lanes)
{
    GD5446Display *d = &gd5446_of(card)->display;

    d->mask_reads = (d->mask_reads + 1) % (READS_TO_UNHIDE + 1);
}

/* Any other of the DAC's ports starts the count again. */
static void other_read(CLCard *card, uint32_t lanes)
{
    gd5446_of(card)->display.mask_reads = 0;
}

static void other_written(CLCard *card, const CLRegWrite *write)
{
    gd5446_of(card)->display.mask_reads = 0;
}

/*
 * SeaVGABIOS starts each extended mode by turning the screen off with SR1[5],
 * ends it by writing HDR, and never turns the screen on again. So from a write
 * to HDR until the next to SR1, that bit does not count.
 */
static void mask_written(CLCard *card, const CLRegWrite *write)
{
    GD5446Display *d = &gd5446_of(card)->display;

    if (d->mask_reads == READS_TO_UNHIDE) {
        d->hidden_dac = write->value;
        d->forced_on = true;
        card->dac.mask = write->old;
    }
    d->mask_reads = 0;
}

static void clocking_written(CLCard *card, const CLRegWrite *write)
{
    gd5446_of(card)->display.forced_on = false;
}

#define OTHER_PORT .after_read = other_read, .after_write = other_written

static const CLReg display_regs[] = {
    { CL_REFINE(SR01), .after_write = clocking_written },
    { CL_REFINE(DAC_MASK), .changes = CL_TIMING, .get = mask_get,
      .after_read = mask_read, .after_write = mask_written },
    { CL_REFINE(DAC_STATE), OTHER_PORT },
    { CL_REFINE(DAC_READ_INDEX), OTHER_PORT },
    { CL_REFINE(DAC_WRITE_INDEX), OTHER_PORT },
    { CL_REFINE(DAC_DATA), .writable = COMPONENT_BITS, OTHER_PORT },
    /* It takes no access itself: the mask's hooks pass them on. */
    { "HDR", CL_PORT, VGA_PEL_MSK, CL_STORAGE(GD5446, display.hidden_dac),
      .read_only = true, .write_only = true,
      CL_FIELDS(CL_FIELD(HDR, MODE), CL_FIELD(HDR, MIX),
                CL_FIELD(HDR, CLOCKING), CL_FIELD(HDR, ALL_MODES),
                CL_FIELD(HDR, DIRECT)) },
    { CL_GR_REG(GR0E), .changes = CL_PICTURE | CL_TIMING | CL_DAC | CL_MAP,
      CL_FIELDS(CL_FIELD_STORED(GR0E, HALVE_DCLK), CL_FIELD(GR0E, STATIC_HSYNC),
                CL_FIELD(GR0E, STATIC_VSYNC), CL_FIELD(GR0E, STATIC_CLOCK),
                CL_FIELD(GR0E, POWER_DOWN), CL_FIELD(GR0E, UNLOCK_GR33)) },
    {}
};

static void display_update(CLCard *card)
{
    card->dac.powered_down_by = is_powered_down(card) ? "GRE[4:3]" : NULL;
}

static void display_reset(CLCard *card)
{
    gd5446_of(card)->display = (GD5446Display) {};
}

static void narrow(uint8_t (*entries)[CL_DAC_COMPONENTS], size_t count)
{
    for (size_t i = 0; i < count * CL_DAC_COMPONENTS; i++) {
        entries[i / CL_DAC_COMPONENTS][i % CL_DAC_COMPONENTS] &= COMPONENT_BITS;
    }
}

/* Format 1 has all eight bits of each colour. */
static bool display_loaded(CLCard *card, Error **errp)
{
    uint8_t mask_reads = gd5446_of(card)->display.mask_reads;

    narrow(card->dac.palette, CL_PALETTE_SIZE);
    narrow(card->dac.extra, CL_DAC_EXTRA);
    narrow(&card->dac.entry, 1);
    if (mask_reads > READS_TO_UNHIDE) {
        error_setg(errp, "the pixel mask cannot have been read %u times",
                   mask_reads);
        return false;
    }
    return true;
}

static void display_describe(CLCard *card, QDict *facts)
{
    qdict_put_str(facts, "monitor-power", monitor_power(card));
    qdict_put_bool(facts, "clock-doubled", gd5446_clock_doubled(card));
}

static const VMStateField display_state[] = {
    VMSTATE_UINT8(display.hidden_dac, GD5446),
    VMSTATE_UINT8(display.mask_reads, GD5446),
    VMSTATE_BOOL(display.forced_on, GD5446),
    VMSTATE_END_OF_LIST()
};

const CLUnit gd5446_display_unit = {
    .name = "display",
    .regs = display_regs,
    .state = display_state,
    .reset = display_reset,
    .follows = CL_DAC,
    .update = display_update,
    .loaded = display_loaded,
    .describe = display_describe,
    CL_LINES({ "clock-doubled", "clock doubled" },
             { "monitor-power", "monitor power" }),
};
