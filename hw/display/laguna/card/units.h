/*
 * Driving the units: reset, updates, time and the interrupt pin
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_UNITS_H
#define LAGUNA_CARD_UNITS_H

#include "card.h"

void cl_units_realize(CLCard *card);

/* Reset every unit. The PCI header and the memory's contents stay. */
void cl_card_reset(CLCard *card);

/* Go on from state that has just been loaded. */
void cl_card_resume(CLCard *card);

/* Recompute what follows from @changes. Sync first if they are CL_TIMED. */
void cl_card_update(CLCard *card, uint32_t changes);

/* Find the next event again, and set the interrupt pin. */
void cl_card_reschedule(CLCard *card);

/* As cl_card_update(), for a caller that already knows the followers */
static inline void cl_card_update_units(CLCard *card, uint32_t followers,
                                        uint32_t changes)
{
    for (; followers; followers &= followers - 1) {
        card->chip->units[ctz32(followers)]->update(card);
    }
    if (changes & CL_SCHEDULED) {
        cl_card_reschedule(card);
    }
}

/* Do what has fallen due by card->now. */
void cl_card_advance(CLCard *card);

/* Bring the units up to the present time, on the guest's behalf. */
static inline void cl_card_sync(CLCard *card)
{
    card->now = qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL);
    if (unlikely(card->now >= card->schedule.next_event)) {
        cl_card_advance(card);
    }
}

/* Sync or update for the timer or the user, while a CPU may be at any point. */
void cl_card_sync_from_outside(CLCard *card);
void cl_card_update_from_outside(CLCard *card, uint32_t changes);

/* Sync, and tell the units that the picture is about to change. */
void cl_card_picture_changes(CLCard *card);

/*
 * Sync for a refresh, the monitor or the log. This stops short of anything that
 * the timer is to do, so the guest cannot tell that anybody has looked.
 */
void cl_card_look(CLCard *card);

#endif
