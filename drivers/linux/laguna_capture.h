/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Video capture from the V-Port
 *
 * Each of these files calls only those below it:
 *
 *   laguna_video.c	the device node and its ioctls
 *   laguna_geometry.c	which formats and crops there are
 *   laguna_stream.c	videobuf2's queue, and the thread that fills it
 *   laguna_source.c	what is plugged in: size, pixel format, field order
 *   laguna_cadence.c	when its fields come
 *   laguna_vport.c	the registers, and the two buffers in video memory
 */

#ifndef LAGUNA_CAPTURE_H
#define LAGUNA_CAPTURE_H

#include <linux/bits.h>
#include <linux/hrtimer.h>
#include <linux/mutex.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#include <media/v4l2-dev.h>
#include <media/v4l2-device.h>
#include <media/videobuf2-v4l2.h>

struct laguna_device;

int laguna_capture_init(struct laguna_device *laguna);
void laguna_capture_fini(struct laguna_device *laguna);
void laguna_capture_pause(struct laguna_device *laguna);
void laguna_capture_resume(struct laguna_device *laguna);

/* Enhanced V-Port Registers 6.1 to 6.8: 16 bits each */
#define LAGUNA_BUFFER_X(n)		(0x100 + 2 * (n))
#define LAGUNA_BUFFER_Y(n)		(0x104 + 2 * (n))
#define LAGUNA_CAPTURE_X_START		0x108
#define LAGUNA_CAPTURE_X_STOP		0x10a
#define LAGUNA_CAPTURE_Y_START		0x10c	/* not on the GD5462 */
#define LAGUNA_CAPTURE_Y_STOP		0x10e

/* 6.9: 16 bits, on the GD5462 only */
#define LAGUNA_VPORT_CONTROL		0x10c
#define   VPORT_CONTROL_CAPTURE		BIT(1)
#define   VPORT_CONTROL_DOUBLE_BUFFER	BIT(3)
#define   VPORT_CONTROL_RISING_EDGE	BIT(7)

/* 6.10: 32 bits, on the later chips */
#define LAGUNA_VPORT_MODE		0x110
#define   VPORT_MODE_VSYNC_HIGH		BIT(0)
#define   VPORT_MODE_HSYNC_HIGH		BIT(1)
#define   VPORT_MODE_ODD_FIELDS		BIT(2)
#define   VPORT_MODE_EVEN_FIELDS	BIT(3)
#define   VPORT_MODE_WIDE_BUS		BIT(4)
#define   VPORT_MODE_ENABLE		BIT(5)	/* when written */
#define   VPORT_MODE_NO_DECODER		BIT(5)	/* when read */
#define   VPORT_MODE_RISING_EDGE	BIT(7)
#define   VPORT_MODE_DOUBLE_BUFFER	BIT(8)
#define   VPORT_MODE_DECIMATE		BIT(13)
#define   VPORT_MODE_VACT_ENABLE	BIT(15)

/* In either of those two */
#define   VPORT_LAST_BUFFER		BIT(10)
#define   VPORT_LAST_ODD		BIT(11)

/* What the window's registers can count to, in whole pairs of pixels */
#define LAGUNA_VPORT_MAX_WIDTH		1022
#define LAGUNA_VPORT_MAX_LINES		511
#define LAGUNA_VPORT_PIXEL_BYTES	2

/* Pairs of pixels, as they are in memory */
#define LAGUNA_BLACK_UYVY		cpu_to_le32(0x10801080)
#define LAGUNA_BLACK_RGB565		cpu_to_le32(0)

#define LAGUNA_CROP_MIN_WIDTH		4
#define LAGUNA_CROP_MIN_HEIGHT		2

/**
 * struct laguna_window - what to keep of each field
 * @rect: in pixels, and in lines of a field. An empty one stores nothing.
 * @progressive: the source is not interlaced
 * @decimate: keep every other pixel
 * @rgb: the pixels are RGB 5:6:5, which decimates differently from UYVY
 * @blanking_only: keep only what is outside the picture. Not on the GD5462.
 */
struct laguna_window {
	struct v4l2_rect rect;
	bool progressive;
	bool decimate;
	bool rgb;
	bool blanking_only;
};

