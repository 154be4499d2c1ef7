// SPDX-License-Identifier: GPL-2.0-or-later

/**
 * DOC: Commits
 *
 * The layout of video memory is a part of the CRTC's state. So is the room that
 * capture has reserved, and so one atomic check decides for both whether they
 * fit. Whichever of the two comes second is refused.
 */

#include <linux/workqueue.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper_vtables.h>

#include "laguna_capture.h"
#include "laguna_drv.h"

/* A program may set any mode that fits in some format. */
static enum drm_mode_status
laguna_mode_valid(struct drm_device *drm, const struct drm_display_mode *mode)
{
	enum drm_mode_status status = laguna_timing_valid(mode);

	if (status != MODE_OK)
		return status;

	return laguna_mode_fits(to_laguna(drm), mode, DRM_FORMAT_C8);
}

/* A new format blanks the screen, so it must be asked for as a mode set. */
static void laguna_note_format(struct drm_crtc_state *crtc_state,
			       const struct drm_plane_state *primary)
{
	struct laguna_needs *needs = &to_laguna_crtc_state(crtc_state)->needs;

	if (!crtc_state->enable) {
		needs->fourcc = DRM_FORMAT_XRGB8888;
	} else if (primary && primary->fb &&
		   primary->fb->format->format != needs->fourcc) {
		needs->fourcc = primary->fb->format->format;
		crtc_state->mode_changed = true;
	}
}

static int laguna_atomic_check(struct drm_device *drm,
			       struct drm_atomic_state *state)
{
	struct laguna_device *laguna = to_laguna(drm);
	struct drm_crtc *crtc = &laguna->crtc;
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	int ret;

	/* A plane may have kept its framebuffer while the CRTC was off. */
	if (new && new->enable && !crtc->state->enable) {
		ret = drm_atomic_add_affected_planes(state, crtc);
		if (ret)
			return ret;
	}

	if (new)
		laguna_note_format(new, drm_atomic_get_new_plane_state(state,
								       crtc->primary));

	return drm_atomic_helper_check(drm, state);
}

static const struct drm_mode_config_funcs laguna_mode_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
	.mode_valid = laguna_mode_valid,
	.atomic_check = laguna_atomic_check,
	.atomic_commit = drm_atomic_helper_commit,
};

/* Capture needs its pitch even while the CRTC is off, so this is no hook of it. */
static void laguna_commit_layout(struct laguna_device *laguna,
				 const struct laguna_layout *layout)
{
	int idx;

	if (!memcmp(layout, &laguna->layout, sizeof(*layout)) ||
	    !drm_dev_enter(&laguna->drm, &idx))
		return;

	laguna_capture_pause(laguna);
	laguna_screen_set_layout(laguna, layout);
	laguna_capture_resume(laguna);
	drm_dev_exit(idx);
}

/* The CRTC's atomic_flush() has waited for the vblank, if there was a need. */
static void laguna_commit_tail(struct drm_atomic_state *state)
{
	struct laguna_device *laguna = to_laguna(state->dev);
	struct drm_crtc_state *crtc_state;

	drm_atomic_helper_commit_modeset_disables(state->dev, state);

	crtc_state = drm_atomic_get_new_crtc_state(state, &laguna->crtc);
	if (crtc_state)
		laguna_commit_layout(laguna,
				     &to_laguna_crtc_state(crtc_state)->layout);

	drm_atomic_helper_commit_modeset_enables(state->dev, state);
	drm_atomic_helper_commit_planes(state->dev, state,
					DRM_PLANE_COMMIT_ACTIVE_ONLY);
	drm_atomic_helper_commit_hw_done(state);
	drm_atomic_helper_cleanup_planes(state->dev, state);
}

static const struct drm_mode_config_helper_funcs laguna_mode_config_helpers = {
	.atomic_commit_tail = laguna_commit_tail,
};

struct laguna_reservation {
	struct work_struct work;
	struct laguna_device *laguna;
	u32 bytes;
	u32 lines;
	int ret;
};

static int laguna_commit_capture(const struct laguna_reservation *wanted,
				 struct drm_modeset_acquire_ctx *ctx)
{
	struct laguna_device *laguna = wanted->laguna;
	struct drm_crtc_state *crtc_state;
	struct drm_atomic_state *state;
	struct laguna_needs *needs;
	int ret;

	state = drm_atomic_state_alloc(&laguna->drm);
	if (!state)
		return -ENOMEM;

	state->acquire_ctx = ctx;
	crtc_state = drm_atomic_get_crtc_state(state, &laguna->crtc);
	ret = PTR_ERR_OR_ZERO(crtc_state);
	if (!ret) {
		needs = &to_laguna_crtc_state(crtc_state)->needs;
		needs->capture_bytes = wanted->bytes;
		needs->capture_lines = wanted->lines;
		ret = drm_atomic_commit(state);
	}

	drm_atomic_state_put(state);
	return ret;
}

static void laguna_reserve(struct work_struct *work)
{
	struct laguna_reservation *wanted =
		container_of(work, struct laguna_reservation, work);
	struct drm_device *drm = &wanted->laguna->drm;
	struct drm_modeset_acquire_ctx ctx;

	DRM_MODESET_LOCK_ALL_BEGIN(drm, ctx, 0, wanted->ret);
	wanted->ret = laguna_commit_capture(wanted, &ctx);
	DRM_MODESET_LOCK_ALL_END(drm, ctx, wanted->ret);
}

/**
 * laguna_reserve_capture - Make room in video memory for the V-Port
 * @laguna: the card, whose layout then says where the two buffers are
 * @bytes: the width of each, or 0 to give the room back
 * @lines: their height
 *
 * A worker makes the commit. A signal would break it off, and a program that is
 * being killed must still give its room back.
 *
 * Return: 0, or -ENOSPC if the display's mode leaves too little.
 */
int laguna_reserve_capture(struct laguna_device *laguna, u32 bytes, u32 lines)
{
	struct laguna_reservation wanted = {
		.laguna = laguna,
		.bytes = bytes,
		.lines = lines,
	};

	INIT_WORK_ONSTACK(&wanted.work, laguna_reserve);
	queue_work(system_long_wq, &wanted.work);
	flush_work(&wanted.work);
	destroy_work_on_stack(&wanted.work);

	return wanted.ret;
}

int laguna_kms_init(struct laguna_device *laguna)
{
	struct drm_mode_config *config = &laguna->drm.mode_config;
	int ret;

	ret = drmm_mode_config_init(&laguna->drm);
	if (ret)
		return ret;

	config->max_width = DRM_SHADOW_PLANE_MAX_WIDTH;
	config->max_height = DRM_SHADOW_PLANE_MAX_HEIGHT;
	config->cursor_width = LAGUNA_CURSOR_SIZE;
	config->cursor_height = LAGUNA_CURSOR_SIZE;
	config->preferred_depth = 24;
	config->funcs = &laguna_mode_config_funcs;
	config->helper_private = &laguna_mode_config_helpers;

	ret = laguna_planes_init(laguna);
	if (ret)
		return ret;

	ret = laguna_crtc_init(laguna);
	if (ret)
		return ret;

	ret = laguna_connector_init(laguna);
	if (ret)
		return ret;

	ret = laguna_vblank_init(laguna);
	if (ret)
		return ret;

	laguna_screen_init(laguna);
	drm_mode_config_reset(&laguna->drm);
	return 0;
}
