// SPDX-License-Identifier: GPL-2.0-or-later

/**
 * DOC: Streaming
 *
 * The chip cannot write to system memory. So while the queue streams, a
 * real-time thread waits for each field and copies it from video memory into
 * the oldest buffer, to every other line if frames are to be woven. A field
 * that was not copied in time is dropped with its frame, and the buffer is used
 * for the next. Sequence numbers are counted from the clock, so they show every
 * frame that was lost, whatever the reason.
 *
 * When fields stop or fall out of step, the thread reports a source change,
 * times whatever comes next, and carries on in the same format.
 */

#include <linux/freezer.h>
#include <linux/kthread.h>
#include <linux/math64.h>
#include <linux/moduleparam.h>
#include <linux/sched.h>

#include <media/v4l2-event.h>
#include <media/videobuf2-vmalloc.h>

#include "laguna_capture.h"
#include "laguna_compat.h"

/* Between looks for a signal, and for how long to look between black frames */
#define BLACK_INTERVAL	NSEC_PER_MSEC
#define BLACK_PATIENCE	(3 * BLACK_INTERVAL)

/* One is filled while the user has another, and one is to spare. */
#define FEWEST_BUFFERS	3

static bool black_frames;
module_param(black_frames, bool, 0644);
MODULE_PARM_DESC(black_frames, "Deliver black while there is no video signal");

struct laguna_buffer {
	struct vb2_v4l2_buffer vb;
	struct list_head link;
};

void laguna_stream_report_signal(struct laguna_capture *capture, bool signal)
{
	static const struct v4l2_event event = {
		.type = V4L2_EVENT_SOURCE_CHANGE,
		.u.src_change.changes = V4L2_EVENT_SRC_CH_RESOLUTION,
	};

	if (signal == capture->signal)
		return;
	WRITE_ONCE(capture->signal, signal);
	WRITE_ONCE(capture->disturbed, true);
	v4l2_event_queue(&capture->node, &event);
}

static struct laguna_window window_of(const struct laguna_capture *capture)
{
	const struct laguna_geometry *geometry = &capture->geometry;
	struct laguna_window window = {
		.rect = geometry->crop,
		.progressive = !capture->stream.cadence.interlaced,
		.decimate = geometry->format.width != geometry->crop.width,
		.rgb = geometry->format.pixelformat == V4L2_PIX_FMT_RGB565,
	};

	if (!window.progressive) {
		window.rect.top /= 2;
		window.rect.height = DIV_ROUND_UP(window.rect.height, 2);
	}
	return window;
}

static bool has_every_line(const struct laguna_geometry *geometry)
{
	return geometry->format.height == geometry->crop.height;
}

static u32 single_field(bool bottom)
{
	return bottom ? V4L2_FIELD_BOTTOM : V4L2_FIELD_TOP;
}

static bool bottom_comes_first(const struct laguna_capture *capture)
{
	switch (capture->geometry.format.field) {
	case V4L2_FIELD_INTERLACED_TB:
		return false;
	case V4L2_FIELD_INTERLACED_BT:
		return true;
	default:
		return capture->source.bottom_first;
	}
}

static struct laguna_buffer *oldest_buffer(struct laguna_stream *stream)
{
	struct laguna_buffer *buffer;

	spin_lock(&stream->buffers_lock);
	buffer = list_first_entry_or_null(&stream->buffers,
					  struct laguna_buffer, link);
	spin_unlock(&stream->buffers_lock);
	return buffer;
}

static void give_back(struct laguna_stream *stream,
		      struct laguna_buffer *buffer, enum vb2_buffer_state state)
{
	spin_lock(&stream->buffers_lock);
	list_del(&buffer->link);
	spin_unlock(&stream->buffers_lock);
	vb2_buffer_done(&buffer->vb.vb2_buf, state);
}

