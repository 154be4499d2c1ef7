/*
 * A YUV4MPEG2 stream from a character device as a video source
 *
 * Nothing here waits. When the queue is full, nothing more is read, and that
 * holds the writer back.
 *
 * QEMU's replay log holds the bytes that come, but not the comings and goings
 * of writers. So in a recording, only the bytes may decide what the guest sees.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "chardev/char.h"
#include "qapi/error.h"
#include "qemu/error-report.h"
#include "qemu/timer.h"
#include "qemu/units.h"
#include "system/replay.h"
#include "system/runstate.h"
#include "video-source.h"

#define READ_SIZE (4 * KiB)

/* More than a socket holds when its writer leaves */
#define MAX_LAST_WORDS (1 * MiB)

static const char *label(CLVideo *video)
{
    return video->chardev.chr->label;
}

static void warn_cut_short(CLVideo *video)
{
    warn_report("video-chardev '%s': the last frame is cut short, and is left "
                "out", label(video));
}

static void forget_writer(CLVideo *video)
{
    CLVideoLive *live = &video->live;

    if (cl_y4m_is_cut_short(&live->parser) && !live->warned) {
        warn_cut_short(video);
    }
    live->parser = (CLY4mParser) {};
    live->writer_left = false;
    live->warned = false;
}

static void parse_some(CLVideo *video)
{
    CLVideoLive *live = &video->live;
    CLPicture *last = &live->queue[(live->first + live->queued) %
                                   CL_VIDEO_QUEUE];
    const uint8_t *data = live->input->data + live->parsed;
    size_t length = live->input->len - live->parsed;
    Error *cause = NULL;

    switch (cl_y4m_parse(&live->parser, &data, &length, last, &cause)) {
    case CL_Y4M_FRAME:
        cl_video_limit_rate(&last->format);
        live->queued++;
        break;
    case CL_Y4M_STREAM:
        if (live->parser.format.false_rate) {
            warn_report("video-chardev '%s': " CL_Y4M_FALSE_RATE, label(video));
        }
        live->warned = false;
        break;
    case CL_Y4M_CUT_SHORT:
        warn_cut_short(video);
        break;
    case CL_Y4M_ERROR:
        /* With no format, this is a stream that has not been warned of. */
        if (!live->warned || !live->parser.has_format) {
            warn_report("video-chardev '%s' is ignored up to its next good "
                        "header: %s. " CL_Y4M_REMEDY, label(video),
                        error_get_pretty(cause));
        }
        live->warned = true;
        error_free(cause);
        break;
    default:
        break;
    }
    live->parsed = data - live->input->data;
}

static void parse_input(CLVideo *video)
{
    CLVideoLive *live = &video->live;

    while (live->parsed < live->input->len && live->queued < CL_VIDEO_QUEUE) {
        parse_some(video);
    }
    if (live->parsed == live->input->len) {
        g_byte_array_set_size(live->input, 0);
        live->parsed = 0;
        if (live->writer_left) {
            forget_writer(video);
        }
    }
}

static bool live_take_next(CLVideo *video)
{
    CLVideoLive *live = &video->live;
    CLPicture spent = video->picture;

    if (!live->queued) {
        return false;
    }
    video->picture = live->queue[live->first];
    video->picture.bus = video->bus;
    video->picture_sent = false;
    video->serial++;
    live->queue[live->first] = spent;
    live->first = (live->first + 1) % CL_VIDEO_QUEUE;
    live->queued--;

    parse_input(video);
    qemu_chr_fe_accept_input(&video->chardev);
    return true;
}

static int live_can_read(void *opaque)
{
    const CLVideoLive *live = &((CLVideo *)opaque)->live;

    /* A recording keeps the bytes from us until the machine runs. */
    if (replay_mode == REPLAY_MODE_RECORD && !runstate_is_running()) {
        return 0;
    }
    return live->input->len <= (live->hung_up ? MAX_LAST_WORDS : 0)
           ? READ_SIZE : 0;
}

static void live_read(void *opaque, const uint8_t *data, int length)
{
    CLVideo *video = opaque;
    CLVideoLive *live = &video->live;

    g_byte_array_append(live->input, data, length);
    parse_input(video);

    if (!video->picture.samples && live_take_next(video)) {
        cl_video_start(video, qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL));
        video->started(video->opaque);
    }
}

/* QEMU is about to close the socket, and would drop what is still in it. */
static gboolean writer_hung_up(void *unused, GIOCondition condition,
                               void *opaque)
{
    CLVideo *video = opaque;

    video->live.hung_up = true;
    video->live.hang_up_watch = 0;
    qemu_chr_fe_accept_input(&video->chardev);
    return G_SOURCE_REMOVE;
}

static void lose_writer(CLVideo *video)
{
    CLVideoLive *live = &video->live;

    g_clear_handle_id(&live->hang_up_watch, g_source_remove);
    live->hung_up = false;
    if (replay_mode == REPLAY_MODE_NONE) {
        live->writer_left = true;
        parse_input(video);
    }
}

static void live_event(void *opaque, QEMUChrEvent event)
{
    CLVideo *video = opaque;
    CLVideoLive *live = &video->live;
    Object *chardev = OBJECT(video->chardev.chr);

    if (event == CHR_EVENT_OPENED && !live->hang_up_watch &&
        object_dynamic_cast(chardev, TYPE_CHARDEV_SOCKET)) {
        live->hang_up_watch = qemu_chr_fe_add_watch(&video->chardev, G_IO_HUP,
                                                    writer_hung_up, video);
    } else if (event == CHR_EVENT_CLOSED) {
        lose_writer(video);
    }
}

/* Also after chardev-change, which drops what the old writer had queued */
static int listen_afresh(void *opaque)
{
    CLVideo *video = opaque;
    CLVideoLive *live = &video->live;

    live->parser = (CLY4mParser) {};
    live->parsed = live->input->len;
    live->queued = 0;
    lose_writer(video);
    qemu_chr_fe_set_handlers(&video->chardev, live_can_read, live_read,
                             live_event, listen_afresh, video, NULL, true);
    return 0;
}

/*
 * QEMU puts a character device in the replay log only if it is asked for as
 * -serial asks for one.
 */
static bool add_to_replay_log(CLVideo *video, Error **errp)
{
    g_autofree char *name = g_strconcat("chardev:", label(video), NULL);

    if (!qemu_chr_new(label(video), name, NULL)) {
        error_setg(errp, "video-chardev '%s' cannot be recorded or replayed. "
                   "Use a socket or a pipe.", label(video));
        return false;
    }
    return true;
}

bool cl_video_open_live(CLVideo *video, Error **errp)
{
    if (replay_mode != REPLAY_MODE_NONE && !add_to_replay_log(video, errp)) {
        return false;
    }
    video->live.input = g_byte_array_new();
    cl_video_play_live(video);
    listen_afresh(video);
    return true;
}

void cl_video_play_live(CLVideo *video)
{
    static const CLVideoOps ops = {
        .name = "chardev",
        .take_next = live_take_next,
    };

    cl_video_switch(video, &ops, NULL);
    live_take_next(video);
}

void cl_video_close_live(CLVideo *video)
{
    qemu_chr_fe_set_handlers(&video->chardev, NULL, NULL, NULL, NULL, NULL,
                             NULL, true);
    g_clear_handle_id(&video->live.hang_up_watch, g_source_remove);
    g_clear_pointer(&video->live.input, g_byte_array_unref);
    for (unsigned i = 0; i < CL_VIDEO_QUEUE; i++) {
        cl_picture_free(&video->live.queue[i]);
    }
}
