/*
 * Lines of a page in video memory, whatever the mode's layout and banks
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef BIOS_FRAME_H
#define BIOS_FRAME_H

#include "bios/screen.h"

typedef struct Frame {
    const Screen *screen;
    Far window;
    u32 page;       /* its address */
    u32 pitch;
    u32 reach;
    u32 bank[2];    /* the addresses at the two halves of the window */
    u8 two_banks;
    u8 before[9];
} Frame;

/* The program finds the registers as it left them, after the close. */
void frame_open(Frame *frame, const Screen *screen, u8 page);
void frame_close(const Frame *frame);
void frame_select_plane(const Frame *frame, int plane);

/* Of a line of pixels, or of a row of text */
u32 frame_line(const Frame *frame, u32 y);

/* Where the window then shows a byte of a planar mode, or 0 outside memory */
Far frame_byte(Frame *frame, u32 address);

/* Each takes no more than a line, and does nothing outside the memory. */
void frame_read(Frame *frame, u32 address, void *to, u32 bytes);
void frame_write(Frame *frame, u32 address, const void *from, u32 bytes);
void frame_copy(Frame *frame, u32 to, u32 from, u32 bytes);

#endif
