/*
 * Find the characters of a VGA mode that have to be drawn again
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "vga-damage.h"
#include "vga-fetch.h"

#define PLANE_BITS(plane) (0xffu << 8 * (plane))
#define CELL_BITS (PLANE_BITS(CL_PLANE_CODE) | PLANE_BITS(CL_PLANE_ATTRIBUTE))

/* This many lines are passed over at once if their memory has not changed. */
#define BLOCK_LINES 32

typedef struct Search {
    const CLScan *scan;
    const CLShadow *shadow;
    const CLTextMarks *marks[2]; /* the old and the new */
    bool cursor_changed;
    bool blinked;
    void (*repaint)(void *opaque, const CLRect *rect);
    void *opaque;
    CLRect found; /* and still growing */
} Search;

static bool is_empty(CLRange range)
{
    return range.start >= range.end;
}

static CLRange hull(CLRange a, CLRange b)
{
    if (is_empty(a) || is_empty(b)) {
        return is_empty(a) ? b : a;
    }
    return (CLRange) { MIN(a.start, b.start), MAX(a.end, b.end) };
}

static bool font_changed(const Search *s, unsigned font)
{
    uint32_t start = s->scan->vga.font[font] * CL_PLANES;

    return !is_empty(cl_shadow_changes(s->shadow,
                                       (CLRange) { start,
                                                   start + CL_FONT_BYTES },
                                       PLANE_BITS(CL_PLANE_FONT)));
}

static bool run_blinks(const Search *s, const CLRun *run, uint32_t length)
{
    const uint8_t *cell;
    uint8_t attributes = 0;

    if (!cl_vram_holds(&s->shadow->copy, run->offset, length)) {
        return false;
    }
    cell = cl_vram_read(&s->shadow->copy, run->offset, length, NULL);
    for (uint32_t at = CL_PLANE_ATTRIBUTE; at < length; at += run->step) {
        attributes |= cell[at];
    }
    return attributes & CL_ATTRIBUTE_BLINK;
}

/* Which of the run's counts look different */
static CLRange search_run(const Search *s, const CLRun *run)
{
    uint32_t length = (run->counts - 1) * run->step + CL_PLANES;
    CLRange bytes = { run->offset, run->offset + length };

    if (s->blinked && run_blinks(s, run, length)) {
        return (CLRange) { 0, run->counts };
    }
    bytes = cl_shadow_changes(s->shadow, bytes,
                              s->scan->vga.kind == CL_VGA_TEXT ? CELL_BITS
                                                               : UINT32_MAX);
    if (is_empty(bytes)) {
        return bytes;
    }
    return (CLRange) { (bytes.start - run->offset) / run->step,
                       DIV_ROUND_UP(bytes.end - run->offset, run->step) };
}

/* Which of the line's first @clocks look different, the cursor aside */
static CLRange search_memory(const Search *s, const CLLine *line,
                             uint32_t clocks)
{
    const CLVga *vga = &s->scan->vga;
    uint32_t end = ((clocks - 1) >> vga->count_shift) + 1;
    CLRange found = {};

    for (uint32_t count = 0; count < end;) {
        CLRun run = cl_vga_run(s->scan, line, count, end);
        CLRange part = search_run(s, &run);

        found = hull(found, (CLRange) { count + part.start, count + part.end });
        count += run.counts;
    }
    if (is_empty(found)) {
        return found;
    }
    /* What is loaded is shown until the next load. */
    return (CLRange) {
        found.start << vga->count_shift,
        ROUND_UP(found.end << vga->count_shift, 1 << vga->load_shift),
    };
}

static void finish(Search *s)
{
    if (s->found.y0 < s->found.y1) {
        s->repaint(s->opaque, &s->found);
    }
}

