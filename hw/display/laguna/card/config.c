/*
 * PCI header registers in the register table
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"
#include "config.h"

#define ROM_SIZE (32 * KiB)

uint32_t cl_config_get(CLCard *card, const CLReg *reg)
{
    uint32_t value = pci_default_read_config(&card->parent_obj, reg->offset,
                                             reg->size);

    /* The chips are older than this bit, which QEMU sets. */
    return reg->offset == PCI_STATUS ? value & ~PCI_STATUS_INTERRUPT : value;
}

void cl_config_written(CLCard *card, const CLRegWrite *write)
{
    if (write->value != write->old) {
        pci_default_write_config(&card->parent_obj, write->reg->offset,
                                 write->value, write->reg->size);
    }
}

uint16_t cl_config_rom_word(CLCard *card, uint32_t offset)
{
    PCIDevice *pci = &card->parent_obj;

    if (!pci->has_rom || memory_region_size(&pci->rom) != ROM_SIZE) {
        return 0;
    }
    return lduw_le_p((uint8_t *)memory_region_get_ram_ptr(&pci->rom) + offset);
}
