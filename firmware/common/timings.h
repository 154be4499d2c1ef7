/*
 * The timings of the extended modes, and the choice among them
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef COMMON_TIMINGS_H
#define COMMON_TIMINGS_H

#include "common/mode.h"

/*
 * What the monitor can take, in the codes of Cirrus's function A4h: four bits
 * for each size's fastest refresh rate, and four for the largest size.
 */
typedef u32 Monitor;

enum {
    MONITOR_480, MONITOR_600, MONITOR_768, MONITOR_864, MONITOR_1024,
    MONITOR_1200, MONITOR_LARGEST, MONITOR_FIELDS
};

#define MONITOR_FIELD(field, code) ((u32)(code) << 4 * (field))

/* Every size at 60 Hz, but for 1152x864 at 75 Hz */
#define DEFAULT_MONITOR                                                 \
    (MONITOR_FIELD(MONITOR_600, 1) | MONITOR_FIELD(MONITOR_768, 1) |    \
     MONITOR_FIELD(MONITOR_864, 1) | MONITOR_FIELD(MONITOR_1024, 1) |   \
     MONITOR_FIELD(MONITOR_LARGEST, 4))

static inline u32 monitor_code(Monitor monitor, int field)
{
    return monitor >> 4 * field & 0xf;
}

/* Returns whether the chip and the monitor can show @mode at all. */
int timing_choose(const Mode *mode, Monitor monitor, Timing *timing);

#endif
