/*
 * A YUV4MPEG2 file as a video source, played in a loop
 *
 * A thread reads each frame ahead of its time. While the virtual clock follows
 * the host's, nothing waits for it, and the picture repeats if a frame is late.
 * Otherwise every run must be the same, so a timer waits for the frame while
 * the clock stands still.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "qemu/error-report.h"
#include "qemu/timer.h"
#include "system/qtest.h"
#include "video-source.h"
#include "../trace.h"

/* No samples start at this offset, since a header does. */
#define NOWHERE 0

static bool runs_must_repeat(void)
{
    return qtest_enabled() || icount_enabled();
}

static uint64_t offset_of(const CLVideoFile *file, uint64_t frame)
{
    return g_array_index(file->frames, uint64_t,
                         frame * file->step % file->frames->len);
}

/* A busy reader is left to finish, or a slow disk would give nothing. */
static void read_ahead(CLVideoFile *file, uint64_t frame)
{
    uint64_t offset = offset_of(file, frame);

    if (offset != file->ahead) {
        if (offset == file->shown || !cl_reader_is_idle(file->reader)) {
            return;
        }
        cl_reader_start(file->reader, offset);
        file->ahead = offset;
        file->awaited = false;
    }
    file->ahead_frame = frame;
}

static void wait_for_frame(CLVideoFile *file, uint64_t frame)
{
    uint64_t offset = offset_of(file, frame);

    if (offset == file->shown) {
        return;
    }
    if (offset != file->ahead || !file->awaited) {
        trace_laguna_video_wait(frame);
        cl_reader_wait(file->reader);
    }
    read_ahead(file, frame);
    cl_reader_wait(file->reader);
    file->awaited = true;
}

/* Show the frame that has been read, unless it is one after @frame. */
static void collect(CLVideo *video, uint64_t frame)
{
    CLVideoFile *file = &video->file;

    if (file->ahead == NOWHERE || file->ahead_frame > frame ||
        !cl_reader_is_idle(file->reader)) {
        return;
    }
    if (!cl_reader_collect(file->reader, &video->picture) && !file->warned) {
        warn_report("video-file '%s' has been cut short or replaced, and "
                    "shows grey. Set the property again with qom-set to play "
                    "it as it is now.", video->path);
        file->warned = true;
    }
    file->shown = file->ahead;
    file->ahead = NOWHERE;
    video->serial++;
}

/* The frame of @field, or the next if that one is in the picture already */
static uint64_t frame_to_read(const CLVideo *video, uint64_t field)
{
    uint64_t frame = field / cl_video_fields(&video->picture.format);

    return frame + (offset_of(&video->file, frame) == video->file.shown);
}

static void file_seek(CLVideo *video, uint64_t frame)
{
    CLVideoFile *file = &video->file;

    if (offset_of(file, frame) == file->shown) {
        return;
    }
    if (runs_must_repeat()) {
        wait_for_frame(file, frame);
    } else if (video->half_sent) {
        /* A frame's fields must not come from two pictures. */
        file->kept_waiting = true;
        return;
    }
    collect(video, frame);
}

/* Have the frames of the last field and of the next one in memory. */
static void file_catch_up(CLVideo *video)
{
    uint64_t last = cl_video_last_frame(video);

    wait_for_frame(&video->file, last);
    collect(video, last);
    wait_for_frame(&video->file, frame_to_read(video, video->next_field));
}

static void catch_up_fired(void *opaque)
{
    file_catch_up(opaque);
}

static void file_look_ahead(CLVideo *video)
{
    CLVideoFile *file = &video->file;

    if (file->frames->len == 1) {
        return;
    }
    if (runs_must_repeat()) {
        timer_mod(file->catch_up, qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL) + 1);
    } else if (!file->kept_waiting || file->ahead == NOWHERE) {
        /* The first field that will take a new picture */
        uint64_t field = video->next_field +
                         (video->joined_late || video->half_sent);

        read_ahead(file, frame_to_read(video, field));
    }
    file->kept_waiting = false;
}

static void file_close(CLVideo *video)
{
    timer_free(video->file.catch_up);
    cl_reader_free(video->file.reader);
    g_array_unref(video->file.frames);
}

static bool same_format(const CLVideoFormat *a, const CLVideoFormat *b)
{
    return a->width == b->width && a->height == b->height &&
           a->rate_num == b->rate_num && a->rate_den == b->rate_den &&
           a->order == b->order && a->planes == b->planes &&
           a->extra_bits == b->extra_bits &&
           a->chroma_shift_x == b->chroma_shift_x &&
           a->chroma_shift_y == b->chroma_shift_y &&
           a->full_range == b->full_range && a->padded == b->padded;
}

