/*
 * Registers that change on the beam: the frame as bands of lines
 *
 * Before a write changes the picture, the registers as they are get described
 * and kept for the lines that the beam has begun since the last such write.
 * That happens at most once a line, and never in a frame with no such write.
 * Nothing is drawn until the console asks for it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"
#include "scanout-vga.h"

/* One for each line, and one with no lines at each end */
#define MAX_BANDS (CL_MAX_HEIGHT + 2)

/*
 * A mode set, too, changes things back and forth, but not for many frames. The
 * count goes on past that, so that a guest may miss a frame now and then.
 */
#define RACING_BY_HAND 2
#define RACING_BY_CPU  8
#define RACING_AT_MOST 16

/* What is not followed on the beam must not tell two bands apart. */
static void forget_untimed(CLFrame *frame)
{
    frame->marks.cursor = 0;
    frame->picture_serial = 0;
}

static bool changes_again(CLRaster *r, const CLFrame *was, const CLFrame *now)
{
    const uint8_t *a = (const uint8_t *)was, *b = (const uint8_t *)now;
    bool again = false;

    for (size_t i = 0; i < CL_FRAME_WORDS; i++, a += 4, b += 4) {
        bool differs = ldl_he_p(a) != ldl_he_p(b);

        again |= differs & r->changed[i];
        r->changed[i] |= differs;
    }
    return again;
}

static void record(CLCard *card, uint32_t end)
{
    CLRaster *r = &card->raster;
    CLBands *bands = &r->drawing;
    CLBand *new = &bands->band[bands->count];
    CLBand *last = bands->count ? new - 1 : NULL;

    /* A guest that moves the beam back gets no more bands in this frame. */
    if (bands->count == MAX_BANDS || (last && end < last->end)) {
        return;
    }
    cl_scanout_decode(card, &new->frame);
    forget_untimed(&new->frame);
    if (!last) {
        memset(r->changed, 0, sizeof(r->changed));
    } else if (!memcmp(&last->frame, &new->frame, sizeof(new->frame))) {
        last->end = end;
        return;
    } else {
        bands->races = bands->races ||
                       changes_again(r, &last->frame, &new->frame);
    }
    new->end = end;
    bands->count++;
}

static void raster_picture_changes(CLCard *card)
{
    const CLBands *bands = &card->raster.drawing;
    uint32_t lines = MIN(cl_crtc_lines_begun(card), CL_MAX_HEIGHT);

    if (!bands->count || lines > bands->band[bands->count - 1].end) {
        record(card, lines);
    }
    card->raster.next_line = cl_crtc_time_of_lines(card, lines + 1);
}

/* This comes before the frame's end has latched anything. */
static void raster_advance(CLCard *card)
{
    CLRaster *r = &card->raster;
    CLBands finished;

    if (card->now < card->crtc.frame_end) {
        return;
    }
    if (r->drawing.count && r->drawing.band[r->drawing.count - 1].end) {
        record(card, CL_MAX_HEIGHT);
    }
    finished = r->drawing;
    r->drawing = (CLBands) { .band = r->drawn.band };
    r->drawn = finished;
    if (finished.races) {
        r->racing_frames = MIN(r->racing_frames + 1, RACING_AT_MOST);
    } else if (r->racing_frames) {
        r->racing_frames--;
    }
}

static void raster_frame_end(CLCard *card, uint64_t frames)
{
    CLRaster *r = &card->raster;

    if (frames > 1) {
        r->drawn.count = 0;
        r->racing_frames -= MIN(frames - 1, r->racing_frames);
    }
}

static bool same_size(const CLScan *a, const CLScan *b)
{
    return a->width == b->width && a->height == b->height &&
           a->dot_shift == b->dot_shift &&
           !memcmp(&a->border, &b->border, offsetof(CLOverscan, colour));
}

/* Whether several bands have lines, and all of those fit the present mode */
static bool is_banded(const CLBands *bands, const CLScan *present)
{
    unsigned shown = 0;

    for (uint32_t i = 0, y = 0; i < bands->count && y < present->height;
         y = bands->band[i++].end) {
        if (bands->band[i].end > y) {
            if (!same_size(&bands->band[i].frame.scan, present)) {
                return false;
            }
            shown++;
        }
    }
    return shown > 1;
}

