/*
 * A small driver for both 2D engines, at 640x480 and 8 bpp
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "driver.h"

#define PCI_SLOTS     32
#define PCI_ID        0x00
#define PCI_CLASS     0x08
#define PCI_BAR(n)    (0x10 + 4 * (n))
#define BAR_FLAGS     0x0f
#define VGA_CLASS     0x0300
#define CIRRUS        0x1013
#define DEVICE_GD5446 0x00b8
#define DEVICE_GD5465 0x00d6

#define TILE_BYTES    128
#define QUEUE_NEEDED  6

#define VBE_SET_BANK      0x4f05
#define MOST_BANK_STEPS   16
#define NO_WRAP           0x02
#define RESERVED_FORMAT   0x05
#define FRAMES_TO_BE_TOLD 6

Card card;

static uint8_t *bar(unsigned slot, unsigned number)
{
    return (uint8_t *)(pci_config(slot, PCI_BAR(number)) & ~BAR_FLAGS);
}

static void find_card(void)
{
    for (unsigned slot = 0; slot < PCI_SLOTS; slot++) {
        uint32_t id = pci_config(slot, PCI_ID);
        unsigned memory_bar;

        if (pci_config(slot, PCI_CLASS) >> 16 != VGA_CLASS) {
            continue;
        }
        card.family = (uint16_t)id != CIRRUS ? STANDARD_VGA :
                      id >> 16 == DEVICE_GD5446 ? GD5446 : LAGUNA;
        memory_bar = card.family == LAGUNA && id >> 16 != DEVICE_GD5465;
        card.memory = bar(slot, memory_bar);
        card.registers = bar(slot, !memory_bar);
    }
}

BiosCall bank_call(unsigned bank)
{
    return (BiosCall) { .ax = VBE_SET_BANK, .dx = bank * card.bank_steps };
}

/* The memory is clear, so a byte in the window shows how far a step goes. */
static void measure_banks(void)
{
    call_bios(&(BiosCall) { .ax = VBE_SET_BANK, .dx = 1 }, 1);
    poke8(WINDOW, 1);
    card.bank_steps = MOST_BANK_STEPS;
    while (card.bank_steps > 1 &&
           !peek8(card.memory + WINDOW_BYTES / card.bank_steps)) {
        card.bank_steps /= 2;
    }
    poke8(WINDOW, 0);
    call_bios(&(BiosCall) { .ax = VBE_SET_BANK }, 1);
}

void open_card(void)
{
    find_card();
    set_mode(PACKED_MODE);
    measure_banks();
    if (card.family == LAGUNA) {
        poke16(card.registers + CONTROL, ENGINE_LINEAR | SWIZZLE);
        poke8(card.registers + TILE_CTRL, PITCH / TILE_BYTES);
        poke32(card.registers + BITMASK, UINT32_MAX);
    } else if (card.family == GD5446) {
        poke8(card.registers + BLT + BLT_CONTROL, BLT_AUTOSTART);
        poke32(card.registers + BLT + BLT_PITCHES, XY(PITCH, PITCH));
    }
}

/* A frame that wraps at 256 KB, or a reserved format of capture */
void break_a_rule(void)
{
    uint8_t index = card.family == LAGUNA ? CR_EXTENDED : CR_CAPTURE;
    uint8_t right = get_indexed(CR, index);

    set_indexed(CR, index, card.family == LAGUNA
                           ? right & ~NO_WRAP : CAPTURE_ON | RESERVED_FORMAT);
    wait_frames(FRAMES_TO_BE_TOLD);
    set_indexed(CR, index, right);
    wait_frames(FRAMES_TO_BE_TOLD);
}

uint32_t blit_mode(BlitKind kind)
{
    static const uint32_t modes[][BLIT_KINDS] = {
        [LAGUNA] = { 0x117000cc, 0x111000cc, 0x112000cc, 0x116000cc },
        [GD5446] = { 0x040d00c0, 0x000d0000, 0x000d0004, 0x000d0084 },
    };

    return modes[card.family][kind];
}

static void start_on_laguna(const Blit *blit)
{
    uint8_t *mmio = card.registers;

    while (peek8(mmio + QFREE) < QUEUE_NEEDED) {
        /* A real card takes time. */
    }
    poke32(mmio + DRAWDEF, blit_mode(blit->kind));
    if (blit->kind == FILL) {
        poke32(mmio + BGCOLOR, blit->foreground);
    } else {
        poke32(mmio + OP1_RDRAM,
               blit->kind == COPY ? XY(blit->source_x, blit->source_y) : 0);
    }
    if (blit->kind == BITS_FROM_HOST) {
        poke32(mmio + FGCOLOR, blit->foreground);
        poke32(mmio + BGCOLOR, blit->background);
    }
    poke32(mmio + OP0_RDRAM, XY(blit->x, blit->y));
    poke32(mmio + BLTEXT_EX, XY(blit->width, blit->height));
}

/* With autostart, writing the destination starts the blit. */
static void start_on_gd5446(const Blit *blit)
{
    uint8_t *blt = card.registers + BLT;

    while (peek8(blt + BLT_CONTROL) & BLT_BUSY) {
        /* A real card takes time. */
    }
    poke32(blt + BLT_MODE, blit_mode(blit->kind));
    if (blit->kind == COPY) {
        poke32(blt + BLT_SOURCE, blit->source_y * PITCH + blit->source_x);
    } else if (blit->kind != PIXELS_FROM_HOST) {
        poke32(blt + BLT_FOREGROUND, blit->foreground);
    }
    if (blit->kind == BITS_FROM_HOST) {
        poke32(blt + BLT_BACKGROUND, blit->background);
    }
    poke32(blt + BLT_SIZE, XY(blit->width - 1, blit->height - 1));
    poke32(blt + BLT_DESTINATION, blit->y * PITCH + blit->x);
}

void start_blit(const Blit *blit)
{
    if (card.family == LAGUNA) {
        start_on_laguna(blit);
    } else {
        start_on_gd5446(blit);
    }
}

uint8_t *host_data_port(void)
{
    return card.family == LAGUNA ? card.registers + HOSTDATA : card.memory;
}

unsigned host_row_bytes(const Blit *blit)
{
    bool bits = blit->kind == BITS_FROM_HOST;
    unsigned bytes = bits ? (blit->width + 7) / 8 : blit->width;

    return bits && card.family == GD5446 ? bytes : (bytes + 3) & ~3;
}

uint8_t blit_result(const Blit *blit, const uint8_t *data, unsigned x,
                    unsigned y)
{
    switch (blit->kind) {
    case COPY:
        return data[(blit->source_y + y) * PITCH + blit->source_x + x];
    case PIXELS_FROM_HOST:
        return data[y * host_row_bytes(blit) + x];
    case BITS_FROM_HOST:
        return data[y * host_row_bytes(blit) + x / 8] << x % 8 & 0x80
               ? blit->foreground : blit->background;
    default:
        return blit->foreground;
    }
}
