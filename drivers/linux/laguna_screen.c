// SPDX-License-Identifier: GPL-2.0-or-later

/**
 * DOC: Showing a commit without tearing
 *
 * With two pages, the hidden one is drawn at once, and the chip turns to it at
 * the next vertical sync.
 *
 * With one page, drawing waits for that sync, and then goes from the top down
 * ahead of the beam. It runs in DRM's vblank thread, which has real-time
 * priority. If the beam has got there first all the same, it waits for another
 * frame.
 *
 * Either way, that thread also changes the palette and the cursor, which the
 * chip does not latch, and then sends the commit's event.
 */

#include <drm/drm_color_mgmt.h>
#include <drm/drm_vblank.h>

#include "laguna_drv.h"

/* A commit may miss one frame, tear in the next, and be whole in the third. */
#define LAGUNA_MOST_FRAMES	3

static const struct laguna_damage laguna_everything = {
	.count = 1,
	.rects = { { 0, 0, LAGUNA_MAX_WIDTH, LAGUNA_MAX_HEIGHT } },
};

/* Sends the present commit's event, with the number and time of this frame. */
void laguna_send_event(struct drm_crtc *crtc)
{
	spin_lock_irq(&crtc->dev->event_lock);
	if (crtc->state->event)
		drm_crtc_send_vblank_event(crtc, crtc->state->event);
	crtc->state->event = NULL;
	spin_unlock_irq(&crtc->dev->event_lock);
}

static void laguna_start_afresh(struct laguna_screen *screen)
{
	screen->blank = true;
	screen->page = 0;
	screen->damage = laguna_everything;
	screen->stale = laguna_everything;
	screen->new_palette = true;
	screen->cursor.new_image = true;
	memset(screen->cursor.loaded, 0, sizeof(screen->cursor.loaded));
}

/* The CRTC is going off, and the planes' buffers may then go away. */
void laguna_screen_forget(struct laguna_device *laguna)
{
	struct laguna_screen *screen = &laguna->screen;

	guard(mutex)(&screen->lock);
	screen->fb = NULL;
	screen->cursor.visible = false;
	laguna_start_afresh(screen);
}

/* Whether the page that is being shown is the same in both */
static bool laguna_keeps_page(const struct laguna_layout *old,
			      const struct laguna_layout *new, unsigned int page)
{
	return old->fourcc == new->fourcc && old->pitch == new->pitch &&
	       old->width == new->width && old->height == new->height &&
	       page < new->pages;
}

void laguna_screen_set_layout(struct laguna_device *laguna,
			      const struct laguna_layout *layout)
{
	struct laguna_screen *screen = &laguna->screen;
	bool keeps_page;

	guard(mutex)(&screen->lock);

	keeps_page = laguna_keeps_page(&laguna->layout, layout, screen->page);
	laguna->layout = *layout;
	screen->stale = laguna_everything;
	if (keeps_page)
		return;

	laguna_write8(laguna, LAGUNA_PALETTE_STATE, PALETTE_STATE_POWER_DOWN);
	laguna_start_afresh(screen);
	laguna_chip_set_layout(laguna);
}

/*
 * Only the top byte counts, since programs make 16 bits of a byte both by
 * repeating it and by shifting it. With no table, colours stay as they are.
 */
void laguna_screen_set_palette(struct laguna_device *laguna,
			       const struct drm_property_blob *gamma)
{
	const struct drm_color_lut *lut = gamma ? gamma->data : NULL;
	struct laguna_screen *screen = &laguna->screen;
	unsigned int i;

	guard(mutex)(&screen->lock);

	for (i = 0; i < LAGUNA_PALETTE_SIZE; i++)
		screen->palette[i] = lut ? lut[i].red >> 8 << 16 |
					   lut[i].green >> 8 << 8 |
					   lut[i].blue >> 8
					 : i << 16 | i << 8 | i;

	screen->new_palette = true;
}

/* The palette cannot be written while the DAC is off, so this turns it on. */
static void laguna_load_palette(struct laguna_device *laguna)
{
	struct laguna_screen *screen = &laguna->screen;
	unsigned int i;

	laguna_write8(laguna, LAGUNA_PALETTE_STATE, 0);
	laguna_write8(laguna, LAGUNA_DAC_MASK, U8_MAX);
	laguna_write8(laguna, LAGUNA_DAC_WRITE_INDEX, 0);
	for (i = 0; i < LAGUNA_PALETTE_SIZE; i++)
		laguna_chip_write_colour(laguna, screen->palette[i]);

	screen->blank = false;
	screen->new_palette = false;
}

