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

/* The same, for a caller that already knows the followers */
void cl_card_update_units(CLCard *card, uint32_t followers, uint32_t changes);

/* Bring the units up to the present time, on the guest's behalf. */
void cl_card_sync(CLCard *card);

/* Sync, and tell the units that the picture is about to change. */
void cl_card_picture_changes(CLCard *card);

/*
 * Sync for a refresh, the monitor or the log. This stops short of anything that
 * the timer is to do, so the guest cannot tell that anybody has looked.
 */
void cl_card_look(CLCard *card);

#endif