/* Frame headers vary in length, so each frame is looked for once. */
static bool index_frames(int fd, const char *path, GArray *frames,
                         CLVideoFormat *format, Error **errp)
{
    uint64_t size = MAX(lseek(fd, 0, SEEK_END), 0);
    CLY4mParser parser = {};
    uint64_t offset = 0;
    bool padded = false;

    while (offset < size && parser.state != CL_Y4M_SAMPLES) {
        uint8_t buffer[CL_Y4M_MAX_LINE];
        const uint8_t *data = buffer;
        ssize_t got = cl_read_at(fd, buffer, sizeof(buffer), offset);
        size_t length = got;
        CLY4mEvent event;

        if (got <= 0) {
            error_setg_errno(errp, got ? errno : EIO, "it cannot be read");
            return false;
        }
        event = cl_y4m_parse(&parser, &data, &length, NULL, errp);
        offset += data - buffer;
        if (event == CL_Y4M_ERROR) {
            return false;
        }
        if (event == CL_Y4M_PADDED) {
            /* Start again, knowing how long a frame is. */
            g_array_set_size(frames, 0);
            parser = (CLY4mParser) {};
            padded = true;
            offset = 0;
        } else if (event == CL_Y4M_STREAM && padded) {
            cl_y4m_expect_padding(&parser);
        }
        if (event != CL_Y4M_FRAME_START ||
            size - offset < cl_video_frame_bytes(&parser.format)) {
            continue;
        }
        if (frames->len && !same_format(format, &parser.format)) {
            error_setg(errp, "it joins streams of different formats");
            return false;
        }
        *format = parser.format;
        g_array_append_val(frames, offset);
        offset += cl_video_frame_bytes(format);
        cl_y4m_skip_samples(&parser);
    }
    if (!frames->len) {
        error_setg(errp, "it %s", size ? "holds no whole frame" : "is empty");
        return false;
    }
    if (cl_y4m_is_cut_short(&parser)) {
        warn_report("video-file '%s': the last frame is cut short, and is left "
                    "out", path);
    }
    return true;
}

static int open_clip(const char *path, Error **errp)
{
    ERRP_GUARD();
    struct stat st;
    int fd;

    /* Opening a pipe would wait for its writer. */
    if (!stat(path, &st) && !S_ISREG(st.st_mode)) {
        error_setg(errp, "video-file '%s' is not a regular file. Give a "
                   "YUV4MPEG2 file, or use video-chardev for a pipe or socket.",
                   path);
        return -1;
    }
    fd = qemu_open(path, O_RDONLY | O_BINARY, errp);
    if (fd < 0) {
        error_prepend(errp, "video-file: ");
    }
    return fd;
}

bool cl_video_play_file(CLVideo *video, const char *path, Error **errp)
{
    static const CLVideoOps ops = {
        .name = "file",
        .seek = file_seek,
        .look_ahead = file_look_ahead,
        .catch_up = file_catch_up,
        .close = file_close,
    };
    g_autoptr(GArray) frames = g_array_new(false, false, sizeof(uint64_t));
    int fd = open_clip(path, errp);
    CLVideoFormat format = {};
    Error *cause = NULL;
    uint32_t step;

    if (fd < 0) {
        return false;
    }
    if (!index_frames(fd, path, frames, &format, &cause)) {
        error_setg(errp, "video-file '%s' is refused: %s. " CL_Y4M_REMEDY,
                   path, error_get_pretty(cause));
        error_free(cause);
        qemu_close(fd);
        return false;
    }
    if (format.false_rate) {
        warn_report("video-file '%s': " CL_Y4M_FALSE_RATE, path);
    }
    step = cl_video_limit_rate(&format);
    cl_video_switch(video, &ops, &format);
    video->file = (CLVideoFile) {
        .reader = cl_reader_new(fd, g_array_index(frames, uint64_t, 0),
                                &format),
        .frames = g_array_ref(frames),
        .step = step,
        /* The guest cannot tell that it fires, so a replay need not. */
        .catch_up = timer_new_full(NULL, QEMU_CLOCK_VIRTUAL, SCALE_NS,
                                   QEMU_TIMER_ATTR_EXTERNAL, catch_up_fired,
                                   video),
    };
    return true;
}
