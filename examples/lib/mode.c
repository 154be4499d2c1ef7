/*
 * Set a mode through MMIO alone
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "card.h"

#define DISPLAY_ON     0x20
#define COLOUR_VCLK3   0xef
#define EXT_DISP       (1u << 28)
#define GRAPHICS_565   0x1400
#define FIFO_THRESHOLD 0x0014 /* and no tiling */
#define CR_OFFSET      0x13
#define CR_SYNC_END    0x11
#define CR_EXTENSIONS  0x1b
#define CR_EXTENSIONS2 0x1d

/* [mode] */
/* 800 dots by 525 lines. CR11 comes first, since it unlocks CR0 to CR7. */
static const uint8_t crtc_640x480[][2] = {
    { CR_SYNC_END, 0x2c },
    { 0x00, 800 / 8 - 5 }, { 0x01, WIDTH / 8 - 1 }, { 0x02, WIDTH / 8 },
    { 0x03, 0x82 }, { 0x04, 656 / 8 }, { 0x05, 0x9e },
    { 0x06, (525 - 2) & 0xff }, { 0x07, 0x3e }, { 0x09, 0x40 },
    { 0x0c, 0 }, { 0x0d, 0 }, { 0x10, 490 & 0xff },
    { 0x12, (HEIGHT - 1) & 0xff }, { CR_OFFSET, PITCH / 8 }, { 0x14, 0 },
    { 0x15, (HEIGHT - 1) & 0xff }, { 0x16, (525 - 1) & 0xff }, { 0x17, 0xc3 },
    { 0x18, 0xff }, { 0x1a, 0 }, { CR_EXTENSIONS, 0x22 }, { CR_EXTENSIONS2, 0 },
    { 0x1e, 0 },
};

void set_mode(const Card *card)
{
    write8(card, ATTRIBUTE_INDEX, 0);

    /* 14.31818 MHz * 102 / 29 / 2 = 25.180 MHz */
    write8(card, VCLK3_NUMERATOR, 102);
    write8(card, VCLK3_DENOMINATOR, 29 << 1 | 1);
    write8(card, MISC_OUTPUT, COLOUR_VCLK3);
    for (unsigned i = 0; i < sizeof(crtc_640x480) / 2; i++) {
        write8(card, CRTC + 4 * crtc_640x480[i][0], crtc_640x480[i][1]);
    }
    write16(card, FORMAT, GRAPHICS_565);
    write32(card, VS_CONTROL, read32(card, VS_CONTROL) | EXT_DISP);

    /* Turn off what another program may have left on. */
    write16(card, DISPLAY_TILING, FIFO_THRESHOLD);
    write16(card, MISC_CONTROL, 0);
    write8(card, START_BLT_2, 0);
    if (card->device_id != GD5462) {
        write8(card, MULTI_BUFFER, 0);
        /* Capture would go on writing to the memory. */
        write32(card, VPORT_MODE, 0);
    } else {
        write16(card, VPORT_CONTROL, 0);
    }
    if (card->device_id == GD5465) {
        write16(card, TILE_CONTROL_5465, 0);
    }
    write8(card, TILE_CTRL, 0);

    write8(card, ATTRIBUTE_INDEX, DISPLAY_ON);
}
/* [end] */

unsigned current_pitch(const Card *card)
{
    return 8 * (read8(card, CRTC + 4 * CR_OFFSET) |
                (read8(card, CRTC + 4 * CR_EXTENSIONS) >> 4 & 1) << 8 |
                (read8(card, CRTC + 4 * CR_EXTENSIONS2) & 1) << 9);
}
