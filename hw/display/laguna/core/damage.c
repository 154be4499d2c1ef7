/*
 * Find the parts of a frame that have to be drawn again
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "damage.h"
#include "vga-damage.h"

/* A band this short is not searched further if both its ends are dirty. */
#define SHORT_BAND 16

#define VECTOR_PIXELS 16

typedef struct Search {
    const CLScan *scan;
    const CLDamageOps *ops;
    void *opaque;
    CLRect band; /* found, and still growing */
} Search;

static bool bytes_dirty(const Search *s, uint64_t start, uint64_t length,
                        uint32_t wrap)
{
    uint32_t before_wrap;

    if (start + length <= wrap) {
        return s->ops->is_dirty(s->opaque, start, length);
    }
    start %= wrap;
    length = MIN(length, wrap);
    before_wrap = MIN(length, wrap - start);
    return s->ops->is_dirty(s->opaque, start, before_wrap) ||
           (before_wrap < length &&
            s->ops->is_dirty(s->opaque, 0, length - before_wrap));
}

/* The lines are all on one side of the split. */
static bool lines_dirty(const Search *s, uint32_t y0, uint32_t y1)
{
    const CLScan *scan = s->scan;
    uint64_t start = cl_scan_line_start(scan, y0);

    return bytes_dirty(s, start, cl_scan_line_start(scan, y1 - 1) - start +
                       cl_scan_line_bytes(scan), scan->wrap);
}

static void finish_band(Search *s)
{
    if (s->band.y0 < s->band.y1) {
        s->ops->repaint(s->opaque, &s->band);
    }
}

/* Halving keeps the cost of a few dirty lines far below a look at each. */
static void search_lines(Search *s, uint32_t y0, uint32_t y1)
{
    uint32_t lines = y1 - y0;

    if (!lines || !lines_dirty(s, y0, y1)) {
        return;
    }
    if (lines == 1 || (lines <= SHORT_BAND && lines_dirty(s, y0, y0 + 1) &&
                       lines_dirty(s, y1 - 1, y1))) {
        if (y0 != s->band.y1) {
            finish_band(s);
            s->band.y0 = y0;
        }
        s->band.y1 = y1;
    } else {
        search_lines(s, y0, y0 + lines / 2);
        search_lines(s, y0 + lines / 2, y1);
    }
}

static void repaint_clipped(const Search *s, CLRect rect)
{
    rect.y0 = MAX(rect.y0, s->scan->top);
    rect.x1 = MIN(rect.x1, s->scan->width);
    rect.y1 = MIN(rect.y1, s->scan->height);
    if (rect.x0 < rect.x1 && rect.y0 < rect.y1) {
        s->ops->repaint(s->opaque, &rect);
    }
}

/* Whole vectors of pixels cost less than a ragged edge. */
static CLRect cursor_rect(const CLCursor *c)
{
    return (CLRect) {
        QEMU_ALIGN_DOWN(c->x, VECTOR_PIXELS), c->y,
        QEMU_ALIGN_UP(c->x + c->width, VECTOR_PIXELS), c->y + c->height,
    };
}

static void repaint_cursor(const Search *s, CLRect was, CLRect now)
{
    if (was.x0 < now.x1 && now.x0 < was.x1 &&
        was.y0 < now.y1 && now.y0 < was.y1) {
        repaint_clipped(s, (CLRect) {
            MIN(was.x0, now.x0), MIN(was.y0, now.y0),
            MAX(was.x1, now.x1), MAX(was.y1, now.y1),
        });
    } else {
        repaint_clipped(s, was);
        repaint_clipped(s, now);
    }
}

static CLRect window_rect(const CLWindow *window)
{
    CLRange x = window->x, y = window->y;

    if (x.start > x.end || y.start > y.end) {
        return (CLRect) { 0, 0, CL_MAX_WIDTH, CL_MAX_HEIGHT };
    }
    return (CLRect) { x.start, y.start, x.end, y.end };
}

static CLRect overlay_rect(const CLOverlay *o)
{
    return (CLRect) { o->x, o->y, o->x + o->width, o->y + o->height };
}

/* Video changes as a whole, so its lines are not searched one by one. */
static void repaint_overlay(const Search *s, const CLOverlay *was,
                            const CLOverlay *now)
{
    CLRect old = overlay_rect(was), new = overlay_rect(now);

    if (memcmp(&old, &new, sizeof(new))) {
        repaint_clipped(s, old);
    }
    if (now->width &&
        (memcmp(was, now, sizeof(*now)) ||
         bytes_dirty(s, now->start, cl_overlay_extent(now), now->wrap))) {
        repaint_clipped(s, new);
    }
}

void cl_damage_find(const CLFrame *shown, const CLFrame *frame,
                    const CLShadow *shadow, const CLDamageOps *ops,
                    void *opaque)
{
    const CLScan *scan = &frame->scan;
    uint32_t split = MIN(scan->split, scan->height);
    Search s = { scan, ops, opaque, { .x1 = scan->width } };

    if (!shown || memcmp(&shown->scan, scan, sizeof(*scan))) {
        repaint_clipped(&s, (CLRect) { 0, 0, scan->width, scan->height });
        return;
    }
    if (scan->blank) {
        return;
    }
    if (scan->vga.kind) {
        cl_vga_damage_find(&shown->marks, frame, shadow, ops->repaint, opaque);
    } else {
        search_lines(&s, scan->top, split);
        search_lines(&s, split, scan->height);
        finish_band(&s);
    }

    if (shown->picture_serial != frame->picture_serial) {
        repaint_clipped(&s, window_rect(&scan->window));
    }
    repaint_overlay(&s, &shown->overlay, &frame->overlay);
    if (memcmp(&shown->cursor, &frame->cursor, sizeof(frame->cursor))) {
        repaint_cursor(&s, cursor_rect(&shown->cursor),
                       cursor_rect(&frame->cursor));
    }
}
