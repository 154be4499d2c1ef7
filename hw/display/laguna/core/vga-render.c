/*
 * Draw the lines of the VGA's text and graphics modes
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/bitops.h"
#include "hw/registerfields.h"
#include "layer.h"
#include "vga-render.h"

FIELD(ATTRIBUTE, FOREGROUND, 0, 4)
FIELD(ATTRIBUTE, FONT, 3, 1)
FIELD(ATTRIBUTE, BACKGROUND, 4, 4)

/* The monochrome adapter's underline, whatever the intensity and the blink */
#define UNDERLINE_BITS 0x77
#define UNDERLINE      0x01

#define FIRST_LINE_GRAPHIC 0xc0
#define LAST_LINE_GRAPHIC  0xdf

#define BYTE_DOTS 8
#define COLOURS   16

/* The character clocks of one line that are being drawn */
typedef struct Stretch {
    const CLScan *scan;
    const CLTextMarks *marks;
    const CLVram *vram;
    const uint32_t *palette;
    uint32_t y;
    CLLine line;
    CLRange clocks;
} Stretch;

static void fetch(const Stretch *s, uint32_t *dwords)
{
    if (!s->scan->noise) {
        cl_vga_fetch(s->scan, s->vram, &s->line, s->clocks, dwords);
        return;
    }
    for (uint32_t clock = s->clocks.start; clock < s->clocks.end; clock++) {
        *dwords++ = cl_noise(clock, s->y);
    }
}

/* Exchange the bits of @mask with those @distance above them. */
static inline CLLanes exchange(CLLanes v, uint32_t mask, unsigned distance)
{
    CLLanes differ = (v ^ v >> distance) & mask;

    return v ^ differ ^ differ << distance;
}

/* The shift registers: four planes become eight nibbles, the first on top. */
static inline CLLanes serialize(CLLanes v, CLVgaKind kind)
{
    if (kind == CL_VGA_PLANAR) {
        v = exchange(v, 0x0000f0f0, 12);
        v = exchange(v, 0x00cc00cc, 6);
        v = exchange(v, 0x0a0a0a0a, 3);
        return exchange(v, 0x22222222, 1);
    }
    if (kind == CL_VGA_CGA) {
        v = exchange(v, 0x0000ff00, 8);
        v = exchange(v, 0x00f000f0, 4);
        v = exchange(v, 0x0c0c0c0c, 2);
    } else {
        v = exchange(v, 0x00ff00ff, 8);
    }
    return v << 16 | v >> 16;
}

static void make_pairs(const Stretch *s, uint32_t (*pairs)[2])
{
    bool paired = s->scan->vga.paired;

    for (unsigned i = 0; i < CL_PALETTE_SIZE; i++) {
        pairs[i][0] = s->palette[paired ? i : i / COLOURS];
        pairs[i][1] = s->palette[paired ? i : i % COLOURS];
    }
}

static void draw_graphics(const Stretch *s, uint32_t *dst, CLVgaScratch *t)
{
    uint32_t count = s->clocks.end - s->clocks.start;
    CLVgaKind kind = s->scan->vga.kind;
    unsigned dots = s->scan->vga.dots;

    if (!t->has_pairs) {
        make_pairs(s, t->pairs);
        t->has_pairs = true;
    }
    fetch(s, t->dwords);
    for (uint32_t i = 0; i < count; i += CL_LANES) {
        cl_lanes_store(t->dwords + i,
                       serialize(cl_lanes_load(t->dwords + i), kind));
    }
    for (uint32_t i = 0; i < count; i++, dst += dots) {
        uint32_t nibbles = t->dwords[i];

        memcpy(dst, t->pairs[nibbles >> 24], sizeof(*t->pairs));
        memcpy(dst + 2, t->pairs[(uint8_t)(nibbles >> 16)], sizeof(*t->pairs));
        memcpy(dst + 4, t->pairs[(uint8_t)(nibbles >> 8)], sizeof(*t->pairs));
        memcpy(dst + 6, t->pairs[(uint8_t)nibbles], sizeof(*t->pairs));
        if (dots > BYTE_DOTS) {
            dst[BYTE_DOTS] = s->palette[0];
        }
    }
}

