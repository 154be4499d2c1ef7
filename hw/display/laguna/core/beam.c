/*
 * The position of the beam, computed from the time
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/host-utils.h"
#include "qemu/timer.h"
#include "beam.h"

/* Outside these a guest would wait too long, or be buried in interrupts. */
#define MIN_FRAME_RATE 5
#define MAX_FRAME_RATE 2000

/* The VGA's 640x400 at 70 Hz */
static const CLTiming stand_in = {
    .clock_hz = 25175000,
    .char_width = 8,
    .htotal = 800,
    .hdisplay = 640,
    .vtotal = 449,
    .vdisplay = 400,
    .vblank_start = 407,
    .vblank_lines = 35,
    .vsync_start = 412,
    .vsync_lines = 2,
    .fields = 1,
};

static uint64_t frame_dots(const CLTiming *t)
{
    return (uint64_t)t->htotal * (t->fields > 1 ? 2 * t->vtotal + 1
                                                : t->vtotal);
}

/* The odd field comes second. */
static uint64_t field_start(const CLTiming *t, uint32_t field)
{
    if (!field || t->fields < 2) {
        return 0;
    }
    return (uint64_t)t->htotal * (t->vtotal + 1) -
           MIN(t->odd_field_dots, t->htotal);
}

static uint64_t frame_end_dot(const CLTiming *t)
{
    return field_start(t, 1) + (uint64_t)t->vsync_start * t->htotal;
}

double cl_timing_frame_rate(const CLTiming *timing)
{
    uint64_t dots = frame_dots(timing);

    return dots ? (double)timing->clock_hz / dots : 0;
}

const char *cl_timing_fault(const CLTiming *timing)
{
    double rate = cl_timing_frame_rate(timing);

    if (!timing->clock_hz) {
        return "the pixel clock is stopped";
    }
    if (rate < MIN_FRAME_RATE || rate > MAX_FRAME_RATE) {
        return "the clock and the totals give no usable refresh rate";
    }
    if (timing->vsync_start >= timing->vtotal || !timing->vsync_lines ||
        timing->vsync_lines >= timing->vtotal) {
        return "the vertical sync lies outside the vertical total";
    }
    return NULL;
}

const CLTiming *cl_timing_or_stand_in(const CLTiming *timing)
{
    return cl_timing_fault(timing) ? &stand_in : timing;
}

/* Dots since the start of the frame in which the epoch lies */
static uint64_t dots_at(const CLBeam *beam, int64_t now)
{
    uint64_t elapsed = now > beam->epoch && !beam->halted ? now - beam->epoch
                                                          : 0;

    return beam->epoch_dot +
           muldiv64(elapsed, beam->timing.clock_hz, NANOSECONDS_PER_SECOND);
}

static uint64_t frame_ends_up_to(const CLTiming *t, uint64_t dots)
{
    return (dots + frame_dots(t) - frame_end_dot(t)) / frame_dots(t);
}

/* A period that starts near the total runs on into the next field. */
static bool in_period(const CLTiming *t, uint32_t line, uint32_t start,
                      uint32_t lines)
{
    return start < t->vtotal &&
           (line >= start ? line : line + t->vtotal) - start < lines;
}

CLBeamPosition cl_beam_position(const CLBeam *beam, int64_t now)
{
    const CLTiming *t = &beam->timing;
    uint64_t dots = dots_at(beam, now);
    uint64_t in_frame = dots % frame_dots(t);
    CLBeamPosition p = {
        .frames = beam->epoch_frames + frame_ends_up_to(t, dots) -
                  frame_ends_up_to(t, beam->epoch_dot),
        .field = t->fields > 1 && in_frame >= field_start(t, 1),
    };
    uint64_t in_field = in_frame - field_start(t, p.field);

    p.line = in_field / t->htotal;
    p.dot = in_field % t->htotal;
    p.vsync = in_period(t, p.line, t->vsync_start, t->vsync_lines);
    p.vblank = in_period(t, p.line, t->vblank_start, t->vblank_lines);
    p.display = p.line < t->vdisplay && p.dot < t->hdisplay && !p.vsync;
    return p;
}

static int64_t time_of(const CLBeam *beam, uint64_t dots)
{
    if (beam->halted) {
        return INT64_MAX;
    }
    return beam->epoch + muldiv64_round_up(dots - beam->epoch_dot,
                                           NANOSECONDS_PER_SECOND,
                                           beam->timing.clock_hz);
}

int64_t cl_beam_next_edge(const CLBeam *beam, int64_t now)
{
    const CLTiming *t = &beam->timing;
    uint64_t dots = dots_at(beam, now), in_frame = dots % frame_dots(t);
    bool odd = t->fields > 1 && in_frame >= field_start(t, 1);
    uint64_t field_end = odd || t->fields < 2 ? frame_dots(t)
                                              : field_start(t, 1);
    uint32_t dot = (in_frame - field_start(t, odd)) % t->htotal;
    uint32_t edge = dot < t->hdisplay ? MIN(t->hdisplay, t->htotal) : t->htotal;

    return time_of(beam, dots + MIN(edge - dot, field_end - in_frame));
}

int64_t cl_beam_time_before_end(const CLBeam *beam, int64_t now, uint64_t dots)
{
    const CLTiming *t = &beam->timing;
    uint64_t at = dots_at(beam, now);
    uint64_t end = frame_ends_up_to(t, at) * frame_dots(t) + frame_end_dot(t);

    return end - at > dots ? time_of(beam, end - dots) : now;
}

int64_t cl_beam_next_frame_end(const CLBeam *beam, int64_t now)
{
    return cl_beam_time_before_end(beam, now, 0);
}

static void pin(CLBeam *beam, const CLBeamPosition *p, int64_t now)
{
    const CLTiming *t = &beam->timing;

    beam->epoch = now;
    beam->epoch_frames = p->frames;
    beam->epoch_dot = field_start(t, p->field) +
                      (p->line < t->vtotal ? p->line : 0) * t->htotal +
                      (p->dot < t->htotal ? p->dot : 0);
}

void cl_beam_reset(CLBeam *beam, int64_t now)
{
    *beam = (CLBeam) { .timing = stand_in, .epoch = now };
}

void cl_beam_retime(CLBeam *beam, const CLTiming *timing, int64_t now)
{
    timing = cl_timing_or_stand_in(timing);
    if (memcmp(timing, &beam->timing, sizeof(*timing))) {
        CLBeamPosition p = cl_beam_position(beam, now);

        beam->timing = *timing;
        pin(beam, &p, now);
    }
}

void cl_beam_halt(CLBeam *beam, bool halted, int64_t now)
{
    if (halted != beam->halted) {
        CLBeamPosition p = cl_beam_position(beam, now);

        beam->halted = halted;
        pin(beam, &p, now);
    }
}

void cl_beam_move(CLBeam *beam, uint32_t line, uint32_t dot, int64_t now)
{
    CLBeamPosition p = cl_beam_position(beam, now);

    p.line = line;
    p.dot = dot;
    pin(beam, &p, now);
}
