/*
 * Registers that all these chips have: the VGA's, and Cirrus's first extensions
 *
 * QEMU's vga_regs.h names the standard ports and indices.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_VGA_REGS_H
#define LAGUNA_CARD_VGA_REGS_H

#include "hw/display/vga_regs.h"
#include "hw/registerfields.h"

FIELD(MISC, COLOUR_PORTS, 0, 1)
FIELD(MISC, MEMORY_ENABLE, 1, 1)
FIELD(MISC, CLOCK, 2, 2)
FIELD(MISC, PAGE, 5, 1)
FIELD(MISC, SYNC_POLARITY, 6, 2)

FIELD(STATUS0, SENSE, 4, 1)
FIELD(STATUS0, IRQ_PENDING, 7, 1)

FIELD(STATUS1, NOT_DISPLAYING, 0, 1)
FIELD(STATUS1, VSYNC, 3, 1)

FIELD(ARX, INDEX, 0, 5)
FIELD(ARX, DISPLAY_ON, 5, 1)

FIELD(AR10, P54_FROM_AR14, 7, 1)
FIELD(AR14, P54, 0, 2)
FIELD(AR14, P76, 2, 2)

FIELD(SR01, EIGHT_DOTS, 0, 1)
FIELD(SR01, SHIFT_LOAD, 2, 1)
FIELD(SR01, HALF_CLOCK, 3, 1)
FIELD(SR01, SHIFT_FOUR, 4, 1)
FIELD(SR01, SCREEN_OFF, 5, 1)

/* The first of four, one for each clock; the chips use the pairs both ways */
REG8(SR0B, 0x0b)
REG8(SR1B, 0x1b)
FIELD(VCLK, NUMERATOR, 0, 7)
FIELD(VCLK, HALVE, 0, 1)
FIELD(VCLK, DENOMINATOR, 1, 7)

REG8(SR18, 0x18)
    FIELD(SR18, RUN, 0, 1)
    FIELD(SR18, RESET, 1, 1)
    FIELD(SR18, BIT, 2, 3)
    FIELD(SR18, DATA_GENERATOR, 5, 1)
    FIELD(SR18, BYTE, 6, 2)
REG8(SR19, 0x19)
REG8(SR1A, 0x1a)

FIELD(GR05, SHIFT_MODE, 5, 2)
FIELD(GR06, GRAPHICS, 0, 1)
FIELD(GR06, CHAIN_ODD_EVEN, 1, 1)
FIELD(GR06, MEMORY_MAP, 2, 2)

REG8(GR09, 0x09)
REG8(GR0A, 0x0a)
REG8(GR0B, 0x0b)
    FIELD(GR0B, TWO_BANKS, 0, 1)

FIELD(CR07, VTOTAL_8, 0, 1)
FIELD(CR07, VDISPLAY_8, 1, 1)
FIELD(CR07, VSYNC_START_8, 2, 1)
FIELD(CR07, VBLANK_START_8, 3, 1)
FIELD(CR07, LINE_COMPARE_8, 4, 1)
FIELD(CR07, VTOTAL_9, 5, 1)
FIELD(CR07, VDISPLAY_9, 6, 1)
FIELD(CR07, VSYNC_START_9, 7, 1)

FIELD(CR09, MAX_SCAN, 0, 5)
FIELD(CR09, VBLANK_START_9, 5, 1)
FIELD(CR09, LINE_COMPARE_9, 6, 1)
FIELD(CR09, DOUBLE_SCAN, 7, 1)

FIELD(CR11, VSYNC_END, 0, 4)
FIELD(CR11, IRQ_ARM, 4, 1)
FIELD(CR11, IRQ_DISABLE, 5, 1)
FIELD(CR11, REFRESH_CYCLES, 6, 1)
FIELD(CR11, LOCK, 7, 1)

FIELD(CR17, LINEAR_ROWS, 0, 2)
FIELD(CR17, LINE_PAIRS, 2, 1)
FIELD(CR17, COUNT_BY_TWO, 3, 1)
FIELD(CR17, ADDRESS_WRAP, 5, 1)
FIELD(CR17, BYTE_MODE, 6, 1)
FIELD(CR17, TIMING_ENABLE, 7, 1)

REG8(CR19, 0x19)
REG8(CR1A, 0x1a)
    FIELD(CR1A, INTERLACE, 0, 1)
    FIELD(CR1A, LATCH_START, 1, 1)
    FIELD(CR1A, HBLANK_END_6, 4, 2)
    FIELD(CR1A, VBLANK_END_8, 6, 2)
REG8(CR1B, 0x1b)
    FIELD(CR1B, START_16, 0, 1)
    FIELD(CR1B, WRAP_AT_SIZE, 1, 1)
    FIELD(CR1B, START_17, 2, 2)
    FIELD(CR1B, OFFSET_8, 4, 1)
    FIELD(CR1B, NO_BORDER, 5, 1)
    FIELD(CR1B, LONG_BLANK_END, 7, 1)
REG8(CR22, 0x22)
REG8(CR24, 0x24)
    FIELD(CR24, DATA_NEXT, 7, 1)
REG8(CR26, 0x26)

/* Table entries for registers that live in the VGA core's arrays */
#define CL_INDEXED(array, space_, name_, index) \
    .name = name_, .space = space_, .offset = index, \
    CL_STORAGE(CLCard, vga.array[index])
#define CL_SR_REG(name) CL_INDEXED(sr, CL_SR, #name, A_##name)
#define CL_GR_REG(name) CL_INDEXED(gr, CL_GR, #name, A_##name)
#define CL_CR_REG(name) CL_INDEXED(cr, CL_CR, #name, A_##name)

/* A standard register, by the two hexadecimal digits of its name */
#define CL_VGA_REG(array, group, digits, bits) \
    CL_INDEXED(array, CL_##group, #group #digits, 0x##digits), \
    .writable = bits, .any_bits = true

#endif
