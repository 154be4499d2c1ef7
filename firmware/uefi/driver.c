/*
 * The entry point, and the driver model's Supported, Start and Stop
 *
 * This is a bus driver: the card has one child, which is its monitor output.
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "gop.h"

/* The specification keeps those below this for the platform's drivers. */
#define DRIVER_VERSION 0x10

static EFI_GUID binding_guid = EFI_DRIVER_BINDING_PROTOCOL_GUID;
static EFI_GUID names_guid = EFI_COMPONENT_NAME2_PROTOCOL_GUID;

static EFI_STATUS open_pci(EFI_HANDLE controller, EFI_PCI_IO_PROTOCOL **pci)
{
    return boot->OpenProtocol(controller, &pci_guid, (void **)pci, this_driver,
                              controller, EFI_OPEN_PROTOCOL_BY_DRIVER);
}

static void close_pci(EFI_HANDLE controller)
{
    boot->CloseProtocol(controller, &pci_guid, this_driver, controller);
}

static bool asks_for_no_child(const EFI_DEVICE_PATH *remaining)
{
    return remaining && IsDevicePathEnd(remaining);
}

static EFI_STATUS EFIAPI supported(EFI_DRIVER_BINDING_PROTOCOL *this,
                                   EFI_HANDLE controller,
                                   EFI_DEVICE_PATH *remaining)
{
    EFI_PCI_IO_PROTOCOL *pci;
    EFI_STATUS status;

    if (remaining && !IsDevicePathEnd(remaining) &&
        !output_is_named_by(remaining)) {
        return EFI_UNSUPPORTED;
    }
    if (card.handle) {
        return controller != card.handle ? EFI_UNSUPPORTED
               : output_handle() ? EFI_ALREADY_STARTED : EFI_SUCCESS;
    }
    status = open_pci(controller, &pci);
    if (!EFI_ERROR(status)) {
        status = card_is_supported(pci) ? EFI_SUCCESS : EFI_UNSUPPORTED;
        close_pci(controller);
    }
    return status;
}

static EFI_STATUS start_card(EFI_HANDLE controller)
{
    EFI_PCI_IO_PROTOCOL *pci;
    EFI_STATUS status = open_pci(controller, &pci);

    if (!EFI_ERROR(status)) {
        status = card_start(controller, pci);
        if (EFI_ERROR(status)) {
            close_pci(controller);
        }
    }
    return status;
}

static void stop_card(void)
{
    EFI_HANDLE controller = card.handle;

    card_stop();
    close_pci(controller);
}

static EFI_STATUS EFIAPI start(EFI_DRIVER_BINDING_PROTOCOL *this,
                               EFI_HANDLE controller,
                               EFI_DEVICE_PATH *remaining)
{
    bool is_new = !card.handle;
    EFI_STATUS status = is_new ? start_card(controller) : EFI_SUCCESS;

    if (EFI_ERROR(status) || asks_for_no_child(remaining)) {
        return status;
    }
    status = output_create();
    if (EFI_ERROR(status) && is_new) {
        stop_card();
    }
    return status;
}

static EFI_STATUS EFIAPI stop(EFI_DRIVER_BINDING_PROTOCOL *this,
                              EFI_HANDLE controller, UINTN children,
                              EFI_HANDLE *child)
{
    if (children) {
        return EFI_ERROR(output_destroy()) ? EFI_DEVICE_ERROR : EFI_SUCCESS;
    }
    stop_card();
    return EFI_SUCCESS;
}

static EFI_DRIVER_BINDING_PROTOCOL binding = {
    .Supported = supported,
    .Start = start,
    .Stop = stop,
    .Version = DRIVER_VERSION,
};

static EFI_STATUS EFIAPI unload(EFI_HANDLE image)
{
    if (card.handle) {
        boot->DisconnectController(card.handle, image, NULL);
    }
    if (card.handle) {
        return EFI_ACCESS_DENIED;
    }
    return boot->UninstallMultipleProtocolInterfaces(
        image, &binding_guid, &binding, &names_guid, &component_names, NULL);
}

EFI_STATUS EFIAPI efi_main(EFI_HANDLE image, EFI_SYSTEM_TABLE *system)
{
    static EFI_GUID image_guid = EFI_LOADED_IMAGE_PROTOCOL_GUID;
    EFI_LOADED_IMAGE *loaded;
    EFI_STATUS status;

    boot = system->BootServices;
    this_driver = binding.ImageHandle = binding.DriverBindingHandle = image;
    status = boot->HandleProtocol(image, &image_guid, (void **)&loaded);
    if (EFI_ERROR(status)) {
        return status;
    }
    loaded->Unload = unload;
    return boot->InstallMultipleProtocolInterfaces(
        &image, &binding_guid, &binding, &names_guid, &component_names, NULL);
}
