/*
 * Benchmark: capturing a 720x480 4:2:2 frame
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/timer.h"
#include "../qtest/laguna/manual.h"
#include "bench.h"
#include <libyuv/planar_functions.h>

#define WIDTH  720
#define HEIGHT 480
#define PIXELS (WIDTH * HEIGHT)
#define PITCH  2048
#define RATE   25

static uint8_t planes[2 * PIXELS];
static Screen still, moving;

static char *write_clip(const char *folder, const char *id, unsigned frames)
{
    g_autofree char *path = g_strdup_printf("%s/%s.y4m", folder, id);
    g_autofree char *quoted = g_shell_quote(path);
    FILE *clip = fopen(path, "wb");

    g_assert(clip);
    fprintf(clip, "YUV4MPEG2 W%d H%d F%d:1 Ip C422\n", WIDTH, HEIGHT, RATE);
    while (frames--) {
        fputs("FRAME\n", clip);
        fwrite(planes, sizeof(planes), 1, clip);
    }
    fclose(clip);
    return g_strdup_printf("-device laguna,id=%s,vga=off,video-file=%s ", id,
                           quoted);
}

char *capture_options(const char *folder)
{
    g_autofree char *one = NULL, *two = NULL;

    for (size_t i = 0; i < sizeof(planes); i++) {
        planes[i] = i * 0x9e3779b1 >> 24;
    }
    one = write_clip(folder, "still", 1);
    two = write_clip(folder, "moving", 2);
    return g_strconcat(one, two, NULL);
}

static void next_frame(void)
{
    machine_step(NANOSECONDS_PER_SECOND / RATE);
}

static void libyuv_pack(void)
{
    I422ToUYVY(planes, WIDTH, planes + PIXELS, WIDTH / 2,
               planes + PIXELS * 3 / 2, WIDTH / 2, std_vga.bytes, PITCH, WIDTH,
               HEIGHT);
}

static void compare_capture(const char *what, Screen *screen, const char *id,
                            double target)
{
    screen_open(screen, id, 0, 1);
    laguna_set_mode(screen, PITCH / 2, 768, 16);
    screen_write(screen, CAPTURE_X_STOP, 2, WIDTH);
    screen_write(screen, CAPTURE_Y_STOP, 2, HEIGHT);
    screen_write(screen, VPORT_MODE, 4,
                 VPORT_RISING | VPORT_WIDE | VPORT_ENABLE | VPORT_EVEN);
    compare(what, (Work) { .run = next_frame }, "libyuv",
            (Work) { .run = libyuv_pack }, target, 2 * PIXELS);
    screen_write(screen, VPORT_MODE, 4, 0);
    for (unsigned y = 0; y < HEIGHT; y++) {
        g_assert_cmpmem(screen->bytes + y * PITCH, 2 * WIDTH,
                        std_vga.bytes + y * PITCH, 2 * WIDTH);
    }
}

void bench_capture(void)
{
    compare_capture("Capture of a 720x480 frame", &still, "still", 1.5);
    compare_capture("The same, with reading it from a file", &moving, "moving",
                    0);
}
