/*
 * Window 2
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <stdlib.h>
#include "card.h"

#define GRAPHICS_BITS  0xff00
#define GRAPHICS_DEPTH 0x3000
#define GRAPHICS_16BPP 0x1000
#define VIDEO_YUV422   0x001a
#define ENABLE_VIDEO   0xc0

Rect rect_from_arguments(char **arguments)
{
    return (Rect) {
        atoi(arguments[0]) & ~1, atoi(arguments[1]),
        atoi(arguments[2]) & ~1, atoi(arguments[3]),
    };
}

/* [window] */
void open_yuv_window(const Card *card, Rect rect)
{
    uint16_t format = read16(card, FORMAT);

    if ((format & GRAPHICS_DEPTH) != GRAPHICS_16BPP) {
        fail("The screen must have 16 bpp. Start X, or run set-mode.");
    }
    write16(card, FORMAT, (format & GRAPHICS_BITS) | VIDEO_YUV422);
    write16(card, X_START_2, rect.x);
    write16(card, X_END_2, (rect.x + rect.width) & ~7);
    write16(card, Y_START_2, rect.y);
    write16(card, Y_END_2, rect.y + rect.height);
    write8(card, START_BLT_2, ENABLE_VIDEO);
}
/* [end] */
