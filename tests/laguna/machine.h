/*
 * A whole QEMU inside this process, driven with no guest and no socket
 *
 * The benchmark and the fuzzers need that: a qtest's round trip costs more than
 * the work that they look at.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_MACHINE_H
#define LAGUNA_MACHINE_H

#include "hw/display/laguna/compat.h"
#include "hw/pci/pci_device.h"
#include "ui/console.h"

/* Start a PC with these options, which are split as a shell would. */
void machine_start(const char *options);

/* The card with this ID, its BARs mapped and its decoding on */
PCIDevice *machine_card(const char *id);
void machine_map(PCIDevice *card);

QemuConsole *machine_console(PCIDevice *card);

void machine_step(int64_t ns);

uint32_t config_read(PCIDevice *card, unsigned offset, unsigned size);
void config_write(PCIDevice *card, unsigned offset, unsigned size,
                  uint32_t value);

uint64_t bus_read(hwaddr address, unsigned size);
void bus_write(hwaddr address, unsigned size, uint64_t value);

static inline hwaddr bar_base(PCIDevice *card, unsigned bar)
{
    return pci_get_bar_addr(card, bar);
}

#endif
