/*
 * Which card this ROM drives
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef BIOS_CARD_H
#define BIOS_CARD_H

#include "platform.h"

/* These two are for start-up, while the ROM can still be written. */
int card_find(int (*is_ours)(u16 device_id));
void card_note_memory(u32 bytes);

u32 card_memory(void);
void card_enable(int on);

#endif
