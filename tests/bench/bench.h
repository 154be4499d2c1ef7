/*
 * The benchmark: our work and a peer's, timed in turn in one process
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_BENCH_BENCH_H
#define LAGUNA_BENCH_BENCH_H

#include "../laguna/machine.h"

typedef void Step(void);

/* Only @run is timed. */
typedef struct Work {
    Step *prepare;
    Step *run;
    int64_t (*clock)(void); /* in nanoseconds; the wall's, if it is NULL */
} Work;

/*
 * Print a row of the table. The target is the largest ratio that passes, or 0
 * for a row that is only for information. A memcpy of @output_bytes is timed
 * beside the two, if that is not 0. Returns our median in nanoseconds.
 */
double compare(const char *what, Work ours, const char *peer_name, Work peer,
               double target, size_t output_bytes);

double median_ns(Work work);

/* Of all our threads. Other processes cannot lengthen it, but it is slow. */
int64_t cpu_time_ns(void);

typedef struct Screen {
    PCIDevice *pci;
    QemuConsole *console;
    hwaddr registers;
    hwaddr memory;
    MemoryRegion *ram;
    uint8_t *bytes;
} Screen;

extern Screen laguna, std_vga, cirrus, gd5446;

/* cards.c: small drivers */
void screen_open(Screen *screen, const char *id, unsigned register_bar,
                 unsigned memory_bar);
void screen_write(const Screen *screen, unsigned offset, unsigned size,
                  uint32_t value);
void screen_touch_all(const Screen *screen);
void screen_refresh(const Screen *screen);

void laguna_set_mode(const Screen *screen, unsigned width, unsigned height,
                     unsigned bpp);
void std_vga_set_mode(unsigned width, unsigned height, unsigned bpp);
void cirrus_set_mode(const Screen *screen, unsigned width, unsigned height,
                     unsigned bpp);
void cirrus_show_cursor(const Screen *screen, bool on);

/* YUV zoomed to twice its size over the top left 1024x768, at 16 bpp */
void gd5446_show_video(bool on);

void bench_scanout(void);
void bench_cost_per_pixel(void);
void bench_pixman(void);
void bench_vga_refresh(void);
void bench_blits(void);
void bench_gd5446_scanout(void);
void bench_gd5446_blits(void);

/* capture.c: the options for its cards, whose clips it writes in @folder */
char *capture_options(const char *folder);
void bench_capture(void);

#endif
