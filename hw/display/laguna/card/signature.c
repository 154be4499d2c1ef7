/*
 * The signature generator, which sums one bit of every pixel of a frame
 *
 * It follows the beam: lines are summed shortly after they are drawn, and
 * before any register changes the picture. So the sum is of the frame that was
 * shown.
 *
 * No manual gives the taps or the seed, so results differ from a real chip's.
 *
 * See sections 8.14 to 8.16 of the GD5446's manual.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "card.h"

#define TAPS 0x1021
#define SEED 0xffff

/* What is summed at a time */
#define STRETCH_NS (500 * SCALE_US)

#define MAX_LINE_SHIFT 2
#define MAX_START      (1ULL << 40)

/* The values of syncs_left */
enum { FINISHING, SUMMING, WAITING };

static bool is_held(const CLCard *card)
{
    return !FIELD_EX8(card->vga.sr[A_SR18], SR18, RUN) ||
           FIELD_EX8(card->vga.sr[A_SR18], SR18, RESET);
}

static uint32_t selected_bit(CLCard *card)
{
    uint8_t sr18 = card->vga.sr[A_SR18];
    unsigned byte = card->chip->signature_byte
                    ? card->chip->signature_byte(card) : 0;

    return CL_WHITE & 1u << (8 * byte + FIELD_EX8(sr18, SR18, BIT));
}

static uint16_t add_line(uint16_t sum, const uint32_t *pixels, uint32_t width,
                         uint32_t bit)
{
    for (uint32_t x = 0; x < width; x++) {
        sum = sum << 1 ^ (-(sum >> 15 ^ !!(pixels[x] & bit)) & TAPS);
    }
    return sum;
}

static void add_lines(CLCard *card, uint32_t end)
{
    CLSignature *s = &card->signature;
    uint32_t line[CL_MAX_WIDTH], bit = selected_bit(card);
    CLFrame frame;
    CLScan *scan = &frame.scan;

    if (s->line >= end) {
        return;
    }
    cl_memory_publish(card);
    cl_scanout_decode(card, &frame);
    if (frame.picture) {
        cl_video_update_picture(&card->video);
    }
    if (!s->line) {
        s->result = SEED;
        s->counting = false;
    } else if (s->counting) {
        cl_scan_continue(scan, &s->above, s->line);
    }
    for (uint32_t y = s->line; y < MIN(end, scan->height); y++) {
        cl_render(&card->console.renderer, &frame, &card->vram,
                  &(CLRect) { 0, y, scan->width, y + 1 }, line, 0);
        s->result = add_line(s->result, line, scan->width << scan->dot_shift,
                             bit);
    }
    s->above = cl_scan_counters(scan, end - 1);
    s->counting = true;
    s->line = end;
}

static uint32_t frame_lines(const CLCard *card)
{
    const CLTiming *t = &card->crtc.beam.timing;

    return t->vdisplay * t->fields;
}

/* Stretches are counted back from the end, which must be met on time. */
static uint32_t end_of_stretch(const CLCard *card)
{
    const CLTiming *t = &card->crtc.beam.timing;
    uint32_t lines = t->fields * (1 + muldiv64(STRETCH_NS, t->clock_hz,
                                               NANOSECONDS_PER_SECOND) /
                                      t->htotal);
    uint32_t next = card->signature.line + 1;

    return next > frame_lines(card) ? UINT32_MAX
                                    : next + (frame_lines(card) - next) % lines;
}

static void signature_picture_changes(CLCard *card)
{
    if (!is_held(card) && card->signature.syncs_left == SUMMING) {
        add_lines(card, cl_crtc_lines_begun(card));
    }
}

static int64_t signature_deadline(CLCard *card)
{
    if (is_held(card)) {
        return CL_NEVER;
    }
    switch (card->signature.syncs_left) {
    case FINISHING:
        return card->now;
    case SUMMING:
        return cl_crtc_time_of_lines(card, end_of_stretch(card));
    default:
        return card->crtc.frame_end;
    }
}

static void signature_advance(CLCard *card)
{
    CLSignature *s = &card->signature;

    if (card->now < signature_deadline(card)) {
        return;
    }
    if (card->now >= card->crtc.frame_end) {
        s->syncs_left -= MIN(cl_crtc_position(card).frames - card->crtc.frames,
                             s->syncs_left);
    } else {
        signature_picture_changes(card);
    }
    if (s->syncs_left == FINISHING) {
        add_lines(card, MAX(frame_lines(card), CL_MAX_HEIGHT));
        card->vga.sr[A_SR18] &= ~R_SR18_RUN_MASK;
        s->syncs_left = WAITING;
        s->line = 0;
    }
}

static void signature_update(CLCard *card)
{
    CLSignature *s = &card->signature;

    if (FIELD_EX8(card->vga.sr[A_SR18], SR18, RESET)) {
        s->result = 0;
    }
    if (is_held(card)) {
        s->syncs_left = WAITING;
        s->line = 0;
    }
}

static bool signature_loaded(CLCard *card, Error **errp)
{
    CLSignature *s = &card->signature;

    if (card->migration.version == 1) {
        s->counting = false;
        s->above = (CLCounters) {};
    }
    if (s->syncs_left > WAITING || s->above.line_shift > MAX_LINE_SHIFT ||
        s->above.line.row_line >= CL_ROW_SCANS << s->above.line_shift ||
        s->above.line.start >= MAX_START) {
        error_setg(errp, "the signature generator is at no possible place");
        return false;
    }
    return true;
}

static void signature_reset(CLCard *card)
{
    card->signature = (CLSignature) {};
}

static uint32_t result_get(CLCard *card, const CLReg *reg)
{
    return extract32(card->signature.result, 8 * (reg->offset - A_SR19), 8);
}

static const CLReg signature_regs[] = {
    { CL_SR_REG(SR18), .timed = true, .changes = CL_PICTURE | CL_SIGNATURE,
      CL_FIELDS(CL_SIGNATURE_FIELDS) },
    { CL_REG(CL_SR, SR19), .size = 1, .timed = true, .get = result_get,
      .support = CL_INFERRED },
    { CL_REG(CL_SR, SR1A), .size = 1, .timed = true, .get = result_get,
      .support = CL_INFERRED },
    {}
};

static const VMStateField signature_state[] = {
    VMSTATE_UINT16(signature.result, CLCard),
    VMSTATE_UINT16(signature.line, CLCard),
    VMSTATE_UINT8(signature.syncs_left, CLCard),
    VMSTATE_BOOL_V(signature.counting, CLCard, 2),
    VMSTATE_UINT64_V(signature.above.line.start, CLCard, 2),
    VMSTATE_UINT32_V(signature.above.line.row_line, CLCard, 2),
    VMSTATE_BOOL_V(signature.above.line.past_split, CLCard, 2),
    VMSTATE_UINT8_V(signature.above.line_shift, CLCard, 2),
    VMSTATE_END_OF_LIST()
};

const CLUnit cl_signature_unit = {
    .name = "signature",
    .regs = signature_regs,
    .state = signature_state,
    .reset = signature_reset,
    .advance = signature_advance,
    .deadline = signature_deadline,
    .picture_changes = signature_picture_changes,
    .follows = CL_SIGNATURE,
    .update = signature_update,
    .loaded = signature_loaded,
};
