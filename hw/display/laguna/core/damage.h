/*
 * Find the parts of a frame that have to be drawn again
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CORE_DAMAGE_H
#define LAGUNA_CORE_DAMAGE_H

#include "render.h"
#include "shadow.h"

typedef struct CLDamageOps {
    CLDirtyFn *is_dirty;
    void (*repaint)(void *opaque, const CLRect *rect);
} CLDamageOps;

/*
 * Call repaint() for all that differs between @shown and @frame. If @shown is
 * NULL, that is everything. is_dirty() is asked only below a plane's wrap, and
 * only about packed pixels: the changes to a VGA mode's memory are @shadow's.
 */
void cl_damage_find(const CLFrame *shown, const CLFrame *frame,
                    const CLShadow *shadow, const CLDamageOps *ops,
                    void *opaque);

#endif
