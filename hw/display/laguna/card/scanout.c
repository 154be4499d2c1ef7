/*
 * From the registers to the frame description, as far as the chips agree
 *
 * See sections 4.29 to 4.45 and 9.3 of the GD5446's manual.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "black.h"
#include "card.h"
#include "scanout-border.h"
#include "scanout-vga.h"
#include "../trace.h"

#define VGA_WRAP        (256 * KiB)
#define NO_LINE_COMPARE 0x3ff
#define BLANK_WIDTH     640
#define BLANK_HEIGHT    480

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

static bool display_is_on(const CLCard *card)
{
    return FIELD_EX8(card->vga.ar_index, ARX, DISPLAY_ON);
}

/*
 * A packed mode needs nothing else of CR17. So a driver may never write it, or
 * as Linux's cirrus-qemu does, set only the bits that end the CGA's rows.
 */
static bool crtc_is_stopped(const CLCard *card)
{
    uint8_t cr17 = card->vga.cr[VGA_CRTC_MODE];

    return !FIELD_EX8(cr17, CR17, TIMING_ENABLE) &&
           (cr17 & ~R_CR17_LINEAR_ROWS_MASK || !card->crtc.mode.packed);
}

/* Why nothing at all reaches the monitor, or NULL */
static const char *black_reason(CLCard *card)
{
    if (~card->vga.sr[VGA_SEQ_RESET] & R_SR00_RUNNING_MASK) {
        return "SR0 holds the sequencer in reset";
    }
    return card->chip->blank_reason(card);
}

const char *cl_scanout_blank_reason(CLCard *card)
{
    const char *reason = black_reason(card);

    if (reason) {
        return reason;
    }
    if (!display_is_on(card)) {
        return "bit 5 of the attribute index (ARX) is 0";
    }
    if (crtc_is_stopped(card)) {
        return "CR17[7] stops the CRTC";
    }
    if (!size_fits(card)) {
        return "the CRTC's display ends give more than 2048x2048";
    }
    return NULL;
}

bool cl_scanout_shows_pixels(CLCard *card)
{
    return card->crtc.mode.packed && !cl_scanout_blank_reason(card);
}

