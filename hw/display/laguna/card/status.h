/*
 * The two input status registers
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_STATUS_H
#define LAGUNA_CARD_STATUS_H

#include "regs.h"

/* Guests poll input status 1, so a reading is kept for as long as it holds. */
typedef struct CLReading {
    uint8_t value;
    int64_t until;
} CLReading;

typedef struct CLStatus {
    CLReading kept;
    CLReading fresh; /* kept only if it was the guest that asked */
} CLStatus;

extern const CLUnit cl_status_unit;

/* The guest's read of input status 1, without the detour through the table */
uint8_t cl_status_poll(CLCard *card);

#endif