/**
 * struct laguna_field - a field, or a progressive frame, that has been stored
 * @earliest: it ended no sooner than this
 * @latest: and no later than this
 * @unwatched: the longest time between two looks while it was awaited, in ns
 * @run: which start of the V-Port it came after
 * @elapsed: how many fields on from the last one that was seen; 0 if unknown
 * @buffer: which buffer has it
 * @bottom: it has the frame's lines 1, 3, 5 and so on, if it is interlaced
 * @interlaced: no progressive source gives this parity
 */
struct laguna_field {
	ktime_t earliest;
	ktime_t latest;
	s64 unwatched;
	unsigned int run;
	unsigned int elapsed;
	bool buffer;
	bool bottom;
	bool interlaced;
};

/**
 * struct laguna_lines - lines to copy from a stored field
 * @first: counted from the top of the window
 * @step: from each to the next
 * @count: how many
 * @to: where the first goes
 * @pitch: from there to the next, in bytes
 */
struct laguna_lines {
	u32 first;
	u32 step;
	u32 count;
	void *to;
	u32 pitch;
};

/**
 * struct laguna_watch - the search for the end of a field
 * @timer: looks at the status, while laguna_vport_wait() sleeps
 * @lock: guards the members from @live to @looked
 * @live: the V-Port runs, and may be looked at
 * @run: counts its starts, including those after a pause
 * @warming_up: no field has been seen in this run
 * @buffer: the buffer bit at the last look
 * @looked: the time just before that look
 * @from: when to look first
 * @interval: between looks, in ns
 * @patience: for how long to look, in ns
 * @since: when that time began
 * @field: what was seen
 * @result: -EINPROGRESS until the timer has finished
 * @waiter: is woken then
 */
struct laguna_watch {
	struct hrtimer timer;
	spinlock_t lock; /* the timer takes it */
	bool live;
	unsigned int run;
	bool warming_up;
	bool buffer;
	ktime_t looked;
	ktime_t from;
	s64 interval;
	s64 patience;
	ktime_t since;
	struct laguna_field field;
	int result;
	wait_queue_head_t waiter;
};

/**
 * struct laguna_vport - the hardware, which has one user at a time
 * @laguna: the card
 * @watch: the polling
 * @lock: guards the rest, the registers and the buffers
 * @window: as last asked for
 * @running: the user has started it
 * @removed: the card is gone
 * @pauses: how many reasons the display has to keep it stopped
 * @line: room for the GD5462's decimation, which is done in software
 */
struct laguna_vport {
	struct laguna_device *laguna;
	struct laguna_watch watch;
	struct mutex lock; /* never held while the display is laid out */
	struct laguna_window window;
	bool running;
	bool removed;
	unsigned int pauses;
	u8 line[LAGUNA_VPORT_MAX_WIDTH * LAGUNA_VPORT_PIXEL_BYTES];
};

void laguna_vport_init(struct laguna_vport *vport,
		       struct laguna_device *laguna);
void laguna_vport_fini(struct laguna_vport *vport);
bool laguna_vport_lacks_decoder(struct laguna_vport *vport);
int laguna_vport_reserve(struct laguna_vport *vport,
			 const struct laguna_window *window);
void laguna_vport_release(struct laguna_vport *vport);
void laguna_vport_start(struct laguna_vport *vport,
			const struct laguna_window *window);
unsigned int laguna_vport_start_marked(struct laguna_vport *vport,
				       const struct laguna_window *window,
				       u8 mark);
void laguna_vport_stop(struct laguna_vport *vport);
int laguna_vport_wait(struct laguna_vport *vport, ktime_t from, s64 interval,
		      s64 patience, struct laguna_field *field);
bool laguna_vport_copy(struct laguna_vport *vport,
		       const struct laguna_field *field,
		       const struct laguna_lines *lines);

/**
 * struct laguna_cadence - how a source's fields follow each other
 * @period: from one to the next, in ns
 * @error: the most by which that may be wrong
 * @interlaced: they are top and bottom in turn
 * @time: the best estimate of when the last field that was seen ended
 * @first: an earlier field, from which the period is being measured
 * @count: how many fields have come since that one
 */
struct laguna_cadence {
	s64 period;
	s64 error;
	bool interlaced;
	ktime_t time;
	struct laguna_field first;
	unsigned int count;
};

