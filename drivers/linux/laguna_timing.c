// SPDX-License-Identifier: GPL-2.0-or-later

/**
 * DOC: Timing
 *
 * The pixel clock is a crystal's frequency times a fraction of two 7-bit
 * numbers, perhaps halved. The CRTC counts lines in characters of eight pixels.
 * A mode whose lines are no whole number of characters gets the nearest that
 * is, and a clock to match, so that its rate stays what it was.
 */

#include <linux/bitfield.h>
#include <linux/math64.h>

#include <drm/drm_modes.h>

#include <video/vga.h>

#include "laguna_drv.h"

#define LAGUNA_CRYSTAL_HZ	14318182
#define LAGUNA_MIN_CLOCK	10000	/* kHz, as are all clocks here */
#define LAGUNA_HALVE_BELOW	50000	/* the manual's advice for slow clocks */
#define LAGUNA_MAX_FACTOR	127
#define LAGUNA_CLOCK_TOLERANCE	200	/* one part in so many, as VESA allows */

#define LAGUNA_MIN_WIDTH	320
#define LAGUNA_MIN_HEIGHT	200
#define LAGUNA_MAX_HTOTAL	(512 * LAGUNA_CHARACTER)
#define LAGUNA_MAX_VTOTAL	2048
#define LAGUNA_MAX_HSYNC	31	/* characters */
#define LAGUNA_MAX_VSYNC	15
#define LAGUNA_MIN_REFRESH	20	/* Hz; no monitor goes beyond these */
#define LAGUNA_MAX_REFRESH	250

/* What the registers lack of the totals that they stand for */
#define LAGUNA_HTOTAL_BIAS	5
#define LAGUNA_VTOTAL_BIAS	2

struct laguna_clock {
	int khz;
	u8 numerator;
	u8 denominator;
	bool halve;
};

static int laguna_characters(int pixels)
{
	return DIV_ROUND_CLOSEST(pixels, LAGUNA_CHARACTER);
}

static int laguna_wanted_clock(const struct drm_display_mode *mode)
{
	return div_u64(mul_u32_u32(mode->clock, LAGUNA_CHARACTER *
				   laguna_characters(mode->htotal)),
		       mode->htotal);
}

/* Its clock is 0 if the synthesizer comes nowhere near. */
static struct laguna_clock laguna_find_clock(const struct drm_display_mode *mode)
{
	int wanted = laguna_wanted_clock(mode);
	struct laguna_clock best = { .halve = wanted < LAGUNA_HALVE_BELOW };
	int error = wanted / LAGUNA_CLOCK_TOLERANCE;
	u32 denominator;

	for (denominator = 1; denominator <= LAGUNA_MAX_FACTOR; denominator++) {
		u32 step_hz = LAGUNA_CRYSTAL_HZ / (denominator << best.halve);
		u64 numerator = DIV_ROUND_CLOSEST_ULL(1000ULL * wanted, step_hz);
		int khz;

		if (numerator > LAGUNA_MAX_FACTOR)
			break;

		khz = DIV_ROUND_CLOSEST((u32)numerator * step_hz, 1000);
		if (abs(khz - wanted) <= error) {
			error = abs(khz - wanted);
			best.khz = khz;
			best.numerator = numerator;
			best.denominator = denominator;
		}
	}
	return best;
}

static enum drm_mode_status
laguna_horizontal_valid(const struct drm_display_mode *mode)
{
	int sync = laguna_characters(mode->hsync_end) -
		   laguna_characters(mode->hsync_start);

	if (mode->hdisplay < LAGUNA_MIN_WIDTH ||
	    mode->hdisplay > LAGUNA_MAX_WIDTH ||
	    mode->htotal > LAGUNA_MAX_HTOTAL)
		return MODE_BAD_HVALUE;
	if (mode->hdisplay % LAGUNA_CHARACTER)
		return MODE_H_ILLEGAL;
	if (sync < 1)
		return MODE_HSYNC_NARROW;
	if (sync > LAGUNA_MAX_HSYNC)
		return MODE_HSYNC_WIDE;

	return MODE_OK;
}

