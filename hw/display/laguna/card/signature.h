/*
 * The signature generator, which sums one bit of every pixel of a frame
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_SIGNATURE_H
#define LAGUNA_CARD_SIGNATURE_H

#include "regs.h"

typedef struct CLSignature {
    uint16_t result;
    uint16_t line;      /* the next to be summed */
    uint8_t syncs_left; /* one to start, one to stop */
    bool blue_only;     /* the chip has no choice of the byte */
} CLSignature;

extern const CLUnit cl_signature_unit;

#endif
