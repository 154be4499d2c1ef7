/*
 * Compose a frame's lines from video memory
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/bswap.h"
#include "render.h"
#include "rop.h"

/* Enough to share the cost of a decision, and few enough to stay in cache */
#define BAND_LINES 32

static const uint8_t *fetch_line(CLRenderer *r, const CLScan *scan,
                                 const CLVram *vram, uint32_t y)
{
    uint32_t bytes = cl_scan_line_bytes(scan);

    if (scan->noise) {
        for (uint32_t i = 0; i < bytes; i++) {
            r->line[i] = cl_noise(i, y) >> 24;
        }
        return r->line;
    }
    return cl_vram_read_around(vram, cl_scan_line_start(scan, y), bytes,
                               scan->wrap, r->line);
}

static bool key_passes(const CLWindow *window, uint8_t top_byte)
{
    uint8_t pixel = top_byte & window->key_bits;
    uint8_t key = window->key & window->key_bits;

    switch (window->key_test) {
    case CL_KEY_EQUAL:
        return pixel == key;
    case CL_KEY_AT_MOST:
        return pixel <= key;
    case CL_KEY_ABOVE:
        return pixel > key;
    default:
        return true;
    }
}

/* Lines or columns since the window's start, round the frame if need be */
static uint32_t into_window(CLRange range, uint32_t n, uint32_t size)
{
    return n >= range.start ? n - range.start
                            : n + size - MIN(range.start, size);
}

/* The picture starts at the window's corner, with black beyond its edges. */
static void draw_picture(CLRenderer *r, const CLFrame *frame,
                         const CLSpan *span)
{
    const CLScan *scan = &frame->scan;
    const CLPicture *picture = frame->picture;
    uint32_t count = span->x1 - span->x0;
    CLSpan part = {
        .line = r->picture_line,
        .x0 = into_window(scan->window.x, span->x0, scan->width),
        .y = into_window(scan->window.y, span->y, scan->height),
    };

    memset(r->external, 0, count * sizeof(*r->external));
    if (!picture || part.y >= picture->format.height) {
        return;
    }
    part.edge = MIN(picture->format.width, CL_MAX_WIDTH);
    part.x1 = MIN(part.x0 + count, part.edge);
    if (part.x0 < part.x1) {
        cl_picture_read(picture, part.y, 0, DIV_ROUND_UP(part.edge, 2),
                        r->picture_line);
        cl_layer_draw(&scan->window.layer, &part, r->external, r->kernels,
                      &r->scratch);
    }
}

static void draw_external(CLRenderer *r, const CLFrame *frame,
                          const CLSpan *span, uint32_t *dst)
{
    const CLScan *scan = &frame->scan;

    draw_picture(r, frame, span);
    for (uint32_t x = span->x0; x < span->x1; x++) {
        uint32_t top_byte = ((x + 1) * scan->pixel_bits - 1) / 8;

        if (key_passes(&scan->window, span->line[top_byte])) {
            dst[x] = r->external[x - span->x0];
        }
    }
}

/* The first of the range's edges after @n, or @limit if that comes sooner */
static uint32_t next_edge(CLRange range, uint32_t n, uint32_t limit)
{
    if (range.start == range.end) {
        return limit;
    }
    if (range.start > n) {
        limit = MIN(limit, range.start);
    }
    return range.end > n ? MIN(limit, range.end) : limit;
}

static bool lies_in_memory(const CLScan *scan, const CLVram *vram,
                           uint64_t start, uint64_t length)
{
    return start + length <= scan->wrap && cl_vram_holds(vram, start, length);
}

/*
 * The lines from @y on, up to @end at most, that can be drawn as one: they are
 * cut into the same spans, and lie evenly apart in memory.
 */
static CLSpan fetch_band(CLRenderer *r, const CLFrame *frame,
                         const CLVram *vram, uint32_t y, uint32_t end)
{
    const CLScan *scan = &frame->scan;
    uint64_t start = cl_scan_line_start(scan, y), length;

    end = MIN(end, y + BAND_LINES);
    end = next_edge(scan->window.y, y, scan->split > y ? MIN(scan->split, end)
                                                       : end);
    length = (uint64_t)(end - y - 1) * scan->pitch + cl_scan_line_bytes(scan);
    if (scan->noise || scan->row_lines > 1 || frame->overlay.width ||
        scan->window.kind == CL_WINDOW_EXTERNAL ||
        !lies_in_memory(scan, vram, start, length)) {
        return (CLSpan) { .line = fetch_line(r, scan, vram, y), .y = y };
    }
    return (CLSpan) {
        .line = cl_vram_read(vram, start, length, NULL),
        .y = y,
        .lines_below = end - y - 1,
        .pitch = scan->pitch,
    };
}

