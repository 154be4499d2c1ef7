// SPDX-License-Identifier: GPL-2.0-or-later

/**
 * DOC: The V-Port
 *
 * The V-Port takes two bytes at each clock of a video decoder, keeps those
 * inside a window, and writes them to video memory at the display's pitch.
 * Here it always stores every field by itself, in its two buffers in turn. That
 * needs half the lines of a woven frame, and all three chips can do it.
 *
 * Its interrupt would take the pin from the display, so it is polled: the bit
 * that names the last field's buffer changes at the end of each field.
 *
 * This file hides how the GD5462 differs. That chip has another control
 * register, stores each field from its first line, and cannot decimate.
 */

#include <linux/hrtimer.h>
#include <linux/io.h>
#include <linux/kthread.h>
#include <linux/sched/signal.h>

#include "laguna_capture.h"
#include "laguna_drv.h"

/* The display's thread must not wait long for a CPU that is copying. */
#define LINES_PER_BREAK		8

/* A start loses the field under way, and the next may not change the bit. */
#define WARM_UP_FIELDS		3

#define PAUSED_INTERVAL		(2 * NSEC_PER_MSEC)

static bool is_5462(const struct laguna_vport *vport)
{
	return vport->laguna->chip->is_5462;
}

static u32 read_status(struct laguna_vport *vport)
{
	if (is_5462(vport))
		return laguna_read16(vport->laguna, LAGUNA_VPORT_CONTROL);
	return laguna_read32(vport->laguna, LAGUNA_VPORT_MODE);
}

static void write_mode(struct laguna_vport *vport, bool on)
{
	const struct laguna_window *window = &vport->window;
	u32 mode;

	if (is_5462(vport)) {
		mode = VPORT_CONTROL_RISING_EDGE | VPORT_CONTROL_DOUBLE_BUFFER;
		if (on)
			mode |= VPORT_CONTROL_CAPTURE;
		laguna_write16(vport->laguna, LAGUNA_VPORT_CONTROL, mode);
		return;
	}

	mode = VPORT_MODE_VSYNC_HIGH | VPORT_MODE_HSYNC_HIGH |
	       VPORT_MODE_WIDE_BUS | VPORT_MODE_RISING_EDGE |
	       VPORT_MODE_DOUBLE_BUFFER | VPORT_MODE_EVEN_FIELDS;
	if (!window->progressive)
		mode |= VPORT_MODE_ODD_FIELDS;
	if (window->decimate)
		mode |= VPORT_MODE_DECIMATE;
	/* VACT is high for picture, and this takes it as active low. */
	if (window->blanking_only)
		mode |= VPORT_MODE_VACT_ENABLE;
	if (on)
		mode |= VPORT_MODE_ENABLE;
	laguna_write32(vport->laguna, LAGUNA_VPORT_MODE, mode);
}

static void begin_run(struct laguna_vport *vport)
{
	const struct v4l2_rect *rect = &vport->window.rect;
	struct laguna_device *laguna = vport->laguna;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(laguna->layout.capture); i++) {
		laguna_write16(laguna, LAGUNA_BUFFER_X(i),
			       laguna->layout.capture[i].x);
		laguna_write16(laguna, LAGUNA_BUFFER_Y(i),
			       laguna->layout.capture[i].y);
	}
	laguna_write16(laguna, LAGUNA_CAPTURE_X_START, rect->left);
	laguna_write16(laguna, LAGUNA_CAPTURE_X_STOP, rect->left + rect->width);
	if (!is_5462(vport))
		laguna_write16(laguna, LAGUNA_CAPTURE_Y_START, rect->top);
	laguna_write16(laguna, LAGUNA_CAPTURE_Y_STOP, rect->top + rect->height);

	/* The buffer bit means nothing until double buffering is on. */
	write_mode(vport, false);
	vport->looked = ktime_get();
	vport->buffer = read_status(vport) & VPORT_LAST_BUFFER;
	write_mode(vport, true);
	vport->warming_up = true;
	vport->run++;
}

static u32 stored_bytes(const struct laguna_vport *vport,
			const struct laguna_window *window)
{
	u32 bytes = window->rect.width * LAGUNA_VPORT_PIXEL_BYTES;

	return window->decimate && !is_5462(vport) ? bytes / 2 : bytes;
}

