// SPDX-License-Identifier: GPL-2.0-or-later

/**
 * DOC: Planes
 *
 * The primary plane covers the whole screen, from any place in its framebuffer.
 * Neither it nor the cursor scales. Their updates only note what is to be seen
 * and what has changed; the CRTC's flush then shows all of it together.
 */

#include <linux/dma-direction.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_modeset_helper_vtables.h>

#include "laguna_drv.h"

static const u32 laguna_primary_formats[] = {
	DRM_FORMAT_XRGB8888,
	DRM_FORMAT_RGB888,
	DRM_FORMAT_RGB565,
	DRM_FORMAT_C8,
	DRM_FORMAT_XRGB1555,	/* last, since the GD5462 lacks it */
};

static const u32 laguna_cursor_formats[] = {
	DRM_FORMAT_ARGB8888,
};

static const u64 laguna_modifiers[] = {
	DRM_FORMAT_MOD_LINEAR,
	DRM_FORMAT_MOD_INVALID,
};

static int laguna_plane_check(struct drm_plane *plane,
			      struct drm_atomic_state *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	bool is_cursor = plane->type == DRM_PLANE_TYPE_CURSOR;
	struct drm_crtc_state *crtc_state = NULL;
	int ret;

	if (new->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(state, new->crtc);

	ret = drm_atomic_helper_check_plane_state(new, crtc_state,
						  DRM_PLANE_NO_SCALING,
						  DRM_PLANE_NO_SCALING,
						  is_cursor, true);
	if (ret)
		return ret;

	if (is_cursor && new->fb &&
	    max(new->crtc_w, new->crtc_h) > LAGUNA_CURSOR_SIZE)
		return -EINVAL;

	return 0;
}

/* The pixel at a 16.16 place. It stays mapped while @state is the plane's. */
static const u8 *laguna_pixel_at(struct drm_plane_state *state, u32 x, u32 y)
{
	const u8 *pixels = to_drm_shadow_plane_state(state)->data[0].vaddr;

	return pixels + (y >> 16) * state->fb->pitches[0] +
	       (x >> 16) * state->fb->format->cpp[0];
}

static int laguna_begin_access(struct drm_plane *plane,
			       struct drm_plane_state *state)
{
	int ret = drm_gem_begin_shadow_fb_access(plane, state);

	/* Another card's buffer may be in its own memory. */
	if (!ret && to_drm_shadow_plane_state(state)->data[0].is_iomem) {
		drm_gem_end_shadow_fb_access(plane, state);
		return -EINVAL;
	}
	return ret;
}

static void laguna_primary_update(struct drm_plane *plane,
				  struct drm_atomic_state *state)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct laguna_screen *screen = &to_laguna(plane->dev)->screen;
	struct drm_atomic_helper_damage_iter iter;
	struct drm_rect clip;

	guard(mutex)(&screen->lock);

	screen->fb = new->visible ? new->fb : NULL;
	if (screen->fb)
		screen->pixels = laguna_pixel_at(new, new->src.x1, new->src.y1);

	if (new->visible != old->visible) {
		laguna_damage_add(&screen->damage,
				  new->visible ? &new->dst : &old->dst);
		return;
	}

	drm_atomic_helper_damage_iter_init(&iter, old, new);
	drm_atomic_for_each_plane_damage(&iter, &clip) {
		drm_rect_translate(&clip, -(new->src.x1 >> 16),
				   -(new->src.y1 >> 16));
		laguna_damage_add(&screen->damage, &clip);
	}
}

/* Adds to @damage where the driver has drawn the cursor, and where it will. */
static void laguna_take_cursor(struct laguna_cursor *cursor,
			       struct drm_plane_state *state,
			       struct laguna_damage *damage)
{
	struct drm_rect place = drm_plane_state_dest(state);

	if (laguna_draws_cursor(cursor))
		laguna_damage_add(damage, &cursor->place);

	cursor->visible = state->visible &&
			  !drm_gem_fb_begin_cpu_access(state->fb, DMA_FROM_DEVICE);
	if (!cursor->visible)
		return;

	laguna_cursor_set(cursor, &place,
			  laguna_pixel_at(state, state->src_x, state->src_y),
			  state->fb->pitches[0]);
	drm_gem_fb_end_cpu_access(state->fb, DMA_FROM_DEVICE);

	if (laguna_draws_cursor(cursor))
		laguna_damage_add(damage, &cursor->place);
}

