/*
 * The registers that the BIOS uses, for C and for the assembler
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef LAGUNA_REGS_H
#define LAGUNA_REGS_H

/* Configuration space */

#define VS_CONTROL              0xfc
#define VS_CONTROL_EXT_DISP     0x10000000

/* Ports. The BIOS works with the CRTC at its colour address. */

#define SR_PORT                 0x3c4
#define DAC_INDEX_PORT          0x3c8
#define DAC_DATA_PORT           0x3c9
#define GR_PORT                 0x3ce
#define CR_PORT                 0x3d4
#define STATUS1_PORT            0x3da
#define STATUS1_VSYNC           0x08

#define MISC_COLOUR_PORTS       0x01
#define MISC_VCLK3              0x0c
#define MISC_HSYNC_NEGATIVE     0x40
#define MISC_VSYNC_NEGATIVE     0x80

#define ARX_DISPLAY_ON          0x20
#define AR_COLOUR_0             0x00

/* Sequencer */

#define SR_CLOCKING             0x01
#define SR_CLOCKING_SCREEN_OFF  0x20
#define SR_MAP_MASK             0x02
#define SR_MAP_MASK_ALL         0x0f
#define SR_MEMORY_MODE          0x04
#define SR_MEMORY_MODE_CHAIN_4  0x0e
#define SR_EXTENDED_MODE        0x07
#define SR_EXTENDED_MODE_PACKED 0x01
#define SR_DENOMINATOR(vclk)    (0x0b + (vclk))
#define SR_MEMORY_SIZE          0x14
#define SR_SIGNATURE_CONTROL    0x18
#define SR_NUMERATOR(vclk)      (0x1b + (vclk))

/* Graphics controller */

#define GR_MISC                 0x06
#define GR_MISC_MAP_B8000       0x0c
#define GR_OFFSET_0             0x09
#define GR_OFFSET_1             0x0a
#define GR_EXTENSIONS           0x0b

/* GR9 counts 4 KB, and VBE's window 64 KB. */
#define WINDOW_TO_OFFSET_SHIFT  4

/* CRT controller */

#define CR_HTOTAL               0x00
#define CR_HDISPLAY             0x01
#define CR_HBLANK_START         0x02
#define CR_HBLANK_END           0x03
#define CR_HBLANK_END_NO_PEN    0x80
#define CR_HSYNC_START          0x04
#define CR_HSYNC_END            0x05
#define CR_VTOTAL               0x06
#define CR_OVERFLOW             0x07
#define CR_OVERFLOW_COMPARE_8   0x10
#define CR_MAX_SCAN             0x09
#define CR_MAX_SCAN_COMPARE_9   0x40
#define CR_START_HIGH           0x0c
#define CR_START_LOW            0x0d
#define CR_VSYNC_START          0x10
#define CR_VSYNC_END            0x11
#define CR_VSYNC_END_NO_IRQ     0x20
#define CR_VDISPLAY             0x12
#define CR_OFFSET               0x13
#define CR_UNDERLINE            0x14
#define CR_VBLANK_START         0x15
#define CR_VBLANK_END           0x16
#define CR_MODE                 0x17
#define CR_MODE_LINEAR_BYTES    0xe3
#define CR_INTERLACE_END        0x19
#define CR_MISC                 0x1a
#define CR_MISC_LATCH_START     0x02
#define CR_MISC_STATIC_VSYNC    0x04
#define CR_MISC_STATIC_HSYNC    0x08
#define CR_DISPLAY              0x1b
#define CR_DISPLAY_START_16     0x01
#define CR_DISPLAY_NO_WRAP      0x02
#define CR_DISPLAY_START_17     0x0c
#define CR_DISPLAY_OFFSET_8     0x10
#define CR_DISPLAY_NO_BORDER    0x20
#define CR_START_EXTENSION      0x1d
#define CR_EXTENSION_OFFSET_9   0x01
#define CR_EXTENSION_START_19   0x18
#define CR_TIMING_OVERFLOW      0x1e

/* MMIO: the video pipeline and the V-Port */

#define PALETTE_STATE           0xb0
#define OVERLAY                 0xb4
#define COLOR_KEY               0xb8
#define COLOR_KEY_MASK          0xbc
#define FORMAT                  0xc0
#define FORMAT_WIDE_PALETTE     0x0100
#define FORMAT_RGB              0x0400
#define FORMAT_RGB555           0x0600
#define FORMAT_DEPTH_SHIFT      12
#define FORMAT_DOUBLE_CLOCK     0x4000
#define START_BLT_3             0xca
#define X_START_2               0xcc
#define Y_START_2               0xce
#define X_END_2                 0xd0
#define Y_END_2                 0xd2
#define START_BLT_2             0xd4
#define START_BLT_1             0xde
#define CURSOR_X                0xe0
#define CURSOR_Y                0xe2
#define CURSOR_PRESET           0xe4
#define MISC_CONTROL            0xe6
#define CURSOR_ADDRESS          0xe8
#define DISPLAY_TILING          0xea
#define DISPLAY_TILING_RESET    0x3f0f
#define MISC_TEST               0xf0
#define VPORT_CONTROL           0x10c
#define VPORT_CONTROL_RESET     0x0090
#define VPORT_MODE              0x110
#define VPORT_MODE_RESET        0x0000000f
#define MULTI_BUFFER            0x148
#define TILE_CONTROL_5465       0x2c4

/* MMIO: Rambus. docs/bios.rst says which of these are assumed. */

#define RIF_CONTROL             0x200
#define RIF_ACK_MASK            0x3000
#define RIF_NACK                0x2000
#define RIF_BANKS_OF_1MB        0x4000
#define RAC_CONTROL             0x202
#define RAC_RESET               0x485f
#define RAC_RUN                 0x081f
#define RAMBUS_TRANS            0x204
#define RAMBUS_DATA             0x240

/* The registers of an RDRAM */

#define RDRAM_TYPE              0
#define RDRAM_ID                1
#define RDRAM_ID_SHIFT          2
#define RDRAM_DELAY             2
#define RDRAM_MODE              3
#define RDRAM_ENABLE            0x02
#define RDRAM_AUTO_SKIP         0x04
#define RDRAM_AUTO_CURRENT      0x80
#define RDRAM_RAS_INTERVAL      6
#define RDRAM_MANUFACTURER      9
#define RDRAM_MAKER_SHIFT       16
#define RDRAM_TOSHIBA           2

/* MMIO: the monitor's I2C bus */

#define DDC                     0x280
#define DDC_DATA_OUT            0x0001
#define DDC_CLOCK_OUT           0x0080
#define DDC_DATA_IN             0x0100
#define DDC_CLOCK_IN            0x8000

/* MMIO: the 2D engine */

#define STATUS                  0x400
#define STATUS_BUSY             0x07
#define CONTROL                 0x402
#define CONTROL_LINEAR          0x1000
#define CONTROL_DEPTH_SHIFT     13
#define TILE_CTRL               0x407
#define OP0_RDRAM               0x520
#define DRAWDEF                 0x584
#define DRAWDEF_COPY            0x00cc
#define BLTDEF                  0x586
#define BLTDEF_SOLID_FILL       0x1170
#define BGCOLOR                 0x5e4
#define BITMASK                 0x5e8
#define BLTEXT_EX               0x700

#endif
