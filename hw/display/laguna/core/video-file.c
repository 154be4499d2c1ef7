/*
 * A YUV4MPEG2 file as a video source, played in a loop
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "qemu/error-report.h"
#include "video.h"

static ssize_t read_at(int fd, void *buffer, size_t length, uint64_t offset)
{
    if (lseek(fd, offset, SEEK_SET) < 0) {
        return -1;
    }
    return RETRY_ON_EINTR(read(fd, buffer, length));
}

/* If the file has changed since it was opened, the frame comes out grey. */
static void file_seek(CLVideo *video, uint64_t frame)
{
    CLVideoFile *file = &video->file;
    CLPicture *picture = &video->picture;
    uint64_t offset = g_array_index(file->frames, uint64_t,
                                    frame * file->step % file->frames->len);

    if (offset == file->loaded) {
        return;
    }
    if (read_at(file->fd, picture->samples, picture->allocated, offset) !=
        picture->allocated) {
        memset(picture->samples, CL_CHROMA_ZERO, picture->allocated);
        if (!file->warned) {
            warn_report("video-file '%s' cannot be read any more. Start QEMU "
                        "again if you have changed it.", video->path);
        }
        file->warned = true;
    }
    file->loaded = offset;
    video->serial++;
}

static void file_close(CLVideo *video)
{
    qemu_close(video->file.fd);
    g_array_unref(video->file.frames);
}

static bool same_format(const CLVideoFormat *a, const CLVideoFormat *b)
{
    return a->width == b->width && a->height == b->height &&
           a->rate_num == b->rate_num && a->rate_den == b->rate_den &&
           a->order == b->order && a->planes == b->planes &&
           a->chroma_shift_x == b->chroma_shift_x &&
           a->chroma_shift_y == b->chroma_shift_y &&
           a->full_range == b->full_range && a->padded == b->padded;
}

/* Frame headers vary in length, so each frame is looked for once. */
static bool index_frames(CLVideo *video, uint64_t size, CLVideoFormat *format,
                         Error **errp)
{
    CLVideoFile *file = &video->file;
    CLY4mParser parser = {};
    uint64_t offset = 0;
    bool padded = false;

    while (offset < size && parser.state != CL_Y4M_SAMPLES) {
        uint8_t buffer[CL_Y4M_MAX_LINE];
        const uint8_t *data = buffer;
        ssize_t got = read_at(file->fd, buffer, sizeof(buffer), offset);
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
            g_array_set_size(file->frames, 0);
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
        if (file->frames->len && !same_format(format, &parser.format)) {
            error_setg(errp, "it joins streams of different formats");
            return false;
        }
        *format = parser.format;
        g_array_append_val(file->frames, offset);
        offset += cl_video_frame_bytes(format);
        cl_y4m_skip_samples(&parser);
    }
    if (!file->frames->len) {
        error_setg(errp, "it %s", size ? "holds no whole frame" : "is empty");
        return false;
    }
    if (cl_y4m_is_cut_short(&parser)) {
        warn_report("video-file '%s': the last frame is cut short, and is left "
                    "out", video->path);
    }
    return true;
}

bool cl_video_open_file(CLVideo *video, Error **errp)
{
    ERRP_GUARD();
    static const CLVideoOps ops = { .seek = file_seek, .close = file_close };
    CLVideoFile *file = &video->file;
    CLVideoFormat format;
    Error *cause = NULL;
    struct stat st;

    /* Opening a pipe would wait for its writer. */
    if (!stat(video->path, &st) && !S_ISREG(st.st_mode)) {
        error_setg(errp, "video-file '%s' is not a regular file. Give a "
                   "YUV4MPEG2 file, or use video-chardev for a pipe or socket.",
                   video->path);
        return false;
    }
    file->fd = qemu_open(video->path, O_RDONLY | O_BINARY, errp);
    if (file->fd < 0) {
        error_prepend(errp, "video-file: ");
        return false;
    }
    file->frames = g_array_new(false, false, sizeof(uint64_t));
    if (!index_frames(video, MAX(lseek(file->fd, 0, SEEK_END), 0), &format,
                      &cause)) {
        error_setg(errp, "video-file '%s' is refused: %s. " CL_Y4M_REMEDY,
                   video->path, error_get_pretty(cause));
        error_free(cause);
        file_close(video);
        return false;
    }
    file->step = cl_video_limit_rate(&format);
    cl_picture_reshape(&video->picture, &format);
    video->ops = &ops;
    return true;
}
