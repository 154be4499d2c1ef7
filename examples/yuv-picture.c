/*
 * Show the plane of U and V in window 2, on a screen of 16 bpp
 *
 * Usage: yuv-picture X Y WIDTH HEIGHT
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "lib/card.h"

#define LUMA         140
#define CHROMA_FIRST 48
#define CHROMA_RANGE 160

int main(int argc, char **argv)
{
    Card card = card_open();
    Rect rect;

    if (argc != 5) {
        fail("Usage: yuv-picture X Y WIDTH HEIGHT");
    }
    rect = rect_from_arguments(argv + 1);
    open_yuv_window(&card, rect);

    /* The window has no buffer: it reads the screen's own bytes as UYVY. */
    for (unsigned y = 0; y < rect.height; y++) {
        uint8_t *pair = card.memory + (rect.y + y) * current_pitch(&card) +
                        2 * rect.x;

        for (unsigned x = 0; x < rect.width; x += 2, pair += 4) {
            pair[0] = CHROMA_FIRST + x * CHROMA_RANGE / rect.width;
            pair[2] = CHROMA_FIRST + y * CHROMA_RANGE / rect.height;
            pair[1] = pair[3] = LUMA;
        }
    }
    return 0;
}
