/*
 * For the qtests: a VGA as its manual has it, one dot and one byte at a time
 *
 * It shares no code and no names with the device. Section numbers are those of
 * the CL-GD5446's Technical Reference Manual.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef QTEST_VGA_REFERENCE_H
#define QTEST_VGA_REFERENCE_H

#include "../laguna/machine.h"

/* Byte 4 * n + p of the frame buffer is address n of plane p. */
#define PLANES       4
#define MEMORY_BYTES (1 * MiB)

/* A dot whose colour the manual does not give */
#define ANY_COLOUR UINT32_MAX

#define BIT_OF(value, n) ((value) >> (n) & 1)

typedef struct Registers {
    uint8_t misc;
    uint8_t sr[8];
    uint8_t cr[0x1c];
    uint8_t gr[9];
    uint8_t ar[0x15];
    uint8_t hidden_bits;        /* the pixel mask, inverted */
    uint32_t dac[256];
} Registers;

typedef struct Scene {
    const uint8_t *memory;
    const Registers *lines;     /* what each displayed line finds */
    bool border;
    bool packed_never_wraps;    /* as on the GD5446, for GRUB */
    const uint32_t *packed_border; /* a DAC entry in place of AR11's */
    bool cursor_lit;            /* the phases of the two kinds of blinking */
    bool blinking_lit;
} Scene;

unsigned reference_lines(const Registers *r);

/* The caller frees the pixels. */
Picture reference_picture(const Scene *scene);

typedef struct Host {
    Registers r;
    uint8_t latches[PLANES];
    uint8_t *memory;
} Host;

uint8_t reference_read(Host *host, uint32_t bus_address);
void reference_write(Host *host, uint32_t bus_address, uint8_t data);

#endif
