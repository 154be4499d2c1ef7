/*
 * The CRT controller: timing, the start address and the vertical interrupt
 *
 * See sections 4.20 to 4.45 and 8.30 to 8.32 of the GD5446's manual.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "units.h"
#include "../trace.h"

/* What the registers lack of the counts that they stand for */
#define HTOTAL_BIAS 5
#define VTOTAL_BIAS 2

#define START_BITS 21

uint32_t cl_crtc_synthesize(uint8_t numerator, uint8_t denominator)
{
    uint32_t divisor = FIELD_EX8(denominator, VCLK, DENOMINATOR)
                       << FIELD_EX8(denominator, VCLK, HALVE);

    if (!divisor) {
        return 0;
    }
    return (CL_REFERENCE_HZ * FIELD_EX8(numerator, VCLK, NUMERATOR) +
            divisor / 2) / divisor;
}

unsigned cl_crtc_line_step(const CLCard *card)
{
    return 1 + FIELD_EX8(card->vga.cr[VGA_CRTC_MODE], CR17, LINE_PAIRS);
}

static void decode_mode(CLCard *card, CLCrtcMode *mode)
{
    const uint8_t *cr = card->vga.cr;
    uint8_t cr07 = cr[VGA_CRTC_OVERFLOW];
    uint8_t sr01 = card->vga.sr[VGA_SEQ_CLOCK_MODE];

    *mode = (CLCrtcMode) {
        .char_width = 8,
        .htotal = cr[VGA_CRTC_H_TOTAL],
        .hdisplay = cr[VGA_CRTC_H_DISP],
        .hblank_start = cr[VGA_CRTC_H_BLANK_START],
        .vtotal = cr[VGA_CRTC_V_TOTAL] | FIELD_EX8(cr07, CR07, VTOTAL_8) << 8 |
                  FIELD_EX8(cr07, CR07, VTOTAL_9) << 9,
        .vdisplay = cr[VGA_CRTC_V_DISP_END] |
                    FIELD_EX8(cr07, CR07, VDISPLAY_8) << 8 |
                    FIELD_EX8(cr07, CR07, VDISPLAY_9) << 9,
        .vblank_start = cr[VGA_CRTC_V_BLANK_START] |
            FIELD_EX8(cr07, CR07, VBLANK_START_8) << 8 |
            FIELD_EX8(cr[VGA_CRTC_MAX_SCAN], CR09, VBLANK_START_9) << 9,
        .vsync_start = cr[VGA_CRTC_V_SYNC_START] |
                       FIELD_EX8(cr07, CR07, VSYNC_START_8) << 8 |
                       FIELD_EX8(cr07, CR07, VSYNC_START_9) << 9,
        .start = cr[VGA_CRTC_START_LO] | cr[VGA_CRTC_START_HI] << 8 |
                 FIELD_EX8(cr[A_CR1B], CR1B, START_16) << 16 |
                 FIELD_EX8(cr[A_CR1B], CR1B, START_17) << 17,
        .offset = cr[VGA_CRTC_OFFSET] |
                  FIELD_EX8(cr[A_CR1B], CR1B, OFFSET_8) << 8,
        .latches = true,
        .interrupts = true,
    };
    card->chip->extend_mode(card, mode);

    if (!mode->packed) {
        mode->char_width = FIELD_EX8(sr01, SR01, EIGHT_DOTS) ? 8 : 9;
    }
    /* At half the clock, each dot is shown as two. */
    mode->char_width <<= FIELD_EX8(sr01, SR01, HALF_CLOCK);
}

/* A period ends when the counter's low @bits next match @end. */
static uint32_t period_length(uint32_t start, uint32_t end, unsigned bits)
{
    return extract32(end - start - 1, 0, bits) + 1;
}

static uint32_t vblank_length(const uint8_t *cr, const CLCrtcMode *mode)
{
    bool extended = cr[A_CR1B] & (R_CR1B_NO_BORDER_MASK |
                                  R_CR1B_LONG_BLANK_END_MASK);
    uint32_t end = cr[VGA_CRTC_V_BLANK_END] |
                   FIELD_EX8(cr[A_CR1A], CR1A, VBLANK_END_8) << 8;
    uint32_t to_total = mode->vtotal + 1 - MIN(mode->vblank_start,
                                               mode->vtotal + 1);

    return MIN(period_length(mode->vblank_start, end, extended ? 10 : 8),
               to_total);
}

