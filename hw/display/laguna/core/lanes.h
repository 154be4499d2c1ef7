/*
 * Four dwords at a time, in whatever vector unit the compiler has
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CORE_LANES_H
#define LAGUNA_CORE_LANES_H

#define CL_LANES 4

typedef uint32_t CLLanes __attribute__((vector_size(CL_LANES * 4)));

static inline CLLanes cl_lanes_load(const uint32_t *src)
{
    CLLanes v;

    memcpy(&v, src, sizeof(v));
    return v;
}

static inline void cl_lanes_store(uint32_t *dst, CLLanes v)
{
    memcpy(dst, &v, sizeof(v));
}

#endif
