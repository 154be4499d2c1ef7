/*
 * The list of extended modes
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef COMMON_MODES_H
#define COMMON_MODES_H

#include "common/mode.h"

typedef struct ListedMode {
    Mode mode;
    u16 vbe_number;
    u8 number; /* for INT 10h with AH = 00h */
} ListedMode;

/* Each returns whether there is such a mode. The chip may not have it. */
int modes_get(u32 index, ListedMode *listed);
int modes_find(u32 either_number, ListedMode *listed);

/* How many pictures fit in @memory bytes, if each starts a new 64 KB */
u32 mode_pages(const Mode *mode, u32 memory);

#endif