static void laguna_add_all(struct laguna_damage *to,
			   const struct laguna_damage *from)
{
	unsigned int i;

	for (i = 0; i < from->count; i++)
		laguna_damage_add(to, &from->rects[i]);
}

/**
 * laguna_screen_touch_up - Show the cursor and some damage without waiting
 * @laguna: the card, whose screen.lock is held
 * @damage: what to draw in the page that is shown
 */
void laguna_screen_touch_up(struct laguna_device *laguna,
			    const struct laguna_damage *damage)
{
	laguna_cursor_move(laguna);
	if (!laguna->screen.blank)
		laguna_cursor_show(laguna);

	laguna_draw(laguna, damage);
	laguna_add_all(&laguna->screen.stale, damage);
}

/* Before the vertical sync: all that the chip latches, or that is not seen */
static void laguna_prepare(struct laguna_device *laguna)
{
	const struct laguna_layout *layout = &laguna->layout;
	struct laguna_screen *screen = &laguna->screen;

	guard(mutex)(&screen->lock);

	if (screen->blank) {
		laguna_draw(laguna, &screen->damage);
		screen->damage.count = 0;
	} else if (screen->damage.count && layout->pages > 1) {
		screen->page = !screen->page;
		laguna_add_all(&screen->stale, &screen->damage);
		laguna_draw(laguna, &screen->stale);
		screen->stale = screen->damage;
		screen->damage.count = 0;
	}

	laguna_cursor_move(laguna);
	laguna_chip_set_start(laguna,
			      screen->page * layout->height * layout->pitch);
}

/* After it: the rest */
static void laguna_finish(struct laguna_device *laguna)
{
	struct laguna_screen *screen = &laguna->screen;

	if (screen->new_palette)
		laguna_load_palette(laguna);

	laguna_screen_touch_up(laguna, &screen->damage);
	screen->damage.count = 0;
}

/* Whether this frame has already shown a line that is to change */
static bool laguna_beam_is_ahead(struct laguna_device *laguna)
{
	const struct laguna_damage *damage = &laguna->screen.damage;
	int line = laguna_beam_line(laguna);
	unsigned int i;

	if (laguna->screen.new_palette || laguna_cursor_will_change(laguna))
		return line >= 0;

	for (i = 0; i < damage->count; i++)
		if (line >= max(damage->rects[i].y1, 0))
			return true;

	return false;
}

/* The event waits for the first frame that shows all of the commit. */
static void laguna_at_vblank(struct kthread_work *work)
{
	struct laguna_device *laguna =
		container_of(work, struct laguna_device, screen.work.base);
	struct laguna_screen *screen = &laguna->screen;

	guard(mutex)(&screen->lock);

	screen->shown = !laguna_beam_is_ahead(laguna);
	if (screen->shown || !screen->may_wait)
		laguna_finish(laguna);
	if (screen->shown)
		laguna_send_event(&laguna->crtc);
}

/*
 * The count is taken after the start address has been written. If a sync falls
 * between the two, the event is a frame late; the other way it would be early.
 */
static void laguna_finish_at_vblank(struct laguna_device *laguna)
{
	struct laguna_screen *screen = &laguna->screen;
	int frames;

	if (drm_crtc_vblank_get(&laguna->crtc))
		return;

	for (frames = 0; frames < LAGUNA_MOST_FRAMES && !screen->shown; frames++) {
		u64 next = drm_crtc_accurate_vblank_count(&laguna->crtc) + 1;

		screen->may_wait = frames == 0;
		drm_vblank_work_schedule(&screen->work, next, false);
		drm_vblank_work_flush(&screen->work);
	}
	drm_crtc_vblank_put(&laguna->crtc);
}

/**
 * laguna_screen_show - Show all that a commit has changed, and send its event
 * @laguna: the card
 * @at_once: whether to risk tearing rather than wait for the vertical sync
 */
void laguna_screen_show(struct laguna_device *laguna, bool at_once)
{
	struct laguna_screen *screen = &laguna->screen;

	screen->shown = false;
	if (!at_once || screen->blank) {
		laguna_prepare(laguna);
		laguna_finish_at_vblank(laguna);
	}

	guard(mutex)(&screen->lock);
	if (!screen->shown) {
		laguna_finish(laguna);
		laguna_send_event(&laguna->crtc);
	}
}

void laguna_screen_init(struct laguna_device *laguna)
{
	struct laguna_screen *screen = &laguna->screen;

	mutex_init(&screen->lock);
	drm_vblank_work_init(&screen->work, &laguna->crtc, laguna_at_vblank);
	laguna_start_afresh(screen);
}