static CLTiming decode_timing(const CLCard *card, const CLCrtcMode *mode)
{
    const uint8_t *cr = card->vga.cr;
    unsigned step = cl_crtc_line_step(card);
    uint32_t vsync_end = FIELD_EX8(cr[VGA_CRTC_V_SYNC_END], CR11, VSYNC_END);

    /* Display and blanking change after the line whose count matches. */
    return (CLTiming) {
        .clock_hz = mode->clock_hz,
        .char_width = mode->char_width,
        .htotal = (mode->htotal + HTOTAL_BIAS) * mode->char_width,
        .hdisplay = (mode->hdisplay + 1) * mode->char_width,
        .vtotal = (mode->vtotal + VTOTAL_BIAS) * step,
        .vdisplay = (mode->vdisplay + 1) * step,
        .vblank_start = (mode->vblank_start + 1) * step,
        .vblank_lines = vblank_length(cr, mode) * step,
        .vsync_start = mode->vsync_start * step,
        .vsync_lines = period_length(mode->vsync_start, vsync_end,
                                     R_CR11_VSYNC_END_LENGTH) * step,
        .fields = 1 + FIELD_EX8(cr[A_CR1A], CR1A, INTERLACE),
        .odd_field_dots = cr[A_CR19] * mode->char_width,
    };
}

CLBeamPosition cl_crtc_position(const CLCard *card)
{
    return cl_beam_position(&card->crtc.beam, card->now);
}

uint32_t cl_crtc_lines_begun(const CLCard *card)
{
    const CLTiming *t = &card->crtc.beam.timing;
    CLBeamPosition beam = cl_crtc_position(card);

    if (beam.field + 1 < t->fields || beam.line >= t->vsync_start) {
        return 0;
    }
    return MIN(beam.line + !!beam.dot, t->vdisplay) * t->fields;
}

int64_t cl_crtc_time_of_lines(const CLCard *card, uint32_t lines)
{
    const CLTiming *t = &card->crtc.beam.timing;
    uint32_t last = (MAX(lines, 1) - 1) / t->fields;

    if (last >= MIN(t->vdisplay, t->vsync_start) ||
        card->now >= card->crtc.frame_end) {
        return card->crtc.frame_end;
    }
    return cl_beam_time_before_end(&card->crtc.beam, card->now,
                                   (t->vsync_start - last) * t->htotal - 1);
}

static bool irq_armed(const CLCard *card)
{
    return FIELD_EX8(card->vga.cr[VGA_CRTC_V_SYNC_END], CR11, IRQ_ARM);
}

static bool irq_enabled(const CLCard *card)
{
    return !FIELD_EX8(card->vga.cr[VGA_CRTC_V_SYNC_END], CR11, IRQ_DISABLE);
}

void cl_crtc_raise_irq(CLCard *card)
{
    if (irq_armed(card) && !card->crtc.irq_pending) {
        card->crtc.irq_pending = !irq_enabled(card) ||
                                 !cl_faults_drop_irq(&card->faults);
    }
}

bool cl_crtc_irq_level(const CLCard *card)
{
    return card->crtc.irq_pending && irq_enabled(card);
}

static void load_start(CLCrtc *crtc)
{
    crtc->start_pending = false;
    crtc->shown_start = crtc->mode.start;
}

/* With CR1A[1], the start address waits until its low byte has been written. */
bool cl_crtc_flip_is_pending(const CLCard *card)
{
    const CLCrtc *crtc = &card->crtc;

    return FIELD_EX8(card->vga.cr[A_CR1A], CR1A, LATCH_START)
           ? crtc->start_pending : crtc->shown_start != crtc->mode.start;
}

static void crtc_frame_end(CLCard *card, uint64_t frames)
{
    CLCrtc *crtc = &card->crtc;

    if (cl_crtc_flip_is_pending(card)) {
        trace_laguna_flip("start address", crtc->mode.start * sizeof(uint32_t));
        load_start(crtc);
    }
    crtc->start_pending = false;
    if (crtc->mode.interrupts) {
        cl_crtc_raise_irq(card);
    }
}

static void crtc_advance(CLCard *card)
{
    CLCrtc *crtc = &card->crtc;
    uint64_t frames;

    if (card->now >= crtc->frame_end) {
        frames = cl_crtc_position(card).frames - crtc->frames;
        crtc->frames += frames;
        crtc->frame_end = cl_beam_next_frame_end(&crtc->beam, card->now);
        CL_CALL_UNITS(card, frame_end, frames);
    }
}

