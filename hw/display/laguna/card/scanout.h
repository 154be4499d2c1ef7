/*
 * From the registers to the frame description
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_SCANOUT_H
#define LAGUNA_CARD_SCANOUT_H

#include "../core/beam.h"
#include "../core/frame.h"
#include "regs.h"

extern const CLUnit cl_scanout_unit;

/* Why the screen is blank, or NULL */
const char *cl_scanout_blank_reason(CLCard *card);

/* Rules wait for this: a driver sets a mode with the screen off. */
bool cl_scanout_shows_pixels(CLCard *card);

/* Fill the whole of @frame from the registers as they are. */
void cl_scanout_decode(CLCard *card, CLFrame *frame);

/* Bits 5:4 of input status 1, as a number from 0 to 3 */
unsigned cl_scanout_diagnostic(CLCard *card, const CLBeamPosition *beam);

/* Trace the mode, if it is not the one that was traced last. */
void cl_scanout_trace_mode(CLCard *card);

#endif
