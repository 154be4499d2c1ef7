/*
 * Benchmark: capturing a 720x480 4:2:2 frame
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "qemu/timer.h"
#include "../qtest/laguna/manual.h"
#include "bench.h"
#include <libyuv/planar_functions.h>

#define WIDTH  720
#define HEIGHT 480
#define PIXELS (WIDTH * HEIGHT)
#define PITCH  2048
#define RATE   25

/* 100 MB, which no processor's cache holds */
#define FRAMES      150
#define FRAME_BYTES (2 * PIXELS)

#define HEADER     "YUV4MPEG2 W720 H480 F25:1 Ip C422\n"
#define FRAME_MARK "FRAME\n"

static uint8_t frames[FRAMES][FRAME_BYTES];
static char *moving_path;
static int moving_fd;
static unsigned peer_frame;

static char *write_clip(const char *folder, const char *id, unsigned count)
{
    char *path = g_strdup_printf("%s/%s.y4m", folder, id);
    FILE *clip = fopen(path, "wb");

    g_assert(clip);
    fputs(HEADER, clip);
    for (unsigned i = 0; i < count; i++) {
        fputs(FRAME_MARK, clip);
        g_assert(fwrite(frames[i], FRAME_BYTES, 1, clip) == 1);
    }
    g_assert(!fclose(clip));
    return path;
}

char *capture_options(const char *folder)
{
    g_autofree char *still_path = NULL, *still = NULL, *moving = NULL;

    for (uint32_t i = 0; i < sizeof(frames); i++) {
        frames[i / FRAME_BYTES][i % FRAME_BYTES] = i * 0x9e3779b1 >> 24;
    }
    still_path = write_clip(folder, "still", 1);
    moving_path = write_clip(folder, "moving", FRAMES);
    still = g_shell_quote(still_path);
    moving = g_shell_quote(moving_path);
    return g_strdup_printf("-device laguna,id=still,vga=off,video-file=%s "
                           "-device laguna,id=moving,vga=off,video-file=%s ",
                           still, moving);
}

static void next_frame(void)
{
    machine_step(NANOSECONDS_PER_SECOND / RATE);
}

static void libyuv_pack(const uint8_t *planes)
{
    I422ToUYVY(planes, WIDTH, planes + PIXELS, WIDTH / 2,
               planes + PIXELS * 3 / 2, WIDTH / 2, std_vga.bytes, PITCH, WIDTH,
               HEIGHT);
}

static void libyuv_still(void)
{
    libyuv_pack(frames[0]);
}

static void libyuv_from_memory(void)
{
    libyuv_pack(frames[peer_frame++ % FRAMES]);
}

/* Half the clip away from the card, so that neither reads for the other */
static void libyuv_from_file(void)
{
    static uint8_t planes[FRAME_BYTES];
    unsigned frame = (qemu_clock_get_ms(QEMU_CLOCK_VIRTUAL) * RATE / 1000 +
                      FRAMES / 2 + peer_frame++ % 2) % FRAMES;
    off_t offset = strlen(HEADER FRAME_MARK) +
                   frame * (FRAME_BYTES + strlen(FRAME_MARK));

    g_assert(pread(moving_fd, planes, FRAME_BYTES, offset) == FRAME_BYTES);
    libyuv_pack(planes);
}

/* A wrong set-up would otherwise be timed as if it were the work. */
static void check_last_frame(const Screen *screen, unsigned count)
{
    int64_t ended = qemu_clock_get_ms(QEMU_CLOCK_VIRTUAL) * RATE / 1000;

    libyuv_pack(frames[(ended - 1) % count]);
    for (unsigned y = 0; y < HEIGHT; y++) {
        g_assert_cmpmem(screen->bytes + y * PITCH, 2 * WIDTH,
                        std_vga.bytes + y * PITCH, 2 * WIDTH);
    }
}

/* The time of the thread that reads the file counts too. */
static void compare_capture(const char *what, const char *id, unsigned count,
                            const char *peer_name, Step *peer, double target)
{
    Screen screen;

    screen_open(&screen, id, 0, 1);
    laguna_set_mode(&screen, PITCH / 2, 768, 16);
    screen_write(&screen, CAPTURE_X_STOP, 2, WIDTH);
    screen_write(&screen, CAPTURE_Y_STOP, 2, HEIGHT);
    screen_write(&screen, VPORT_MODE, 4,
                 VPORT_RISING | VPORT_WIDE | VPORT_ENABLE | VPORT_EVEN);
    compare(what, (Work) { .run = next_frame, .clock = cpu_time_ns },
            peer_name, (Work) { .run = peer, .clock = cpu_time_ns }, target,
            FRAME_BYTES);
    screen_write(&screen, VPORT_MODE, 4, 0);
    check_last_frame(&screen, count);
}

void bench_capture(void)
{
    moving_fd = qemu_open(moving_path, O_RDONLY, &error_abort);
    compare_capture("Capture from a file of 150 frames", "moving", FRAMES,
                    "libyuv", libyuv_from_memory, 1.5);
    compare_capture("The same, where the peer reads it too", "moving", FRAMES,
                    "libyuv", libyuv_from_file, 0);
    compare_capture("Capture of a still 720x480 frame", "still", 1, "libyuv",
                    libyuv_still, 0);
    qemu_close(moving_fd);
}
