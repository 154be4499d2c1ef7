/*
 * The PCI configuration space of revision B, strapped with no GPIO
 *
 * See sections 7.1 to 7.10 of the manual.
 *
 * A guest takes a card with another identity for new hardware. So a machine
 * from release 1.0 keeps the one that it had, through resets and snapshots. The
 * revision tells which it is, and travels with the rest of the header.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "state.h"

#define REVISION          0x45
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

static void set_id(CLCard *card, unsigned offset, uint32_t id)
{
    if (id != GD5446_ID_NOT_SET) {
        pci_set_word(card->parent_obj.config + offset, id);
    }
}

/* Linux's DRM driver binds to QEMU's IDs, so a ROM with none gets those. */
static void config_power_on(CLCard *card)
{
    const GD5446Options *options = &gd5446_of(card)->options;
    uint16_t vendor;

    /* The ID's high byte is 0 without GPIO. */
    cl_config_subsystem_from_rom(card, ROM_SUBSYSTEM_IDS, UINT8_MAX);
    vendor = pci_get_word(card->parent_obj.config + PCI_SUBSYSTEM_VENDOR_ID);
    if ((!vendor || vendor == UINT16_MAX) && !gd5446_is_from_1_0(card)) {
        set_id(card, PCI_SUBSYSTEM_VENDOR_ID, PCI_SUBVENDOR_ID_REDHAT_QUMRANET);
        set_id(card, PCI_SUBSYSTEM_ID, PCI_SUBDEVICE_ID_QEMU);
    }
    set_id(card, PCI_SUBSYSTEM_VENDOR_ID, options->subsystem_vendor);
    set_id(card, PCI_SUBSYSTEM_ID, options->subsystem_id);
}

static bool config_loaded(CLCard *card, Error **errp)
{
    PCIDevice *pci = &card->parent_obj;
    uint8_t prefetch = pci->config[PCI_BASE_ADDRESS_0] &
                       PCI_BASE_ADDRESS_MEM_PREFETCH;
    uint8_t revision = pci->config[PCI_REVISION_ID];

    /* A reset makes the BAR anew from this. */
    pci->io_regions[0].type = prefetch;
    pci_config_set_revision(pci->config, prefetch ? REVISION : 0);
    if (revision != pci->config[PCI_REVISION_ID]) {
        error_setg(errp, "no card has PCI revision 0x%02x with this BAR0",
                   revision);
        return false;
    }
    return true;
}

static void config_realize(CLCard *card)
{
    PCIDevice *pci = &card->parent_obj;

    pci_set_word(pci->config + PCI_STATUS, PCI_STATUS_DEVSEL_MEDIUM);
    pci_config_set_revision(pci->config, REVISION);

    /* QEMU would refuse the other identity: config_loaded() checks instead. */
    pci->cmask[PCI_REVISION_ID] = 0;
    pci->cmask[PCI_BASE_ADDRESS_0] &= ~PCI_BASE_ADDRESS_MEM_PREFETCH;
}

const CLUnit gd5446_config_unit = {
    .name = "host",
    .regs = config_regs,
    .realize = config_realize,
    .power_on = config_power_on,
    .loaded = config_loaded,
};
