/*
 * The PCI configuration space of revision B, strapped with no GPIO
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "state.h"

#define ROM_SUBSYSTEM_IDS 0x7ffc

static void subsystem_written(CLCard *card, const CLRegWrite *write)
{
    if (SR_FIELD(card, SR17, WRITE_SUBSYSTEM)) {
        cl_config_store(card, write);
    }
}

#define SUBSYSTEM .writable = UINT16_MAX, .after_write = subsystem_written

static const CLReg config_regs[] = {
    { CL_REFINE(SUBSYSTEM_VENDOR), SUBSYSTEM },
    { CL_REFINE(SUBSYSTEM_ID), SUBSYSTEM },
    {}
};

/* The ID's high byte is 0 without GPIO. */
static void config_power_on(CLCard *card)
{
    cl_config_subsystem_from_rom(card, ROM_SUBSYSTEM_IDS, UINT8_MAX);
}

static void config_realize(CLCard *card)
{
    pci_set_word(card->parent_obj.config + PCI_STATUS,
                 PCI_STATUS_DEVSEL_MEDIUM);
}

const CLUnit gd5446_config_unit = {
    .name = "host",
    .regs = config_regs,
    .realize = config_realize,
    .power_on = config_power_on,
};