static inline CLCell decode_cell(const Stretch *s, uint32_t dword)
{
    const CLVga *vga = &s->scan->vga;
    uint8_t code = dword >> 8 * CL_PLANE_CODE;
    uint8_t attribute = dword >> 8 * CL_PLANE_ATTRIBUTE;
    uint8_t blink = vga->blink ? attribute & CL_ATTRIBUTE_BLINK : 0;
    bool shown = !blink || !s->marks->blinked_off;
    uint32_t background = s->palette[FIELD_EX8(attribute ^ blink, ATTRIBUTE,
                                               BACKGROUND)];

    return (CLCell) {
        .background = background,
        .contrast = background ^
                    s->palette[FIELD_EX8(attribute, ATTRIBUTE, FOREGROUND)],
        .glyph = vga->font[FIELD_EX8(attribute, ATTRIBUTE, FONT)] * CL_PLANES +
                 code * CL_GLYPH_BYTES + CL_PLANE_FONT,
        .shown = shown ? UINT8_MAX : 0,
        .joined = vga->line_graphics && code >= FIRST_LINE_GRAPHIC &&
                  code <= LAST_LINE_GRAPHIC,
        .underlined = shown && (attribute & UNDERLINE_BITS) == UNDERLINE,
    };
}

#define DOT(bits, n) ((bits) >> (n) & 1 ? UINT32_MAX : 0)
#define DOTS(bits)   { DOT(bits, 3), DOT(bits, 2), DOT(bits, 1), DOT(bits, 0) }

static inline void draw_cell(uint32_t *dst, const CLCell *cell, uint8_t bits,
                             bool ninth, unsigned dots)
{
    static const CLLanes masks[] = {
        DOTS(0), DOTS(1), DOTS(2), DOTS(3), DOTS(4), DOTS(5), DOTS(6), DOTS(7),
        DOTS(8), DOTS(9), DOTS(10), DOTS(11), DOTS(12), DOTS(13), DOTS(14),
        DOTS(15),
    };
    uint32_t background = cell->background, contrast = cell->contrast;

    cl_lanes_store(dst, (masks[bits >> CL_LANES] & contrast) ^ background);
    cl_lanes_store(dst + CL_LANES,
                   (masks[bits % ARRAY_SIZE(masks)] & contrast) ^ background);
    if (dots > BYTE_DOTS) {
        dst[BYTE_DOTS] = (-ninth & contrast) ^ background;
    }
}

static void draw_glyphs(const Stretch *s, const CLCell *cells, uint32_t *dst)
{
    /* Every font lies in the planes' first 64 KB. */
    const uint32_t fonts_end = (UINT16_MAX + 1) * CL_PLANES;
    const uint8_t *fonts = cl_vram_holds(s->vram, 0, fonts_end)
                           ? cl_vram_read(s->vram, 0, fonts_end, NULL) : NULL;
    uint32_t row = cl_line_row_scan(s->scan, &s->line) * CL_PLANES;
    uint32_t count = s->clocks.end - s->clocks.start;
    unsigned dots = s->scan->vga.dots;

    for (const CLCell *c = cells; c < cells + count; c++, dst += dots) {
        uint8_t bits = fonts ? fonts[c->glyph + row] & c->shown : 0;

        draw_cell(dst, c, bits, bits & c->joined, dots);
    }
}

/* The underlines and the cursor */
static void draw_bars(const Stretch *s, const CLCell *cells, uint32_t *dst)
{
    uint32_t row_scan = BIT(cl_line_row_scan(s->scan, &s->line));
    bool underline = s->scan->vga.underlines & row_scan;
    unsigned dots = s->scan->vga.dots;
    CLRange cursor = {};

    if (s->marks->cursor_scans & row_scan) {
        cursor = cl_vga_cursor_clocks(s->scan, s->marks, &s->line);
    }
    if (!underline &&
        (cursor.end <= s->clocks.start || cursor.start >= s->clocks.end)) {
        return;
    }
    for (uint32_t i = 0; i < s->clocks.end - s->clocks.start; i++) {
        if ((underline && cells[i].underlined) ||
            cl_range_holds(cursor, s->clocks.start + i)) {
            draw_cell(dst + i * dots, &cells[i], UINT8_MAX, true, dots);
        }
    }
}

