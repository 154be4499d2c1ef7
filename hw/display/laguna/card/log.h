/*
 * Messages about the guest, which the guest cannot flood
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_LOG_H
#define LAGUNA_CARD_LOG_H

#include "qemu/log.h"
#include "regs.h"

#define CL_MAX_RULES 16

/*
 * A rule about the registers as a whole. It returns a new string that names
 * the register and the rule, or NULL if the rule is kept.
 */
typedef char *CLRule(CLCard *card);

typedef struct CLLog {
    /* A bucket of messages, which refills in real time */
    int64_t refilled;
    unsigned spent;

    QEMUTimer *rule_timer;
    struct {
        uint32_t seen;
        uint32_t logged;
    } rules[CL_MAX_RULES];
} CLLog;

void cl_log_init(CLCard *card);

/*
 * Log a line, unless it is the one that @last remembers. The caller zeroes
 * @last when the cause has gone. It may be NULL.
 */
void G_GNUC_PRINTF(4, 5) cl_log(CLCard *card, int mask, uint32_t *last,
                                const char *format, ...);

/* Registers have changed: check the chip's rules once they have settled. */
void cl_log_watch_rules(CLCard *card);

#endif
