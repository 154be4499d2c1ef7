/*
 * The BitBLT engine's work, row by row
 *
 * A row's source is read whole before the row is written. Addresses wrap at the
 * end of the memory, whose size is a power of two.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/bswap.h"
#include "qemu/host-utils.h"
#include "blit.h"

typedef struct Row {
    uint32_t number;
    uint32_t address;
    uint8_t *dst;
    const uint8_t *host;
    const uint8_t *bits; /* of an expansion, bit 0 first */
} Row;

static const uint8_t *read_memory(const GD5446Blitter *t, uint32_t address,
                                  uint32_t length, uint8_t *spare)
{
    return cl_vram_read_around(t->vram, address, length, t->vram->size, spare);
}

static const uint8_t *read_source(const GD5446Blitter *t, const Row *row,
                                  uint32_t length, uint8_t *spare)
{
    const GD5446Blit *b = &t->blit;

    return row->host ?: read_memory(t, b->source + row->number * b->source_step,
                                    length, spare);
}

static unsigned pattern_row(const GD5446Blitter *t, const Row *row)
{
    return (t->pattern.row + row->number) % GD5446_PATTERN_SIZE;
}

/* At 24 bpp each row of a pattern is padded. */
static unsigned pattern_pitch(const GD5446Blit *b)
{
    return GD5446_PATTERN_SIZE * pow2ceil(b->depth);
}

static void take_pattern(GD5446Blitter *t, const uint8_t *data)
{
    const GD5446Blit *b = &t->blit;

    memset(t->colour_pattern, 0, GD5446_PATTERN_SIZE * pattern_pitch(b));
    memcpy(b->expand ? t->pattern.bits : t->colour_pattern, data,
           b->source_step);
    t->pattern.row = b->source % GD5446_PATTERN_SIZE;
    t->pattern.loaded = false;
}

static void load_pattern(GD5446Blitter *t)
{
    const GD5446Blit *b = &t->blit;
    uint32_t size = GD5446_PATTERN_SIZE * (b->expand ? 1 : pattern_pitch(b));

    if (b->expand && t->pattern.loaded) {
        return;
    }
    cl_vram_copy(t->vram, QEMU_ALIGN_DOWN(b->source, size) % t->vram->size,
                 size, b->expand ? t->pattern.bits : t->colour_pattern);
    t->pattern.row = b->source % GD5446_PATTERN_SIZE;
    t->pattern.loaded = b->expand;
}

static const uint8_t *fetch_bits(GD5446Blitter *t, const Row *row)
{
    const GD5446Blit *b = &t->blit;
    uint32_t count = DIV_ROUND_UP(b->pixels, 8);
    uint8_t flip = b->invert ? UINT8_MAX : 0;
    const uint8_t *bits;

    if (b->from == GD5446_FROM_PATTERN) {
        return memset(t->bits[1],
                      revbit8(t->pattern.bits[pattern_row(t, row)]) ^ flip,
                      count);
    }
    bits = read_source(t, row, count, t->bits[0]);
    for (uint32_t i = 0; i < count; i++) {
        t->bits[1][i] = revbit8(bits[i]) ^ flip;
    }
    return t->bits[1];
}

/* The row's source pixels. Those that have to be made go to @made. */
static const uint8_t *fetch(GD5446Blitter *t, const Row *row, uint8_t *made)
{
    const GD5446Blit *b = &t->blit;
    unsigned period = GD5446_PATTERN_SIZE * b->depth;

    if (b->expand) {
        t->kernels->expand(made, row->bits, b->pixels, b->depth, b->foreground,
                           b->background);
        return made;
    }
    switch (b->from) {
    case GD5446_FROM_COLOUR:
        return t->source;
    case GD5446_FROM_PATTERN:
        memcpy(made, t->colour_pattern + pattern_row(t, row) * pattern_pitch(b),
               MIN(period, b->bytes));
        cl_row_repeat(made, period, b->bytes);
        return made;
    default:
        return read_source(t, row, b->bytes, t->source);
    }
}

static bool is_masked(const GD5446Blit *b)
{
    return b->transparent || b->clip || b->clip_background ||
           b->lanes != UINT8_MAX;
}

static void protect_lanes(GD5446Blitter *t, const Row *row)
{
    uint8_t open[sizeof(uint64_t)];

    for (unsigned i = 0; i < sizeof(open); i++) {
        open[i] = -(t->blit.lanes >> (row->address + i) % sizeof(open) & 1);
    }
    for (uint32_t i = 0; i < t->blit.bytes; i += sizeof(open)) {
        stq_he_p(t->mask + i, ldq_he_p(t->mask + i) & ldq_he_p(open));
    }
}

