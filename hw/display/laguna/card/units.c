/*
 * Driving the units: reset, updates, time and the interrupt pin
 *
 * Time is computed when somebody asks. Frames end at the next access, or the
 * next look; the one timer is armed only while a unit has a deadline.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "hw/core/cpu.h"
#include "remap.h"
#include "units.h"
#include "../trace.h"

/* However fast events come, the timer does not fire more often than this. */
#define MIN_TIMER_NS (250 * SCALE_US)

static void update_irq(CLCard *card)
{
    PCIDevice *pci = &card->parent_obj;
    bool level = card->chip->irq_level(card) ||
                 card->faults.irq == CL_IRQ_SPURIOUS;

    if (card->has_irq && level != (pci->irq_state & 1)) {
        trace_laguna_irq(level);
        pci_set_irq(pci, level);
    }
}

static void arm_timer(CLSchedule *s, int64_t earliest)
{
    if (s->deadline == CL_NEVER) {
        timer_del(s->timer);
    } else {
        timer_mod(s->timer, MAX(s->deadline, earliest));
    }
}

static void find_next_event(CLCard *card)
{
    card->schedule.next_event = MIN(card->schedule.unit_event,
                                    card->crtc.frame_end);
}

void cl_card_reschedule(CLCard *card)
{
    int64_t deadline = CL_NEVER, event = CL_NEVER;

    CL_FOR_EACH_UNIT(card, unit) {
        if (unit->deadline) {
            deadline = MIN(deadline, unit->deadline(card));
        }
        if (unit->next_event) {
            event = MIN(event, unit->next_event(card));
        }
    }
    card->schedule.unit_event = MIN(event, deadline);
    if (deadline != card->schedule.deadline) {
        card->schedule.deadline = deadline;
        arm_timer(&card->schedule, card->now);
    }
    find_next_event(card);
    update_irq(card);
}

void cl_card_update(CLCard *card, uint32_t changes)
{
    cl_card_update_units(card, cl_card_followers(card, changes), changes);
}

void cl_card_advance(CLCard *card)
{
    CL_CALL_UNITS(card, advance);
    cl_card_reschedule(card);
}

void cl_card_sync_from_outside(CLCard *card)
{
    card->schedule.cause = CL_FROM_OUTSIDE;
    cl_card_sync(card);
    card->schedule.cause = CL_BY_GUEST;
}

void cl_card_update_from_outside(CLCard *card, uint32_t changes)
{
    card->schedule.cause = CL_FROM_OUTSIDE;
    cl_card_update(card, changes);
    card->schedule.cause = CL_BY_GUEST;
}

void cl_card_picture_changes(CLCard *card)
{
    cl_card_sync(card);
    card->raster.changed_at = card->now;
    card->raster.changed_by_cpu = current_cpu;
    if (card->now >= card->raster.next_line) {
        CL_CALL_UNITS(card, picture_changes);
    }
}

void cl_card_look(CLCard *card)
{
    int64_t now = qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL);

    if (card->now >= card->schedule.deadline) {
        return;
    }
    card->now = MIN(now, card->schedule.deadline - 1);
    if (card->now >= card->crtc.frame_end) {
        card->schedule.cause = CL_BY_LOOK;
        CL_CALL_UNITS(card, advance);
        card->schedule.cause = CL_BY_GUEST;
        find_next_event(card);
    }
}

static void timer_fired(void *opaque)
{
    CLCard *card = opaque;

    cl_card_sync_from_outside(card);
    arm_timer(&card->schedule, card->now + MIN_TIMER_NS);
}

void cl_card_resume(CLCard *card)
{
    cl_card_update(card, CL_EVERYTHING);
    arm_timer(&card->schedule, card->now);
    cl_remap(card);
}

void cl_card_reset(CLCard *card)
{
    card->now = qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL);
    card->vga = (CLVgaRegs) {};
    cl_regs_reset(card);
    CL_CALL_UNITS(card, reset);
    cl_card_resume(card);
}

void cl_units_realize(CLCard *card)
{
    card->schedule.timer = timer_new_ns(QEMU_CLOCK_VIRTUAL, timer_fired, card);
    cl_regs_init(card);
    CL_CALL_UNITS(card, realize);
}
