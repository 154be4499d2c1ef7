// SPDX-License-Identifier: GPL-2.0-or-later

/**
 * DOC: The capture device
 *
 * /dev/videoN has one input, whose format follows the source. The source is
 * measured when a program first asks about it, and not at probe or at open,
 * since that takes time and may disturb the display. A format that a user has
 * set stays until the source turns out to be another.
 */

#include <linux/module.h>

#include <drm/drm_drv.h>
#include <drm/drm_managed.h>

#include <media/v4l2-event.h>
#include <media/v4l2-fh.h>
#include <media/v4l2-ioctl.h>
#include <media/v4l2-rect.h>

#include "laguna_capture.h"
#include "laguna_drv.h"

#define ANY_STD		(V4L2_STD_525_60 | V4L2_STD_625_50)

/* Two measurements of one source agree within one part in this. */
#define SAME_RATE	32

/* For how long an answer about the signal is good */
#define SIGNAL_MEMORY	(100 * NSEC_PER_MSEC)

static bool is_busy(struct laguna_capture *capture)
{
	return vb2_is_busy(&capture->stream.queue);
}

static bool same_geometry(const struct laguna_geometry *a,
			  const struct laguna_geometry *b)
{
	return v4l2_rect_equal(&a->crop, &b->crop) &&
	       !memcmp(&a->format, &b->format, sizeof(a->format));
}

/* A dark scene changes a mere guess at the size, so that does not count. */
static bool may_be_same(const struct laguna_source *was,
			const struct laguna_source *is)
{
	s64 change = abs(was->cadence.period - is->cadence.period);

	if (!was->seen)
		return true;
	if (was->likely && is->likely &&
	    (was->width != is->width || was->height != is->height))
		return false;
	return was->cadence.interlaced == is->cadence.interlaced &&
	       change * SAME_RATE < is->cadence.period;
}

static void adopt_source(struct laguna_capture *capture,
			 const struct laguna_source *source)
{
	struct laguna_geometry *geometry = &capture->geometry;
	struct laguna_geometry chosen = *geometry;

	/* What differs from the old source's defaults is the user's choice. */
	laguna_geometry_reset(geometry, &capture->source);
	if (!same_geometry(geometry, &chosen) && source->seen &&
	    may_be_same(&capture->source, source)) {
		if (chosen.format.field == geometry->format.field)
			chosen.format.field = V4L2_FIELD_ANY;
		*geometry = chosen;
		laguna_geometry_set_crop(geometry, source, &chosen.crop, 0);
	} else {
		laguna_geometry_reset(geometry, source);
	}
	capture->source = *source;
	capture->node.tvnorms = source->seen ? source->std : ANY_STD;
}

/* With no signal, what was known of the source still holds. */
static void measure_source(struct laguna_capture *capture)
{
	struct laguna_source source;
	int ret;

	ret = laguna_source_measure(&capture->vport, &source);
	if (!ret)
		adopt_source(capture, &source);
	capture->signal = !ret;
	capture->checked = ktime_get();
	capture->newly_opened = false;
	capture->disturbed = false;
}

/* While the queue streams, its thread knows. */
static void check_signal(struct laguna_capture *capture)
{
	struct laguna_vport *vport = &capture->vport;

	if (vb2_is_streaming(&capture->stream.queue) ||
	    ktime_get() < capture->checked + SIGNAL_MEMORY)
		return;
	laguna_stream_report_signal(capture,
				    !laguna_vport_lacks_decoder(vport) &&
					    !laguna_cadence_detect(vport));
	capture->checked = ktime_get();
}