/* Neighbours that share columns become one rectangle. */
static void add(Search *s, const CLLine *line, CLRange clocks, CLRange lines)
{
    int pan = cl_line_pan(s->scan, line), dots = s->scan->vga.dots;
    CLRect *found = &s->found;
    CLRect rect = {
        MAX((int)clocks.start * dots - pan, 0), lines.start,
        CLAMP((int)clocks.end * dots - pan, 0, (int)s->scan->width), lines.end,
    };

    if (is_empty(clocks) || rect.x0 >= rect.x1) {
        return;
    }
    if (rect.y0 <= found->y1 && rect.x0 <= found->x1 && found->x0 <= rect.x1 &&
        found->y0 < found->y1) {
        *found = (CLRect) { MIN(found->x0, rect.x0), found->y0,
                            MAX(found->x1, rect.x1), rect.y1 };
    } else {
        finish(s);
        *found = rect;
    }
}

/* The first line after @y that may have its data elsewhere */
static uint32_t next_fetch(const CLScan *scan, const CLLine *line, uint32_t y)
{
    uint32_t row_height = scan->row_lines << scan->line_shift;

    if (scan->vga.row_scan_bits || line->row_line >= row_height) {
        return y + 1;
    }
    return y + row_height - line->row_line;
}

/* Panning may bring in one more than the width has. */
static uint32_t line_clocks(const CLScan *scan)
{
    return scan->width / scan->vga.dots + 1;
}

/* Here and below, the lines are all on one side of the split. */
static void search_rows(Search *s, uint32_t y0, uint32_t y1)
{
    const CLScan *scan = s->scan;
    bool look = s->blinked || !is_empty(s->shadow->changed);

    for (CLRange lines = { y0 }; lines.start < y1; lines.start = lines.end) {
        CLLine line = cl_scan_line(scan, lines.start);

        lines.end = MIN(next_fetch(scan, &line, lines.start), y1);
        if (look) {
            add(s, &line, search_memory(s, &line, line_clocks(scan)), lines);
        }
        for (size_t i = 0; s->cursor_changed && i < ARRAY_SIZE(s->marks); i++) {
            if (s->marks[i]->cursor_scans) {
                add(s, &line, cl_vga_cursor_clocks(scan, s->marks[i], &line),
                    lines);
            }
        }
    }
}

/* The lines are searched as one long line, with the gaps between them. */
static bool block_changed(const Search *s, uint32_t y0, uint32_t y1)
{
    const CLScan *scan = s->scan;
    CLLine first = cl_scan_line(scan, y0), last = cl_scan_line(scan, y1 - 1);
    uint32_t counts = (last.start - first.start) / CL_PLANES;

    return !is_empty(search_memory(s, &first, line_clocks(scan) +
                                   (counts << scan->vga.count_shift)));
}

static void search_lines(Search *s, uint32_t y0, uint32_t y1)
{
    bool changed = !is_empty(s->shadow->changed);

    if (s->blinked || s->cursor_changed ||
        (changed && s->scan->vga.row_scan_bits)) {
        search_rows(s, y0, y1);
        return;
    }
    for (uint32_t y = y0; changed && y < y1; y += BLOCK_LINES) {
        uint32_t end = MIN(y + BLOCK_LINES, y1);

        if (block_changed(s, y, end)) {
            search_rows(s, y, end);
        }
    }
}

void cl_vga_damage_find(const CLTextMarks *shown, const CLFrame *frame,
                        const CLShadow *shadow,
                        void (*repaint)(void *opaque, const CLRect *rect),
                        void *opaque)
{
    const CLScan *scan = &frame->scan;
    const CLTextMarks *marks = &frame->marks;
    uint32_t split = MIN(scan->split, scan->height);
    Search s = {
        .scan = scan,
        .shadow = shadow,
        .marks = { shown, marks },
        .cursor_changed = shown->cursor_scans != marks->cursor_scans ||
                          shown->cursor != marks->cursor ||
                          shown->cursor_skew != marks->cursor_skew,
        .blinked = shown->blinked_off != marks->blinked_off,
        .repaint = repaint,
        .opaque = opaque,
    };

    if (scan->vga.kind == CL_VGA_TEXT &&
        (font_changed(&s, 0) || font_changed(&s, 1) ||
         (scan->noise && s.blinked))) {
        repaint(opaque, &(CLRect) { 0, scan->top, scan->width, scan->height });
    } else {
        search_lines(&s, scan->top, split);
        search_lines(&s, split, scan->height);
        finish(&s);
    }
}