static void decode_size(const CLCard *card, CLScan *scan)
{
    scan->dot_shift = FIELD_EX8(card->vga.sr[VGA_SEQ_CLOCK_MODE], SR01,
                                HALF_CLOCK);
    scan->width = width(card) >> scan->dot_shift;
    scan->height = height(card);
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

/* Only packed modes reach the last row of tiles, past the memory's size. */
static uint32_t wrap(const CLCard *card)
{
    if (!FIELD_EX8(card->vga.cr[A_CR1B], CR1B, WRAP_AT_SIZE)) {
        return VGA_WRAP;
    }
    return card->crtc.mode.packed ? card->vram.size : card->vram_mb * MiB;
}

static void decode_addressing(CLCard *card, CLScan *scan)
{
    uint8_t cr09 = card->vga.cr[VGA_CRTC_MAX_SCAN];

    decode_size(card, scan);
    scan->start = card->crtc.shown_start * sizeof(uint32_t);
    if (card->chip->frame_start) {
        scan->start = card->chip->frame_start(card, scan->start);
    }
    scan->pitch = card->crtc.mode.offset * sizeof(uint64_t);
    scan->wrap = wrap(card);
    scan->row_lines = FIELD_EX8(cr09, CR09, MAX_SCAN) + 1;
    /* Interlaced text has only its sync interlaced: the fields are alike. */
    scan->line_shift = FIELD_EX8(cr09, CR09, DOUBLE_SCAN) +
                       (cl_scanout_is_text(card) &&
                        card->crtc.timing.fields > 1);
    scan->preset = FIELD_EX8(card->vga.cr[VGA_CRTC_PRESET_ROW], CR08, ROW_SCAN)
                   << scan->line_shift;
    scan->split = split_line(card);
    scan->noise = FIELD_EX8(card->vga.sr[A_SR18], SR18, DATA_GENERATOR);
}

/* What a line's data depends on, without the palettes and all that follows */
static void decode_fetch(CLCard *card, CLScan *scan, CLTextMarks *marks)
{
    memset(scan, 0, offsetof(CLScan, graphics));
    decode_addressing(card, scan);
    if (card->crtc.mode.packed) {
        scan->graphics.format = card->chip->packed_format(card);
        scan->pixel_bits = cl_format_bits(scan->graphics.format);
        cl_scanout_pan_packed(card, scan);
    } else {
        cl_scanout_decode_vga(card, scan, marks);
    }
}

/* The CRTC counts on through blank lines, and the next lines depend on that. */
static void decode_counters(CLCard *card, CLScan *scan)
{
    CLTextMarks marks;
    CLScan unseen;

    decode_fetch(card, &unseen, &marks);
    scan->start = unseen.start;
    scan->pitch = unseen.pitch;
    scan->preset = unseen.preset;
    scan->row_lines = unseen.row_lines;
    scan->line_shift = unseen.line_shift;
    scan->split = unseen.split;
}

static void decode_blank(CLCard *card, CLScan *scan)
{
    scan->blank = true;
    decode_counters(card, scan);
    if (size_fits(card) && !cl_timing_fault(&card->crtc.timing)) {
        decode_size(card, scan);
        cl_scanout_decode_border(card, scan);
    } else {
        scan->width = BLANK_WIDTH;
        scan->height = BLANK_HEIGHT;
    }
    if (!black_reason(card) && !display_is_on(card)) {
        scan->blank_colour = cl_scanout_border_colour(card);
    } else {
        scan->border.colour = 0;
    }
}

static void decode_picture(CLCard *card, CLFrame *frame)
{
    CLScan *scan = &frame->scan;

    decode_addressing(card, scan);
    cl_scanout_decode_border(card, scan);
    if (card->chip->decode_cursor && !cl_scanout_is_text(card)) {
        card->chip->decode_cursor(card, frame);
    }
    if (card->crtc.mode.packed) {
        card->chip->decode_frame(card, frame);
        cl_scanout_pan_packed(card, scan);
    } else {
        cl_scanout_decode_vga(card, scan, &frame->marks);
        cl_scanout_decode_vga_palette(card, scan);
    }
}

void cl_scanout_decode(CLCard *card, CLFrame *frame)
{
    memset(frame, 0, sizeof(*frame));
    if (cl_scanout_blank_reason(card)) {
        decode_blank(card, &frame->scan);
    } else {
        decode_picture(card, frame);
    }
}

/* Of the memory that is lent to mode 13h, fetch just what this dot shows. */
static void recall_dot(CLCard *card, const CLScan *scan, uint32_t x, uint32_t y)
{
    CLLine line = cl_scan_line(scan, y);
    uint32_t clock = cl_vga_clocks(scan, &line, x, x + 1).start;
    uint32_t count = (clock & -(1u << scan->vga.load_shift)) >>
                     scan->vga.count_shift;

    cl_memory_recall(card, cl_vga_run(scan, &line, count, count + 1).offset);
}

/* Guests poll this, so it decodes no more than it needs. */
static uint8_t attribute_output(CLCard *card, uint32_t x, uint32_t y)
{
    CLTextMarks marks = {};
    CLScan scan;
    uint8_t value;

    decode_fetch(card, &scan, &marks);
    x >>= scan.dot_shift;
    if (card->crtc.mode.packed) {
        return *cl_vram_read_around(&card->vram, cl_scan_line_start(&scan, y) +
                                    x * scan.pixel_bits / 8, 1, scan.wrap,
                                    &value);
    }
    if (card->memory.lent) {
        recall_dot(card, &scan, x, y);
    }
    value = cl_vga_dot(&scan, &marks, &card->vram, x, y);
    return scan.vga.paired ? value : cl_scanout_attribute_colour(card, value);
}

unsigned cl_scanout_diagnostic(CLCard *card, const CLBeamPosition *beam)
{
    static const uint8_t pins[][2] = { { 2, 0 }, { 5, 4 }, { 3, 1 }, { 7, 6 } };
    const uint8_t *ar = card->vga.ar;
    const uint8_t *pin = pins[FIELD_EX8(ar[VGA_ATC_PLANE_ENABLE], AR12,
                                        STATUS_MUX)];
    uint8_t output = ar[VGA_ATC_OVERSCAN];

    if (beam->display && display_is_on(card)) {
        output = attribute_output(card, beam->dot, beam->field +
                                  beam->line * card->crtc.timing.fields);
    }
    return extract8(output, pin[0], 1) << 1 | extract8(output, pin[1], 1);
}

/* What would be shown, were the screen not blank */
static const char *peek_picture(CLCard *card, CLFrame *frame)
{
    memset(frame, 0, sizeof(*frame));
    decode_picture(card, frame);
    if (card->crtc.mode.packed) {
        return cl_format_name(frame->scan.graphics.format);
    }
    return cl_scanout_is_text(card) ? "VGA text" : "VGA graphics";
}

/* A card with no timing is blank for many reasons, but has only this cause. */
static const char *never_set_up_reason(const CLCard *card)
{
    const uint8_t *cr = card->vga.cr;
    const char *rom = card->parent_obj.romfile;

    if (cr[VGA_CRTC_H_TOTAL] || cr[VGA_CRTC_H_DISP] || cr[VGA_CRTC_V_TOTAL] ||
        cr[VGA_CRTC_V_DISP_END]) {
        return NULL;
    }
    return rom && *rom
           ? "no firmware has set the card up; its ROM must suit the model "
             "and the machine's firmware"
           : "no firmware has set the card up; it has no ROM, so a driver must";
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
        qdict_put_str(facts, "blank-because",
                      never_set_up_reason(card) ?: blank);
    } else {
        g_autofree char *black = cl_black_explain(card, &frame);

        if (black) {
            qdict_put_str(facts, "black-because", black);
        }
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

void cl_scanout_trace_mode(CLCard *card)
{
    if (trace_event_get_state_backends(TRACE_LAGUNA_MODE)) {
        trace_mode(card);
    }
}

const CLUnit cl_scanout_unit = {
    .name = "scanout",
    .describe = scanout_describe,
    CL_LINES({ "mode" }, { "blank-because", "the screen is blank" },
             { "black-because", "the picture is black" },
             { "format" }, { "pitch" }, { "start-address", "start address" },
             { "width", .hidden = true }, { "height", .hidden = true },
             { "blank", .hidden = true }),
};
