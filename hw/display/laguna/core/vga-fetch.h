/*
 * Where the VGA finds a line's data in its four planes
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CORE_VGA_FETCH_H
#define LAGUNA_CORE_VGA_FETCH_H

#include "frame.h"
#include "vram.h"

/* Byte p of plane address a is byte 4a + p of video memory. */
#define CL_PLANES 4
enum { CL_PLANE_CODE, CL_PLANE_ATTRIBUTE, CL_PLANE_FONT };

#define CL_GLYPH_BYTES (CL_ROW_SCANS * CL_PLANES)
#define CL_FONT_BYTES  (256 * CL_GLYPH_BYTES)

#define CL_ATTRIBUTE_BLINK 0x80

/* Panning brings in one more. */
#define CL_MAX_CLOCKS (CL_MAX_WIDTH / 8 + 1)

/* A VGA mode's wrap is a multiple of this. */
#define CL_VGA_WRAP_UNIT 0x8000

/* Counts of the address counter whose dwords lie evenly apart */
typedef struct CLRun {
    uint32_t offset;
    uint32_t step;
    uint32_t counts;
} CLRun;

/* The run that begins @count counts into the line, cut off at @end */
CLRun cl_vga_run(const CLScan *scan, const CLLine *line, uint32_t count,
                 uint32_t end);

/* The character clocks that show dots @x0 up to @x1, which is not empty */
CLRange cl_vga_clocks(const CLScan *scan, const CLLine *line, uint32_t x0,
                      uint32_t x1);

/* The clocks at which the text cursor is, were this one of its row scans */
CLRange cl_vga_cursor_clocks(const CLScan *scan, const CLTextMarks *marks,
                             const CLLine *line);

/* What the planes give at each of these clocks, with plane 0 in the low byte */
void cl_vga_fetch(const CLScan *scan, const CLVram *vram, const CLLine *line,
                  CLRange clocks, uint32_t *dwords);

#endif
