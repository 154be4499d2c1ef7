// SPDX-License-Identifier: GPL-2.0-or-later

/**
 * DOC: Finding out what is plugged in
 *
 * The board has no decoder that could be asked, so the driver takes a few trial
 * fields, each small enough to fit beside the display's frame.
 *
 * Outside the picture the bus carries black, whose bytes tell UYVY from RGB.
 * The later chips can store that black alone, and how much of it arrives gives
 * the picture's size. The GD5462 cannot, so there the picture is taken to end
 * where only black follows, which is a guess.
 *
 * No signal says which two fields make a frame. Custom decides, unless the
 * pictures plainly say otherwise.
 */

#include <linux/minmax.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "laguna_capture.h"
#include "laguna_drv.h"

#define TILE_WIDTH		512
#define TILE_PITCH		(TILE_WIDTH * LAGUNA_VPORT_PIXEL_BYTES)
#define TILE_PAIRS		(TILE_WIDTH / 2)

/* A little more than a field of 525-line television */
#define TILE_LINES		248
#define FEWEST_TILE_LINES	16

/* Pairs of pixels, as they are in memory */
#define BLACK_UYVY		cpu_to_le32(0x10801080)
#define BLACK_RGB565		cpu_to_le32(0)
#define MARK			0xff

#define TV_WIDTH		720
#define HEIGHT_525		480
#define HEIGHT_625		576
#define VGA_WIDTH		640
#define VGA_HEIGHT		480

/* Fields that may be lost to a busy machine before a trial is given up */
#define ATTEMPTS		64

/* The evidence that overrules the customary field order */
#define ORDER_FRAMES		3
#define ORDER_MAJORITY		4
#define ORDER_FEWEST_VOTES	16
#define ORDER_SAMPLE_STEP	(4 * LAGUNA_VPORT_PIXEL_BYTES)

struct trial {
	struct laguna_vport *vport;
	struct laguna_source *source;
	u32 lines;		/* that there is room for */
	__le32 *tile;		/* TILE_PAIRS to a line */
};

static bool is_black(__le32 pair)
{
	return pair == BLACK_UYVY || pair == BLACK_RGB565;
}

static void note_black(struct trial *trial, __le32 pair)
{
	if (is_black(pair))
		trial->source->pixelformat = pair == BLACK_UYVY ?
						     V4L2_PIX_FMT_UYVY :
						     V4L2_PIX_FMT_RGB565;
}

static int make_room(struct trial *trial, u32 lines)
{
	struct laguna_window window = { .rect = { 0, 0, TILE_WIDTH, lines } };
	int ret;

	while ((ret = laguna_vport_reserve(trial->vport, &window)) == -ENOSPC &&
	       window.rect.height / 2 >= FEWEST_TILE_LINES)
		window.rect.height /= 2;
	if (!ret)
		trial->lines = window.rect.height;
	return ret;
}

static bool copy_tile(struct trial *trial, const struct laguna_field *field,
		      u32 lines, void *to)
{
	const struct laguna_lines all = {
		.step = 1, .count = lines, .to = to, .pitch = TILE_PITCH,
	};

	return laguna_cadence_copy(trial->vport, &trial->source->cadence, field,
				   &all);
}

/* Fill the tile from a frame's bottom field, which is never the longer one. */
static int take_tile(struct trial *trial, struct v4l2_rect rect,
		     bool blanking_only)
{
	const struct laguna_cadence *cadence = &trial->source->cadence;
	const struct laguna_window window = {
		.rect = rect,
		.progressive = !cadence->interlaced,
		.blanking_only = blanking_only,
	};
	struct laguna_field field = {};
	unsigned int i, run = 0;

	for (i = 0; i < ATTEMPTS; i++) {
		int ret;

		if (!i || field.run != run)
			run = laguna_vport_start_marked(trial->vport, &window,
							MARK);
		ret = laguna_cadence_follow(trial->vport, cadence, &field);
		if (ret)
			return ret;
		if (field.run == run &&
		    (field.bottom || !cadence->interlaced) &&
		    copy_tile(trial, &field, rect.height, trial->tile))
			return 0;
	}
	return -ETIMEDOUT;
}

/* The black that follows the picture is stored from the start of the line. */
static int measure_width(struct trial *trial, u32 *width)
{
	u32 left, pairs;

	for (left = 0; left < LAGUNA_VPORT_MAX_WIDTH; left += TILE_WIDTH) {
		u32 tile_width = min_t(u32, TILE_WIDTH,
				       LAGUNA_VPORT_MAX_WIDTH - left);
		int ret =
			take_tile(trial,
				  (struct v4l2_rect){ left, 0, tile_width, 1 },
				  true);

		if (ret)
			return ret;
		for (pairs = 0;
		     pairs < tile_width / 2 && is_black(trial->tile[pairs]);
		     pairs++)
			note_black(trial, trial->tile[pairs]);
		*width = left + tile_width - 2 * pairs;
		if (pairs)
			break;
	}
	return 0;
}

