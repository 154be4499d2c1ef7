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

/* Three such fields, which is also more than the tallest window */
#define MOST_TILE_LINES		(3 * TILE_LINES)

/* Neither kind of black has this byte. */
#define MARK			0xff

#define TV_WIDTH		720
#define HEIGHT_525		480
#define HEIGHT_625		576
#define PERIOD_525		(1001 * NSEC_PER_MSEC / 60)
#define PERIOD_625		(NSEC_PER_SEC / 50)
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
	u32 lines;				/* that there is room for */
	u16 ends[LAGUNA_VPORT_MAX_LINES];	/* in pixels */
	__le32 tile[MOST_TILE_LINES * TILE_PAIRS];
};

static bool is_black(__le32 pair)
{
	return pair == LAGUNA_BLACK_UYVY || pair == LAGUNA_BLACK_RGB565;
}

static void note_black(struct trial *trial, __le32 pair)
{
	if (pair == LAGUNA_BLACK_UYVY)
		trial->source->pixelformat = V4L2_PIX_FMT_UYVY;
	else if (pair == LAGUNA_BLACK_RGB565)
		trial->source->pixelformat = V4L2_PIX_FMT_RGB565;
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
	struct laguna_cadence *cadence = &trial->source->cadence;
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
	struct v4l2_rect rect = { .height = 1 };
	u32 pairs = 0;
	int ret;

	while (!pairs && rect.left < LAGUNA_VPORT_MAX_WIDTH) {
		rect.width = min(LAGUNA_VPORT_MAX_WIDTH - rect.left,
				 TILE_WIDTH);
		ret = take_tile(trial, rect, true);
		if (ret)
			return ret;
		while (pairs < rect.width / 2 && is_black(trial->tile[pairs]))
			note_black(trial, trial->tile[pairs++]);
		rect.left += rect.width;
	}
	*width = rect.left - 2 * pairs;
	return 0;
}

/* At the left edge, only the lines below the picture have any black. */
static int measure_lines(struct trial *trial, u32 *lines)
{
	struct v4l2_rect rect = { .width = 2 };
	u32 y;
	int ret;

	for (*lines = 0; *lines < LAGUNA_VPORT_MAX_LINES;) {
		rect.top = *lines;
		rect.height = min(LAGUNA_VPORT_MAX_LINES - *lines,
				  trial->lines);
		ret = take_tile(trial, rect, true);
		if (ret)
			return ret;
		for (y = 0; y < rect.height; y++, ++*lines) {
			if (is_black(trial->tile[y * TILE_PAIRS])) {
				note_black(trial, trial->tile[y * TILE_PAIRS]);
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
	source->likely = true;
	source->exact = true;
	return 0;
}

/* Note where each line of the tile ends in black, if it has anything else. */
static void find_ends(struct trial *trial, u32 left)
{
	bool rgb = trial->source->pixelformat == V4L2_PIX_FMT_RGB565;
	__le32 black = rgb ? LAGUNA_BLACK_RGB565 : LAGUNA_BLACK_UYVY;
	u32 y;

	for (y = 0; y < trial->lines; y++) {
		const __le32 *line = trial->tile + y * TILE_PAIRS;
		u32 pairs = TILE_PAIRS;

		while (pairs && line[pairs - 1] == black)
			pairs--;
		if (pairs)
			trial->ends[y] = max_t(u16, trial->ends[y],
					       left + 2 * pairs);
		cond_resched();
	}
}

/* How far anything but black reaches. The far corner says what black is. */
static int find_extent(struct trial *trial, u32 *width, u32 *lines)
{
	struct v4l2_rect rect = {
		.left = LAGUNA_VPORT_MAX_WIDTH - TILE_WIDTH,
		.width = TILE_WIDTH,
		.height = trial->lines,
	};
	u32 y;
	int ret;

	ret = take_tile(trial, rect, false);
	if (ret)
		return ret;
	note_black(trial, trial->tile[trial->lines * TILE_PAIRS - 1]);
	find_ends(trial, rect.left);

	rect.left = 0;
	ret = take_tile(trial, rect, false);
	if (ret)
		return ret;
	find_ends(trial, rect.left);

	*width = 0;
	*lines = 0;
	for (y = 0; y < trial->lines; y++) {
		*width = max_t(u32, *width, trial->ends[y]);
		if (trial->ends[y])
			*lines = y + 1;
	}
	return 0;
}

/*
 * What is not black is taken for the whole picture if both its right corners
 * are lit or its size is round, unless it is nearly that of television.
 */
static bool is_whole(const struct trial *trial, u32 width, u32 lines)
{
	u32 height = lines << trial->source->cadence.interlaced;

	if (trial->source->std && width > VGA_WIDTH)
		return false;
	return (trial->ends[0] == width && trial->ends[lines - 1] == width) ||
	       (width % 16 == 0 && height % 8 == 0);
}

/* The source holds the size that is assumed for its kind. */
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

	height = lines << source->cadence.interlaced;
	/* The picture may go on below what there was room to see. */
	if (lines == trial->lines && lines < LAGUNA_VPORT_MAX_LINES)
		height = max(height, source->height);

	source->likely = is_whole(trial, width, lines);
	if (source->likely) {
		source->width = width;
		source->height = height;
	} else {
		source->width = max(source->width, width);
		source->height = max(source->height, height);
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

/* How far @sample is from the mean of that at @above and the one below it */
static int misfit(const u8 *above, u8 sample)
{
	return abs(above[0] + above[TILE_PITCH] - 2 * sample);
}

/*
 * If a frame's fields show one moment, as those of a film do, a bottom field
 * fits between the lines of its own top field better than of the other that is
 * next to it. A pixel's second byte is its luma, or mostly its red.
 */
static bool contradicts_order(struct trial *trial, u32 width, u32 lines)
{
	const u8 *before = (u8 *)trial->tile;
	const u8 *bottom = before + lines * TILE_PITCH;
	const u8 *after = bottom + lines * TILE_PITCH;
	u32 x, y, agree = 0, disagree = 0;

	for (y = 0; y + 1 < lines; y++) {
		for (x = 1; x < width * LAGUNA_VPORT_PIXEL_BYTES;
		     x += ORDER_SAMPLE_STEP) {
			u32 at = y * TILE_PITCH + x;
			int from_before = misfit(before + at, bottom[at]);
			int from_after = misfit(after + at, bottom[at]);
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
		.rect.left = round_down((source->width - width) / 2, 2),
		.rect.width = width,
		.rect.height = lines,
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
	struct trial *trial = kvzalloc(sizeof(*trial), GFP_KERNEL);
	int ret;

	if (!trial)
		return -ENOMEM;
	trial->vport = vport;
	trial->source = source;

	ret = make_room(trial, TILE_LINES);
	if (!ret && vport->laguna->chip->is_5462)
		ret = guess_size(trial);
	else if (!ret)
		ret = measure_size(trial);
	source->width = max_t(u32, source->width, LAGUNA_CROP_MIN_WIDTH);
	source->height = max_t(u32, source->height, LAGUNA_CROP_MIN_HEIGHT);
	if (!ret && source->cadence.interlaced)
		ret = find_order(trial);

	laguna_vport_release(vport);
	kvfree(trial);
	return ret;
}

/* What to expect of television that has not been seen */
void laguna_source_assume(struct laguna_source *source, v4l2_std_id std)
{
	bool is_525 = std & V4L2_STD_525_60;

	*source = (struct laguna_source){
		.cadence.period = is_525 ? PERIOD_525 : PERIOD_625,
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
