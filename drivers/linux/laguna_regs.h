/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The display's registers, as offsets in the MMIO BAR
 *
 * The names are those of docs/registers.rst.
 */

#ifndef LAGUNA_REGS_H
#define LAGUNA_REGS_H

#include <linux/bits.h>

/* The CRTC. <video/vga.h> names the indices that every VGA has. */
#define LAGUNA_CR(index)		(4 * (index))

#define CR03_HBLANK_END			GENMASK(4, 0)
#define CR03_COMPATIBLE_READ		BIT(7)
#define CR05_HSYNC_END			GENMASK(4, 0)
#define CR05_HBLANK_END_5		BIT(7)
#define CR07_VTOTAL_8			BIT(0)
#define CR07_VDISPLAY_8			BIT(1)
#define CR07_VSYNC_START_8		BIT(2)
#define CR07_VBLANK_START_8		BIT(3)
#define CR07_LINE_COMPARE_8		BIT(4)
#define CR07_VTOTAL_9			BIT(5)
#define CR07_VDISPLAY_9			BIT(6)
#define CR07_VSYNC_START_9		BIT(7)
#define CR09_VBLANK_START_9		BIT(5)
#define CR09_LINE_COMPARE_9		BIT(6)
#define CR17_LINEAR_ROWS		GENMASK(1, 0)
#define CR17_ADDRESS_WRAP		BIT(5)
#define CR17_BYTE_MODE			BIT(6)
#define CR17_TIMING_ENABLE		BIT(7)

#define LAGUNA_CR11			LAGUNA_CR(0x11)
#define CR11_VSYNC_END			GENMASK(3, 0)
#define CR11_IRQ_ARM			BIT(4)
#define CR11_IRQ_DISABLE		BIT(5)

#define LAGUNA_CR1A			LAGUNA_CR(0x1a)
#define CR1A_LATCH_START		BIT(1)
#define CR1A_STATIC_VSYNC		BIT(2)
#define CR1A_STATIC_HSYNC		BIT(3)
#define CR1A_HBLANK_END_6		GENMASK(5, 4)
#define CR1A_VBLANK_END_8		GENMASK(7, 6)

#define LAGUNA_CR1B			LAGUNA_CR(0x1b)
#define CR1B_START_16			BIT(0)
#define CR1B_WRAP_AT_SIZE		BIT(1)
#define CR1B_START_17			GENMASK(3, 2)
#define CR1B_OFFSET_8			BIT(4)
#define CR1B_NO_BORDER			BIT(5)

#define LAGUNA_CR1D			LAGUNA_CR(0x1d)
#define CR1D_OFFSET_9			BIT(0)
#define CR1D_START_19			GENMASK(4, 3)

#define LAGUNA_CR1E			LAGUNA_CR(0x1e)
#define CR1E_VSYNC_START_10		BIT(0)
#define CR1E_VBLANK_START_10		BIT(1)
#define CR1E_VDISPLAY_10		BIT(2)
#define CR1E_VTOTAL_10			BIT(3)
#define CR1E_HSYNC_START_8		BIT(4)
#define CR1E_HBLANK_START_8		BIT(5)
#define CR1E_HDISPLAY_8			BIT(6)
#define CR1E_HTOTAL_8			BIT(7)

/* The pixel clock */
#define LAGUNA_MISC			0x80
#define MISC_COLOUR_PORTS		BIT(0)
#define MISC_VCLK3			GENMASK(3, 2)
#define MISC_HSYNC_NEGATIVE		BIT(6)
#define MISC_VSYNC_NEGATIVE		BIT(7)

#define LAGUNA_SR0E			0x84
#define SR0E_HALVE			BIT(0)
#define SR0E_DENOMINATOR		GENMASK(7, 1)

#define LAGUNA_SR1E			0x88
#define SR1E_NUMERATOR			GENMASK(6, 0)

