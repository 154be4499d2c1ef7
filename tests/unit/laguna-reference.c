/*
 * A plain renderer, one pixel at a time, that shares no code with the device
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include <math.h>
#include "laguna-reference.h"

typedef struct Line {
    const uint8_t *memory;
    uint32_t size;
    uint64_t start;
    uint32_t wrap;
    unsigned brightness;
} Line;

static unsigned byte(const Line *line, uint32_t offset)
{
    uint32_t address = (line->start + offset) % line->wrap;

    return address < line->size ? line->memory[address] : 0;
}

static uint32_t little(const Line *line, uint32_t offset, unsigned bytes)
{
    return bytes ? byte(line, offset) | little(line, offset + 1, bytes - 1) << 8
                 : 0;
}

static unsigned five(unsigned field)
{
    return (field & 31) * 33 / 4;
}

static unsigned six(unsigned field)
{
    return (field & 63) * 65 / 16;
}

static uint32_t level(double value)
{
    return lround(fmin(fmax(value, 0), 255));
}

static uint32_t from_yuv(int y, int u, int v)
{
    double luma = 1.164 * (y - 16);

    return level(luma + 1.596 * (v - 128)) << 16 |
           level(luma - 0.392 * (u - 128) - 0.813 * (v - 128)) << 8 |
           level(luma + 2.017 * (u - 128));
}

/* The chroma that a pair of pixels has; @v picks which. */
static int pair_chroma(const CLLayer *layer, const Line *line, uint32_t pair,
                       uint32_t pixels, bool v)
{
    int own, next;

    if (layer->format == CL_FORMAT_UYVY) {
        return byte(line, 4 * pair + 2 * v);
    }
    if (layer->format == CL_FORMAT_UVYY) {
        return byte(line, 4 * pair + v);
    }
    own = (little(line, pair / 2 * 4, 4) >> (v ? 0 : 6) & 63) * 4;
    if (pair % 2 == 0 || !layer->smooth_chroma || 2 * pair + 2 >= pixels) {
        return own;
    }
    next = pair_chroma(layer, line, pair + 1, pixels, v);
    return (own + next + 1) / 2;
}

static int chroma(const CLLayer *layer, const Line *line, uint32_t x,
                  uint32_t pixels, bool v)
{
    int own = pair_chroma(layer, line, x / 2, pixels, v);

    if (x % 2 == 0 || !layer->smooth_chroma || x + 1 >= pixels) {
        return own;
    }
    return (own + pair_chroma(layer, line, x / 2 + 1, pixels, v) + 1) / 2;
}

static int luma_of(const CLLayer *layer, const Line *line, uint32_t x)
{
    if (layer->format == CL_FORMAT_ACCUPAK) {
        return five(little(line, x / 4 * 4, 4) >> (12 + 5 * (x % 4)));
    }
    return byte(line, layer->format == CL_FORMAT_UYVY ? 2 * x + 1
                                                      : x / 2 * 4 + 3 - x % 2);
}

/* The layer has @pixels of its own on this part of the line. */
static uint32_t decode(const CLLayer *layer, const Line *line, uint32_t x,
                       uint32_t pixels)
{
    uint32_t p = little(line, 2 * x, 2);

    switch (layer->format) {
    case CL_FORMAT_INDEX8:
        return layer->palette[byte(line, x)];
    case CL_FORMAT_MIX555:
        if (p >= 0x8000) {
            return layer->palette[p & 255];
        }
        /* fall through */
    case CL_FORMAT_RGB555:
        return five(p >> 10) << 16 | five(p >> 5) << 8 | five(p);
    case CL_FORMAT_RGB565:
        return five(p >> 11) << 16 | six(p >> 5) << 8 | five(p);
    case CL_FORMAT_RGB888:
        return little(line, 3 * x, 3);
    case CL_FORMAT_XRGB8888:
        return little(line, 4 * x, 3);
    case CL_FORMAT_VUY888:
    case CL_FORMAT_XVUY8888:
        p = little(line, x * (layer->format == CL_FORMAT_VUY888 ? 3 : 4), 3);
        return from_yuv(p >> 16, p >> 8 & 255, p & 255);
    case CL_FORMAT_ACCUPAK:
        pixels = ROUND_UP(pixels, 4);
        /* fall through */
    case CL_FORMAT_UYVY:
    case CL_FORMAT_UVYY:
        return from_yuv(MIN(luma_of(layer, line, x) + line->brightness, 255),
                        chroma(layer, line, x, pixels, false),
                        chroma(layer, line, x, pixels, true));
    default:
        return 0;
    }
}

