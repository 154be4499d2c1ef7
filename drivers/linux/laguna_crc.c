// SPDX-License-Identifier: GPL-2.0-or-later

/**
 * DOC: CRCs
 *
 * The signature generator sums one of the 24 bits of each pixel as it goes to
 * the monitor, with the gamma table and the cursor. Each bit is a source in
 * debugfs. The generator waits for a vertical sync, sums a frame and stops, so
 * every second frame has a result.
 */

#include <linux/bitfield.h>
#include <linux/string.h>

#include <drm/drm_debugfs_crc.h>
#include <drm/drm_vblank.h>

#include "laguna_drv.h"

#define LAGUNA_CRC_FRAMES	2

/* "auto" is "green7", the bit that has the most to do with brightness. */
static const char *const laguna_crc_sources[] = {
	"red0", "red1", "red2", "red3", "red4", "red5", "red6", "red7",
	"green0", "green1", "green2", "green3",
	"green4", "green5", "green6", "green7",
	"blue0", "blue1", "blue2", "blue3", "blue4", "blue5", "blue6", "blue7",
	"auto",
};

const char *const *laguna_crc_get_sources(struct drm_crtc *crtc, size_t *count)
{
	*count = ARRAY_SIZE(laguna_crc_sources);
	return laguna_crc_sources;
}

/* Returns SR18's bits for a source, 0 for none, or -EINVAL. */
static int laguna_crc_parse(const char *name)
{
	int index;

	if (!name)
		return 0;

	index = match_string(laguna_crc_sources, ARRAY_SIZE(laguna_crc_sources),
			     strcmp(name, "auto") ? name : "green7");
	if (index < 0)
		return index;

	return FIELD_PREP(SR18_BYTE, SR18_BYTE_RED + index / BITS_PER_BYTE) |
	       FIELD_PREP(SR18_BIT, index % BITS_PER_BYTE);
}

int laguna_crc_verify_source(struct drm_crtc *crtc, const char *name,
			     size_t *values)
{
	*values = 1;
	return min(laguna_crc_parse(name), 0);
}

/* The vblank is kept on for as long as there is a source. */
int laguna_crc_set_source(struct drm_crtc *crtc, const char *name)
{
	struct laguna_crc *crc = &to_laguna(crtc->dev)->crc;
	int source = laguna_crc_parse(name);
	bool had_source;
	int ret;

	if (source < 0)
		return source;

	if (source) {
		ret = drm_crtc_vblank_get(crtc);
		if (ret)
			return ret;
	}

	spin_lock_irq(&crc->lock);
	had_source = crc->source;
	crc->source = source;
	crc->running = false;
	spin_unlock_irq(&crc->lock);

	if (had_source)
		drm_crtc_vblank_put(crtc);

	return 0;
}

/* The frame that is being summed will not end as it began. */
void laguna_crc_abandon(struct laguna_device *laguna)
{
	spin_lock_irq(&laguna->crc.lock);
	laguna->crc.running = false;
	spin_unlock_irq(&laguna->crc.lock);
}

/* As on other cards, a result has the number of the vblank after its frame. */
static void laguna_crc_start(struct laguna_device *laguna)
{
	struct laguna_crc *crc = &laguna->crc;

	crc->running = true;
	crc->frame = drm_crtc_vblank_count(&laguna->crtc) + LAGUNA_CRC_FRAMES;
	laguna_write8(laguna, LAGUNA_SR18, crc->source | SR18_RESET);
	laguna_write8(laguna, LAGUNA_SR18, crc->source | SR18_RUN);
}

static void laguna_crc_collect(struct laguna_device *laguna)
{
	u32 sum;

	if (laguna_read8(laguna, LAGUNA_SR18) & SR18_RUN)
		return;

	sum = laguna_read8(laguna, LAGUNA_SR1A) << 8 |
	      laguna_read8(laguna, LAGUNA_SR19);
	drm_crtc_add_crc_entry(&laguna->crtc, true, laguna->crc.frame, &sum);
	laguna->crc.running = false;
}

void laguna_crc_frame_ended(struct laguna_device *laguna)
{
	struct laguna_crc *crc = &laguna->crc;
	unsigned long flags;

	spin_lock_irqsave(&crc->lock, flags);
	if (crc->running)
		laguna_crc_collect(laguna);
	if (crc->source && !crc->running)
		laguna_crc_start(laguna);
	spin_unlock_irqrestore(&crc->lock, flags);
}