/* At the left edge, only the lines below the picture have any black. */
static int measure_lines(struct trial *trial, u32 *lines)
{
	for (*lines = 0; *lines < LAGUNA_VPORT_MAX_LINES;) {
		u32 i, count = min(trial->lines,
				   LAGUNA_VPORT_MAX_LINES - *lines);
		int ret = take_tile(trial,
				    (struct v4l2_rect){ 0, *lines, 2, count },
				    true);

		if (ret)
			return ret;
		for (i = 0; i < count; i++, ++*lines) {
			if (is_black(trial->tile[i * TILE_PAIRS])) {
				note_black(trial, trial->tile[i * TILE_PAIRS]);
				return 0;
			}
		}
	}
	return 0;
}

static int measure_size(struct trial *trial)
{
	struct laguna_source *source = trial->source;
	u32 width, lines;
	int ret;

	ret = measure_width(trial, &width) ?: measure_lines(trial, &lines);
	if (ret)
		return ret;
	source->width = width;
	source->height = lines << source->cadence.interlaced;
	source->exact = true;
	return 0;
}

/* How far anything but black reaches. The far corner says what black is. */
static int find_extent(struct trial *trial, u32 *width, u32 *lines)
{
	static const u32 lefts[] = { LAGUNA_VPORT_MAX_WIDTH - TILE_WIDTH, 0 };
	__le32 black = BLACK_UYVY;
	u32 i, y, pairs;

	*width = 0;
	*lines = 0;
	for (i = 0; i < ARRAY_SIZE(lefts); i++) {
		struct v4l2_rect rect = { lefts[i], 0, TILE_WIDTH,
					  trial->lines };
		int ret = take_tile(trial, rect, false);

		if (ret)
			return ret;
		if (!i &&
		    is_black(trial->tile[trial->lines * TILE_PAIRS - 1])) {
			black = trial->tile[trial->lines * TILE_PAIRS - 1];
			note_black(trial, black);
		}
		for (y = 0; y < trial->lines; y++) {
			const __le32 *line = trial->tile + y * TILE_PAIRS;

			for (pairs = TILE_PAIRS;
			     pairs && line[pairs - 1] == black;)
				pairs--;
			if (pairs) {
				*width = max(*width, lefts[i] + 2 * pairs);
				*lines = max(*lines, y + 1);
			}
			cond_resched();
		}
	}
	return 0;
}

/* Television with dark edges is likelier than a slightly smaller picture. */
static bool is_television(const struct laguna_source *source, u32 width,
			  u32 height)
{
	if (!source->std || width <= TV_WIDTH / 2 || width > TV_WIDTH ||
	    height > source->height)
		return false;
	return width == TV_WIDTH || width % 16 || height % 8;
}

static int guess_size(struct trial *trial)
{
	struct laguna_source *source = trial->source;
	u32 width, lines, height;
	int ret;

	ret = find_extent(trial, &width, &lines);
	if (!ret && lines > HEIGHT_525 / 2 &&
	    !make_room(trial, LAGUNA_VPORT_MAX_LINES))
		ret = find_extent(trial, &width, &lines);
	if (ret || !lines)
		return ret;

	/* The picture may go on below what there was room to see. */
	if (lines == trial->lines && lines < LAGUNA_VPORT_MAX_LINES)
		height = max(source->height,
			     lines << source->cadence.interlaced);
	else
		height = lines << source->cadence.interlaced;
	if (!is_television(source, width, height)) {
		source->width = width;
		source->height = height;
	}
	return 0;
}

/* Three fields in a row, from a top one, each in @lines lines of the tile */
static int take_three_fields(struct trial *trial, u32 lines,
			     struct laguna_field *field)
{
	unsigned int i, taken = 0;

	for (i = 0; i < ATTEMPTS; i++) {
		int ret = laguna_cadence_follow(trial->vport,
						&trial->source->cadence, field);

		if (ret)
			return ret;
		if (field->elapsed != 1)
			taken = 0;
		if (!taken && field->bottom)
			continue;
		if (!copy_tile(trial, field, lines,
			       trial->tile + taken * lines * TILE_PAIRS))
			taken = 0;
		else if (++taken == 3)
			return 0;
	}
	return -ETIMEDOUT;
}

/*
 * If a frame's fields show one moment, as those of a film do, a bottom field
 * fits between the lines of its own top field better than of the other that is
 * next to it. A pixel's second byte is its luma, or mostly its red.
 */
