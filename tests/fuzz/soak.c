/*
 * Seeded random accesses, with what they cost in time, log and memory
 *
 * Usage: laguna-soak CARD ACCESSES SEED LOG-FILE
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "qemu/log.h"
#include "qemu/main-loop.h"
#include "qemu/rcu.h"
#include "qemu/timer.h"
#include "script.h"

#define STEP_BYTES      16
#define STEPS_PER_PAUSE 1024

/* The thread's own time, which other processes do not lengthen */
static int64_t cpu_ns(void)
{
    struct timespec now;

    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return now.tv_sec * NANOSECONDS_PER_SECOND + now.tv_nsec;
}

static int64_t started, longest[SCRIPT_WORKS];

static void work_done(ScriptWork work)
{
    int64_t now = cpu_ns();

    longest[work] = MAX(longest[work], now - started);
    started = now;
}

int main(int argc, char **argv)
{
    g_autoptr(GRand) random = NULL;
    uint64_t wanted, accesses = 0;

    g_assert(argc == 5);
    wanted = g_ascii_strtoull(argv[2], NULL, 0);
    random = g_rand_new_with_seed(g_ascii_strtoull(argv[3], NULL, 0));
    script_open_card(argv[1]);
    qemu_set_log_filename_flags(argv[4], LOG_GUEST_ERROR | LOG_UNIMP,
                                &error_abort);
    script_replay_findings();

    for (unsigned steps = 1; accesses < wanted; steps++) {
        uint32_t noise[STEP_BYTES / sizeof(uint32_t)];
        Script script = { (uint8_t *)noise, sizeof(noise), work_done };

        for (size_t i = 0; i < ARRAY_SIZE(noise); i++) {
            noise[i] = g_rand_int_range(random, INT32_MIN, INT32_MAX);
        }
        started = cpu_ns();
        accesses += script_step(&script);
        /* A vCPU lets go of the lock too, and old memory maps are freed. */
        if (steps % STEPS_PER_PAUSE == 0) {
            drain_call_rcu();
            machine_card("card");
        }
    }
    printf("{\"accesses\": %" PRIu64 ", \"access\": %.1f, \"timer\": %.1f, "
           "\"refresh\": %.1f}\n", accesses, longest[SCRIPT_ACCESS] / 1e6,
           longest[SCRIPT_TIMER] / 1e6, longest[SCRIPT_REFRESH] / 1e6);
    return 0;
}
