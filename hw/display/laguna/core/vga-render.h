/*
 * Draw the lines of the VGA's text and graphics modes
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CORE_VGA_RENDER_H
#define LAGUNA_CORE_VGA_RENDER_H

#include "lanes.h"
#include "poison.h"
#include "vga-fetch.h"

#define CL_MAX_CHAR_DOTS 9

/* A character and its attribute, as all the lines of their row need them */
typedef struct CLCell {
    uint32_t background;
    uint32_t contrast;   /* the foreground, exclusive-or the background */
    uint32_t glyph;      /* where its first row scan is */
    uint8_t shown;       /* the glyph's dots that are not blinked off */
    bool joined;         /* the ninth dot repeats the eighth */
    bool underlined;
} CLCell;

typedef struct CLVgaScratch {
    uint32_t dwords[CL_MAX_CLOCKS + CL_LANES + CL_GAP];
    uint32_t pixels[CL_MAX_CLOCKS * CL_MAX_CHAR_DOTS + CL_GAP];

    bool has_pairs;
    uint32_t pairs[CL_PALETTE_SIZE + CL_GAP][2]; /* the colours of two dots */

    bool has_cells;
    CLLine cells_line;
    CLCell cells[CL_MAX_CLOCKS + CL_GAP];
} CLVgaScratch;

static inline void cl_vga_poison_gaps(CLVgaScratch *scratch)
{
    CL_POISON_GAP(scratch->dwords);
    CL_POISON_GAP(scratch->pixels);
    CL_POISON_GAP(scratch->pairs);
    CL_POISON_GAP(scratch->cells);
}

/* Call this when the frame, the memory or the columns to draw may be others. */
static inline void cl_vga_forget(CLVgaScratch *scratch)
{
    scratch->has_pairs = scratch->has_cells = false;
}

/* Draw dots @x0 up to @x1 of line @y. @dst is the line's dot 0. */
void cl_vga_draw(const CLFrame *frame, const CLVram *vram, uint32_t y,
                 uint32_t x0, uint32_t x1, uint32_t *dst,
                 CLVgaScratch *scratch);

/* A dot's place in the palette. The scan's layer and window are not read. */
uint8_t cl_vga_dot(const CLScan *scan, const CLTextMarks *marks,
                   const CLVram *vram, uint32_t x, uint32_t y);

/* The code of a cell of text, with its attribute in the high byte */
static inline uint16_t cl_vga_character(const CLScan *scan, const CLVram *vram,
                                        const CLLine *line, uint32_t column)
{
    uint32_t dword;

    cl_vga_fetch(scan, vram, line, (CLRange) { column, column + 1 }, &dword);
    return dword;
}

#endif
