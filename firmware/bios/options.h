/*
 * Function 12h, with the VGA's options; and 1Ah and 1Bh, which report them
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef BIOS_OPTIONS_H
#define BIOS_OPTIONS_H

#include "bregs.h"

void options_function_12(struct bregs *regs);
void options_combination(struct bregs *regs);
void options_report(struct bregs *regs);

#endif
