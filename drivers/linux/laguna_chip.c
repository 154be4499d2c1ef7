// SPDX-License-Identifier: GPL-2.0-or-later

/**
 * DOC: The chip
 *
 * Firmware may have left the card in text, in a VESA mode, in the middle of a
 * blit, or untouched. laguna_chip_init() brings each of these to one state,
 * in which every register that the driver needs is in the MMIO BAR.
 */

#include <linux/bitfield.h>
#include <linux/iopoll.h>
#include <linux/pci.h>
#include <linux/vgaarb.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_print.h>

#include <video/vga.h>

#include "laguna_drv.h"

#define LAGUNA_MAX_MEMORY	SZ_8M
#define LAGUNA_SMALLEST_BANK	SZ_512K

/* Enough for every mode at the nominal memory clock */
#define LAGUNA_FIFO_THRESHOLD	20

/* The slowest engine that QEMU offers fills 8 MB in under this time. */
#define LAGUNA_ENGINE_TIMEOUT_US (10 * USEC_PER_SEC)

u32 laguna_chip_memory_size(struct laguna_device *laguna)
{
	u16 rif = laguna_read16(laguna, LAGUNA_RIF_CONTROL);
	u32 bank = LAGUNA_SMALLEST_BANK << FIELD_GET(RIF_CONTROL_BANK_SIZE, rif);

	return min_t(u32, (FIELD_GET(RIF_CONTROL_BANKS, rif) + 1) * bank,
		     LAGUNA_MAX_MEMORY);
}

/* A card that is not the VGA has no such ports, and needs none of this. */
static int laguna_leave_vga(struct pci_dev *pdev)
{
	int ret;

	if (pdev->class >> 8 != PCI_CLASS_DISPLAY_VGA)
		return 0;

	ret = vga_get_uninterruptible(pdev, VGA_RSRC_LEGACY_IO);
	if (ret)
		return ret;

	vga_io_wseq(VGA_SEQ_RESET, SR00_RUNNING);
	vga_io_wseq(VGA_SEQ_CLOCK_MODE, VGA_SR01_CHAR_CLK_8DOTS);
	vga_io_wseq(LAGUNA_SEQ_EXTENDED_MODE, 0);

	/* This read makes the attribute controller expect an index. */
	vga_io_r(VGA_IS1_RC);
	vga_io_wattr(VGA_ATC_PEL, 0);
	vga_io_w(VGA_ATT_IW, ARX_DISPLAY_ON);

	vga_put(pdev, VGA_RSRC_LEGACY_IO);
	return 0;
}

/* The driver draws with the processor, so a late blit would spoil its work. */
static int laguna_stop_engine(struct laguna_device *laguna)
{
	u8 status;

	if (readb_poll_timeout(laguna->mmio + LAGUNA_STATUS, status,
			       !(status & STATUS_BUSY), USEC_PER_MSEC,
			       LAGUNA_ENGINE_TIMEOUT_US)) {
		drm_err(&laguna->drm, "the 2D engine does not stop\n");
		return -ETIMEDOUT;
	}

	laguna_write16(laguna, LAGUNA_CONTROL, CONTROL_LINEAR);
	laguna_write8(laguna, LAGUNA_TILE_CTRL, 0);
	return 0;
}

/* No windows, no tiles, no cursor: only lines of pixels */
static void laguna_clear_pipeline(struct laguna_device *laguna)
{
	laguna_write8(laguna, LAGUNA_OVERLAY, 0);
	laguna_write8(laguna, LAGUNA_START_BLT_1, 0);
	laguna_write8(laguna, LAGUNA_START_BLT_2, 0);
	laguna_write8(laguna, LAGUNA_START_BLT_3, 0);
	laguna_write16(laguna, LAGUNA_MISC_CONTROL, 0);
	laguna_write16(laguna, LAGUNA_MISC_TEST, 0);
	laguna_write8(laguna, LAGUNA_SR18, 0);
	laguna_write16(laguna, LAGUNA_DISPLAY_TILING,
		       FIELD_PREP(DISPLAY_TILING_THRESHOLD,
				  LAGUNA_FIFO_THRESHOLD));

	if (!laguna->chip->is_5462)
		laguna_write8(laguna, LAGUNA_MULTI_BUFFER, 0);
	if (laguna->chip->is_5465)
		laguna_write16(laguna, LAGUNA_TILE_CONTROL_5465, 0);
}