/* Whether the next line is to look as it did in the last frame */
static bool repeats_last_frame(CLCard *card, const CLFrame *present)
{
    const CLBands *bands = &card->raster.drawn;
    uint32_t y = cl_crtc_lines_begun(card);
    CLFrame frame = *present;
    unsigned i = 0;

    while (i + 1 < bands->count && bands->band[i].end <= y) {
        i++;
    }
    forget_untimed(&frame);
    frame.marks = bands->band[i].frame.marks;
    return !memcmp(&frame, &bands->band[i].frame, sizeof(frame));
}

/*
 * The last whole frame is always a little behind, and whoever takes a
 * screendump just after a change expects to see that change. So for a running
 * guest, bands are shown only while it races the beam, frame after frame. With
 * the clock stepped by hand they always are, unless it has stood still since a
 * write.
 */
bool cl_raster_is_in_force(CLCard *card, const CLFrame *present)
{
    const CLRaster *r = &card->raster;
    int64_t quiet = card->now - r->changed_at;
    bool races = r->drawn.races &&
                 r->racing_frames >= (r->changed_by_cpu ? RACING_BY_CPU
                                                        : RACING_BY_HAND);

    if (!is_banded(&r->drawn, &present->scan) ||
        (quiet + SCALE_US) * cl_timing_frame_rate(&card->crtc.beam.timing) >=
        NANOSECONDS_PER_SECOND) {
        return false;
    }
    if (r->changed_by_cpu) {
        return races;
    }
    return quiet || (races && repeats_last_frame(card, present));
}

/* Memory is read now, and the guest may be drawing on the page that it left. */
static void follow_flip(CLScan *scan, const CLScan *present)
{
    uint64_t page = (uint64_t)scan->pitch * scan->height /
                    (scan->row_lines << scan->line_shift);

    if (!present->blank && llabs((int64_t)(present->start - scan->start)) >=
        page) {
        scan->start = present->start;
    }
}

void cl_raster_replay(CLCard *card, const CLFrame *present, CLBandFn *draw,
                      void *opaque)
{
    const CLBands *bands = &card->raster.drawn;
    CLRect rect = { .x1 = present->scan.width };
    CLCounters above = {};

    for (unsigned i = 0; i < bands->count; i++) {
        CLFrame frame = bands->band[i].frame;
        CLScan *scan = &frame.scan;

        rect.y0 = rect.y1;
        rect.y1 = MIN(bands->band[i].end, present->scan.height);
        if (rect.y0 == rect.y1) {
            continue;
        }
        frame.marks.cursor = cl_scanout_cursor_location(card);
        frame.picture = frame.picture ? present->picture : NULL;
        if (rect.y0) {
            cl_scan_continue(scan, &above, rect.y0);
        } else {
            follow_flip(scan, &present->scan);
        }
        above = cl_scan_counters(scan, rect.y1 - 1);
        draw(opaque, &frame, &rect);
    }
}

static void raster_update(CLCard *card)
{
    card->raster.next_line = INT64_MIN;
}

static void raster_reset(CLCard *card)
{
    CLRaster *r = &card->raster;

    r->drawing = (CLBands) { .band = r->drawing.band };
    r->drawn = (CLBands) { .band = r->drawn.band };
    r->racing_frames = 0;
}

static bool raster_loaded(CLCard *card, Error **errp)
{
    raster_reset(card);
    return true;
}

/* Only the bands that are used ever become pages of the host's memory. */
static void raster_realize(CLCard *card)
{
    card->raster.drawing.band = g_new(CLBand, MAX_BANDS);
    card->raster.drawn.band = g_new(CLBand, MAX_BANDS);
}

const CLUnit cl_raster_unit = {
    .name = "raster",
    .realize = raster_realize,
    .reset = raster_reset,
    .follows = CL_TIMING,
    .update = raster_update,
    .advance = raster_advance,
    .frame_end = raster_frame_end,
    .picture_changes = raster_picture_changes,
    .loaded = raster_loaded,
};
