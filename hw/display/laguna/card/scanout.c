/*
 * From the registers to the frame description, as far as the chips agree
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"
#include "../trace.h"

#define VGA_WRAP         (256 * KiB)
#define NO_LINE_COMPARE  0x3ff
#define PLANAR_COLOURS   16
#define BLANK_WIDTH      640
#define BLANK_HEIGHT     480
#define CHAR_DOTS        8
#define CORE_MAX_LINE    0x3ff

enum { SHIFT_PLANAR, SHIFT_CGA, SHIFT_256_COLOURS };

/* The VGA core takes this vertical total to mean as many rows of text. */
#define CGA_100_ROWS 100

static bool is_text(const CLCard *card)
{
    return !card->crtc.mode.packed &&
           !FIELD_EX8(card->vga.gr[VGA_GFX_MISC], GR06, GRAPHICS);
}

static bool wraps_at_size(const CLCard *card)
{
    return FIELD_EX8(card->vga.cr[A_CR1B], CR1B, WRAP_AT_SIZE);
}

/* The format of a VGA mode; none for text and the CGA's modes. */
static CLPixelFormat vga_format(const CLCard *card)
{
    const VGACommonState *vga = &card->vga;
    unsigned shift = FIELD_EX8(vga->gr[VGA_GFX_MODE], GR05, SHIFT_MODE);
    unsigned dots = card->crtc.mode.char_width;

    if (is_text(card) || ~vga->cr[VGA_CRTC_MODE] & R_CR17_LINEAR_ROWS_MASK) {
        return CL_FORMAT_NONE;
    }
    if (shift == SHIFT_PLANAR && dots % CHAR_DOTS == 0) {
        return CL_FORMAT_PLANAR4;
    }
    return shift >= SHIFT_256_COLOURS && dots == CHAR_DOTS ? CL_FORMAT_INDEX8
                                                           : CL_FORMAT_NONE;
}

static unsigned row_height(const CLCard *card)
{
    return FIELD_EX8(card->vga.cr[VGA_CRTC_MAX_SCAN], CR09, MAX_SCAN) + 1;
}

static uint32_t width(const CLCard *card)
{
    return card->crtc.timing.hdisplay;
}

static uint32_t height(const CLCard *card)
{
    return card->crtc.timing.vdisplay * card->crtc.timing.fields;
}

static bool size_fits(const CLCard *card)
{
    return width(card) <= CL_MAX_WIDTH && height(card) <= CL_MAX_HEIGHT;
}

/* Otherwise the core would leave the last picture up. */
static bool core_draws_text(const CLCard *card)
{
    const uint8_t *cr = card->vga.cr;
    uint32_t lines = extract32(card->crtc.mode.vdisplay, 0, 10) + 1;
    uint32_t rows = cr[VGA_CRTC_V_TOTAL] == CGA_100_ROWS
                    ? CGA_100_ROWS : lines / row_height(card);
    uint32_t cells = rows * (cr[VGA_CRTC_H_DISP] + 1);

    return cells > 1 && cells <= CH_ATTR_SIZE &&
           rows * row_height(card) <= CL_MAX_HEIGHT;
}

/* Why nothing at all reaches the monitor, or NULL */
static const char *black_reason(CLCard *card)
{
    if (FIELD_EX8(card->vga.sr[VGA_SEQ_CLOCK_MODE], SR01, SCREEN_OFF) &&
        !card->screen_forced_on) {
        return "SR1[5] turns the screen off";
    }
    return card->chip->blank_reason(card);
}

const char *cl_scanout_blank_reason(CLCard *card)
{
    const char *reason = black_reason(card);

    if (reason) {
        return reason;
    }
    if (!FIELD_EX8(card->vga.ar_index, ARX, DISPLAY_ON)) {
        return "bit 5 of the attribute index (ARX) is 0";
    }
    if (!size_fits(card)) {
        return "the CRTC's display ends give more than 2048x2048";
    }
    if (is_text(card) && !core_draws_text(card)) {
        return "the CRTC gives a text screen of no possible size";
    }
    return NULL;
}

