/*
 * A YUV4MPEG2 stream from a character device as a video source
 *
 * Nothing here waits. When the queue is full, nothing more is read, and that
 * holds the writer back.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "chardev/char.h"
#include "qapi/error.h"
#include "qemu/error-report.h"
#include "qemu/timer.h"
#include "video.h"

static const char *label(CLVideo *video)
{
    return qemu_chr_fe_get_driver(&video->chardev)->label;
}

static void forget_writer(CLVideo *video)
{
    CLVideoLive *live = &video->live;

    if (cl_y4m_is_cut_short(&live->parser) && !live->warned) {
        warn_report("video-chardev '%s': the last frame is cut short, and is "
                    "left out", label(video));
    }
    live->parser = (CLY4mParser) {};
    live->writer_left = false;
    live->warned = false;
}

static void parse_input(CLVideo *video)
{
    CLVideoLive *live = &video->live;

    while (live->unread_length && live->queued < CL_VIDEO_QUEUE) {
        unsigned last = (live->first + live->queued) % CL_VIDEO_QUEUE;
        Error *cause = NULL;

        switch (cl_y4m_parse(&live->parser, &live->unread, &live->unread_length,
                             &live->queue[last], &cause)) {
        case CL_Y4M_FRAME:
            live->queued++;
            break;
        case CL_Y4M_STREAM:
            live->warned = false;
            break;
        case CL_Y4M_ERROR:
            if (!live->warned) {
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
    }
    if (!live->unread_length && live->writer_left) {
        forget_writer(video);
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

    return live->unread_length ? 0 : sizeof(live->input);
}

static void live_read(void *opaque, const uint8_t *data, int length)
{
    CLVideo *video = opaque;
    CLVideoLive *live = &video->live;

    live->unread_length = MIN(length, sizeof(live->input));
    live->unread = memcpy(live->input, data, live->unread_length);
    parse_input(video);

    if (!video->picture.samples && live_take_next(video)) {
        video->epoch = qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL);
        cl_video_join(video, video->epoch);
        video->started(video->opaque);
    }
}

static void live_event(void *opaque, QEMUChrEvent event)
{
    CLVideo *video = opaque;

    if (event == CHR_EVENT_CLOSED) {
        video->live.writer_left = true;
        parse_input(video);
    }
}

static void live_close(CLVideo *video)
{
    qemu_chr_fe_set_handlers(&video->chardev, NULL, NULL, NULL, NULL, NULL,
                             NULL, true);
    for (unsigned i = 0; i < CL_VIDEO_QUEUE; i++) {
        cl_picture_free(&video->live.queue[i]);
    }
}

void cl_video_open_live(CLVideo *video)
{
    static const CLVideoOps ops = {
        .take_next = live_take_next,
        .close = live_close,
    };

    video->ops = &ops;
    qemu_chr_fe_set_handlers(&video->chardev, live_can_read, live_read,
                             live_event, NULL, video, NULL, true);
}
