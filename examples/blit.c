/*
 * Fill a green rectangle with the 2D engine, then copy it
 *
 * Run set-mode first.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "lib/card.h"

#define LINEAR_16BPP  0x3000
#define TILE_WIDTH    128
#define BUSY          0x07
#define ROP_SOURCE    0x00cc
#define SOURCE_SOLID  0x1170
#define SOURCE_SCREEN 0x1110
#define GREEN         0x07e007e0

/* [blit] */
static uint32_t point(unsigned x, unsigned y)
{
    return y << 16 | x;
}

int main(void)
{
    Card card = card_open();

    write16(&card, CONTROL, LINEAR_16BPP);
    write8(&card, TILE_CTRL, PITCH / TILE_WIDTH);
    write16(&card, DRAWDEF, ROP_SOURCE);

    /* Writing the extent starts a blit. */
    write16(&card, BLTDEF, SOURCE_SOLID);
    write32(&card, BGCOLOR, GREEN);
    write32(&card, OP0, point(200, 200));
    write32(&card, BLTEXT_EX, point(120, 80));

    write16(&card, BLTDEF, SOURCE_SCREEN);
    write32(&card, OP1, point(200, 200));
    write32(&card, OP0, point(400, 300));
    write32(&card, BLTEXT_EX, point(120, 80));

    while (read8(&card, STATUS) & BUSY) {
        /* A real card takes time. */
    }
    return 0;
}
/* [end] */
