/*
 * Blanking, and the border that lies between it and the active area
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_SCANOUT_BORDER_H
#define LAGUNA_CARD_SCANOUT_BORDER_H

#include "../core/frame.h"
#include "regs.h"

uint32_t cl_scanout_border_colour(const CLCard *card);

/* Complete a scan that has the CRTC's size. */
void cl_scanout_decode_border(const CLCard *card, CLScan *scan);

#endif