/* Bring what is known up to date, as far as the ioctl @cmd calls for it. */
static int refresh(struct laguna_capture *capture, unsigned int cmd)
{
	bool asks_signal = cmd == VIDIOC_ENUMINPUT || cmd == VIDIOC_QUERYSTD;
	bool asks_format = cmd == VIDIOC_ENUM_FMT || cmd == VIDIOC_G_FMT ||
			   cmd == VIDIOC_TRY_FMT || cmd == VIDIOC_S_FMT;

	/* udev asks this of every device. */
	if (cmd == VIDIOC_QUERYCAP)
		return 0;
	if (!asks_signal && !asks_format && !READ_ONCE(capture->newly_opened))
		return 0;

	if (mutex_lock_interruptible(&capture->lock))
		return -ERESTARTSYS;
	if (video_is_registered(&capture->node)) {
		if (asks_signal && !capture->newly_opened)
			check_signal(capture);
		if (!is_busy(capture) &&
		    (capture->newly_opened || capture->disturbed))
			measure_source(capture);
	}
	mutex_unlock(&capture->lock);
	return 0;
}

static int laguna_querycap(struct file *file, void *priv,
			   struct v4l2_capability *cap)
{
	struct laguna_capture *capture = video_drvdata(file);

	strscpy(cap->driver, KBUILD_MODNAME);
	strscpy(cap->card, capture->node.name);
	return 0;
}

static int laguna_enum_input(struct file *file, void *priv,
			     struct v4l2_input *input)
{
	struct laguna_capture *capture = video_drvdata(file);

	if (input->index)
		return -EINVAL;

	strscpy(input->name, "V-Port");
	input->type = V4L2_INPUT_TYPE_CAMERA;
	input->std = capture->node.tvnorms;
	input->capabilities = input->std ? V4L2_IN_CAP_STD : 0;
	if (!READ_ONCE(capture->signal))
		input->status |= V4L2_IN_ST_NO_SIGNAL;
	if (laguna_vport_lacks_decoder(&capture->vport))
		input->status |= V4L2_IN_ST_NO_POWER;
	return 0;
}

static int laguna_g_input(struct file *file, void *priv, unsigned int *index)
{
	*index = 0;
	return 0;
}

static int laguna_s_input(struct file *file, void *priv, unsigned int index)
{
	return index ? -EINVAL : 0;
}

static int laguna_g_std(struct file *file, void *priv, v4l2_std_id *std)
{
	struct laguna_capture *capture = video_drvdata(file);

	*std = capture->source.std;
	return *std ? 0 : -ENODATA;
}

/* There is a choice only until a source has been seen. */
static int laguna_s_std(struct file *file, void *priv, v4l2_std_id std)
{
	struct laguna_capture *capture = video_drvdata(file);
	struct laguna_source source;

	if (!capture->source.std)
		return -ENODATA;
	if (std & capture->source.std)
		return 0;
	if (is_busy(capture))
		return -EBUSY;

	laguna_source_assume(&source, std);
	adopt_source(capture, &source);
	return 0;
}

static int laguna_querystd(struct file *file, void *priv, v4l2_std_id *std)
{
	struct laguna_capture *capture = video_drvdata(file);

	if (!capture->source.std)
		return -ENODATA;
	*std = READ_ONCE(capture->signal) ? capture->source.std : 0;
	return 0;
}

/* The board decides what the bus carries. Until it is seen, either will do. */
static u32 offered_format(const struct laguna_source *source,
			  unsigned int index)
{
	static const u32 either[] = { V4L2_PIX_FMT_UYVY, V4L2_PIX_FMT_RGB565 };

	if (source->pixelformat)
		return index ? 0 : source->pixelformat;
	return index < ARRAY_SIZE(either) ? either[index] : 0;
}

static bool is_offered(const struct laguna_source *source, u32 pixelformat)
{
	return pixelformat && (pixelformat == offered_format(source, 0) ||
			       pixelformat == offered_format(source, 1));
}

static int laguna_enum_fmt(struct file *file, void *priv,
			   struct v4l2_fmtdesc *desc)
{
	struct laguna_capture *capture = video_drvdata(file);

	desc->pixelformat = offered_format(&capture->source, desc->index);
	return desc->pixelformat ? 0 : -EINVAL;
}

