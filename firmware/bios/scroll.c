/*
 * Scrolling and clearing a rectangle of characters
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "bios/graphics.h"
#include "bios/scroll.h"

/* A whole number of characters in every mode */
#define BLANK_BYTES 96

/* The rectangle in bytes and in lines of memory */
typedef struct Area {
    u32 left, bytes;
    u32 top, lines;
    u32 distance;
} Area;

static void make_blank(const Screen *screen, int plane, u8 attribute, u8 *blank)
{
    u32 bytes = screen->cell_bytes;

    if (is_text(screen)) {
        blank[0] = ' ';
        blank[1] = attribute;
    } else {
        graphics_solid_group(screen, plane, attribute, blank);
    }
    for (u32 i = bytes; i < BLANK_BYTES; i++) {
        blank[i] = blank[i - bytes];
    }
}

static void fill_line(Frame *frame, u32 address, u32 bytes, const u8 *blank)
{
    for (u32 done = 0; done < bytes; done += BLANK_BYTES) {
        frame_write(frame, address + done, blank,
                    bytes - done < BLANK_BYTES ? bytes - done : BLANK_BYTES);
    }
}

/* Lines are taken from the edge that they move towards. */
static void scroll_plane(Frame *frame, const Area *area, int down,
                         const u8 *blank)
{
    for (u32 i = 0; i < area->lines; i++) {
        u32 y = area->top + (down ? area->lines - 1 - i : i);
        u32 to = frame_line(frame, y) + area->left;

        if (i + area->distance < area->lines) {
            u32 from = down ? y - area->distance : y + area->distance;

            frame_copy(frame, to, frame_line(frame, from) + area->left,
                       area->bytes);
        } else {
            fill_line(frame, to, area->bytes, blank);
        }
    }
}

static int find_area(const Screen *screen, const Scroll *request, Area *area)
{
    u32 height = is_text(screen) ? 1 : BDA(char_height);
    int columns = BDA(video_cols), rows = BDA(video_rows) + 1;

    columns = (request->right < columns ? request->right + 1 : columns) -
              request->left;
    rows = (request->bottom < rows ? request->bottom + 1 : rows) - request->top;
    area->left = request->left * screen->cell_bytes;
    area->bytes = columns * screen->cell_bytes;
    area->top = request->top * height;
    area->lines = rows * height;
    area->distance = request->rows ? request->rows * height : area->lines;
    return columns > 0 && rows > 0;
}

void scroll(const Screen *screen, const Scroll *request)
{
    u8 blank[BLANK_BYTES];
    Frame frame;
    Area area;

    if (!find_area(screen, request, &area)) {
        return;
    }
    frame_open(&frame, screen, request->page);
    for (u32 plane = 0; plane < screen->planes; plane++) {
        frame_select_plane(&frame, plane);
        make_blank(screen, plane, request->attribute, blank);
        scroll_plane(&frame, &area, request->down, blank);
    }
    frame_close(&frame);
}