static int64_t crtc_deadline(CLCard *card)
{
    const CLCrtc *crtc = &card->crtc;

    return irq_armed(card) && irq_enabled(card) && !crtc->irq_pending &&
           crtc->mode.interrupts ? crtc->frame_end : CL_NEVER;
}

static void crtc_update(CLCard *card)
{
    CLCrtc *crtc = &card->crtc;

    decode_mode(card, &crtc->mode);
    crtc->timing = decode_timing(card, &crtc->mode);
    cl_beam_retime(&crtc->beam, &crtc->timing, card->now);
    cl_beam_halt(&crtc->beam, crtc->mode.halted, card->now);
    if (!crtc->mode.latches) {
        load_start(crtc);
    }
    crtc->irq_pending &= irq_armed(card);

    /* A stream may bring frames that the other side had not yet looked at. */
    crtc->frame_end = cl_crtc_position(card).frames != crtc->frames
                      ? card->now
                      : cl_beam_next_frame_end(&crtc->beam, card->now);
}

static void crtc_reset(CLCard *card)
{
    card->crtc = (CLCrtc) {};
    cl_beam_reset(&card->crtc.beam, card->now);
}

static void locked_written(CLCard *card, const CLRegWrite *write)
{
    uint32_t open = write->reg->offset == VGA_CRTC_OVERFLOW
                    ? R_CR07_LINE_COMPARE_8_MASK : 0;

    if (FIELD_EX8(card->vga.cr[VGA_CRTC_V_SYNC_END], CR11, LOCK)) {
        cl_reg_store(card, write->reg,
                     (write->old & ~open) | (write->value & open));
    }
}

void cl_crtc_latched_written(CLCard *card, const CLRegWrite *write)
{
    if (!card->crtc.mode.latches) {
        cl_card_picture_changes(card);
    }
}

static void start_low_written(CLCard *card, const CLRegWrite *write)
{
    cl_crtc_latched_written(card, write);
    card->crtc.start_pending = true;
}

#define CR(digits) CL_VGA_REG(cr, CR, digits, UINT8_MAX)
#define SHOWS      .changes = CL_PICTURE
#define TIMES      .changes = CL_PICTURE | CL_TIMING
#define LOCKED     TIMES, .after_write = locked_written

static const CLReg crtc_regs[] = {
    { CR(00), LOCKED },
    { CR(01), LOCKED },
    { CR(02), LOCKED },
    { CR(03), LOCKED,
      CL_FIELDS(CL_FIELD(CR03, HBLANK_END), CL_FIELD_STORED(CR03, DISPLAY_SKEW),
                CL_FIELD_QUIET(CR03, COMPATIBLE_READ)) },
    { CR(04), LOCKED, .support = CL_STORED, .quiet = true },
    { CR(05), LOCKED,
      CL_FIELDS(CL_FIELD_QUIET(CR05, HSYNC_END),
                CL_FIELD_QUIET(CR05, HSYNC_DELAY),
                CL_FIELD(CR05, HBLANK_END_5)) },
    { CR(06), LOCKED },
    { CR(07), LOCKED,
      CL_FIELDS(CL_FIELD(CR07, VTOTAL_8), CL_FIELD(CR07, VDISPLAY_8),
                CL_FIELD(CR07, VSYNC_START_8), CL_FIELD(CR07, VBLANK_START_8),
                CL_FIELD(CR07, LINE_COMPARE_8), CL_FIELD(CR07, VTOTAL_9),
                CL_FIELD(CR07, VDISPLAY_9), CL_FIELD(CR07, VSYNC_START_9)) },
    { CR(08), SHOWS,
      CL_FIELDS(CL_FIELD(CR08, ROW_SCAN), CL_FIELD(CR08, BYTE_PAN)) },
    { CR(09), TIMES,
      CL_FIELDS(CL_FIELD(CR09, MAX_SCAN), CL_FIELD(CR09, VBLANK_START_9),
                CL_FIELD(CR09, LINE_COMPARE_9), CL_FIELD(CR09, DOUBLE_SCAN)) },
    { CR(0A), SHOWS },
    { CR(0B), SHOWS },
    { CR(0C), .changes = CL_TIMING, .after_write = cl_crtc_latched_written },
    { CR(0D), .changes = CL_TIMING, .after_write = start_low_written },
    /* Teletype moves the cursor for each character, so the beam is not told. */
    { CR(0E) },
    { CR(0F) },
    { CR(10), TIMES },
    { CR(11), .changes = CL_TIMING,
      CL_FIELDS(CL_FIELD(CR11, VSYNC_END), CL_FIELD(CR11, IRQ_ARM),
                CL_FIELD(CR11, IRQ_DISABLE),
                CL_FIELD_STORED(CR11, REFRESH_CYCLES), CL_FIELD(CR11, LOCK)) },
    { CR(12), TIMES },
    { CR(13), TIMES },
    { CR(14), SHOWS,
      CL_FIELDS(CL_FIELD(CR14, UNDERLINE), CL_FIELD(CR14, COUNT_BY_FOUR),
                CL_FIELD(CR14, DWORD_MODE)) },
    { CR(15), TIMES },
    { CR(16), TIMES },
    { CR(17), TIMES,
      CL_FIELDS(CL_FIELD(CR17, LINEAR_ROWS), CL_FIELD(CR17, LINE_PAIRS),
                CL_FIELD(CR17, COUNT_BY_TWO), CL_FIELD(CR17, ADDRESS_WRAP),
                CL_FIELD(CR17, BYTE_MODE), CL_FIELD(CR17, TIMING_ENABLE)) },
    { CR(18), SHOWS },
    { CR(19), TIMES },
    {}
};

