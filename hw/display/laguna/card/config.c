/*
 * The PCI header, as far as the chips agree
 *
 * See sections 7.1 to 7.10 of the GD5446's manual.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"
#include "remap.h"

#define ROM_SIZE (32 * KiB)

uint32_t cl_config_get(CLCard *card, const CLReg *reg)
{
    uint32_t value = pci_default_read_config(&card->parent_obj, reg->offset,
                                             reg->size);

    /* The chips are older than this bit, which QEMU sets. */
    return reg->offset == PCI_STATUS ? value & ~PCI_STATUS_INTERRUPT : value;
}

void cl_config_store(CLCard *card, const CLRegWrite *write)
{
    stn_le_p(card->parent_obj.config + write->reg->offset, write->reg->size,
             write->value);
}

/* A chip may mirror the header in a BAR, so the BARs move only in a remap. */
void cl_config_written(CLCard *card, const CLRegWrite *write)
{
    const CLReg *reg = write->reg;
    uint8_t *place = card->parent_obj.config + reg->offset;
    uint32_t flipped = (write->old ^ write->value) &
                       ldn_le_p(card->parent_obj.wmask + reg->offset,
                                reg->size);

    if (flipped) {
        stn_le_p(place, reg->size, ldn_le_p(place, reg->size) ^ flipped);
        card->config.moved = true;
        cl_remap(card);
    }
}

/* A write to the command register makes QEMU look at every BAR again. */
static void config_remap(CLCard *card)
{
    PCIDevice *pci = &card->parent_obj;

    if (card->config.moved) {
        card->config.moved = false;
        pci_default_write_config(pci, PCI_COMMAND,
                                 pci_get_word(pci->config + PCI_COMMAND),
                                 sizeof(uint16_t));
    }
}

void cl_config_subsystem_from_rom(CLCard *card, uint32_t offset,
                                  uint16_t id_bits)
{
    PCIDevice *pci = &card->parent_obj;
    uint32_t ids = 0;

    if (pci->has_rom && memory_region_size(&pci->rom) == ROM_SIZE) {
        ids = ldl_le_p((uint8_t *)memory_region_get_ram_ptr(&pci->rom) +
                       offset);
    }
    pci_set_word(pci->config + PCI_SUBSYSTEM_VENDOR_ID, ids);
    pci_set_word(pci->config + PCI_SUBSYSTEM_ID, ids >> 16 & id_bits);
}

static const CLReg config_regs[] = {
    { CL_CONFIG_REG("VENDOR_ID", PCI_VENDOR_ID, 2) },
    { CL_CONFIG_REG("DEVICE_ID", PCI_DEVICE_ID, 2) },
    { CL_CONFIG_REG("COMMAND", PCI_COMMAND, 2),
      CL_FIELDS(CL_COMMAND_FIELD(IO), CL_COMMAND_FIELD(MEMORY),
                CL_COMMAND_FIELD(VGA_PALETTE, .stored = true)) },
    { CL_CONFIG_REG("PCI_STATUS", PCI_STATUS, 2) },
    { CL_CONFIG_REG("REVISION", PCI_REVISION_ID, 1), .support = CL_INFERRED },
    { CL_CONFIG_REG("INTERFACE", PCI_CLASS_PROG, 1) },
    { CL_CONFIG_REG("CLASS", PCI_CLASS_DEVICE, 2) },
    { CL_CONFIG_REG("HEADER_TYPE", PCI_HEADER_TYPE, 1) },
    { CL_CONFIG_REG("BAR0", PCI_BASE_ADDRESS_0, 4), .writable = UINT32_MAX },
    { CL_CONFIG_REG("BAR1", PCI_BASE_ADDRESS_1, 4), .writable = UINT32_MAX },
    { CL_CONFIG_REG("SUBSYSTEM_VENDOR", PCI_SUBSYSTEM_VENDOR_ID, 2) },
    { CL_CONFIG_REG("SUBSYSTEM_ID", PCI_SUBSYSTEM_ID, 2) },
    { CL_CONFIG_REG("ROM_BAR", PCI_ROM_ADDRESS, 4), .writable = UINT32_MAX },
    { CL_CONFIG_REG("INTERRUPT_LINE", PCI_INTERRUPT_LINE, 1),
      .writable = UINT8_MAX },
    { CL_CONFIG_REG("INTERRUPT_PIN", PCI_INTERRUPT_PIN, 1) },
    {}
};

static void config_realize(CLCard *card)
{
    PCIDevice *pci = &card->parent_obj;

    pci_config_set_class(pci->config, card->is_vga ? PCI_CLASS_DISPLAY_VGA
                                                   : PCI_CLASS_DISPLAY_OTHER);
    pci_config_set_interrupt_pin(pci->config, card->has_irq);
    pci_word_test_and_set_mask(pci->wmask + PCI_COMMAND,
                               PCI_COMMAND_VGA_PALETTE);

    /* A migration stream must not change it: it is used as an index. */
    pci->cmask[PCI_INTERRUPT_PIN] = UINT8_MAX;
}

const CLUnit cl_config_unit = {
    .name = "host",
    .regs = config_regs,
    .realize = config_realize,
    .remap = config_remap,
};
