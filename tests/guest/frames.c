/*
 * A program for a bare PC that prints what the card shows, frame by frame
 *
 * It captures video into the screen, and prints each frame's signature.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "../../examples/lib/card.h"

#define SERIAL         0x3f8
#define CONFIG_ADDRESS 0xcf8
#define CONFIG_DATA    0xcfc
#define CARD_BARS      0x80002010 /* in slot 4 */
#define SIGNATURE      0x090
#define SIGN_RED_BIT_4 0x51
#define SIGNATURE_LOW  0x094
#define SIGNATURE_HIGH 0x098
#define SCANLINE       0x140
#define CAPTURE_FRAMES 0x0b3
#define FRAMES         12

asm(".section .multiboot, \"a\"\n"
    ".long 0x1badb002, 0, -0x1badb002\n"
    ".text\n"
    ".globl _start\n"
    "_start: mov $0x90000, %esp\n"
    "call show_frames\n"
    "1: hlt\n"
    "jmp 1b");

static uint8_t *bar(unsigned number)
{
    uint8_t *address;

    asm volatile("outl %0, %w1" : : "a"(CARD_BARS + 4 * number),
                 "d"(CONFIG_ADDRESS));
    asm volatile("inl %w1, %0" : "=a"(address) : "d"(CONFIG_DATA));
    return address;
}

static void put(char c)
{
    asm volatile("outb %0, %w1" : : "a"(c), "d"(SERIAL));
}

static void put_word(uint16_t word)
{
    for (int shift = 12; shift >= 0; shift -= 4) {
        put("0123456789abcdef"[word >> shift & 15]);
    }
    put(' ');
}

static __attribute__((used)) void show_frames(void)
{
    static Card card;

    card.mmio = bar(0);
    set_mode(&card);
    write16(&card, CAPTURE_X_STOP, WIDTH);
    write16(&card, CAPTURE_Y_STOP, HEIGHT / 2);
    write32(&card, VPORT_MODE, CAPTURE_FRAMES);
    for (unsigned frame = 0; frame < FRAMES; frame++) {
        write8(&card, SIGNATURE, SIGN_RED_BIT_4);
        while (read8(&card, SIGNATURE) == SIGN_RED_BIT_4) {
            /* It takes a frame. */
        }
        put_word(read8(&card, SIGNATURE_HIGH) << 8 |
                 read8(&card, SIGNATURE_LOW));
        put_word(read16(&card, SCANLINE));
    }
    write32(&card, VPORT_MODE, 0);
    put('\n');
}
