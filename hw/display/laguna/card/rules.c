/*
 * Checking the manual's rules for how registers go together
 *
 * The checks are made whether or not anything is logged. A timer that came and
 * went with -d would cut the guest's time differently, and spoil a replay.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "units.h"

/* A rule must be broken at two looks this far apart: mode sets take time. */
#define SETTLE_NS (20 * SCALE_MS)

static void look_again(CLRules *rules, int64_t from)
{
    rules->due = from + SETTLE_NS;
    timer_mod(rules->timer, rules->due);
}

static void check_rules(void *opaque)
{
    CLCard *card = opaque;
    CLRules *rules = &card->rules;
    bool settled = true;

    cl_card_look(card);
    for (unsigned i = 0; card->chip->rules[i]; i++) {
        g_autofree char *message = card->chip->rules[i](card);

        assert(i < CL_MAX_RULES);
        if (cl_log_hash(message) != rules->each[i].seen) {
            rules->each[i].seen = cl_log_hash(message);
            settled = false;
        } else if (message) {
            cl_log(card, LOG_GUEST_ERROR, &rules->each[i].logged, "%s",
                   message);
        }
        if (!message) {
            rules->each[i].logged = 0;
        }
    }
    if (!settled) {
        look_again(rules, rules->due);
    }
}

static void rules_update(CLCard *card)
{
    if (!timer_pending(card->rules.timer)) {
        look_again(&card->rules, qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL));
    }
}

/* The clock may have gone back, and what was said belongs to another past. */
static bool rules_loaded(CLCard *card, Error **errp)
{
    timer_del(card->rules.timer);
    memset(card->rules.each, 0, sizeof(card->rules.each));
    return true;
}

static void rules_realize(CLCard *card)
{
    card->rules.timer = timer_new_full(NULL, QEMU_CLOCK_VIRTUAL, SCALE_NS,
                                       QEMU_TIMER_ATTR_EXTERNAL, check_rules,
                                       card);
}

const CLUnit cl_rules_unit = {
    .name = "rules",
    .realize = rules_realize,
    .follows = CL_TIMED | CL_DAC | CL_REACH,
    .update = rules_update,
    .loaded = rules_loaded,
};
