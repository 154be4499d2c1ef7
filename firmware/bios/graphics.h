/*
 * Pixels and characters in the graphics modes
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef BIOS_GRAPHICS_H
#define BIOS_GRAPHICS_H

#include "bios/frame.h"

#define GROUP_MAX_BYTES 32 /* of eight pixels */

/* Eight pixels of one colour, as @plane holds them */
void graphics_solid_group(const Screen *screen, int plane, u8 colour,
                          u8 *group);

/* Bit 7 of @colour asks for exclusive or, except at 8 bpp. */
void graphics_write_pixel(Frame *frame, u32 x, u32 y, u8 colour);
u8 graphics_read_pixel(Frame *frame, u32 x, u32 y);
void graphics_write_character(Frame *frame, u16 position, u8 code, u8 colour);
u8 graphics_read_character(Frame *frame, u16 position);

#endif
