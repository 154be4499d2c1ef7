/*
 * Reaching the card through the firmware's PCI protocol
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "gop.h"

EFI_BOOT_SERVICES *boot;
EFI_HANDLE this_driver;
EFI_GUID pci_guid = EFI_PCI_IO_PROTOCOL_GUID;
Card card;

static u8 mmio_bar, memory_bar;

void *memcpy(void *to, const void *from, size_t bytes)
{
    boot->CopyMem(to, (void *)from, bytes);
    return to;
}

void *memset(void *to, int value, size_t bytes)
{
    boot->SetMem(to, bytes, value);
    return to;
}

static EFI_PCI_IO_PROTOCOL_WIDTH width_of(int size)
{
    return EfiPciIoWidthUint8 + __builtin_ctz(size);
}

u8 inb(u16 port)
{
    u8 value = 0;

    card.pci->Io.Read(card.pci, width_of(sizeof(value)),
                      EFI_PCI_IO_PASS_THROUGH_BAR, port, 1, &value);
    return value;
}

static void port_write(u16 port, int size, u16 value)
{
    card.pci->Io.Write(card.pci, width_of(size), EFI_PCI_IO_PASS_THROUGH_BAR,
                       port, 1, &value);
}

void outb(u8 value, u16 port)
{
    port_write(port, sizeof(value), value);
}

void outw(u16 value, u16 port)
{
    port_write(port, sizeof(value), value);
}

u32 config_read_of(EFI_PCI_IO_PROTOCOL *pci, u8 offset)
{
    u32 value = 0;

    pci->Pci.Read(pci, width_of(sizeof(value)), offset, 1, &value);
    return value;
}

u32 config_read(u8 offset)
{
    return config_read_of(card.pci, offset);
}

void config_write(u8 offset, u32 value)
{
    card.pci->Pci.Write(card.pci, width_of(sizeof(value)), offset, 1, &value);
}

u16 card_device_id(void)
{
    return card.device_id;
}

/* Each model has two BARs, and the other is the frame buffer. */
void mmio_open(MmioWindow *window, u8 bar)
{
    mmio_bar = bar == CONFIG_BAR_1;
    memory_bar = !mmio_bar;
}

u32 mmio_read(u32 offset, int size)
{
    u32 value = 0;

    card.pci->Mem.Read(card.pci, width_of(size), mmio_bar, offset, 1, &value);
    return value;
}

void mmio_write(u32 offset, int size, u32 value)
{
    card.pci->Mem.Write(card.pci, width_of(size), mmio_bar, offset, 1, &value);
}

/* Not with PollMem, which in OVMF gives up whenever the ACPI timer wraps. */
bool mmio_wait_for_zeros(u32 offset, u8 mask, u32 seconds)
{
    static const u32 pause_us = 10, pauses_per_second = 100000;

    for (u32 i = 0; mmio_read(offset, sizeof(mask)) & mask; i++) {
        if (i == seconds * pauses_per_second) {
            return false;
        }
        boot->Stall(pause_us);
    }
    return true;
}

u8 probe_read(u32 offset)
{
    u8 value = 0;

    card.pci->Mem.Read(card.pci, width_of(sizeof(value)), memory_bar, offset, 1,
                       &value);
    return value;
}

void probe_write(u32 offset, u8 value)
{
    card.pci->Mem.Write(card.pci, width_of(sizeof(value)), memory_bar, offset,
                        1, &value);
}
