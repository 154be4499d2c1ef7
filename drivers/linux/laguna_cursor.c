// SPDX-License-Identifier: GPL-2.0-or-later

/**
 * DOC: The cursor
 *
 * The chip's cursor has two colours, and each of its pixels is opaque or clear.
 * It is used for just those images that it can show exactly. Any other is
 * blended into the picture by laguna_draw.c, so no program has to know.
 */

#include <linux/bitfield.h>
#include <linux/string.h>

#include "laguna_drv.h"

#define LAGUNA_ALPHA		GENMASK(31, 24)

/* Its colours' places among the DAC's sixteen extra entries */
static const u8 laguna_cursor_entries[] = { 0, 15 };

/* A row of the image in video memory; bit 0 is the left pixel. */
struct laguna_cursor_row {
	__le64 second_colour;
	__le64 opaque;
};

/* 0 where the image is clear, and beyond its size */
u32 laguna_cursor_pixel(const struct laguna_cursor *cursor, int x, int y)
{
	u32 pixel = le32_to_cpu(cursor->pixels[y][x]);

	if (x >= drm_rect_width(&cursor->place) ||
	    y >= drm_rect_height(&cursor->place))
		return 0;

	return pixel & LAGUNA_ALPHA ? pixel : 0;
}

/* Returns false unless the image is opaque or clear, in two colours at most. */
static bool laguna_find_colours(struct laguna_cursor *cursor)
{
	u32 *colours = cursor->colours;
	int x, y;

	colours[0] = 0;
	colours[1] = 0;
	for (y = 0; y < LAGUNA_CURSOR_SIZE; y++) {
		for (x = 0; x < LAGUNA_CURSOR_SIZE; x++) {
			u32 pixel = laguna_cursor_pixel(cursor, x, y);

			if (!pixel || pixel == colours[0] || pixel == colours[1])
				continue;
			if (~pixel & LAGUNA_ALPHA || colours[1])
				return false;

			colours[!!colours[0]] = pixel;
		}
	}
	return true;
}

/* Takes a copy of an ARGB8888 image. Most calls only move the last one. */
void laguna_cursor_set(struct laguna_cursor *cursor,
		       const struct drm_rect *place, const u8 *pixels, u32 pitch)
{
	size_t bytes = drm_rect_width(place) * sizeof(u32);
	bool changed = drm_rect_width(place) != drm_rect_width(&cursor->place) ||
		       drm_rect_height(place) != drm_rect_height(&cursor->place);
	int y;

	cursor->place = *place;
	for (y = 0; y < drm_rect_height(place); y++, pixels += pitch) {
		if (memcmp(cursor->pixels[y], pixels, bytes)) {
			memcpy(cursor->pixels[y], pixels, bytes);
			changed = true;
		}
	}

	if (changed) {
		cursor->in_hardware = laguna_find_colours(cursor);
		cursor->new_image = true;
	}
}

static void laguna_load_image(struct laguna_device *laguna)
{
	const struct laguna_cursor *cursor = &laguna->screen.cursor;
	u32 address = laguna->vram_size - LAGUNA_CURSOR_BYTES;
	int x, y;

	for (y = 0; y < LAGUNA_CURSOR_SIZE; y++) {
		struct laguna_cursor_row row = {};

		for (x = 0; x < LAGUNA_CURSOR_SIZE; x++) {
			u32 pixel = laguna_cursor_pixel(cursor, x, y);

			if (pixel)
				row.opaque |= cpu_to_le64(BIT_ULL(x));
			if (pixel && pixel == cursor->colours[1])
				row.second_colour |= cpu_to_le64(BIT_ULL(x));
		}
		memcpy_toio(laguna->vram + address + y * sizeof(row), &row,
			    sizeof(row));
	}

	laguna_write16(laguna, LAGUNA_CURSOR_ADDRESS,
		       FIELD_PREP(CURSOR_ADDRESS_KILOBYTE, address / SZ_1K));
}

/* The chip adds its cursor after the gamma table, but DRM's comes before. */
static u32 laguna_apply_gamma(const u32 *table, u32 colour)
{
	return (table[(u8)(colour >> 16)] & 0xff0000) |
	       (table[(u8)(colour >> 8)] & 0x00ff00) |
	       (table[(u8)colour] & 0x0000ff);
}

/* The picture reads a wrong palette meanwhile, so this is done only at need. */
static void laguna_load_colour(struct laguna_device *laguna, int index)
{
	struct laguna_screen *screen = &laguna->screen;
	u32 colour = LAGUNA_ALPHA |
		     laguna_apply_gamma(screen->palette,
					screen->cursor.colours[index]);

	if (colour == screen->cursor.loaded[index])
		return;

	laguna_write8(laguna, LAGUNA_PALETTE_STATE, PALETTE_STATE_CURSOR_COLOURS);
	laguna_write8(laguna, LAGUNA_DAC_WRITE_INDEX, laguna_cursor_entries[index]);
	laguna_chip_write_colour(laguna, colour);
	laguna_write8(laguna, LAGUNA_PALETTE_STATE, 0);
	screen->cursor.loaded[index] = colour;
}

static bool laguna_chip_has_cursor(const struct laguna_cursor *cursor)
{
	return cursor->visible && cursor->in_hardware;
}

/* Whether laguna_cursor_show() will change the image, or turn it on or off */
bool laguna_cursor_will_change(struct laguna_device *laguna)
{
	const struct laguna_cursor *cursor = &laguna->screen.cursor;
	bool on = laguna_read16(laguna, LAGUNA_MISC_CONTROL) & MISC_CONTROL_CURSOR;

	return laguna_chip_has_cursor(cursor) ? !on || cursor->new_image : on;
}

/* The chip takes the place at its next vertical sync. */
void laguna_cursor_move(struct laguna_device *laguna)
{
	const struct laguna_cursor *cursor = &laguna->screen.cursor;

	if (!laguna_chip_has_cursor(cursor))
		return;

	laguna_write16(laguna, LAGUNA_CURSOR_X, max(cursor->place.x1, 0));
	laguna_write16(laguna, LAGUNA_CURSOR_Y, max(cursor->place.y1, 0));
}

/* All else shows at once. The DAC must be on. */
void laguna_cursor_show(struct laguna_device *laguna)
{
	struct laguna_cursor *cursor = &laguna->screen.cursor;

	if (!laguna_chip_has_cursor(cursor)) {
		laguna_write16(laguna, LAGUNA_MISC_CONTROL, 0);
		return;
	}

	if (cursor->new_image)
		laguna_load_image(laguna);
	cursor->new_image = false;

	laguna_load_colour(laguna, 0);
	laguna_load_colour(laguna, 1);

	/* Its place cannot be negative, so it leaves out rows and columns. */
	laguna_write16(laguna, LAGUNA_CURSOR_PRESET,
		       FIELD_PREP(CURSOR_PRESET_X, max(-cursor->place.x1, 0)) |
		       FIELD_PREP(CURSOR_PRESET_Y, max(-cursor->place.y1, 0)));
	laguna_write16(laguna, LAGUNA_MISC_CONTROL, MISC_CONTROL_CURSOR);
}
