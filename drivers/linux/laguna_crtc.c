// SPDX-License-Identifier: GPL-2.0-or-later
/* The CRTC: its state, turning it on and off, and the end of each commit */

#include <linux/slab.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>
#include <drm/drm_vblank.h>

#include "laguna_drv.h"

static bool laguna_crtc_mode_fixup(struct drm_crtc *crtc,
				   const struct drm_display_mode *mode,
				   struct drm_display_mode *adjusted)
{
	laguna_timing_adjust(adjusted);
	return true;
}

static int laguna_crtc_check(struct drm_crtc *crtc,
			     struct drm_atomic_state *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	struct drm_crtc_state *old = drm_atomic_get_old_crtc_state(state, crtc);
	const struct laguna_needs *had = &to_laguna_crtc_state(old)->needs;
	struct laguna_crtc_state *own = to_laguna_crtc_state(new);
	struct laguna_device *laguna = to_laguna(crtc->dev);
	int ret;

	if (new->gamma_lut &&
	    drm_color_lut_size(new->gamma_lut) != LAGUNA_PALETTE_SIZE) {
		drm_dbg_atomic(crtc->dev, "the gamma table has a wrong size\n");
		return -EINVAL;
	}

	/* Most cursors are blended by the driver, and indices do not blend. */
	if (own->needs.fourcc == DRM_FORMAT_C8 &&
	    new->plane_mask & drm_plane_mask(&laguna->cursor_plane)) {
		drm_dbg_atomic(crtc->dev, "C8 can have no cursor\n");
		return -EINVAL;
	}

	/* Turning off, as for a lost monitor, must not disturb a capture. */
	if (!new->enable && own->needs.capture_lines &&
	    own->needs.capture_lines == had->capture_lines &&
	    own->needs.capture_bytes == had->capture_bytes)
		return 0;

	ret = laguna_plan_layout(laguna, &new->mode, &own->needs, &own->layout);
	if (ret)
		drm_dbg_atomic(crtc->dev, "the mode does not fit in %p4cc\n",
			       &own->needs.fourcc);

	return ret;
}

static void laguna_crtc_enable(struct drm_crtc *crtc,
			       struct drm_atomic_state *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	int idx;

	if (!drm_dev_enter(crtc->dev, &idx))
		return;

	laguna_timing_set(to_laguna(crtc->dev), &new->adjusted_mode);
	drm_crtc_vblank_on(crtc);
	drm_dev_exit(idx);
}

static void laguna_crtc_disable(struct drm_crtc *crtc,
				struct drm_atomic_state *state)
{
	struct laguna_device *laguna = to_laguna(crtc->dev);
	int idx;

	drm_crtc_vblank_off(crtc);
	laguna_crc_abandon(laguna);
	laguna_screen_forget(laguna);

	if (drm_dev_enter(crtc->dev, &idx)) {
		laguna_chip_power_down(laguna);
		drm_dev_exit(idx);
	}

	if (!crtc->state->active)
		laguna_send_event(crtc);
}

/*
 * A program that draws in the framebuffer that is being shown, or moves the
 * cursor in the old way, may do so many times in a frame. It must not wait.
 */
static bool laguna_commit_is_urgent(struct drm_crtc *crtc,
				    struct drm_atomic_state *state)
{
	struct drm_pending_vblank_event *event = crtc->state->event;
	struct drm_plane_state *old, *new;

	if (state->legacy_cursor_update)
		return true;
	if (event && (event->base.file_priv || event->base.fence))
		return false;
	/* Making room for capture shows nothing, and must not cost a flip. */
	if (!crtc->state->planes_changed && !crtc->state->color_mgmt_changed)
		return true;

	old = drm_atomic_get_old_plane_state(state, crtc->primary);
	new = drm_atomic_get_new_plane_state(state, crtc->primary);
	return new && new->fb == old->fb && new->fb_damage_clips &&
	       drm_rect_equals(&new->src, &old->src);
}

