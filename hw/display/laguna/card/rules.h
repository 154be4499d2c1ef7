/*
 * Checking the manual's rules for how registers go together
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_RULES_H
#define LAGUNA_CARD_RULES_H

#include "regs.h"

#define CL_MAX_RULES 32

/*
 * A rule about the registers as a whole. It returns a new string that names
 * the register and the rule, or NULL if the rule is kept.
 */
typedef char *CLRule(CLCard *card);

typedef struct CLRules {
    QEMUTimer *timer;
    int64_t due;
    struct {
        uint32_t seen;
        uint32_t logged;
    } each[CL_MAX_RULES];
} CLRules;

extern const CLUnit cl_rules_unit;

#endif