static bool contradicts_order(struct trial *trial, u32 width, u32 lines)
{
	const u8 *before = (u8 *)trial->tile;
	const u8 *bottom = before + lines * TILE_PITCH,
		 *after = bottom + lines * TILE_PITCH;
	u32 x, y, agree = 0, disagree = 0;

	for (y = 0; y + 1 < lines; y++) {
		for (x = 1; x < width * LAGUNA_VPORT_PIXEL_BYTES;
		     x += ORDER_SAMPLE_STEP) {
			u32 at = y * TILE_PITCH + x, below = at + TILE_PITCH;
			int from_before = abs(before[at] + before[below] -
					      2 * bottom[at]);
			int from_after =
				abs(after[at] + after[below] - 2 * bottom[at]);
			bool fits_after = from_after < from_before;

			if (from_before == from_after)
				continue;
			if (fits_after == trial->source->bottom_first)
				agree++;
			else
				disagree++;
		}
		cond_resched();
	}
	return disagree >= ORDER_FEWEST_VOTES &&
	       disagree > ORDER_MAJORITY * agree;
}

static int find_order(struct trial *trial)
{
	struct laguna_source *source = trial->source;
	u32 width = min_t(u32, source->width, TILE_WIDTH);
	u32 lines = min3(source->height / 2, trial->lines, (u32)TILE_LINES);
	const struct laguna_window window = {
		.rect = { round_down((source->width - width) / 2, 2), 0, width,
			  lines },
	};
	struct laguna_field field = {};
	unsigned int i;

	laguna_vport_start(trial->vport, &window);
	for (i = 0; i < ORDER_FRAMES; i++) {
		int ret = take_three_fields(trial, lines, &field);

		if (ret || !contradicts_order(trial, width, lines))
			return ret;
	}
	source->bottom_first = !source->bottom_first;
	return 0;
}

static int examine_picture(struct laguna_vport *vport,
			   struct laguna_source *source)
{
	struct trial trial = { .vport = vport, .source = source };
	int ret;

	trial.tile = kvzalloc(max(3 * TILE_LINES, LAGUNA_VPORT_MAX_LINES) *
				      TILE_PITCH,
			      GFP_KERNEL);
	if (!trial.tile)
		return -ENOMEM;

	ret = make_room(&trial, TILE_LINES);
	if (!ret)
		ret = vport->laguna->chip->is_5462 ? guess_size(&trial) :
						     measure_size(&trial);
	source->width = max_t(u32, source->width, LAGUNA_CROP_MIN_WIDTH);
	source->height = max_t(u32, source->height, LAGUNA_CROP_MIN_HEIGHT);
	if (!ret && source->cadence.interlaced)
		ret = find_order(&trial);

	laguna_vport_release(vport);
	kvfree(trial.tile);
	return ret;
}

/* What to expect of television that has not been seen */
void laguna_source_assume(struct laguna_source *source, v4l2_std_id std)
{
	bool is_525 = std & V4L2_STD_525_60;

	*source = (struct laguna_source){
		.cadence.interlaced = true,
		.interval = { is_525 ? 1001 : 1, is_525 ? 30000 : 25 },
		.width = TV_WIDTH,
		.height = is_525 ? HEIGHT_525 : HEIGHT_625,
		.std = is_525 ? V4L2_STD_525_60 : V4L2_STD_625_50,
		.bottom_first = is_525,
	};
}

/**
 * laguna_source_measure() - find out all that can be found out
 * @vport: which must be idle, and is left so
 * @source: the result
 *
 * Return: 0, -ENOLINK if there is no steady signal, or another error.
 */
int laguna_source_measure(struct laguna_vport *vport,
			  struct laguna_source *source)
{
	static const struct laguna_source vga = {
		.width = VGA_WIDTH,
		.height = VGA_HEIGHT,
	};
	struct laguna_cadence cadence;
	struct v4l2_fract interval;
	u32 rate;
	int ret;

	if (laguna_vport_lacks_decoder(vport))
		return -ENOLINK;
	ret = laguna_cadence_measure(vport, &cadence);
	if (ret)
		return ret;

	interval = laguna_cadence_frame_interval(&cadence);
	rate = DIV_ROUND_CLOSEST(interval.denominator, interval.numerator);
	if (cadence.interlaced && (rate == 30 || rate == 25))
		laguna_source_assume(source, rate == 30 ? V4L2_STD_525_60 :
							  V4L2_STD_625_50);
	else
		*source = vga;
	source->cadence = cadence;
	source->interval = interval;
	source->seen = true;

	/* With no room or time to see the picture, the assumptions stand. */
	ret = examine_picture(vport, source);
	return ret == -ENOSPC || ret == -ETIMEDOUT ? 0 : ret;
}
