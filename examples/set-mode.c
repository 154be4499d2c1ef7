/*
 * Set 640x480, and draw red rising to the right and blue rising downward
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "lib/card.h"

int main(void)
{
    Card card = card_open();

    set_mode(&card);
    for (unsigned y = 0; y < HEIGHT; y++) {
        uint16_t *line = (uint16_t *)(card.memory + y * PITCH);

        for (unsigned x = 0; x < WIDTH; x++) {
            line[x] = (x * 32 / WIDTH) << 11 | y * 32 / HEIGHT;
        }
    }
    return 0;
}