/* The source is in t->source by now. */
static const uint8_t *write_mask(GD5446Blitter *t, const Row *row)
{
    const GD5446Blit *b = &t->blit;

    if (!b->transparent) {
        memset(t->mask, UINT8_MAX, b->bytes);
    } else {
        if (!b->expand) {
            cl_row_compare(t->bits[0], t->source, b->pixels, b->depth, b->key);
        }
        t->kernels->expand(t->mask, b->expand ? row->bits : t->bits[0],
                           b->pixels, b->depth, UINT32_MAX, 0);
    }
    memset(t->mask, 0, b->clip);
    for (uint32_t i = 0; i < b->clip_background; i++) {
        t->mask[i] &= -(row->bits[i / b->depth / 8] >> i / b->depth % 8 & 1);
    }
    if (b->lanes != UINT8_MAX) {
        protect_lanes(t, row);
    }
    return t->mask;
}

static void combine(GD5446Blitter *t, Row *row)
{
    const GD5446Blit *b = &t->blit;
    bool copies = b->rop == CL_ROP_SOURCE && !is_masked(b);
    bool whole = b->pixels * b->depth == b->bytes;
    uint8_t *target = copies ? row->dst : t->source;
    const uint8_t *source;

    row->bits = b->expand ? fetch_bits(t, row) : NULL;
    source = fetch(t, row, whole ? target : t->source);
    if (source != target) {
        memmove(target, source, b->bytes);
    }
    if (!copies) {
        /* A pixel that is cut off meets the key with a high byte of 0. */
        t->source[b->bytes] = 0;
        t->kernels->rop(row->dst, t->source, t->source,
                        is_masked(b) ? write_mask(t, row) : NULL, b->bytes,
                        &t->terms);
    }
}

static void paint_row(void *opaque, uint32_t n, uint32_t address, uint8_t *dst,
                      uint32_t bytes)
{
    GD5446Blitter *t = opaque;
    Row row = { .number = n, .address = address, .dst = dst,
                .host = t->from_host };

    if (t->blit.by_pixel) {
        memmove(t->source, fetch(t, &row, t->source), bytes);
        gd5446_blit_pixels(&t->blit, n, address, dst, t->source);
    } else {
        combine(t, &row);
    }
}

static CLRows destination_rows(GD5446Blitter *t)
{
    const GD5446Blit *b = &t->blit;

    return (CLRows) {
        .start = (int32_t)b->destination,
        .step = (int32_t)b->destination_step,
        .bytes = b->bytes,
        .count = b->rows,
        .wrapped = t->wrapped,
    };
}

static bool fill_or_copy(GD5446Blitter *t, const CLRows *rows)
{
    const GD5446Blit *b = &t->blit;

    if (b->rop != CL_ROP_SOURCE || b->expand || b->by_pixel || is_masked(b)) {
        return false;
    }
    if (b->from == GD5446_FROM_COLOUR) {
        return cl_rows_fill(t->vram, rows, b->depth, b->foreground);
    }
    return b->from == GD5446_FROM_MEMORY &&
           cl_rows_copy(t->vram, rows, (int32_t)b->source,
                        (int32_t)b->source_step);
}

void gd5446_blit_draw(GD5446Blitter *t)
{
    const GD5446Blit *b = &t->blit;
    CLRows rows = destination_rows(t);

    if (fill_or_copy(t, &rows)) {
        return;
    }
    if (b->from == GD5446_FROM_COLOUR) {
        cl_row_fill(t->source, b->bytes, b->depth, b->foreground);
    } else if (b->from == GD5446_FROM_PATTERN) {
        load_pattern(t);
    }
    t->from_host = NULL;
    cl_rows_paint(t->vram, &rows, 0, rows.count, paint_row, t);
    if (b->from == GD5446_FROM_PATTERN) {
        t->pattern.row = (t->pattern.row + b->rows) % GD5446_PATTERN_SIZE;
    }
}

void gd5446_blit_row_from_host(GD5446Blitter *t, uint32_t n,
                               const uint8_t *data)
{
    CLRows rows = destination_rows(t);

    t->from_host = data;
    if (t->blit.from == GD5446_FROM_PATTERN) {
        take_pattern(t, data);
        cl_rows_paint(t->vram, &rows, 0, rows.count, paint_row, t);
    } else {
        cl_rows_paint(t->vram, &rows, n, n + 1, paint_row, t);
    }
}
