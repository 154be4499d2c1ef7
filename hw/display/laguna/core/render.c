/*
 * Compose a frame's lines from video memory
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/bswap.h"
#include "lanes.h"
#include "render.h"
#include "rop.h"

/* Enough to share the cost of a decision, and few enough to stay in cache */
#define BAND_LINES 32

void cl_renderer_init(CLRenderer *r)
{
    r->kernels = cl_kernels_best();
    CL_POISON_GAP(r->line);
    CL_POISON_GAP(r->picture_line);
    CL_POISON_GAP(r->external);
    CL_POISON_GAP(r->undoubled);
    cl_layer_poison_gaps(&r->scratch);
    cl_overlay_poison_gaps(&r->overlay);
    cl_vga_poison_gaps(&r->vga);
}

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

/* Whether each line is a row of its own */
static bool has_plain_rows(const CLScan *scan)
{
    return scan->row_lines == 1 && !scan->line_shift && !scan->preset;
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
    if (scan->noise || !has_plain_rows(scan) || frame->overlay.width ||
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

static void draw_graphics(CLRenderer *r, const CLFrame *frame, CLSpan *span,
                          uint32_t x0, uint32_t x1, uint32_t *dst)
{
    const CLScan *scan = &frame->scan;
    const CLWindow *window = &scan->window;
    bool crosses = window->kind && cl_range_holds(window->y, span->y);

    for (span->x0 = x0; span->x0 < x1; span->x0 = span->x1) {
        bool inside = crosses && cl_range_holds(window->x, span->x0);
        bool reformat = inside && window->kind == CL_WINDOW_FORMAT;

        span->edge = crosses ? next_edge(window->x, span->x0, scan->width)
                             : scan->width;
        span->x1 = MIN(span->edge, x1);
        cl_layer_draw(reformat ? &window->layer : &scan->graphics, span,
                      dst + span->x0, r->kernels, &r->scratch);
        if (inside && !reformat) {
            draw_external(r, frame, span, dst);
        }
    }
}

static void draw_band(CLRenderer *r, const CLFrame *frame, const CLVram *vram,
                      CLSpan *span, const CLRect *rect, uint32_t *dst)
{
    CLSpan whole = { span->line, span->y, rect->x0, rect->x1 };
    CLRange hidden = cl_overlay_hidden(&frame->overlay, &whole);

    draw_graphics(r, frame, span, rect->x0, hidden.start, dst);
    draw_graphics(r, frame, span, MAX(hidden.end, rect->x0), rect->x1, dst);
    if (frame->overlay.width) {
        cl_overlay_draw(frame, vram, &whole, dst, r->kernels, &r->overlay);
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

static void fill(uint32_t colour, CLRect rect, uint32_t *image, size_t stride)
{
    for (uint32_t y = rect.y0; y < rect.y1 && rect.x0 < rect.x1; y++) {
        cl_row_fill((uint8_t *)(image + y * stride + rect.x0),
                    (rect.x1 - rect.x0) * sizeof(colour), sizeof(colour),
                    cpu_to_le32(colour));
    }
}

static void draw_packed(CLRenderer *r, const CLFrame *frame, const CLVram *vram,
                        const CLRect *rect, uint32_t *image, size_t stride)
{
    for (uint32_t y = rect->y0; y < rect->y1;) {
        CLSpan band = fetch_band(r, frame, vram, y, rect->y1);

        band.stride = stride;
        draw_band(r, frame, vram, &band, rect, image + y * stride);
        y += 1 + band.lines_below;
    }
}

/* Draw one pixel for each dot. */
static void draw_dots(CLRenderer *r, const CLFrame *frame, const CLVram *vram,
                      const CLRect *rect, uint32_t *image, size_t stride)
{
    if (frame->scan.vga.kind) {
        for (uint32_t y = rect->y0; y < rect->y1; y++) {
            cl_vga_draw(frame, vram, y, rect->x0, rect->x1, image + y * stride,
                        &r->vga);
        }
    } else {
        draw_packed(r, frame, vram, rect, image, stride);
    }
    draw_cursor(r, &frame->cursor, rect, image, stride);
}

static void double_dots(uint32_t *dst, const uint32_t *src, uint32_t count)
{
    uint32_t i = 0;

    for (; i + CL_LANES <= count; i += CL_LANES) {
        CLLanes v = cl_lanes_load(src + i);

        cl_lanes_store(dst + 2 * i, (CLLanes) { v[0], v[0], v[1], v[1] });
        cl_lanes_store(dst + 2 * i + CL_LANES,
                       (CLLanes) { v[2], v[2], v[3], v[3] });
    }
    for (; i < count; i++) {
        dst[2 * i] = dst[2 * i + 1] = src[i];
    }
}

/* Whether the line shows nothing but what the CRTC's counters select */
static bool is_bare(const CLFrame *frame, uint32_t y)
{
    return !frame->scan.noise && !frame->scan.window.kind &&
           frame->scan.graphics.format != CL_FORMAT_ACCUPAK &&
           !frame->overlay.width &&
           y - frame->cursor.y >= frame->cursor.height;
}

static bool repeats_line_above(const CLFrame *frame, uint32_t y)
{
    const CLScan *scan = &frame->scan;
    const CLVga *vga = &scan->vga;
    CLLine above = cl_scan_line(scan, y - 1), line = cl_scan_line(scan, y);
    uint32_t stepped = cl_line_row_scan(scan, &above) ^
                       cl_line_row_scan(scan, &line);

    return above.start == line.start && above.past_split == line.past_split &&
           !(vga->kind == CL_VGA_TEXT ? stepped
                                      : stepped & vga->row_scan_bits) &&
           is_bare(frame, y - 1) && is_bare(frame, y);
}

/* For the modes that show a dot or a line more than once */
static void draw_enlarged(CLRenderer *r, const CLFrame *frame,
                          const CLVram *vram, const CLRect *rect,
                          uint32_t *image, size_t stride)
{
    unsigned shift = frame->scan.dot_shift;
    uint32_t dots = rect->x1 - rect->x0;

    for (uint32_t y = rect->y0; y < rect->y1; y++) {
        CLRect line = { rect->x0, y, rect->x1, y + 1 };
        uint32_t *dst = image + y * stride + (rect->x0 << shift);

        if (y > rect->y0 && repeats_line_above(frame, y)) {
            memmove(dst, dst - stride, (dots << shift) * sizeof(*dst));
        } else if (shift) {
            draw_dots(r, frame, vram, &line, r->undoubled, 0);
            double_dots(dst, r->undoubled + rect->x0, dots);
        } else {
            draw_dots(r, frame, vram, &line, image, stride);
        }
    }
}

static CLRect in_pixels(const CLScan *scan, CLRect rect)
{
    rect.x0 <<= scan->dot_shift;
    rect.x1 <<= scan->dot_shift;
    return rect;
}

static CLRect blanked_rect(const CLScan *scan)
{
    return (CLRect) { scan->blanked_x.start, scan->blanked_y.start,
                      scan->blanked_x.end, scan->blanked_y.end };
}

/* Blacken the columns and the lines of @dark, all across @rect. */
static void draw_blanking(CLRect dark, CLRect rect, uint32_t *image,
                          size_t stride)
{
    CLRect columns = rect, lines = rect;

    columns.x0 = MAX(rect.x0, dark.x0);
    columns.x1 = MIN(rect.x1, dark.x1);
    lines.y0 = MAX(rect.y0, dark.y0);
    lines.y1 = MIN(rect.y1, dark.y1);
    fill(0, columns, image, stride);
    fill(0, lines, image, stride);
}

void cl_render(CLRenderer *renderer, const CLFrame *frame, const CLVram *vram,
               const CLRect *rect, uint32_t *image, size_t stride)
{
    const CLScan *scan = &frame->scan;

    cl_overlay_forget(&renderer->overlay);
    cl_vga_forget(&renderer->vga);
    if (scan->blank) {
        fill(scan->blank_colour, in_pixels(scan, *rect), image, stride);
    } else if (scan->dot_shift || !has_plain_rows(scan)) {
        draw_enlarged(renderer, frame, vram, rect, image, stride);
    } else {
        draw_dots(renderer, frame, vram, rect, image, stride);
    }
    draw_blanking(in_pixels(scan, blanked_rect(scan)), in_pixels(scan, *rect),
                  image, stride);
}

/* Where @rect itself lies in the whole picture */
static CLRect inside_border(const CLScan *scan, const CLRect *rect)
{
    const CLOverscan *border = &scan->border;

    return in_pixels(scan, (CLRect) {
        border->left + rect->x0, border->top + rect->y0,
        border->left + rect->x1, border->top + rect->y1,
    });
}

CLRect cl_render_place(const CLScan *scan, const CLRect *rect)
{
    CLRect place = inside_border(scan, rect);

    place.x0 = rect->x0 ? place.x0 : 0;
    place.y0 = rect->y0 ? place.y0 : 0;
    if (rect->x1 == scan->width) {
        place.x1 += scan->border.right << scan->dot_shift;
    }
    if (rect->y1 == scan->height) {
        place.y1 += scan->border.bottom;
    }
    return place;
}

void cl_render_bordered(CLRenderer *renderer, const CLFrame *frame,
                        const CLVram *vram, const CLRect *rect, uint32_t *image,
                        size_t stride)
{
    const CLScan *scan = &frame->scan;
    CLRect origin = inside_border(scan, &(CLRect) {});
    CLRect in = inside_border(scan, rect), out = cl_render_place(scan, rect);
    CLRect dark = blanked_rect(scan);
    const CLRect sides[] = {
        { out.x0, out.y0, out.x1, in.y0 }, { out.x0, in.y1, out.x1, out.y1 },
        { out.x0, in.y0, in.x0, in.y1 }, { in.x1, in.y0, out.x1, in.y1 },
    };

    cl_render(renderer, frame, vram, rect,
              image + origin.y0 * stride + origin.x0, stride);
    for (size_t i = 0; i < ARRAY_SIZE(sides); i++) {
        fill(scan->border.colour, sides[i], image, stride);
        draw_blanking(inside_border(scan, &dark), sides[i], image, stride);
    }
}

/* Whether the picture is the active area, with no part of it blanked */
static bool is_unframed(const CLScan *scan)
{
    CLRect size = cl_render_size(scan);

    return size.x1 == scan->width && size.y1 == scan->height &&
           scan->blanked_x.start == scan->blanked_x.end &&
           scan->blanked_y.start == scan->blanked_y.end;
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
        !has_plain_rows(scan) || scan->split < scan->height ||
        scan->top || scan->pan[0] || !is_unframed(scan) ||
        scan->pitch < cl_scan_line_bytes(scan) ||
        !lies_in_memory(scan, vram, scan->start, length)) {
        return NULL;
    }
    return cl_vram_read(vram, scan->start, length, NULL);
}
