/*
 * For the qtests: a small driver for the GD5446
 *
 * Registers go by the manual's numbers, so that no test shares a name, or a
 * mistake, with the device.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef QTEST_GD5446_CARD_H
#define QTEST_GD5446_CARD_H

#include "../laguna/clip.h"

#define add_case(name, run) qtest_add_func("gd5446/" name, run)

/* Every mode is 640x480, with 800 dots by 525 lines at 25.180 MHz. */
#define PITCH    2560
#define LINE_NS  (800 * 1000 / 25.180)
#define FRAME_NS (525 * LINE_NS)

#define APERTURE(c, n) ((c)->memory + (n) * 4 * MiB)
#define BLT_CONTROL    0x140

enum { BUSY = 0x01, START = 0x02, RESET = 0x04, QUEUED = 0x10, PAUSE = 0x20,
       SECOND_WINDOW = 0x40, AUTOSTART = 0x80 };
enum { BACKWARDS = 0x01, FROM_HOST = 0x04, TRANSPARENT = 0x08, PATTERN = 0x40,
       EXPAND = 0x80 };
enum { DWORD_ROWS = 0x01, INVERT = 0x02, SOLID = 0x04, CLIP_BACKGROUND = 0x08,
       SWITCH_BUFFERS = 0x10 };

#define DEPTH(bytes) (((bytes) - 1) << 4)
#define SRCCOPY      0x0d

typedef struct Blit {
    uint32_t bytes, rows;
    uint32_t to, to_pitch, from, from_pitch;
    uint8_t mode, rop, extensions, clip;
    uint32_t foreground, background;
    uint16_t key;
} Blit;

/* The bytes of a row come first, then any other members. */
#define BLIT(...) \
    (&(Blit) { .rows = 1, .to_pitch = PITCH, .from_pitch = PITCH, \
               .rop = SRCCOPY, .bytes = __VA_ARGS__ })

/* A card at 8 bpp with a grey palette, and QEMU's cirrus-vga likewise */
Card *card_open(const char *options);
Card *peer_open(const char *options);

/* A card as it is after reset, but mapped */
Card *card_open_bare(const char *options);
Card *peer_open_bare(const char *options);

/* Whether QEMU maps the address as RAM, and not to a handler */
bool is_ram(Card *c, uint32_t address);

void set_hidden_dac(Card *c, uint8_t value);
void set_depth(Card *c, unsigned bpp);
void set_start(Card *c, uint32_t address);

/* What an entry of the grey palette shows */
uint32_t grey(uint8_t index);

/* Write the engine's registers through MMIO, the destination last. */
void load_blit(Card *c, const Blit *b);
void run_blit(Card *c, const Blit *b);

/* A buffer's address shares a register with the pitch: set that last. */
void set_video_buffer(Card *c, unsigned number, uint32_t address);
void set_video_pitch(Card *c, unsigned pitch);

/* Start reading the EDID at a byte, and then take one at a time. */
void ddc_seek(Card *c, uint8_t offset);
uint8_t ddc_next(Card *c);

/* Table 9-11, in the order of the results for S,D = 11, 10, 01 and 00 */
extern const uint8_t rop_codes[16];

void add_identity_cases(void);
void add_host_cases(void);
void add_display_cases(void);
void add_engine_cases(void);
void add_peer_cases(void);
void add_forgiven_cases(void);
void add_difference_cases(void);
void add_window_cases(void);
void add_capture_cases(void);
void add_migration_cases(void);

#endif
