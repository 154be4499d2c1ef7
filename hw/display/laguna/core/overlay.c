/*
 * The overlay plane: video from a buffer of its own, zoomed and keyed
 *
 * A source line is keyed, brightened and made RGB; then it is zoomed.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/bswap.h"
#include "overlay.h"

/* In a converted line: the chroma key hides this pixel. */
#define HIDDEN (1u << 24)

static uint32_t line_bytes(const CLOverlay *o)
{
    return o->pixels * cl_format_bits(o->layer.format) / 8;
}

uint64_t cl_overlay_extent(const CLOverlay *o)
{
    uint32_t last = (MAX(o->height, 1) - 1) * o->step_y / CL_ZOOM_ONE;

    return (uint64_t)(last + o->smooth_y) * o->pitch + line_bytes(o);
}

static bool in_key(const CLOverlay *o, uint8_t a, uint8_t b, uint8_t c)
{
    return a >= o->key_min[0] && a <= o->key_max[0] &&
           b >= o->key_min[1] && b <= o->key_max[1] &&
           c >= o->key_min[2] && c <= o->key_max[2];
}

static void key_yuv(const CLOverlay *o, const uint8_t *uyvy, uint32_t *line)
{
    for (uint32_t x = 0; x < o->pixels; x++) {
        const uint8_t *pair = uyvy + x / 2 * CL_UYVY_PAIR;

        if (in_key(o, uyvy[2 * x + CL_UYVY_Y0], pair[CL_UYVY_U],
                   pair[CL_UYVY_V])) {
            line[x] |= HIDDEN;
        }
    }
}

static void key_rgb(const CLOverlay *o, uint32_t *line)
{
    for (uint32_t x = 0; x < o->pixels; x++) {
        if (in_key(o, line[x] >> 16, line[x] >> 8, line[x])) {
            line[x] |= HIDDEN;
        }
    }
}

static const uint8_t *brighten(const CLOverlay *o, const uint8_t *uyvy,
                               uint8_t *out)
{
    if (!o->brightness) {
        return uyvy;
    }
    for (uint32_t i = 0; i < 2 * o->pixels; i += 2) {
        out[i] = uyvy[i];
        out[i + CL_UYVY_Y0] = MIN(uyvy[i + CL_UYVY_Y0] + o->brightness,
                                  UINT8_MAX);
    }
    return out;
}

static void convert_line(const CLOverlay *o, CLSpan *span, uint32_t *line,
                         const CLKernels *kernels, CLOverlayScratch *s)
{
    static const CLLayer uyvy[] = {
        { CL_FORMAT_UYVY }, { CL_FORMAT_UYVY, .smooth_chroma = true },
    };

    if (!cl_format_is_subsampled(o->layer.format)) {
        cl_layer_draw(&o->layer, span, line, kernels, &s->layer);
        if (o->key == CL_OVERLAY_CHROMA_KEY) {
            key_rgb(o, line);
        }
        return;
    }
    cl_layer_to_uyvy(&o->layer, span->line, span->y, o->pixels, s->uyvy);
    span->line = brighten(o, s->uyvy, s->bytes);
    cl_layer_draw(&uyvy[o->layer.smooth_chroma], span, line, kernels,
                  &s->layer);
    if (o->key == CL_OVERLAY_CHROMA_KEY) {
        key_yuv(o, s->uyvy, line);
    }
}

static const uint32_t *source_line(const CLOverlay *o, const CLVram *vram,
                                   uint32_t y, const CLKernels *kernels,
                                   CLOverlayScratch *s)
{
    if (s->numbers[y % 2] != y) {
        CLSpan span = {
            .line = cl_vram_read_around(vram, o->start + (uint64_t)y * o->pitch,
                                        line_bytes(o), o->wrap, s->bytes),
            .y = y,
            .x1 = o->pixels,
            .edge = o->pixels,
        };

        s->numbers[y % 2] = y;
        convert_line(o, &span, s->lines[y % 2], kernels, s);
    }
    return s->lines[y % 2];
}

static const uint32_t *zoom_down(const CLOverlay *o, const CLVram *vram,
                                 uint32_t y, const CLKernels *kernels,
                                 CLOverlayScratch *s)
{
    uint32_t place = y * o->step_y;
    unsigned weight = o->smooth_y ? cl_weight_at(place) : 0;
    const uint32_t *upper = source_line(o, vram, place / CL_ZOOM_ONE, kernels,
                                        s);
    const uint32_t *lower;

    if (!weight) {
        return upper;
    }
    lower = source_line(o, vram, place / CL_ZOOM_ONE + 1, kernels, s);
    kernels->mix(s->between, upper, lower, o->pixels, weight);
    return s->between;
}

/* Columns @x0 up to @x1, counted from the overlay's left edge */
static void zoom_across(const CLOverlay *o, const uint32_t *line, uint32_t x0,
                        uint32_t x1, uint32_t *out, const CLKernels *kernels)
{
    uint32_t first = x0 >> o->doubled, end = ((x1 - 1) >> o->doubled) + 1;

    if (o->step_x == CL_ZOOM_ONE && o->skip + end <= o->pixels) {
        memcpy(out, line + o->skip + first, (end - first) * sizeof(*out));
    } else {
        kernels->zoom(out, line, o->pixels - 1,
                      o->skip * CL_ZOOM_ONE + first * o->step_x, o->step_x,
                      end - first);
    }
    /* From the right, so that no pixel is overwritten before it is used */
    for (uint32_t x = x1 - 1; o->doubled && x > x0; x--) {
        out[x - x0] = out[x / 2 - first];
    }
}

static void show_keyed(const CLFrame *frame, const uint8_t *graphics,
                       const uint32_t *video, uint32_t x0, uint32_t x1,
                       uint32_t *dst)
{
    const CLOverlay *o = &frame->overlay;
    uint16_t bits = o->key == CL_OVERLAY_COLOUR_KEY ? o->key_bits : 0;
    uint16_t colour = o->key_colour;
    bool wide = frame->scan.pixel_bits == 16;

    for (uint32_t x = x0; x < x1; x++, video++) {
        uint16_t under = wide ? lduw_le_p(graphics + 2 * x) : graphics[x];

        if (!(*video & HIDDEN) && !((under ^ colour) & bits)) {
            dst[x] = *video;
        }
    }
}

/* It is empty if its start is not below its end. */
static CLRange columns_in(const CLOverlay *o, const CLSpan *span)
{
    if (span->y - o->y >= o->height) {
        return (CLRange) {};
    }
    return (CLRange) { MAX(span->x0, o->x), MIN(span->x1, o->x + o->width) };
}

CLRange cl_overlay_hidden(const CLOverlay *o, const CLSpan *span)
{
    CLRange x = columns_in(o, span);

    return !o->key && x.start < x.end ? x : (CLRange) {};
}

void cl_overlay_draw(const CLFrame *frame, const CLVram *vram,
                     const CLSpan *span, uint32_t *dst,
                     const CLKernels *kernels, CLOverlayScratch *scratch)
{
    const CLOverlay *o = &frame->overlay;
    CLRange x = columns_in(o, span);

    if (x.start >= x.end) {
        return;
    }
    zoom_across(o, zoom_down(o, vram, span->y - o->y, kernels, scratch),
                x.start - o->x, x.end - o->x,
                o->key ? scratch->zoomed : dst + x.start, kernels);
    if (o->key) {
        show_keyed(frame, span->line, scratch->zoomed, x.start, x.end, dst);
    }
}
