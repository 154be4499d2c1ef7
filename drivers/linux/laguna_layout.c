// SPDX-License-Identifier: GPL-2.0-or-later

/**
 * DOC: Video memory
 *
 * The V-Port writes with the display's pitch, so all of memory is lines of one
 * length::
 *
 *	+------------------------------+
 *	| page 0                       |
 *	+------------------------------+
 *	| page 1, if there is room     |
 *	+------------------------------+
 *	| unused                       |
 *	+------------+------------+----+
 *	| capture 0  | capture 1  |    |   or one above the other
 *	+------------+------------+----+
 *	|                       cursor |
 *	+------------------------------+
 *
 * Where XRGB8888 is too much for the memory or for the clock, the pages hold
 * RGB888 instead. That shows the same picture, but takes longer to draw.
 */

#include <drm/drm_fourcc.h>
#include <drm/drm_modes.h>

#include "laguna_drv.h"

#define LAGUNA_MAX_PITCH	(1023 * LAGUNA_PITCH_UNIT)
#define LAGUNA_CAPTURE_X_UNIT	256
#define LAGUNA_CAPTURE_LINES	SZ_16K	/* as far as its addresses reach */

/* Returns how many lines are left for the pages, which may be negative. */
static int laguna_place_capture(const struct laguna_needs *needs, int lines,
				struct laguna_layout *layout)
{
	u32 beside = ALIGN(needs->capture_bytes, LAGUNA_CAPTURE_X_UNIT);

	if (!needs->capture_lines)
		return lines;

	lines = min(lines, LAGUNA_CAPTURE_LINES) - needs->capture_lines;
	layout->capture[1].y = lines;
	if (beside + needs->capture_bytes <= layout->pitch)
		layout->capture[1].x = beside;
	else
		lines -= needs->capture_lines;

	layout->capture[0].y = lines;
	return lines;
}

static int laguna_try_layout(const struct laguna_device *laguna,
			     const struct drm_display_mode *mode,
			     const struct laguna_needs *needs, u32 fourcc,
			     struct laguna_layout *layout)
{
	u32 bytes = drm_format_info(fourcc)->cpp[0];
	u32 line = max_t(u32, mode->hdisplay * bytes, needs->capture_bytes);
	int lines;

	*layout = (struct laguna_layout) {
		.fourcc = fourcc,
		.pitch = ALIGN(line ?: 1, LAGUNA_PITCH_UNIT),
		.width = mode->hdisplay,
		.height = mode->vdisplay,
	};
	if (laguna_timing_clock(mode) > laguna->chip->max_clock[bytes - 1])
		return -EINVAL;
	if (layout->pitch > LAGUNA_MAX_PITCH)
		return -EINVAL;

	lines = (laguna->vram_size - LAGUNA_CURSOR_BYTES) / layout->pitch;
	lines = laguna_place_capture(needs, lines, layout);
	if (lines < mode->vdisplay)
		return -ENOSPC;

	layout->pages = lines < 2 * mode->vdisplay ? 1 : 2;
	return 0;
}

/**
 * laguna_plan_layout - Find room for a mode, and for capture
 * @laguna: the card, which is not touched
 * @mode: a mode that the CRTC can count, or all zeros while it is off
 * @needs: what else is asked for
 * @layout: the result
 *
 * Return: 0, -EINVAL if the clock is too fast, or -ENOSPC.
 */
int laguna_plan_layout(const struct laguna_device *laguna,
		       const struct drm_display_mode *mode,
		       const struct laguna_needs *needs,
		       struct laguna_layout *layout)
{
	int ret = laguna_try_layout(laguna, mode, needs, needs->fourcc, layout);

	if (ret && needs->fourcc == DRM_FORMAT_XRGB8888)
		ret = laguna_try_layout(laguna, mode, needs, DRM_FORMAT_RGB888,
					layout);

	return ret;
}

enum drm_mode_status laguna_mode_fits(const struct laguna_device *laguna,
				      const struct drm_display_mode *mode,
				      u32 fourcc)
{
	struct laguna_needs needs = { .fourcc = fourcc };
	struct laguna_layout layout;

	switch (laguna_plan_layout(laguna, mode, &needs, &layout)) {
	case 0:
		return MODE_OK;
	case -ENOSPC:
		return MODE_MEM;
	default:
		return MODE_CLOCK_HIGH;
	}
}
