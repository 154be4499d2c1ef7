/*
 * The CRT controller: timing, the start address and the vertical interrupt
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_CRTC_H
#define LAGUNA_CARD_CRTC_H

#include "../core/beam.h"
#include "regs.h"

#define CL_REFERENCE_HZ 14318180

/* The CRTC's fields as programmed, each with its overflow bits */
typedef struct CLCrtcMode {
    bool packed;          /* pixels are packed, not as on a VGA */
    uint32_t clock_hz;
    bool halted;          /* that clock is powered down */
    uint32_t char_width;
    uint32_t htotal;
    uint32_t hdisplay;
    uint32_t hblank_start;
    uint32_t vtotal;
    uint32_t vdisplay;
    uint32_t vblank_start;
    uint32_t vsync_start;
    uint32_t start;       /* in dwords */
    uint32_t offset;      /* in qwords */
    bool latches;         /* else new values show within the frame */
    bool interrupts;      /* the end of a frame sets the interrupt's latch */
} CLCrtcMode;

typedef struct CLCrtc {
    CLCrtcMode mode;
    CLTiming timing;      /* as programmed; the beam may have a stand-in */
    CLBeam beam;
    int64_t beam_age;     /* in a migration stream, in place of the epoch */
    uint64_t frames;      /* whose ends the units have been told of */
    uint32_t shown_start;
    bool start_pending;
    bool irq_pending;
    int64_t frame_end;    /* when the units are to be told of the next */
} CLCrtc;

extern const CLUnit cl_crtc_unit;

/* The synthesizer's output, or 0 if it is stopped */
uint32_t cl_crtc_synthesize(uint8_t numerator, uint8_t denominator);

/* Lines for each step of the vertical counter */
unsigned cl_crtc_line_step(const CLCard *card);

CLBeamPosition cl_crtc_position(const CLCard *card);

/*
 * The lines of this frame that the beam has begun to draw. An interlaced frame
 * counts as drawn in its second field, two lines at a time.
 */
uint32_t cl_crtc_lines_begun(const CLCard *card);

/* When that will be at least @lines, or the frame's end if that is sooner */
int64_t cl_crtc_time_of_lines(const CLCard *card, uint32_t lines);

/* For a register that shows at the next frame, unless latching is off */
CLWriteHook cl_crtc_latched_written;

/* Whether the next frame will start at another address */
bool cl_crtc_flip_is_pending(const CLCard *card);

/* Set the interrupt's latch, if CR11 lets it be set. */
void cl_crtc_raise_irq(CLCard *card);
bool cl_crtc_irq_level(const CLCard *card);

#endif
