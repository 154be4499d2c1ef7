/*
 * grab DEVICE METHOD COUNT: capture, and print a line for each buffer or event
 *
 * METHOD is mmap, export, dmabuf, userptr or read. With a COUNT of 0 it goes on
 * until SIGTERM, and keeps the device open until then even if that is removed.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#include <linux/dma-heap.h>
#include <linux/videodev2.h>

#define BUFFERS 4
#define CAPTURE V4L2_BUF_TYPE_VIDEO_CAPTURE

static const char *method;
static int device;
static uint32_t size, memory;
static void *pixels[BUFFERS];
static int dmabufs[BUFFERS];
static sigset_t no_signals;

static void require(bool success, const char *what)
{
    if (!success) {
        printf("failed %s: %s\n", what, strerror(errno));
        exit(1);
    }
}

#define CALL(fd, request, argument) \
    require(!ioctl(fd, request, argument), #request)

static bool by(const char *name)
{
    return !strcmp(method, name);
}

/* The sum of the running sums of the words, so that their order counts */
static uint64_t checksum(const uint64_t *words, uint32_t bytes)
{
    uint64_t sum = 0, total = 0;

    for (uint32_t i = 0; i < bytes / sizeof(*words); i++) {
        sum += words[i];
        total += sum;
    }
    return total;
}

static void *map(int fd, off_t offset)
{
    void *address = mmap(NULL, size, PROT_READ | PROT_WRITE,
                         fd < 0 ? MAP_PRIVATE | MAP_ANONYMOUS : MAP_SHARED,
                         fd, offset);

    require(address != MAP_FAILED, "mmap");
    return address;
}

static struct v4l2_buffer describe(unsigned index)
{
    struct v4l2_buffer buffer = {
        .index = index, .type = CAPTURE, .memory = memory, .length = size,
    };

    if (memory == V4L2_MEMORY_DMABUF) {
        buffer.m.fd = dmabufs[index];
    } else if (memory == V4L2_MEMORY_USERPTR) {
        buffer.m.userptr = (uintptr_t)pixels[index];
    }
    return buffer;
}

static void *allocate(unsigned index)
{
    struct v4l2_buffer buffer = describe(index);
    struct v4l2_exportbuffer exported = {
        .type = CAPTURE, .index = index, .flags = O_RDWR,
    };
    struct dma_heap_allocation_data heap = { .len = size, .fd_flags = O_RDWR };

    if (by("mmap")) {
        CALL(device, VIDIOC_QUERYBUF, &buffer);
        return map(device, buffer.m.offset);
    }
    if (by("export")) {
        CALL(device, VIDIOC_EXPBUF, &exported);
        return map(exported.fd, 0);
    }
    if (by("dmabuf")) {
        CALL(open("/dev/dma_heap/system", O_RDONLY), DMA_HEAP_IOCTL_ALLOC,
             &heap);
        dmabufs[index] = heap.fd;
        return map(heap.fd, 0);
    }
    return map(-1, 0);
}

static void start(void)
{
    struct v4l2_requestbuffers request = {
        .count = BUFFERS, .type = CAPTURE, .memory = memory,
    };

    CALL(device, VIDIOC_REQBUFS, &request);
    for (unsigned i = 0; i < BUFFERS; i++) {
        struct v4l2_buffer buffer;

        pixels[i] = allocate(i);
        buffer = describe(i);
        CALL(device, VIDIOC_QBUF, &buffer);
    }
    CALL(device, VIDIOC_STREAMON, &request.type);
    puts("started");
}

static bool take_event(void)
{
    struct v4l2_event event;
    struct v4l2_input input = { 0 };

    if (ioctl(device, VIDIOC_DQEVENT, &event) ||
        ioctl(device, VIDIOC_ENUMINPUT, &input)) {
        return false;
    }
    puts(input.status & V4L2_IN_ST_NO_SIGNAL ? "lost" : "found");
    return true;
}

/* The sequence number, field, timestamp, time of arrival and checksum */
static bool take_buffer(void)
{
    struct v4l2_buffer buffer = describe(0);
    struct timespec now;

    if (ioctl(device, VIDIOC_DQBUF, &buffer)) {
        return false;
    }
    clock_gettime(CLOCK_MONOTONIC, &now);
    require(!(buffer.flags & V4L2_BUF_FLAG_ERROR), "a buffer");
    printf("buffer %u %u %ld.%06ld %ld.%09ld %lu\n", buffer.sequence,
           buffer.field, buffer.timestamp.tv_sec, buffer.timestamp.tv_usec,
           now.tv_sec, now.tv_nsec,
           checksum(pixels[buffer.index], buffer.bytesused));
    buffer = describe(buffer.index);
    return !ioctl(device, VIDIOC_QBUF, &buffer);
}

static void stream(unsigned count)
{
    struct v4l2_event_subscription changes = {
        .type = V4L2_EVENT_SOURCE_CHANGE,
    };
    struct pollfd waiting = { .fd = device, .events = POLLIN | POLLPRI };
    unsigned taken = 0;

    CALL(device, VIDIOC_SUBSCRIBE_EVENT, &changes);
    start();
    while ((!count || taken < count) &&
           ppoll(&waiting, 1, NULL, &no_signals) > 0) {
        bool is_event = waiting.revents & POLLPRI;

        if (!(is_event ? take_event() : take_buffer())) {
            require(errno == ENODEV, "streaming");
            puts("removed");
            sigsuspend(&no_signals);
            printf("mapped %lu\n", checksum(pixels[0], size));
            return;
        }
        taken += !is_event;
    }
    CALL(device, VIDIOC_STREAMOFF, &(int) { CAPTURE });
}

/* It has no numbers or times. */
static void read_frames(unsigned count)
{
    void *frame = map(-1, 0);

    for (unsigned i = 0; i < count; i++) {
        require(read(device, frame, size) == size, "read");
        printf("buffer %u 0 0 0 %lu\n", i, checksum(frame, size));
    }
}

static void interrupt(int number)
{
    (void)number;
}

int main(int argc, char **argv)
{
    struct v4l2_format format = { .type = CAPTURE };
    sigset_t term;

    require(argc == 4, "usage: grab DEVICE METHOD COUNT");
    method = argv[2];
    memory = by("dmabuf") ? V4L2_MEMORY_DMABUF :
             by("userptr") ? V4L2_MEMORY_USERPTR : V4L2_MEMORY_MMAP;
    setlinebuf(stdout);
    sigaction(SIGTERM, &(struct sigaction) { .sa_handler = interrupt }, NULL);
    sigemptyset(&term);
    sigaddset(&term, SIGTERM);
    sigprocmask(SIG_BLOCK, &term, &no_signals);

    device = open(argv[1], O_RDWR);
    require(device >= 0, argv[1]);
    CALL(device, VIDIOC_G_FMT, &format);
    size = format.fmt.pix.sizeimage;
    if (by("read")) {
        read_frames(atoi(argv[3]));
    } else {
        stream(atoi(argv[3]));
    }
    return 0;
}
