/*
 * Every mode that has a number, the VGA's and the extended ones alike
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef BIOS_SCREEN_H
#define BIOS_SCREEN_H

#include "bios/data-area.h"
#include "common/modes.h"

#define WINDOW_BYTES (64 * 1024)
#define TEXT_BYTES   (32 * 1024)

#define MODE_MONO_TEXT     0x07
#define MODE_MONO_GRAPHICS 0x0f

typedef enum Palette {
    PALETTE_NONE, PALETTE_MONO, PALETTE_CGA, PALETTE_EGA, PALETTE_256
} Palette;

typedef struct Screen {
    Mode mode;      /* of text, in characters */
    u16 vbe_number;
    u8 number;
    u8 model;       /* one of VBE's, MM_TEXT to MM_DIRECT */
    u8 cell_bytes;  /* of a character's line; so in graphics, a pixel's bits */
    u8 planes;
    u8 pages;       /* that INT 10h can choose from */
    u8 palette;
    u8 parameters;  /* the place in the table; 0 for an extended mode */
} Screen;

static inline int is_text(const Screen *screen)
{
    return screen->model == MM_TEXT;
}

static inline int is_extended(const Screen *screen)
{
    return !screen->parameters;
}

/* The mode that the data area names */
void screen_now(Screen *screen);
/*
 * Returns whether the card and the monitor have a mode of either number.
 * @timing is left alone for a mode of the VGA's.
 */
int screen_find(u32 number, Screen *screen, Timing *timing);

Far screen_memory(const Screen *screen);
u32 screen_character_height(const Screen *screen);
/* How many whole pictures the window can be moved over */
u32 screen_banked_pages(const Screen *screen);
/* How far a program can draw in each plane, by banks or @linear */
u32 screen_reach(const Screen *screen, int linear);

#endif
