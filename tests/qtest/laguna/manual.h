/*
 * The Laguna's registers, taken from its manual and from what drivers use
 *
 * The tests do not include the device's headers, so that a slip there shows.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef QTEST_LAGUNA_MANUAL_H
#define QTEST_LAGUNA_MANUAL_H

/* Configuration space */
#define VGA_SHADOW         0xf8
#define VS_CONTROL         0xfc
#define   MEM_CFG_RSP      0x00000001
#define   SW_RESET         0x02000000
#define   EXT_DISP         0x10000000

/* Indexed registers */
#define DISPLAY_ON         0x20 /* in the attribute index */
#define SR_MODE            0x07
#define SR_DENOMINATOR(n)  (0x0b + (n))
#define SR_MEMORY_SIZE     0x14
#define SR_SIGNATURE       0x18
#define SR_NUMERATOR(n)    (0x1b + (n))
#define GR_BANK_0          0x09
#define GR_BANK_1          0x0a
#define GR_BANK_MODE       0x0b
#define CR_INTERLACE_END   0x19
#define CR_MISC            0x1a
#define   INTERLACED       0x01
#define   LATCH_START      0x02
#define CR_EXTENDED        0x1b
#define CR_START_EXTENSION 0x1d
#define CR_OVERFLOW        0x1e
#define CR_TOGGLE          0x24

/* MMIO */
#define MMIO_CR(n)         (4 * (n))
#define MMIO_ATTRIBUTE     0x07c
#define MMIO_MISC          0x080
#define MMIO_SR0E          0x084
#define MMIO_SR1E          0x088
#define BCLK               0x08c
#define MMIO_SR18          0x090
#define MMIO_SR19          0x094
#define MMIO_SR1A          0x098
#define TLUT_LOAD          0x09c
#define MMIO_DAC_MASK      0x0a0
#define MMIO_DAC_READ      0x0a4
#define MMIO_DAC_WRITE     0x0a8
#define MMIO_DAC_DATA      0x0ac
#define PALETTE_STATE      0x0b0
#define   CURSOR_COLOURS   0x08
#define   DAC_OFF          0x80
#define OVERLAY            0x0b4
#define COLOR_KEY          0x0b8
#define COLOR_KEY_MASK     0x0bc
#define FORMAT             0x0c0
#define   VIDEO(bpp, format)    (((bpp) / 8 - 1) << 4 | (format) << 1)
#define   GRAPHICS(bpp, format) (VIDEO(bpp, format) << 8)
#define   VIDEO_GAMMA      0x0001
#define   GRAPHICS_GAMMA   0x0100
#define   DOUBLE_CLOCK     0x4000
#define START_BLT_3        0x0ca
#define X_START_2          0x0cc
#define Y_START_2          0x0ce
#define X_END_2            0x0d0
#define Y_END_2            0x0d2
#define START_BLT_2        0x0d4
#define   AS_VIDEO         0x40
#define   WINDOW_ON        0x80
#define START_BLT_1        0x0de
#define CURSOR_X           0x0e0
#define CURSOR_Y           0x0e2
#define CURSOR_PRESET      0x0e4
#define MISC_CONTROL       0x0e6
#define   CURSOR_ON        0x0001
#define   STEREO           0x0100
#define CURSOR_ADDRESS     0x0e8
#define DISPLAY_TILING     0x0ea
#define   WIDE_TILES       0x40
#define   TILED            0x80
#define MISC_TEST          0x0f0
#define   NO_LATCHING      0x0100
#define   NO_INTERPOLATION 0x0200
#define   NO_DIFFUSION     0x0800
#define TEST_HT            0x0f2
#define TEST_VT            0x0f4
#define   TEST_LOAD        0x8000
#define BUFFER_X(n)        (0x100 + 2 * (n))
#define BUFFER_Y(n)        (0x104 + 2 * (n))
#define CAPTURE_X_START    0x108
#define CAPTURE_X_STOP     0x10a
#define CAPTURE_Y_START    0x10c
#define CAPTURE_Y_STOP     0x10e
#define VPORT_CONTROL      0x10c /* GD5462 */
#define VPORT_MODE         0x110
#define   VPORT_SYNCS_HIGH 0x00000003
#define   VPORT_WEAVE      0x00000000
#define   VPORT_ODD        0x00000004
#define   VPORT_EVEN       0x00000008
#define   VPORT_BOTH       0x0000000c
#define   VPORT_WIDE       0x00000010
#define   VPORT_ENABLE     0x00000020
#define   VPORT_ABSENT     0x00000020
#define   VPORT_FALLING    0x00000040
#define   VPORT_RISING     0x00000080
#define   VPORT_DOUBLE     0x00000100
#define   VPORT_BUFFER     0x00000400
#define   VPORT_WAS_ODD    0x00000800
#define   VPORT_REVERSE    0x00001000
#define   VPORT_DECIMATE   0x00002000
#define   VPORT_VACT_HIGH  0x00004000
#define   VPORT_VACT       0x00008000
#define   VPORT_VSYNC      0x00010000
#define   VPORT_IRQ        0x00020000
#define   VPORT_IRQ_CLEAR  0x00040000
#define   VPORT_IRQ_ENABLE 0x00080000
#define   VPORT_ODD_ON_TOP 0x00100000
#define   VPORT_TELETEXT   0x01000000
#define VIDEO_Y_START      0x114
#define CSL                0x140
#define CSLC               0x142
#define SSA                0x144
#define MULTI_BUFFER       0x148
#define   SSA_ARM          0x01
#define   SSA_ENABLE       0x02
#define   IN_VSYNC         0x40
#define   IN_VBLANK        0x80
#define RIF_CONTROL        0x200
#define RAC_CONTROL        0x202
#define RAMBUS_TRANS       0x204
#define RAMBUS_DATA        0x240
#define DDC                0x280
#define SECOND_I2C         0x282
#define BCLK_5465          0x2c0
#define TILING_5465        0x2c4
#define MMIO_CONFIG(n)     (0x300 + (n))
#define STATUS             0x400
#define CONTROL            0x402
#define   ENGINE_DEPTH(bpp) (((bpp) / 8 - 1) << 13)
#define   SWIZZLE          0x0400
#define   ENGINE_WIDE      0x0800
#define   ENGINE_LINEAR    0x1000
#define QFREE              0x404
#define TILE_CTRL          0x407
#define OP0_RDRAM          0x520
#define OP0_MRDRAM         0x524
#define PATOFF             0x52a
#define OP1_RDRAM          0x540
#define OP1_MRDRAM         0x544
#define OP2_RDRAM          0x560
#define OP2_MRDRAM         0x564
#define DRAWDEF            0x584
#define   TRANSPARENT      0x0100
#define   INVERT_TEST      0x0200
#define BLTDEF             0x586
#define FGCOLOR            0x5e0
#define BGCOLOR            0x5e4
#define BITMASK            0x5e8
#define BLTEXT_EX          0x700
#define MBLTEXT_EX         0x720
#define HOSTDATA           0x800

#define XY(x, y)           ((uint32_t)(y) << 16 | (x))

enum { PALETTIZED, GREYSCALE, RGB, RGB555, ACCUPAK, YUV422, YUV444 };

#endif