static uint32_t layer_pixel(const CLLayer *layer, const Line *line, uint32_t x,
                            uint32_t edge)
{
    unsigned scale = layer->doubled ? 2 : 1;
    uint32_t p = decode(layer, line, x / scale, DIV_ROUND_UP(edge, scale));

    if (!layer->gamma) {
        return p;
    }
    return (layer->palette[p >> 16] & 0xff0000) |
           (layer->palette[p >> 8 & 255] & 0xff00) |
           (layer->palette[p & 255] & 0xff);
}

static bool holds(CLRange range, uint32_t n)
{
    if (range.start > range.end) {
        return !(n >= range.end && n < range.start);
    }
    return n >= range.start && n < range.end;
}

static bool in_window(const CLWindow *window, uint32_t x, uint32_t y)
{
    return window->kind && holds(window->x, x) && holds(window->y, y);
}

/* The test's pictures are 4:2:2, on a UYVY bus. */
static uint32_t picture_pixel(const CLFrame *frame, uint32_t x, uint32_t y)
{
    const CLScan *scan = &frame->scan;
    const CLPicture *picture = frame->picture;
    uint32_t width = picture->format.width, height = picture->format.height;
    uint8_t bytes[2 * CL_MAX_WIDTH];

    x = (x + scan->width - MIN(scan->window.x.start, scan->width)) %
        scan->width;
    y = (y + scan->height - MIN(scan->window.y.start, scan->height)) %
        scan->height;
    if (x >= width || y >= height) {
        return 0;
    }
    for (uint32_t i = 0; i < width; i++) {
        bytes[2 * i] = picture->samples[width * height * (2 + i % 2) / 2 +
                                        (y * width + i / 2 * 2) / 2];
        bytes[2 * i + 1] = picture->samples[y * width + i];
    }
    return layer_pixel(&scan->window.layer,
                       &(Line) { bytes, 2 * width, 0, UINT32_MAX }, x, width);
}

static bool key_matches(const CLScan *scan, const Line *line, uint32_t x)
{
    const CLWindow *w = &scan->window;
    int order = (byte(line, (x + 1) * scan->pixel_bits / 8 - 1) & w->key_bits) -
                (w->key & w->key_bits);

    return w->key_test == CL_KEY_EQUAL ? order == 0 :
           w->key_test == CL_KEY_AT_MOST ? order <= 0 :
           w->key_test == CL_KEY_ABOVE ? order > 0 : true;
}

static uint32_t under_cursor(const CLFrame *frame, const Line *line, uint32_t x,
                             uint32_t y)
{
    const CLScan *scan = &frame->scan;
    const CLWindow *window = &scan->window;
    bool inside = in_window(window, x, y);
    uint32_t edge = x;

    while (edge < scan->width && in_window(window, edge, y) == inside) {
        edge++;
    }
    if (inside && window->kind == CL_WINDOW_FORMAT) {
        return layer_pixel(&window->layer, line, x, edge);
    }
    if (inside && key_matches(scan, line, x)) {
        return picture_pixel(frame, x, y);
    }
    return layer_pixel(&scan->graphics, line, x, edge);
}

/* @place counts 256ths, and is rounded to the nearest quarter. */
static uint32_t mix(uint32_t a, uint32_t b, uint32_t place)
{
    double share = round(place % 256 / 64.0) / 4;
    uint32_t mixed = 0;

    for (unsigned shift = 0; shift < 24; shift += 8) {
        mixed |= level((a >> shift & 255) * (1 - share) +
                       (b >> shift & 255) * share) << shift;
    }
    return mixed;
}

/* Column @x of the overlay's source, between @upper and the next line */
static uint32_t source_pixel(const CLOverlay *o, const Line *upper, uint32_t x,
                             uint32_t place_y)
{
    Line lower = *upper;

    x = MIN(x, o->pixels - 1);
    lower.start += o->pitch;
    return mix(decode(&o->layer, upper, x, o->pixels),
               decode(&o->layer, &lower, x, o->pixels),
               o->smooth_y ? place_y : 0);
}