/* Copy a field to the oldest buffer. @bottom says which lines are wanted. */
static bool fill(struct laguna_capture *capture,
		 const struct laguna_field *field, bool bottom)
{
	const struct v4l2_pix_format *format = &capture->geometry.format;
	struct laguna_stream *stream = &capture->stream;
	struct laguna_buffer *buffer = oldest_buffer(stream);
	struct laguna_lines lines = {
		.step = 1,
		.count = format->height,
		.pitch = format->bytesperline,
	};

	if (!buffer)
		return false;
	lines.to = vb2_plane_vaddr(&buffer->vb.vb2_buf, 0);

	if (stream->cadence.interlaced && has_every_line(&capture->geometry)) {
		lines.to += bottom * lines.pitch;
		lines.count = (lines.count + !bottom) / 2;
		lines.pitch *= 2;
	} else if (!stream->cadence.interlaced &&
		   !has_every_line(&capture->geometry)) {
		lines.first = bottom;
		lines.step = 2;
	}
	return laguna_cadence_copy(&capture->vport, &stream->cadence, field,
				   &lines);
}

static void count_frame(struct laguna_stream *stream)
{
	const struct laguna_cadence *cadence = &stream->cadence;
	u64 since = cadence->time - stream->frame_time;
	u64 frame = cadence->period << cadence->interlaced;
	u64 frames = DIV64_U64_ROUND_CLOSEST(since, frame);

	if (stream->frame_time)
		stream->sequence += max_t(u64, frames, 1);
	stream->frame_time = cadence->time;
}

static void deliver(struct laguna_stream *stream, u32 v4l2_field)
{
	struct laguna_buffer *buffer = oldest_buffer(stream);

	buffer->vb.vb2_buf.timestamp = stream->cadence.time;
	buffer->vb.sequence = stream->sequence;
	buffer->vb.field = v4l2_field;
	give_back(stream, buffer, VB2_BUF_STATE_DONE);
}

/* For the formats that use both fields: woven, or each in its own buffer */
static void take_half(struct laguna_capture *capture,
		      const struct laguna_field *field, bool bottom,
		      bool follows)
{
	u32 v4l2_field = capture->geometry.format.field;
	struct laguna_stream *stream = &capture->stream;
	bool first = bottom == bottom_comes_first(capture);
	bool kept = (first || (stream->half_done && follows)) &&
		    fill(capture, field, bottom);

	stream->half_done = first && kept;
	if (!kept)
		return;

	if (v4l2_field == V4L2_FIELD_ALTERNATE) {
		if (first)
			count_frame(stream);
		deliver(stream, single_field(bottom));
	} else if (!first) {
		count_frame(stream);
		deliver(stream, v4l2_field);
	}
}

static void take_field(struct laguna_capture *capture,
		       const struct laguna_field *field)
{
	u32 v4l2_field = capture->geometry.format.field;
	struct laguna_stream *stream = &capture->stream;
	bool alternate = v4l2_field == V4L2_FIELD_ALTERNATE;
	bool bottom = v4l2_field == V4L2_FIELD_BOTTOM;
	bool interlaced = stream->cadence.interlaced;

	if (interlaced && (alternate || has_every_line(&capture->geometry))) {
		take_half(capture, field, field->bottom, field->elapsed == 1);
	} else if (alternate) {
		/* The source has turned progressive meanwhile. */
		take_half(capture, field, bottom_comes_first(capture), true);
		take_half(capture, field, !bottom_comes_first(capture), true);
	} else if ((!interlaced || field->bottom == bottom) &&
		   fill(capture, field, bottom)) {
		count_frame(stream);
		deliver(stream, v4l2_field);
	}
}

/* Capture until the source stops or changes, or the thread is to stop. */
static void take_fields(struct laguna_capture *capture)
{
	struct laguna_window window = window_of(capture);
	struct laguna_field field = {};
	int ret;

	laguna_vport_start(&capture->vport, &window);
	while (!(ret = laguna_cadence_follow(&capture->vport,
					     &capture->stream.cadence, &field)))
		take_field(capture, &field);
	laguna_vport_stop(&capture->vport);

	if (ret == -ENOLINK)
		laguna_stream_report_signal(capture, false);
}

