/*
 * Play the V-Port's video in window 2, on a screen of 16 bpp
 *
 * Usage: play-video X Y WIDTH HEIGHT [FRAMES]
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include "lib/card.h"

/* VPORT_MODE */
#define SYNCS_HIGH    0x000003
#define INTERLACED    0x000000
#define PROGRESSIVE   0x000008
#define WIDE_BUS      0x000010
#define ENABLE        0x000020
#define ABSENT        0x000020 /* the same bit, when read */
#define RISING_EDGE   0x000080
#define DOUBLE_BUFFER 0x000100
#define LAST_BUFFER   0x000400
#define LAST_ODD      0x000800
#define FIELD_ENDED   0x020000
#define CLEAR_ENDED   0x040000

#define RUN (SYNCS_HIGH | WIDE_BUS | ENABLE | RISING_EDGE | DOUBLE_BUFFER)

/* The buffers lie below the largest screen that the demo uses. */
#define FIRST_BUFFER_Y 768
#define POLL_US        2000
#define PROBED_FIELDS  16

/* [video] */
/* Wait for the next field, and return the port's status. */
static uint32_t wait_for_field(const Card *card, uint32_t mode)
{
    uint32_t status;

    write32(card, VPORT_MODE, mode | CLEAR_ENDED);
    write32(card, VPORT_MODE, mode);
    while (!((status = read32(card, VPORT_MODE)) & FIELD_ENDED)) {
        usleep(POLL_US);
    }
    return status;
}

/* A progressive source has only "odd" fields. */
static bool is_interlaced(const Card *card)
{
    write16(card, CAPTURE_Y_STOP, 0);
    for (unsigned i = 0; i < PROBED_FIELDS; i++) {
        if (!(wait_for_field(card, RUN) & LAST_ODD)) {
            return true;
        }
    }
    return false;
}

/* A running port takes new places only after a frame, so this comes first. */
static void place_buffers(const Card *card, Rect rect)
{
    write16(card, BUFFER_0_X, 0);
    write16(card, BUFFER_1_X, 0);
    write16(card, BUFFER_0_Y, FIRST_BUFFER_Y);
    write16(card, BUFFER_1_Y, FIRST_BUFFER_Y + rect.height);
}

/* On a 16-bit bus, a clock is a pixel. */
static void set_up_capture(const Card *card, Rect rect, bool interlaced)
{
    write16(card, CAPTURE_X_START, 0);
    write16(card, CAPTURE_X_STOP, rect.width);
    write16(card, CAPTURE_Y_START, 0);
    write16(card, CAPTURE_Y_STOP, interlaced ? rect.height / 2 : rect.height);
}

static void play(const Card *card, Rect rect, long frames)
{
    unsigned pitch = current_pitch(card);
    bool interlaced;

    write32(card, VPORT_MODE, SYNCS_HIGH);
    place_buffers(card, rect);
    interlaced = is_interlaced(card);
    set_up_capture(card, rect, interlaced);
    while (frames > 0) {
        uint32_t status = wait_for_field(card, RUN | (interlaced ? INTERLACED
                                                               : PROGRESSIVE));
        unsigned top = FIRST_BUFFER_Y + !!(status & LAST_BUFFER) * rect.height;

        /* The even field completes a frame. */
        if (interlaced && status & LAST_ODD) {
            continue;
        }
        for (unsigned y = 0; y < rect.height; y++) {
            memcpy(card->memory + (rect.y + y) * pitch + 2 * rect.x,
                   card->memory + (top + y) * pitch, 2 * rect.width);
        }
        frames--;
    }
    write32(card, VPORT_MODE, SYNCS_HIGH);
}
/* [end] */

int main(int argc, char **argv)
{
    Card card = card_open();
    Rect rect;

    if (argc != 5 && argc != 6) {
        fail("Usage: play-video X Y WIDTH HEIGHT [FRAMES]");
    }
    rect = rect_from_arguments(argv + 1);
    if (card.device_id == GD5462 || read32(&card, VPORT_MODE) & ABSENT) {
        fail("This needs a GD5464 or GD5465 with a video source.");
    }
    if ((FIRST_BUFFER_Y + 2 * rect.height) * current_pitch(&card) >
        card.megabytes << 20) {
        fail("The card has too little memory for video of this size.");
    }
    open_yuv_window(&card, rect);
    play(&card, rect, argc == 6 ? atol(argv[5]) : LONG_MAX);
    return 0;
}
