/*
 * The sequencer's and the attribute controller's parts of a frame
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_SCANOUT_VGA_H
#define LAGUNA_CARD_SCANOUT_VGA_H

#include "../core/frame.h"
#include "regs.h"

bool cl_scanout_is_text(const CLCard *card);
uint16_t cl_scanout_cursor_location(const CLCard *card);

/* Complete a VGA mode's scan, but for its palette. */
void cl_scanout_decode_vga(const CLCard *card, CLScan *scan,
                           CLTextMarks *marks);
void cl_scanout_decode_vga_palette(const CLCard *card, CLScan *scan);

/* Pan a packed mode whose format is known. */
void cl_scanout_pan_packed(const CLCard *card, CLScan *scan);

/* What the attribute controller makes of one of 16 colours */
uint8_t cl_scanout_attribute_colour(const CLCard *card, uint8_t colour);

/* The text cursor as it is in the frames that show it */
void cl_scanout_decode_text_cursor(const CLCard *card, CLTextMarks *marks);

#endif
