/*
 * The Laguna as common/ and bios/ see it, for C and for the assembler
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef LAGUNA_TRAITS_H
#define LAGUNA_TRAITS_H

#define CHIP_NAME               "Laguna CL-GD546x"
/* Cirrus's codes for these chips are not published. */
#define CHIP_TYPE               card_device_id()

#define CHIP_HORIZONTAL_BITS    9
#define CHIP_VERTICAL_BITS      11
#define CHIP_INTERLACES         0
#define CHIP_MAX_OFFSET         0x3ff
#define CR_EXTENSION_OFFSET_9   0x01
#define CR_EXTENSION_START_19   0x18
#define CR_EXTENSION_START_SHIFT 3

#define SR_DENOMINATOR(vclk)    SR(0x0b + (vclk))
#define SR_NUMERATOR(vclk)      SR(0x1b + (vclk))
#define CHIP_DOUBLE_ABOVE_HZ    135000000
#define CHIP_DOUBLED_CHARACTER  8
#define CHIP_MAX_DAC_BITS       8

/* GR9 and GRA count 4 KB, and reach the first megabyte. */
#define CHIP_ONE_BANK           0x00 /* in GR_EXTENSIONS */
#define CHIP_BANK_SHIFT         12
#define CHIP_BANKED_BYTES       MEGABYTE
#define CHIP_SPARE_MEMORY_ONES  0

#define CHIP_SYNC_REGISTER      CR_MISC
#define CHIP_STATIC_HSYNC       0x08
#define CHIP_STATIC_VSYNC       0x04

#define SR_SCRATCH_LOW          SR(0x09)
#define SR_SCRATCH_HIGH         SR(0x0a)

#endif
