// SPDX-License-Identifier: GPL-2.0-or-later

/**
 * DOC: Formats and cropping
 *
 * The V-Port has no scaler. A buffer has all or half of the crop's pixels in a
 * line, and all or half of its lines. A request for any other size changes the
 * crop to that size, so pixels always reach the user as the source sent them.
 */

#include <linux/minmax.h>

#include "laguna_capture.h"

#define LARGEST_WISH		4096

/* 625 lines with square pixels */
#define LARGEST_TV_WIDTH	768U
#define LARGEST_TV_HEIGHT	576U

struct v4l2_rect laguna_geometry_picture(const struct laguna_source *source)
{
	return (struct v4l2_rect){ 0, 0, source->width, source->height };
}

/* Where the size is only a guess, the user may know better. */
struct v4l2_rect laguna_geometry_bounds(const struct laguna_source *source)
{
	struct v4l2_rect bounds = laguna_geometry_picture(source);
	u32 most_lines = LAGUNA_VPORT_MAX_LINES << source->cadence.interlaced;

	if (!source->exact) {
		bounds.width = max(bounds.width, LARGEST_TV_WIDTH);
		bounds.height = clamp(LARGEST_TV_HEIGHT, bounds.height,
				      most_lines);
	}
	return bounds;
}

static u32 fit_length(u32 length, u32 least, u32 most, u32 unit, u32 flags)
{
	length = clamp(length, least, most);
	return flags & V4L2_SEL_FLAG_GE ? round_up(length, unit) :
					  round_down(length, unit);
}

/* Whole pairs of pixels, and as much of one field as of the other */
static void fit_crop(struct v4l2_rect *crop, const struct laguna_source *source,
		     u32 flags)
{
	struct v4l2_rect bounds = laguna_geometry_bounds(source);
	u32 fields = 1 + source->cadence.interlaced;

	crop->width = fit_length(crop->width, LAGUNA_CROP_MIN_WIDTH,
				 bounds.width, 2, flags);
	crop->height = fit_length(crop->height, LAGUNA_CROP_MIN_HEIGHT,
				  bounds.height, fields, flags);
	crop->left = round_down(clamp_t(s32, crop->left, 0,
					bounds.width - crop->width),
				2);
	crop->top = round_down(clamp_t(s32, crop->top, 0,
				       bounds.height - crop->height),
			       fields);
}

static bool halves_width(const struct v4l2_rect *crop, u32 width)
{
	return 2 * width == crop->width && width % 2 == 0;
}

static bool scales_to(const struct v4l2_rect *crop, u32 width, u32 height)
{
	return (width == crop->width || halves_width(crop, width)) &&
	       (height == crop->height || 2 * height == crop->height);
}

static bool is_single_field(const struct laguna_source *source, u32 field)
{
	return source->cadence.interlaced && V4L2_FIELD_HAS_T_OR_B(field);
}

static u32 choose_field(const struct laguna_source *source, u32 wish,
			bool half_height)
{
	if (is_single_field(source, wish))
		return wish;
	/* Every other line of a frame is one field, and so shows one moment. */
	if (!source->cadence.interlaced || half_height)
		return V4L2_FIELD_NONE;

	switch (wish) {
	case V4L2_FIELD_INTERLACED_TB:
	case V4L2_FIELD_INTERLACED_BT:
		return wish;
	case V4L2_FIELD_INTERLACED:
		/* This one stands for the order of the television standard. */
		if (source->std &
		    (source->bottom_first ? V4L2_STD_525_60 : V4L2_STD_625_50))
			return wish;
		break;
	case V4L2_FIELD_NONE:
		if (!source->seen)
			return wish;
		break;
	}
	return source->bottom_first ? V4L2_FIELD_INTERLACED_BT :
				      V4L2_FIELD_INTERLACED_TB;
}

/* The nearest format to @wish that the crop gives */
static void derive_format(struct laguna_geometry *geometry,
			  const struct laguna_source *source,
			  struct v4l2_pix_format wish)
{
	const struct v4l2_rect *crop = &geometry->crop;
	bool half_height = 2 * wish.height == crop->height ||
			   is_single_field(source, wish.field);
	struct v4l2_pix_format *format = &geometry->format;
	bool rgb = (source->pixelformat ?: wish.pixelformat) ==
		   V4L2_PIX_FMT_RGB565;

	*format = (struct v4l2_pix_format){
		.width = crop->width >> halves_width(crop, wish.width),
		.height = crop->height >> half_height,
		.pixelformat = rgb ? V4L2_PIX_FMT_RGB565 : V4L2_PIX_FMT_UYVY,
		.field = choose_field(source, wish.field, half_height),
		.colorspace = V4L2_COLORSPACE_SMPTE170M,
		.priv = V4L2_PIX_FMT_PRIV_MAGIC,
	};
	format->bytesperline = format->width * LAGUNA_VPORT_PIXEL_BYTES;
	format->sizeimage = format->bytesperline * format->height;
}

/* The whole picture, in whole frames */
void laguna_geometry_reset(struct laguna_geometry *geometry,
			   const struct laguna_source *source)
{
	geometry->crop = laguna_geometry_picture(source);
	derive_format(geometry, source, (struct v4l2_pix_format){});
}

void laguna_geometry_set_format(struct laguna_geometry *geometry,
				const struct laguna_source *source,
				const struct v4l2_pix_format *wish)
{
	struct v4l2_rect picture = laguna_geometry_picture(source);
	struct v4l2_pix_format format = *wish;
	struct v4l2_rect *crop = &geometry->crop;

	format.width = min_t(u32, format.width, LARGEST_WISH);
	format.height = min_t(u32, format.height, LARGEST_WISH);

	/* To go from fields to frames, it is enough to change the field. */
	if (is_single_field(source, geometry->format.field) &&
	    V4L2_FIELD_HAS_BOTH(format.field) &&
	    format.height == geometry->format.height)
		format.height *= 2;

	if (scales_to(crop, format.width, format.height)) {
		/* The crop stays. */
	} else if (scales_to(&picture, format.width, format.height)) {
		*crop = picture;
	} else {
		crop->width = format.width;
		crop->height = format.height
			       << is_single_field(source, format.field);
		fit_crop(crop, source, 0);
	}
	derive_format(geometry, source, format);
}

/* The format keeps its size if the crop gives that, and else is unscaled. */
void laguna_geometry_set_crop(struct laguna_geometry *geometry,
			      const struct laguna_source *source,
			      const struct v4l2_rect *wish, u32 flags)
{
	struct v4l2_pix_format format = geometry->format;

	geometry->crop = *wish;
	fit_crop(&geometry->crop, source, flags);
	if (!scales_to(&geometry->crop, format.width, format.height)) {
		format.width = geometry->crop.width;
		format.height = geometry->crop.height;
	}
	derive_format(geometry, source, format);
}
