/*
 * The fonts of the text and graphics modes
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef BIOS_FONT_H
#define BIOS_FONT_H

#include "bios/screen.h"
#include "bregs.h"

#define CHARACTERS 256

/* The caller gives the number of characters, the first, and their lines. */
typedef struct Font {
    u8 lines;
    u8 block;
    u16 count;
    u16 first;
    Far glyphs;
} PACKED Font;

Far font_in_rom(u32 lines);
void font_load(const Font *font);
/* Gives a text mode rows of this height, as many as fit. */
void font_set_height(u32 lines);
u32 font_scan_lines(void);
/* SR3's bits for the second of the two fonts that are shown */
#define SECOND_FONT_BITS   0x2c
#define SECOND_FONT(block) (((block) & 3) << 2 | ((block) & 4) << 3)

void font_function_11(struct bregs *regs);

#endif
