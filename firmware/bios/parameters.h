/*
 * The tables that the save pointer at 40:A8h leads to
 *
 * A program may point it at tables of its own, so they are always reached that
 * way.
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef BIOS_PARAMETERS_H
#define BIOS_PARAMETERS_H

#include "bios/far.h"
#include "common/vga.h"

typedef struct Parameters {
    u8 columns;
    u8 last_row;
    u8 character_height;
    u16 page_bytes;
    VgaRegisters regs;
} PACKED Parameters;

/* Places in the table of parameters; those not named here are the mode's own */
enum {
    PARAMETERS_MONO_350 = 0x07,
    PARAMETERS_0F = 0x11,
    PARAMETERS_10,
    PARAMETERS_TEXT_350, /* modes 0 to 3 */
    PARAMETERS_40_COLUMNS = 0x17,
    PARAMETERS_80_COLUMNS,
    PARAMETERS_MONO,
    PARAMETERS_11,
    PARAMETERS_12,
    PARAMETERS_13,
};

/* The pointers in the first table, and then those in the second */
typedef enum SavePointer {
    SAVE_PARAMETERS,
    SAVE_PALETTE_COPY,
    SAVE_TEXT_FONT,
    SAVE_GRAPHICS_FONT,
    SAVE_SECOND_TABLE,
    SAVE_COMBINATIONS,
    SAVE_SECOND_FONT,
    SAVE_PALETTE,
} SavePointer;

/* The head of the table of display combinations; a word for each follows. */
typedef struct Combinations {
    u8 count;
    u8 version;
    u8 highest_code;
    u8 reserved;
} Combinations;

#define DISPLAY_COLOUR_VGA 8

void parameters_start(void);
Far save_pointer(SavePointer which);
Far parameters_at(int place);

#endif
