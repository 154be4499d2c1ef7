/*
 * A whole QEMU inside this process, driven with no guest and no socket
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "hw/pci/pci_host.h"
#include "qapi/error.h"
#include "qemu-main.h"
#include "qemu/timer.h"
#include "qemu/units.h"
#include "system/system.h"
#include "machine.h"

#define FIRST_BAR_ADDRESS 0x80000000
#define BAR_SPACING       (32 * MiB)
#define BARS              3

/* The UI may set this; only QEMU's own main() would call it. */
int (*qemu_main)(void);

void machine_start(const char *options)
{
    /* QEMU keeps pointers into its arguments. */
    static char **argv;
    g_autofree char *line = g_strconcat(
        "qemu -machine pc -accel qtest -m 16 -nodefaults -display none ",
        options, NULL);
    int argc;

    g_assert(g_shell_parse_argv(line, &argc, &argv, NULL));
    qemu_init(argc, argv);
}

uint32_t config_read(PCIDevice *card, unsigned offset, unsigned size)
{
    return pci_host_config_read_common(card, offset, PCI_CONFIG_SPACE_SIZE,
                                       size);
}

void config_write(PCIDevice *card, unsigned offset, unsigned size,
                  uint32_t value)
{
    pci_host_config_write_common(card, offset, PCI_CONFIG_SPACE_SIZE, value,
                                 size);
}

void machine_map(PCIDevice *card)
{
    for (unsigned bar = 0; bar < BARS; bar++) {
        config_write(card, PCI_BASE_ADDRESS_0 + 4 * bar, 4, FIRST_BAR_ADDRESS +
                     (PCI_SLOT(card->devfn) * BARS + bar) * BAR_SPACING);
    }
    config_write(card, PCI_COMMAND, 2, PCI_COMMAND_IO | PCI_COMMAND_MEMORY);
}

PCIDevice *machine_card(const char *id)
{
    PCIDevice *card;

    g_assert(!pci_qdev_find_device(id, &card));
    machine_map(card);
    return card;
}

QemuConsole *machine_console(PCIDevice *card)
{
    return qemu_console_lookup_by_device(DEVICE(card), 0);
}

void machine_step(int64_t ns)
{
    qemu_clock_advance_virtual_time(qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL) + ns);
}

uint64_t bus_read(hwaddr address, unsigned size)
{
    uint64_t value = 0;

    address_space_read(&address_space_memory, address, MEMTXATTRS_UNSPECIFIED,
                       &value, size);
    return le64_to_cpu(value);
}

/* As a CPU's store, this reaches a device whole even if it is unaligned. */
void bus_write(hwaddr address, unsigned size, uint64_t value)
{
    AddressSpace *as = &address_space_memory;

    switch (size) {
    case 1:
        stb_phys(as, address, value);
        break;
    case 2:
        stw_le_phys(as, address, value);
        break;
    case 4:
        stl_le_phys(as, address, value);
        break;
    default:
        stq_le_phys(as, address, value);
    }
}
