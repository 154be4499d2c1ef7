/*
 * The two input status registers
 *
 * See sections 4.7 and 4.8 of the GD5446's manual.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "hw/core/cpu.h"
#include "units.h"

/*
 * The diagnostic bits change with each dot, and finding them costs several
 * times as much as a read. A CPU that polls gets a new sample this often.
 */
#define SAMPLE_NS (5 * SCALE_US)

static uint32_t status0_get(CLCard *card, const CLReg *reg)
{
    return FIELD_DP32(card->faults.monitor_unplugged ? 0 : R_STATUS0_SENSE_MASK,
                      STATUS0, IRQ_PENDING, card->crtc.irq_pending);
}

static CL_OUT_OF_LINE CLReading take_reading(CLCard *card)
{
    CLBeamPosition beam = cl_crtc_position(card);
    int64_t edge = cl_beam_next_edge(&card->crtc.beam, card->now);
    uint8_t value = FIELD_DP8(0, STATUS1, NOT_DISPLAYING, !beam.display);

    value = FIELD_DP8(value, STATUS1, VSYNC, beam.vsync);
    return (CLReading) {
        .value = FIELD_DP8(value, STATUS1, DIAGNOSTIC,
                           cl_scanout_diagnostic(card, &beam)),
        .until = beam.display ? MIN(edge, card->now + SAMPLE_NS) : edge,
    };
}

static uint32_t status1_get(CLCard *card, const CLReg *reg)
{
    CLStatus *s = &card->status;

    if (card->now < s->kept.until) {
        return s->kept.value;
    }
    s->fresh = take_reading(card);
    return s->fresh.value;
}

/* Only a CPU polls. With the clock stepped by hand, each dot counts. */
static void status1_read(CLCard *card, uint32_t lanes)
{
    card->vga.ar_flip_flop = 0;
    if (card->now >= card->status.kept.until && current_cpu) {
        card->status.kept = card->status.fresh;
    }
}

uint8_t cl_status_poll(CLCard *card)
{
    uint8_t value;

    cl_card_sync(card);
    value = status1_get(card, NULL);
    status1_read(card, UINT8_MAX);
    return value;
}

static const CLReg status_regs[] = {
    { "STATUS0", CL_PORT, VGA_MIS_W, .size = 1, .read_only = true,
      .timed = true, .get = status0_get,
      CL_FIELDS(CL_FIELD_RO(STATUS0, SENSE),
                CL_FIELD_RO(STATUS0, IRQ_PENDING)) },
    { "STATUS1", CL_PORT, VGA_IS1_RC, .size = 1, .read_only = true,
      .timed = true, .get = status1_get, .after_read = status1_read,
      CL_FIELDS(CL_FIELD_RO(STATUS1, NOT_DISPLAYING),
                CL_FIELD_RO(STATUS1, VSYNC),
                CL_FIELD_RO(STATUS1, DIAGNOSTIC)) },
    {}
};

static void status_update(CLCard *card)
{
    card->status.kept.until = INT64_MIN;
}

const CLUnit cl_status_unit = {
    .name = "crtc",
    .regs = status_regs,
    .follows = CL_PICTURE | CL_TIMING,
    .update = status_update,
};