static void deliver_black(struct laguna_capture *capture, u32 v4l2_field)
{
	const struct v4l2_pix_format *format = &capture->geometry.format;
	struct laguna_buffer *buffer = oldest_buffer(&capture->stream);
	bool rgb = format->pixelformat == V4L2_PIX_FMT_RGB565;
	__le32 black = rgb ? LAGUNA_BLACK_RGB565 : LAGUNA_BLACK_UYVY;

	if (!buffer)
		return;
	memset32(vb2_plane_vaddr(&buffer->vb.vb2_buf, 0), (__force u32)black,
		 format->sizeimage / sizeof(black));
	deliver(&capture->stream, v4l2_field);
}

static void make_black_frame(struct laguna_capture *capture)
{
	u32 v4l2_field = capture->geometry.format.field;
	bool bottom = bottom_comes_first(capture);

	if (!oldest_buffer(&capture->stream))
		return;
	count_frame(&capture->stream);
	if (v4l2_field == V4L2_FIELD_ALTERNATE) {
		deliver_black(capture, single_field(bottom));
		v4l2_field = single_field(!bottom);
	}
	deliver_black(capture, v4l2_field);
}

/* Run free at the last source's rate, as a decoder would, until fields come. */
static void make_black_frames(struct laguna_capture *capture)
{
	struct laguna_cadence *cadence = &capture->stream.cadence;
	s64 frame = cadence->period << cadence->interlaced;
	struct laguna_field field;

	cadence->time = ktime_get();
	laguna_vport_start(&capture->vport, &(struct laguna_window){});
	while (READ_ONCE(black_frames) &&
	       laguna_vport_wait(&capture->vport, 0, BLACK_INTERVAL,
				 BLACK_PATIENCE, &field) == -ENOLINK) {
		while (ktime_get() >= cadence->time + frame) {
			cadence->time += frame;
			make_black_frame(capture);
		}
	}
	laguna_vport_stop(&capture->vport);
}

static int reserve(struct laguna_capture *capture)
{
	struct laguna_window window = window_of(capture);

	return laguna_vport_reserve(&capture->vport, &window);
}

static int stream_thread(void *data)
{
	struct laguna_capture *capture = data;
	struct laguna_stream *stream = &capture->stream;

	set_freezable();
	if (capture->signal && !capture->disturbed)
		take_fields(capture);

	while (!kthread_should_stop()) {
		bool was_interlaced = stream->cadence.interlaced;
		struct laguna_cadence cadence;
		int ret;

		if (READ_ONCE(black_frames) && !capture->signal)
			make_black_frames(capture);
		ret = laguna_cadence_measure(&capture->vport, &cadence);
		if (ret == -ENOLINK)
			laguna_stream_report_signal(capture, false);
		if (ret)
			continue;
		stream->cadence = cadence;
		laguna_stream_report_signal(capture, true);

		/* A progressive frame needs twice the lines of a field. */
		if (cadence.interlaced != was_interlaced && reserve(capture)) {
			vb2_queue_error(&stream->queue);
			break;
		}
		take_fields(capture);
	}
	return 0;
}

static int laguna_queue_setup(struct vb2_queue *queue, unsigned int *buffers,
			      unsigned int *planes, unsigned int sizes[],
			      struct device *allocators[])
{
	struct laguna_capture *capture = vb2_get_drv_priv(queue);
	u32 size = capture->geometry.format.sizeimage;

	if (*planes)
		return *planes != 1 || sizes[0] < size ? -EINVAL : 0;
	*planes = 1;
	sizes[0] = size;
	return 0;
}