/* Players take the largest, so that is the picture, not the crop's bounds. */
static struct v4l2_frmsize_stepwise
offered_sizes(const struct laguna_source *source)
{
	return (struct v4l2_frmsize_stepwise){
		.min_width = LAGUNA_CROP_MIN_WIDTH,
		.max_width = source->width,
		.step_width = 2,
		.min_height = LAGUNA_CROP_MIN_HEIGHT,
		.max_height = source->height,
		.step_height = 1 + source->cadence.interlaced,
	};
}

static int laguna_enum_framesizes(struct file *file, void *priv,
				  struct v4l2_frmsizeenum *size)
{
	struct laguna_capture *capture = video_drvdata(file);

	if (size->index || !is_offered(&capture->source, size->pixel_format))
		return -EINVAL;

	size->type = V4L2_FRMSIZE_TYPE_STEPWISE;
	size->stepwise = offered_sizes(&capture->source);
	return 0;
}

static int laguna_enum_frameintervals(struct file *file, void *priv,
				      struct v4l2_frmivalenum *interval)
{
	struct laguna_capture *capture = video_drvdata(file);
	const struct laguna_source *source = &capture->source;
	struct v4l2_frmsize_stepwise sizes = offered_sizes(source);

	if (interval->index || !is_offered(source, interval->pixel_format) ||
	    interval->width < sizes.min_width ||
	    interval->width > sizes.max_width ||
	    interval->height < sizes.min_height ||
	    interval->height > sizes.max_height)
		return -EINVAL;

	interval->type = V4L2_FRMIVAL_TYPE_DISCRETE;
	interval->discrete = source->interval;
	return 0;
}

/* This serves for setting too: the rate is the source's. */
static int laguna_g_parm(struct file *file, void *priv,
			 struct v4l2_streamparm *parm)
{
	struct laguna_capture *capture = video_drvdata(file);

	if (parm->type != V4L2_BUF_TYPE_VIDEO_CAPTURE)
		return -EINVAL;

	parm->parm.capture = (struct v4l2_captureparm){
		.capability = V4L2_CAP_TIMEPERFRAME,
		.timeperframe = capture->source.interval,
		.readbuffers = capture->stream.queue.min_reqbufs_allocation,
	};
	return 0;
}

static int laguna_g_fmt(struct file *file, void *priv,
			struct v4l2_format *format)
{
	struct laguna_capture *capture = video_drvdata(file);

	format->fmt.pix = capture->geometry.format;
	return 0;
}

static int laguna_try_fmt(struct file *file, void *priv,
			  struct v4l2_format *format)
{
	struct laguna_capture *capture = video_drvdata(file);
	struct laguna_geometry geometry = capture->geometry;

	laguna_geometry_set_format(&geometry, &capture->source,
				   &format->fmt.pix);
	format->fmt.pix = geometry.format;
	return 0;
}

static int laguna_s_fmt(struct file *file, void *priv,
			struct v4l2_format *format)
{
	struct laguna_capture *capture = video_drvdata(file);

	if (is_busy(capture))
		return -EBUSY;

	laguna_geometry_set_format(&capture->geometry, &capture->source,
				   &format->fmt.pix);
	format->fmt.pix = capture->geometry.format;
	return 0;
}

static int laguna_g_selection(struct file *file, void *priv,
			      struct v4l2_selection *selection)
{
	struct laguna_capture *capture = video_drvdata(file);

	if (selection->type != V4L2_BUF_TYPE_VIDEO_CAPTURE)
		return -EINVAL;

	switch (selection->target) {
	case V4L2_SEL_TGT_CROP:
		selection->r = capture->geometry.crop;
		return 0;
	case V4L2_SEL_TGT_CROP_DEFAULT:
		selection->r = laguna_geometry_picture(&capture->source);
		return 0;
	case V4L2_SEL_TGT_CROP_BOUNDS:
		selection->r = laguna_geometry_bounds(&capture->source);
		return 0;
	default:
		return -EINVAL;
	}
}