static void laguna_cursor_update(struct drm_plane *plane,
				 struct drm_atomic_state *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct laguna_screen *screen = &to_laguna(plane->dev)->screen;

	guard(mutex)(&screen->lock);
	laguna_take_cursor(&screen->cursor, new, &screen->damage);
}

/* An asynchronous update overtakes a flip that is waiting for its vblank. */
static int
laguna_cursor_async_check(LAGUNA_ASYNC_ARGUMENTS(struct drm_plane *plane,
						 struct drm_atomic_state *state))
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);

	if (!state->legacy_cursor_update)
		return -EINVAL;

	return drm_atomic_get_new_crtc_state(state, new->crtc)->active ? 0 : -EINVAL;
}

/* The plane's own state takes the new values, and @new goes off with the old. */
static void laguna_exchange_state(struct drm_plane_state *own,
				  struct drm_plane_state *new)
{
	struct drm_shadow_plane_state *own_shadow = to_drm_shadow_plane_state(own);
	struct drm_shadow_plane_state *new_shadow = to_drm_shadow_plane_state(new);

	swap(own->fb, new->fb);
	swap(own_shadow->map[0], new_shadow->map[0]);
	swap(own_shadow->data[0], new_shadow->data[0]);

	own->crtc_x = new->crtc_x;
	own->crtc_y = new->crtc_y;
	own->crtc_w = new->crtc_w;
	own->crtc_h = new->crtc_h;
	own->src_x = new->src_x;
	own->src_y = new->src_y;
	own->src_w = new->src_w;
	own->src_h = new->src_h;
	own->src = new->src;
	own->dst = new->dst;
	own->visible = new->visible;
}

static void laguna_cursor_async_update(struct drm_plane *plane,
				       struct drm_atomic_state *state)
{
	struct laguna_device *laguna = to_laguna(plane->dev);
	struct laguna_screen *screen = &laguna->screen;
	struct laguna_damage damage = {};
	int idx;

	laguna_exchange_state(plane->state,
			      drm_atomic_get_new_plane_state(state, plane));
	if (!drm_dev_enter(plane->dev, &idx))
		return;

	/* While a flip is yet to be drawn, so is all that lies on its pixels. */
	mutex_lock(&screen->lock);
	laguna_take_cursor(&screen->cursor, plane->state,
			   screen->damage.count ? &screen->damage : &damage);
	laguna_screen_touch_up(laguna, &damage);
	mutex_unlock(&screen->lock);
	drm_dev_exit(idx);
}

static const struct drm_plane_helper_funcs laguna_primary_helpers = {
	.begin_fb_access = laguna_begin_access,
	.end_fb_access = drm_gem_end_shadow_fb_access,
	.atomic_check = laguna_plane_check,
	.atomic_update = laguna_primary_update,
};

static const struct drm_plane_helper_funcs laguna_cursor_helpers = {
	.begin_fb_access = laguna_begin_access,
	.end_fb_access = drm_gem_end_shadow_fb_access,
	.atomic_check = laguna_plane_check,
	.atomic_update = laguna_cursor_update,
	.atomic_async_check = laguna_cursor_async_check,
	.atomic_async_update = laguna_cursor_async_update,
};

static const struct drm_plane_funcs laguna_plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
	DRM_GEM_SHADOW_PLANE_FUNCS,
};

int laguna_planes_init(struct laguna_device *laguna)
{
	struct drm_plane *primary = &laguna->primary_plane;
	struct drm_plane *cursor = &laguna->cursor_plane;
	int ret;

	ret = drm_universal_plane_init(&laguna->drm, primary, 0,
				       &laguna_plane_funcs, laguna_primary_formats,
				       ARRAY_SIZE(laguna_primary_formats) -
				       laguna->chip->is_5462,
				       laguna_modifiers, DRM_PLANE_TYPE_PRIMARY,
				       NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(primary, &laguna_primary_helpers);
	drm_plane_enable_fb_damage_clips(primary);

	ret = drm_universal_plane_init(&laguna->drm, cursor, 0,
				       &laguna_plane_funcs, laguna_cursor_formats,
				       ARRAY_SIZE(laguna_cursor_formats),
				       laguna_modifiers, DRM_PLANE_TYPE_CURSOR,
				       NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(cursor, &laguna_cursor_helpers);
	return drm_plane_create_blend_mode_property(cursor,
						    BIT(DRM_MODE_BLEND_PREMULTI));
}
