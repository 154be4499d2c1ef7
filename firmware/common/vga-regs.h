/*
 * The VGA's registers, and the extensions that the chips have in common
 *
 * This is for C and for the assembler.
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef COMMON_VGA_REGS_H
#define COMMON_VGA_REGS_H

/* Configuration space */

#define CONFIG_ID               0x00
#define CONFIG_COMMAND          0x04
#define CONFIG_COMMAND_DECODE   0x0003
#define CONFIG_CLASS_REVISION   0x08
#define CONFIG_BAR_0            0x10
#define CONFIG_BAR_1            0x14
#define CONFIG_BAR_FLAGS        0x0f

/* Ports. In a monochrome mode, the last two are lower by MONO_PORTS_BELOW. */

#define AR_PORT                 0x3c0
#define MISC_WRITE_PORT         0x3c2
#define SR_PORT                 0x3c4
#define DAC_MASK_PORT           0x3c6
#define DAC_READ_INDEX_PORT     0x3c7
#define DAC_INDEX_PORT          0x3c8
#define DAC_DATA_PORT           0x3c9
#define FEATURE_READ_PORT       0x3ca
#define MISC_READ_PORT          0x3cc
#define GR_PORT                 0x3ce
#define CR_PORT                 0x3d4
#define STATUS1_PORT            0x3da
#define MONO_PORTS_BELOW        0x20

#define VGA_DAC_BITS            6
#define STATUS1_VSYNC           0x08

#define MISC_COLOUR_PORTS       0x01
#define MISC_MEMORY_ENABLE      0x02
#define MISC_VCLK3              0x0c
#define MISC_HIGH_PAGE          0x20
#define MISC_HSYNC_NEGATIVE     0x40
#define MISC_VSYNC_NEGATIVE     0x80

/* An indexed register's name holds its port and its index. */

#define SR(index)               (SR_PORT << 8 | (index))
#define GR(index)               (GR_PORT << 8 | (index))
#define CR(index)               (CR_PORT << 8 | (index))
#define INDEX_OF(reg)           ((reg) & 0xff)

/* Sequencer */

#define SR_RESET                SR(0x00)
#define SR_RESET_RUN            0x03
#define SR_CLOCKING             SR(0x01)
#define SR_CLOCKING_8_DOTS      0x01
#define SR_CLOCKING_HALF        0x08
#define SR_CLOCKING_SCREEN_OFF  0x20
#define SR_MAP_MASK             SR(0x02)
#define SR_MAP_MASK_ALL         0x0f
#define SR_FONT_SELECT          SR(0x03)
#define SR_MEMORY_MODE          SR(0x04)
#define SR_MEMORY_MODE_PLANAR   0x06
#define SR_MEMORY_MODE_CHAIN_4  0x0e
#define SR_EXTENDED_MODE        SR(0x07)
#define SR_EXTENDED_MODE_PACKED 0x01
#define SR_SIGNATURE_CONTROL    SR(0x18)

/* Graphics controller */

#define GR_SET_RESET_ENABLE     GR(0x01)
#define GR_ROTATE               GR(0x03)
#define GR_ROTATE_XOR           0x18
#define GR_READ_MAP             GR(0x04)
#define GR_MODE                 GR(0x05)
#define GR_MODE_256_COLOURS     0x40
#define GR_MISC                 GR(0x06)
#define GR_MISC_GRAPHICS        0x01
#define GR_MISC_MAP_A0000       0x04
#define GR_MISC_MAP_B8000       0x0c
#define GR_COLOUR_CARE          GR(0x07)
#define GR_BIT_MASK             GR(0x08)
#define GR_OFFSET_0             GR(0x09)
#define GR_OFFSET_1             GR(0x0a)
#define GR_EXTENSIONS           GR(0x0b)
#define GR_EXTENSIONS_TWO_BANKS 0x01

/* CRT controller */

#define CR_HTOTAL               CR(0x00)
#define CR_HDISPLAY             CR(0x01)
#define CR_HBLANK_START         CR(0x02)
#define CR_HBLANK_END           CR(0x03)
#define CR_HBLANK_END_NO_PEN    0x80
#define CR_HSYNC_START          CR(0x04)
#define CR_HSYNC_END            CR(0x05)
#define CR_VTOTAL               CR(0x06)
#define CR_OVERFLOW             CR(0x07)
#define CR_OVERFLOW_DISPLAY_8   0x02
#define CR_OVERFLOW_COMPARE_8   0x10
#define CR_OVERFLOW_DISPLAY_9   0x40
#define CR_PRESET_ROW           CR(0x08)
#define CR_MAX_SCAN             CR(0x09)
#define CR_MAX_SCAN_LINES       0x1f
#define CR_MAX_SCAN_COMPARE_9   0x40
#define CR_MAX_SCAN_DOUBLE      0x80
#define CR_CURSOR_START         CR(0x0a)
#define CR_CURSOR_END           CR(0x0b)
#define CR_START_HIGH           CR(0x0c)
#define CR_START_LOW            CR(0x0d)
#define CR_CURSOR_HIGH          CR(0x0e)
#define CR_CURSOR_LOW           CR(0x0f)
#define CR_VSYNC_START          CR(0x10)
#define CR_VSYNC_END            CR(0x11)
#define CR_VSYNC_END_NO_IRQ     0x20
#define CR_VDISPLAY             CR(0x12)
#define CR_OFFSET               CR(0x13)
#define CR_UNDERLINE            CR(0x14)
#define CR_VBLANK_START         CR(0x15)
#define CR_VBLANK_END           CR(0x16)
#define CR_MODE                 CR(0x17)
#define CR_MODE_LINE_PAIRS      0x04
#define CR_MODE_LINEAR_BYTES    0xe3
#define CR_LINE_COMPARE         CR(0x18)
#define CR_INTERLACE_END        CR(0x19)
#define CR_MISC                 CR(0x1a)
#define CR_MISC_INTERLACE       0x01
#define CR_MISC_LATCH_START     0x02
#define CR_DISPLAY              CR(0x1b)
#define CR_DISPLAY_START_16     0x01
#define CR_DISPLAY_NO_WRAP      0x02
#define CR_DISPLAY_START_17     0x0c
#define CR_DISPLAY_OFFSET_8     0x10
#define CR_DISPLAY_NO_BORDER    0x20
#define CR_START_EXTENSION      CR(0x1d)

/* Attribute controller, by index alone */

#define ARX_DISPLAY_ON          0x20
#define AR_PALETTE_ENTRIES      16
#define AR_MODE                 0x10
#define AR_MODE_GRAPHICS        0x01
#define AR_MODE_BLINK           0x08
#define AR_MODE_256_COLOURS     0x40
#define AR_MODE_SMALL_PAGES     0x80
#define AR_BORDER               0x11
#define AR_PLANE_ENABLE         0x12
#define AR_PANNING              0x13
#define AR_COLOUR_SELECT        0x14

#endif
