/*
 * The text cursor
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef BIOS_CURSOR_H
#define BIOS_CURSOR_H

#include "bios/screen.h"

#define DEFAULT_CURSOR 0x0607

/* The row is in the high byte of a position, and the column in the low one. */
u16 cursor_position(u8 page);
void cursor_move(u8 page, u16 position);
void cursor_set_shape(u16 shape);
/* Where a text mode has a character, in bytes from the start of memory */
u16 cursor_address(u8 page, u16 position);

#endif
