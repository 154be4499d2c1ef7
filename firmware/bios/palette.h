/*
 * The DAC's colours and the attribute controller's palette
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef BIOS_PALETTE_H
#define BIOS_PALETTE_H

#include "bios/screen.h"
#include "bregs.h"

#define DAC_ENTRIES 256

/* A colour is 0xRRGGBB, with as many bits of each as the DAC has. */
void dac_write(u32 colour);
u32 dac_read(void);

/* The colour that a text attribute's four bits stand for, in six bits each */
u32 palette_text_colour(u8 attribute);
void palette_load_default(Palette palette);
/* From bytes of red, green and blue */
void palette_load(u8 first, u32 count, Far colours);
/* Updates the copy that a program may have asked for by the save pointer. */
void palette_note_attributes(void);

void palette_function_0b(const struct bregs *regs);
void palette_function_10(struct bregs *regs);

#endif
