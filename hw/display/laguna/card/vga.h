/*
 * The VGA's registers, with room for Cirrus's extensions
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_VGA_H
#define LAGUNA_CARD_VGA_H

#include "regs.h"
#include "vga-regs.h"

/* The arrays' sizes are in the migration format. */
typedef struct CLVgaRegs {
    uint8_t msr;
    uint8_t fcr;
    uint8_t sr_index;
    uint8_t gr_index;
    uint8_t cr_index;
    uint8_t ar_index;
    uint8_t sr[0x20];
    uint8_t gr[0x40];
    uint8_t cr[0x60];
    uint8_t ar[VGA_ATT_C];
    int32_t ar_flip_flop;
    uint32_t latch; /* plane 0 is the low byte */
} CLVgaRegs;

extern const CLUnit cl_vga_unit;

/* The VGA's part of a chip's blank_reason hook */
static inline const char *cl_vga_screen_off(const CLVgaRegs *vga)
{
    return FIELD_EX8(vga->sr[VGA_SEQ_CLOCK_MODE], SR01, SCREEN_OFF)
           ? "SR1[5] turns the screen off" : NULL;
}

#endif
