/*
 * Changing the memory map, never in the middle of an instruction
 *
 * TCG flushes a CPU's TLB only once its instruction has ended, and until then
 * takes the TLB's section numbers to mean sections of the new map. So the rest
 * of a string instruction, or of an access that crosses a page, would go to
 * some other region. Here the map changes only while every CPU is between two
 * instructions.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "hw/core/cpu.h"
#include "qemu/main-loop.h"
#include "system/runstate.h"
#include "system/tcg.h"
#include "card.h"
#include "remap.h"

static void remap_now(CLCard *card)
{
    memory_region_transaction_begin();
    CL_CALL_UNITS(card, remap);
    memory_region_transaction_commit();
}

static void cpus_have_paused(CPUState *cpu, run_on_cpu_data data)
{
    CLCard *card = data.host_ptr;

    BQL_LOCK_GUARD();
    card->remapping_cpu = NULL;
    remap_now(card);
}

static void remap_on(CLCard *card, CPUState *cpu)
{
    if (!cpu || !tcg_enabled() || !runstate_is_running()) {
        remap_now(card);
    } else if (cpu != card->remapping_cpu) {
        card->remapping_cpu = cpu;
        async_safe_run_on_cpu(cpu, cpus_have_paused, RUN_ON_CPU_HOST_PTR(card));
    }
}

void cl_remap(CLCard *card)
{
    remap_on(card, card->schedule.cause == CL_BY_GUEST ? current_cpu
                                                       : first_cpu);
}

void cl_remap_between_instructions(CLCard *card)
{
    remap_on(card, first_cpu);
}
