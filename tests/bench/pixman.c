/*
 * Benchmark: converting RGB with pixman, as a host with no kernels of ours does
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "hw/display/laguna/core/kernels.h"
#include "bench.h"

#define WIDTH  1280
#define HEIGHT 1024

static uint32_t output[HEIGHT][WIDTH] QEMU_ALIGNED(64);
static CLConvertFn *by_pixman, *by_loops;
static unsigned pixel_bytes;

static void convert_screen(CLConvertFn *convert)
{
    for (unsigned y = 0; y < HEIGHT; y++) {
        convert(output[y], laguna.bytes + y * WIDTH * pixel_bytes, WIDTH);
    }
}

static void run_pixman(void)
{
    convert_screen(by_pixman);
}

static void run_loops(void)
{
    convert_screen(by_loops);
}

#define COMPARE_FORMAT(what, kernel, bytes) do {                        \
    by_pixman = cl_kernels_pixman.kernel;                               \
    by_loops = cl_kernels_portable.kernel;                              \
    pixel_bytes = bytes;                                                \
    compare("Pixman: " what, (Work) { .run = run_pixman }, "plain loop", \
            (Work) { .run = run_loops }, 0, sizeof(output));            \
} while (0)

void bench_pixman(void)
{
    COMPARE_FORMAT("RGB 5:5:5", rgb555, 2);
    COMPARE_FORMAT("RGB 5:6:5", rgb565, 2);
    COMPARE_FORMAT("RGB 24 bpp", rgb888, 3);
    COMPARE_FORMAT("RGB 32 bpp", xrgb8888, 4);
}