int laguna_cadence_detect(struct laguna_vport *vport);
int laguna_cadence_measure(struct laguna_vport *vport,
			   struct laguna_cadence *cadence);
int laguna_cadence_follow(struct laguna_vport *vport,
			  struct laguna_cadence *cadence,
			  struct laguna_field *field);
bool laguna_cadence_copy(struct laguna_vport *vport,
			 const struct laguna_cadence *cadence,
			 const struct laguna_field *field,
			 const struct laguna_lines *lines);
struct v4l2_fract
laguna_cadence_frame_interval(const struct laguna_cadence *cadence);

/**
 * struct laguna_source - what is known of the video that is plugged in
 * @cadence: its timing
 * @interval: the time of a frame, as its makers would give it
 * @width: in pixels
 * @height: in lines of a frame
 * @pixelformat: 0 if it could not be told
 * @std: its family of television standards, or 0
 * @bottom_first: the order of a frame's fields
 * @seen: all this was measured, and is not just assumed
 * @likely: the picture's own edges seem to have been found
 * @exact: the size is certain
 */
struct laguna_source {
	struct laguna_cadence cadence;
	struct v4l2_fract interval;
	u32 width;
	u32 height;
	u32 pixelformat;
	v4l2_std_id std;
	bool bottom_first;
	bool seen;
	bool likely;
	bool exact;
};

void laguna_source_assume(struct laguna_source *source, v4l2_std_id std);
int laguna_source_measure(struct laguna_vport *vport,
			  struct laguna_source *source);

/**
 * struct laguna_geometry - what a user has asked for
 * @crop: the part of the source's frame
 * @format: the buffers, which have all or half of its width and of its height
 */
struct laguna_geometry {
	struct v4l2_rect crop;
	struct v4l2_pix_format format;
};

struct v4l2_rect laguna_geometry_picture(const struct laguna_source *source);
struct v4l2_rect laguna_geometry_bounds(const struct laguna_source *source);
void laguna_geometry_reset(struct laguna_geometry *geometry,
			   const struct laguna_source *source);
void laguna_geometry_set_format(struct laguna_geometry *geometry,
				const struct laguna_source *source,
				const struct v4l2_pix_format *wish);
void laguna_geometry_set_crop(struct laguna_geometry *geometry,
			      const struct laguna_source *source,
			      const struct v4l2_rect *wish, u32 flags);

/**
 * struct laguna_stream - the queue, and the state of the thread that fills it
 * @queue: videobuf2's
 * @buffers: those that wait to be filled
 * @buffers_lock: guards that list
 * @thread: runs from STREAMON to STREAMOFF
 * @cadence: the source's at present
 * @half_done: the last field was the first of a frame, and was kept
 * @sequence: the number of the last frame that was kept
 * @frame_time: that frame's time, or 0 before the first
 */
struct laguna_stream {
	struct vb2_queue queue;
	struct list_head buffers;
	spinlock_t buffers_lock; /* only the thread takes buffers off */
	struct task_struct *thread;
	struct laguna_cadence cadence;
	bool half_done;
	u32 sequence;
	ktime_t frame_time;
};

/**
 * struct laguna_capture - the capture device
 * @v4l2: holds a reference to the DRM device, with which this is freed
 * @node: /dev/videoN
 * @lock: serializes the ioctls. The thread never takes it.
 * @vport: the hardware
 * @stream: the queue
 * @source: as last measured; constant while there are buffers
 * @geometry: likewise constant while there are buffers
 * @checked: when @signal was last found out without streaming
 * @signal: fields are arriving
 * @newly_opened: the source has not been measured since the first open
 * @disturbed: the signal has come or gone since the source was measured
 */
struct laguna_capture {
	struct v4l2_device v4l2;
	struct video_device node;
	struct mutex lock; /* taken before the display's locks */
	struct laguna_vport vport;
	struct laguna_stream stream;
	struct laguna_source source;
	struct laguna_geometry geometry;
	ktime_t checked;
	bool signal;
	bool newly_opened;
	bool disturbed;
};

int laguna_stream_init(struct laguna_capture *capture);
void laguna_stream_report_signal(struct laguna_capture *capture, bool signal);

#endif
