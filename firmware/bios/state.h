/*
 * Saving and restoring the registers, the data area and the colours
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef BIOS_STATE_H
#define BIOS_STATE_H

#include "bios/far.h"

enum { STATE_SIZE, STATE_SAVE, STATE_RESTORE };
enum {
    STATE_VGA = 0x01,
    STATE_DATA_AREA = 0x02,
    STATE_COLOURS = 0x04,
    STATE_EXTENSIONS = 0x08,
};

/* Returns the size of these @parts, in blocks of 64 bytes. */
u32 state_transfer(int action, u32 parts, Far buffer);

#endif
