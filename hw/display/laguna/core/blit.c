/*
 * The rows of a blit, for any engine
 *
 * Rows are done in order, and a row's source is read whole before it is
 * written.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "blit.h"
#include "rop.h"

/* Up to here a row is a few moves, which cost less than a call. */
#define SHORT_ROW 32

static void paint_around(CLVram *vram, const CLRows *rows, uint32_t n,
                         uint32_t address, CLRowPainter *paint, void *opaque)
{
    cl_vram_read_around(vram, address, rows->bytes, vram->size, rows->wrapped);
    paint(opaque, n, address, rows->wrapped, rows->bytes);
    cl_vram_write_around(vram, address, rows->wrapped, rows->bytes);
}

void cl_rows_paint(CLVram *vram, const CLRows *rows, uint32_t first,
                   uint32_t end, CLRowPainter *paint, void *opaque)
{
    for (uint32_t n = first; n < end; n++) {
        int64_t address = rows->start + n * rows->step;
        uint32_t bytes = rows->bytes;
        uint8_t *row;

        if (rows->wrapped) {
            address &= vram->size - 1;
            if (!cl_vram_holds(vram, address, bytes)) {
                paint_around(vram, rows, n, address, paint, opaque);
                continue;
            }
        }
        row = cl_vram_modify(vram, address, &bytes);
        if (row) {
            paint(opaque, n, address, row, bytes);
        }
    }
    cl_vram_commit(vram);
}

/* From the lowest byte of some rows to the highest */
typedef struct Extent {
    int64_t start;
    uint64_t length;
} Extent;

static Extent extent_of(const CLRows *rows, int64_t start, int64_t step)
{
    int64_t last = start + (rows->count - 1) * step;

    return (Extent) { MIN(start, last), llabs(last - start) + rows->bytes };
}

/* Row 0 of rows that all lie in the memory, or NULL */
static uint8_t *modify_all(CLVram *vram, const CLRows *rows)
{
    Extent all = extent_of(rows, rows->start, rows->step);
    uint32_t length = all.length;

    if (!rows->count || !rows->bytes ||
        !cl_vram_holds(vram, all.start, all.length)) {
        return NULL;
    }
    return cl_vram_modify(vram, all.start, &length) + (rows->start - all.start);
}

/* Two moves of @half bytes, which may overlap, cover up to twice as many. */
static inline QEMU_ALWAYS_INLINE
void move_short_rows(uint8_t *to, const CLRows *rows, const uint8_t *from,
                     int64_t from_step, size_t half)
{
    const size_t rest = rows->bytes - half;
    const int64_t step = rows->step, count = rows->count;

    for (int64_t n = 0; n < count; n++) {
        uint8_t head[SHORT_ROW / 2], tail[SHORT_ROW / 2];

        memcpy(head, from + n * from_step, half);
        memcpy(tail, from + n * from_step + rest, half);
        memcpy(to + n * step, head, half);
        memcpy(to + n * step + rest, tail, half);
    }
}

static void move_rows(uint8_t *to, const CLRows *rows, const uint8_t *from,
                      int64_t from_step)
{
    if (rows->bytes < SHORT_ROW / 4 || rows->bytes > SHORT_ROW) {
        for (int64_t n = 0; n < rows->count; n++) {
            memmove(to + n * rows->step, from + n * from_step, rows->bytes);
        }
    } else if (rows->bytes < SHORT_ROW / 2) {
        move_short_rows(to, rows, from, from_step, SHORT_ROW / 4);
    } else {
        move_short_rows(to, rows, from, from_step, SHORT_ROW / 2);
    }
}

/* Rows with no gap between them are one run of bytes. */
static bool is_one_run(const CLRows *rows)
{
    return llabs(rows->step) == rows->bytes;
}

static int64_t run_offset(const CLRows *rows)
{
    return MIN((rows->count - 1) * rows->step, 0);
}

bool cl_rows_fill(CLVram *vram, const CLRows *rows, unsigned depth,
                  uint32_t colour)
{
    uint8_t *first = modify_all(vram, rows);
    uint8_t pixels[SHORT_ROW];

    if (!first) {
        return false;
    }
    if (is_one_run(rows) && rows->bytes % depth == 0) {
        cl_row_fill(first + run_offset(rows), (size_t)rows->count * rows->bytes,
                    depth, colour);
    } else if (rows->bytes <= SHORT_ROW) {
        cl_row_fill(pixels, rows->bytes, depth, colour);
        move_rows(first, rows, pixels, 0);
    } else if (depth == 1) {
        for (int64_t n = 0; n < rows->count; n++) {
            memset(first + n * rows->step, colour, rows->bytes);
        }
    } else {
        for (int64_t n = 0; n < rows->count; n++) {
            cl_row_fill(first + n * rows->step, rows->bytes, depth, colour);
        }
    }
    cl_vram_commit(vram);
    return true;
}

bool cl_rows_copy(CLVram *vram, const CLRows *rows, int64_t source,
                  int64_t source_step)
{
    Extent from = extent_of(rows, source, source_step);
    int64_t ahead = rows->step < 0 ? rows->start - source
                                   : source - rows->start;
    const uint8_t *lowest;
    uint8_t *first;

    if (!cl_vram_holds(vram, from.start, from.length)) {
        return false;
    }
    first = modify_all(vram, rows);
    if (!first) {
        return false;
    }
    lowest = cl_vram_read(vram, from.start, from.length, NULL);

    /* Row by row, a copy in the wrong direction reads its own output. */
    if (is_one_run(rows) && source_step == rows->step &&
        (ahead >= 0 || -ahead >= from.length)) {
        memmove(first + run_offset(rows), lowest, from.length);
    } else {
        move_rows(first, rows, lowest + (source - from.start), source_step);
    }
    cl_vram_commit(vram);
    return true;
}
