/*
 * Which buffer is shown: multi-buffering, and stereo
 *
 * See Extended I/O Registers 4.35 and 4.36, and Video Pipeline Registers 5.19.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "state.h"
#include "../trace.h"

#define SSA_STEP 128
#define NO_PULSE UINT64_MAX

static bool is_enabled(const LagunaBuffers *b)
{
    return FIELD_EX8(b->control, MULTI_BUFFER, ENABLE);
}

static bool switch_is_due(const LagunaBuffers *b)
{
    return is_enabled(b) && FIELD_EX8(b->control, MULTI_BUFFER, SSA_ARM);
}

uint32_t laguna_frame_start(CLCard *card, uint32_t crtc_start)
{
    const Laguna *l = laguna_of(card);
    bool left_eye = card->crtc.frames % 2 == 0;

    if (FIELD_EX16(l->display.misc_control, MISC_CONTROL, STEREO) &&
        left_eye) {
        return 0;
    }
    return is_enabled(&l->buffers) ? l->buffers.shown_ssa * SSA_STEP
                                     : crtc_start;
}

static void switch_buffers(LagunaBuffers *b)
{
    b->shown_ssa = b->ssa;
    b->control &= ~R_MULTI_BUFFER_SSA_ARM_MASK;
    b->frames_to_wait = FIELD_EX8(b->control, MULTI_BUFFER, SWITCH_DELAY);
    trace_laguna_flip("SSA", b->shown_ssa * SSA_STEP);
}

/* Only multi-buffering makes SSA wait, so turning it on shows SSA at once. */
static void buffers_update(CLCard *card)
{
    LagunaBuffers *b = &laguna_of(card)->buffers;

    if (!is_enabled(b)) {
        b->shown_ssa = b->ssa;
    } else if (switch_is_due(b) && !card->crtc.mode.latches) {
        switch_buffers(b);
    }
}

static void buffers_frame_end(CLCard *card, uint64_t frames)
{
    LagunaBuffers *b = &laguna_of(card)->buffers;

    if (frames > b->frames_to_wait && switch_is_due(b)) {
        frames -= b->frames_to_wait + 1;
        switch_buffers(b);
    }
    b->frames_to_wait -= MIN(frames, b->frames_to_wait);
}

/* A number that stays the same through one sync pulse */
static uint64_t pulse(const CLBeamPosition *beam)
{
    return beam->vsync ? 2 * beam->frames + beam->field : NO_PULSE;
}

static uint32_t control_get(CLCard *card, const CLReg *reg)
{
    const LagunaBuffers *b = &laguna_of(card)->buffers;
    CLBeamPosition beam = cl_crtc_position(card);
    uint8_t value = FIELD_DP8(b->control, MULTI_BUFFER, VBLANK, beam.vblank);

    return FIELD_DP8(value, MULTI_BUFFER, VSYNC,
                     beam.vsync && pulse(&beam) != b->vsync_read);
}

static void control_read(CLCard *card, uint32_t lanes)
{
    CLBeamPosition beam = cl_crtc_position(card);

    laguna_of(card)->buffers.vsync_read = pulse(&beam);
}

static void ssa_written(CLCard *card, const CLRegWrite *write)
{
    cl_crtc_latched_written(card, write);
    laguna_of(card)->buffers.control |= R_MULTI_BUFFER_SSA_ARM_MASK;
}

static const CLReg buffers_regs[] = {
    { LAGUNA_MMIO(SSA, buffers.ssa), .needs = LAGUNA_5464_UP,
      .writable = UINT16_MAX, .changes = CL_LATCHES,
      .after_write = ssa_written },
    { LAGUNA_MMIO(MULTI_BUFFER, buffers.control), .needs = LAGUNA_5464_UP,
      .changes = CL_PICTURE | CL_LATCHES, .timed = true,
      .picture_bits = R_MULTI_BUFFER_ENABLE_MASK,
      .get = control_get, .after_read = control_read,
      .after_write = cl_crtc_latched_written,
      CL_FIELDS(CL_FIELD(MULTI_BUFFER, SSA_ARM), CL_FIELD(MULTI_BUFFER, ENABLE),
                CL_FIELD(MULTI_BUFFER, SWITCH_DELAY),
                CL_FIELD_RO(MULTI_BUFFER, VSYNC),
                CL_FIELD_RO(MULTI_BUFFER, VBLANK)) },
    {}
};

static void buffers_reset(CLCard *card)
{
    laguna_of(card)->buffers = (LagunaBuffers) { .vsync_read = NO_PULSE };
}

static void buffers_describe(CLCard *card, QDict *facts)
{
    const Laguna *l = laguna_of(card);
    QDict *buffering = cl_facts_group(facts, "buffering");

    qdict_put_bool(buffering, "multi-buffer", is_enabled(&l->buffers));
    qdict_put_bool(buffering, "flip-pending",
                   switch_is_due(&l->buffers) || cl_crtc_flip_is_pending(card));
    qdict_put_bool(buffering, "stereo",
                   FIELD_EX16(l->display.misc_control, MISC_CONTROL, STEREO));
}

static const VMStateField buffers_state[] = {
    VMSTATE_UINT16(buffers.ssa, Laguna),
    VMSTATE_UINT8(buffers.control, Laguna),
    VMSTATE_UINT16(buffers.shown_ssa, Laguna),
    VMSTATE_UINT8(buffers.frames_to_wait, Laguna),
    VMSTATE_UINT64(buffers.vsync_read, Laguna),
    VMSTATE_END_OF_LIST()
};

const CLUnit laguna_buffers_unit = {
    .name = "buffering",
    .regs = buffers_regs,
    .state = buffers_state,
    .reset = buffers_reset,
    .frame_end = buffers_frame_end,
    .follows = CL_LATCHES | CL_TIMING,
    .update = buffers_update,
    .describe = buffers_describe,
    CL_LINES({ "buffering" }),
};
