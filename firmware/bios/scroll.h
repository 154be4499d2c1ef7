/*
 * Scrolling and clearing a rectangle of characters
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef BIOS_SCROLL_H
#define BIOS_SCROLL_H

#include "bios/screen.h"

typedef struct Scroll {
    u8 left, top, right, bottom;
    u8 page;
    u8 attribute; /* of the new rows; in a graphics mode, their colour */
    u8 rows;      /* 0 clears the rectangle */
    u8 down;
} Scroll;

/* The rectangle is cut to the screen. */
void scroll(const Screen *screen, const Scroll *request);

#endif
