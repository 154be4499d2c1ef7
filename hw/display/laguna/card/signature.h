/*
 * The signature generator, which sums one bit of every pixel of a frame
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_SIGNATURE_H
#define LAGUNA_CARD_SIGNATURE_H

#include "../core/frame.h"
#include "regs.h"

typedef struct CLSignature {
    uint16_t result;
    uint16_t line;      /* the next to be summed */
    uint8_t syncs_left; /* one to start, one to stop */
    bool counting;      /* a line that was not blank has set the next member */
    CLCounters above;
} CLSignature;

/* Of SR18, whose top bits are the chip's own */
#define CL_SIGNATURE_FIELDS                                             \
    CL_FIELD(SR18, RUN), CL_FIELD(SR18, RESET), CL_FIELD(SR18, BIT),    \
    CL_FIELD(SR18, DATA_GENERATOR)

extern const CLUnit cl_signature_unit;

#endif
