/*
 * A copy of video memory, which tells what has changed to the byte
 *
 * Dirty pages are too coarse for the VGA's modes: a page is six rows of text,
 * and has a part of the font between its characters. Those modes are drawn from
 * the copy, so that the picture matches it whatever the guest does meanwhile.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CORE_SHADOW_H
#define LAGUNA_CORE_SHADOW_H

#include "frame.h"
#include "vram.h"

#define CL_SHADOW_PAGE 4096

/* Whether any of these bytes of video memory has been written */
typedef bool CLDirtyFn(void *opaque, uint32_t offset, uint32_t length);

typedef struct CLPageChange {
    CLRange bytes;
    uint32_t bits; /* that have changed in any dword; plane 0's are low */
} CLPageChange;

typedef struct CLShadow {
    CLVram copy;     /* its size is how much is being followed */
    uint32_t capacity;
    CLRange changed; /* by the last update */
    CLPageChange *pages;
} CLShadow;

/* @capacity is whole pages, and no more than any memory that it will follow. */
void cl_shadow_init(CLShadow *shadow, uint32_t capacity);
void cl_shadow_free(CLShadow *shadow);

/* The memory may have changed unnoticed, or is no longer followed. */
static inline void cl_shadow_forget(CLShadow *shadow)
{
    shadow->copy.size = 0;
}

/*
 * Bring the first @size bytes up to date. If that is a new size, or the first
 * since cl_shadow_forget(), no changes are reported: draw everything.
 */
void cl_shadow_update(CLShadow *shadow, const CLVram *vram, uint32_t size,
                      CLDirtyFn *is_dirty, void *opaque);

/* A part of @bytes that holds all their changes to @bits. It may be empty. */
CLRange cl_shadow_changes(const CLShadow *shadow, CLRange bytes, uint32_t bits);

#endif
