/*
 * Messages about the guest, which the guest cannot flood
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

#define BUCKET_SIZE 200
#define REFILL_MS   1000

uint32_t cl_log_hash(const char *message)
{
    return message ? g_str_hash(message) | 1 : 0;
}

static bool bucket_has_message(CLLog *log)
{
    int64_t now = g_get_monotonic_time() / 1000;
    int64_t refills = (now - log->refilled) / REFILL_MS;

    log->refilled += refills * REFILL_MS;
    log->spent -= MIN(refills, log->spent);
    return log->spent < BUCKET_SIZE;
}

void cl_log(CLCard *card, int mask, uint32_t *last, const char *format, ...)
{
    g_autofree char *message = NULL;
    va_list args;

    if (!qemu_loglevel_mask(mask) || !bucket_has_message(&card->log)) {
        return;
    }
    va_start(args, format);
    message = g_strdup_vprintf(format, args);
    va_end(args);
    if (last) {
        if (*last == cl_log_hash(message)) {
            return;
        }
        *last = cl_log_hash(message);
    }
    card->log.spent++;
    qemu_log_mask(mask, "%s: %s%s\n", cl_card_name(card), message,
                  card->log.spent < BUCKET_SIZE ? "" :
                  " (too many messages: some are left out)");
}
