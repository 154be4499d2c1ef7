/*
 * A copy of video memory, which tells what has changed to the byte
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/bswap.h"
#include "shadow.h"

/* memcmp() passes quickly over blocks of this size. */
#define BLOCK 256
#define WORD  sizeof(uint64_t)

typedef struct Update {
    CLShadow *shadow;
    const uint8_t *memory;
    CLDirtyFn *is_dirty;
    void *opaque;
} Update;

void cl_shadow_init(CLShadow *shadow, uint32_t capacity)
{
    *shadow = (CLShadow) {
        .copy.bytes = g_malloc(capacity),
        .capacity = capacity,
        .pages = g_new0(CLPageChange, capacity / CL_SHADOW_PAGE),
    };
}

void cl_shadow_free(CLShadow *shadow)
{
    g_free(shadow->copy.bytes);
    g_free(shadow->pages);
}

/* Ranges are added in ascending order. */
static void extend(CLRange *range, CLRange more)
{
    if (range->start == range->end) {
        range->start = more.start;
    }
    range->end = more.end;
}

static CLRange trim_equal(const uint8_t *a, const uint8_t *b, CLRange r,
                          uint32_t step)
{
    while (r.start < r.end && !memcmp(a + r.start, b + r.start, step)) {
        r.start += step;
    }
    while (r.start < r.end &&
           !memcmp(a + r.end - step, b + r.end - step, step)) {
        r.end -= step;
    }
    return r;
}

static void update_page(const Update *u, uint32_t page)
{
    uint8_t *copy = u->shadow->copy.bytes;
    CLRange r = { page * CL_SHADOW_PAGE, (page + 1) * CL_SHADOW_PAGE };
    uint64_t bits = 0;

    r = trim_equal(copy, u->memory, r, BLOCK);
    r = trim_equal(copy, u->memory, r, WORD);
    for (uint32_t at = r.start; at < r.end; at += WORD) {
        uint64_t word = ldq_le_p(u->memory + at);

        bits |= word ^ ldq_le_p(copy + at);
        stq_le_p(copy + at, word);
    }
    if (bits) {
        u->shadow->pages[page] = (CLPageChange) { r, bits | bits >> 32 };
        extend(&u->shadow->changed, r);
    }
}

static void update_pages(const Update *u, uint32_t first, uint32_t count)
{
    if (!u->is_dirty(u->opaque, first * CL_SHADOW_PAGE,
                     count * CL_SHADOW_PAGE)) {
        return;
    }
    if (count == 1) {
        update_page(u, first);
    } else {
        update_pages(u, first, count / 2);
        update_pages(u, first + count / 2, count - count / 2);
    }
}

void cl_shadow_update(CLShadow *shadow, const CLVram *vram, uint32_t size,
                      CLDirtyFn *is_dirty, void *opaque)
{
    for (uint32_t page = shadow->changed.start / CL_SHADOW_PAGE;
         page * CL_SHADOW_PAGE < shadow->changed.end; page++) {
        shadow->pages[page].bits = 0;
    }
    shadow->changed = (CLRange) {};

    size = MIN(size, shadow->capacity);
    if (size != shadow->copy.size) {
        shadow->copy.size = size;
        cl_vram_copy(vram, 0, size, shadow->copy.bytes);
    } else {
        update_pages(&(Update) { shadow, vram->bytes, is_dirty, opaque }, 0,
                     size / CL_SHADOW_PAGE);
    }
}

CLRange cl_shadow_changes(const CLShadow *shadow, CLRange bytes, uint32_t bits)
{
    uint32_t start = MAX(bytes.start, shadow->changed.start);
    uint32_t end = MIN(bytes.end, shadow->changed.end);
    CLRange found = {};

    for (uint32_t page = start / CL_SHADOW_PAGE; page * CL_SHADOW_PAGE < end;
         page++) {
        const CLPageChange *change = &shadow->pages[page];
        CLRange part = { MAX(start, change->bytes.start),
                         MIN(end, change->bytes.end) };

        if (change->bits & bits && part.start < part.end) {
            extend(&found, part);
        }
    }
    return found;
}