static int laguna_s_selection(struct file *file, void *priv,
			      struct v4l2_selection *selection)
{
	struct laguna_capture *capture = video_drvdata(file);
	struct laguna_geometry geometry = capture->geometry;
	const struct v4l2_rect *wish = &selection->r, *crop = &geometry.crop;

	if (selection->type != V4L2_BUF_TYPE_VIDEO_CAPTURE ||
	    selection->target != V4L2_SEL_TGT_CROP)
		return -EINVAL;

	laguna_geometry_set_crop(&geometry, &capture->source, wish,
				 selection->flags);
	if (selection->flags & V4L2_SEL_FLAG_GE &&
	    (crop->width < wish->width || crop->height < wish->height))
		return -ERANGE;
	if (selection->flags & V4L2_SEL_FLAG_LE &&
	    (crop->width > wish->width || crop->height > wish->height))
		return -ERANGE;

	if (!same_geometry(&geometry, &capture->geometry)) {
		if (is_busy(capture))
			return -EBUSY;
		capture->geometry = geometry;
	}
	selection->r = geometry.crop;
	return 0;
}

static int laguna_subscribe_event(struct v4l2_fh *fh,
				  const struct v4l2_event_subscription *sub)
{
	return sub->id ? -EINVAL : v4l2_src_change_event_subscribe(fh, sub);
}

static const struct v4l2_ioctl_ops laguna_ioctl_ops = {
	.vidioc_querycap = laguna_querycap,

	.vidioc_enum_input = laguna_enum_input,
	.vidioc_g_input = laguna_g_input,
	.vidioc_s_input = laguna_s_input,
	.vidioc_g_std = laguna_g_std,
	.vidioc_s_std = laguna_s_std,
	.vidioc_querystd = laguna_querystd,

	.vidioc_enum_fmt_vid_cap = laguna_enum_fmt,
	.vidioc_enum_framesizes = laguna_enum_framesizes,
	.vidioc_enum_frameintervals = laguna_enum_frameintervals,
	.vidioc_g_parm = laguna_g_parm,
	.vidioc_s_parm = laguna_g_parm,
	.vidioc_g_fmt_vid_cap = laguna_g_fmt,
	.vidioc_try_fmt_vid_cap = laguna_try_fmt,
	.vidioc_s_fmt_vid_cap = laguna_s_fmt,
	.vidioc_g_selection = laguna_g_selection,
	.vidioc_s_selection = laguna_s_selection,

	.vidioc_reqbufs = vb2_ioctl_reqbufs,
	.vidioc_create_bufs = vb2_ioctl_create_bufs,
	.vidioc_prepare_buf = vb2_ioctl_prepare_buf,
	.vidioc_querybuf = vb2_ioctl_querybuf,
	.vidioc_qbuf = vb2_ioctl_qbuf,
	.vidioc_dqbuf = vb2_ioctl_dqbuf,
	.vidioc_expbuf = vb2_ioctl_expbuf,
	.vidioc_streamon = vb2_ioctl_streamon,
	.vidioc_streamoff = vb2_ioctl_streamoff,

	.vidioc_subscribe_event = laguna_subscribe_event,
	.vidioc_unsubscribe_event = v4l2_event_unsubscribe,
};

static int laguna_video_open(struct file *file)
{
	struct laguna_capture *capture = video_drvdata(file);
	int ret;

	guard(mutex)(&capture->lock);
	ret = v4l2_fh_open(file);
	if (!ret && v4l2_fh_is_singular_file(file))
		WRITE_ONCE(capture->newly_opened, true);
	return ret;
}

static long laguna_video_ioctl(struct file *file, unsigned int cmd,
			       unsigned long arg)
{
	return refresh(video_drvdata(file), cmd) ?:
						   video_ioctl2(file, cmd, arg);
}