/* The signature generator */
#define LAGUNA_SR18			0x90
#define SR18_RUN			BIT(0)
#define SR18_RESET			BIT(1)
#define SR18_BIT			GENMASK(4, 2)
#define SR18_BYTE			GENMASK(7, 6)
#define SR18_BYTE_RED			1
#define SR18_BYTE_GREEN			2
#define SR18_BYTE_BLUE			3

#define LAGUNA_SR19			0x94
#define LAGUNA_SR1A			0x98

/* The palette */
#define LAGUNA_DAC_MASK			0xa0
#define LAGUNA_DAC_WRITE_INDEX		0xa8
#define LAGUNA_DAC_DATA			0xac

#define LAGUNA_PALETTE_STATE		0xb0
#define PALETTE_STATE_CURSOR_COLOURS	BIT(3)
#define PALETTE_STATE_POWER_DOWN	BIT(7)

/* The video pipeline */
#define LAGUNA_OVERLAY			0xb4

#define LAGUNA_FORMAT			0xc0
#define FORMAT_GRAPHICS_GAMMA		BIT(8)
#define FORMAT_GRAPHICS_FORMAT		GENMASK(11, 9)
#define FORMAT_PALETTIZED		0
#define FORMAT_RGB			2
#define FORMAT_RGB555			3
#define FORMAT_GRAPHICS_DEPTH		GENMASK(13, 12)

#define LAGUNA_START_BLT_3		0xca
#define LAGUNA_START_BLT_2		0xd4
#define LAGUNA_START_BLT_1		0xde

#define LAGUNA_CURSOR_X			0xe0
#define LAGUNA_CURSOR_Y			0xe2

#define LAGUNA_CURSOR_PRESET		0xe4
#define CURSOR_PRESET_Y			GENMASK(6, 0)
#define CURSOR_PRESET_X			GENMASK(14, 8)

#define LAGUNA_MISC_CONTROL		0xe6
#define MISC_CONTROL_CURSOR		BIT(0)

#define LAGUNA_CURSOR_ADDRESS		0xe8
#define CURSOR_ADDRESS_KILOBYTE		GENMASK(14, 2)

#define LAGUNA_DISPLAY_TILING		0xea
#define DISPLAY_TILING_THRESHOLD	GENMASK(5, 0)

#define LAGUNA_MISC_TEST		0xf0

/* The beam's place */
#define LAGUNA_TEST_HT			0xf2
#define TEST_HT_COUNT			GENMASK(8, 0)
#define LAGUNA_TEST_VT			0xf4
#define TEST_VT_COUNT			GENMASK(10, 0)
#define LAGUNA_CSL			0x140

#define LAGUNA_MULTI_BUFFER		0x148

/* The memory */
#define LAGUNA_RIF_CONTROL		0x200
#define RIF_CONTROL_BANKS		GENMASK(2, 0)
#define RIF_CONTROL_BANK_SIZE		GENMASK(15, 14)

#define LAGUNA_TILE_CONTROL_5465	0x2c4

/* The monitor's bus */
#define LAGUNA_DDC			0x280
#define DDC_DATA_OUT			BIT(0)
#define DDC_CLOCK_OUT			BIT(7)
#define DDC_DATA_IN			BIT(8)
#define DDC_CLOCK_IN			BIT(15)

#define LAGUNA_VS_CONTROL		0x3fc
#define VS_CONTROL_EXT_DISP		BIT(28)

/* The 2D engine */
#define LAGUNA_STATUS			0x400
#define STATUS_BUSY			GENMASK(2, 0)

#define LAGUNA_CONTROL			0x402
#define CONTROL_LINEAR			BIT(12)

#define LAGUNA_TILE_CTRL		0x407

/* These have no place in the BAR, and are reached through the VGA's ports. */
#define LAGUNA_SEQ_EXTENDED_MODE	0x07
#define SR00_RUNNING			GENMASK(1, 0)
#define ARX_DISPLAY_ON			BIT(5)

#endif