static void laguna_crtc_flush(struct drm_crtc *crtc,
			      struct drm_atomic_state *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	struct laguna_device *laguna = to_laguna(crtc->dev);
	int idx;

	if (new->color_mgmt_changed || drm_atomic_crtc_needs_modeset(new))
		laguna_screen_set_palette(laguna, new->gamma_lut);

	if (!drm_dev_enter(crtc->dev, &idx)) {
		laguna_send_event(crtc);
		return;
	}

	laguna_screen_show(laguna, laguna_commit_is_urgent(crtc, state));
	drm_dev_exit(idx);
}

static const struct drm_crtc_helper_funcs laguna_crtc_helpers = {
	.mode_fixup = laguna_crtc_mode_fixup,
	.atomic_check = laguna_crtc_check,
	.atomic_enable = laguna_crtc_enable,
	.atomic_disable = laguna_crtc_disable,
	.atomic_flush = laguna_crtc_flush,
	.get_scanout_position = laguna_beam_position,
};

static void laguna_crtc_destroy_state(struct drm_crtc *crtc,
				      struct drm_crtc_state *state)
{
	__drm_atomic_helper_crtc_destroy_state(state);
	kfree(to_laguna_crtc_state(state));
}

static void laguna_crtc_reset(struct drm_crtc *crtc)
{
	struct laguna_crtc_state *state = kzalloc(sizeof(*state), GFP_KERNEL);

	if (crtc->state)
		laguna_crtc_destroy_state(crtc, crtc->state);
	if (state)
		state->needs.fourcc = DRM_FORMAT_XRGB8888;

	__drm_atomic_helper_crtc_reset(crtc, state ? &state->base : NULL);
}

static struct drm_crtc_state *laguna_crtc_duplicate_state(struct drm_crtc *crtc)
{
	struct laguna_crtc_state *state;

	state = kmemdup(to_laguna_crtc_state(crtc->state), sizeof(*state),
			GFP_KERNEL);
	if (!state)
		return NULL;

	__drm_atomic_helper_crtc_duplicate_state(crtc, &state->base);
	return &state->base;
}

/* This is a part of the file "state" in debugfs. */
static void laguna_crtc_print_state(struct drm_printer *p,
				    const struct drm_crtc_state *state)
{
	const struct laguna_crtc_state *own =
		container_of_const(state, struct laguna_crtc_state, base);

	drm_printf(p, "\tscanout=%p4cc pitch=%u pages=%u capture=%ux%u\n",
		   &own->layout.fourcc, own->layout.pitch, own->layout.pages,
		   own->needs.capture_bytes, own->needs.capture_lines);
}

static const struct drm_crtc_funcs laguna_crtc_funcs = {
	.reset = laguna_crtc_reset,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = laguna_crtc_duplicate_state,
	.atomic_destroy_state = laguna_crtc_destroy_state,
	.atomic_print_state = laguna_crtc_print_state,
	.enable_vblank = laguna_vblank_enable,
	.disable_vblank = laguna_vblank_disable,
	.get_vblank_timestamp = drm_crtc_vblank_helper_get_vblank_timestamp,
	.get_crc_sources = laguna_crc_get_sources,
	.verify_crc_source = laguna_crc_verify_source,
	.set_crc_source = laguna_crc_set_source,
};

int laguna_crtc_init(struct laguna_device *laguna)
{
	struct drm_crtc *crtc = &laguna->crtc;
	int ret;

	spin_lock_init(&laguna->crc.lock);

	ret = drmm_crtc_init_with_planes(&laguna->drm, crtc,
					 &laguna->primary_plane,
					 &laguna->cursor_plane,
					 &laguna_crtc_funcs, NULL);
	if (ret)
		return ret;

	drm_crtc_helper_add(crtc, &laguna_crtc_helpers);
	drm_crtc_enable_color_mgmt(crtc, 0, false, LAGUNA_PALETTE_SIZE);
	return drm_mode_crtc_set_gamma_size(crtc, LAGUNA_PALETTE_SIZE);
}
