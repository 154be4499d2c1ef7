/*
 * The places in entry.S, and in SeaVGABIOS's entry code, that callers are given
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef BIOS_ENTRY_H
#define BIOS_ENTRY_H

#include "platform.h"

void entry_104f05(void);
void entry_print_screen(void);
void far_return(void);

extern u8 pm_table[], pm_table_end[];

#endif
