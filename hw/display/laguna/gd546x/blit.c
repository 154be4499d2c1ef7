/*
 * The 2D engine's work: three operands into one raster operation, row by row
 *
 * A row's operands are read whole before the row is written.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/bitops.h"
#include "blit.h"

#define PATTERN_SIZE 8

typedef struct Row {
    int32_t dy;
    uint8_t *dst;
    uint32_t bytes;
    uint32_t pixels; /* the last may be cut off */
    const uint8_t *host;
} Row;

static int64_t line_start(const LagunaBlit *b, const LagunaOperand *op,
                          int32_t dy)
{
    return ((int64_t)op->y + dy) * b->pitch;
}

static unsigned pattern_row(const LagunaBlit *b, const Row *row)
{
    return (b->op[LAGUNA_OP0].y + row->dy + b->pattern_y) % PATTERN_SIZE;
}

static const uint8_t *mono_pattern_bits(LagunaBlitter *t,
                                        const LagunaOperand *op, const Row *row)
{
    const LagunaBlit *b = &t->blit;
    uint8_t bits;

    cl_vram_copy(t->vram, line_start(b, op, 0) + op->x / 8 +
                 pattern_row(b, row), 1, &bits);
    bits = ror8(b->msb_first ? revbit8(bits) : bits,
                b->pattern_x % PATTERN_SIZE);
    return memset(t->bits[0], bits, DIV_ROUND_UP(row->pixels, 8));
}

static const uint8_t *mono_bits(LagunaBlitter *t, const LagunaOperand *op,
                                const Row *row)
{
    const uint8_t *bits = t->bits[0];

    if (op->is_pattern) {
        return mono_pattern_bits(t, op, row);
    }
    if (op->from_host) {
        bits = row->host + op->x / 8;
    } else {
        cl_vram_copy(t->vram, line_start(&t->blit, op, row->dy) + op->x / 8,
                     DIV_ROUND_UP(op->x % 8 + row->pixels, 8), t->bits[0]);
    }
    return cl_row_align_bits(bits, op->x % 8, row->pixels, t->blit.msb_first,
                             t->bits[1]);
}

/* Above 16 bpp a pattern lies on two lines, four of its rows on each. */
static void colour_pattern(LagunaBlitter *t, const LagunaOperand *op,
                           const Row *row, uint8_t *out)
{
    const LagunaBlit *b = &t->blit;
    unsigned rows_per_line = b->depth > 2 ? PATTERN_SIZE / 2 : PATTERN_SIZE;
    unsigned n = pattern_row(b, row), period = PATTERN_SIZE * b->depth;
    uint32_t bytes = row->pixels * b->depth;
    uint8_t twice[2 * PATTERN_SIZE * sizeof(uint32_t)];

    cl_vram_copy(t->vram, line_start(b, op, n / rows_per_line) + op->x +
                 n % rows_per_line * period, period, twice);
    memcpy(twice + period, twice, period);
    memcpy(out, twice + b->pattern_x % PATTERN_SIZE * b->depth,
           MIN(period, bytes));
    cl_row_repeat(out, period, bytes);
}

/* An operand's pixels for a row. Those that have to be made go to @made. */
static const uint8_t *fetch(LagunaBlitter *t, unsigned n, const Row *row,
                            uint8_t *made)
{
    const LagunaBlit *b = &t->blit;
    const LagunaOperand *op = &b->op[n];

    if (op->kind == LAGUNA_SOLID) {
        return t->rows[n];
    }
    if (op->kind == LAGUNA_MONO) {
        t->kernels->expand(made, mono_bits(t, op, row), row->pixels, b->depth,
                           b->foreground, b->background);
        return made;
    }
    if (op->is_pattern) {
        colour_pattern(t, op, row, made);
        return made;
    }
    if (op->from_host) {
        return row->host + op->x;
    }
    return cl_vram_read(t->vram, line_start(b, op, row->dy) + op->x,
                        row->pixels * b->depth, t->rows[n]);
}

/* As fetch(), for pixels that stay as they are while the row is written */
static const uint8_t *fetch_stable(LagunaBlitter *t, unsigned n, const Row *row)
{
    const uint8_t *pixels;

    if (!t->blit.op[n].in_rop) {
        return row->dst;
    }
    pixels = fetch(t, n, row, t->rows[n]);
    if ((uintptr_t)row->dst - (uintptr_t)pixels - 1 < row->bytes) {
        return memcpy(t->rows[n], pixels, row->bytes);
    }
    return pixels;
}

