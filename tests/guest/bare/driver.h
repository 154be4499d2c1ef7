/*
 * A small driver for both 2D engines, at 640x480 and 8 bpp
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef BARE_DRIVER_H
#define BARE_DRIVER_H

#include "pc.h"
#include "../../qtest/laguna/manual.h"

#define PACKED_MODE    0x101
#define PITCH          640
#define LINES          480
#define HOSTDATA_BYTES 0x800

/* The GD5446's engine: its place in the register BAR, and its registers */
#define BLT 0x100
enum {
    BLT_BACKGROUND = 0x00, BLT_FOREGROUND = 0x04, BLT_SIZE = 0x08,
    BLT_PITCHES = 0x0c, BLT_DESTINATION = 0x10, BLT_SOURCE = 0x14,
    BLT_MODE = 0x18, BLT_CONTROL = 0x40,
};
enum { BLT_BUSY = 0x01, BLT_START = 0x02, BLT_AUTOSTART = 0x80 };

#define CR_CAPTURE 0x51
#define CAPTURE_ON 0x08

/* QEMU's cirrus-vga counts as a GD5446. */
typedef enum Family { STANDARD_VGA, GD5446, LAGUNA } Family;

typedef struct Card {
    Family family;
    uint8_t *registers;
    uint8_t *memory;
    unsigned bank_steps; /* of the BIOS, in 64 KB */
} Card;

typedef enum BlitKind {
    FILL, COPY, PIXELS_FROM_HOST, BITS_FROM_HOST, BLIT_KINDS
} BlitKind;

typedef struct Blit {
    BlitKind kind;
    unsigned x, y, width, height;
    unsigned source_x, source_y;
    uint8_t foreground, background;
} Blit;

extern Card card;

/* Find the card, set PACKED_MODE and make the engine ready. */
void open_card(void);

/* The call that moves the window to a bank of 64 KB */
BiosCall bank_call(unsigned bank);

/* Break one of the card's rules for long enough to be told, in PACKED_MODE. */
void break_a_rule(void);

/* Through MMIO, with no more accesses than the blit needs */
void start_blit(const Blit *blit);

/* The dword at DRAWDEF, or at BLT_MODE: GR30, a gap, GR32 and GR33 */
uint32_t blit_mode(BlitKind kind);

/* Where the host's data goes, and how much of it makes a row */
uint8_t *host_data_port(void);
unsigned host_row_bytes(const Blit *blit);

/* What the blit should leave in a pixel, given the source or the host's data */
uint8_t blit_result(const Blit *blit, const uint8_t *data, unsigned x,
                    unsigned y);

#endif
