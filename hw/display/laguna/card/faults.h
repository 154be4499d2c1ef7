/*
 * Trouble that a driver's author can cause while the guest runs
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_FAULTS_H
#define LAGUNA_CARD_FAULTS_H

#include "regs.h"

typedef enum CLIrqFault {
    CL_IRQ_SOUND,
    CL_IRQ_DROP,     /* the next one */
    CL_IRQ_SPURIOUS, /* the pin is raised until the guest looks at the card */
    CL_IRQ_FAULTS,
} CLIrqFault;

/* A reset changes none of these: they are outside the card. */
typedef struct CLFaults {
    bool monitor_unplugged;
    bool signal_lost;
    uint8_t irq;
} CLFaults;

extern const CLUnit cl_faults_unit;

/* An event is about to raise the pin. Returns true if it is to be lost. */
static inline bool cl_faults_drop_irq(CLFaults *faults)
{
    bool dropped = faults->irq == CL_IRQ_DROP;

    if (dropped) {
        faults->irq = CL_IRQ_SOUND;
    }
    return dropped;
}

/*
 * Check what a stream has brought, before anything else can refuse it: a reset
 * would leave these as they are.
 */
bool cl_faults_check(CLCard *card, Error **errp);

void cl_faults_class_init(ObjectClass *oc);
void cl_faults_instance_init(Object *obj);

#endif