static u32 lines_above(const struct laguna_vport *vport,
		       const struct laguna_window *window)
{
	return is_5462(vport) ? window->rect.top : 0;
}

static void __iomem *line_address(struct laguna_vport *vport, bool buffer,
				  u32 line)
{
	const struct laguna_layout *layout = &vport->laguna->layout;
	u32 y = layout->capture[buffer].y + lines_above(vport, &vport->window) +
		line;

	return vport->laguna->vram + y * layout->pitch +
	       layout->capture[buffer].x;
}

void laguna_vport_init(struct laguna_vport *vport, struct laguna_device *laguna)
{
	vport->laguna = laguna;
	mutex_init(&vport->lock);
	write_mode(vport, false);
}

/* The user has stopped it, but the display may yet pause and resume it. */
void laguna_vport_fini(struct laguna_vport *vport)
{
	guard(mutex)(&vport->lock);
	vport->removed = true;
}

/* The GD5462 cannot tell. */
bool laguna_vport_lacks_decoder(struct laguna_vport *vport)
{
	guard(mutex)(&vport->lock);
	return !is_5462(vport) && !vport->pauses &&
	       read_status(vport) & VPORT_MODE_NO_DECODER;
}

void laguna_vport_stop(struct laguna_vport *vport)
{
	guard(mutex)(&vport->lock);
	if (vport->running && !vport->pauses)
		write_mode(vport, false);
	vport->running = false;
}

/* Stop, and have the display make room for @window or any smaller one. */
int laguna_vport_reserve(struct laguna_vport *vport,
			 const struct laguna_window *window)
{
	if (window->rect.top + window->rect.height > LAGUNA_VPORT_MAX_LINES)
		return -ERANGE;

	laguna_vport_stop(vport);
	return laguna_reserve_capture(vport->laguna,
				      stored_bytes(vport, window),
				      lines_above(vport, window) +
					      window->rect.height);
}

void laguna_vport_release(struct laguna_vport *vport)
{
	laguna_vport_stop(vport);
	laguna_reserve_capture(vport->laguna, 0, 0);
}

void laguna_vport_start(struct laguna_vport *vport,
			const struct laguna_window *window)
{
	laguna_vport_stop(vport);

	guard(mutex)(&vport->lock);
	vport->window = *window;
	vport->running = true;
	if (!vport->pauses)
		begin_run(vport);
}

/*
 * Start with both buffers full of @mark, to see what gets written. A pause may
 * move the buffers, so the marks hold only for the run that is returned.
 */
unsigned int laguna_vport_start_marked(struct laguna_vport *vport,
				       const struct laguna_window *window,
				       u8 mark)
{
	u32 line, bytes = stored_bytes(vport, window);

	laguna_vport_stop(vport);

	guard(mutex)(&vport->lock);
	vport->window = *window;
	vport->running = true;
	if (vport->pauses)
		return vport->run;

	for (line = 0; line < window->rect.height; line++) {
		memset_io(line_address(vport, 0, line), mark, bytes);
		memset_io(line_address(vport, 1, line), mark, bytes);
		cond_resched();
	}
	begin_run(vport);
	return vport->run;
}

/**
 * laguna_capture_pause() - keep the V-Port out of video memory
 * @laguna: the card
 *
 * The display calls this before it changes the pitch or moves the buffers, and
 * before the system sleeps. It waits for a copy to end. Calls may nest.
 */
void laguna_capture_pause(struct laguna_device *laguna)
{
	struct laguna_vport *vport;

	if (!laguna->capture)
		return;
	vport = &laguna->capture->vport;

	guard(mutex)(&vport->lock);
	if (!vport->pauses++ && vport->running)
		write_mode(vport, false);
}

/**
 * laguna_capture_resume() - undo laguna_capture_pause()
 * @laguna: the card, whose registers may have been reset
 */
void laguna_capture_resume(struct laguna_device *laguna)
{
	struct laguna_vport *vport;

	if (!laguna->capture)
		return;
	vport = &laguna->capture->vport;

	guard(mutex)(&vport->lock);
	/* A pause from before laguna_capture_init() was not counted. */
	if (!vport->pauses || --vport->pauses || vport->removed)
		return;
	if (vport->running)
		begin_run(vport);
	else
		write_mode(vport, false);
}

