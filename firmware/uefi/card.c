/*
 * Recognizing, starting and stopping the card, and setting its mode
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "gop.h"

#define VENDOR_CIRRUS 0x1013
#define CLASS_VGA     0x0300

#define ANY_VGA_PORTS \
    (EFI_PCI_IO_ATTRIBUTE_VGA_IO | EFI_PCI_IO_ATTRIBUTE_VGA_IO_16)

/* The shared code needs the VGA's ports, which only that class has. */
bool card_is_supported(EFI_PCI_IO_PROTOCOL *pci)
{
    u32 ids = config_read_of(pci, CONFIG_ID);

    return (u16)ids == VENDOR_CIRRUS && chip_has_id(ids >> 16) &&
           config_read_of(pci, CONFIG_CLASS_REVISION) >> 16 == CLASS_VGA;
}

/* A platform offers one of the two ways to decode the ports, or both. */
static EFI_STATUS enable_decoding(EFI_PCI_IO_PROTOCOL *pci)
{
    UINT64 ports = 0;

    pci->Attributes(pci, EfiPciIoAttributeOperationSupported, 0, &ports);
    ports &= ANY_VGA_PORTS;
    if (!ports) {
        return EFI_UNSUPPORTED;
    }
    return pci->Attributes(
        pci, EfiPciIoAttributeOperationEnable,
        EFI_PCI_IO_ATTRIBUTE_IO | EFI_PCI_IO_ATTRIBUTE_MEMORY |
        (ports == ANY_VGA_PORTS ? EFI_PCI_IO_ATTRIBUTE_VGA_IO_16 : ports),
        NULL);
}

EFI_STATUS card_start(EFI_HANDLE handle, EFI_PCI_IO_PROTOCOL *pci)
{
    EFI_STATUS status = pci->Attributes(pci, EfiPciIoAttributeOperationGet, 0,
                                        &card.attributes_before);

    if (!EFI_ERROR(status)) {
        status = enable_decoding(pci);
    }
    if (EFI_ERROR(status)) {
        return status;
    }
    card.handle = handle;
    card.pci = pci;
    card.device_id = config_read(CONFIG_ID) >> 16;
    card.memory_bytes = chip_setup();
    if (!card.memory_bytes) {
        card_stop();
        return EFI_DEVICE_ERROR;
    }
    return EFI_SUCCESS;
}

void card_stop(void)
{
    chip_reset_extensions();
    card.pci->Attributes(card.pci, EfiPciIoAttributeOperationSet,
                         card.attributes_before, NULL);
    card.handle = NULL;
}

bool card_set_mode(const TimedMode *timed)
{
    const Mode *mode = &timed->mode;

    chip_reset_extensions();
    chip_fill(0, DIV_ROUND_UP(mode->pitch * mode->height, FILL_UNIT), false);
    display_set_mode(mode, &timed->timing);
    return engine_setup(mode->pitch);
}
