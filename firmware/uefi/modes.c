/*
 * The modes on offer: the BIOS's of 32 bpp, and the monitor's preferred one
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "gop.h"
#include "common/modes.h"
#include "common/timings.h"

#define WIDTH_UNIT 8
#define MIN_WIDTH  640
#define MIN_HEIGHT 400

/* The specification's choice for a monitor that does not say */
#define DEFAULT_WIDTH  800
#define DEFAULT_HEIGHT 600

#define EDID_FIRST_TIMING     54
#define EDID_CLOCK_HZ         10000
#define EDID_INTERLACED       0x80
#define EDID_VSYNC_POSITIVE   0x04
#define EDID_HSYNC_POSITIVE   0x02

/* Those of VESA's reduced blanking, in pixels, lines and parts in 1000 */
#define REDUCED_HFRONT        48
#define REDUCED_HSYNC         32
#define REDUCED_HBLANK        160
#define REDUCED_VFRONT        3
#define REDUCED_VSYNC         4
#define REDUCED_VBLANK_SHARE  29
#define REDUCED_HZ            60
#define SLOWEST_HZ            50

/* Each member named _high has the upper bits of those before it. */
typedef struct DetailedTiming {
    u16 clock;
    u8 width, hblank, horizontal_high;
    u8 height, vblank, vertical_high;
    u8 hfront, hsync, vfront_vsync, syncs_high;
    u8 millimetres[3], borders[2];
    u8 flags;
} DetailedTiming;

static bool fits(const Mode *mode)
{
    return mode->pitch <= ENGINE_MAX_PITCH &&
           mode->pitch * mode->height <= card.memory_bytes;
}

static u32 pixels(const Mode *mode)
{
    return mode->width * mode->height;
}

/* Moves the modes from @to on up one place, as far as @gap. */
static void put_at(ModeList *list, u32 to, u32 gap, TimedMode timed)
{
    for (; gap > to; gap--) {
        list->modes[gap] = list->modes[gap - 1];
    }
    list->modes[to] = timed;
}

static void add_by_size(ModeList *list, const TimedMode *timed)
{
    u32 at = list->count;

    while (at && pixels(&list->modes[at - 1].mode) > pixels(&timed->mode)) {
        at--;
    }
    if (list->count < MAX_MODES) {
        put_at(list, at, list->count++, *timed);
    }
}

static void add_listed_modes(ModeList *list)
{
    ListedMode listed;

    for (u32 i = 0; modes_get(i, &listed); i++) {
        TimedMode timed = { listed.mode };

        if (timed.mode.depth == DEPTH && fits(&timed.mode) &&
            timing_choose(&timed.mode, DEFAULT_MONITOR, &timed.timing)) {
            add_by_size(list, &timed);
        }
    }
}

static const DetailedTiming *find_preferred(const EFI_EDID_ACTIVE_PROTOCOL *e)
{
    const DetailedTiming *d;
    u8 sum = 0;

    if (e->SizeOfEdid < EDID_BLOCK_BYTES) {
        return NULL;
    }
    for (int i = 0; i < EDID_BLOCK_BYTES; i++) {
        sum += e->Edid[i];
    }
    d = (const DetailedTiming *)(e->Edid + EDID_FIRST_TIMING);
    return sum || !d->clock || d->flags & EDID_INTERLACED ? NULL : d;
}

static TimedMode decode(const DetailedTiming *d)
{
    u32 width = d->width | move_bits(d->horizontal_high, 4, 4, 8);
    u32 height = d->height | move_bits(d->vertical_high, 4, 4, 8);
    u32 shown = width - width % WIDTH_UNIT;
    Timing t = {
        .clock_hz = d->clock * EDID_CLOCK_HZ,
        .hsync_start = width + (d->hfront | move_bits(d->syncs_high, 6, 2, 8)),
        .htotal = width + (d->hblank | move_bits(d->horizontal_high, 0, 4, 8)),
        .vsync_start = height + (move_bits(d->vfront_vsync, 4, 4, 0) |
                                 move_bits(d->syncs_high, 2, 2, 4)),
        .vtotal = height + (d->vblank | move_bits(d->vertical_high, 0, 4, 8)),
        .flags = (d->flags & EDID_HSYNC_POSITIVE ? 0 : TIMING_HSYNC_NEGATIVE) |
                 (d->flags & EDID_VSYNC_POSITIVE ? 0 : TIMING_VSYNC_NEGATIVE),
    };

    t.hsync_end = t.hsync_start +
                  (d->hsync | move_bits(d->syncs_high, 4, 2, 8));
    t.vsync_end = t.vsync_start + (move_bits(d->vfront_vsync, 0, 4, 0) |
                                   move_bits(d->syncs_high, 0, 2, 4));
    return (TimedMode) {
        { shown, height, ALIGN(shown * PIXEL_BYTES, ENGINE_PITCH_UNIT), DEPTH },
        t,
    };
}

/* For a monitor whose own timing is beyond the chip */
static bool reduce_blanking(const Mode *mode, Timing *t)
{
    *t = (Timing) {
        .hsync_start = mode->width + REDUCED_HFRONT,
        .hsync_end = mode->width + REDUCED_HFRONT + REDUCED_HSYNC,
        .htotal = mode->width + REDUCED_HBLANK,
        .vsync_start = mode->height + REDUCED_VFRONT,
        .vsync_end = mode->height + REDUCED_VFRONT + REDUCED_VSYNC,
        .vtotal = mode->height + mode->height * REDUCED_VBLANK_SHARE / 1000,
        .flags = TIMING_VSYNC_NEGATIVE,
    };
    t->clock_hz = display_nearest_clock(mode,
                                        t->htotal * t->vtotal * REDUCED_HZ);
    return t->clock_hz / t->htotal / t->vtotal >= SLOWEST_HZ &&
           display_can_show(mode, t);
}

static void add_preferred_mode(ModeList *list, TimedMode *preferred)
{
    const Mode *mode = &preferred->mode;

    for (u32 i = 0; i < list->count; i++) {
        if (list->modes[i].mode.width == mode->width &&
            list->modes[i].mode.height == mode->height) {
            return;
        }
    }
    if (mode->width >= MIN_WIDTH && mode->height >= MIN_HEIGHT && fits(mode) &&
        (display_can_show(mode, &preferred->timing) ||
         reduce_blanking(mode, &preferred->timing))) {
        add_by_size(list, preferred);
    }
}

/* The largest mode within @limit goes first, if there is any. */
static void put_best_first(ModeList *list, const Mode *limit)
{
    u32 best = 0;

    for (u32 i = 0; i < list->count; i++) {
        if (list->modes[i].mode.width <= limit->width &&
            list->modes[i].mode.height <= limit->height) {
            best = i;
        }
    }
    put_at(list, 0, best, list->modes[best]);
}

void list_modes(ModeList *list, const EFI_EDID_ACTIVE_PROTOCOL *edid)
{
    const DetailedTiming *detailed = find_preferred(edid);
    TimedMode preferred = { .mode = { DEFAULT_WIDTH, DEFAULT_HEIGHT } };

    list->count = 0;
    add_listed_modes(list);
    if (detailed) {
        preferred = decode(detailed);
        add_preferred_mode(list, &preferred);
    }
    put_best_first(list, &preferred.mode);
}
