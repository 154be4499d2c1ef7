/*
 * From a monitor timing to the clock synthesizer and the CRTC
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "laguna-internal.h"

#define REFERENCE_HZ     14318182
#define MIN_CLOCK_HZ     10000000
#define HALVE_BELOW_HZ   50000000
#define DOUBLE_ABOVE_HZ  135000000
#define MAX_CLOCK_FACTOR 127
#define MODE_VCLK        3

#define CHARACTER   8
#define HTOTAL_BIAS 5
#define VTOTAL_BIAS 2
#define MAX_HTOTAL  (512 * CHARACTER)
#define MAX_VTOTAL  2048
#define MAX_HSYNC   (31 * CHARACTER)
#define MAX_VSYNC   15

static u32 max_clock_hz(struct vgamode_s *vmode_g)
{
    return laguna_max_clock_hz(laguna_pixel_bytes(vmode_g));
}

static u32 distance(u32 a, u32 b)
{
    return a > b ? a - b : b - a;
}

/*
 * The nearest clock that the mode can take. As the manual advises, low clocks
 * use the post-scaler, and high ones at 8 bpp the DAC's doubler.
 */
void laguna_find_clock(struct vgamode_s *vmode_g, u32 hz, Clock *clock)
{
    u32 limit = max_clock_hz(vmode_g);
    int halved, doubled;

    hz = hz > limit ? limit : hz < MIN_CLOCK_HZ ? MIN_CLOCK_HZ : hz;
    halved = hz < HALVE_BELOW_HZ;
    doubled = hz > DOUBLE_ABOVE_HZ && GET_GLOBAL(vmode_g->depth) == 8;
    *clock = (Clock) { .doubled = doubled };

    for (u32 d = 1; d <= MAX_CLOCK_FACTOR; d++) {
        u32 step = (REFERENCE_HZ << doubled) / (d << halved);
        u32 n = (hz + step / 2) / step;

        if (n <= MAX_CLOCK_FACTOR && n * step <= limit &&
            distance(n * step, hz) <= distance(clock->hz, hz)) {
            clock->hz = n * step;
            clock->numerator = n;
            clock->denominator = d << 1 | halved;
        }
    }
}

int laguna_timing_is_possible(struct vgamode_s *vmode_g, const Timing *t)
{
    u16 width = GET_GLOBAL(vmode_g->width);
    u16 height = GET_GLOBAL(vmode_g->height);

    return t->clock_hz >= MIN_CLOCK_HZ &&
           t->clock_hz <= max_clock_hz(vmode_g) &&
           width <= t->hsync_start &&
           t->hsync_start + CHARACTER <= t->hsync_end &&
           t->hsync_end <= t->hsync_start + MAX_HSYNC &&
           t->hsync_end <= t->htotal && t->htotal <= MAX_HTOTAL &&
           height <= t->vsync_start && t->vsync_start < t->vsync_end &&
           t->vsync_end <= t->vsync_start + MAX_VSYNC &&
           t->vsync_end <= t->vtotal && t->vtotal <= MAX_VTOTAL;
}

static void timing_write(u8 index, u8 value)
{
    stdvga_crtc_write(CR_PORT, index, value);
}

/* There is no border: blanking lasts from the display's end to the total. */
static void set_horizontal(u32 width, const Timing *t)
{
    u32 total = t->htotal / CHARACTER - HTOTAL_BIAS;
    u32 last = width / CHARACTER - 1;
    u32 blank_end = t->htotal / CHARACTER - 1;
    u32 sync = t->hsync_start / CHARACTER;

    timing_write(CR_HTOTAL, total);
    timing_write(CR_HDISPLAY, last);
    timing_write(CR_HBLANK_START, last);
    timing_write(CR_HBLANK_END,
                 CR_HBLANK_END_NO_PEN | move_bits(blank_end, 0, 5, 0));
    timing_write(CR_HSYNC_START, sync);
    timing_write(CR_HSYNC_END, move_bits(blank_end, 5, 1, 7) |
                 move_bits(t->hsync_end / CHARACTER, 0, 5, 0));
    timing_write(CR_MISC, CR_MISC_LATCH_START | move_bits(blank_end, 6, 2, 4));
    timing_write(CR_TIMING_OVERFLOW,
                 move_bits(total, 8, 1, 7) | move_bits(last, 8, 1, 6) |
                 move_bits(last, 8, 1, 5) | move_bits(sync, 8, 1, 4));
}

/* This adds its bits to two registers that set_horizontal() has written. */
static void set_vertical(u32 height, const Timing *t)
{
    u32 total = t->vtotal - VTOTAL_BIAS;
    u32 last = height - 1;
    u32 blank_end = t->vtotal - 1;
    u32 sync = t->vsync_start;

    timing_write(CR_VTOTAL, total);
    timing_write(CR_VDISPLAY, last);
    timing_write(CR_VBLANK_START, last);
    timing_write(CR_VBLANK_END, blank_end);
    timing_write(CR_VSYNC_START, sync);
    timing_write(CR_OVERFLOW, CR_OVERFLOW_COMPARE_8 |
                 move_bits(total, 8, 1, 0) | move_bits(total, 9, 1, 5) |
                 move_bits(last, 8, 1, 1) | move_bits(last, 9, 1, 6) |
                 move_bits(sync, 8, 1, 2) | move_bits(sync, 9, 1, 7) |
                 move_bits(last, 8, 1, 3));
    timing_write(CR_MAX_SCAN, CR_MAX_SCAN_COMPARE_9 | move_bits(last, 9, 1, 5));
    stdvga_crtc_mask(CR_PORT, CR_MISC, 0, move_bits(blank_end, 8, 2, 6));
    stdvga_crtc_mask(CR_PORT, CR_TIMING_OVERFLOW, 0,
                     move_bits(total, 10, 1, 3) | move_bits(last, 10, 1, 2) |
                     move_bits(last, 10, 1, 1) | move_bits(sync, 10, 1, 0));
}

static void set_clock(struct vgamode_s *vmode_g, const Timing *t)
{
    Clock clock;

    laguna_find_clock(vmode_g, t->clock_hz, &clock);
    stdvga_sequ_write(SR_NUMERATOR(MODE_VCLK), clock.numerator);
    stdvga_sequ_write(SR_DENOMINATOR(MODE_VCLK), clock.denominator);
    stdvga_misc_mask(MISC_HSYNC_NEGATIVE | MISC_VSYNC_NEGATIVE,
                     MISC_VCLK3 | t->polarity);
    laguna_change_format(FORMAT_DOUBLE_CLOCK,
                         clock.doubled ? FORMAT_DOUBLE_CLOCK : 0);
}

void laguna_set_timing(struct vgamode_s *vmode_g, const Timing *timing)
{
    u8 clocking = laguna_screen_off();

    /* This comes first, since it also unlocks CR0 to CR7. */
    timing_write(CR_VSYNC_END,
                 CR_VSYNC_END_NO_IRQ | move_bits(timing->vsync_end, 0, 4, 0));
    set_horizontal(GET_GLOBAL(vmode_g->width), timing);
    set_vertical(GET_GLOBAL(vmode_g->height), timing);
    set_clock(vmode_g, timing);
    laguna_screen_back(clocking);
}
