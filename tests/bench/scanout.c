/*
 * Benchmark: the display's update
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/timer.h"
#include "qemu/units.h"
#include "../qtest/laguna/manual.h"
#include "bench.h"
#include <libyuv/convert_argb.h>
#include <libyuv/scale_argb.h>

#define WIDTH   1280
#define HEIGHT  1024
#define OUTPUT  (WIDTH * HEIGHT * sizeof(uint32_t))
#define WRITTEN (256 * KiB)

#define REDRAW(screen)                                                  \
    static void screen##_touch(void)                                    \
    {                                                                   \
        screen_touch_all(&screen);                                      \
    }                                                                   \
    static void screen##_update(void)                                   \
    {                                                                   \
        screen_refresh(&screen);                                        \
    }                                                                   \
    static const Work screen##_redraw = { screen##_touch, screen##_update }

REDRAW(laguna);
REDRAW(std_vga);
REDRAW(cirrus);
REDRAW(gd5446);

/* A wrong set-up would otherwise be timed as if it were the work. */
static void check_surface(const Screen *screen, bool shared)
{
    DisplaySurface *surface;

    screen_refresh(screen);
    surface = qemu_console_surface(screen->console);
    g_assert_cmpint(surface_width(surface), ==, WIDTH);
    g_assert_cmpint(surface_height(surface), ==, HEIGHT);
    g_assert_cmpint(surface_is_allocated(surface), ==, !shared);
}

static void compare_plain(const char *what, unsigned bpp, double target)
{
    laguna_set_mode(&laguna, WIDTH, HEIGHT, bpp);
    std_vga_set_mode(WIDTH, HEIGHT, bpp);
    check_surface(&laguna, bpp > 8);
    check_surface(&std_vga, bpp > 8);
    compare(what, laguna_redraw, "VGA", std_vga_redraw, target, OUTPUT);
}

static Work in_cpu_time(Work work)
{
    work.clock = cpu_time_ns;
    return work;
}

static void libyuv_convert(void)
{
    static uint32_t output[WIDTH * HEIGHT] QEMU_ALIGNED(64);

    UYVYToARGB(std_vga.bytes, 2 * WIDTH, (uint8_t *)output, 4 * WIDTH, WIDTH,
               HEIGHT);
}

static void compare_yuv(const char *what, uint16_t test, double target)
{
    screen_write(&laguna, FORMAT, 2, GRAPHICS(16, YUV422));
    screen_write(&laguna, MISC_TEST, 2, test);
    check_surface(&laguna, false);
    compare(what, in_cpu_time(laguna_redraw), "libyuv",
            in_cpu_time((Work) { .run = libyuv_convert }), target, OUTPUT);
}

static void move_cursor(void)
{
    static unsigned step;

    screen_write(&laguna, CURSOR_X, 4, 0x00010001 * (300 + ++step % 2 * 5));
    machine_step(100 * SCALE_MS);
}

static void change_line(void)
{
    static uint8_t line[2 * WIDTH];

    cpu_physical_memory_write(laguna.memory + 700 * sizeof(line), line,
                              sizeof(line));
}

static void write_pixels(const Screen *screen)
{
    for (unsigned i = 0; i < WRITTEN; i += 4) {
        bus_write(screen->memory + i, 4, i * 0x9e3779b1);
    }
}

static void laguna_write(void)
{
    write_pixels(&laguna);
}

static void std_vga_write(void)
{
    write_pixels(&std_vga);
}

static void bench_with_cursor(void)
{
    laguna_set_mode(&laguna, WIDTH, HEIGHT, 16);
    cirrus_set_mode(&cirrus, WIDTH, HEIGHT, 16);
    screen_write(&laguna, CURSOR_ADDRESS, 2, 3 * MiB >> 8);
    screen_write(&laguna, MISC_CONTROL, 2, CURSOR_ON);
    cirrus_show_cursor(&cirrus, true);
    move_cursor();
    check_surface(&laguna, false);
    check_surface(&cirrus, false);

    compare("Full redraw, 16 bpp with the cursor on", laguna_redraw,
            "cirrus-vga", cirrus_redraw, 0.5, OUTPUT);
    compare("Cursor move", (Work) { move_cursor, laguna_update }, "full redraw",
            laguna_redraw, 0.03, 0);
    compare("One changed line", (Work) { change_line, laguna_update },
            "full redraw", laguna_redraw, 0.03, 0);
    screen_write(&laguna, MISC_CONTROL, 2, 0);
    cirrus_show_cursor(&cirrus, false);
}

static void compare_unchanged(const char *what, unsigned bpp)
{
    laguna_set_mode(&laguna, WIDTH, HEIGHT, bpp);
    std_vga_set_mode(WIDTH, HEIGHT, bpp);
    compare(what, (Work) { .run = laguna_update }, "VGA",
            (Work) { .run = std_vga_update }, 1.0, 0);
}