bool cl_scanout_shows_pixels(CLCard *card)
{
    return card->crtc.mode.packed && !cl_scanout_blank_reason(card);
}

static void decode_blank(CLCard *card, CLScan *scan)
{
    const CLDac *dac = &card->dac;
    bool extra = dac->border == CL_BORDER_BY_MODE
                 ? card->crtc.mode.packed : dac->border == CL_BORDER_EXTRA;
    bool sized = size_fits(card) && !cl_timing_fault(&card->crtc.timing);

    scan->blank = true;
    scan->width = sized ? width(card) : BLANK_WIDTH;
    scan->height = sized ? height(card) : BLANK_HEIGHT;
    if (!black_reason(card) &&
        !FIELD_EX8(card->vga.ar_index, ARX, DISPLAY_ON)) {
        scan->blank_colour = cl_dac_colour(
            extra ? dac->extra[CL_DAC_BORDER]
                  : cl_dac_look_up(dac, card->vga.ar[VGA_ATC_OVERSCAN]),
            card->crtc.mode.packed && dac->eight_bit_border);
    }
}

/* The largest value means none: it has too few bits for the largest modes. */
static uint32_t split_line(const CLCard *card)
{
    const uint8_t *cr = card->vga.cr;
    uint32_t compare = cr[VGA_CRTC_LINE_COMPARE] |
        FIELD_EX8(cr[VGA_CRTC_OVERFLOW], CR07, LINE_COMPARE_8) << 8 |
        FIELD_EX8(cr[VGA_CRTC_MAX_SCAN], CR09, LINE_COMPARE_9) << 9;

    if (compare == NO_LINE_COMPARE) {
        return UINT32_MAX;
    }
    return (compare + 1) * cl_crtc_line_step(card) * card->crtc.timing.fields;
}

static void decode_addressing(CLCard *card, CLScan *scan)
{
    uint8_t cr09 = card->vga.cr[VGA_CRTC_MAX_SCAN];

    scan->width = width(card);
    scan->height = height(card);
    scan->start = card->crtc.shown_start * sizeof(uint32_t);
    if (card->chip->frame_start) {
        scan->start = card->chip->frame_start(card, scan->start);
    }
    scan->pitch = card->crtc.mode.offset * sizeof(uint64_t);
    scan->wrap = wraps_at_size(card) ? card->vram.size : VGA_WRAP;
    scan->row_lines = row_height(card) << FIELD_EX8(cr09, CR09, DOUBLE_SCAN);
    scan->split = split_line(card);
    scan->noise = FIELD_EX8(card->vga.sr[A_SR18], SR18, DATA_GENERATOR);
}

static void decode_sixteen_colours(const CLCard *card, uint32_t *palette)
{
    const uint8_t *ar = card->vga.ar;
    uint8_t page = ar[VGA_ATC_COLOR_PAGE];

    for (unsigned i = 0; i < PLANAR_COLOURS; i++) {
        uint8_t index = ar[i & ar[VGA_ATC_PLANE_ENABLE]] |
                        FIELD_EX8(page, AR14, P76) << 6;

        if (FIELD_EX8(ar[VGA_ATC_MODE], AR10, P54_FROM_AR14)) {
            index = deposit32(index, 4, 2, FIELD_EX8(page, AR14, P54));
        }
        palette[i] = cl_dac_colour(cl_dac_look_up(&card->dac, index), false);
    }
}

static void decode_vga_graphics(const CLCard *card, CLScan *scan)
{
    CLLayer *layer = &scan->graphics;
    unsigned dots = card->vga.ar[VGA_ATC_PEL] % CHAR_DOTS;

    layer->format = vga_format(card);
    layer->doubled = layer->format == CL_FORMAT_INDEX8 ||
                     card->crtc.mode.char_width > CHAR_DOTS;
    scan->pixel_bits = cl_format_bits(layer->format) >> layer->doubled;
    if (layer->format == CL_FORMAT_PLANAR4) {
        layer->pan = dots;
        decode_sixteen_colours(card, layer->palette);
    } else {
        scan->start += dots / 2;
        cl_dac_decode_palette(&card->dac, false, layer->palette);
    }
}