static bool has_cells(const Stretch *s, const CLVgaScratch *t)
{
    return t->has_cells && t->cells_line.start == s->line.start &&
           t->cells_line.past_split == s->line.past_split &&
           !s->scan->vga.row_scan_bits && !s->scan->noise;
}

static void draw_text(const Stretch *s, uint32_t *dst, CLVgaScratch *t)
{
    if (!has_cells(s, t)) {
        fetch(s, t->dwords);
        for (uint32_t i = 0; i < s->clocks.end - s->clocks.start; i++) {
            t->cells[i] = decode_cell(s, t->dwords[i]);
        }
        t->cells_line = s->line;
        t->has_cells = true;
    }
    draw_glyphs(s, t->cells, dst);
    draw_bars(s, t->cells, dst);
}

void cl_vga_draw(const CLFrame *frame, const CLVram *vram, uint32_t y,
                 uint32_t x0, uint32_t x1, uint32_t *dst, CLVgaScratch *scratch)
{
    const CLScan *scan = &frame->scan;
    Stretch s = { scan, &frame->marks, vram, scan->graphics.palette, y,
                  cl_scan_line(scan, y) };
    int pan = cl_line_pan(scan, &s.line);
    uint32_t *out, skipped;
    bool ragged;

    /* Panned to the right, the line begins before any data has come. */
    if ((int)x0 + pan < 0) {
        dst[x0++] = s.palette[0];
    }
    if (x0 == x1) {
        return;
    }
    s.clocks = cl_vga_clocks(scan, &s.line, x0, x1);
    skipped = x0 + pan - s.clocks.start * scan->vga.dots;
    ragged = skipped || x1 + pan != s.clocks.end * scan->vga.dots;
    out = ragged ? scratch->pixels : dst + x0;
    if (scan->vga.kind == CL_VGA_TEXT) {
        draw_text(&s, out, scratch);
    } else {
        draw_graphics(&s, out, scratch);
    }
    if (ragged) {
        memcpy(dst + x0, out + skipped, (x1 - x0) * sizeof(*dst));
    }
}

static uint8_t text_dot(const Stretch *s, uint32_t dword, unsigned dot)
{
    CLCell cell = decode_cell(s, dword);
    uint32_t values[CL_MAX_CHAR_DOTS];

    draw_glyphs(s, &cell, values);
    draw_bars(s, &cell, values);
    return values[dot];
}

static uint8_t graphics_dot(const CLVga *vga, uint32_t dword, unsigned dot)
{
    uint32_t nibbles = serialize((CLLanes) { dword }, vga->kind)[0];

    if (dot >= BYTE_DOTS) {
        return 0;
    }
    return vga->paired ? extract32(nibbles, 24 - dot / 2 * 8, 8)
                       : extract32(nibbles, 28 - dot * 4, 4);
}

uint8_t cl_vga_dot(const CLScan *scan, const CLTextMarks *marks,
                   const CLVram *vram, uint32_t x, uint32_t y)
{
    static const uint32_t same[COLOURS] = {
        0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15,
    };
    Stretch s = { scan, marks, vram, same, y, cl_scan_line(scan, y) };
    int place = (int)x + cl_line_pan(scan, &s.line);
    uint32_t dword = 0;

    if (place < 0) {
        return 0;
    }
    s.clocks.start = place / scan->vga.dots;
    s.clocks.end = s.clocks.start + 1;
    fetch(&s, &dword);
    return scan->vga.kind == CL_VGA_TEXT
           ? text_dot(&s, dword, place % scan->vga.dots)
           : graphics_dot(&scan->vga, dword, place % scan->vga.dots);
}