static int laguna_buf_prepare(struct vb2_buffer *vb)
{
	struct laguna_capture *capture = vb2_get_drv_priv(vb->vb2_queue);
	u32 size = capture->geometry.format.sizeimage;

	if (vb2_plane_size(vb, 0) < size || !vb2_plane_vaddr(vb, 0))
		return -EINVAL;
	vb2_set_plane_payload(vb, 0, size);
	return 0;
}

static void laguna_buf_queue(struct vb2_buffer *vb)
{
	struct laguna_buffer *buffer = container_of(vb, struct laguna_buffer,
						    vb.vb2_buf);
	struct laguna_capture *capture = vb2_get_drv_priv(vb->vb2_queue);

	spin_lock(&capture->stream.buffers_lock);
	list_add_tail(&buffer->link, &capture->stream.buffers);
	spin_unlock(&capture->stream.buffers_lock);
}

static void give_all_back(struct laguna_stream *stream,
			  enum vb2_buffer_state state)
{
	struct laguna_buffer *buffer;

	while ((buffer = oldest_buffer(stream)))
		give_back(stream, buffer, state);
}

static int laguna_start_streaming(struct vb2_queue *queue, unsigned int count)
{
	struct laguna_capture *capture = vb2_get_drv_priv(queue);
	struct laguna_stream *stream = &capture->stream;
	int ret;

	stream->cadence = capture->source.cadence;
	stream->sequence = 0;
	stream->frame_time = 0;

	/* A read() may have waited for the lock while the card was removed. */
	ret = video_is_registered(&capture->node) ? reserve(capture) : -ENODEV;
	if (ret)
		goto err_give_back;

	stream->thread = kthread_create(stream_thread, capture, "laguna-%s",
					video_device_node_name(&capture->node));
	if (IS_ERR(stream->thread)) {
		ret = PTR_ERR(stream->thread);
		goto err_release;
	}
	/* It may end by itself. */
	get_task_struct(stream->thread);
	/* It runs ahead of programs, but behind the display's thread. */
	sched_set_fifo_low(stream->thread);
	wake_up_process(stream->thread);
	return 0;

err_release:
	laguna_vport_release(&capture->vport);
err_give_back:
	give_all_back(stream, VB2_BUF_STATE_QUEUED);
	return ret;
}

static void laguna_stop_streaming(struct vb2_queue *queue)
{
	struct laguna_capture *capture = vb2_get_drv_priv(queue);

	kthread_stop_put(capture->stream.thread);
	laguna_vport_release(&capture->vport);
	give_all_back(&capture->stream, VB2_BUF_STATE_ERROR);
}

static const struct vb2_ops laguna_queue_ops = {
	.queue_setup = laguna_queue_setup,
	.buf_prepare = laguna_buf_prepare,
	.buf_queue = laguna_buf_queue,
	.start_streaming = laguna_start_streaming,
	.stop_streaming = laguna_stop_streaming,
	LAGUNA_VB2_WAIT_OPS
};

int laguna_stream_init(struct laguna_capture *capture)
{
	struct laguna_stream *stream = &capture->stream;
	struct vb2_queue *queue = &stream->queue;

	INIT_LIST_HEAD(&stream->buffers);
	spin_lock_init(&stream->buffers_lock);

	queue->type = V4L2_BUF_TYPE_VIDEO_CAPTURE;
	queue->io_modes = VB2_MMAP | VB2_USERPTR | VB2_DMABUF | VB2_READ;
	queue->timestamp_flags = V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC |
				 V4L2_BUF_FLAG_TSTAMP_SRC_EOF;
	queue->min_reqbufs_allocation = FEWEST_BUFFERS;
	queue->buf_struct_size = sizeof(struct laguna_buffer);
	queue->ops = &laguna_queue_ops;
	queue->mem_ops = &vb2_vmalloc_memops;
	queue->lock = &capture->lock;
	queue->drv_priv = capture;
	return vb2_queue_init(queue);
}
