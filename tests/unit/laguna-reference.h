/*
 * A plain renderer, one pixel at a time, that shares no code with the device
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef UNIT_LAGUNA_REFERENCE_H
#define UNIT_LAGUNA_REFERENCE_H

#include "hw/display/laguna/core/frame.h"

uint32_t reference_pixel(const CLFrame *frame, const uint8_t *memory,
                         uint32_t size, uint32_t x, uint32_t y);

/* How far a channel may be from it: YUV is in floating point there. */
int reference_tolerance(const CLFrame *frame);

typedef struct ReferenceCounters {
    uint64_t address;
    uint32_t row_scan;
    int pan;
} ReferenceCounters;

ReferenceCounters reference_counters(const CLScan *scan, uint32_t y);

#endif
