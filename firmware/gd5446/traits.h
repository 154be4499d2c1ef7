/*
 * The GD5446 as common/ and bios/ see it, for C and for the assembler
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef GD5446_TRAITS_H
#define GD5446_TRAITS_H

#define CHIP_NAME               "CL-GD5446"
#define CHIP_TYPE               0x39

#define CHIP_HORIZONTAL_BITS    8
#define CHIP_VERTICAL_BITS      10
#define CHIP_INTERLACES         1
#define CHIP_MAX_OFFSET         0x1ff
#define CR_EXTENSION_OFFSET_9   0
#define CR_EXTENSION_START_19   0x80
#define CR_EXTENSION_START_SHIFT 7

#define SR_NUMERATOR(vclk)      SR(0x0b + (vclk))
#define SR_DENOMINATOR(vclk)    SR(0x1b + (vclk))
#define CHIP_DOUBLE_ABOVE_HZ    85000000
#define CHIP_DOUBLED_CHARACTER  16
#define CHIP_MAX_DAC_BITS       6

/* In the extended modes GR9 and GRA count 16 KB, and reach all memory. */
#define CHIP_ONE_BANK           0x20 /* in GR_EXTENSIONS */
#define CHIP_BANK_SHIFT         14
#define CHIP_BANKED_BYTES       (4 * MEGABYTE)
/*
 * After a mode set with AH = 00h, the memory behind the picture holds ones.
 * SeaVGABIOS's Cirrus ROM leaves them there for Windows 2000's driver.
 */
#define CHIP_SPARE_MEMORY_ONES  1

#define CHIP_SYNC_REGISTER      GR(0x0e)
#define CHIP_STATIC_HSYNC       0x02
#define CHIP_STATIC_VSYNC       0x04

#define SR_SCRATCH_LOW          SR(0x09)
#define SR_SCRATCH_HIGH         SR(0x14)

#endif
