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

/* A read of the status that took longer is made again, a few times. */
#define SLOWEST_READ		(500 * NSEC_PER_USEC)
#define MOST_READS		3

/* Between looks, rest this many times as long as one takes, up to a limit. */
#define SLOWNESS		2
#define LONGEST_REST		NSEC_PER_MSEC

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
	struct laguna_watch *watch = &vport->watch;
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

	spin_lock_irq(&watch->lock);
	watch->looked = ktime_get();
	watch->buffer = read_status(vport) & VPORT_LAST_BUFFER;
	watch->warming_up = true;
	watch->live = true;
	watch->run++;
	spin_unlock_irq(&watch->lock);

	write_mode(vport, true);
}

static void end_run(struct laguna_vport *vport)
{
	spin_lock_irq(&vport->watch.lock);
	vport->watch.live = false;
	spin_unlock_irq(&vport->watch.lock);

	write_mode(vport, false);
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
		end_run(vport);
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
		return vport->watch.run;

	for (line = 0; line < window->rect.height; line++) {
		memset_io(line_address(vport, 0, line), mark, bytes);
		memset_io(line_address(vport, 1, line), mark, bytes);
		cond_resched();
	}
	begin_run(vport);
	return vport->watch.run;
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
		end_run(vport);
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

/* Whether a field has ended since the last look */
static bool look(struct laguna_vport *vport)
{
	struct laguna_watch *watch = &vport->watch;
	struct laguna_field *field = &watch->field;
	unsigned int reads = MOST_READS;
	bool before = watch->buffer;
	u32 status;

	/* A virtual CPU may be held up between the clock and the status. */
	field->earliest = watch->looked;
	do {
		watch->looked = ktime_get();
		status = read_status(vport);
		field->latest = ktime_get();
	} while (field->latest - watch->looked > SLOWEST_READ && --reads);

	field->unwatched = max(field->unwatched,
			       field->latest - field->earliest);
	field->run = watch->run;
	field->buffer = status & VPORT_LAST_BUFFER;
	field->bottom = status & VPORT_LAST_ODD;
	/* Progressive frames read as even on the GD5462, and else as odd. */
	field->interlaced = field->bottom == is_5462(vport);

	watch->buffer = field->buffer;
	return field->buffer != before;
}

static int poll_once(struct laguna_vport *vport)
{
	struct laguna_watch *watch = &vport->watch;
	unsigned int fields = watch->warming_up ? WARM_UP_FIELDS : 1;
	ktime_t last_look = max(watch->looked, watch->from);

	if (!watch->live) {
		watch->since = ktime_get();
		return -EINPROGRESS;
	}
	if (look(vport)) {
		watch->warming_up = false;
		return 0;
	}

	/* After a look that was very late, an unchanged bit proves nothing. */
	if (watch->field.latest - last_look > watch->patience / 2)
		watch->since = watch->field.latest;
	if (watch->looked - watch->since > fields * watch->patience)
		return -ENOLINK;
	return -EINPROGRESS;
}

static enum hrtimer_restart watch_timer(struct hrtimer *timer)
{
	struct laguna_vport *vport =
		container_of(timer, struct laguna_vport, watch.timer);
	struct laguna_watch *watch = &vport->watch;
	ktime_t now, due = hrtimer_get_expires(timer);
	unsigned long flags;
	s64 rest;
	int ret;

	spin_lock_irqsave(&watch->lock, flags);
	ret = poll_once(vport);
	rest = watch->live ? watch->interval : LONGEST_REST;
	spin_unlock_irqrestore(&watch->lock, flags);

	if (ret != -EINPROGRESS) {
		WRITE_ONCE(watch->result, ret);
		wake_up(&watch->waiter);
		return HRTIMER_NORESTART;
	}

	/* A slow machine must not spend all its time here. */
	now = ktime_get();
	rest = max(rest, min_t(s64, SLOWNESS * (now - due), LONGEST_REST));
	hrtimer_set_expires(timer, now + rest);
	return HRTIMER_RESTART;
}

static bool told_to_stop(void)
{
	if (current->flags & PF_KTHREAD)
		return kthread_should_stop();
	return fatal_signal_pending(current);
}

/**
 * laguna_vport_wait() - poll until a field has been stored
 * @vport: which has been started
 * @from: when to look first
 * @interval: between looks, in ns
 * @patience: longer than a field can take, in ns
 * @field: the result
 *
 * A timer does the looking, since a thread may have to wait for the CPU. An
 * even number of fields between two looks goes unseen.
 *
 * Return: 0, -ENOLINK if no field came, or -EINTR.
 */
int laguna_vport_wait(struct laguna_vport *vport, ktime_t from, s64 interval,
		      s64 patience, struct laguna_field *field)
{
	struct laguna_watch *watch = &vport->watch;

	if (current->flags & PF_KTHREAD)
		kthread_freezable_should_stop(NULL);

	watch->interval = interval;
	watch->patience = patience;
	watch->since = ktime_get();
	watch->from = max(from, watch->since);
	watch->field = (struct laguna_field){};
	watch->result = -EINPROGRESS;

	hrtimer_start(&watch->timer, watch->from, HRTIMER_MODE_ABS);
	wait_event_idle(watch->waiter,
			READ_ONCE(watch->result) != -EINPROGRESS ||
			told_to_stop());
	hrtimer_cancel(&watch->timer);

	*field = watch->field;
	return told_to_stop() ? -EINTR : watch->result;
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
	if (vport->pauses || field->run != vport->watch.run)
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

void laguna_vport_init(struct laguna_vport *vport, struct laguna_device *laguna)
{
	vport->laguna = laguna;
	mutex_init(&vport->lock);
	spin_lock_init(&vport->watch.lock);
	init_waitqueue_head(&vport->watch.waiter);
	laguna_setup_timer(&vport->watch.timer, watch_timer, HRTIMER_MODE_ABS);
	write_mode(vport, false);
}

/* The user has stopped it, but the display may yet pause and resume it. */
void laguna_vport_fini(struct laguna_vport *vport)
{
	guard(mutex)(&vport->lock);
	vport->removed = true;
}
