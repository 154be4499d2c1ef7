/*
 * The PCI configuration space of revision B, strapped with no GPIO
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "../card/config.h"
#include "state.h"

#define ROM_SUBSYSTEM_VENDOR 0x7ffc
#define ROM_SUBSYSTEM        0x7ffe

static void subsystem_written(CLCard *card, const CLRegWrite *write)
{
    if (SR_FIELD(card, SR17, WRITE_SUBSYSTEM)) {
        pci_set_word(card->parent_obj.config + write->reg->offset,
                     write->value);
    }
}

#define SUBSYSTEM(name, offset)                                 \
    name, CL_CONFIG, offset, .size = 2, .writable = UINT16_MAX, \
    .get = cl_config_get, .after_write = subsystem_written

static const CLReg host_regs[] = {
    { CL_CONFIG_REG("VENDOR_ID", PCI_VENDOR_ID, 2) },
    { CL_CONFIG_REG("DEVICE_ID", PCI_DEVICE_ID, 2) },
    { CL_CONFIG_REG("COMMAND", PCI_COMMAND, 2),
      CL_FIELDS({ "IO", PCI_COMMAND_IO }, { "MEMORY", PCI_COMMAND_MEMORY },
                { "VGA_PALETTE", PCI_COMMAND_VGA_PALETTE, .stored = true }) },
    { CL_CONFIG_REG("PCI_STATUS", PCI_STATUS, 2) },
    { CL_CONFIG_REG("REVISION", PCI_REVISION_ID, 1), .support = CL_INFERRED },
    { CL_CONFIG_REG("INTERFACE", PCI_CLASS_PROG, 1) },
    { CL_CONFIG_REG("CLASS", PCI_CLASS_DEVICE, 2) },
    { CL_CONFIG_REG("HEADER_TYPE", PCI_HEADER_TYPE, 1) },
    { CL_CONFIG_REG("BAR0", PCI_BASE_ADDRESS_0, 4), .writable = UINT32_MAX },
    { CL_CONFIG_REG("BAR1", PCI_BASE_ADDRESS_1, 4), .writable = UINT32_MAX },
    { SUBSYSTEM("SUBSYSTEM_VENDOR", PCI_SUBSYSTEM_VENDOR_ID) },
    { SUBSYSTEM("SUBSYSTEM_ID", PCI_SUBSYSTEM_ID) },
    { CL_CONFIG_REG("ROM_BAR", PCI_ROM_ADDRESS, 4), .writable = UINT32_MAX },
    { CL_CONFIG_REG("INTERRUPT_LINE", PCI_INTERRUPT_LINE, 1),
      .writable = UINT8_MAX },
    { CL_CONFIG_REG("INTERRUPT_PIN", PCI_INTERRUPT_PIN, 1) },
    {}
};

/* The ROM is loaded after realize. The ID's high byte is 0 without GPIO. */
static void host_power_on(CLCard *card)
{
    uint8_t *config = card->parent_obj.config;

    pci_set_word(config + PCI_SUBSYSTEM_VENDOR_ID,
                 cl_config_rom_word(card, ROM_SUBSYSTEM_VENDOR));
    pci_set_word(config + PCI_SUBSYSTEM_ID,
                 cl_config_rom_word(card, ROM_SUBSYSTEM) & UINT8_MAX);
}

void gd5446_host_init(GD5446 *g)
{
    PCIDevice *pci = PCI_DEVICE(g);

    pci_config_set_interrupt_pin(pci->config, g->has_irq);
    pci_set_word(pci->config + PCI_STATUS, PCI_STATUS_DEVSEL_MEDIUM);
    pci_word_test_and_set_mask(pci->wmask + PCI_COMMAND,
                               PCI_COMMAND_VGA_PALETTE);
}

const CLUnit gd5446_host_unit = {
    .name = "host",
    .regs = host_regs,
    .power_on = host_power_on,
};
