/*
 * The fonts and colours that a program adds to a mode set, by the save pointer
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef BIOS_OVERRIDES_H
#define BIOS_OVERRIDES_H

#include "bios/screen.h"

void overrides_apply(const Screen *screen);

#endif