static enum drm_mode_status
laguna_vertical_valid(const struct drm_display_mode *mode)
{
	if (mode->flags & DRM_MODE_FLAG_INTERLACE)
		return MODE_NO_INTERLACE;
	if (mode->flags & DRM_MODE_FLAG_DBLSCAN)
		return MODE_NO_DBLESCAN;
	if (mode->vscan > 1)
		return MODE_NO_VSCAN;
	if (mode->vdisplay < LAGUNA_MIN_HEIGHT ||
	    mode->vtotal > LAGUNA_MAX_VTOTAL)
		return MODE_BAD_VVALUE;
	if (mode->vsync_end == mode->vsync_start)
		return MODE_VSYNC_NARROW;
	if (mode->vsync_end - mode->vsync_start > LAGUNA_MAX_VSYNC)
		return MODE_VSYNC_WIDE;
	if (drm_mode_vrefresh(mode) < LAGUNA_MIN_REFRESH ||
	    drm_mode_vrefresh(mode) > LAGUNA_MAX_REFRESH)
		return MODE_VSYNC;

	return MODE_OK;
}

/* How fast a clock the chip can take depends on the format: see the layout. */
enum drm_mode_status laguna_timing_valid(const struct drm_display_mode *mode)
{
	enum drm_mode_status status;

	status = laguna_horizontal_valid(mode);
	if (status != MODE_OK)
		return status;

	status = laguna_vertical_valid(mode);
	if (status != MODE_OK)
		return status;

	if (mode->clock < LAGUNA_MIN_CLOCK)
		return MODE_CLOCK_LOW;

	return laguna_timing_clock(mode) ? MODE_OK : MODE_NOCLOCK;
}

/* The clock in kHz that a mode gets, or 0 for the mode of a CRTC that is off */
int laguna_timing_clock(const struct drm_display_mode *mode)
{
	return mode->clock ? laguna_find_clock(mode).khz : 0;
}

/* DRM works out timestamps from these, so they are what the chip will do. */
void laguna_timing_adjust(struct drm_display_mode *mode)
{
	drm_mode_set_crtcinfo(mode, 0);
	mode->crtc_clock = laguna_timing_clock(mode);
	mode->crtc_htotal = laguna_characters(mode->htotal) * LAGUNA_CHARACTER;
}

static void laguna_set_clock(struct laguna_device *laguna,
			     const struct drm_display_mode *mode)
{
	struct laguna_clock clock = laguna_find_clock(mode);
	u8 misc = MISC_COLOUR_PORTS | MISC_VCLK3;

	if (mode->flags & DRM_MODE_FLAG_NHSYNC)
		misc |= MISC_HSYNC_NEGATIVE;
	if (mode->flags & DRM_MODE_FLAG_NVSYNC)
		misc |= MISC_VSYNC_NEGATIVE;

	laguna_write8(laguna, LAGUNA_SR1E,
		      FIELD_PREP(SR1E_NUMERATOR, clock.numerator));
	laguna_write8(laguna, LAGUNA_SR0E,
		      FIELD_PREP(SR0E_DENOMINATOR, clock.denominator) |
		      FIELD_PREP(SR0E_HALVE, clock.halve));
	laguna_write8(laguna, LAGUNA_MISC, misc);
}

/*
 * Each count has its low byte in a register of its own, and the rest wherever
 * there was room. There is no border: all that is not picture is blanking.
 */
