/*
 * Changing the memory map, never in the middle of an instruction
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_REMAP_H
#define LAGUNA_CARD_REMAP_H

#include "regs.h"

/*
 * Have every unit's remap hook called. For a CPU's access under TCG that is
 * done before its next instruction, and otherwise at once. No unit may change
 * a memory region anywhere else.
 */
void cl_remap(CLCard *card);

/* The same from a timer, while a CPU may be at any point */
void cl_remap_between_instructions(CLCard *card);

#endif
