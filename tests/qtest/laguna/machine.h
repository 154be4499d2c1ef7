/*
 * For the qtests: a machine with one PCI display card, and ways to look at it
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef QTEST_LAGUNA_MACHINE_H
#define QTEST_LAGUNA_MACHINE_H

#include "hw/display/vga_regs.h"
#include "hw/pci/pci_regs.h"
#include "qemu/bswap.h"
#include "qemu/units.h"
#include "qobject/qdict.h"
#include "qobject/qlist.h"
#include "board.h"

#define MS          1000000LL
#define CARD_SLOT   4
#define VGA_WINDOW  0xa0000
#define BAR_ADDRESS(slot, bar) board_bar_address(slot, bar)

typedef struct Picture {
    int width;
    int height;
    uint32_t *pixels;
} Picture;

typedef struct Card {
    QTestState *qts;
    const char *id;
    unsigned slot;
    uint32_t mmio;
    uint32_t memory;
    int64_t now;
    char *options;
    Picture picture;
} Card;

/*
 * Start QEMU with "-device DEVICE". @options goes on from there: more
 * properties, each after a comma, then other options. Nothing is mapped yet.
 */
Card *machine_start(const char *device, const char *options);
void machine_map(Card *c, unsigned mmio_bar);
void card_close(Card *c);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Card, card_close)

/* Run QEMU to its end with "quit" on the monitor, and return all it printed. */
char *run_qemu(const char *options, bool succeeds);

/* The same, for a QEMU that is to fail by itself once it has started */
char *run_qemu_until_it_ends(const char *options);

/* A path in a folder that is removed when the program ends */
const char *scratch_path(const char *name);
const char *scratch_file(const char *name, const void *data, size_t size);

void assert_contains(const char *text, const char *part);
unsigned count_in(const char *text, const char *part);

/* What QEMU has logged, traces included */
char *card_log(Card *c);
unsigned count_logged(Card *c, const char *part);

QDict *card_state(Card *c);
QList *card_registers(Card *c);

void step(Card *c, int64_t ns);
void step_to(Card *c, int64_t ns);
bool irq_is_raised(Card *c);

uint32_t config_read(Card *c, unsigned offset, unsigned size);
void config_write(Card *c, unsigned offset, unsigned size, uint32_t value);
uint32_t mmio_read(Card *c, unsigned offset, unsigned size);
void mmio_write(Card *c, unsigned offset, unsigned size, uint32_t value);

#define r8(c, offset)         mmio_read(c, offset, 1)
#define r16(c, offset)        mmio_read(c, offset, 2)
#define r32(c, offset)        mmio_read(c, offset, 4)
#define w8(c, offset, value)  mmio_write(c, offset, 1, value)
#define w16(c, offset, value) mmio_write(c, offset, 2, value)
#define w32(c, offset, value) mmio_write(c, offset, 4, value)

/* Use these, and not libqtest's own, which suit only a PC. */
static inline uint8_t in(Card *c, unsigned port)
{
    return board_in(c->qts, port, 1);
}

#define in16(c, port)         board_in((c)->qts, port, 2)
#define out(c, port, value)   board_out((c)->qts, port, 1, value)
#define out16(c, port, value) board_out((c)->qts, port, 2, value)

#define bus_r8(c, at)         board_read((c)->qts, at, 1)
#define bus_r16(c, at)        board_read((c)->qts, at, 2)
#define bus_r32(c, at)        board_read((c)->qts, at, 4)
#define bus_w8(c, at, value)  board_write((c)->qts, at, 1, value)
#define bus_w16(c, at, value) board_write((c)->qts, at, 2, value)
#define bus_w32(c, at, value) board_write((c)->qts, at, 4, value)
#define bus_w64(c, at, value) board_write((c)->qts, at, 8, value)
#define bus_get(c, at, data, size) \
    qtest_bufread((c)->qts, board_address(at), data, size)
#define bus_put(c, at, data, size) \
    qtest_bufwrite((c)->qts, board_address(at), data, size)

uint8_t indexed_read(Card *c, unsigned port, uint8_t index);
void indexed_write(Card *c, unsigned port, uint8_t index, uint8_t value);

#define sr(c, index)            indexed_read(c, VGA_SEQ_I, index)
#define gr(c, index)            indexed_read(c, VGA_GFX_I, index)
#define cr(c, index)            indexed_read(c, VGA_CRT_IC, index)
#define set_sr(c, index, value) indexed_write(c, VGA_SEQ_I, index, value)
#define set_gr(c, index, value) indexed_write(c, VGA_GFX_I, index, value)
#define set_cr(c, index, value) indexed_write(c, VGA_CRT_IC, index, value)

/* This leaves the display on. */
void set_ar(Card *c, uint8_t index, uint8_t value);

/* @rgb has the three bytes as they are written. */
void set_colour(Card *c, uint8_t index, uint32_t rgb);
uint32_t get_colour(Card *c, uint8_t index);

void poke(Card *c, uint32_t offset, const void *data, size_t size);
void peek(Card *c, uint32_t offset, void *data, size_t size);
void fill(Card *c, uint32_t offset, uint8_t value, size_t size);
void assert_memory(Card *c, uint32_t offset, const void *data, size_t size);

/* Two arguments: the bytes, and their number */
#define BYTE_LIST(...) ((const uint8_t[]) { __VA_ARGS__ })
#define BYTES(...) BYTE_LIST(__VA_ARGS__), sizeof(BYTE_LIST(__VA_ARGS__))
#define assert_hex(a, b) g_assert_cmphex(a, ==, b)

/* Take a screendump; pixel() then reads from it. */
const Picture *look(Card *c);
uint32_t pixel(const Card *c, int x, int y);
void assert_size(Card *c, int width, int height);
void assert_near(uint32_t rgb, uint32_t expected, int tolerance);

/* Save the machine to a file, and start another from it. */
const char *save_machine(Card *c);
Card *load_machine(const Card *like, const char *path);

/* Replace @c by a machine that has taken over from it. */
Card *migrate_machine(Card *c);

#endif
