/*
 * Video memory, reached only through bounded accessors
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "vram.h"

void cl_vram_copy(const CLVram *vram, int64_t offset, uint32_t length,
                  uint8_t *out)
{
    int64_t start = MAX(offset, 0);
    int64_t end = MIN(offset + length, vram->size);

    if (end - start != length) {
        memset(out, 0, length);
    }
    if (start < end) {
        memcpy(out + (start - offset), vram->bytes + start, end - start);
    }
}

void cl_vram_write(CLVram *vram, int64_t offset, const uint8_t *data,
                   uint32_t length)
{
    uint8_t *bytes = cl_vram_modify(vram, offset, &length);

    if (bytes) {
        memcpy(bytes, data, length);
    }
}

void cl_vram_write_around(CLVram *vram, uint32_t offset, const uint8_t *data,
                          uint32_t length)
{
    uint32_t start = offset % vram->size;
    uint32_t before_end = MIN(length, vram->size - start);

    cl_vram_write(vram, start, data, before_end);
    cl_vram_write(vram, 0, data + before_end, length - before_end);
}

void cl_vram_commit(CLVram *vram)
{
    if (vram->changed_end) {
        vram->mark_dirty(vram->opaque, vram->changed_start,
                         vram->changed_end - vram->changed_start);
        vram->changed_end = 0;
    }
}