/* A mono OP2 decides by its bits, since drivers leave BGCOLOR stale. */
static const uint8_t *write_mask(LagunaBlitter *t, const Row *row)
{
    const LagunaBlit *b = &t->blit;
    const uint8_t *drawn = t->bits[0];

    if (!b->transparent) {
        return b->masked ? t->mask : NULL;
    }
    if (b->op[LAGUNA_OP2].kind == LAGUNA_MONO) {
        drawn = mono_bits(t, &b->op[LAGUNA_OP2], row);
    } else {
        cl_row_compare(t->bits[0],
                       fetch(t, LAGUNA_OP2, row, t->rows[LAGUNA_OP2]),
                       row->pixels, b->depth, b->background);
    }
    t->kernels->expand(t->mask, drawn, row->pixels, b->depth,
                       b->invert_test ? 0 : b->bitmask,
                       b->invert_test ? b->bitmask : 0);
    return t->mask;
}

static void combine(LagunaBlitter *t, Row *row)
{
    const LagunaBlit *b = &t->blit;
    const uint8_t *mask, *source;

    row->pixels = DIV_ROUND_UP(row->bytes, b->depth);
    if (b->passes) {
        bool whole = row->pixels * b->depth == row->bytes;

        source = fetch(t, b->passes, row,
                       whole ? row->dst : t->rows[b->passes]);
        if (source != row->dst) {
            memmove(row->dst, source, row->bytes);
        }
        return;
    }
    mask = write_mask(t, row);
    source = fetch_stable(t, LAGUNA_OP1, row);
    t->kernels->rop(row->dst, source, fetch_stable(t, LAGUNA_OP2, row), mask,
                    row->bytes, &b->terms);
}

static void paint_row(void *opaque, uint32_t n, uint32_t address, uint8_t *dst,
                      uint32_t bytes)
{
    LagunaBlitter *t = opaque;

    combine(t, &(Row) { .dy = (int32_t)n * t->blit.step, .dst = dst,
                        .bytes = bytes, .host = t->from_host });
}

static CLRows rows_of(const LagunaBlit *b, const LagunaOperand *op)
{
    return (CLRows) {
        .start = line_start(b, op, 0) + op->x,
        .step = (int64_t)b->step * b->pitch,
        .bytes = b->bytes,
        .count = b->rows,
    };
}

static bool fill_or_copy(LagunaBlitter *t, const CLRows *rows)
{
    const LagunaBlit *b = &t->blit;
    const LagunaOperand *op = &b->op[b->passes];

    if (!b->passes) {
        return false;
    }
    if (op->kind == LAGUNA_SOLID) {
        return cl_rows_fill(t->vram, rows, b->depth, b->background);
    }
    return op->kind == LAGUNA_COLOUR && !op->is_pattern &&
           cl_rows_copy(t->vram, rows, rows_of(b, op).start, rows->step);
}

void laguna_blit_prepare(LagunaBlitter *t)
{
    const LagunaBlit *b = &t->blit;
    uint32_t bytes = b->bytes + b->depth;

    for (unsigned n = LAGUNA_OP1; n < LAGUNA_OPERANDS; n++) {
        if (b->op[n].kind == LAGUNA_SOLID) {
            cl_row_fill(t->rows[n], bytes, b->depth, b->background);
        }
    }
    if (b->masked) {
        cl_row_fill(t->mask, bytes, b->depth, b->bitmask);
    }
}

void laguna_blit_draw(LagunaBlitter *t)
{
    CLRows rows = rows_of(&t->blit, &t->blit.op[LAGUNA_OP0]);

    if (!fill_or_copy(t, &rows)) {
        laguna_blit_prepare(t);
        cl_rows_paint(t->vram, &rows, 0, rows.count, paint_row, t);
    }
}

void laguna_blit_row_from_host(LagunaBlitter *t, uint32_t n,
                               const uint8_t *data)
{
    CLRows rows = rows_of(&t->blit, &t->blit.op[LAGUNA_OP0]);

    t->from_host = data;
    cl_rows_paint(t->vram, &rows, n, n + 1, paint_row, t);
}

void laguna_blit_row_for_host(LagunaBlitter *t, uint32_t n, uint8_t *data)
{
    const LagunaBlit *b = &t->blit;
    const LagunaOperand *op0 = &b->op[LAGUNA_OP0];
    Row row = { .dy = (int32_t)n * b->step, .dst = data, .bytes = b->bytes };

    memset(data, 0, MIN(b->host_out_bytes, LAGUNA_MAX_ROW));
    if (op0->kind == LAGUNA_COLOUR) {
        cl_vram_copy(t->vram, line_start(b, op0, row.dy) + op0->x, row.bytes,
                     data);
    }
    if (row.bytes) {
        combine(t, &row);
    }
}
