/*
 * Which part of memory is shown, and which part is at A0000h
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef BIOS_VIEWPORT_H
#define BIOS_VIEWPORT_H

#include "bios/screen.h"

/* In the processor's bytes, so in a planar mode in those of one plane */
u32 viewport_pitch(const Screen *screen);
u32 viewport_max_pitch(const Screen *screen);
u32 viewport_bytes_of(const Screen *screen, u32 pixels);
u32 viewport_pixels_of(const Screen *screen, u32 bytes);
/* How many lines of @pitch bytes the program can reach */
u32 viewport_lines(const Screen *screen, u32 pitch);

/* These three return whether the picture can be so, and else do nothing. */
int viewport_set_pitch(const Screen *screen, u32 bytes);
int viewport_show_address(const Screen *screen, u32 address, int wait);
int viewport_show_pixel(const Screen *screen, u32 x, u32 y, int wait);

/* Returns y in the high half and x in the low one. The pitch must not be 0. */
u32 viewport_first_pixel(const Screen *screen);
void viewport_show_page(u8 page);

u32 viewport_window(void);
int viewport_move_window(const Screen *screen, u32 position);

#endif
