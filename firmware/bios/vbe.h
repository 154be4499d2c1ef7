/*
 * The VESA BIOS Extensions: INT 10h with AH = 4Fh
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef BIOS_VBE_H
#define BIOS_VBE_H

#include "bregs.h"

void vbe_function(struct bregs *regs);

#endif