/* Whether the frame uses something that QEMU's VGA core does not know */
static bool is_beyond_core(const CLCard *card, const CLFrame *frame)
{
    const CLCrtc *crtc = &card->crtc;

    return wraps_at_size(card) || frame->cursor.height || frame->scan.noise ||
           frame->scan.start != crtc->shown_start * sizeof(uint32_t) ||
           frame->scan.height != crtc->mode.vdisplay + 1 ||
           crtc->mode.vdisplay > CORE_MAX_LINE ||
           crtc->mode.hdisplay > UINT8_MAX || crtc->mode.offset > UINT8_MAX;
}

static bool decode_picture(CLCard *card, CLFrame *frame)
{
    decode_addressing(card, &frame->scan);
    if (card->chip->decode_cursor) {
        card->chip->decode_cursor(card, frame);
    }
    if (card->crtc.mode.packed) {
        card->chip->decode_frame(card, frame);
    } else if (vga_format(card) && is_beyond_core(card, frame)) {
        decode_vga_graphics(card, &frame->scan);
    } else {
        return false;
    }
    return true;
}

bool cl_scanout_decode(CLCard *card, CLFrame *frame)
{
    memset(frame, 0, sizeof(*frame));
    if (cl_scanout_blank_reason(card)) {
        decode_blank(card, &frame->scan);
        return true;
    }
    return decode_picture(card, frame);
}

/* What would be shown, were the screen not blank */
static const char *peek_picture(CLCard *card, CLFrame *frame)
{
    memset(frame, 0, sizeof(*frame));
    if (decode_picture(card, frame)) {
        return cl_format_name(frame->scan.graphics.format);
    }
    return is_text(card) ? "VGA text" : "VGA graphics";
}

static void scanout_describe(CLCard *card, QDict *facts)
{
    const char *blank = cl_scanout_blank_reason(card);
    g_autofree char *mode = g_strdup_printf("%ux%u", width(card), height(card));
    CLFrame frame;

    qdict_put_str(facts, "mode", mode);
    qdict_put_int(facts, "width", width(card));
    qdict_put_int(facts, "height", height(card));
    qdict_put_str(facts, "format", peek_picture(card, &frame));
    qdict_put_int(facts, "pitch", frame.scan.pitch);
    qdict_put_int(facts, "start-address", frame.scan.start);
    if (!blank && card->crtc.mode.packed && !frame.scan.graphics.format) {
        blank = "the depth and the pixel format do not go together";
    }
    qdict_put_bool(facts, "blank", blank);
    if (blank) {
        qdict_put_str(facts, "blank-because", blank);
    }
}

static void trace_mode(CLCard *card)
{
    const char *blank = cl_scanout_blank_reason(card);
    g_autofree char *mode = NULL;
    CLFrame frame;

    if (blank) {
        mode = g_strdup_printf("blank: %s", blank);
    } else {
        const char *format = peek_picture(card, &frame);

        mode = g_strdup_printf("%ux%u, %s, pitch %u, %.3f MHz, %.2f Hz",
                               width(card), height(card), format,
                               frame.scan.pitch,
                               card->crtc.timing.clock_hz / 1e6,
                               cl_timing_frame_rate(&card->crtc.timing));
    }
    if (card->console.traced_mode != g_str_hash(mode)) {
        card->console.traced_mode = g_str_hash(mode);
        trace_laguna_mode(mode);
    }
}

static void scanout_update(CLCard *card)
{
    if (trace_event_get_state_backends(TRACE_LAGUNA_MODE)) {
        trace_mode(card);
    }
}

const CLUnit cl_scanout_unit = {
    .name = "scanout",
    .update = scanout_update,
    .describe = scanout_describe,
};
