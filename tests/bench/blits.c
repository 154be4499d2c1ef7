/*
 * Benchmark: the 2D engine, on a whole screen of 1024x768
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/cutils.h"
#include "../qtest/laguna/manual.h"
#include "bench.h"

#define WIDTH    1024
#define HEIGHT   768
#define SOURCE_Y 800
#define COLOUR   0x5ac35ac3

/* The GD5446's blitter, in its register BAR */
enum {
    CIRRUS_BACKGROUND = 0x100,
    CIRRUS_FOREGROUND = 0x104,
    CIRRUS_WIDTH = 0x108,
    CIRRUS_HEIGHT = 0x10a,
    CIRRUS_PITCHES = 0x10c,
    CIRRUS_DESTINATION = 0x110,
    CIRRUS_SOURCE = 0x114,
    CIRRUS_MODE = 0x118,
    CIRRUS_ROP = 0x11a,
    CIRRUS_EXTENSIONS = 0x11b,
    CIRRUS_START = 0x140,
};

typedef struct Blit {
    const char *name;
    bool from_host;
    uint16_t bltdef;
    uint8_t rop;
    uint8_t cirrus_mode;
    uint8_t cirrus_rop;
    uint8_t cirrus_extensions;
    Step *libc;
    const char *libc_name;
    Step *pixman;
} Blit;

static const Blit *blit;
static unsigned depth;

static size_t screen_bytes(void)
{
    return WIDTH * HEIGHT * depth;
}

static void send_text(hwaddr port, unsigned window)
{
    for (unsigned i = 0; blit->from_host && i < WIDTH * HEIGHT / 8; i += 4) {
        bus_write(port + i % window, 4, i * 0x9e3779b1);
    }
}

static void laguna_blit(void)
{
    screen_write(&laguna, FGCOLOR, 4, ~COLOUR);
    screen_write(&laguna, BGCOLOR, 4, COLOUR);
    screen_write(&laguna, DRAWDEF, 4, blit->bltdef << 16 | blit->rop);
    screen_write(&laguna, OP1_RDRAM, 4, XY(0, SOURCE_Y));
    screen_write(&laguna, OP0_RDRAM, 4, XY(0, 0));
    screen_write(&laguna, BLTEXT_EX, 4, XY(WIDTH, HEIGHT));
    send_text(laguna.registers + HOSTDATA, 0x800);
}

static void cirrus_style_blit(const Screen *screen)
{
    unsigned pitch = WIDTH * depth;

    screen_write(screen, CIRRUS_BACKGROUND, 4, ~COLOUR);
    screen_write(screen, CIRRUS_FOREGROUND, 4, COLOUR);
    screen_write(screen, CIRRUS_WIDTH, 4, XY(pitch - 1, HEIGHT - 1));
    screen_write(screen, CIRRUS_PITCHES, 4, XY(pitch, pitch));
    screen_write(screen, CIRRUS_DESTINATION, 4, 0);
    screen_write(screen, CIRRUS_SOURCE, 4, SOURCE_Y * pitch);
    screen_write(screen, CIRRUS_MODE, 1, blit->cirrus_mode | (depth - 1) << 4);
    screen_write(screen, CIRRUS_ROP, 1, blit->cirrus_rop);
    screen_write(screen, CIRRUS_EXTENSIONS, 1, blit->cirrus_extensions);
    screen_write(screen, CIRRUS_START, 1, 0x02);
    send_text(screen->memory, 0x800);
}

static void cirrus_blit(void)
{
    cirrus_style_blit(&cirrus);
}

static void gd5446_blit(void)
{
    cirrus_style_blit(&gd5446);
}

/* The C library works on the same addresses in another card's memory. */
static void libc_fill(void)
{
    memset(std_vga.bytes, COLOUR & 0xff, screen_bytes());
}

static void libc_copy(void)
{
    memcpy(std_vga.bytes, std_vga.bytes + SOURCE_Y * WIDTH * depth,
           screen_bytes());
}

static void fill_by_pixman(void)
{
    g_assert(pixman_fill((uint32_t *)std_vga.bytes, WIDTH * depth / 4,
                         8 * depth, 0, 0, WIDTH, HEIGHT, COLOUR));
}

/* It copies no pixels of 8 bits, so it is given dwords. */
static void copy_by_pixman(void)
{
    uint32_t *dwords = (uint32_t *)std_vga.bytes;
    int width = WIDTH * depth / sizeof(*dwords);

    g_assert(pixman_blt(dwords, dwords, width, width, 32, 32, 0, SOURCE_Y, 0, 0,
                        width, HEIGHT));
}

static const Blit blits[] = {
    { "Fill", false, 0x1170, 0xcc, 0xc0, 0x0d, 0x04, libc_fill, "memset",
      fill_by_pixman },
    { "Copy", false, 0x1110, 0xcc, 0x00, 0x0d, 0x00, libc_copy, "memcpy",
      copy_by_pixman },
    { "XOR copy", false, 0x1110, 0x66, 0x00, 0x59 },
    { "Text from memory", false, 0x1150, 0xcc, 0x80, 0x0d },
    { "Text from the host", true, 0x1106, 0xf0, 0x84, 0x0d },
};

/* A blit that a card refused would otherwise be timed as a fast one. */
static void check_draws(const Screen *screen, Step *draw)
{
    uint8_t *last_line = screen->bytes + screen_bytes() - WIDTH * depth;

    memset(last_line, 0, WIDTH * depth);
    draw();
    g_assert(!buffer_is_zero(last_line, WIDTH * depth));
}

void bench_blits(void)
{
    for (depth = 1; depth <= 2; depth++) {
        laguna_set_mode(&laguna, WIDTH, HEIGHT, 8 * depth);
        cirrus_set_mode(&cirrus, WIDTH, HEIGHT, 8 * depth);
        for (blit = blits; blit < blits + ARRAY_SIZE(blits); blit++) {
            g_autofree char *what = g_strdup_printf("%s, %u bpp", blit->name,
                                                    8 * depth);
            Work ours = { .run = laguna_blit };

            check_draws(&laguna, laguna_blit);
            check_draws(&cirrus, cirrus_blit);
            compare(what, ours, "cirrus-vga", (Work) { .run = cirrus_blit },
                    0.5, 0);
            if (blit->libc) {
                compare(what, ours, blit->libc_name,
                        (Work) { .run = blit->libc }, 1.25, 0);
                compare(what, ours, "pixman", (Work) { .run = blit->pixman }, 0,
                        0);
            }
        }
    }
}

void bench_gd5446_blits(void)
{
    for (depth = 1; depth <= 2; depth++) {
        cirrus_set_mode(&gd5446, WIDTH, HEIGHT, 8 * depth);
        cirrus_set_mode(&cirrus, WIDTH, HEIGHT, 8 * depth);
        for (blit = blits; blit < blits + ARRAY_SIZE(blits); blit++) {
            g_autofree char *what = g_strdup_printf("GD5446: %s, %u bpp",
                                                    blit->name, 8 * depth);

            check_draws(&gd5446, gd5446_blit);
            check_draws(&cirrus, cirrus_blit);
            compare(what, (Work) { .run = gd5446_blit }, "cirrus-vga",
                    (Work) { .run = cirrus_blit }, 1.0, 0);
        }
    }
}
