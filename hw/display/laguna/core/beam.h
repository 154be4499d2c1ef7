/*
 * The position of the beam, computed from the time
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CORE_BEAM_H
#define LAGUNA_CORE_BEAM_H

/* Horizontal values count dots, vertical ones the lines of one field. */
typedef struct CLTiming {
    uint32_t clock_hz;
    uint32_t char_width;
    uint32_t htotal;
    uint32_t hdisplay;
    uint32_t vtotal;
    uint32_t vdisplay;
    uint32_t vblank_start;
    uint32_t vblank_lines;
    uint32_t vsync_start;
    uint32_t vsync_lines;
    /* An interlaced frame has one more line, which its two fields share. */
    uint32_t fields;
    uint32_t odd_field_dots;
} CLTiming;

/*
 * A frame ends where the vertical sync of its last field starts. The beam is
 * pinned to a known place at @epoch, and runs on from there.
 */
typedef struct CLBeam {
    CLTiming timing;
    int64_t epoch;
    uint32_t epoch_dot;
    uint64_t epoch_frames;
    bool halted; /* it stays at that place, and its times are all INT64_MAX */
} CLBeam;

typedef struct CLBeamPosition {
    uint64_t frames; /* that have ended */
    uint32_t field;
    uint32_t line;
    uint32_t dot;
    bool display;
    bool vblank;
    bool vsync;
} CLBeamPosition;

/* Why the beam cannot follow @timing, or NULL if it can. */
const char *cl_timing_fault(const CLTiming *timing);

/* @timing, or if that has a fault, a stand-in that keeps guests going. */
const CLTiming *cl_timing_or_stand_in(const CLTiming *timing);

double cl_timing_frame_rate(const CLTiming *timing);

void cl_beam_reset(CLBeam *beam, int64_t now);

/* Follow @timing from now on, from the same line and dot if they exist. */
void cl_beam_retime(CLBeam *beam, const CLTiming *timing, int64_t now);

/* Stop the beam where it is, or let it go on from there. */
void cl_beam_halt(CLBeam *beam, bool halted, int64_t now);

/* Move the beam within its field. A place past the totals means 0. */
void cl_beam_move(CLBeam *beam, uint32_t line, uint32_t dot, int64_t now);

CLBeamPosition cl_beam_position(const CLBeam *beam, int64_t now);

/* The first time after @now at which a frame ends. */
int64_t cl_beam_next_frame_end(const CLBeam *beam, int64_t now);

/* When the beam is @dots short of the frame's end, or @now if past that */
int64_t cl_beam_time_before_end(const CLBeam *beam, int64_t now, uint64_t dots);

/* The first time after @now at which a line, or its displayed part, ends */
int64_t cl_beam_next_edge(const CLBeam *beam, int64_t now);

#endif