static ssize_t laguna_video_read(struct file *file, char __user *to,
				 size_t count, loff_t *at)
{
	return refresh(video_drvdata(file), 0) ?:
		       vb2_fop_read(file, to, count, at);
}

/* A poll for data starts the capture for read(). */
static __poll_t laguna_video_poll(struct file *file, poll_table *wait)
{
	if (poll_requested_events(wait) & (EPOLLIN | EPOLLRDNORM) &&
	    refresh(video_drvdata(file), 0))
		return 0;
	return vb2_fop_poll(file, wait);
}

static const struct v4l2_file_operations laguna_video_fops = {
	.owner = THIS_MODULE,
	.open = laguna_video_open,
	.release = vb2_fop_release,
	.unlocked_ioctl = laguna_video_ioctl,
	.read = laguna_video_read,
	.poll = laguna_video_poll,
	.mmap = vb2_fop_mmap,
};

/* The card has been removed, and the last file closed. */
static void laguna_v4l2_release(struct v4l2_device *v4l2)
{
	struct laguna_capture *capture =
		container_of(v4l2, struct laguna_capture, v4l2);

	v4l2_device_unregister(v4l2);
	drm_dev_put(&capture->vport.laguna->drm);
}

static int add_video_node(struct laguna_capture *capture)
{
	struct video_device *node = &capture->node;

	snprintf(node->name, sizeof(node->name), "Laguna %s V-Port",
		 capture->vport.laguna->chip->name);
	node->device_caps = V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_STREAMING |
			    V4L2_CAP_READWRITE;
	node->tvnorms = ANY_STD;
	node->fops = &laguna_video_fops;
	node->ioctl_ops = &laguna_ioctl_ops;
	node->release = video_device_release_empty;
	node->v4l2_dev = &capture->v4l2;
	node->queue = &capture->stream.queue;
	node->lock = &capture->lock;
	video_set_drvdata(node, capture);
	return video_register_device(node, VFL_TYPE_VIDEO, -1);
}

/**
 * laguna_capture_init() - stop the V-Port, and register its device node
 * @laguna: the card, whose DRM device is registered
 *
 * The node exists with no source too, since one may be plugged in later.
 *
 * Return: 0 or an error.
 */
int laguna_capture_init(struct laguna_device *laguna)
{
	struct laguna_capture *capture;
	int ret;

	capture = drmm_kzalloc(&laguna->drm, sizeof(*capture), GFP_KERNEL);
	if (!capture)
		return -ENOMEM;

	mutex_init(&capture->lock);
	laguna_vport_init(&capture->vport, laguna);
	laguna_source_assume(&capture->source, V4L2_STD_525_60);
	laguna_geometry_reset(&capture->geometry, &capture->source);
	ret = laguna_stream_init(capture);
	if (ret)
		return ret;
	ret = v4l2_device_register(laguna->drm.dev, &capture->v4l2);
	if (ret)
		return ret;

	drm_dev_get(&laguna->drm);
	capture->v4l2.release = laguna_v4l2_release;
	/* A mode set on another CPU may use it at once. */
	smp_store_release(&laguna->capture, capture);

	ret = add_video_node(capture);
	if (ret) {
		laguna_vport_fini(&capture->vport);
		v4l2_device_put(&capture->v4l2);
	}
	return ret;
}

/**
 * laguna_capture_fini() - end any capture, and let go of the hardware
 * @laguna: the card, whose display still works
 *
 * Files may stay open, and their buffers mapped. Their calls fail with ENODEV.
 */
void laguna_capture_fini(struct laguna_device *laguna)
{
	struct laguna_capture *capture = laguna->capture;

	vb2_video_unregister_device(&capture->node);
	/* A measurement may still be under way. */
	scoped_guard(mutex, &capture->lock)
		laguna_vport_fini(&capture->vport);
	v4l2_device_disconnect(&capture->v4l2);
	v4l2_device_put(&capture->v4l2);
}
