/*
 * The text cursor
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "bios/cursor.h"
#include "common/vga.h"

#define CGA_LINES  8
#define LINE_MASK  0x1f
#define GAP_BELOW  14 /* a cell of this many lines has one under the cursor */
#define THIN_LINES 3

static Far position_variable(u8 page)
{
    return IN_BDA(cursor_pos) + page % PAGES * sizeof(u16);
}

u16 cursor_position(u8 page)
{
    return far_read16(position_variable(page));
}

u16 cursor_address(u8 page, u16 position)
{
    return page % PAGES * BDA(video_pagesize) +
           2 * ((position >> 8) * BDA(video_cols) + (u8)position);
}

/* Teletype output comes here for each character, so this reads no port. */
void cursor_move(u8 page, u16 position)
{
    if (page >= PAGES) {
        return;
    }
    far_write16(position_variable(page), position);
    if (page == BDA(video_page)) {
        u16 port = BDA(crtc_address);
        u16 cell = cursor_address(page, position) / 2;

        outw((cell & 0xff00) | INDEX_OF(CR_CURSOR_HIGH), port);
        outw(cell << 8 | INDEX_OF(CR_CURSOR_LOW), port);
    }
}

/* A shape for the CGA's cell stays an underline, a half block or a block. */
static u16 emulated(u16 shape)
{
    u32 first = shape >> 8, last = shape & LINE_MASK;
    u32 skew = shape & 0xff & ~LINE_MASK, lines = BDA(char_height);
    u32 bottom = lines - 1;

    if (lines <= CGA_LINES || first > last || last >= CGA_LINES ||
        last < CGA_LINES / 2) {
        return shape;
    }
    if (last - first < THIN_LINES) {
        bottom -= lines >= GAP_BELOW;
        first += bottom - last;
    } else if (first >= THIN_LINES) {
        first = lines / 2;
    }
    return first << 8 | skew | bottom;
}

void cursor_set_shape(u16 shape)
{
    BDA_SET(cursor_type, shape);
    if (!(BDA(video_ctl) & CTL_LITERAL_CURSOR)) {
        shape = emulated(shape);
    }
    vga_write(CR_CURSOR_START, shape >> 8);
    vga_write(CR_CURSOR_END, shape);
}
