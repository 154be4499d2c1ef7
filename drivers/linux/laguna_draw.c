// SPDX-License-Identifier: GPL-2.0-or-later

/**
 * DOC: Drawing
 *
 * Each changed line goes from the primary plane to a page of video memory.
 * Most are plain copies. On the way, a line may have the cursor blended into
 * it, and may be packed from four bytes a pixel to three.
 */

#include <linux/dma-direction.h>
#include <linux/unaligned.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_framebuffer_helper.h>

#include "laguna_drv.h"

/* Once the list is full, its last rectangle grows. */
void laguna_damage_add(struct laguna_damage *damage,
		       const struct drm_rect *rect)
{
	struct drm_rect *last = &damage->rects[LAGUNA_DAMAGE_RECTS - 1];
	unsigned int i;

	for (i = 0; i < damage->count; i++) {
		struct drm_rect common = damage->rects[i];

		if (drm_rect_intersect(&common, rect) &&
		    drm_rect_equals(&common, rect))
			return;
	}

	if (damage->count < LAGUNA_DAMAGE_RECTS) {
		damage->rects[damage->count++] = *rect;
		return;
	}

	last->x1 = min(last->x1, rect->x1);
	last->y1 = min(last->y1, rect->y1);
	last->x2 = max(last->x2, rect->x2);
	last->y2 = max(last->y2, rect->y2);
}

bool laguna_draws_cursor(const struct laguna_cursor *cursor)
{
	return cursor->visible && !cursor->in_hardware;
}

/* Blends one 8-bit channel of the premultiplied @over into a field of @pixel. */
static u32 laguna_blend_field(u32 pixel, int shift, int bits, u8 over, u8 alpha)
{
	u32 under = (pixel >> shift) & GENMASK(bits - 1, 0);
	u32 result;

	under = under << (8 - bits) | under >> (2 * bits - 8);
	result = over + DIV_ROUND_CLOSEST(under * (U8_MAX - alpha), U8_MAX);
	return min_t(u32, result, U8_MAX) >> (8 - bits) << shift;
}

static void laguna_blend_pixel(u8 *bytes, const struct drm_format_info *format,
			       u32 over)
{
	int bits = format->cpp[0] == 2 ? 5 : 8;
	int green_bits = format->format == DRM_FORMAT_RGB565 ? 6 : bits;
	u8 alpha = over >> 24;
	__le32 stored = 0;
	u32 pixel;

	memcpy(&stored, bytes, format->cpp[0]);
	pixel = le32_to_cpu(stored);
	pixel = laguna_blend_field(pixel, 0, bits, over, alpha) |
		laguna_blend_field(pixel, bits, green_bits, over >> 8, alpha) |
		laguna_blend_field(pixel, bits + green_bits, bits, over >> 16,
				   alpha);
	stored = cpu_to_le32(pixel);
	memcpy(bytes, &stored, format->cpp[0]);
}

/* @line holds the pixels of @span, which is one line high. */
static void laguna_blend_cursor(const struct laguna_cursor *cursor, u8 *line,
				const struct drm_format_info *format,
				const struct drm_rect *span)
{
	const struct drm_rect *place = &cursor->place;
	int x;

	for (x = max(span->x1, place->x1); x < min(span->x2, place->x2); x++) {
		u32 over = laguna_cursor_pixel(cursor, x - place->x1,
					       span->y1 - place->y1);

		if (over)
			laguna_blend_pixel(line + (x - span->x1) * format->cpp[0],
					   format, over);
	}
}

/* A pixel's fourth byte goes along, and the next pixel is written over it. */
static __always_inline void laguna_pack_pixel(u8 *to, const u8 *from, int x)
{
	put_unaligned(get_unaligned((const u32 *)from + x), (u32 *)(to + 3 * x));
}

/* From XRGB8888 to RGB888, unrolled to outrun the beam. @to may be @from. */
static void laguna_pack(u8 *to, const u8 *from, int pixels)
{
	for (; pixels >= 8; pixels -= 8, from += 8 * 4, to += 8 * 3) {
		laguna_pack_pixel(to, from, 0);
		laguna_pack_pixel(to, from, 1);
		laguna_pack_pixel(to, from, 2);
		laguna_pack_pixel(to, from, 3);
		laguna_pack_pixel(to, from, 4);
		laguna_pack_pixel(to, from, 5);
		laguna_pack_pixel(to, from, 6);
		laguna_pack_pixel(to, from, 7);
	}

	for (; pixels; pixels--, from += 4, to += 3)
		laguna_pack_pixel(to, from, 0);
}

/* Returns the pixels of @span, one line high, in the format of the pages. */
static const u8 *laguna_compose(struct laguna_screen *screen,
				const struct drm_format_info *page_format,
				const struct drm_rect *span)
{
	const struct drm_format_info *format = page_format;
	struct drm_rect under_cursor = *span;
	int width = drm_rect_width(span);
	u8 *line = (u8 *)screen->line;
	const u8 *pixels = line;

	if (screen->fb) {
		format = screen->fb->format;
		pixels = screen->pixels + span->y1 * screen->fb->pitches[0] +
			 span->x1 * format->cpp[0];
	} else {
		memset(line, 0, width * format->cpp[0]);
	}

	if (laguna_draws_cursor(&screen->cursor) &&
	    drm_rect_intersect(&under_cursor, &screen->cursor.place)) {
		pixels = memmove(line, pixels, width * format->cpp[0]);
		laguna_blend_cursor(&screen->cursor, line, format, span);
	}

	if (format == page_format)
		return pixels;

	laguna_pack(line, pixels, width);
	return line;
}

static void laguna_draw_rect(struct laguna_device *laguna, struct drm_rect rect)
{
	const struct laguna_layout *layout = &laguna->layout;
	const struct drm_format_info *format = drm_format_info(layout->fourcc);
	struct drm_rect page = DRM_RECT_INIT(0, 0, layout->width, layout->height);
	void __iomem *to;
	int y;

	if (!drm_rect_intersect(&rect, &page))
		return;

	to = laguna->vram + rect.x1 * format->cpp[0] +
	     (laguna->screen.page * layout->height + rect.y1) * layout->pitch;

	for (y = rect.y1; y < rect.y2; y++, to += layout->pitch) {
		struct drm_rect span = { rect.x1, y, rect.x2, y + 1 };

		memcpy_toio(to, laguna_compose(&laguna->screen, format, &span),
			    drm_rect_width(&rect) * format->cpp[0]);
		cond_resched();
	}
}

/* Draws into screen.page. The caller holds screen.lock. */
void laguna_draw(struct laguna_device *laguna,
		 const struct laguna_damage *damage)
{
	struct drm_framebuffer *fb = laguna->screen.fb;
	unsigned int i;

	if (!damage->count)
		return;
	if (fb && drm_gem_fb_begin_cpu_access(fb, DMA_FROM_DEVICE))
		return;

	for (i = 0; i < damage->count; i++)
		laguna_draw_rect(laguna, damage->rects[i]);

	if (fb)
		drm_gem_fb_end_cpu_access(fb, DMA_FROM_DEVICE);

	/* The mapping combines writes, which must land before any flip. */
	wmb();
}
