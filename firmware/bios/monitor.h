/*
 * What the program has said that the monitor can take
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef BIOS_MONITOR_H
#define BIOS_MONITOR_H

#include "common/timings.h"

/*
 * The options are a Monitor, but for 640x480: its field says only whether the
 * high rate is on, and this further one which rate that is.
 */
#define OPTION_HIGH_RATE MONITOR_FIELDS

enum { HIGH_RATE_72, HIGH_RATE_75, HIGH_RATE_85 };

u32 monitor_options(void);
void monitor_set_option(int field, u32 code);
Monitor monitor_now(void);

#endif