int laguna_chip_init(struct laguna_device *laguna)
{
	int ret;

	ret = laguna_stop_engine(laguna);
	if (ret)
		return ret;

	laguna_chip_power_down(laguna);

	/* This shuts the window at A0000h, and unlocks the CRTC. */
	laguna_write8(laguna, LAGUNA_MISC, MISC_COLOUR_PORTS);
	laguna_write8(laguna, LAGUNA_CR11, CR11_IRQ_DISABLE);

	ret = laguna_leave_vga(to_pci_dev(laguna->drm.dev));
	if (ret)
		return ret;

	laguna_write32(laguna, LAGUNA_VS_CONTROL,
		       laguna_read32(laguna, LAGUNA_VS_CONTROL) |
		       VS_CONTROL_EXT_DISP);
	laguna_clear_pipeline(laguna);
	laguna_chip_set_layout(laguna);
	return 0;
}

/*
 * The gamma table stays on in every format, since the same bit gives the
 * palette and the cursor eight bits of each colour.
 */
static u16 laguna_format_bits(u32 fourcc)
{
	u32 format = FORMAT_RGB;

	if (fourcc == DRM_FORMAT_C8)
		format = FORMAT_PALETTIZED;
	else if (fourcc == DRM_FORMAT_XRGB1555)
		format = FORMAT_RGB555;

	return FORMAT_GRAPHICS_GAMMA |
	       FIELD_PREP(FORMAT_GRAPHICS_FORMAT, format) |
	       FIELD_PREP(FORMAT_GRAPHICS_DEPTH,
			  drm_format_info(fourcc)->cpp[0] - 1);
}

/* Sets the format and the pitch. The start address goes back to 0. */
void laguna_chip_set_layout(struct laguna_device *laguna)
{
	u32 offset = laguna->layout.pitch / LAGUNA_PITCH_UNIT;

	laguna_write16(laguna, LAGUNA_FORMAT,
		       laguna_format_bits(laguna->layout.fourcc ?: DRM_FORMAT_C8));
	laguna_write8(laguna, LAGUNA_CR(VGA_CRTC_OFFSET), offset);
	laguna_write8(laguna, LAGUNA_CR1B, CR1B_WRAP_AT_SIZE | CR1B_NO_BORDER |
		      FIELD_PREP(CR1B_OFFSET_8, offset >> 8));
	laguna_write8(laguna, LAGUNA_CR1D,
		      FIELD_PREP(CR1D_OFFSET_9, offset >> 9));
	laguna_chip_set_start(laguna, 0);
}

/*
 * The low byte goes last. Only then does the chip take the address, at its next
 * vertical sync, so it never shows half of one.
 */
void laguna_chip_set_start(struct laguna_device *laguna, u32 address)
{
	u32 start = address / sizeof(u32);

	laguna_change8(laguna, LAGUNA_CR1D, CR1D_START_19,
		       FIELD_PREP(CR1D_START_19, start >> 19));
	laguna_change8(laguna, LAGUNA_CR1B, CR1B_START_16 | CR1B_START_17,
		       FIELD_PREP(CR1B_START_16, start >> 16) |
		       FIELD_PREP(CR1B_START_17, start >> 17));
	laguna_write8(laguna, LAGUNA_CR(VGA_CRTC_START_HI), start >> 8);
	laguna_write8(laguna, LAGUNA_CR(VGA_CRTC_START_LO), start);
}

/* Writes an XRGB8888 colour to the palette, whose index then moves on. */
void laguna_chip_write_colour(struct laguna_device *laguna, u32 colour)
{
	laguna_write8(laguna, LAGUNA_DAC_DATA, colour >> 16);
	laguna_write8(laguna, LAGUNA_DAC_DATA, colour >> 8);
	laguna_write8(laguna, LAGUNA_DAC_DATA, colour);
}

/* With neither sync the monitor turns off, and so does the pixel clock. */
void laguna_chip_power_down(struct laguna_device *laguna)
{
	laguna_write8(laguna, LAGUNA_PALETTE_STATE, PALETTE_STATE_POWER_DOWN);
	laguna_write8(laguna, LAGUNA_CR1A, CR1A_STATIC_HSYNC | CR1A_STATIC_VSYNC);
}