static void draw_band(CLRenderer *r, const CLFrame *frame, const CLVram *vram,
                      CLSpan *span, const CLRect *rect, uint32_t *dst)
{
    const CLScan *scan = &frame->scan;
    const CLWindow *window = &scan->window;
    bool crosses = window->kind && cl_range_holds(window->y, span->y);

    for (span->x0 = rect->x0; span->x0 < rect->x1; span->x0 = span->x1) {
        bool inside = crosses && cl_range_holds(window->x, span->x0);
        bool reformat = inside && window->kind == CL_WINDOW_FORMAT;

        span->edge = crosses ? next_edge(window->x, span->x0, scan->width)
                             : scan->width;
        span->x1 = MIN(span->edge, rect->x1);
        cl_layer_draw(reformat ? &window->layer : &scan->graphics, span,
                      dst + span->x0, r->kernels, &r->scratch);
        if (inside && !reformat) {
            draw_external(r, frame, span, dst);
        }
    }
    if (frame->overlay.width) {
        span->x0 = rect->x0;
        span->x1 = rect->x1;
        cl_overlay_draw(frame, vram, span, dst, r->kernels, &r->overlay);
    }
}

static void draw_cursor(CLRenderer *r, const CLCursor *cursor,
                        const CLRect *rect, uint32_t *image, size_t stride)
{
    uint32_t x0 = MAX(rect->x0, cursor->x), skip = x0 - cursor->x;
    uint32_t x1 = MIN(rect->x1, cursor->x + cursor->width);
    uint32_t y1 = MIN(rect->y1, cursor->y + cursor->height);

    for (uint32_t y = MAX(rect->y0, cursor->y); y < y1 && x0 < x1; y++) {
        r->kernels->cursor(image + y * stride + x0,
                           cursor->solid[y - cursor->y] >> skip,
                           cursor->select[y - cursor->y] >> skip, x1 - x0,
                           cursor->colour);
    }
}

static void draw_blank(uint32_t colour, const CLRect *rect, uint32_t *image,
                       size_t stride)
{
    for (uint32_t y = rect->y0; y < rect->y1; y++) {
        cl_row_fill((uint8_t *)(image + y * stride + rect->x0),
                    (rect->x1 - rect->x0) * sizeof(colour), sizeof(colour),
                    cpu_to_le32(colour));
    }
}

void cl_render(CLRenderer *renderer, const CLFrame *frame, const CLVram *vram,
               const CLRect *rect, uint32_t *image, size_t stride)
{
    if (frame->scan.blank) {
        draw_blank(frame->scan.blank_colour, rect, image, stride);
        return;
    }
    cl_overlay_forget(&renderer->overlay);
    for (uint32_t y = rect->y0; y < rect->y1;) {
        CLSpan band = fetch_band(renderer, frame, vram, y, rect->y1);

        band.stride = stride;
        draw_band(renderer, frame, vram, &band, rect, image + y * stride);
        y += 1 + band.lines_below;
    }
    draw_cursor(renderer, &frame->cursor, rect, image, stride);
}

const uint8_t *cl_render_in_place(const CLFrame *frame, const CLVram *vram)
{
    const CLScan *scan = &frame->scan;
    const CLLayer *layer = &scan->graphics;
    /* The UI may read the padding of the last line too. */
    uint64_t length = (uint64_t)scan->pitch * scan->height;

    if (scan->blank || scan->noise || scan->window.kind ||
        frame->overlay.width || frame->cursor.height ||
        layer->gamma || layer->doubled ||
        layer->format < CL_FORMAT_RGB555 ||
        layer->format > CL_FORMAT_XRGB8888 ||
        scan->row_lines != 1 || scan->split < scan->height ||
        scan->pitch < cl_scan_line_bytes(scan) ||
        !lies_in_memory(scan, vram, scan->start, length)) {
        return NULL;
    }
    return cl_vram_read(vram, scan->start, length, NULL);
}
