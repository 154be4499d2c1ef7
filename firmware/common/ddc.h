/*
 * Reading the monitor's EDID over its I2C bus
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef COMMON_DDC_H
#define COMMON_DDC_H

#include "platform.h"

#define EDID_BLOCK_BYTES     128
#define EDID_EXTENSION_COUNT 126

/* Returns whether a monitor has answered. */
int ddc_read(u8 first, int count, u8 *data);

#endif
