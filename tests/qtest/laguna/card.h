/*
 * For the qtests: a small driver for the Laguna
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef QTEST_LAGUNA_CARD_H
#define QTEST_LAGUNA_CARD_H

#include "clip.h"
#include "manual.h"

typedef struct Model {
    const char *name;
    uint16_t device_id;
    unsigned mmio_bar;
    bool is_5462;
    bool is_5465;
} Model;

/* The model of the case that is being added, or run */
extern const Model *model;

void add_case(const char *name, void (*run)(void));

void add_pci_cases(void);
void add_vga_cases(void);
void add_display_cases(void);
void add_cursor_cases(void);
void add_beam_cases(void);
void add_serial_cases(void);
void add_rambus_cases(void);
void add_vport_cases(void);
void add_source_cases(void);
void add_playing_cases(void);
void add_engine_cases(void);
void add_random_blit_cases(void);
void add_fault_cases(void);
void add_monitor_cases(void);
void add_mistake_cases(void);
void add_letter_cases(void);
void add_migration_cases(void);
void add_safety_cases(void);

/* As machine_start(), but mapped, and with the CRTC at its colour ports */
Card *G_GNUC_PRINTF(1, 2) card_open(const char *options, ...);
Card *card_open_plain(void);

/* Counts of pixels and of one field's lines, as a monitor's data sheet has */
typedef struct Timing {
    unsigned width;
    unsigned height;
    unsigned htotal;
    unsigned vtotal;
    unsigned vsync_start;
    unsigned vsync_lines;
} Timing;

void set_timing(Card *c, const Timing *t);
void set_pitch(Card *c, unsigned bytes);
void set_start(Card *c, uint32_t bytes);
/* The same, and wait for a frame that starts there. */
void show_from(Card *c, uint32_t bytes);

/* The mode that most cases use: small, but with the VGA's 800 by 525 */
#define WIDTH    128
#define HEIGHT   96
#define PITCH    1024
#define LINE_NS  (800 * 1e9 / 25180248)
#define FRAME_NS ((int64_t)(525 * LINE_NS) + 1)

void set_mode(Card *c, uint16_t format);

/* A card in that mode */
Card *card_in_mode(uint16_t format);

void set_tiling(Card *c, unsigned tiles, bool wide, unsigned interleave);
void set_window(Card *c, unsigned x0, unsigned y0, unsigned x1, unsigned y1);
void set_extra_colour(Card *c, uint8_t index, uint32_t rgb);
void put_pixel(Card *c, unsigned x, unsigned y, unsigned bpp, uint32_t value);

/* The VGA's own modes, as its BIOS would leave them, with cleared memory */
void set_text_mode(Card *c);
void set_mode_12(Card *c);
void set_mode_13(Card *c);

/* The engine, untiled, with a pitch of PITCH */
void set_engine(Card *c, unsigned bpp);

/* Capture whole fields over a 16-bit bus, on any model. */
void start_capture(Card *c, unsigned pixels, unsigned lines);

/* serial.c: an I2C master on one of the two buses */
void i2c_start(Card *c, unsigned bus);
void i2c_stop(Card *c, unsigned bus);
bool i2c_bit(Card *c, unsigned bus, bool data);
bool i2c_put(Card *c, unsigned bus, uint8_t byte);
uint8_t i2c_get(Card *c, unsigned bus, bool more);

#endif
