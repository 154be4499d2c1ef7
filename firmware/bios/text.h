/*
 * The functions that write, read and scroll characters and pixels
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef BIOS_TEXT_H
#define BIOS_TEXT_H

#include "bios/screen.h"
#include "bregs.h"

/* The code, with a text mode's attribute in the high byte */
u16 text_read(const Screen *screen, u8 page, u16 position);

void text_scroll(const struct bregs *regs, int down);
void text_read_at_cursor(struct bregs *regs);
void text_repeat(const struct bregs *regs, int with_attribute);
void text_pixel(struct bregs *regs, int writing);
void text_teletype(const struct bregs *regs);
void text_string(const struct bregs *regs);

#endif
