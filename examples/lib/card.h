/*
 * A small user-space driver for the Laguna, for the examples to share
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_EXAMPLES_LIB_CARD_H
#define LAGUNA_EXAMPLES_LIB_CARD_H

#include <stdbool.h>
#include <stdint.h>

/* Offsets in the MMIO BAR */
enum {
    CRTC = 0x000, /* register n is at 4 * n */
    ATTRIBUTE_INDEX = 0x07c,
    MISC_OUTPUT = 0x080,
    VCLK3_DENOMINATOR = 0x084,
    VCLK3_NUMERATOR = 0x088,
    DAC_WRITE_INDEX = 0x0a8,
    DAC_DATA = 0x0ac,
    PALETTE_STATE = 0x0b0,
    FORMAT = 0x0c0,
    X_START_2 = 0x0cc,
    Y_START_2 = 0x0ce,
    X_END_2 = 0x0d0,
    Y_END_2 = 0x0d2,
    START_BLT_2 = 0x0d4,
    CURSOR_X = 0x0e0,
    CURSOR_Y = 0x0e2,
    CURSOR_PRESET = 0x0e4,
    MISC_CONTROL = 0x0e6,
    CURSOR_ADDRESS = 0x0e8,
    DISPLAY_TILING = 0x0ea,
    BUFFER_0_X = 0x100,
    BUFFER_1_X = 0x102,
    BUFFER_0_Y = 0x104,
    BUFFER_1_Y = 0x106,
    CAPTURE_X_START = 0x108,
    CAPTURE_X_STOP = 0x10a,
    CAPTURE_Y_START = 0x10c,
    VPORT_CONTROL = 0x10c, /* on the GD5462 */
    CAPTURE_Y_STOP = 0x10e,
    VPORT_MODE = 0x110,
    SSA = 0x144,
    MULTI_BUFFER = 0x148,
    RIF_CONTROL = 0x200,
    TILE_CONTROL_5465 = 0x2c4,
    VS_CONTROL = 0x3fc,
    STATUS = 0x400,
    CONTROL = 0x402,
    TILE_CTRL = 0x407,
    OP0 = 0x520,
    OP1 = 0x540,
    DRAWDEF = 0x584,
    BLTDEF = 0x586,
    BGCOLOR = 0x5e4,
    BLTEXT_EX = 0x700,
};

enum { GD5462 = 0xd0, GD5464 = 0xd4, GD5465 = 0xd6, GD5446 = 0xb8 };

typedef struct Card {
    char address[32]; /* on the PCI bus */
    unsigned device_id;
    unsigned megabytes;
    uint8_t *mmio;
    uint8_t *memory;
} Card;

typedef struct Rect {
    unsigned x, y, width, height;
} Rect;

/* Print a message and exit. */
_Noreturn void fail(const char *message);

/* Find the first card and map its two BARs. */
Card card_open(void);

/* The same for a GD5446, whose registers are not those above */
Card gd5446_open(void);

/* The registers are device memory: the compiler must keep every access. */
#define REGISTER(type, card, at) ((type *)((card)->mmio + (at)))
#define READ(type, card, at) \
    __atomic_load_n(REGISTER(type, card, at), __ATOMIC_ACQUIRE)
#define WRITE(type, card, at, value) \
    __atomic_store_n(REGISTER(type, card, at), value, __ATOMIC_RELEASE)

#define read8(card, at)          READ(uint8_t, card, at)
#define read16(card, at)         READ(uint16_t, card, at)
#define read32(card, at)         READ(uint32_t, card, at)
#define write8(card, at, value)  WRITE(uint8_t, card, at, value)
#define write16(card, at, value) WRITE(uint16_t, card, at, value)
#define write32(card, at, value) WRITE(uint32_t, card, at, value)

/* mode.c: 640x480 at 60 Hz, in RGB 5:6:5, untiled */
enum { WIDTH = 640, HEIGHT = 480, PITCH = 2 * WIDTH };

void set_mode(const Card *card);

/* The bytes from one line to the next in whatever mode is set */
unsigned current_pitch(const Card *card);

/* window.c */
Rect rect_from_arguments(char **arguments);

/* Show a part of a 16 bpp screen as UYVY. Its right edge is rounded to 8. */
void open_yuv_window(const Card *card, Rect rect);

#endif
