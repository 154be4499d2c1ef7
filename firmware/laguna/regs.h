/*
 * The Laguna's own registers
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef LAGUNA_REGS_H
#define LAGUNA_REGS_H

/* Configuration space */

#define VS_CONTROL              0xfc
#define VS_CONTROL_EXT_DISP     0x10000000

/* Indexed registers; traits.h and common/vga-regs.h have the others. */

#define SR_MEMORY_SIZE          SR(0x14)
#define CR_TIMING_OVERFLOW      CR(0x1e)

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
#define DISPLAY_TILING_PACKED   0x3f14 /* a FIFO threshold for any clock */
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
#define OP1_RDRAM               0x540
#define DRAWDEF                 0x584
#define DRAWDEF_COPY            0x00cc
#define BLTDEF                  0x586
#define BLTDEF_SOLID_FILL       0x1170
#define BLTDEF_COPY             0x1110
#define BLTDEF_UPWARD           0x8000
#define BGCOLOR                 0x5e4
#define BITMASK                 0x5e8
#define BLTEXT_EX               0x700

#endif
