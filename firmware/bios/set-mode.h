/*
 * Setting any mode, and recording it in the data area
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef BIOS_SET_MODE_H
#define BIOS_SET_MODE_H

#include "bios/screen.h"

/* @flags are VBE's bits of the mode number, or MF_LEGACY for function 00h. */
void set_mode(const Screen *screen, const Timing *timing, u32 flags);

#endif