void laguna_timing_set(struct laguna_device *laguna,
		       const struct drm_display_mode *mode)
{
	u32 htotal = laguna_characters(mode->htotal) - LAGUNA_HTOTAL_BIAS;
	u32 hlast = laguna_characters(mode->hdisplay) - 1;
	u32 hblank_end = laguna_characters(mode->htotal) - 1;
	u32 hsync_start = laguna_characters(mode->hsync_start);
	u32 hsync_end = laguna_characters(mode->hsync_end);
	u32 vtotal = mode->vtotal - LAGUNA_VTOTAL_BIAS;
	u32 vlast = mode->vdisplay - 1;
	u32 vblank_end = mode->vtotal - 1;
	u32 vsync_start = mode->vsync_start;
	const struct {
		u16 reg;
		u8 value;
	} writes[] = {
		{ LAGUNA_CR(VGA_CRTC_H_TOTAL), htotal },
		{ LAGUNA_CR(VGA_CRTC_H_DISP), hlast },
		{ LAGUNA_CR(VGA_CRTC_H_BLANK_START), hlast },
		{ LAGUNA_CR(VGA_CRTC_H_BLANK_END), CR03_COMPATIBLE_READ |
		  FIELD_PREP(CR03_HBLANK_END, hblank_end) },
		{ LAGUNA_CR(VGA_CRTC_H_SYNC_START), hsync_start },
		{ LAGUNA_CR(VGA_CRTC_H_SYNC_END),
		  FIELD_PREP(CR05_HSYNC_END, hsync_end) |
		  FIELD_PREP(CR05_HBLANK_END_5, hblank_end >> 5) },

		{ LAGUNA_CR(VGA_CRTC_V_TOTAL), vtotal },
		{ LAGUNA_CR(VGA_CRTC_V_DISP_END), vlast },
		{ LAGUNA_CR(VGA_CRTC_V_BLANK_START), vlast },
		{ LAGUNA_CR(VGA_CRTC_V_BLANK_END), vblank_end },
		{ LAGUNA_CR(VGA_CRTC_V_SYNC_START), vsync_start },
		{ LAGUNA_CR11, CR11_IRQ_DISABLE |
		  FIELD_PREP(CR11_VSYNC_END, mode->vsync_end) },

		/* A line compare of all ones splits no screen. */
		{ LAGUNA_CR(VGA_CRTC_LINE_COMPARE), U8_MAX },
		{ LAGUNA_CR(VGA_CRTC_OVERFLOW), CR07_LINE_COMPARE_8 |
		  FIELD_PREP(CR07_VTOTAL_8, vtotal >> 8) |
		  FIELD_PREP(CR07_VTOTAL_9, vtotal >> 9) |
		  FIELD_PREP(CR07_VDISPLAY_8, vlast >> 8) |
		  FIELD_PREP(CR07_VDISPLAY_9, vlast >> 9) |
		  FIELD_PREP(CR07_VBLANK_START_8, vlast >> 8) |
		  FIELD_PREP(CR07_VSYNC_START_8, vsync_start >> 8) |
		  FIELD_PREP(CR07_VSYNC_START_9, vsync_start >> 9) },
		{ LAGUNA_CR(VGA_CRTC_MAX_SCAN), CR09_LINE_COMPARE_9 |
		  FIELD_PREP(CR09_VBLANK_START_9, vlast >> 9) },
		{ LAGUNA_CR1E,
		  FIELD_PREP(CR1E_HTOTAL_8, htotal >> 8) |
		  FIELD_PREP(CR1E_HDISPLAY_8, hlast >> 8) |
		  FIELD_PREP(CR1E_HBLANK_START_8, hlast >> 8) |
		  FIELD_PREP(CR1E_HSYNC_START_8, hsync_start >> 8) |
		  FIELD_PREP(CR1E_VTOTAL_10, vtotal >> 10) |
		  FIELD_PREP(CR1E_VDISPLAY_10, vlast >> 10) |
		  FIELD_PREP(CR1E_VBLANK_START_10, vlast >> 10) |
		  FIELD_PREP(CR1E_VSYNC_START_10, vsync_start >> 10) },

		{ LAGUNA_CR(VGA_CRTC_PRESET_ROW), 0 },
		{ LAGUNA_CR(VGA_CRTC_UNDERLINE), 0 },
		{ LAGUNA_CR(VGA_CRTC_MODE), CR17_TIMING_ENABLE | CR17_BYTE_MODE |
		  CR17_ADDRESS_WRAP | CR17_LINEAR_ROWS },

		/* Last, since this lets the syncs and the clock run. */
		{ LAGUNA_CR1A, CR1A_LATCH_START |
		  FIELD_PREP(CR1A_HBLANK_END_6, hblank_end >> 6) |
		  FIELD_PREP(CR1A_VBLANK_END_8, vblank_end >> 8) },
	};
	unsigned int i;

	laguna_set_clock(laguna, mode);
	for (i = 0; i < ARRAY_SIZE(writes); i++)
		laguna_write8(laguna, writes[i].reg, writes[i].value);
}
