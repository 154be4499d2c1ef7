/*
 * Play a GD5446's live video, zoomed, behind a colour key
 *
 * Usage: gd5446-video WIDTH HEIGHT
 *
 * The size is the source's. The card needs 2 MB. It goes on playing by itself
 * after the program has ended.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <stdlib.h>
#include <unistd.h>
#include "lib/card.h"

/* In the register BAR: the VGA's ports from 3C0h on, and the BitBLT engine */
enum {
    ATTRIBUTE = 0x00,
    MISC = 0x02,
    SEQUENCER = 0x04,
    PIXEL_MASK = 0x06,
    PALETTE_INDEX = 0x08,
    GRAPHICS = 0x0e,
    CRT = 0x14,
    INPUT_STATUS = 0x1a,
    BLT_FOREGROUND = 0x104,
    BLT_SIZE = 0x108,
    BLT_PITCH = 0x10c,
    BLT_DESTINATION = 0x110,
    BLT_MODE = 0x118,
    BLT_CONTROL = 0x140,
};

#define AUTOSTART     0x80
#define SOLID_FILL_16 0x040d00d0 /* GR33, GR32, a gap and GR30 */
#define HIDDEN_565    0xc1

/* CR3F, and the status of its interrupt in GR17 */
#define VREF_IRQ     0x02
#define ODD_FIELD    0x40
#define VREF_PENDING 0x10

#define KEY     0xf81f
#define DESKTOP 0x0210
#define DIALOG  0xc618

#define BUFFER_1 0xa0000
#define BUFFER_2 0x120000

static const Rect window = { 40, 30, 560, 420 };
static Card card;

static void set(unsigned port, unsigned index, unsigned value)
{
    write16(&card, port, (value & 0xff) << 8 | index);
}

static uint8_t get(unsigned port, unsigned index)
{
    write8(&card, port, index);
    return read8(&card, port + 1);
}

/* 640x480 at 60 Hz in RGB 5:6:5. Each word is a value and an index. */
static void set_graphics_mode(void)
{
    static const uint16_t crtc[] = {
        0x2c11, 0x5f00, 0x4f01, 0x5002, 0x8203, 0x5404, 0x8005, 0x0b06, 0x3e07,
        0x4009, 0x000c, 0x000d, 0xea10, 0xdf12, 0xa013, 0xe715, 0x0416, 0xc317,
        0xff18, 0x221b,
    };

    write8(&card, MISC, 0xe3);
    for (size_t i = 0; i < sizeof(crtc) / sizeof(*crtc); i++) {
        write16(&card, CRT, crtc[i]);
    }
    set(SEQUENCER, 0x07, 0x17);
    read8(&card, PALETTE_INDEX);
    for (unsigned i = 0; i < 4; i++) {
        read8(&card, PIXEL_MASK);
    }
    write8(&card, PIXEL_MASK, HIDDEN_565);
    set(SEQUENCER, 0x01, 0x01);
    read8(&card, INPUT_STATUS);
    write8(&card, ATTRIBUTE, 0x20);
}

/* With autostart, writing the destination starts the blit. */
static void fill(Rect rect, uint16_t colour)
{
    write8(&card, BLT_CONTROL, AUTOSTART);
    write32(&card, BLT_FOREGROUND, colour);
    write32(&card, BLT_SIZE, (rect.height - 1) << 16 | (2 * rect.width - 1));
    write32(&card, BLT_PITCH, PITCH);
    write32(&card, BLT_MODE, SOLID_FILL_16);
    write32(&card, BLT_DESTINATION, rect.y * PITCH + 2 * rect.x);
}

/* Only an interlaced source has odd fields. */
static bool is_interlaced(void)
{
    bool odd = false;

    set(CRT, 0x50, 0x12);
    for (unsigned field = 0; field < 16 && !odd; field++) {
        set(CRT, 0x3f, 0);
        set(CRT, 0x3f, VREF_IRQ);
        for (unsigned ms = 0; !(get(GRAPHICS, 0x17) & VREF_PENDING); ms++) {
            if (ms == 5000) {
                fail("No video comes in. Add video-pattern=on to the card.");
            }
            usleep(1000);
        }
        odd = get(CRT, 0x3f) & ODD_FIELD;
    }
    set(CRT, 0x3f, 0);
    return odd;
}

/* [video] */
/* YUV from a 16-bit bus, into two buffers that change places by themselves */
static void start_capture(unsigned width, unsigned height, bool interlaced)
{
    unsigned lines = interlaced ? height / 2 : height;

    set(CRT, 0x3a, BUFFER_1 >> 2);
    set(CRT, 0x3b, BUFFER_1 >> 10);
    set(CRT, 0x3c, BUFFER_1 >> 18);
    set(CRT, 0x59, BUFFER_2 >> 2);
    set(CRT, 0x5a, BUFFER_2 >> 10);
    set(CRT, 0x58, BUFFER_2 >> 18 | lines >> 8 << 5);
    set(CRT, 0x57, lines);
    set(CRT, 0x3d, (2 * width + 7) / 8);
    set(CRT, 0x5e, 0x20);
    set(CRT, 0x50, interlaced ? 0x52 : 0x12);
    set(CRT, 0x51, 0x08);
}

/* Columns count in dwords, which hold two pixels of graphics or of video. */
static void open_window(unsigned width, unsigned height)
{
    unsigned left = window.x / 2, across = window.width / 2, source = width / 2;
    unsigned bottom = window.y + window.height - 1;

    set(CRT, 0x31, 256 * width / window.width);
    set(CRT, 0x32, 256 * height / window.height);
    set(CRT, 0x33, left);
    set(CRT, 0x34, across);
    set(CRT, 0x35, source);
    set(CRT, 0x36, left >> 8 | across >> 8 << 2 | source >> 8 << 4);
    set(CRT, 0x37, window.y);
    set(CRT, 0x38, bottom);
    set(CRT, 0x39, window.y >> 8 | bottom >> 8 << 2);

    /* Video shows where all 16 bits of the graphics are the key. */
    set(GRAPHICS, 0x0c, KEY);
    set(GRAPHICS, 0x0d, KEY >> 8);
    set(CRT, 0x1d, 0x08);
    set(CRT, 0x3e, 0x91);
}
/* [end] */

int main(int argc, char **argv)
{
    unsigned width = argc == 3 ? atoi(argv[1]) : 0;
    unsigned height = argc == 3 ? atoi(argv[2]) : 0;

    if (width < 4 || width > window.width || height < 4 ||
        height > window.height) {
        fail("Usage: gd5446-video WIDTH HEIGHT, of a source up to 560x420");
    }
    card = gd5446_open();
    start_capture(width, height, is_interlaced());
    set_graphics_mode();
    fill((Rect) { 0, 0, WIDTH, HEIGHT }, DESKTOP);
    fill(window, KEY);
    fill((Rect) { 420, 340, 200, 130 }, DIALOG);
    open_window(width, height);
    return 0;
}
