/*
 * When to lay RAM over a region's handler
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_SHORTCUT_H
#define LAGUNA_CARD_SHORTCUT_H

#include "regs.h"

/*
 * A handler serves a region in every state. While it would only copy bytes, a
 * shortcut maps the memory itself over it. The guest cannot tell, so none of
 * this is in a migration stream.
 */
typedef struct CLShortcut {
    CLCard *card;
    QEMUTimer *timer;
    bool possible;
    bool open;        /* the owner's remap hook goes by this */
    bool unsettled;   /* it has changed since the timer was set */
    unsigned detours; /* accesses that it would have served */
    unsigned trust;   /* changes that it will follow at once */
} CLShortcut;

void cl_shortcut_init(CLShortcut *s, CLCard *card);
void cl_shortcut_reset(CLShortcut *s);

/* It would now lead somewhere else, or has become possible or impossible. */
void cl_shortcut_change(CLShortcut *s, bool possible);

/* Close it, and keep it so until it has proved its worth again. */
void cl_shortcut_distrust(CLShortcut *s);

void cl_shortcut_count_detour(CLShortcut *s);

/* The handler has served an access. */
static inline void cl_shortcut_missed(CLShortcut *s)
{
    if (s->possible) {
        cl_shortcut_count_detour(s);
    }
}

#endif
