/*
 * Find the parts of a frame that have to be drawn again
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CORE_DAMAGE_H
#define LAGUNA_CORE_DAMAGE_H

#include "render.h"

typedef struct CLDamageOps {
    /* Whether any of these bytes of video memory has been written */
    bool (*is_dirty)(void *opaque, uint32_t offset, uint32_t length);
    void (*repaint)(void *opaque, const CLRect *rect);
} CLDamageOps;

/*
 * Call repaint() for all that differs between @shown and @frame. If @shown is
 * NULL, that is everything. is_dirty() is asked only below a plane's wrap.
 */
void cl_damage_find(const CLFrame *shown, const CLFrame *frame,
                    const CLDamageOps *ops, void *opaque);

#endif
