/*
 * A thread that reads a clip's frames, one at a time
 *
 * The file is not mapped: a page fault would wait for it as a read does, and
 * would be fatal once the file had been cut short.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/thread.h"
#include "video-reader.h"
#include "y4m.h"

struct CLReader {
    int fd;
    uint8_t header[CL_Y4M_MAX_LINE];
    size_t header_length;

    QemuThread thread;
    QemuSemaphore started;
    QemuSemaphore finished;
    bool busy;
    bool leaving;

    /* These are the thread's while it is busy. */
    uint64_t offset;
    CLPicture picture;
    bool intact;
};

ssize_t cl_read_at(int fd, void *buffer, size_t length, uint64_t offset)
{
    if (lseek(fd, offset, SEEK_SET) < 0) {
        return -1;
    }
    return RETRY_ON_EINTR(read(fd, buffer, length));
}

/* The header is read last, since whoever rewrites a file writes it first. */
static bool read_frame(CLReader *r)
{
    uint8_t header[CL_Y4M_MAX_LINE];

    return cl_read_at(r->fd, r->picture.samples, r->picture.allocated,
                      r->offset) == r->picture.allocated &&
           cl_read_at(r->fd, header, r->header_length, 0) == r->header_length &&
           !memcmp(header, r->header, r->header_length);
}

static void *read_frames(void *opaque)
{
    CLReader *r = opaque;

    for (;;) {
        qemu_sem_wait(&r->started);
        if (r->leaving) {
            return NULL;
        }
        r->intact = read_frame(r);
        if (!r->intact) {
            cl_picture_make_grey(&r->picture);
        }
        qemu_sem_post(&r->finished);
    }
}

CLReader *cl_reader_new(int fd, uint64_t first_frame,
                        const CLVideoFormat *format)
{
    CLReader *r = g_new0(CLReader, 1);
    ssize_t length = cl_read_at(fd, r->header,
                                MIN(first_frame, sizeof(r->header)), 0);

    r->fd = fd;
    r->header_length = MAX(length, 0);
    cl_picture_reshape(&r->picture, format);
    qemu_sem_init(&r->started, 0);
    qemu_sem_init(&r->finished, 0);
    qemu_thread_create(&r->thread, "laguna-video", read_frames, r,
                       QEMU_THREAD_JOINABLE);
    return r;
}

void cl_reader_free(CLReader *r)
{
    cl_reader_wait(r);
    r->leaving = true;
    qemu_sem_post(&r->started);
    qemu_thread_join(&r->thread);
    qemu_sem_destroy(&r->started);
    qemu_sem_destroy(&r->finished);
    cl_picture_free(&r->picture);
    qemu_close(r->fd);
    g_free(r);
}

void cl_reader_start(CLReader *r, uint64_t offset)
{
    r->offset = offset;
    r->busy = true;
    qemu_sem_post(&r->started);
}

bool cl_reader_is_idle(CLReader *r)
{
    r->busy = r->busy && qemu_sem_timedwait(&r->finished, 0) < 0;
    return !r->busy;
}

void cl_reader_wait(CLReader *r)
{
    if (r->busy) {
        qemu_sem_wait(&r->finished);
        r->busy = false;
    }
}

bool cl_reader_collect(CLReader *r, CLPicture *picture)
{
    uint8_t *spent = picture->samples;

    picture->samples = r->picture.samples;
    r->picture.samples = spent;
    return r->intact;
}