void bench_scanout(void)
{
    compare_plain("Full redraw, 8 bpp", 8, 0.7);
    compare_plain("Full redraw, 16 bpp", 16, 1.05);
    compare_plain("Full redraw, 32 bpp", 32, 1.05);
    bench_with_cursor();
    compare_yuv("YUV 4:2:2, interpolation bypassed", NO_INTERPOLATION, 1.0);
    compare_yuv("YUV 4:2:2, interpolated", 0, 1.0);
    compare_unchanged("Unchanged frame, 8 bpp", 8);
    compare_unchanged("Unchanged frame, 32 bpp", 32);
    compare("Dword writes to 256 KB, tiled", (Work) { .run = laguna_write },
            "VGA", (Work) { .run = std_vga_write }, 1.05, 0);
}

static void compare_gd5446(unsigned bpp, bool cursor)
{
    g_autofree char *what = g_strdup_printf("GD5446: full redraw, %u bpp%s",
                                            bpp, cursor ? ", cursor on" : "");
    const Screen *screens[] = { &gd5446, &cirrus };

    for (size_t i = 0; i < ARRAY_SIZE(screens); i++) {
        cirrus_set_mode(screens[i], WIDTH, HEIGHT, bpp);
        cirrus_show_cursor(screens[i], cursor);
        check_surface(screens[i], bpp > 8 && !cursor);
    }
    compare(what, gd5446_redraw, "cirrus-vga", cirrus_redraw, 1.0, OUTPUT);
}

#define ZOOMED_WIDTH  1024
#define ZOOMED_HEIGHT 768

static void libyuv_zoom(void)
{
    enum { W = ZOOMED_WIDTH / 2, H = ZOOMED_HEIGHT / 2 };
    static uint8_t small[H][4 * W] QEMU_ALIGNED(64);
    static uint8_t zoomed[ZOOMED_HEIGHT][4 * ZOOMED_WIDTH] QEMU_ALIGNED(64);

    UYVYToARGB(std_vga.bytes, 2 * W, small[0], sizeof(small[0]), W, H);
    ARGBScale(small[0], sizeof(small[0]), W, H, zoomed[0], sizeof(zoomed[0]),
              ZOOMED_WIDTH, ZOOMED_HEIGHT, kFilterBilinear);
}

/* The video fills the screen, so that both sides make the same pixels. */
static void compare_zoomed_video(void)
{
    DisplaySurface *surface;

    cirrus_set_mode(&gd5446, ZOOMED_WIDTH, ZOOMED_HEIGHT, 16);
    gd5446_show_video(true);
    screen_refresh(&gd5446);
    surface = qemu_console_surface(gd5446.console);
    g_assert_cmpint(surface_width(surface), ==, ZOOMED_WIDTH);
    g_assert(surface_is_allocated(surface));
    compare("GD5446: YUV zoomed twice to 1024x768", in_cpu_time(gd5446_redraw),
            "libyuv", in_cpu_time((Work) { .run = libyuv_zoom }), 1.25,
            ZOOMED_WIDTH * ZOOMED_HEIGHT * sizeof(uint32_t));
    gd5446_show_video(false);
}

void bench_gd5446_scanout(void)
{
    compare_gd5446(8, false);
    compare("GD5446: unchanged frame, 8 bpp", (Work) { .run = gd5446_update },
            "cirrus-vga", (Work) { .run = cirrus_update }, 1.0, 0);
    compare_gd5446(16, true);
    compare_gd5446(16, false);
    compare_zoomed_video();
}

void bench_cost_per_pixel(void)
{
    static const unsigned sizes[][2] = {
        { 640, 480 }, { 800, 600 }, { 1024, 768 }, { 1280, 1024 },
        { 1600, 1200 },
    };
    static const struct {
        const char *name;
        unsigned bpp;
        uint16_t format;
    } formats[] = {
        { "8 bpp", 8, 0 },
        { "16 bpp, cursor on", 16, GRAPHICS(16, RGB) },
        { "YUV 4:2:2", 16, GRAPHICS(16, YUV422) },
    };

    printf("\n%-30s", "Full redraw, ns per pixel");
    for (size_t s = 0; s < ARRAY_SIZE(sizes); s++) {
        printf(" %5ux%-4u", sizes[s][0], sizes[s][1]);
    }
    screen_write(&laguna, MISC_CONTROL, 2, CURSOR_ON);
    for (size_t f = 0; f < ARRAY_SIZE(formats); f++) {
        printf("\n%-30s", formats[f].name);
        for (size_t s = 0; s < ARRAY_SIZE(sizes); s++) {
            laguna_set_mode(&laguna, sizes[s][0], sizes[s][1], formats[f].bpp);
            screen_write(&laguna, FORMAT, 2, formats[f].format);
            printf(" %10.3f",
                   median_ns(laguna_redraw) / (sizes[s][0] * sizes[s][1]));
        }
    }
    printf("\n");
    screen_write(&laguna, MISC_CONTROL, 2, 0);
}