/* Returns false if the caller has been told to give up. */
static bool sleep_until(ktime_t time)
{
	set_current_state(TASK_IDLE);
	schedule_hrtimeout(&time, HRTIMER_MODE_ABS);

	if (current->flags & PF_KTHREAD)
		return !kthread_freezable_should_stop(NULL);
	return !fatal_signal_pending(current);
}

/* Whether a field has ended since the last look */
static bool look(struct laguna_vport *vport, struct laguna_field *field)
{
	bool before = vport->buffer;
	u32 status;

	/* The clock is read on both sides, so no delay makes these untrue. */
	field->earliest = vport->looked;
	vport->looked = ktime_get();
	status = read_status(vport);
	field->latest = ktime_get();

	field->unwatched = max(field->unwatched,
			       field->latest - field->earliest);
	field->run = vport->run;
	field->buffer = status & VPORT_LAST_BUFFER;
	field->bottom = status & VPORT_LAST_ODD;
	/* Progressive frames read as even on the GD5462, and else as odd. */
	field->interlaced = field->bottom == is_5462(vport);

	vport->buffer = field->buffer;
	return field->buffer != before;
}

/**
 * laguna_vport_wait() - poll until a field has been stored
 * @vport: which has been started
 * @from: when to look first
 * @interval: between looks, in ns
 * @patience: longer than a field can take, in ns
 * @field: the result
 *
 * An even number of fields between two looks goes unseen.
 *
 * Return: 0, -ENOLINK if no field came, or -EINTR.
 */
int laguna_vport_wait(struct laguna_vport *vport, ktime_t from, s64 interval,
		      s64 patience, struct laguna_field *field)
{
	ktime_t watched_since = ktime_get();
	ktime_t next = max(from, watched_since);

	*field = (struct laguna_field){};
	while (sleep_until(next)) {
		guard(mutex)(&vport->lock);

		if (vport->pauses) {
			watched_since = ktime_get();
			next = watched_since + PAUSED_INTERVAL;
			continue;
		}
		if (look(vport, field)) {
			vport->warming_up = false;
			return 0;
		}

		/* After oversleeping, an unchanged bit proves nothing. */
		if (field->latest - next > patience / 2)
			watched_since = field->latest;
		if (vport->looked - watched_since >
		    patience * (vport->warming_up ? WARM_UP_FIELDS : 1))
			return -ENOLINK;
		next = field->latest + interval;
	}
	return -EINTR;
}

/* As the later chips do it: of four pixels U0 Y0 V0 Y2, or pixels 0 and 2 */
static void decimate(u8 *to, const u8 *from, u32 bytes, bool rgb)
{
	const u8 *end = from + bytes;

	for (; from < end; from += 8, to += 4) {
		to[0] = from[0];
		to[1] = from[1];
		to[2] = from[rgb ? 4 : 2];
		to[3] = from[5];
	}
}

/**
 * laguna_vport_copy() - read lines of a stored field
 * @vport: the hardware
 * @field: from laguna_vport_wait()
 * @lines: which, and where to
 *
 * Return: false if the field was lost to a pause, or if the next has ended,
 * after which the chip writes to this buffer again.
 */
bool laguna_vport_copy(struct laguna_vport *vport,
		       const struct laguna_field *field,
		       const struct laguna_lines *lines)
{
	const struct laguna_window *window = &vport->window;
	u32 i, bytes;

	guard(mutex)(&vport->lock);
	if (vport->pauses || field->run != vport->run)
		return false;

	bytes = stored_bytes(vport, window);
	for (i = 0; i < lines->count; i++) {
		void __iomem *from =
			line_address(vport, field->buffer,
				     lines->first + i * lines->step);
		void *to = lines->to + i * lines->pitch;

		if (window->decimate && is_5462(vport)) {
			memcpy_fromio(vport->line, from, bytes);
			decimate(to, vport->line, bytes, window->rgb);
		} else {
			memcpy_fromio(to, from, bytes);
		}
		if (i % LINES_PER_BREAK == 0)
			cond_resched();
	}
	return !(read_status(vport) & VPORT_LAST_BUFFER) == !field->buffer;
}
