/*
 * Messages about the guest, which the guest cannot flood
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

#define BUCKET_SIZE 200
#define REFILL_MS   1000

/* A rule must be broken at two looks this far apart: mode sets take time. */
#define SETTLE_NS (20 * SCALE_MS)

static uint32_t hash(const char *message)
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
        if (*last == hash(message)) {
            return;
        }
        *last = hash(message);
    }
    card->log.spent++;
    qemu_log_mask(mask, "%s: %s%s\n", cl_card_name(card), message,
                  card->log.spent < BUCKET_SIZE ? "" :
                  " (too many messages: some are left out)");
}

static void check_rules(void *opaque)
{
    CLCard *card = opaque;

    cl_card_sync(card);
    for (unsigned i = 0; card->chip->rules[i]; i++) {
        g_autofree char *message = card->chip->rules[i](card);

        assert(i < CL_MAX_RULES);
        if (hash(message) != card->log.rules[i].seen) {
            card->log.rules[i].seen = hash(message);
            cl_log_watch_rules(card);
        } else if (message) {
            cl_log(card, LOG_GUEST_ERROR, &card->log.rules[i].logged, "%s",
                   message);
        }
        if (!message) {
            card->log.rules[i].logged = 0;
        }
    }
}

void cl_log_watch_rules(CLCard *card)
{
    if (qemu_loglevel_mask(LOG_GUEST_ERROR) &&
        !timer_pending(card->log.rule_timer)) {
        timer_mod(card->log.rule_timer, card->now + SETTLE_NS);
    }
}

void cl_log_init(CLCard *card)
{
    card->log.rule_timer = timer_new_ns(QEMU_CLOCK_VIRTUAL, check_rules, card);
}