static bool chroma_key_hides(const CLOverlay *o, const Line *line, uint32_t x)
{
    uint32_t p = decode(&o->layer, line, x, o->pixels);
    int parts[] = { p >> 16, p >> 8 & 255, p & 255 };
    unsigned inside = 0;

    if (o->layer.format >= CL_FORMAT_UYVY) {
        parts[0] = luma_of(&o->layer, line, x);
        parts[1] = pair_chroma(&o->layer, line, x / 2, o->pixels, false);
        parts[2] = pair_chroma(&o->layer, line, x / 2, o->pixels, true);
    }
    for (unsigned i = 0; i < 3; i++) {
        inside += parts[i] >= o->key_min[i] && parts[i] <= o->key_max[i];
    }
    return inside == 3;
}

static uint32_t with_overlay(const CLFrame *frame, const Line *graphics,
                             uint32_t x, uint32_t y, uint32_t under)
{
    const CLOverlay *o = &frame->overlay;
    unsigned depth = frame->scan.pixel_bits / 8;
    uint32_t place_x = (x - o->x) / (o->doubled ? 2 : 1) * o->step_x;
    uint32_t place_y = (y - o->y) * o->step_y;
    uint32_t column = o->skip + place_x / 256;
    Line line = { graphics->memory, graphics->size,
                  o->start + place_y / 256 * o->pitch, o->wrap, o->brightness };

    if (x < o->x || x >= o->x + o->width || y < o->y || y >= o->y + o->height ||
        (o->key == CL_OVERLAY_COLOUR_KEY &&
         (little(graphics, x * depth, depth) & o->key_bits) !=
         (o->key_colour & o->key_bits)) ||
        (o->key == CL_OVERLAY_CHROMA_KEY &&
         chroma_key_hides(o, &line, MIN(column, o->pixels - 1)))) {
        return under;
    }
    return mix(source_pixel(o, &line, column, place_y),
               source_pixel(o, &line, column + 1, place_y), place_x);
}

/* Step the CRTC's counters down to line @y. */
ReferenceCounters reference_counters(const CLScan *scan, uint32_t y)
{
    ReferenceCounters c = { scan->start, scan->preset >> scan->line_shift,
                            scan->pan[0] };
    uint32_t lines = 0;

    for (uint32_t next = 1; next <= y; next++) {
        if (next == scan->split) {
            c = (ReferenceCounters) { .pan = scan->pan[1] };
            lines = 0;
        } else if (++lines == 1 << scan->line_shift) {
            bool last = c.row_scan == scan->row_lines - 1;

            c.address += last ? scan->pitch : 0;
            c.row_scan = last ? 0 : (c.row_scan + 1) % 32;
            lines = 0;
        }
    }
    return c;
}

uint32_t reference_pixel(const CLFrame *frame, const uint8_t *memory,
                         uint32_t size, uint32_t x, uint32_t y)
{
    const CLScan *scan = &frame->scan;
    const CLCursor *cursor = &frame->cursor;
    ReferenceCounters c = reference_counters(scan, y);
    Line line = { memory, size, c.address + c.pan * scan->pixel_bits / 8,
                  scan->wrap };
    uint32_t p;

    x >>= scan->dot_shift;
    if (holds(scan->blanked_x, x) || holds(scan->blanked_y, y)) {
        return 0;
    }
    if (scan->blank) {
        return scan->blank_colour;
    }
    p = with_overlay(frame, &line, x, y, under_cursor(frame, &line, x, y));

    x -= cursor->x;
    y -= cursor->y;
    if (x >= cursor->width || y >= cursor->height) {
        return p;
    }
    switch ((cursor->solid[y] >> x & 1) * 2 + (cursor->select[y] >> x & 1)) {
    case 0:
        return p;
    case 1:
        return 0xffffff - p;
    case 2:
        return cursor->colour[0];
    default:
        return cursor->colour[1];
    }
}

int reference_tolerance(const CLFrame *frame)
{
    return frame->scan.graphics.format >= CL_FORMAT_UYVY ||
           frame->overlay.layer.format >= CL_FORMAT_UYVY ||
           frame->scan.window.layer.format >= CL_FORMAT_UYVY;
}
