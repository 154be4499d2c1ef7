/*
 * When to lay RAM over a region's handler
 *
 * One change of the memory map costs as much as some hundreds of accesses
 * through a handler. A guest that switches banks for each line, or draws text
 * with blits, is better off with no shortcut. So a shortcut follows only a few
 * changes, and then waits until it would have served enough accesses, or until
 * the changes have stopped.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/timer.h"
#include "remap.h"
#include "shortcut.h"

#define DETOURS_TO_OPEN 512
#define TRUST           32
#define SETTLE_NS       (1 * SCALE_MS)

static void wait_to_settle(CLShortcut *s)
{
    s->unsettled = false;
    timer_mod(s->timer, qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL) + SETTLE_NS);
}

static void timer_fired(void *opaque)
{
    CLShortcut *s = opaque;

    if (!s->possible || s->open) {
        return;
    }
    if (s->unsettled) {
        wait_to_settle(s);
    } else {
        s->open = true;
        cl_remap_between_instructions(s->card);
    }
}

void cl_shortcut_change(CLShortcut *s, bool possible)
{
    bool was_open = s->open;

    s->possible = possible;
    s->open = possible && s->trust;
    s->trust -= s->open;
    s->detours = 0;
    s->unsettled = true;
    if (was_open || s->open) {
        cl_remap(s->card);
    }
    if (possible && !s->open && !timer_pending(s->timer)) {
        wait_to_settle(s);
    }
}

void cl_shortcut_distrust(CLShortcut *s)
{
    s->trust = s->detours = 0;
    s->unsettled = true;
    if (s->open) {
        s->open = false;
        cl_remap(s->card);
    }
}

void cl_shortcut_count_detour(CLShortcut *s)
{
    if (!s->open && ++s->detours >= DETOURS_TO_OPEN) {
        s->open = true;
        s->trust = TRUST;
        cl_remap(s->card);
    }
}

void cl_shortcut_reset(CLShortcut *s)
{
    s->trust = TRUST;
}

/* The guest sees nothing of this timer, so a replay log need not either. */
void cl_shortcut_init(CLShortcut *s, CLCard *card)
{
    s->card = card;
    s->timer = timer_new_full(NULL, QEMU_CLOCK_VIRTUAL, SCALE_NS,
                              QEMU_TIMER_ATTR_EXTERNAL, timer_fired, s);
}
