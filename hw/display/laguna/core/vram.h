/*
 * Video memory, reached only through bounded accessors
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CORE_VRAM_H
#define LAGUNA_CORE_VRAM_H

#include "qemu/bswap.h"

typedef struct CLVram {
    uint8_t *bytes;
    uint32_t size;

    void (*mark_dirty)(void *opaque, uint32_t offset, uint32_t length);
    void *opaque;

    /* Changed, but not yet passed to mark_dirty(): that is slow per row. */
    uint32_t changed_start;
    uint32_t changed_end;
} CLVram;

static inline bool cl_vram_holds(const CLVram *vram, int64_t offset,
                                 uint64_t length)
{
    return offset >= 0 && offset <= vram->size && length <= vram->size - offset;
}

/* Copy bytes out. Those outside the memory read as zero. */
void cl_vram_copy(const CLVram *vram, int64_t offset, uint32_t length,
                  uint8_t *out);

/* As cl_vram_copy(), but use @spare only if some bytes are outside. */
static inline const uint8_t *cl_vram_read(const CLVram *vram, int64_t offset,
                                          uint32_t length, uint8_t *spare)
{
    if (cl_vram_holds(vram, offset, length)) {
        return vram->bytes + offset;
    }
    cl_vram_copy(vram, offset, length, spare);
    return spare;
}

/* The memory's dword of that number, or zero if it is outside */
static inline uint32_t cl_vram_dword(const CLVram *vram, uint32_t dword)
{
    return dword < vram->size / sizeof(uint32_t)
           ? ldl_le_p(vram->bytes + dword * sizeof(uint32_t)) : 0;
}

/*
 * Get bytes to change. @length is cut to what lies inside the memory, and the
 * result is NULL if that is nothing. Call cl_vram_commit() when done.
 */
static inline uint8_t *cl_vram_modify(CLVram *vram, int64_t offset,
                                      uint32_t *length)
{
    if (offset < 0 || offset >= vram->size || !*length) {
        *length = 0;
        return NULL;
    }
    *length = MIN(*length, vram->size - offset);
    if (!vram->changed_end || offset < vram->changed_start) {
        vram->changed_start = offset;
    }
    vram->changed_end = MAX(vram->changed_end, offset + *length);
    return vram->bytes + offset;
}

/* Copy bytes in, dropping those past the end. Call cl_vram_commit() too. */
void cl_vram_write(CLVram *vram, int64_t offset, const uint8_t *data,
                   uint32_t length);

/* As cl_vram_read(), where addresses count modulo @wrap, which is >= @length */
static inline const uint8_t *cl_vram_read_around(const CLVram *vram,
                                                 uint64_t offset,
                                                 uint32_t length, uint32_t wrap,
                                                 uint8_t *spare)
{
    uint32_t before_wrap;

    if (offset + length > wrap) {
        offset %= wrap;
    }
    before_wrap = MIN(length, wrap - offset);
    if (before_wrap == length) {
        return cl_vram_read(vram, offset, length, spare);
    }
    cl_vram_copy(vram, offset, before_wrap, spare);
    cl_vram_copy(vram, 0, length - before_wrap, spare + before_wrap);
    return spare;
}

/* As cl_vram_write(), going on at the start of the memory after its end */
void cl_vram_write_around(CLVram *vram, uint32_t offset, const uint8_t *data,
                          uint32_t length);

/* Mark dirty what has changed since the last call. */
void cl_vram_commit(CLVram *vram);

#endif
