/*
 * Benchmark: converting RGB with pixman, as a host with no kernels of ours does
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "hw/display/laguna/core/pixman-row.h"
#include "bench.h"

#define WIDTH  1280
#define HEIGHT 1024

static uint32_t output[HEIGHT][WIDTH] QEMU_ALIGNED(64);
static pixman_format_code_t format;
static CLConvertFn *plain;

static const uint8_t *line(unsigned y)
{
    return laguna.bytes + y * WIDTH * PIXMAN_FORMAT_BPP(format) / 8;
}

static void run_pixman(void)
{
    for (unsigned y = 0; y < HEIGHT; y++) {
        cl_pixman_convert(output[y], line(y), WIDTH, format, plain);
    }
}

static void run_plain(void)
{
    for (unsigned y = 0; y < HEIGHT; y++) {
        plain(output[y], line(y), WIDTH);
    }
}

static void compare_format(const char *what, pixman_format_code_t code,
                           CLConvertFn *loop)
{
    format = code;
    plain = loop;
    compare(what, (Work) { .run = run_pixman }, "plain loop",
            (Work) { .run = run_plain }, 0, sizeof(output));
}

void bench_pixman(void)
{
    const CLKernels *k = &cl_kernels_portable;

    compare_format("Pixman: RGB 5:6:5", PIXMAN_r5g6b5, k->rgb565);
    compare_format("Pixman: RGB 32 bpp", PIXMAN_x8r8g8b8, k->xrgb8888);
    compare_format("Pixman, not used: RGB 5:5:5", PIXMAN_x1r5g5b5, k->rgb555);
    compare_format("Pixman, not used: RGB 24 bpp", PIXMAN_r8g8b8, k->rgb888);
}
