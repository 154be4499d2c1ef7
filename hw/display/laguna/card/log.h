/*
 * Messages about the guest, which the guest cannot flood
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_LOG_H
#define LAGUNA_CARD_LOG_H

#include "qemu/log.h"
#include "regs.h"

typedef struct CLLog {
    /* A bucket of messages, which refills in real time */
    int64_t refilled;
    unsigned spent;
} CLLog;

/* A number for a message that is not 0, or 0 for none */
uint32_t cl_log_hash(const char *message);

/*
 * Log a line, unless it is the one that @last remembers. The caller zeroes
 * @last when the cause has gone. It may be NULL.
 */
void G_GNUC_PRINTF(4, 5) cl_log(CLCard *card, int mask, uint32_t *last,
                                const char *format, ...);

#endif
