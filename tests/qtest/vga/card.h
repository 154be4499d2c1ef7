/*
 * For the qtests: a small driver for the VGA of either card
 *
 * Registers go by their numbers, and sections are those of the CL-GD5446's
 * Technical Reference Manual.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef QTEST_VGA_CARD_H
#define QTEST_VGA_CARD_H

#include "reference.h"

#define TEXT_WINDOW 0xb8000

/* What the DAC takes, and what the screen then shows */
#define DAC_RED  0x3f0000
#define DAC_BLUE 0x00003f
#define RED      0xff0000
#define BLUE     0x0000ff

typedef struct Chip {
    const char *name;
    const char *device;
    unsigned mmio_bar;
    bool is_5446;
} Chip;

/* The chip of the case that is being added, or run */
extern const Chip *chip;

void add_case_with(const char *options, const char *name, void (*run)(Card *c));
#define add_case(name, run) add_case_with("", name, run)

void add_port_cases(void);
void add_host_cases(void);
void add_text_cases(void);
void add_graphics_cases(void);
void add_address_cases(void);
void add_raster_cases(void);
void add_beam_cases(void);
void add_random_picture_cases(void);
void add_random_access_cases(void);

/* Reset and map the card, and clear its first MEMORY_BYTES. */
void start_afresh(Card *c);

/*
 * IBM's modes, with an attribute palette that changes nothing and no cursor;
 * mode X at 320x200; and 640x480 in packed bytes
 */
extern const Registers mode_3, mode_4, mode_12, mode_13, mode_x, mode_packed;

/* Write the registers of @to that differ from @from, or all but the DAC's. */
void change_registers(Card *c, const Registers *from, const Registers *to);

/* This makes the DAC's first 16 colours the inks, and calls find_beam(). */
void set_mode(Card *c, const Registers *mode);

/* Fill MEMORY_BYTES with noise. The caller frees the copy. */
uint8_t *fill_with_noise(Card *c, GRand *random);

#define read_byte(c, offset)  bus_r8(c, VGA_WINDOW + (offset))
#define write_byte(c, offset, value) \
    bus_w8(c, VGA_WINDOW + (offset), value)

/* The bytes of planes 0 to 3 at an address */
#define put_planes(c, address, ...) \
    poke(c, PLANES * (address), BYTES(__VA_ARGS__))
#define assert_planes(c, address, ...) \
    assert_memory(c, PLANES * (address), BYTES(__VA_ARGS__))

/* Stop at the next start of VSYNC, and return the time. */
int64_t to_vsync(Card *c);

/* Time the beam, for to_line(). This stops at the start of VSYNC. */
void find_beam(Card *c);

/* Go on until the beam is next at this line, or so far through it. */
void to_line(Card *c, double line);

/* Stop in the horizontal blanking before a line. */
#define before_line(c, line) to_line(c, (line) - 0.08)

/* Let some frames pass, and take a screendump. */
void show(Card *c);

/*
 * Dots of the last screendump, from (@x, @y) to the right. A hexadecimal digit
 * is that ink, '.' is black and '?' anything else.
 */
const char *dots_at(const Card *c, int x, int y, unsigned count);
#define assert_dots(c, x, y, dots) \
    g_assert_cmpstr(dots_at(c, x, y, strlen(dots)), ==, dots)

/* The same, downwards */
const char *dots_below(const Card *c, int x, int y, unsigned count);
#define assert_column(c, x, y, dots) \
    g_assert_cmpstr(dots_below(c, x, y, strlen(dots)), ==, dots)

#endif
