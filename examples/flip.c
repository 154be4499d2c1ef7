/*
 * Move a bar across the screen without tearing, in two buffers
 *
 * It needs a GD5464 or GD5465 with 2 MB. Run set-mode first.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <stdio.h>
#include <string.h>
#include "lib/card.h"

#define FRAMES     30
#define BAR_WIDTH  16
#define SSA_ARM    0x01
#define SSA_ENABLE 0x02
#define SSA_STEP   128

static void draw(uint8_t *buffer, unsigned frame)
{
    memset(buffer, 0, PITCH * HEIGHT);
    for (unsigned y = 0; y < HEIGHT; y++) {
        memset(buffer + y * PITCH + 2 * frame * BAR_WIDTH, 0xff, 2 * BAR_WIDTH);
    }
}

/* [flip] */
int main(void)
{
    Card card = card_open();

    if (card.device_id == GD5462 || card.megabytes < 2) {
        fail("This needs a GD5464 or GD5465 with at least 2 MB.");
    }
    write8(&card, MULTI_BUFFER, SSA_ENABLE);
    for (unsigned frame = 1; frame <= FRAMES; frame++) {
        unsigned hidden = frame % 2 * PITCH * HEIGHT;

        draw(card.memory + hidden, frame);
        write16(&card, SSA, hidden / SSA_STEP);
        while (read8(&card, MULTI_BUFFER) & SSA_ARM) {
            /* The card switches, and clears the bit, in the vertical blank. */
        }
    }
    printf("%d frames\n", FRAMES);
    return 0;
}
/* [end] */
