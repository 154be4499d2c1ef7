/*
 * Show a hardware cursor at (100, 50): a yellow square with a blue half
 *
 * Run set-mode first.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <string.h>
#include "lib/card.h"

#define SIZE           64
#define CURSOR_COLOURS 0x08
#define CURSOR_ON      0x01

/* [cursor] */
static void set_colour(const Card *card, uint8_t index, const uint8_t rgb[3])
{
    write8(card, PALETTE_STATE, CURSOR_COLOURS);
    write8(card, DAC_WRITE_INDEX, index);
    for (unsigned i = 0; i < 3; i++) {
        write8(card, DAC_DATA, rgb[i]);
    }
    write8(card, PALETTE_STATE, 0);
}

int main(void)
{
    Card card = card_open();
    uint64_t image[SIZE][2];
    /* With tiling off, the address is a plain offset. */
    unsigned address = (card.megabytes << 20) - sizeof(image);

    for (unsigned y = 0; y < SIZE; y++) {
        image[y][0] = UINT32_MAX; /* which colour: bit 0 is on the left */
        image[y][1] = UINT64_MAX; /* opaque */
    }
    memcpy(card.memory + address, image, sizeof(image));
    set_colour(&card, 0x00, (const uint8_t[]) { 0, 0, 63 });
    set_colour(&card, 0x0f, (const uint8_t[]) { 63, 63, 0 });

    write16(&card, CURSOR_ADDRESS, address >> 8);
    write16(&card, CURSOR_PRESET, 0);
    write16(&card, CURSOR_X, 100);
    write16(&card, CURSOR_Y, 50);
    write16(&card, MISC_CONTROL, CURSOR_ON);
    return 0;
}
/* [end] */
