/*
 * Cirrus's functions: INT 10h with AH = 12h and BL from 80h
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef BIOS_CIRRUS_H
#define BIOS_CIRRUS_H

#include "bregs.h"

#define FIRST_CIRRUS_FUNCTION 0x80

void cirrus_function(struct bregs *regs);

#endif
