/*
 * The rows of a blit, for any engine
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CORE_BLIT_H
#define LAGUNA_CORE_BLIT_H

#include "vram.h"

/* Rows of bytes in the memory. Any values are safe. */
typedef struct CLRows {
    int64_t start; /* of row 0 */
    int64_t step;  /* from each row to the next */
    uint32_t bytes;
    uint32_t count;
    /* If set, addresses wrap at the size, a power of two, through this row. */
    uint8_t *wrapped;
} CLRows;

/* Change row @n, which is at @address, and may have been cut to @bytes. */
typedef void CLRowPainter(void *opaque, uint32_t n, uint32_t address,
                          uint8_t *row, uint32_t bytes);

/* Paint rows @first up to @end, and mark them dirty. */
void cl_rows_paint(CLVram *vram, const CLRows *rows, uint32_t first,
                   uint32_t end, CLRowPainter *paint, void *opaque);

/*
 * The two commonest blits, with one check for all their rows. If anything lies
 * outside the memory, these do nothing and return false.
 */
bool cl_rows_fill(CLVram *vram, const CLRows *rows, unsigned depth,
                  uint32_t colour);
bool cl_rows_copy(CLVram *vram, const CLRows *rows, int64_t source,
                  int64_t source_step);

#endif
