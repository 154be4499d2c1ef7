/*
 * Find the characters of a VGA mode that have to be drawn again
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CORE_VGA_DAMAGE_H
#define LAGUNA_CORE_VGA_DAMAGE_H

#include "shadow.h"

/* @frame's scan is on the screen, with the marks @shown. */
void cl_vga_damage_find(const CLTextMarks *shown, const CLFrame *frame,
                        const CLShadow *shadow,
                        void (*repaint)(void *opaque, const CLRect *rect),
                        void *opaque);

#endif