static void crtc_describe(CLCard *card, QDict *facts)
{
    const CLTiming *timing = &card->crtc.timing;
    const char *fault = cl_timing_fault(timing);
    QDict *beam = cl_facts_group(facts, "beam");
    bool halted = card->crtc.beam.halted;

    qdict_put_int(facts, "pixel-clock-hz", halted ? 0 : timing->clock_hz);
    qdict_put(facts, "refresh-hz",
              qnum_from_double(halted ? 0 : cl_timing_frame_rate(timing)));
    qdict_put_int(beam, "line", cl_crtc_position(card).line);
    qdict_put_int(beam, "htotal", timing->htotal);
    qdict_put_int(beam, "vtotal", timing->vtotal);
    qdict_put_bool(beam, "interlaced", timing->fields > 1);
    if (halted) {
        qdict_put_bool(beam, "halted", true);
    } else if (fault) {
        qdict_put_str(beam, "stand-in-because", fault);
    }
}

static void crtc_saving(CLCard *card)
{
    card->crtc.beam_age = cl_card_age(card, card->crtc.beam.epoch);
}

static bool crtc_loaded(CLCard *card, Error **errp)
{
    CLCrtc *crtc = &card->crtc;

    if (!cl_card_age_is_valid(crtc->beam_age) ||
        crtc->shown_start >> START_BITS) {
        error_setg(errp, "the beam's age or the start address is out of range");
        return false;
    }
    decode_mode(card, &crtc->mode);
    crtc->timing = decode_timing(card, &crtc->mode);
    crtc->beam.halted = crtc->mode.halted;
    /* In release 1.0 the stand-in ran while the clock was powered down. */
    if (crtc->mode.halted && card->migration.version == 1) {
        crtc->timing.clock_hz = 0;
        crtc->beam.halted = false;
    }
    crtc->beam.timing = *cl_timing_or_stand_in(&crtc->timing);
    crtc->beam.epoch = card->now - crtc->beam_age;
    return true;
}

static const VMStateField crtc_state[] = {
    VMSTATE_INT64(crtc.beam_age, CLCard),
    VMSTATE_UINT32(crtc.beam.epoch_dot, CLCard),
    VMSTATE_UINT64(crtc.beam.epoch_frames, CLCard),
    VMSTATE_UINT64(crtc.frames, CLCard),
    VMSTATE_UINT32(crtc.shown_start, CLCard),
    VMSTATE_BOOL(crtc.start_pending, CLCard),
    VMSTATE_BOOL(crtc.irq_pending, CLCard),
    VMSTATE_END_OF_LIST()
};

const CLUnit cl_crtc_unit = {
    .name = "crtc",
    .regs = crtc_regs,
    .state = crtc_state,
    .reset = crtc_reset,
    .advance = crtc_advance,
    .frame_end = crtc_frame_end,
    .deadline = crtc_deadline,
    .follows = CL_TIMING,
    .update = crtc_update,
    .saving = crtc_saving,
    .loaded = crtc_loaded,
    .describe = crtc_describe,
    CL_LINES({ "pixel-clock-hz", "pixel clock" }, { "refresh-hz", "refresh" },
             { "beam" }),
};
